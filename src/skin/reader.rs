//! Reads the cells' weights at points of the surface.

use super::bodies::Body;
use super::solver::Field;
use super::sparse::{Rows, Sum, Term, shave};
use super::table::Table;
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
    /// For each body that has been read.
    tables: Vec<Option<Box<Table>>>,
    columns: Sum,
    rows: Vec<(u32, [f32; 3])>,
}

impl<'a> Reader<'a> {
    pub fn new(bodies: &'a [Body], on_cells: &'a Rows<Term>, bone_count: usize) -> Self {
        let (tables, columns) = (bodies.iter().map(|_| None).collect(), Body::column_sum(bodies));
        Self { bodies, on_cells, bone_count, tables, columns, rows: Vec::new() }
    }

    pub fn bone_count(&self) -> usize {
        self.bone_count
    }

    /// Sets `terms` to one body's weights at a point.
    pub fn read(&mut self, body: u32, point: Point3, terms: &mut Vec<Term>) {
        let (table, body) = (&mut self.tables[body as usize], &self.bodies[body as usize]);
        let table = table.get_or_insert_with(|| Box::new(Table::new(body, self.bone_count)));
        let taps = body.shape.taps(body.local(point), &mut self.columns);
        self.rows.clear();
        self.rows.extend(taps.map(|tap| (table.row(&tap, body, self.on_cells), tap.shares)));
        table.sum(&self.rows, terms);
    }

    pub fn cell_width(&self, body: u32, point: Point3) -> f64 {
        self.bodies[body as usize].width_near(point)
    }
}
