//! Joint merging and edge collapsing (paper, section 3.3). Both contract bones into one joint,
//! shortest first, and only where every bone stays inside the shape.

use smallvec::{SmallVec, smallvec};

use super::graph::{Graph, Node};
use super::tolerance::{least, rank, under};
use super::tuning::{COVERED_TIP, JUNCTION_REACH, KINK_PER_PIXEL};
use crate::geometry::{Point2, Vector2, segment_distance};
use crate::skeleton::sub_skeleton::Disc;
use crate::sorting::Sorting;

/// Whether a limb's joining bones stay inside the character if its socket moves to a point.
pub type SocketTest<'a> = &'a dyn Fn(usize, Point2) -> bool;

/// Bones in a row.
type Path = SmallVec<[usize; 4]>;
type Cluster = SmallVec<[usize; 8]>;

impl Node {
    fn is_attached(&self) -> bool {
        self.is_anchor || !self.sockets.is_empty()
    }

    /// Joining bones count.
    fn degree(&self) -> usize {
        self.edges.len() + usize::from(self.is_attached())
    }
}

impl Graph<'_> {
    /// Removes each junction that pruning has left as a needless sleeve joint in a limb, and the
    /// sleeve joints that only led into it.
    pub fn dissolve_former_junctions(&mut self) {
        let ends = self.shape.branches_at.len();
        for node in (0..ends).filter(|&end| self.shape.branches_at[end].len() > 2) {
            if self.nodes[node].edges.len() != 2 {
                continue;
            }
            let Disc { centre, radius } = self.nodes[node].disc;
            let leads_in = |&other: &usize| {
                other >= ends
                    && under((self.centre(other) - centre).norm() / radius, JUNCTION_REACH)
            };
            let joints: Cluster =
                [node].into_iter().chain(self.neighbours(node).filter(leads_in)).collect();
            joints.into_iter().for_each(|joint| self.dissolve_if_straight(joint));
        }
    }

    fn dissolve_if_straight(&mut self, node: usize) {
        let [first, second] = self.nodes[node].edges[..] else { return };
        let [a, b] = [first, second].map(|edge| self.edges[edge].other(node));
        let Disc { centre, radius } = self.nodes[node].disc;
        let kink = segment_distance(centre, self.centre(a), self.centre(b)) / self.shape.pixel;
        let allowed = self.thresholds(first).simplify.min(self.thresholds(second).simplify)
            * (KINK_PER_PIXEL * radius / self.shape.pixel).max(1.0);
        // The longer bone takes over, and with it its branch's thresholds.
        let (edge, kept) =
            if under(self.length(second), self.length(first)) { (second, b) } else { (first, a) };
        if under(kink, allowed) {
            self.contract(&[edge], Some(kept), &|_, _| true);
        }
    }

    /// Pruning for the tip that a bone split leaves where a limb is drawn over its host's end, as
    /// a boot is over a shin. `is_covered` tells from a joint and a tip whether that is so.
    pub fn trim_covered_tips(&mut self, is_covered: impl Fn(&Self, usize, usize) -> bool) {
        for tip in 0..self.nodes.len() {
            let [edge] = self.nodes[tip].edges[..] else { continue };
            let inner = self.edges[edge].other(tip);
            let image = |node: usize| self.nodes[node].twin.unwrap_or(node);
            if self.nodes[tip].degree() == 1
                && under(self.length(edge), COVERED_TIP * self.thresholds(edge).prune)
                && is_covered(self, inner, tip)
                && is_covered(self, image(inner), image(tip))
            {
                self.contract(&[edge], Some(inner), &|_, _| true);
            }
        }
    }

    /// Joint merging: junctions nearer than ε_m along the bones become one.
    pub fn merge_junctions(&mut self, sockets: SocketTest) {
        self.contract_all(sockets, |graph, found| {
            for start in graph.live_nodes().filter(|&node| graph.nodes[node].degree() > 2) {
                let paths = graph.nodes[start].edges.iter();
                found.extend(paths.filter_map(|&edge| graph.short_path_to_junction(start, edge)));
            }
        });
    }

    fn short_path_to_junction(&self, start: usize, mut edge: usize) -> Option<(f64, Path)> {
        let (mut node, mut length, mut threshold, mut path) =
            (start, 0.0, f64::INFINITY, Path::new());
        loop {
            node = self.edges[edge].other(node);
            length += self.length(edge);
            threshold = threshold.min(self.thresholds(edge).merge);
            path.push(edge);
            if !under(length, threshold) {
                return None;
            }
            if self.nodes[node].degree() > 2 {
                return (start < node).then_some((length, path));
            }
            edge = *self.nodes[node].edges.iter().find(|&&next| next != edge)?;
        }
    }

    /// Edge collapsing: a bone shorter than ε_c between two internal joints goes.
    pub fn collapse_edges(&mut self, sockets: SocketTest) {
        self.contract_all(sockets, |graph, found| {
            for edge in graph.live_edges() {
                let internal =
                    graph.edges[edge].nodes.iter().all(|&node| graph.nodes[node].degree() > 1);
                let threshold = if internal { graph.thresholds(edge).collapse } else { 0.0 };
                let length = graph.length(edge);
                if under(length, threshold.max(graph.shortest)) {
                    found.push((length, smallvec![edge]));
                }
            }
        });
    }

    /// Contracts the paths that `find` lists, until none can be. A path is measured again after
    /// one of its joints has moved, so a long row of close joints does not shrink to one.
    fn contract_all(&mut self, sockets: SocketTest, find: impl Fn(&Self, &mut Vec<(f64, Path)>)) {
        let mut found = Vec::new();
        loop {
            find(self, &mut found);
            if found.is_empty() {
                return;
            }
            found.order_by_key(|(length, _)| rank(*length));
            let mut changed = vec![false; self.nodes.len()];
            for (_, path) in found.drain(..) {
                let is_stale = |&edge: &usize| {
                    !self.edges[edge].alive
                        || self.edges[edge].nodes.iter().any(|&node| changed[node])
                };
                if !path.iter().any(is_stale)
                    && let Some(node) = self.contract(&path, None, sockets)
                {
                    changed[node] = true;
                    changed[self.nodes[node].twin.unwrap_or(node)] = true;
                }
            }
            if !changed.contains(&true) {
                return;
            }
        }
    }

    /// Makes one joint of a path, and one of its mirror image: at `onto`, or else at the best place
    /// that is allowed. Returns that joint.
    fn contract(
        &mut self,
        path: &[usize],
        onto: Option<usize>,
        sockets: SocketTest,
    ) -> Option<usize> {
        let mut cluster = self.nodes_of(path.iter().copied());
        let is_mirrored = path.iter().all(|&edge| self.edges[edge].twin.is_some());
        let mut image = self.nodes_of(
            path.iter().filter_map(|&edge| self.edges[edge].twin).filter(|_| is_mirrored),
        );
        let is_central = image.iter().any(|node| cluster.contains(node));
        if is_central {
            cluster.extend(image.drain(..));
            cluster.sort_unstable();
            cluster.dedup();
        }
        let mut places = match onto {
            Some(node) => smallvec![self.nodes[node].disc],
            None => self.places_for(&cluster, is_mirrored),
        };
        places.retain(|disc| !is_central || self.shape.on_symmetry_line(disc.centre));
        let disc = places.into_iter().find(|&disc| {
            self.may_gather(&cluster, disc.centre, sockets)
                && (image.is_empty()
                    || self.may_gather(&image, self.shape.reflect(disc).centre, sockets))
        })?;
        let outside_twin = cluster
            .iter()
            .find_map(|&node| self.nodes[node].twin.filter(|twin| !cluster.contains(twin)));
        let has_twin = cluster.iter().any(|&node| self.nodes[node].twin.is_some());
        let node = self.gather(&cluster, disc);
        let twin = if image.is_empty() {
            outside_twin.unwrap_or(node)
        } else {
            self.gather(&image, self.shape.reflect(disc))
        };
        if has_twin {
            (self.nodes[node].twin, self.nodes[twin].twin) = (Some(twin), Some(node));
        }
        Some(node)
    }

    fn nodes_of(&self, edges: impl Iterator<Item = usize>) -> Cluster {
        let mut nodes: Cluster = edges.flat_map(|edge| self.edges[edge].nodes).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Where a cluster may go, best first. Anchors and tips stay put, and junctions draw sleeve
    /// joints to them.
    fn places_for(&self, cluster: &[usize], is_mirrored: bool) -> SmallVec<[Disc; 4]> {
        let nodes = || cluster.iter().map(|&node| &self.nodes[node]);
        let is_fixed = |node: &&Node| {
            node.is_anchor || node.edges.len() == 1 || (!is_mirrored && node.twin.is_some())
        };
        let mut fixed = nodes().filter(is_fixed);
        match (fixed.next(), fixed.next()) {
            (Some(node), None) => return smallvec![node.disc],
            (Some(_), Some(_)) => return SmallVec::new(),
            _ => {}
        }
        let standing = |node: &Node| (node.edges.len() > 2, node.degree() > 2);
        let highest = nodes().map(standing).max();
        let origin = self.centre(cluster[0]);
        let (mut offset, mut radius, mut weight) = (Vector2::zeros(), 0.0, 0.0);
        for node in nodes().filter(|node| Some(standing(node)) == highest) {
            offset += (node.disc.centre - origin) * node.weight;
            radius += node.disc.radius * node.weight;
            weight += node.weight;
        }
        let mean = Disc { centre: origin + offset / weight, radius: radius / weight };
        [mean].into_iter().chain(nodes().map(|node| node.disc)).collect()
    }

    /// Whether a bone is left, and all that leave the cluster would be sound from `point`.
    fn may_gather(&self, cluster: &[usize], point: Point2, sockets: SocketTest) -> bool {
        let outside = |node: usize| {
            self.neighbours(node).filter(|other| cluster.binary_search(other).is_err())
        };
        let is_sound = |other: usize| {
            !under(self.distance(point, self.centre(other)), self.shortest)
                && self.shape.footprint.sees(point, self.centre(other))
        };
        cluster.iter().any(|&node| outside(node).next().is_some())
            && cluster.iter().filter(|&&node| self.centre(node) != point).all(|&node| {
                outside(node).all(is_sound)
                    && self.nodes[node].sockets.iter().all(|&limb| sockets(limb, point))
            })
    }

    /// The joint that moves least keeps its index. So an anchor does, which its limb knows by that.
    fn gather(&mut self, cluster: &[usize], disc: Disc) -> usize {
        let anchor = cluster.iter().copied().find(|&node| self.nodes[node].is_anchor);
        let nearest =
            least(cluster.iter().copied(), |&node| self.distance(self.centre(node), disc.centre));
        let kept = anchor.or(nearest).unwrap_or(cluster[0]);
        let mut edges = SmallVec::new();
        for &node in cluster {
            for index in std::mem::take(&mut self.nodes[node].edges) {
                let edge = &mut self.edges[index];
                edge.alive &= cluster.binary_search(&edge.other(node)).is_err();
                if edge.alive {
                    edge.nodes = edge.nodes.map(|end| if end == node { kept } else { end });
                    edges.push(index);
                }
            }
            if node != kept {
                let sockets = std::mem::take(&mut self.nodes[node].sockets);
                self.nodes[kept].sockets.extend(sockets);
                self.nodes[kept].weight += self.nodes[node].weight;
            }
        }
        (self.nodes[kept].edges, self.nodes[kept].disc) = (edges, disc);
        kept
    }
}
