//! Closes the small steps in the weights where two parts meet on the surface.
//!
//! Two bodies agree only nearly along their seam. So each body's weights are carried a short way
//! over its neighbours' surface, as a difference from theirs, and a vertex takes the mean of all
//! that reach it. That is continuous where three bodies meet too, and it never crosses a gap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::reader::Reader;
use super::seams::Seams;
use super::sparse::{Rows, Sum, Term};
use crate::error::Result;
use crate::geometry::Point3;
use crate::work::Work;

/// How far a body's weights are carried, in widths of the cell that they are carried onto.
const REACH: f64 = 1.0;

/// What the vertices on and near seams take from bodies other than their own.
pub struct Stitches {
    /// For each vertex, its rows of `differences`, each with its say against 1 for the vertex's body.
    of_vertex: Rows<Term>,
    differences: Rows<Term>,
}

impl Stitches {
    /// Stitches the seams at the vertices that are `wanted`.
    pub fn new(
        positions: &[Point3],
        seams: &Seams,
        wanted: impl Fn(usize) -> bool,
        reader: &mut Reader,
        work: &Work,
    ) -> Result<Self> {
        let mut sum = Sum::new(reader.bone_count());
        let (mut differences, mut starts) = (Rows::default(), Vec::new());
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for &vertex in &seams.vertices {
            work.check()?;
            let (point, bodies) = (positions[vertex as usize], &seams.shared[vertex as usize]);
            let own = seams.body_of[vertex as usize];
            if !wanted(vertex as usize) {
                bodies.iter().for_each(|_| differences.push([]));
                continue;
            }
            reader.read(own, point, &mut ours);
            for &body in bodies {
                if body != own {
                    reader.read(body, point, &mut theirs);
                    sum.add(&theirs, 1.0);
                    sum.add(&ours, -1.0);
                }
                let widths = bodies
                    .iter()
                    .filter(|&&other| other != body)
                    .map(|&other| reader.cell_width(other, point));
                let reach = REACH * widths.fold(0.0, f64::max);
                starts.push((body, Start { vertex, row: differences.len() as u32, reach }));
                differences.push(sum.drain());
            }
        }
        starts.sort_by_key(|start| start.0);

        work.check()?;
        let marks = vec![Mark::FAR; positions.len()];
        let mut march = March {
            positions,
            seams,
            differences,
            sum,
            marks,
            queue: BinaryHeap::new(),
            says: Vec::new(),
        };
        for starts in starts.chunk_by(|a, b| a.0 == b.0) {
            march.carry(starts[0].0, starts.iter().map(|start| start.1), work)?;
        }
        let of_vertex = Rows::grouped(positions.len(), march.says.iter().copied());
        Ok(Self { of_vertex, differences: march.differences })
    }

    pub fn reaches(&self, vertex: usize) -> bool {
        !self.of_vertex[vertex].is_empty()
    }

    /// Adds what a vertex needs to the `row` of its own body's weights. `sum` is empty.
    #[inline]
    pub fn add(&self, vertex: usize, row: &mut Vec<Term>, sum: &mut Sum) {
        let says = &self.of_vertex[vertex];
        if !says.is_empty() {
            let total = 1.0 + says.iter().map(|say| say.1).sum::<f32>();
            sum.add(row, 1.0);
            says.iter()
                .for_each(|&(row, say)| sum.add(&self.differences[row as usize], say / total));
            row.clear();
            row.extend(sum.drain());
        }
    }
}

/// A vertex on the edge of a body's surface.
#[derive(Clone, Copy)]
struct Start {
    vertex: u32,
    row: u32,
    reach: f64,
}

#[derive(Clone, Copy)]
struct Mark {
    /// From the carried body, as a share of `reach`.
    distance: f64,
    reach: f64,
    /// The carried body's weights less the vertex's own, once they are known.
    row: Option<u32>,
}

impl Mark {
    const FAR: Self = Self { distance: 1.0, reach: 0.0, row: None };
}

struct March<'a> {
    positions: &'a [Point3],
    seams: &'a Seams,
    /// It begins with a row for each item of `seams.shared`: that body less the vertex's own.
    differences: Rows<Term>,
    sum: Sum,
    marks: Vec<Mark>,
    /// Vertices by the bits of their distance, which order as the numbers do.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    says: Vec<(usize, Term)>,
}

impl March<'_> {
    /// Dijkstra's march out from one body. Its cost is linear in the vertices, however fine the mesh.
    fn carry(&mut self, body: u32, starts: impl Iterator<Item = Start>, work: &Work) -> Result<()> {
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
            if self.seams.body_of[vertex] != body {
                let say = (1.0 - distance).powi(2) * (1.0 + 2.0 * distance);
                self.says.push((vertex, (row, say as f32)));
            }
            for &(next, _) in self.seams.neighbours[vertex].iter().filter(|side| side.1 != body) {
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
    /// difference from the body that the edge lies on.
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
                // Off the seams, and for a vertex's own body, there is no difference.
                if over != self.seams.body_of[end]
                    && let Some(place) =
                        self.seams.shared[end].iter().position(|&body| body == over)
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
