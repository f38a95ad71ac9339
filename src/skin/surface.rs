//! From weights on the cells to weights on the mesh's vertices.

use std::sync::{Arc, OnceLock};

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
const BATCH: usize = 192;
/// The most rows that are copied between two looks for a cancel.
const LONGEST_RUN: usize = 1 << 16;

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

enum Task<'a> {
    Stitch,
    Settle(&'a [Doubt]),
    /// A share of the vertices that keep no row. Which those are is only known after stitching.
    Read(usize),
}

/// New stitches, and what is kept in spite of them.
struct Stitched<'a> {
    stitches: Stitches,
    kept: Kept<'a>,
    others: Vec<usize>,
}

impl<'a> Surface<'a> {
    /// `on_cells` has each cell's bones and their weights.
    pub fn skin(&self, on_cells: Rows<Term>, work: &Work) -> Result<Skinned> {
        let (positions, drift) = (&self.mesh.positions, Drift::new(self, &on_cells, work)?);
        let (kept, doubts) = Kept::new(self, &drift, work)?;

        // All three kinds of task share one start of the threads, which is dear beside so little work.
        let (stitched, shares) = (OnceLock::new(), kept.others().count() / BATCH + 1);
        let stitch = || self.stitch(kept.clone(), &on_cells, work);
        let tasks = [Task::Stitch].into_iter().chain(doubts.chunks(2 * BATCH).map(Task::Settle));
        let done = work.map(tasks.chain((0..shares).map(Task::Read)), |task| {
            let stitched = || stitched.get_or_init(stitch).as_ref().map_err(Clone::clone);
            match task {
                Task::Stitch => stitched().map(|_| Default::default()),
                Task::Settle(doubts) => Ok(self.settle(doubts, &drift, &on_cells)),
                Task::Read(share) => Ok((self.read(stitched()?, share, shares, &on_cells), vec![])),
            }
        })?;
        let Stitched { stitches, mut kept, .. } = stitched.into_inner().unwrap_or_else(stitch)?;

        work.check()?;
        let old_rows =
            (0..positions.len()).map(|vertex| Source::Old(kept.get(vertex).unwrap_or(0)));
        let mut sources: Vec<_> = old_rows.collect();
        let still_kept = done.iter().flat_map(|(_, still_kept)| still_kept);
        still_kept.for_each(|doubt| kept.slacks[doubt.vertex] = doubt.slack);
        // A doubtful vertex that new stitches reach comes twice, and the later row holds.
        let read = Read::joined(done.iter().map(|(read, _)| read), work)?;
        for (row, &(vertex, left)) in (0..).zip(&read.vertices) {
            (sources[vertex], kept.slacks[vertex]) = (Source::Read(row), SLACK * left);
        }

        let (weights, ties) = self.merge(&sources, &read, work)?;
        let bands = kept.bands(&stitches, self.seams, work)?;
        let positions = positions.clone();
        work.check()?;
        let (weights, body_of) = (Arc::new(weights), self.seams.body_of.clone());
        let (limit, slacks) = (self.limit, kept.slacks);
        Ok(Skinned { weights, limit, ties, slacks, positions, body_of, bands, on_cells })
    }

    /// Stitches the seams that are not kept.
    fn stitch(
        &self,
        mut kept: Kept<'a>,
        on_cells: &Rows<Term>,
        work: &Work,
    ) -> Result<Stitched<'a>> {
        let mut reader = Reader::new(self.bodies, on_cells, self.skeleton.bones.len());
        loop {
            let wanted = |vertex| kept.get(vertex).is_none();
            let stitches =
                Stitches::new(&self.mesh.positions, self.seams, wanted, &mut reader, work)?;
            work.check()?;
            if !kept.yield_to(&stitches) {
                return Ok(Stitched { stitches, others: kept.others().collect(), kept });
            }
        }
    }

    /// The rows of one in so many shares of the vertices that keep none.
    fn read(
        &self,
        stitched: &Stitched,
        share: usize,
        shares: usize,
        on_cells: &Rows<Term>,
    ) -> Read {
        let Stitched { stitches, others, .. } = stitched;
        let length = others.len().div_ceil(shares);
        let mut rows = RowReader::new(self, on_cells, length);
        others.iter().skip(share * length).take(length).for_each(|&v| rows.read(v, Some(stitches)));
        rows.finish()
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
        for run in sources.chunks(LONGEST_RUN).flat_map(|some| some.chunk_by(follows)) {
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
