//! Two containers for sparse data: rows of varying length, and a sum of sparse vectors.

use std::ops::{Index, Range};

/// Rows of varying length, stored end to end.
#[derive(Clone, Debug, PartialEq)]
pub struct Rows<T> {
    /// Where each row starts, and where the last one ends.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T> Rows<T> {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// How many items come before a row.
    pub fn start(&self, row: usize) -> usize {
        self.starts[row] as usize
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.starts.push(self.items.len() as u32);
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.items[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    /// Appends empty rows until there are `count`.
    pub fn pad_to(&mut self, count: usize) {
        self.starts.resize(count + 1, self.items.len() as u32);
    }

    /// Appends a run of another's rows, with each item mapped.
    pub fn append(&mut self, other: &Self, rows: Range<usize>, map: impl Fn(&T) -> T) {
        let (from, to) = (other.start(rows.start), other.start(rows.end));
        let shift = (self.items.len() as u32).wrapping_sub(from as u32);
        let ends = &other.starts[rows.start + 1..=rows.end];
        self.starts.extend(ends.iter().map(|end| end.wrapping_add(shift)));
        self.items.extend(other.items[from..to].iter().map(map));
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|row| &self[row])
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Sorts items into `count` rows. Each row keeps the order in which its items came. The
    /// items are run through twice; if a cancel cuts the second run short, the rest are left blank.
    pub fn grouped(count: usize, items: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        items.clone().for_each(|(row, _)| starts[row + 2] += 1);
        for row in 2..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut sorted = vec![T::default(); starts[count + 1] as usize];
        items.for_each(|(row, item)| {
            sorted[starts[row + 1] as usize] = item;
            starts[row + 1] += 1;
        });
        starts.pop();
        Self { starts, items: sorted }
    }
}

impl<T> Index<usize> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.items[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}

impl<T, R: IntoIterator<Item = T>> FromIterator<R> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = R>>(rows: I) -> Self {
        let mut all = Self::default();
        rows.into_iter().for_each(|row| all.push(row));
        all
    }
}

/// One entry of a sparse vector.
pub type Term = (u32, f32);

/// A sum of sparse vectors. Its cost follows the entries added, not the length of the vectors.
#[derive(Debug)]
pub struct Sum {
    values: Vec<f32>,
    seen: Vec<bool>,
    /// The first `count` are the indices in use. One spare slot lets `add` do without a branch.
    indices: Vec<u32>,
    count: usize,
}

impl Sum {
    pub fn new(length: usize) -> Self {
        Self {
            values: vec![0.0; length],
            seen: vec![false; length],
            indices: vec![0; length + 1],
            count: 0,
        }
    }

    #[inline]
    pub fn add(&mut self, terms: &[Term], factor: f32) {
        let mut count = self.count;
        for &(index, value) in terms {
            self.values[index as usize] += value * factor;
            self.indices[count] = index;
            count += usize::from(!std::mem::replace(&mut self.seen[index as usize], true));
        }
        self.count = count;
    }

    /// The terms, in the order of their first appearance. Running through them empties the sum.
    #[inline]
    pub fn drain(&mut self) -> impl Iterator<Item = Term> {
        let Self { values, seen, indices, count } = self;
        indices[..std::mem::take(count)].iter().map(|&index| {
            seen[index as usize] = false;
            (index, std::mem::take(&mut values[index as usize]))
        })
    }
}

/// The largest value, or 0 if none is positive.
pub fn largest(terms: &[Term]) -> f32 {
    terms.iter().map(|term| term.1).fold(0.0, f32::max)
}

/// Lowers every value by `cut`, drops what is left with nothing, and scales the rest to sum to one.
/// Unlike a plain threshold this is continuous: a term fades out before it goes.
pub fn shave(terms: &mut Vec<Term>, cut: f32) {
    terms.retain_mut(|(_, value)| {
        *value -= cut;
        *value > 0.0
    });
    let scale = terms.iter().map(|term| term.1).sum::<f32>().recip();
    terms.iter_mut().for_each(|term| term.1 *= scale);
}
