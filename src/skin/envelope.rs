//! Cholesky factorisation of a matrix whose rows are stored from their first entry to the diagonal.
//!
//! The systems for a part's heights and for a bone's weights are small and narrow, so a general
//! sparse solver would spend longer on its analysis than this does on the whole. Rows are stored in
//! panels, side by side, so that the inner loop is a vector product with no horizontal sum.

use crate::error::Result;
use crate::simd::with_wide_vectors;
use crate::sparse::Rows;
use crate::work::Work;

/// The rows in a panel: two AVX vectors, or one of AVX-512.
const PANEL: usize = 8;
/// The columns that are eliminated together. With `PANEL`, they fill half of the AVX registers.
const STRIDE: usize = 4;
/// A pivot is at least this share of its diagonal entry, whatever rounding has done to it.
const MIN_PIVOT: f64 = 1e-13;

/// One column of a panel.
type Lanes = [f64; PANEL];

#[derive(Debug, Default)]
pub struct Envelope {
    /// For each panel, its first column, and where that lies in `columns`.
    panels: Vec<(usize, usize)>,
    /// After `factor`, the diagonal holds its own reciprocal.
    columns: Vec<Lanes>,
}

impl Envelope {
    /// Makes a zero matrix whose row `i` starts at column `firsts[i]`. Fails, and allocates nothing,
    /// if it would have more than `limit` entries.
    pub fn reset(&mut self, firsts: &[u32], limit: usize) -> bool {
        self.panels.clear();
        let mut length = 0;
        for (panel, rows) in firsts.chunks(PANEL).enumerate() {
            let first = rows.iter().min().map_or(0, |&first| first as usize / STRIDE * STRIDE);
            self.panels.push((first, length));
            length += (panel + 1) * PANEL - first;
        }
        if length * PANEL > limit {
            return false;
        }
        self.columns.clear();
        self.columns.resize(length, [0.0; PANEL]);
        (firsts.len()..self.panels.len() * PANEL).for_each(|row| self.row(row)(row, 1.0));
        true
    }

    /// A function that adds to an entry of the row, on or before the diagonal.
    #[inline]
    pub fn row(&mut self, row: usize) -> impl FnMut(usize, f64) {
        let (first, start) = self.panels[row / PANEL];
        let columns = &mut self.columns[start..];
        move |column, value| columns[column - first][row % PANEL] += value
    }

    /// Replaces the matrix by its factor.
    pub fn factor(&mut self, work: &Work) -> Result<()> {
        for panel in 0..self.panels.len() {
            work.check()?;
            with_wide_vectors(
                #[inline(always)]
                || self.factor_panel(panel),
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn factor_panel(&mut self, panel: usize) {
        let (first, start) = self.panels[panel];
        let (done, own) = self.columns.split_at_mut(start);
        for column in (first..panel * PANEL).step_by(STRIDE) {
            let (other_first, other_start) = self.panels[column / PANEL];
            let (from, lane) = (first.max(other_first), column % PANEL);
            let other = &done[other_start + from - other_first..];
            let (before, rest) = own[from - first..].split_at_mut(column - from);
            let mut block = reduced(rest, before, other, lane);
            let triangle = &other[column - from..][..STRIDE];
            for i in 0..STRIDE {
                for k in 0..i {
                    block[i] = minus_scaled(block[i], &block[k], triangle[k][lane + i]);
                }
                block[i] = block[i].map(|value| value * triangle[i][lane + i]);
            }
            rest[..STRIDE].copy_from_slice(&block);
        }
        for lane in (0..PANEL).step_by(STRIDE) {
            let (before, rest) = own.split_at_mut(panel * PANEL + lane - first);
            let mut block = reduced(rest, before, before, lane);
            for i in 0..STRIDE {
                for k in 0..i {
                    block[i] = minus_scaled(block[i], &block[k], block[k][lane + i]);
                }
                let scale = block[i][lane + i].max(MIN_PIVOT * rest[i][lane + i]).sqrt().recip();
                block[i] = block[i].map(|value| value * scale);
                block[i][..lane + i].fill(0.0);
                block[i][lane + i] = scale;
            }
            rest[..STRIDE].copy_from_slice(&block);
        }
    }

    /// Solves the factored system in place.
    pub fn solve(&self, values: &mut Vec<f64>) {
        let count = values.len();
        values.resize(self.panels.len() * PANEL, 0.0);
        with_wide_vectors(
            #[inline(always)]
            || self.substitute(values),
        );
        values.truncate(count);
    }

    #[inline(always)]
    fn substitute(&self, values: &mut [f64]) {
        for (panel, &(first, start)) in self.panels.iter().enumerate() {
            let (known, own) = values[first..].split_at_mut(panel * PANEL - first);
            let (before, triangle) = self.columns[start..].split_at(known.len());
            let mut lanes: Lanes = std::array::from_fn(|lane| own[lane]);
            for (column, &value) in before.iter().zip(&*known) {
                lanes = minus_scaled(lanes, column, value);
            }
            for lane in 0..PANEL {
                own[lane] = lanes[lane] * triangle[lane][lane];
                lanes = minus_scaled(lanes, &triangle[lane], own[lane]);
            }
        }
        for (panel, &(first, start)) in self.panels.iter().enumerate().rev() {
            let (unknown, own) = values[first..].split_at_mut(panel * PANEL - first);
            let (before, triangle) = self.columns[start..].split_at(unknown.len());
            let mut lanes = [0.0; PANEL];
            for lane in (0..PANEL).rev() {
                lanes[lane] = (own[lane] - dot(&triangle[lane], &lanes)) * triangle[lane][lane];
            }
            own[..PANEL].copy_from_slice(&lanes);
            unknown
                .iter_mut()
                .zip(before)
                .for_each(|(value, column)| *value -= dot(column, &lanes));
        }
    }
}

/// An order of the unknowns that keeps the rows short, by reverse Cuthill-McKee: breadth first from a
/// far end, and then backwards. `terms_of` has, for each unknown, the terms of the energy that it is in.
pub fn banded_order(terms_of: &Rows<u32>, term_count: usize) -> Vec<u32> {
    let count = terms_of.len();
    let members =
        (0..).zip(terms_of.iter()).flat_map(|(i, t)| t.iter().map(move |&t| (t as usize, i)));
    let members = Rows::grouped(term_count, members);
    let mut order: Vec<u32> = (0..count as u32).collect();
    for _ in 0..2 {
        let (mut reached, mut opened) = (vec![false; count], vec![false; term_count]);
        let seeds = std::mem::replace(&mut order, Vec::with_capacity(count));
        for seed in seeds {
            let mut next = order.len();
            if !std::mem::replace(&mut reached[seed as usize], true) {
                order.push(seed);
            }
            while let Some(&unknown) = order.get(next) {
                for &term in &terms_of[unknown as usize] {
                    if !std::mem::replace(&mut opened[term as usize], true) {
                        let fresh =
                            |&&other: &&u32| !std::mem::replace(&mut reached[other as usize], true);
                        order.extend(members[term as usize].iter().filter(fresh));
                    }
                }
                next += 1;
            }
        }
        order.reverse();
    }
    order
}

/// The first `STRIDE` of `columns`, less the products of `before` with the rows of `other` from `lane` on.
#[inline(always)]
fn reduced(columns: &[Lanes], before: &[Lanes], other: &[Lanes], lane: usize) -> [Lanes; STRIDE] {
    let mut block: [Lanes; STRIDE] = std::array::from_fn(|i| columns[i]);
    for (ours, theirs) in before.iter().zip(other) {
        let theirs = &theirs[lane..lane + STRIDE];
        for i in 0..STRIDE {
            block[i] = minus_scaled(block[i], ours, theirs[i]);
        }
    }
    block
}

#[inline(always)]
fn minus_scaled(mut from: Lanes, lanes: &Lanes, factor: f64) -> Lanes {
    for lane in 0..PANEL {
        from[lane] -= lanes[lane] * factor;
    }
    from
}

#[inline(always)]
fn dot(a: &Lanes, b: &Lanes) -> f64 {
    let half: [f64; 4] = std::array::from_fn(|i| a[i] * b[i] + a[i + 4] * b[i + 4]);
    (half[0] + half[2]) + (half[1] + half[3])
}
