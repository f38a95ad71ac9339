//! Places joints on a body as a rigger does: the trunk first, then each limb, then what sticks out
//! of those.

mod draft;
mod fork;
mod head;
mod limb;
mod mirroring;
mod shoot;
mod sides;
mod trunk;

pub use draft::Draft;

use super::figure::{Ball, best};
use super::path::{Path, Spot};
use super::plan::{Role, Stance};
use super::recognition::{Body, leave_body};
use super::terms::LimbKind;
use super::tree::Tree;
use super::tuning::{PAIR_SLACK, SHORTEST_FIN, SHORTEST_TWIG};
use crate::sorting::Sorting;
use fork::{Trimmed, trimmed};
use shoot::Shoot;
use trunk::Trunk;

/// Twigs of twigs get bones to this depth. It bounds the stack on any drawing.
const MAX_DEPTH: usize = 12;

/// `tree` hangs from the body's pelvis. `coarseness` is 1, or more for fewer bones.
pub fn lay_out<'a>(tree: &'a Tree<'a>, body: &Body, coarseness: f64) -> Draft<'a> {
    let mut limbs: Vec<Shoot> =
        body.limbs.iter().map(|(kind, own)| Shoot::of(tree, body, *kind, own)).collect();
    limbs.order_by_key(|shoot| shoot.kind);
    let roots: Vec<_> = limbs.iter().map(|shoot| (shoot.kind, shoot.path.first())).collect();
    let mut draft = Draft::new(tree);
    let trunk = trunk::lay_out(&mut draft, body, &roots, coarseness);

    let mut is_taken = vec![false; tree.figure.balls.len()];
    trunk.balls.iter().for_each(|&ball| is_taken[ball] = true);
    let mut layout = Layout { draft, body, trunk, is_taken, coarseness };
    // What only looked like a limb on the head is judged with the ears.
    limbs.retain(|shoot| {
        matches!(shoot.kind, LimbKind::Leg | LimbKind::Wing)
            || shoot.is_set
            || !layout.is_on_head(shoot.path.last().ball)
    });
    // A spur on a leg is no limb of its own.
    let thighs: Vec<usize> = limbs
        .iter()
        .filter(|shoot| shoot.kind == LimbKind::Leg)
        .map(|leg| leg.path.at(0.2 * leg.path.length()).ball)
        .collect();
    limbs.retain(|shoot| {
        matches!(shoot.kind, LimbKind::Leg | LimbKind::Tail)
            || shoot.is_set
            || !thighs.iter().any(|&thigh| tree.holds(thigh, shoot.path.last().ball))
    });
    let mut forks = layout.trunk.balls.clone();
    for shoot in &limbs {
        let inner = layout.take(shoot.path.first().ball);
        forks.extend(inner.into_iter().filter(|&ball| ball != shoot.path.first().ball));
        layout.take(shoot.path.last().ball);
    }
    for fork in forks {
        limbs.extend(layout.twigs(fork, LimbKind::Spine));
    }
    layout.add_all(limbs, 0, 0);
    sides::assign(&mut layout.draft, body);
    layout.draft
}

struct Layout<'a, 'b> {
    draft: Draft<'a>,
    body: &'b Body,
    trunk: Trunk,
    /// For each ball, whether the trunk or a limb runs through it.
    is_taken: Vec<bool>,
    coarseness: f64,
}

impl Layout<'_, '_> {
    /// Marks the way from the pelvis to a ball, and returns the balls that were still free.
    fn take(&mut self, ball: usize) -> Vec<usize> {
        let up = std::iter::successors(Some(ball), |&ball| self.draft.tree.parent(ball));
        up.take_while(|&ball| !std::mem::replace(&mut self.is_taken[ball], true)).collect()
    }

    fn is_on_head(&self, ball: usize) -> bool {
        self.trunk.head.is_some_and(|(base, _)| self.draft.tree.holds(base, ball))
    }

    /// What leaves a limb of this kind at a ball, and deserves bones of its own.
    fn twigs(&mut self, fork: usize, host: LimbKind) -> Vec<Shoot> {
        let (tree, figure) = (self.draft.tree, self.draft.figure);
        let mut twigs = Vec::new();
        let shortest = if self.trunk.has_ears && self.is_on_head(fork) {
            0.05 * self.coarseness
        } else {
            self.shortest_twig(host)
        };
        for top in tree.children(fork) {
            let is_set = figure.pins.iter().any(|&(pin, _)| tree.holds(top, pin));
            if self.is_taken[top] || !is_set && tree.protrusion(top) < shortest {
                continue;
            }
            let tip = tree.farthest_tip(top);
            let (socket, path, is_part) = leave_body(figure, &tree.path(fork, tip));
            if is_set || self.deserves_bones(&path, host) {
                let is_fin = self.body.stance == Stance::Legless
                    && matches!(host, LimbKind::Tail | LimbKind::Fin);
                let on_path =
                    |&&(pin, _): &&(usize, LimbKind)| path.spots().any(|spot| spot.ball == pin);
                let set_kind = figure.pins.iter().rfind(on_path).map(|&(_, kind)| kind);
                let kind =
                    set_kind.filter(|kind| !matches!(kind, LimbKind::Spine | LimbKind::Neck));
                let kind = kind.unwrap_or(if is_fin { LimbKind::Fin } else { LimbKind::Other });
                self.take(tip);
                twigs.push(Shoot::new(tree, self.body, kind, path, (socket, is_part), is_set));
            }
        }
        twigs
    }

    fn shortest_twig(&self, host: LimbKind) -> f64 {
        self.coarseness
            * match (self.body.stance, host) {
                (_, LimbKind::Leg) => 3.0 * SHORTEST_TWIG,
                (Stance::Legless | Stance::Plain, _) => SHORTEST_FIN,
                _ => SHORTEST_TWIG,
            }
    }

    /// A hump, a corner or a horn is part of what it sits on. A head moves as one, so only what is
    /// long and slender on it has bones.
    fn deserves_bones(&self, path: &Path, host: LimbKind) -> bool {
        let figure = self.draft.figure;
        let (tip, length) = (path.last(), path.length() + path.last().radius);
        let part = figure.balls[path.at(path.length() / 2.0).ball].part;
        if figure.is_stiff(part) {
            return false;
        }
        // Where a limb's part lies over a corner of the trunk, the corner is no limb of its own.
        let is_covered = |ball: &Ball| {
            let offset = ball.centre - tip.position;
            let depth = figure.normal(tip.ball).map_or(0.0, |normal| offset.dot(&normal));
            ball.part != part
                && ball.branch.is_some()
                && offset.norm_squared() - depth * depth < (1.5 * ball.radius + 0.02).powi(2)
        };
        if part == figure.balls[self.body.pelvis].part && figure.balls.iter().any(is_covered) {
            return false;
        }
        let is_own_part = part != figure.balls[self.body.pelvis].part;
        let slenderness = length / path.mean_radius(0.0, path.length());
        match self.body.stance {
            Stance::Level if self.is_on_head(tip.ball) => self.trunk.has_ears || length > 0.25,
            // In a mesh, all that sticks out of a fish is as slender as a feeler.
            Stance::Legless if !figure.is_drawn(tip.ball) => is_own_part,
            _ if self.is_on_head(tip.ball) => {
                length > (1.1 * self.trunk.skull_radius).max(self.shortest_twig(host))
                    && slenderness > 3.0
                    && (is_own_part || figure.is_drawn(tip.ball) || self.has_twin(tip))
            }
            Stance::Plain => true,
            Stance::Legless => is_own_part || slenderness > 7.0 && length > 0.3,
            Stance::Upright | Stance::Level => {
                slenderness > 3.0 && length > self.shortest_twig(host) || length > 0.2
            }
        }
    }

    /// Whether another tip mirrors this one, as an ear's does. In a mesh, the brim of a hat and a
    /// lock of hair are as slender as an ear.
    fn has_twin(&self, tip: Spot) -> bool {
        let tree = self.draft.tree;
        self.body.mirror.is_none_or(|mirror| {
            let image = mirror.point(tip.position);
            let is_image = |other| (tree.figure.centre(other) - image).norm() < 2.0 * PAIR_SLACK;
            !is_image(tip.ball) && tree.tips(tree.root).any(is_image)
        })
    }

    /// Adds limbs that hang from one host. One that mirrors an earlier one takes its bones from it.
    fn add_all(&mut self, shoots: Vec<Shoot>, host: usize, depth: usize) {
        let mut originals: Vec<(Shoot, mirroring::Original)> = Vec::new();
        for shoot in shoots {
            let mirrors = |(other, _): &(Shoot, _)| {
                other.kind == shoot.kind
                    && mirroring::are_images(self.body, &other.path, &shoot.path)
            };
            if let Some(index) = originals.iter().position(mirrors)
                && mirroring::copy(
                    &mut self.draft,
                    self.body,
                    &originals[index].1,
                    shoot.path.first().ball,
                )
            {
                originals.swap_remove(index);
                continue;
            }
            let first = (self.draft.bones.len(), self.draft.limbs.len());
            self.add(&shoot, host, depth);
            let (bones, limbs) = (first.0..self.draft.bones.len(), first.1..self.draft.limbs.len());
            originals.push((shoot, mirroring::Original { bones, limbs }));
        }
    }

    fn add(&mut self, shoot: &Shoot, host: usize, depth: usize) {
        let (figure, kind) = (self.draft.figure, shoot.kind);
        let Trimmed { path, end, loose } =
            trimmed(self.draft.tree, self.body, shoot, self.shortest_twig(kind));
        loose.into_iter().for_each(|ball| self.is_taken[ball] = false);
        let host = match self.trunk.head {
            Some((_, neck))
                if depth == 0
                    && !matches!(kind, LimbKind::Leg | LimbKind::Wing)
                    && self.is_on_head(path.last().ball) =>
            {
                neck
            }
            _ => host,
        };
        let socket = self.socket(kind, path.first(), host);
        let limb = self.draft.begin_limb(kind, host, shoot.path.at(0.6 * path.length()).ball);
        let mut joints = limb::joints(figure, self.body, kind, &path, self.coarseness);
        if path.length() <= end && end < shoot.path.length() {
            joints.without_mitten();
        }
        let place = |draft: &Draft, spot| {
            if kind == LimbKind::Tail { trunk::centred(draft, self.body, spot) } else { spot }
        };

        // A chain needs no link from a joint that is as good as its own first.
        let root = place(&self.draft, path.first());
        let gap = (root.position - self.draft.joints[socket].position).norm();
        let is_jointed = matches!(kind, LimbKind::Leg | LimbKind::Arm | LimbKind::Wing);
        let mut joint = match is_jointed || gap > 0.6 * joints.bones[0].0 {
            true if kind != LimbKind::Fin || path.0.len() > 2 => {
                self.draft.add_bone(socket, root, Role::Link, joints.hinge)
            }
            _ => socket,
        };
        for &(station, role) in &joints.bones {
            joint = self.draft.add_bone(
                joint,
                place(&self.draft, path.at(station)),
                role,
                joints.hinge,
            );
        }
        if depth < MAX_DEPTH && self.draft.joints_of(limb).next().is_some() {
            let forks = shoot.path.within(0.0..=end).iter().map(|(_, spot)| spot.ball);
            let twigs = forks.flat_map(|fork| self.twigs(fork, kind)).collect();
            self.add_all(twigs, limb, depth + 1);
        }
    }

    /// The joint of its host that a limb hangs from. The bone that ends there carries it.
    fn socket(&self, kind: LimbKind, root: Spot, host: usize) -> usize {
        let draft = &self.draft;
        let is_neck = draft.limbs[host].kind == LimbKind::Neck;
        let has_legs = matches!(self.body.stance, Stance::Upright | Stance::Level);
        let joints = || draft.joints_of(host).chain((host == 0 && !has_legs).then_some(0));
        let nearness = |&joint: &usize| -(draft.joints[joint].position - root.position).norm();
        let found = match (self.body.stance, kind) {
            _ if is_neck => joints().last(),
            (Stance::Upright, LimbKind::Leg | LimbKind::Tail) if host == 0 => joints().next(),
            (Stance::Upright, LimbKind::Arm) if host == 0 && self.body.may_be_humanoid => {
                joints().last()
            }
            // A quadruped's legs hang from its hips and its chest, wherever they are drawn.
            (Stance::Level, LimbKind::Leg) if host == 0 && self.body.legs() <= 4 => {
                best(joints().next().into_iter().chain(joints().last()), nearness)
            }
            _ => best(joints(), nearness),
        };
        found.unwrap_or(0)
    }
}
