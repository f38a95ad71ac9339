//! Reads the cells' weights at points of the surface.

use super::bodies::Body;
use super::solver::Field;
use super::sparse::{Rows, Sum, Term, shave};
use super::volume::Volume;
use crate::geometry::Point3;

/// A cell's weights fade out below this. Reading them costs more than they could move a vertex.
const MIN_WEIGHT: f32 = 5e-4;

/// For each cell, its bones and their weights, scaled to sum to one.
pub fn by_cell(fields: &[Field], volume: &Volume) -> Rows<Term> {
    let terms = (0..).zip(fields).flat_map(|(bone, field)| {
        field.iter().map(move |&(cell, weight)| (cell as usize, (bone, weight as f32)))
    });
    let solved = Rows::grouped(volume.cells.len(), terms);
    let (mut rows, mut row, mut sum) = (
        Rows::with_capacity(solved.len(), solved.start(solved.len())),
        Vec::new(),
        Sum::new(fields.len()),
    );
    for (terms, stand_ins) in solved.iter().zip(volume.stand_ins.iter()) {
        stand_ins.iter().for_each(|&(cell, share)| sum.add(&solved[cell as usize], share));
        row.extend(terms.iter().copied().chain(sum.drain()));
        shave(&mut row, MIN_WEIGHT);
        rows.push(row.drain(..));
    }
    rows
}

pub struct Reader<'a> {
    bodies: &'a [Body],
    on_cells: &'a Rows<Term>,
    bone_count: usize,
    columns: Sum,
}

impl<'a> Reader<'a> {
    pub fn new(bodies: &'a [Body], on_cells: &'a Rows<Term>, bone_count: usize) -> Self {
        Self { bodies, on_cells, bone_count, columns: Body::column_sum(bodies) }
    }

    pub fn bone_count(&self) -> usize {
        self.bone_count
    }

    /// Adds a multiple of one body's weights at a point to `bones`.
    pub fn add(&mut self, body: u32, point: Point3, factor: f32, bones: &mut Sum) {
        let body = &self.bodies[body as usize];
        body.shape.interpolate(body.local(point), &mut self.columns, |(cell, share)| {
            bones.add(&self.on_cells[body.cells.start + cell as usize], share * factor);
        });
    }

    pub fn cell_width(&self, body: u32, point: Point3) -> f64 {
        self.bodies[body as usize].width_near(point)
    }
}
