//! Connects and refines every family's sub-skeleton (paper, sections 3.2 and 3.3).

use smallvec::SmallVec;

use super::connection::{
    Link, anchor_ball, are_mirrored, covers, may_weld, set_anchor, set_sockets,
};
use super::graph::{Graph, Spot};
use super::limbs::Limb;
use super::prune::surviving_branches;
use super::scene::Scene;
use super::shape::{Ball, Place};
use super::tolerance::{least, under};
use super::tuning::NEAR_CENTRE;
use crate::geometry::Point3;
use crate::sorting::Sorting;

/// As a share of the length of all axes: a shorter bone is lost in a host's single precision, and
/// cannot be picked.
const SHORTEST_SHARE: f64 = 2.5e-4;
/// In a part's pixels: the bounds on that length, so that a crowd of parts coarsens none of them.
const SHORTEST_PIXELS: (f64, f64) = (1.0, 20.0);

pub struct Refined<'a> {
    /// Under the index of each source that has bones.
    graphs: Vec<Option<Graph<'a>>>,
    sources: &'a [usize],
    /// Each body, with the node at its centre.
    pub bodies: Vec<(usize, usize)>,
    /// For each limb.
    pub links: Vec<Link>,
    /// For each limb, whether its joining bone is collapsed.
    pub welds: Vec<bool>,
}

impl<'a> Refined<'a> {
    pub fn new(scene: &'a Scene, bodies: &[usize], limbs: &[Limb]) -> Self {
        let anchor = |limb: &Limb| {
            anchor_ball(
                scene.placed[limb.part].shape,
                &scene.parts[scene.sources[limb.part]].thresholds,
                limb,
            )
        };
        let anchors: Vec<Ball> = limbs.iter().map(anchor).collect();
        let graphs = pruned_graphs(scene, limbs, &anchors);
        let mut refined = Self {
            graphs,
            bodies: Vec::new(),
            sources: &scene.sources,
            links: Vec::with_capacity(limbs.len()),
            welds: Vec::new(),
        };
        refined.connect(scene, limbs, &anchors);
        refined.merge_and_collapse(scene, limbs);
        refined.bodies =
            bodies.iter().map(|&body| (body, central_joint(refined.graph_mut(body)))).collect();
        refined.weld(scene, limbs);
        refined
    }

    pub fn graph(&self, part: usize) -> &Graph<'a> {
        self.graphs[self.sources[part]].as_ref().expect("bodies and limbs have bones")
    }

    fn graph_mut(&mut self, part: usize) -> &mut Graph<'a> {
        self.graphs[self.sources[part]].as_mut().expect("bodies and limbs have bones")
    }

    fn connect(&mut self, scene: &Scene, limbs: &[Limb], anchors: &[Ball]) {
        let anchors: Vec<usize> = limbs
            .iter()
            .zip(anchors)
            .map(|(limb, &ball)| set_anchor(self.graph_mut(limb.part), ball))
            .collect();
        let mut spots: Vec<(usize, Spot)> = Vec::with_capacity(limbs.len());
        for (index, (limb, anchor)) in limbs.iter().zip(anchors).enumerate() {
            let (link, spot) =
                Link::plan(scene, limb, self.graph(limb.part), anchor, self.graph(limb.host));
            self.links.push(link);
            spots.push((index, spot));
        }
        let family = |(limb, _): &(usize, Spot)| scene.sources[limbs[*limb].host];
        spots.order_by_key(family);
        for spots in spots.chunk_by_mut(|a, b| family(a) == family(b)) {
            set_sockets(self.graph_mut(family(&spots[0])), spots);
        }
    }

    fn merge_and_collapse(&mut self, scene: &Scene, limbs: &[Limb]) {
        let mut members = vec![0; scene.parts.len()];
        scene.sources.iter().for_each(|&source| members[source] += 1);
        for (graph, members) in self.graphs.iter_mut().zip(members) {
            let Some(graph) = graph else { continue };
            let may_move = |limb: usize, to| self.links[limb].may_start_at(scene, &limbs[limb], to);
            graph.merge_junctions(&may_move);
            // Twins lose their tips together, so each must have a limb over its own.
            graph.trim_covered_tips(|graph, joint, tip| {
                let over_tip = |&&limb: &&usize| {
                    covers(scene, &limbs[limb], graph.centre(joint), graph.centre(tip))
                };
                graph.nodes[joint].sockets.iter().filter(over_tip).count() >= members
            });
            graph.collapse_edges(&may_move);
            for (socket, node) in graph.nodes.iter().enumerate() {
                node.sockets.iter().for_each(|&limb| self.links[limb].socket = socket);
            }
        }
    }

    /// A weld moves the anchor, so twins are welded only together, and onto mirrored sockets.
    fn weld(&mut self, scene: &Scene, limbs: &[Limb]) {
        let mut sockets: Vec<Option<Point3>> = vec![None; scene.parts.len()];
        for (limb, link) in limbs.iter().zip(&self.links) {
            let host = self.graph(limb.host);
            sockets[limb.part] = may_weld(scene, limb, link, self.graph(limb.part), host)
                .then(|| scene.placed[limb.host].point(host.centre(link.socket)));
        }
        let is_welded = |limb: &Limb| {
            let partner = scene.parts[limb.part].twin_of.or(scene.pairs[limb.part]);
            sockets[limb.part].is_some_and(|own| {
                partner.is_none_or(|(twin, mirror)| {
                    sockets[twin]
                        .is_some_and(|other| are_mirrored(&mirror, own, other, &scene.placed[twin]))
                })
            })
        };
        self.welds = limbs.iter().map(is_welded).collect();
    }
}

fn pruned_graphs<'a>(scene: &'a Scene, limbs: &[Limb], anchors: &[Ball]) -> Vec<Option<Graph<'a>>> {
    let mut used = vec![SmallVec::<[Place; 2]>::new(); scene.parts.len()];
    for (limb, anchor) in limbs.iter().zip(anchors) {
        used[scene.sources[limb.part]].push(anchor.place);
        used[scene.sources[limb.host]].push(limb.last_contact().host.place);
    }
    let total_length: f64 = scene.placed.iter().map(|part| part.shape.length()).sum();
    let graph = |part: usize| {
        let (shape, thresholds) = (scene.placed[part].shape, &scene.parts[part].thresholds);
        let shortest = (SHORTEST_SHARE * total_length / shape.pixel)
            .clamp(SHORTEST_PIXELS.0, SHORTEST_PIXELS.1);
        let mut graph = Graph::new(
            shape,
            thresholds,
            &surviving_branches(shape, thresholds, &used[part]),
            shortest,
        );
        graph.dissolve_former_junctions();
        graph
    };
    (0..used.len())
        .map(|part| (scene.sources[part] == part && scene.has_bones(part)).then(|| graph(part)))
        .collect()
}

/// The joint for the root: on the bones where they pass the centroid, and on the symmetry line if
/// there is one. A long bone is split there.
fn central_joint(graph: &mut Graph) -> usize {
    let shape = graph.shape;
    let spot = graph.nearest_spot(shape.footprint.centroid);
    let centre = graph.disc_at(spot);
    let on_line = shape.on_symmetry_line(centre.centre);
    let reach = centre.radius.max(NEAR_CENTRE * (shape.footprint.high - shape.footprint.low).max())
        / shape.pixel;
    let distance = |node: &usize| graph.distance(graph.centre(*node), centre.centre);
    let joints =
        graph.edges[spot.edge].nodes.into_iter().filter(|&node| !on_line || graph.is_on_line(node));
    least(joints, distance)
        .filter(|node| under(distance(node), reach))
        .unwrap_or_else(|| graph.joint_at(spot))
}
