//! From weights on the cells to weights on the mesh's vertices.

use std::sync::Arc;

use super::bodies::Body;
use super::handles::nearest_bone;
use super::kept::{Kept, SLACK};
use super::memory::{Changes, Memory};
use super::reader::Reader;
use super::seams::Seams;
use super::sparse::{Rows, Sum, Term, largest, shave};
use super::stitch::Stitches;
use super::ties::Tie;
use super::weights::{Weights, left_by_limit, limit};
use crate::error::Result;
use crate::geometry::Point3;
use crate::mesh::Mesh;
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// Weights fade out below this share of a vertex's heaviest, which is less than a byte holds.
const MIN_WEIGHT: f32 = 1e-3;

/// The vertices in one task. There are few enough that one redrawn limb is shared among threads.
const BATCH: usize = 256;
/// A bone with this share of the heaviest weight that the limit drops is in the tie, too.
const TIED_SHARE: f32 = 0.9;

/// The vertices' weights, and what they were read from.
#[derive(Debug, Default)]
pub struct Skinned {
    pub weights: Arc<Weights>,
    pub limit: usize,
    /// In the order of their vertices.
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

/// The rows of all the vertices that are read anew, in order.
struct Read {
    weights: Weights,
    ties: Vec<Tie>,
    /// What the limit left of each.
    left: Vec<f32>,
}

impl Read {
    fn with_capacity(rows: usize) -> Self {
        Self { weights: Weights::with_capacity(rows), ties: vec![], left: Vec::with_capacity(rows) }
    }
}

impl Surface<'_> {
    /// `on_cells` has each cell's bones and their weights.
    pub fn skin(&self, on_cells: Rows<Term>, work: &Work) -> Result<Skinned> {
        let (positions, bone_count) = (&self.mesh.positions, self.skeleton.bones.len());
        let reader = || Reader::new(self.bodies, &on_cells, bone_count);
        let mut kept = Kept::new(self, &on_cells, work)?;
        let stitches = loop {
            let wanted = |vertex| kept.get(vertex).is_none();
            let stitches = Stitches::new(positions, self.seams, wanted, &mut reader(), work)?;
            if !kept.yield_to(&stitches) {
                break stitches;
            }
        };

        let sources: Vec<_> = (0..positions.len()).map(|vertex| kept.get(vertex)).collect();
        let fresh: Vec<usize> = (0..sources.len()).filter(|&v| sources[v].is_none()).collect();
        let batches = work.map(fresh.chunks(BATCH), |vertices| {
            Ok(self.read(vertices, &mut reader(), &stitches))
        })?;
        let mut read = Read::with_capacity(fresh.len());
        for batch in batches {
            read.weights.append(&batch.weights, 0..batch.left.len(), |bone| bone);
            read.ties.extend(batch.ties);
            read.left.extend(batch.left);
        }
        fresh.iter().zip(&read.left).for_each(|(&vertex, left)| kept.slacks[vertex] = SLACK * left);

        let (weights, ties) = self.merge(&sources, read, work)?;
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

    fn read(&self, vertices: &[usize], reader: &mut Reader, stitches: &Stitches) -> Read {
        let (mut bones, mut row) = (Sum::new(self.skeleton.bones.len()), Vec::new());
        let mut read = Read::with_capacity(vertices.len());
        for &vertex in vertices {
            let point = self.mesh.positions[vertex];
            reader.read(self.seams.body_of[vertex], point, &mut row);
            stitches.add(vertex, &mut row, &mut bones);
            let cut = MIN_WEIGHT * largest(&row);
            shave(&mut row, cut);
            if row.is_empty() {
                row.push((nearest_bone(self.skeleton, [point].into_iter()) as u32, 1.0));
            }
            let left = left_by_limit(&mut row, self.limit);
            if Tie::matters(left) {
                let (vertex, dropped) = (vertex as u32, row[self.limit].1);
                let tied = row.iter().take_while(|term| term.1 >= TIED_SHARE * dropped);
                read.ties.extend(tied.map(|&(bone, _)| Tie { vertex, bone, left }));
            }
            limit(&mut row, self.limit);
            read.weights.push(&mut row);
            read.left.push(left);
        }
        read
    }

    /// All rows and ties: of the old vertex that is each one's source, or else the next that was read.
    fn merge(
        &self,
        sources: &[Option<u32>],
        read: Read,
        work: &Work,
    ) -> Result<(Weights, Vec<Tie>)> {
        let (old, mut ties) = (&self.memory.skinned, read.ties);
        // No row that is kept has a bone that is gone.
        let bones: Vec<u32> = self.changes.new_bones.iter().map(|new| new.unwrap_or(0)).collect();
        let (mut weights, mut first, mut first_read) =
            (Weights::with_capacity(sources.len()), 0, 0);
        for run in sources.chunk_by(|a, b| a.map(|old| old + 1) == *b) {
            work.check()?;
            if let Some(from) = run[0] {
                let rows = from as usize..from as usize + run.len();
                weights.append(&old.weights, rows.clone(), |bone| bones[bone as usize]);
                let later = &old.ties[old.ties.partition_point(|tie| tie.vertex < from)..];
                let within = later.iter().take_while(|tie| (tie.vertex as usize) < rows.end);
                ties.extend(within.map(|tie| Tie {
                    vertex: first + (tie.vertex - from),
                    bone: bones[tie.bone as usize],
                    left: tie.left,
                }));
            } else {
                weights.append(&read.weights, first_read..first_read + run.len(), |bone| bone);
                first_read += run.len();
            }
            first += run.len() as u32;
        }
        ties.sort_by_key(|tie| tie.vertex);
        Ok((weights, ties))
    }
}
