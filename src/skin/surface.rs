//! From weights on the cells to weights on the mesh's vertices.

use std::sync::Arc;

use super::bodies::Body;
use super::drift::Drift;
use super::kept::{Doubt, Kept, SLACK};
use super::memory::{Changes, Memory};
use super::reader::Reader;
use super::seams::Seams;
use super::sparse::{Rows, Term};
use super::stitch::Stitches;
use super::ties::Tie;
use super::vertex_rows::{Read, RowReader};
use super::weights::Weights;
use crate::error::Result;
use crate::geometry::Point3;
use crate::mesh::Mesh;
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// The vertices in one task. There are few enough that one redrawn limb is shared among threads.
const BATCH: usize = 256;

/// The vertices' weights, and what they were read from.
#[derive(Debug, Default)]
pub struct Skinned {
    pub weights: Arc<Weights>,
    pub limit: usize,
    /// In the order of their rows.
    pub ties: Vec<Tie>,
    pub slacks: Vec<f32>,
    pub positions: Vec<Point3>,
    pub body_of: Vec<u32>,
    /// For each vertex that is stitched, its band along a seam.
    pub bands: Vec<Option<u32>>,
    pub on_cells: Rows<Term>,
}

pub struct Surface<'a> {
    pub bodies: &'a [Body],
    pub skeleton: &'a Skeleton,
    pub mesh: &'a Mesh,
    pub seams: &'a Seams,
    pub memory: &'a Memory,
    pub changes: &'a Changes,
    /// The most influences on a vertex.
    pub limit: usize,
}

/// Where a vertex's row is: among the old ones, or among those that were read.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Old(u32),
    Read(u32),
}

/// What can be done before it is known which vertices are stitched.
enum Task<'a, 'b> {
    Stitch(&'a mut Kept<'b>, &'a mut Option<Stitches>),
    Settle(&'a [Doubt]),
}

impl Surface<'_> {
    /// `on_cells` has each cell's bones and their weights.
    pub fn skin(&self, on_cells: Rows<Term>, work: &Work) -> Result<Skinned> {
        let (positions, drift) = (&self.mesh.positions, Drift::new(self, &on_cells, work)?);
        let (mut kept, doubts) = Kept::new(self, &drift, work)?;

        let mut stitches = None;
        let settling = doubts.chunks(2 * BATCH).map(Task::Settle);
        let tasks = [Task::Stitch(&mut kept, &mut stitches)].into_iter().chain(settling);
        let settled = work.step(0.0, 0.3).map(tasks, |task| match task {
            Task::Stitch(kept, stitches) => {
                *stitches = Some(self.stitch(kept, &on_cells, work)?);
                Ok(Default::default())
            }
            Task::Settle(doubts) => Ok(self.settle(doubts, &drift, &on_cells)),
        })?;
        let stitches = stitches.unwrap_or_default();

        let (mut sources, mut fresh) = (Vec::with_capacity(positions.len()), Vec::new());
        for vertex in 0..positions.len() {
            let old = kept.get(vertex);
            fresh.extend(old.is_none().then_some(vertex));
            sources.push(Source::Old(old.unwrap_or(0)));
        }
        let stitched = work.step(0.3, 1.0).map(fresh.chunks(BATCH), |vertices| {
            let mut rows = RowReader::new(self, &on_cells, vertices.len());
            vertices.iter().for_each(|&vertex| rows.read(vertex, Some(&stitches)));
            Ok(rows.finish())
        })?;

        // A doubtful vertex that new stitches reach comes twice, and the later row holds.
        let (settled, still_kept): (Vec<_>, Vec<_>) = settled.into_iter().unzip();
        still_kept.iter().flatten().for_each(|doubt| kept.slacks[doubt.vertex] = doubt.slack);
        let read = Read::joined(settled.iter().chain(&stitched));
        for (row, &(vertex, left)) in (0..).zip(&read.vertices) {
            (sources[vertex], kept.slacks[vertex]) = (Source::Read(row), SLACK * left);
        }

        let (weights, ties) = self.merge(&sources, &read, work)?;
        Ok(Skinned {
            weights: Arc::new(weights),
            limit: self.limit,
            ties,
            bands: kept.bands(&stitches, self.seams),
            slacks: kept.slacks,
            positions: positions.clone(),
            body_of: self.seams.body_of.clone(),
            on_cells,
        })
    }

    /// Stitches the seams that are not kept.
    fn stitch(&self, kept: &mut Kept, on_cells: &Rows<Term>, work: &Work) -> Result<Stitches> {
        let mut reader = Reader::new(self.bodies, on_cells, self.skeleton.bones.len());
        loop {
            let wanted = |vertex| kept.get(vertex).is_none();
            let stitches =
                Stitches::new(&self.mesh.positions, self.seams, wanted, &mut reader, work)?;
            if !kept.yield_to(&stitches) {
                return Ok(stitches);
            }
        }
    }

    /// The rows of the vertices whose slack has run out, and the others with what they have left.
    fn settle(&self, doubts: &[Doubt], drift: &Drift, on_cells: &Rows<Term>) -> (Read, Vec<Doubt>) {
        let mut rows = RowReader::new(self, on_cells, doubts.len());
        let mut kept = Vec::with_capacity(doubts.len());
        for &Doubt { vertex, slack } in doubts {
            match slack - drift.at(self.seams.body_of[vertex], self.mesh.positions[vertex]) {
                slack if slack > 0.0 => kept.push(Doubt { vertex, slack }),
                _ => rows.read(vertex, None),
            }
        }
        (rows.finish(), kept)
    }

    /// All vertices' rows and ties.
    fn merge(&self, sources: &[Source], read: &Read, work: &Work) -> Result<(Weights, Vec<Tie>)> {
        let old = &self.memory.skinned;
        // No row that is kept has a bone that is gone.
        let new_bones: Vec<_> = self.changes.new_bones.iter().map(|new| new.unwrap_or(0)).collect();
        let same_bones: Vec<_> = (0..self.skeleton.bones.len() as u32).collect();
        let follows = |a: &Source, b: &Source| match *a {
            Source::Old(row) => *b == Source::Old(row + 1),
            Source::Read(row) => *b == Source::Read(row + 1),
        };

        let (mut weights, mut ties) = (Weights::with_capacity(sources.len()), Vec::new());
        for run in sources.chunk_by(follows) {
            work.check()?;
            let (from, rows, known_ties, bones) = match run[0] {
                Source::Old(row) => (row, &*old.weights, &old.ties, &new_bones),
                Source::Read(row) => (row, &read.weights, &read.ties, &same_bones),
            };
            let (first, to) = (weights.rows().len() as u32, from + run.len() as u32);
            weights.append(rows, from as usize..to as usize, |bone| bones[bone as usize]);
            let later = &known_ties[known_ties.partition_point(|tie| tie.row < from)..];
            ties.extend(later.iter().take_while(|tie| tie.row < to).map(|tie| Tie {
                row: first + (tie.row - from),
                bone: bones[tie.bone as usize],
                left: tie.left,
            }));
        }
        Ok((weights, ties))
    }
}
