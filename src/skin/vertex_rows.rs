//! Vertices' finished rows: read from the cells, stitched, and cut to the limit on influences.

use super::handles::nearest_bone;
use super::reader::Reader;
use super::sparse::{Rows, Sum, Term, largest, shave};
use super::stitch::Stitches;
use super::surface::Surface;
use super::ties::Tie;
use super::weights::{Weights, left_by_limit, limit};
use crate::error::Result;
use crate::work::Work;

/// Weights fade out below this share of a vertex's heaviest, which is less than a byte holds.
const MIN_WEIGHT: f32 = 1e-3;
/// A bone with this share of the heaviest weight that the limit drops is in the tie, too.
const TIED_SHARE: f32 = 0.9;

#[derive(Default)]
pub struct Read {
    pub weights: Weights,
    /// For each row, its vertex and what the limit left of it.
    pub vertices: Vec<(usize, f32)>,
    /// In the order of their rows.
    pub ties: Vec<Tie>,
}

impl Read {
    fn with_capacity(rows: usize) -> Self {
        Self {
            weights: Weights::with_capacity(rows),
            vertices: Vec::with_capacity(rows),
            ties: vec![],
        }
    }

    pub fn joined<'a>(
        batches: impl Iterator<Item = &'a Self> + Clone,
        work: &Work,
    ) -> Result<Self> {
        let mut all = Self::with_capacity(batches.clone().map(|batch| batch.vertices.len()).sum());
        for batch in batches {
            work.check()?;
            let first = all.vertices.len() as u32;
            all.weights.append(&batch.weights, 0..batch.vertices.len(), |bone| bone);
            all.vertices.extend_from_slice(&batch.vertices);
            all.ties.extend(batch.ties.iter().map(|&tie| Tie { row: first + tie.row, ..tie }));
        }
        Ok(all)
    }
}

pub struct RowReader<'a> {
    surface: &'a Surface<'a>,
    reader: Reader<'a>,
    read: Read,
    row: Vec<Term>,
    sum: Sum,
}

impl<'a> RowReader<'a> {
    pub fn new(surface: &'a Surface<'a>, on_cells: &'a Rows<Term>, capacity: usize) -> Self {
        let bones = surface.skeleton.bones.len();
        let (reader, read) =
            (Reader::new(surface.bodies, on_cells, bones), Read::with_capacity(capacity));
        Self { surface, reader, read, row: Vec::new(), sum: Sum::new(bones) }
    }

    pub fn read(&mut self, vertex: usize, stitches: Option<&Stitches>) {
        let Self { surface, reader, read, row, sum } = self;
        let point = surface.mesh.positions[vertex];
        reader.read(surface.seams.body_of[vertex], point, row);
        if let Some(stitches) = stitches {
            stitches.add(vertex, row, sum);
        }
        let cut = MIN_WEIGHT * largest(row);
        shave(row, cut);
        if row.is_empty() {
            row.push((nearest_bone(surface.skeleton, [point].into_iter()) as u32, 1.0));
        }

        let left = left_by_limit(row, surface.limit);
        if Tie::matters(left) {
            let (index, dropped) = (read.vertices.len() as u32, row[surface.limit].1);
            let tied = row.iter().take_while(|term| term.1 >= TIED_SHARE * dropped);
            read.ties.extend(tied.map(|&(bone, _)| Tie { row: index, bone, left }));
        }
        limit(row, surface.limit);
        read.weights.push(row);
        read.vertices.push((vertex, left));
    }

    pub fn finish(self) -> Read {
        self.read
    }
}
