//! The pruned tree as polylines between junction and terminal joints, with short edges collapsed.

use super::Disc;
use super::tree::Node;
use super::tuning::{JUNCTION_REACH, RIDGE, SAME_JUNCTION, SHORT_EDGE, TIP_MARGIN, TIP_SEARCH};
use crate::geometry::{DisjointSets, Point2, Region, Vector2, farthest_from};
use crate::sorting::Sorting;

#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub disc: Disc,
    pub on_line: bool,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Junction,
    Tip,
    /// Where a cycle was cut.
    Cut,
}

#[derive(Clone, Debug)]
pub(super) struct Path {
    pub ends: [usize; 2],
    /// From the first end to the second, both included. A step between two stays within their discs.
    pub discs: Vec<Disc>,
}

#[derive(Clone, Debug)]
pub(super) struct Paths {
    pub ends: Vec<End>,
    pub paths: Vec<Path>,
}

impl Paths {
    pub fn new(nodes: &[Node], kept: &[bool]) -> Self {
        let children = |node: usize| nodes[node].children.clone().filter(|&child| kept[child]);
        // A child that leaves the symmetry line stands for two.
        let ways_on = |node: usize| -> usize {
            children(node)
                .map(|child| 1 + usize::from(nodes[child].on_line != nodes[node].on_line))
                .sum()
        };
        let end = |node: usize, is_terminal: bool| {
            let Node { disc, on_line, cut, .. } = nodes[node];
            let terminal = if cut && node != 0 { Kind::Cut } else { Kind::Tip };
            End { disc, on_line, kind: if is_terminal { terminal } else { Kind::Junction } }
        };
        if ways_on(0) == 0 {
            return Self::across_round_part(nodes);
        }

        let mut all = Self { ends: vec![end(0, ways_on(0) == 1)], paths: Vec::new() };
        let mut pending: Vec<(usize, usize)> = children(0).map(|child| (0, child)).collect();
        while let Some((from, mut node)) = pending.pop() {
            let mut discs = Vec::with_capacity(16);
            discs.extend([all.ends[from].disc, nodes[node].disc]);
            while let Some(child) = children(node).next().filter(|_| ways_on(node) == 1) {
                node = child;
                discs.push(nodes[node].disc);
            }
            let to = all.ends.len();
            all.ends.push(end(node, ways_on(node) == 0));
            all.paths.push(Path { ends: [from, to], discs });
            pending.extend(children(node).map(|child| (to, child)));
        }
        if ways_on(0) == 2 && children(0).count() == 2 {
            all.join_at_root();
        }
        all
    }

    /// One short path, for a part with no limb: along its ridge if it has one, or else upright.
    fn across_round_part(nodes: &[Node]) -> Self {
        let Node { disc, on_line, .. } = nodes[0];
        let is_near = |node: &&Node| {
            node.disc.radius >= RIDGE * disc.radius
                && node.disc.distance(disc) < disc.radius
                && node.on_line == on_line
        };
        let ridge: Vec<Point2> = nodes.iter().filter(is_near).map(|n| n.disc.centre).collect();
        let a = ridge[farthest_from(&ridge, disc.centre)];
        let b = ridge[farthest_from(&ridge, a)];
        let along = (b - a).try_normalize(2.0 * (1.0 - RIDGE) * disc.radius);
        let step = along.unwrap_or_else(Vector2::y) * ((1.0 - RIDGE) * disc.radius);
        let middle = nalgebra::center(&a, &b);
        let ends = [middle - step, middle + step].map(|centre| End {
            disc: Disc { centre, radius: RIDGE * disc.radius },
            on_line,
            kind: Kind::Tip,
        });
        let path = Path { ends: [0, 1], discs: ends.map(|end| end.disc).to_vec() };
        Self { ends: ends.to_vec(), paths: vec![path] }
    }

    /// Makes one path of the two that leave the root, which is then no joint.
    fn join_at_root(&mut self) {
        let Some(other) = self.paths.iter().rposition(|path| path.ends[0] == 0) else { return };
        let second = self.paths.remove(other);
        let first = &mut self.paths[0];
        first.discs.reverse();
        first.discs.extend(&second.discs[1..]);
        first.ends = [first.ends[1], second.ends[1]];
        self.remove_unused_ends();
    }

    fn remove_unused_ends(&mut self) {
        let old = std::mem::take(&mut self.ends);
        let mut renumbered = vec![None; old.len()];
        for end in self.paths.iter_mut().flat_map(|path| &mut path.ends) {
            *end = *renumbered[*end].get_or_insert_with(|| {
                self.ends.push(old[*end]);
                self.ends.len() - 1
            });
        }
    }

    /// Collapses the short paths between junctions, shortest first.
    pub fn merge_junctions(&mut self) {
        let is_inner = |path: &Path| path.ends.iter().all(|&e| self.ends[e].kind == Kind::Junction);
        let inner = self.paths.iter().enumerate().filter(|(_, path)| is_inner(path));
        let mut candidates: Vec<_> =
            inner.map(|(index, path)| (length(&path.discs), index)).collect();
        if candidates.is_empty() {
            return;
        }
        candidates.order_by(|a, b| a.0.total_cmp(&b.0));

        let mut merged = DisjointSets::new(self.ends.len());
        // How far a merged junction may be from any of those that it stands for.
        let mut spread = vec![0.0_f64; self.ends.len()];
        for (length, index) in candidates {
            let [a, b] = self.paths[index].ends.map(|end| merged.find(end));
            let (first, second) = (self.ends[a], self.ends[b]);
            let radius = first.disc.radius.min(second.disc.radius);
            let share = match (first.on_line, second.on_line) {
                (true, false) => 0.0,
                (false, true) => 1.0,
                _ => 0.5,
            };
            let apart = first.disc.distance(second.disc);
            let moved = (spread[a] + apart * share).max(spread[b] + apart * (1.0 - share));
            if length.max(moved) < SAME_JUNCTION * radius {
                merged.join(a, b);
                let disc = Disc { radius, ..first.disc.lerp(second.disc, share) };
                self.ends[a.min(b)] =
                    End { disc, on_line: first.on_line || second.on_line, ..first };
                spread[a.min(b)] = moved;
            }
        }
        self.paths.retain_mut(|path| {
            path.ends = path.ends.map(|end| merged.find(end));
            let last = path.discs.len() - 1;
            [path.discs[0], path.discs[last]] = path.ends.map(|end| self.ends[end].disc);
            path.ends[0] != path.ends[1]
        });
        self.remove_unused_ends();
    }

    /// Moves each terminal joint from the centre of its limb's round end on towards the tip.
    pub fn reach_into_tips(&mut self, region: &Region) {
        for path in &mut self.paths {
            for end in path.ends {
                // This end is last now, and after both turns the path runs as it did.
                path.discs.reverse();
                if self.ends[end].kind == Kind::Tip
                    && let Some(disc) = beyond(&path.discs, region)
                {
                    path.discs.push(disc);
                    self.ends[end].disc = disc;
                }
            }
        }
    }

    /// A path's discs with its short edges collapsed and its ends at junctions made straight.
    pub fn collapsed(&self, path: &Path) -> Vec<Disc> {
        let mut discs = path.discs.clone();
        let total = length(&discs);
        for end in path.ends {
            let End { disc, kind, .. } = self.ends[end];
            discs.reverse();
            if kind == Kind::Junction {
                let reach = (JUNCTION_REACH * disc.radius).min(total / 2.0);
                let (kept, leaving) = back_from_end(&discs, reach);
                discs.truncate(kept);
                discs.extend([leaving, disc]);
            }
        }
        let (last, mean) = (discs[discs.len() - 1], total / (path.discs.len() - 1) as f64);
        let mut count = 0;
        let mut weight = 1.0;
        for index in 1..discs.len() - 1 {
            let disc = discs[index];
            if discs[count].distance(disc) >= SHORT_EDGE * mean.min(disc.radius) {
                (count, weight) = (count + 1, 1.0);
                discs[count] = disc;
            } else if count > 0 {
                weight += 1.0;
                discs[count] = discs[count].lerp(disc, 1.0 / weight);
            }
        }
        discs.truncate(count + 1);
        discs.push(last);
        discs
    }
}

pub(super) fn length(discs: &[Disc]) -> f64 {
    discs.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The place at a distance back along a path from its end, and how many discs come before it.
fn back_from_end(discs: &[Disc], mut distance: f64) -> (usize, Disc) {
    for index in (1..discs.len()).rev() {
        let step = discs[index].distance(discs[index - 1]);
        if step > distance {
            return (index, discs[index].lerp(discs[index - 1], distance / step));
        }
        distance -= step;
    }
    (1, discs[0])
}

/// A disc straight on from a path's end. It keeps the limb's radius, since the round end of a limb
/// is no change of width that calls for a joint.
fn beyond(discs: &[Disc], region: &Region) -> Option<Disc> {
    let Disc { centre, radius } = discs[discs.len() - 1];
    let heading = (centre - back_from_end(discs, radius).1.centre).try_normalize(0.0)?;
    let [ahead, _] = region.slice(centre, heading, TIP_SEARCH * radius);
    let step = ahead - TIP_MARGIN * radius;
    // A limb that tapers or bends leaves less room to the sides than ahead.
    let has_room = |&tip: &Point2| region.distance(tip) > TIP_MARGIN / 2.0 * radius;
    let tips = [1.0, 0.7, 0.4].into_iter().map(|share| centre + heading * (step * share));
    tips.filter(|_| step > 0.0).find(has_room).map(|centre| Disc { centre, radius })
}
