//! Which part hangs from which (paper, section 3.2). No threshold plays a part in it, so a slider
//! never changes a parent.

use smallvec::SmallVec;

use super::ParentRule;
use super::contact::{Contact, Test};
use super::names::opposite_sides;
use super::placed::Placed;
use super::scene::Scene;
use super::shape::Place;
use super::tolerance::{TIE, least, rank};
use super::tuning::{FOLDED_BACK, THICKER, TIP_BONUS, TIP_REACH};
use crate::geometry::DisjointSets;
use crate::sorting::Sorting;

/// Of the earlier parts whose boxes meet its own, a part is tested against this many of the
/// largest and this many of the nearest. So a heap of parts costs no more than a row of them.
const LARGEST_NEIGHBOURS: usize = 8;
const NEAREST_NEIGHBOURS: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Parent {
    pub part: usize,
    pub contact: Contact,
}

/// Each part's parent. Every step joins only parts of different trees, so there is no cycle.
pub fn choose_parents(scene: &mut Scene) -> Vec<Option<Parent>> {
    let count = scene.parts.len();
    let neighbours: Vec<_> = (0..count).map(|part| earlier_neighbours(scene, part)).collect();
    let mut forest = Forest { scene, parents: vec![None; count], trees: DisjointSets::new(count) };
    forest.obey_named_parents();
    let steps =
        [Forest::hang_by_an_end, Forest::adopt_limbs, Forest::hang_by_any_overlap, Forest::bridge];
    for step in steps {
        for (part, neighbours) in neighbours.iter().enumerate() {
            step(&mut forest, part, neighbours);
        }
    }
    forest.parents
}

/// The earlier parts that an automatic part may touch, in drawing order.
fn earlier_neighbours(scene: &Scene, part: usize) -> SmallVec<[usize; 4]> {
    let (own, placed) = (&scene.placed[part], &scene.placed);
    if scene.parts[part].parent != ParentRule::Automatic {
        return SmallVec::new();
    }
    let near = |other: &Placed| (other.centre - own.centre).abs() <= other.extent + own.extent;
    let mut found: SmallVec<[usize; 4]> = (0..part).filter(|&other| near(&placed[other])).collect();
    if found.len() > LARGEST_NEIGHBOURS + NEAREST_NEIGHBOURS {
        let size = |other: usize| placed[other].shape.footprint.area / own.shape.footprint.area;
        let distance = |other: usize| (placed[other].centre - own.centre).norm() / own.shape.pixel;
        found.order_by_key(|&other| (-rank(size(other)), other));
        found[LARGEST_NEIGHBOURS..].order_by_key(|&other| (rank(distance(other)), other));
        found.truncate(LARGEST_NEIGHBOURS + NEAREST_NEIGHBOURS);
        found.sort_unstable();
    }
    found.retain(|other| own.box_meets(&placed[*other]));
    found
}

/// A contact of the kind that an artist makes on purpose.
#[derive(Clone, Copy)]
struct Fit {
    parent: Parent,
    continues_tip: bool,
}

struct Forest<'s, 'a> {
    scene: &'s mut Scene<'a>,
    parents: Vec<Option<Parent>>,
    trees: DisjointSets,
}

impl Forest<'_, '_> {
    fn hang(&mut self, part: usize, parent: Parent) {
        if self.trees.join(part, parent.part) {
            self.parents[part] = Some(parent);
        }
    }

    fn apart(&mut self, a: usize, b: usize) -> bool {
        self.trees.find(a) != self.trees.find(b)
    }

    fn is_free(&self, part: usize) -> bool {
        self.parents[part].is_none() && self.scene.parts[part].parent == ParentRule::Automatic
    }

    /// Whether two parts are the left and the right of a body.
    fn are_opposite(&self, a: usize, b: usize) -> bool {
        self.scene.sources[a] == self.scene.sources[b]
            || opposite_sides(self.scene.parts[a].name, self.scene.parts[b].name)
    }

    fn obey_named_parents(&mut self) {
        for part in 0..self.parents.len() {
            if let ParentRule::Named(parent) = self.scene.parts[part].parent {
                let contact = self.scene.forced_contact(part, parent);
                self.hang(part, Parent { part: parent, contact });
            }
        }
    }

    /// A twin hangs from the twin of its source's parent, or from that parent, if it touches it.
    fn follow_source(&mut self, part: usize) {
        let Some((source, _)) = self.scene.parts[part].twin_of else { return };
        let Some(parent) = self.parents[source] else { return };
        for host in
            self.scene.pairs[parent.part].map(|(twin, _)| twin).into_iter().chain([parent.part])
        {
            if self.is_free(part)
                && self.apart(part, host)
                && let Some(contact) = self.scene.contact(part, host, Test::Thorough)
            {
                self.hang(part, Parent { part: host, contact });
            }
        }
    }

    /// The usual case: an end of the part is set into an earlier body, or continues a limb.
    fn hang_by_an_end(&mut self, part: usize, neighbours: &[usize]) {
        self.follow_source(part);
        let waits = self.scene.parts[part].twin_of.is_some_and(|(source, _)| self.is_free(source));
        if waits || !self.is_free(part) {
            return;
        }
        let fits: SmallVec<[Fit; 4]> =
            neighbours.iter().filter_map(|&host| self.fit(part, host)).collect();
        // Limbs that leave a body at one place overlap each other there, and are siblings.
        let is_sibling = |fit: &Fit| {
            let above = self.parents[fit.parent.part].map(|parent| parent.part);
            let same_end = |other: &Fit| other.parent.contact.limb == fit.parent.contact.limb;
            self.scene.has_bones(part)
                && !fit.continues_tip
                && fits.iter().any(|other| Some(other.parent.part) == above && same_end(other))
        };
        let cost =
            |fit: &&Fit| fit.parent.contact.gap - if fit.continues_tip { TIP_BONUS } else { 0.0 };
        // A hand that rests on a thigh does not hang the arm from it, if its shoulder is in the torso.
        let only_rests = |fit: &Fit| {
            let height =
                |fit: &Fit| self.scene.placed[part].point(fit.parent.contact.limb.disc.centre).y;
            let is_shoulder = |other: &Fit| {
                height(other) > height(fit) + 3.0 * fit.parent.contact.limb.disc.radius
                    && lineage(&self.parents, fit.parent.part)
                        .any(|above| above == other.parent.part)
            };
            self.scene.contacts.from_above && fits.iter().any(is_shoulder)
        };
        if let Some(fit) =
            least(fits.iter().filter(|fit| !is_sibling(fit) && !only_rests(fit)), cost)
        {
            self.hang(part, fit.parent);
        }
    }

    fn fit(&mut self, part: usize, host: usize) -> Option<Fit> {
        if !self.scene.has_bones(host) || !self.apart(part, host) || self.are_opposite(part, host) {
            return None;
        }
        let contact = self.scene.contact(part, host, Test::Balls)?;
        let (limb, body) = (&self.scene.placed[part], &self.scene.placed[host]);
        let by_end = !matches!(limb.shape.anchor_near(contact.limb).place, Place::Branch(_));
        let set_in = body.is_larger_than(limb)
            && contact.host.disc.radius > (THICKER + TIE) * contact.limb.disc.radius;
        // A body drawn on the tip of a loose limb does not continue it.
        let may_continue =
            limb.shape.has_bones() && (self.parents[host].is_some() || !limb.is_larger_than(body));
        let continues_tip = may_continue && self.continues_tip(part, host, &contact);
        (by_end && (set_in || continues_tip))
            .then_some(Fit { parent: Parent { part: host, contact }, continues_tip })
    }

    /// Whether the part goes on from a tip of the host that the host does not hang by.
    fn continues_tip(&self, part: usize, host: usize, contact: &Contact) -> bool {
        let (limb, body) = (&self.scene.placed[part], &self.scene.placed[host]);
        let base =
            self.parents[host].map(|parent| body.shape.anchor_near(parent.contact.limb).place);
        let start = limb.point(contact.limb.disc.centre);
        body.shape.balls.iter().zip(&body.shape.branches_at).any(|(ball, branches)| {
            let tip = body.point(ball.disc.centre);
            let reach = (TIP_REACH + TIE) * (ball.disc.radius + contact.limb.disc.radius);
            if branches.len() > 1 || Some(ball.place) == base || (start - tip).norm() > reach {
                return false;
            }
            let axis = &body.shape.branches()[branches[0]].axis;
            let outward = tip
                - body.point(
                    axis[(axis.len() - 1) / 2].centre.lerp(&axis[axis.len() / 2].centre, 0.5),
                );
            let onward = limb.centroid() - start;
            outward.dot(&onward) >= FOLDED_BACK * outward.norm() * onward.norm()
        })
    }

    /// A body that is drawn across several loose limbs becomes their parent.
    fn adopt_limbs(&mut self, part: usize, neighbours: &[usize]) {
        let mut limbs = SmallVec::<[(usize, Contact); 4]>::new();
        for &limb in neighbours {
            if self.is_free(limb)
                && self.apart(limb, part)
                && self.scene.placed[part].is_larger_than(&self.scene.placed[limb])
                && let Some(contact) = self.scene.contact(limb, part, Test::Thorough)
            {
                limbs.push((limb, contact));
            }
        }
        if limbs.len() > 1 && !self.is_detached(part) {
            limbs.into_iter().for_each(|(limb, contact)| self.hang(limb, Parent { part, contact }));
        }
    }

    /// Any overlap will do now. The largest part with bones is the likeliest body.
    fn hang_by_any_overlap(&mut self, part: usize, neighbours: &[usize]) {
        self.follow_source(part);
        if !self.is_free(part) {
            return;
        }
        let area = |part: usize| self.scene.placed[part].shape.footprint.area;
        let mut hosts = neighbours.to_vec();
        hosts.order_by_key(|&host| {
            (
                self.are_opposite(part, host),
                !self.scene.has_bones(host),
                -rank(area(host) / area(part)),
            )
        });
        for host in hosts {
            if self.apart(part, host)
                && let Some(contact) = self.scene.contact(part, host, Test::Thorough)
            {
                return self.hang(part, Parent { part: host, contact });
            }
        }
    }

    /// A part that touches a second tree joins the two, and the younger tree is turned over to
    /// hang from the older. A tree that the caller has shaped is never turned over.
    fn bridge(&mut self, part: usize, neighbours: &[usize]) {
        for &other in neighbours {
            if !self.apart(part, other) || self.is_detached(part) || self.is_detached(other) {
                continue;
            }
            let younger = self.trees.find(part) > self.trees.find(other);
            let ways = if younger {
                [(part, other), (other, part)]
            } else {
                [(other, part), (part, other)]
            };
            let automatic = |part: usize| self.scene.parts[part].parent == ParentRule::Automatic;
            if let Some(&(limb, host)) =
                ways.iter().find(|(limb, _)| lineage(&self.parents, *limb).all(automatic))
                && let Some(contact) = self.scene.contact(limb, host, Test::Thorough)
            {
                make_root(self.scene, &mut self.parents, limb);
                self.hang(limb, Parent { part: host, contact });
            }
        }
    }

    fn is_detached(&self, part: usize) -> bool {
        lineage(&self.parents, part)
            .any(|above| self.scene.parts[above].parent == ParentRule::Detached)
    }
}

/// A part and its ancestors, upwards.
pub fn lineage(parents: &[Option<Parent>], part: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(part), |&part| Some(parents[part]?.part))
}

/// Turns over the connections between a part and its root.
pub fn make_root(scene: &mut Scene, parents: &mut [Option<Parent>], mut part: usize) {
    let mut above = parents[part].take();
    while let Some(Parent { part: next, contact }) = above {
        let contact = scene.contact(next, part, Test::Balls).unwrap_or(contact.reversed());
        above = parents[next].replace(Parent { part, contact });
        part = next;
    }
}

/// Every part after its parent, and otherwise in drawing order.
pub fn parents_first(parents: &[Option<Parent>]) -> Vec<usize> {
    let mut order = Vec::with_capacity(parents.len());
    let mut listed = vec![false; parents.len()];
    for part in 0..parents.len() {
        let start = order.len();
        order.extend(
            lineage(parents, part)
                .take_while(|&above| !std::mem::replace(&mut listed[above], true)),
        );
        order[start..].reverse();
    }
    order
}
