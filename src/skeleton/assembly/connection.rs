//! Sub-skeleton connection (paper, section 3.2). A limb hangs by its anchor from a socket on its
//! host, and joining bones lead from the one to the other inside the two parts.

use smallvec::SmallVec;

use super::graph::{Graph, Spot};
use super::limbs::Limb;
use super::placed::Placed;
use super::scene::Scene;
use super::shape::{Ball, Place, Shape, other_end};
use super::tolerance::{ON_MIRROR, TIE, rank, under};
use super::tuning::{END_TO_END, SAME_WAY, STUB, WHISKER};
use super::{Event, Thresholds};
use crate::geometry::{Mirror, Point2, Point3, closest_on_segment};
use crate::sorting::Sorting;

/// The way from a limb's socket to its anchor.
#[derive(Clone, Debug)]
pub struct Link {
    /// A node of the limb's graph.
    pub anchor: usize,
    /// A node of the host's graph.
    pub socket: usize,
    pub event: Event,
    /// Joints between the two, from the host's side, where the straight way would leave the parts.
    pub waypoints: Vec<Point3>,
    /// Where the anchor is in space.
    end: Point3,
}

/// The ball by which a limb hangs. A whisker that pruning would take gives way to its junction.
pub fn anchor_ball(shape: &Shape, thresholds: &[Thresholds], limb: &Limb) -> Ball {
    let ball = shape.anchor_near(limb.first_contact().limb);
    let Place::End(end) = ball.place else { return ball };
    let [branch] = shape.branches_at[end][..] else { return ball };
    let inner = other_end(shape.branches()[branch].ends, end);
    let length = shape.lengths[branch];
    let is_whisker = shape.branches_at[inner].len() > 2
        && under(length / shape.pixel, shape.thresholds(thresholds, branch).prune)
        && under(length / shape.balls[inner].disc.radius, WHISKER);
    if is_whisker { shape.balls[inner] } else { ball }
}

/// Fixes the joint of the limb's own graph that it hangs by.
pub fn set_anchor(graph: &mut Graph, ball: Ball) -> usize {
    let node = match ball.place {
        Place::End(end)
            if graph.nodes[end].disc == ball.disc && !graph.nodes[end].edges.is_empty() =>
        {
            end
        }
        _ => {
            let spot = graph.nearest_visible_spot(ball.disc.centre);
            let snapped = snap(graph, spot, 0.0).filter(|&joint| {
                graph.shape.footprint.sees(graph.disc_at(joint).centre, ball.disc.centre)
            });
            graph.joint_at(snapped.unwrap_or(spot))
        }
    };
    let twin = graph.nodes[node].twin.unwrap_or(node);
    (graph.nodes[node].is_anchor, graph.nodes[twin].is_anchor) = (true, true);
    node
}

/// A length in radii as pixels, scaled as ε_m is from its default. A stated pixel asks for the
/// paper's thresholds alone, and gives none.
fn radii_to_pixels(graph: &Graph, radii: f64, radius: f64, merge: f64) -> f64 {
    let scale =
        if graph.shape.stated_pixel.is_some() { 0.0 } else { merge / Thresholds::PAPER.merge };
    radii * radius / graph.shape.pixel * scale
}

/// The joint that a bone split would leave a stub beside, if there is one: joint merging, done
/// before the split instead of after it.
fn snap(graph: &Graph, spot: Spot, limb_radius: f64) -> Option<Spot> {
    let (joint, merge) = (graph.node_at(spot), graph.thresholds(spot.edge).merge);
    let (node, point) = (&graph.nodes[joint], graph.disc_at(spot).centre);
    let overlap = if node.edges.len() == 1 { node.disc.radius.min(limb_radius) } else { 0.0 };
    let reach = merge
        .max(radii_to_pixels(graph, STUB, node.disc.radius, merge))
        .max(radii_to_pixels(graph, END_TO_END, overlap, merge));
    let stays_central = graph.is_on_line(joint) || !graph.shape.on_symmetry_line(point);
    (stays_central && under(graph.distance(node.disc.centre, point), reach))
        .then(|| spot.nearer_joint())
}

impl Link {
    /// Finds the spot on the host's bones that is nearest to the anchor, and the way from there.
    /// The socket is set when [`set_sockets`] has split the bones.
    pub fn plan(
        scene: &Scene,
        limb: &Limb,
        own: &Graph,
        anchor: usize,
        host: &Graph,
    ) -> (Self, Spot) {
        let body = &scene.placed[limb.host];
        let disc = own.nodes[anchor].disc;
        let end = scene.placed[limb.part].point(disc.centre);
        let mut link =
            Self { anchor, socket: 0, event: Event::JointConnect, waypoints: Vec::new(), end };
        let settle = |link: &Self, spot: Spot| {
            let choices = snap(host, spot, disc.radius)
                .filter(|_| !spot.is_at_joint())
                .into_iter()
                .chain([spot]);
            choices
                .into_iter()
                .find(|&choice| link.may_start_at(scene, limb, host.disc_at(choice).centre))
        };
        let mut nearest = host.nearest_spot(body.flatten(end));
        let mut spot = settle(&link, nearest);
        if spot.is_none() {
            link.waypoints = route(scene, limb, end);
            nearest = host.nearest_visible_spot(body.flatten(link.waypoints[0]));
            spot = settle(&link, nearest);
        }
        if spot.is_none() {
            let corners =
                body.shape.detour(host.disc_at(nearest).centre, body.flatten(link.waypoints[0]));
            link.waypoints.splice(..0, corners.into_iter().map(|corner| body.point(corner)));
        }
        if !nearest.is_at_joint() {
            link.event = Event::BoneSplit;
        }
        (link, spot.unwrap_or(nearest))
    }

    /// Whether the joining bones stay inside the character with the socket at this point. Parts
    /// that do not touch have no inside to keep to.
    pub fn may_start_at(&self, scene: &Scene, limb: &Limb, socket: Point2) -> bool {
        let host = &scene.placed[limb.host];
        let start = host.point(socket);
        match self.waypoints.first() {
            _ if limb.way.iter().any(|step| step.contact.gate.is_none()) => true,
            Some(&next) => host.sees(start, next),
            None => host.leads_into(start, &scene.placed[limb.part], self.end),
        }
    }
}

/// The way from the host to the anchor through the gate of each contact.
fn route(scene: &Scene, limb: &Limb, end: Point3) -> Vec<Point3> {
    let mut points = Vec::new();
    let (mut part, mut from) = (limb.part, end);
    for step in &limb.way {
        let gate = step.contact.gate.unwrap_or(from);
        let placed = &scene.placed[part];
        let corners = placed.shape.detour(placed.flatten(from), placed.flatten(gate));
        points.extend(corners.into_iter().map(|corner| placed.point(corner)).chain([gate]));
        (part, from) = (step.part, gate);
    }
    points.reverse();
    points
}

/// Bone split and joint connect events, for all the limbs of one host: each with its spot.
pub fn set_sockets(host: &mut Graph, spots: &mut [(usize, Spot)]) {
    // A split leaves the first piece under the edge's index, so each edge is split from its far end.
    let pair = |edge: usize| host.edges[edge].twin.unwrap_or(usize::MAX).min(edge);
    spots.order_by_key(|(_, spot)| (pair(spot.edge), -rank(spot.share)));
    let points: SmallVec<[Point2; 8]> =
        spots.iter().map(|(_, spot)| host.disc_at(*spot).centre).collect();
    for (&(limb, Spot { edge, .. }), point) in spots.iter().zip(points) {
        let [a, b] = host.edges[edge].nodes.map(|node| host.centre(node));
        let node = host.joint_at(Spot { edge, share: closest_on_segment(point, a, b) });
        host.nodes[node].sockets.push(limb);
    }
}

/// Whether a limb lies over its host's bone from `socket` to `tip`, and runs the same way.
pub fn covers(scene: &Scene, limb: &Limb, socket: Point2, tip: Point2) -> bool {
    let (part, body) = (&scene.placed[limb.part], &scene.placed[limb.host]);
    let (socket, tip) = (body.point(socket), body.point(tip));
    (tip - socket).angle(&(part.centroid() - socket)) < SAME_WAY
        && part.contains(tip)
        && part.contains(socket.lerp(&tip, 0.5))
}

/// Whether `b` is the image of `a`.
pub fn are_mirrored(mirror: &Mirror, a: Point3, b: Point3, part: &Placed) -> bool {
    (mirror.point(a) - b).norm() < ON_MIRROR * part.shape.pixel
}

/// Edge collapsing for a joining bone: whether it is short enough to go, with the limb's first
/// bones starting at the socket instead.
pub fn may_weld(scene: &Scene, limb: &Limb, link: &Link, own: &Graph, host: &Graph) -> bool {
    let (part, body) = (&scene.placed[limb.part], &scene.placed[limb.host]);
    let anchor = &own.nodes[link.anchor];
    let socket = body.point(host.centre(link.socket));
    let Thresholds { merge, collapse, .. } = own.thresholds(anchor.edges[0]);
    let radius = anchor.disc.radius.min(host.nodes[link.socket].disc.radius);
    let mut offset = (link.end - socket) / body.shape.pixel;
    if let [edge] = host.nodes[link.socket].edges[..] {
        // As far as the two only overlap end to end, they count as meeting.
        let inward =
            (body.point(host.centre(host.edges[edge].other(link.socket))) - socket).normalize();
        offset -= inward
            * offset.dot(&inward).min(radii_to_pixels(host, END_TO_END, radius, merge)).max(0.0);
    }
    let ratio = part.shape.pixel / body.shape.pixel;
    let reach = (collapse * ratio.max(1.0))
        .max(merge * ratio.min(1.0))
        .max(radii_to_pixels(host, STUB, radius, merge));
    let stays_symmetric = part.mirror().is_none_or(|mirror| {
        own.is_on_line(link.anchor) && are_mirrored(&mirror, socket, socket, part)
    });
    let stays_sound = |next: usize| {
        let next = part.point(own.centre(next));
        let (before, after) = (next - link.end, next - socket);
        // The bone keeps its way and a quarter of its length, so that no new stub is made.
        after.dot(&before) > before.norm_squared() * (0.25 + TIE)
            && (part.contains(socket) && part.sees(socket, next)
                || body.leads_into(socket, part, next))
    };
    under(offset.norm(), reach)
        && link.waypoints.is_empty()
        && anchor.sockets.is_empty()
        && stays_symmetric
        && own.neighbours(link.anchor).all(stays_sound)
}
