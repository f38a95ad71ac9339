//! Closes the small steps in the weights where two parts meet on the surface.
//!
//! Two parts agree only nearly along their seam. So each part's weights are carried a short way
//! over its neighbours' surface, as a difference from theirs, and a vertex takes the weighted mean
//! of all that reach it. That is continuous where three parts meet too, and it never crosses a gap.
//!
//! A rigid part, or one that follows a named parent, outranks its neighbours. It takes nothing from
//! them, and they take all of its weights at the seam.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::sampler::Sampler;
use super::seams::Seams;
use crate::error::Result;
use crate::geometry::Point3;
use crate::mesh::Fusion;
use crate::skin::volume::Layout;
use crate::sorting::Sorting;
use crate::sparse::{Rows, Sum, Term};
use crate::work::Work;

/// How far a grid's weights are carried, in widths of the cell that they are carried onto.
const REACH: f64 = 1.0;
/// The same with anatomy, where a whole limb's weight may have to fade out before its sibling's
/// seam. Less stretches the crotch between legs that touch.
const REACH_WITH_ANATOMY: f64 = 1.6;

/// Keeps the weight of a part that outranks its neighbour finite on their seam.
const LEAST_REST: f64 = 1e-6;

/// What the vertices on and near seams take from grids other than their own.
pub struct Stitches {
    /// For each vertex, its rows of `differences`, each with its weight in the mean. The vertex's
    /// own grid has a weight of 1.
    of_vertex: Rows<Term>,
    differences: Rows<Term>,
    nearness: Rows<Term>,
}

impl Stitches {
    pub fn new(
        positions: &[Point3],
        seams: &Seams,
        layout: &Layout,
        sampler: &mut Sampler,
        work: &Work,
    ) -> Result<Self> {
        let mut sum = Sum::new(sampler.bone_count());
        let (mut differences, mut starts) = (Rows::default(), Vec::new());
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        let cells = if layout.fusion == Fusion::All { REACH } else { REACH_WITH_ANATOMY };
        for &vertex in &seams.vertices {
            work.check()?;
            let (point, grids) = (positions[vertex as usize], &seams.shared[vertex as usize]);
            let own = seams.grid_of[vertex as usize];
            sampler.read(own, point, &mut ours);
            for &grid in grids {
                if grid != own {
                    sampler.read(grid, point, &mut theirs);
                    sum.add(&theirs, 1.0);
                    sum.add(&ours, -1.0);
                }
                let widths = grids
                    .iter()
                    .filter(|&&other| other != grid)
                    .map(|&other| layout.grids[other as usize].width_near(point));
                let reach = cells * widths.fold(0.0, f64::max);
                starts.push((grid, Start { vertex, row: differences.len() as u32, reach }));
                differences.push(sum.drain());
            }
        }
        starts.order_by_key(|start| start.0);

        work.check()?;
        let marks = vec![Mark::FAR; if starts.is_empty() { 0 } else { positions.len() }];
        let mut march = March {
            positions,
            seams,
            ranks: layout.grids.iter().map(|placed| layout.roles[placed.part].rank()).collect(),
            differences,
            sum,
            marks,
            queue: BinaryHeap::new(),
            shares: Vec::new(),
            nearness: Vec::new(),
        };
        for starts in starts.chunk_by(|a, b| a.0 == b.0) {
            march.carry(starts[0].0, starts.iter().map(|start| start.1), work)?;
        }
        let of_vertex = Rows::grouped(positions.len(), march.shares.iter().copied());
        let nearness = Rows::grouped(positions.len(), march.nearness.iter().copied());
        Ok(Self { of_vertex, differences: march.differences, nearness })
    }

    /// The other grids that a vertex takes from, each with a nearness that falls from 1 on its seam to 0.
    #[inline]
    pub fn grids_near(&self, vertex: usize) -> &[Term] {
        &self.nearness[vertex]
    }

    /// Adds what a vertex needs to the `row` of its own grid's weights. `sum` is empty.
    #[inline]
    pub fn add(&self, vertex: usize, row: &mut Vec<Term>, sum: &mut Sum) {
        let shares = &self.of_vertex[vertex];
        if !shares.is_empty() {
            let total = 1.0 + shares.iter().map(|share| share.1).sum::<f32>();
            sum.add(row, 1.0);
            shares
                .iter()
                .for_each(|&(row, share)| sum.add(&self.differences[row as usize], share / total));
            row.clear();
            row.extend(sum.drain());
        }
    }
}

/// A vertex on the edge of a grid's surface.
#[derive(Clone, Copy)]
struct Start {
    vertex: u32,
    row: u32,
    reach: f64,
}

#[derive(Clone, Copy)]
struct Mark {
    /// From the carried grid, as a share of `reach`.
    distance: f64,
    reach: f64,
    /// The carried grid's weights less the vertex's own, once they are known.
    row: Option<u32>,
}

impl Mark {
    const FAR: Self = Self { distance: 1.0, reach: 0.0, row: None };
}

struct March<'a> {
    positions: &'a [Point3],
    seams: &'a Seams,
    /// For each grid.
    ranks: Vec<u8>,
    /// It begins with a row for each item of `seams.shared`: that grid less the vertex's own.
    differences: Rows<Term>,
    sum: Sum,
    marks: Vec<Mark>,
    /// Vertices by the bits of their distance, which order as the numbers do.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// The items of [`Stitches`]'s rows, each with its vertex.
    shares: Vec<(usize, Term)>,
    nearness: Vec<(usize, Term)>,
}

impl March<'_> {
    /// Dijkstra's march out from one grid. Its cost is linear in the vertices, however fine the mesh.
    fn carry(&mut self, grid: u32, starts: impl Iterator<Item = Start>, work: &Work) -> Result<()> {
        let mut reached = Vec::new();
        for Start { vertex, row, reach } in starts {
            self.marks[vertex as usize] = Mark { distance: 0.0, reach, row: Some(row) };
            self.queue.push(Reverse((0, vertex)));
        }
        while let Some(Reverse((bits, vertex))) = self.queue.pop() {
            let vertex = vertex as usize;
            let Mark { distance, reach, row } = self.marks[vertex];
            if distance.to_bits() != bits {
                continue;
            }
            work.check()?;
            reached.push(vertex);
            let row = row.unwrap_or_else(|| self.inherit(vertex));
            self.marks[vertex].row = Some(row);
            let own = self.seams.grid_of[vertex];
            let [carried_rank, own_rank] = [grid, own].map(|grid| self.ranks[grid as usize]);
            if own != grid && (carried_rank > own_rank || own_rank == 0) {
                let fade = (1.0 - distance).powi(2) * (1.0 + 2.0 * distance);
                let share = if carried_rank > own_rank {
                    fade / (1.0 - fade).max(LEAST_REST)
                } else {
                    fade
                };
                self.shares.push((vertex, (row, share as f32)));
                self.nearness.push((vertex, (grid, fade as f32)));
            }
            for &(next, _) in self.seams.neighbours[vertex].iter().filter(|side| side.1 != grid) {
                let step = (self.positions[next as usize] - self.positions[vertex]).norm();
                let (distance, mark) = (distance + step / reach, &mut self.marks[next as usize]);
                if distance < mark.distance {
                    *mark = Mark { distance, reach, row: None };
                    self.queue.push(Reverse((distance.to_bits(), next)));
                }
            }
        }
        reached.into_iter().for_each(|vertex| self.marks[vertex] = Mark::FAR);
        Ok(())
    }

    /// The mean difference of the neighbours that were reached earlier. It crosses each edge as a
    /// difference from the grid that the edge lies on.
    fn inherit(&mut self, vertex: usize) -> u32 {
        let earlier = self.seams.neighbours[vertex].iter();
        let earlier = earlier.filter_map(|&(from, over)| {
            Some((from as usize, over, self.marks[from as usize].row?))
        });
        let earlier: SmallVec<[_; 8]> = earlier.collect();
        let share = (earlier.len() as f32).recip();
        for &(from, over, row) in &earlier {
            self.sum.add(&self.differences[row as usize], share);
            for (end, sign) in [(from, -1.0), (vertex, 1.0)] {
                // Off the seams, and for a vertex's own grid, there is no difference.
                if over != self.seams.grid_of[end]
                    && let Some(place) =
                        self.seams.shared[end].iter().position(|&grid| grid == over)
                {
                    self.sum
                        .add(&self.differences[self.seams.shared.start(end) + place], sign * share);
                }
            }
        }
        self.differences.push(self.sum.drain());
        self.differences.len() as u32 - 1
    }
}
