//! The refined parts, placed in space and joined: named bones that have no direction yet.

use std::ops::Range;

use super::Joint;
use super::connection::{Link, are_mirrored};
use super::graph::Graph;
use super::limbs::Limb;
use super::names::{Label, Role, points_left};
use super::refinement::Refined;
use super::scene::Scene;
use super::tolerance::under;
use crate::geometry::Point3;
use crate::sorting::Sorting;

/// A bone, before the root gives it a direction.
#[derive(Clone, Copy, Debug)]
pub struct Strut {
    /// The joint that is nearer to the body's centre comes first.
    pub joints: [usize; 2],
    pub part: usize,
    pub branch: Option<usize>,
    pub role: Role,
    pub twin: Option<usize>,
    /// It mirrors a bone of its own part, so its X axis is the plane's normal reversed.
    pub is_image: bool,
}

/// What one part added.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    /// The node of its graph that its bones are counted from.
    entry: usize,
    /// Where its graph's nodes start in `Armature::joint_of_node`.
    first_node: usize,
    pub links: Range<usize>,
    pub struts: Range<usize>,
    /// The socket and the anchor of a limb.
    pub attachment: Option<[usize; 2]>,
}

#[derive(Default)]
pub struct Armature {
    pub joints: Vec<Joint>,
    pub struts: Vec<Strut>,
    /// For each part.
    pub pieces: Vec<Piece>,
    /// The joint at the centre of each body.
    pub roots: Vec<usize>,
    joint_of_node: Vec<usize>,
    /// Room for `add_part`: the edges still to visit, each with the node that it is entered from...
    pending: Vec<(usize, usize)>,
    /// ...and the strut of each edge that has been.
    strut_of_edge: Vec<Option<usize>>,
}

impl Armature {
    pub fn new(scene: &Scene, refined: &Refined, limbs: &[Limb], labels: &[Label]) -> Self {
        let parts =
            refined.bodies.iter().map(|&(body, _)| body).chain(limbs.iter().map(|limb| limb.part));
        let room = parts.map(|part| refined.graph(part).nodes.len() + 1).sum();
        let mut armature = Self {
            joints: Vec::with_capacity(room),
            struts: Vec::with_capacity(room),
            joint_of_node: Vec::with_capacity(room),
            pieces: vec![Piece::default(); scene.parts.len()],
            ..Self::default()
        };
        for &(body, entry) in &refined.bodies {
            let graph = refined.graph(body);
            let root = armature.add_node(scene, body, graph, entry);
            armature.roots.push(root);
            armature.add_part(scene, body, graph, (entry, root), &labels[body]);
        }
        for (index, limb) in limbs.iter().enumerate() {
            let (graph, link) = (refined.graph(limb.part), &refined.links[index]);
            let anchor = armature.add_link(scene, refined, limb, link, refined.welds[index]);
            armature.add_part(scene, limb.part, graph, (link.anchor, anchor), &labels[limb.part]);
        }
        armature.pair_twins(scene);
        armature
    }

    fn add_joint(&mut self, position: Point3, radius: f64, part: usize) -> usize {
        self.joints.push(Joint { position, radius, part });
        self.joints.len() - 1
    }

    fn add_node(&mut self, scene: &Scene, part: usize, graph: &Graph, node: usize) -> usize {
        let disc = graph.nodes[node].disc;
        self.add_joint(scene.placed[part].point(disc.centre), disc.radius, part)
    }

    /// Adds a limb's joining bones, and returns its anchor.
    fn add_link(
        &mut self,
        scene: &Scene,
        refined: &Refined,
        limb: &Limb,
        link: &Link,
        is_welded: bool,
    ) -> usize {
        let (part, graph, host) = (limb.part, refined.graph(limb.part), refined.graph(limb.host));
        let socket = self.joint_of_node[self.pieces[limb.host].first_node + link.socket];
        let disc = graph.nodes[link.anchor].disc;
        let end = scene.placed[part].point(disc.centre);
        // Under half of the limb's shortest bone, so that moving the anchor leaves that bone a length.
        let nearest_joint = graph.nodes[link.anchor]
            .edges
            .iter()
            .map(|&edge| graph.length(edge))
            .fold(f64::INFINITY, f64::min);
        let shortest = graph
            .shortest
            .max(host.shortest * host.shape.pixel / graph.shape.pixel)
            .min(nearest_joint / 2.0);
        let coincide = |a: Point3, b: Point3| under((a - b).norm() / graph.shape.pixel, shortest);
        let (first, mut last) = (self.struts.len(), socket);
        let waypoints = link.waypoints.iter().copied().filter(|&point| !coincide(point, end));
        for point in waypoints.chain((!is_welded).then_some(end)) {
            if !coincide(point, self.joints[last].position) {
                let joints = [last, self.add_joint(point, disc.radius, part)];
                let role = Role::Link(self.struts.len() - first);
                self.struts.push(Strut {
                    joints,
                    part,
                    branch: None,
                    role,
                    twin: None,
                    is_image: false,
                });
                last = joints[1];
            }
        }
        self.pieces[part].links = first..self.struts.len();
        self.pieces[part].attachment = Some([socket, last]);
        last
    }

    /// Adds a part's own bones, depth first from a node and its joint, so that the numbers run
    /// along each limb.
    fn add_part(
        &mut self,
        scene: &Scene,
        part: usize,
        graph: &Graph,
        (entry, joint): (usize, usize),
        label: &Label,
    ) {
        let (first_node, first_strut) = (self.joint_of_node.len(), self.struts.len());
        self.joint_of_node.resize(first_node + graph.nodes.len(), joint);
        self.strut_of_edge.clear();
        self.strut_of_edge.resize(graph.edges.len(), None);
        // In a part that has a side of its own, the drawing tells its halves apart, as it does in its twin.
        let left_of_line = label.has_side()
            || scene.placed[part].mirror().is_some_and(|mirror| points_left(mirror.normal));
        let mut count = 0;
        self.queue_edges(graph, entry);
        while let Some((edge, from)) = self.pending.pop() {
            let to = graph.edges[edge].other(from);
            let joints =
                [self.joint_of_node[first_node + from], self.add_node(scene, part, graph, to)];
            self.joint_of_node[first_node + to] = joints[1];
            let image = graph.edges[edge].twin.filter(|&twin| twin != edge);
            let earlier = image.and_then(|image| self.strut_of_edge[image]);
            let offset = graph.shape.offset(graph.centre(from).lerp(&graph.centre(to), 0.5));
            let is_image = image.is_some() && offset < Some(0.0);
            let role = match earlier.map(|strut| self.struts[strut].role) {
                Some(Role::Mirrored { number, is_left }) => {
                    Role::Mirrored { number, is_left: !is_left }
                }
                _ if image.is_some() => {
                    Role::Mirrored { number: count, is_left: is_image != left_of_line }
                }
                _ => Role::Own(count),
            };
            count += usize::from(earlier.is_none());
            // A part that hangs by one side runs inwards there and outwards on the other.
            let head_image =
                graph.nodes[from].twin.map(|node| self.joint_of_node[first_node + node]);
            let twin = earlier.filter(|&strut| Some(self.struts[strut].joints[0]) == head_image);
            if let Some(twin) = twin {
                self.struts[twin].twin = Some(self.struts.len());
            }
            self.strut_of_edge[edge] = Some(self.struts.len());
            self.struts.push(Strut {
                joints,
                part,
                branch: Some(graph.edges[edge].branch),
                role,
                twin,
                is_image,
            });
            self.queue_edges(graph, to);
        }
        let piece = &mut self.pieces[part];
        (piece.entry, piece.first_node, piece.struts) =
            (entry, first_node, first_strut..self.struts.len());
    }

    /// Queues the edges that go on from a node: the spine to be taken first, then branch by branch.
    fn queue_edges(&mut self, graph: &Graph, node: usize) {
        let start = self.pending.len();
        let onward =
            graph.nodes[node].edges.iter().filter(|&&edge| self.strut_of_edge[edge].is_none());
        self.pending.extend(onward.map(|&edge| (edge, node)));
        self.pending[start..].order_by_key(|&(index, _)| {
            let edge = &graph.edges[index];
            std::cmp::Reverse((edge.twin != Some(index), edge.branch, edge.nodes[0] == node, index))
        });
    }

    /// A bone's twin in the other part of a pair comes before its twin in its own part.
    fn pair_twins(&mut self, scene: &Scene) {
        for (part, pair) in scene.pairs.iter().enumerate() {
            let Some((twin, mirror)) = pair else { continue };
            let (own, other) = (&self.pieces[part], &self.pieces[*twin]);
            if own.entry != other.entry {
                continue;
            }
            for (a, b) in own.struts.clone().zip(other.struts.clone()) {
                self.struts[a].twin = Some(b);
            }
            for (a, b) in own.links.clone().zip(other.links.clone()) {
                let [here, there] = [a, b].map(|strut| {
                    self.struts[strut].joints.map(|joint| self.joints[joint].position)
                });
                let mirrored = (0..2)
                    .all(|end| are_mirrored(mirror, here[end], there[end], &scene.placed[part]));
                self.struts[a].twin = mirrored.then_some(b);
            }
        }
    }
}
