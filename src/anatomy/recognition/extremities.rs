//! The things that stick out of a figure's body, and the measures by which they are told apart.
//!
//! A hand's fingers, a foot's toes and a wing's feathers are not counted one by one: a fork near the
//! end of a slender stalk, or within a limb's own part, belongs to one extremity.

use crate::anatomy::figure::{Figure, best};
use crate::anatomy::hints::Hint;
use crate::anatomy::path::Path;
use crate::anatomy::terms::LimbKind;
use crate::anatomy::tree::Tree;
use crate::anatomy::tuning::{FEATHER, FLAT, MAX_EXTREMITIES, SIDE_BRANCH, STALK, TUFT};
use crate::geometry::{Point3, Vector3};
use crate::sorting::Sorting;

#[derive(Clone, Debug)]
pub struct Extremity {
    /// The ball below which everything is this extremity.
    pub top: usize,
    pub tip: usize,
    /// The mean of its tips.
    pub end: Point3,
    /// The last ball of the body on the way to it.
    pub socket: usize,
    /// From where it leaves the body to its tip.
    pub path: Path,
    /// The height of the lowest flesh of its outer half, above the lowest of the figure.
    pub clearance: f64,
    /// Whether it is a part of its own.
    pub is_part: bool,
    /// Whether it is a part that is much thinner than it is wide.
    pub is_flat: bool,
    /// The kind that the artist set.
    pub set_kind: Option<LimbKind>,
    /// The kind that the artist set, or else the one that a part's name suggests.
    pub kind: Option<LimbKind>,
}

impl Extremity {
    pub fn start(&self) -> Point3 {
        self.path.first().position
    }

    /// Out to the surface at its tip.
    pub fn length(&self) -> f64 {
        self.path.length() + self.path.last().radius
    }

    pub fn radius(&self) -> f64 {
        self.path.mean_radius(0.0, self.path.length())
    }

    /// Its length in radii.
    pub fn slenderness(&self) -> f64 {
        self.length() / self.radius()
    }

    /// Its width near the tip over that near the body: 1 for a tube, and 1/3 for a triangle.
    pub fn bluntness(&self) -> f64 {
        self.path.radius(0.75 * self.length()) / self.path.radius(0.25 * self.length())
    }

    /// The direction in which it leaves the body.
    pub fn heading(&self) -> Vector3 {
        self.path.heading(0.0, 0.35 * self.path.length())
    }

    pub fn may_be(&self, kind: LimbKind) -> bool {
        self.kind.is_none_or(|own| own == kind)
    }
}

/// The radius of the trunk: of the widest ball that overlaps the core's.
pub fn girth(tree: &Tree) -> f64 {
    let (figure, core) = (tree.figure, tree.root);
    let near =
        (0..figure.balls.len()).filter(|&ball| figure.distance(ball, core) < figure.radius(core));
    // The core may lie where the trunk is pinched.
    let trunk = figure
        .balls
        .iter()
        .filter(|ball| ball.part == figure.balls[core].part && ball.branch.is_some());
    let least = 0.6 * trunk.fold(0.0, |widest, ball| ball.radius.max(widest));
    near.fold(least, |girth, ball| girth.max(figure.radius(ball)))
}

/// A way down from the core that is still to be followed.
struct Descent {
    ball: usize,
    /// The fork at which the extremity under way began.
    base: usize,
}

/// The longest extremities of a figure that hangs from its core.
pub fn find(tree: &Tree, girth: f64) -> Vec<Extremity> {
    let figure = tree.figure;
    let floor =
        figure.balls.iter().fold(f64::INFINITY, |y, ball| y.min(ball.centre.y - ball.radius));
    let from_core = |ball| Descent { ball, base: tree.root };
    let mut pending: Vec<Descent> = tree.ways(tree.root).into_iter().map(from_core).collect();
    let mut found = Vec::new();
    while let Some(Descent { ball: top, base }) = pending.pop() {
        let Some(fork) = next_major_fork(tree, top, girth) else {
            found.push((top, base));
            continue;
        };
        let ways = tree.ways(fork);
        let goes_on = tree.protrusion(ways[1]) < SIDE_BRANCH * tree.protrusion(ways[0]);
        for (rank, ball) in ways.into_iter().enumerate() {
            pending.push(Descent { ball, base: if rank == 0 && goes_on { base } else { fork } });
        }
    }
    if found.len() > MAX_EXTREMITIES {
        found.order_by(|a, b| tree.protrusion(b.0).total_cmp(&tree.protrusion(a.0)));
        found.truncate(MAX_EXTREMITIES);
    }
    found.into_iter().rev().map(|(top, base)| measure(tree, top, base, floor, girth)).collect()
}

/// Follows the longest way down from `top` to the first fork at which two extremities part.
fn next_major_fork(tree: &Tree, top: usize, girth: f64) -> Option<usize> {
    let figure = tree.figure;
    let core_part = figure.balls[tree.root].part;
    let (mut ball, mut stalk) = (top, 0.0);
    // How far the part under way stands out, if it was entered on this descent.
    let mut part_length = 0.0;
    loop {
        let (own, parent) = (figure.balls[ball], tree.parent(ball)?);
        if own.part != figure.balls[parent].part && own.part != core_part {
            part_length = tree.protrusion(ball) + figure.radius(parent);
        }
        if own.radius < STALK * girth {
            stalk += figure.distance(ball, parent);
        }
        let ways = tree.ways(ball);
        let is_minor = |&way: &usize| {
            let below = tree.subtree(way);
            let in_tuft = tree.protrusion(ways[0]) < TUFT * stalk;
            let is_feather = tree.protrusion(way) < FEATHER * part_length
                && below.iter().all(|&other| figure.balls[other].part == own.part);
            (in_tuft || is_feather) && !figure.pins.iter().any(|&(pin, _)| tree.holds(way, pin))
        };
        if !ways.iter().skip(1).all(is_minor) {
            return Some(ball);
        }
        ball = *ways.first()?;
    }
}

fn measure(tree: &Tree, top: usize, base: usize, floor: f64, girth: f64) -> Extremity {
    let figure = tree.figure;
    let tip = tree.farthest_tip(top);
    let whole = tree.path(base, tip);
    let (socket, path, is_part) = leave_body(figure, &whole);
    let path = if is_part {
        path
    } else {
        below_rump(&path, girth).or_else(|| below_axle(&path)).unwrap_or(path)
    };
    let low = |&ball: &usize| figure.centre(ball).y - figure.radius(ball);
    let lowest = tree
        .subtree(path.at(0.4 * path.length()).ball)
        .iter()
        .map(low)
        .fold(f64::INFINITY, f64::min);

    let core_part = figure.balls[tree.root].part;
    let parts = || path.spots().map(|spot| figure.balls[spot.ball].part);
    let named =
        parts().filter(|&part| part != core_part).find_map(|part| match figure.hints[part]? {
            Hint::Limb(kind) => Some(kind),
            Hint::Face => None,
            Hint::Horn => Some(LimbKind::Other),
        });
    let is_own = |pin: usize| tree.holds(top, pin) || path.spots().any(|spot| spot.ball == pin);
    let set_kind = figure.pins.iter().rev().find(|(pin, _)| is_own(*pin)).map(|&(_, kind)| kind);
    let drawing = figure.parts[figure.balls[tip].part].flesh.drawing();
    Extremity {
        top,
        tip,
        end: tree.mean_tip(top),
        socket,
        clearance: lowest - floor,
        is_part,
        is_flat: is_part && drawing.is_some_and(|(_, thickness)| thickness < FLAT),
        set_kind,
        kind: set_kind.or(named),
        path,
    }
}

/// Without a tail, the trunk runs on into a hind leg with no fork to part them. This is the leg,
/// if a path starts level and stout and then turns down as a tube.
fn below_rump(path: &Path, girth: f64) -> Option<Path> {
    let length = path.length();
    let (corner, angle) = path.corner(0.0, length, 0.2..=0.7)?;
    let leg = path.from(corner);
    let leg = leg.from(leg.exit());
    let is_rump =
        path.heading(0.0, corner).y.abs() < 0.5 && path.mean_radius(0.0, corner) > 0.6 * girth;
    let is_leg = path.heading(corner, length).y < -0.8
        && leg.radius(0.75 * leg.length()) > 0.55 * leg.radius(0.25 * leg.length());
    (angle > 0.8 && is_rump && is_leg && leg.last().position.y < 0.12).then_some(leg)
}

/// A robot's leg may hang from the end of a thin, level axle, which belongs to its pelvis.
fn below_axle(path: &Path) -> Option<Path> {
    let (corner, angle) = path.corner(0.0, 0.3 * path.length(), 0.2..=0.6)?;
    let hangs = path.heading(corner, path.length()).y < -0.8 && path.last().position.y < 0.12;
    (angle > 1.1 && hangs && path.heading(0.0, corner).y.abs() < 0.3).then(|| path.from(corner))
}

/// Of a path from within the body to a tip: the body's last ball, the path beyond the body, and
/// whether that starts with a part of its own.
pub fn leave_body(figure: &Figure, whole: &Path) -> (usize, Path, bool) {
    let exit = whole.exit();
    // A part that is only the limb's outer half, such as a boot, is not where the limb starts.
    let middle = exit.midpoint(whole.length());
    let seams = whole.seams(figure).take_while(|&seam| seam < middle);
    // Of a trunk in several parts, the limb starts with the part that begins nearest to the exit.
    let Some(seam) = best(seams, |&seam| -(seam - exit).abs()) else {
        return (whole.first().ball, whole.from(exit), false);
    };
    let part = |ball: usize| figure.balls[ball].part;
    let (before, after) = whole.0.split_at(whole.0.partition_point(|(at, _)| *at <= seam));
    let own = part(after[0].1.ball);
    let socket = before.iter().rev().map(|(_, spot)| spot.ball).find(|&ball| part(ball) != own);
    (socket.unwrap_or(whole.first().ball), whole.from(seam), true)
}
