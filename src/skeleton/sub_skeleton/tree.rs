//! From the straight skeleton to a rooted tree: peripheral edges go, and cycles are cut.
//!
//! Of a symmetric part only the half at x ≥ 0 is kept, and mirrored once its branches are made.

use std::ops::Range;

use super::Disc;
use super::tuning::{POINT_REACH, POINTED, SIDESTEP};
use crate::geometry::DisjointSets;
use crate::sorting::Sorting;
use crate::straight_skeleton::StraightSkeleton;

/// A node within this many grid steps of the symmetry line is on it.
const ON_THE_LINE: f64 = 0.5;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub disc: Disc,
    pub children: Range<usize>,
    /// Whether it is on the symmetry line, and so its own mirror image.
    pub on_line: bool,
    /// Whether a cycle was cut here or below, so that the shape does not end where the tree does.
    pub cut: bool,
}

struct Graph {
    discs: Vec<Disc>,
    edges: Vec<[usize; 2]>,
}

/// The nodes, breadth first from the widest. None if the skeleton has no usable node.
pub(super) fn rooted_tree(skeleton: &StraightSkeleton, symmetric: bool) -> Option<Vec<Node>> {
    let mut graph = Graph::without_peripheral_edges(skeleton);
    if symmetric {
        graph.halve();
    }
    let first_cut = graph.discs.len();
    if symmetric || graph.edges.len() >= graph.discs.len() {
        graph.cut_cycles(symmetric);
    }
    let candidates = (0..first_cut).filter(|&node| !symmetric || graph.discs[node].centre.x == 0.0);
    let root =
        candidates.max_by(|&a, &b| graph.discs[a].radius.total_cmp(&graph.discs[b].radius))?;
    Some(graph.hang_from(root, first_cut, symmetric))
}

impl Graph {
    fn without_peripheral_edges(skeleton: &StraightSkeleton) -> Self {
        let corners = skeleton.corner_count;
        let disc = |node: usize| Disc {
            centre: skeleton.nodes[node].position,
            radius: skeleton.nodes[node].time,
        };
        let mut graph = Self {
            discs: (corners..skeleton.nodes.len()).map(disc).collect(),
            edges: Vec::with_capacity(skeleton.nodes.len() - corners),
        };
        for arc in &skeleton.arcs {
            let (outer, inner) = (arc[0].min(arc[1]) as usize, arc[0].max(arc[1]) as usize);
            if outer >= corners {
                graph.edges.push([outer - corners, inner - corners]);
            } else if inner >= corners
                && disc(inner).radius < POINTED * disc(inner).distance(disc(outer))
            {
                graph.add_stub(inner - corners, disc(outer), POINT_REACH);
            }
        }
        graph
    }

    /// Adds an edge from a node, a share of the way towards a disc.
    fn add_stub(&mut self, from: usize, towards: Disc, share: f64) {
        self.edges.push([from, self.discs.len()]);
        self.discs.push(self.discs[from].lerp(towards, share));
    }

    fn halve(&mut self) {
        for disc in self.discs.iter_mut().filter(|disc| disc.centre.x.abs() < ON_THE_LINE) {
            disc.centre.x = 0.0;
        }
        for edge in std::mem::take(&mut self.edges) {
            let [a, b] = edge.map(|node| self.discs[node].centre.x);
            let [right, left] = if a >= b { edge } else { [edge[1], edge[0]] };
            if a.min(b) >= 0.0 {
                self.edges.push(edge);
            } else if a.max(b) > 0.0 {
                self.add_stub(right, self.discs[left], a.max(b) / (a - b).abs());
                let crossing = self.discs.len() - 1;
                self.discs[crossing].centre.x = 0.0;
            }
        }
    }

    /// Cuts each cycle where it is thinnest, and leaves a gap of about one radius there.
    fn cut_cycles(&mut self, symmetric: bool) {
        let mut edges = std::mem::take(&mut self.edges);
        let worth = |edge: &[usize; 2]| {
            let [a, b] = edge.map(|node| self.discs[node]);
            let is_spine = symmetric && a.centre.x == 0.0 && b.centre.x == 0.0;
            if is_spine { f64::INFINITY } else { a.radius + b.radius }
        };
        edges.order_by(|a, b| worth(b).total_cmp(&worth(a)));
        let mut joined = DisjointSets::new(self.discs.len());
        for [a, b] in edges {
            if joined.join(a, b) {
                self.edges.push([a, b]);
                continue;
            }
            let (first, second) = (self.discs[a], self.discs[b]);
            let gap = first.radius.min(second.radius);
            let share = ((1.0 - gap / first.distance(second)) / 2.0).max(0.0);
            self.add_stub(a, second, share);
            self.add_stub(b, first, share);
        }
    }

    fn hang_from(&self, root: usize, first_cut: usize, symmetric: bool) -> Vec<Node> {
        // Each node's edges form a list: edge e is in it as 2e at its first end, 2e + 1 at its second.
        const END: usize = usize::MAX;
        let ends = self.edges.as_flattened();
        let mut first = vec![END; self.discs.len()];
        let next: Vec<usize> = ends
            .iter()
            .enumerate()
            .map(|(i, &end)| std::mem::replace(&mut first[end], i))
            .collect();

        let mut nodes = Vec::with_capacity(self.discs.len());
        let mut sources = Vec::with_capacity(self.discs.len());
        nodes.push(Node { disc: self.discs[root], children: 0..0, on_line: symmetric, cut: false });
        sources.push((root, END));
        let mut parent = 0;
        while let Some(&(source, grandparent)) = sources.get(parent) {
            let (first_child, mut link) = (nodes.len(), first[source]);
            while link != END {
                let child = ends[link ^ 1];
                link = next[link];
                if child == grandparent {
                    continue;
                }
                let mut disc = self.discs[child];
                let meets_line = symmetric && disc.centre.x == 0.0;
                let on_line = meets_line && nodes[parent].on_line;
                // Meeting its mirror image a second time would close a cycle.
                let sidesteps = meets_line && !on_line;
                if sidesteps {
                    disc.centre.x = SIDESTEP * disc.radius;
                    disc.radius *= 1.0 - SIDESTEP;
                }
                let cut = child >= first_cut || sidesteps;
                nodes.push(Node { disc, children: 0..0, on_line, cut });
                sources.push((child, source));
            }
            nodes[parent].children = first_child..nodes.len();
            parent += 1;
        }
        for node in (0..nodes.len()).rev() {
            nodes[node].cut |= nodes[node].children.clone().any(|child| nodes[child].cut);
        }
        nodes
    }
}
