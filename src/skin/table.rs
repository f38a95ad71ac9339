//! One body's weights as dense rows, for the columns that a run of points reads.
//!
//! Points that lie near each other read the same few columns and bones. Numbering those bones
//! afresh makes a row short enough to be summed in registers, with no branch on its contents.

use super::bodies::Body;
use super::sparse::{Rows, Term};
use super::tap::Tap;

/// The bones in one page. Few places have more.
const LANES: usize = 16;
const NONE: u32 = u32::MAX;

pub struct Table {
    /// For the lowest cell of each column, the column's first row. Each has a row for every cell,
    /// and a copy of the lowest and the highest on either side of them.
    first_rows: Vec<u32>,
    row_count: usize,
    /// For each bone, its lane; and for each lane, page after page, its bone.
    lanes: Vec<u32>,
    bones: Vec<u32>,
    pages: Vec<Vec<[f32; LANES]>>,
}

impl Table {
    pub fn new(body: &Body, bone_count: usize) -> Self {
        let (first_rows, lanes) = (vec![NONE; body.cells.len()], vec![NONE; bone_count]);
        Self { first_rows, row_count: 0, lanes, bones: Vec::new(), pages: Vec::new() }
    }

    /// The first of the three rows that a tap reads.
    #[inline]
    pub fn row(&mut self, tap: &Tap, body: &Body, on_cells: &Rows<Term>) -> u32 {
        if self.first_rows[tap.lowest] == NONE {
            self.add_column(tap.lowest, tap.layers, body, on_cells);
        }
        self.first_rows[tap.lowest] + tap.layer as u32
    }

    #[inline(never)]
    fn add_column(&mut self, lowest: usize, layers: usize, body: &Body, on_cells: &Rows<Term>) {
        let first = self.row_count;
        self.first_rows[lowest] = first as u32;
        self.row_count += layers + 2;
        self.pages.iter_mut().for_each(|page| page.resize(self.row_count, [0.0; LANES]));
        for layer in 0..layers {
            for &(bone, weight) in &on_cells[body.cells.start + lowest + layer] {
                let lane = self.lane(bone);
                self.pages[lane / LANES][first + 1 + layer][lane % LANES] += weight;
            }
        }
        for page in &mut self.pages {
            (page[first], page[first + layers + 1]) = (page[first + 1], page[first + layers]);
        }
    }

    fn lane(&mut self, bone: u32) -> usize {
        if self.lanes[bone as usize] == NONE {
            if self.bones.len() == LANES * self.pages.len() {
                self.pages.push(vec![[0.0; LANES]; self.row_count]);
            }
            self.lanes[bone as usize] = self.bones.len() as u32;
            self.bones.push(bone);
        }
        self.lanes[bone as usize] as usize
    }

    /// Sets `terms` to a sum of rows. Each comes with its share, and those of the next two.
    #[inline]
    pub fn sum(&self, rows: &[(u32, [f32; 3])], terms: &mut Vec<Term>) {
        terms.resize(self.bones.len(), (0, 0.0));
        let mut count = 0;
        for (page, bones) in self.pages.iter().zip(self.bones.chunks(LANES)) {
            let mut sums = [0.0; LANES];
            for &(row, [a, b, c]) in rows {
                let three = &page[row as usize..row as usize + 3];
                for (lane, sum) in sums.iter_mut().enumerate() {
                    *sum += a * three[0][lane] + b * three[1][lane] + c * three[2][lane];
                }
            }
            for (&bone, sum) in bones.iter().zip(sums) {
                terms[count] = (bone, sum);
                count += usize::from(sum > 0.0);
            }
        }
        terms.truncate(count);
    }
}
