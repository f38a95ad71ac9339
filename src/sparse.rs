//! Containers for sparse data: rows of varying length, a set of indices, and a sum of sparse vectors.

use std::ops::Index;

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

    #[inline]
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

    /// All rows' items, end to end.
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.len()).map(|row| &self[row])
    }
}

impl<T: Copy + Default> Rows<T> {
    /// Appends all of another's rows.
    pub fn append(&mut self, other: &Self) {
        let shift = self.items.len() as u32;
        self.starts.extend(other.starts[1..].iter().map(|end| end + shift));
        self.items.extend_from_slice(&other.items);
    }

    /// Sorts items into `count` rows. Each row keeps the order in which its items came.
    pub fn grouped(count: usize, items: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut lengths = vec![0; count];
        items.clone().for_each(|(row, _)| lengths[row] += 1);
        let mut filling = Filling::new(lengths);
        items.for_each(|(row, item)| filling.add(row, item));
        filling.finish()
    }
}

/// Rows whose lengths are known, and whose items come in any order.
pub struct Filling<T>(Rows<T>);

impl<T: Copy + Default> Filling<T> {
    pub fn new(lengths: Vec<u32>) -> Self {
        // Until a row is full, the place for its end holds where its next item goes.
        let (mut starts, mut total) = (Vec::with_capacity(lengths.len() + 1), 0);
        starts.push(0);
        starts.extend(lengths.into_iter().map(|length| {
            total += length;
            total - length
        }));
        Self(Rows { starts, items: vec![T::default(); total as usize] })
    }

    #[inline]
    pub fn add(&mut self, row: usize, item: T) {
        let next = &mut self.0.starts[row + 1];
        self.0.items[*next as usize] = item;
        *next += 1;
    }

    pub fn finish(self) -> Rows<T> {
        self.0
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

/// A set of indices below a limit, listed in the order in which they came.
#[derive(Debug)]
pub struct IndexSet {
    is_member: Vec<bool>,
    /// The first `count` are the members. One spare slot lets `extend` do without a branch.
    members: Vec<u32>,
    count: usize,
}

impl IndexSet {
    pub fn new(limit: usize) -> Self {
        Self { is_member: vec![false; limit], members: vec![0; limit + 1], count: 0 }
    }

    #[inline]
    pub fn members(&self) -> &[u32] {
        &self.members[..self.count]
    }

    #[inline]
    pub fn extend(&mut self, indices: impl IntoIterator<Item = u32>) {
        let (is_member, members, mut count) =
            (&mut self.is_member[..], &mut self.members[..], self.count);
        for index in indices {
            members[count] = index;
            count += usize::from(!std::mem::replace(&mut is_member[index as usize], true));
        }
        self.count = count;
    }

    /// Empties it, at a cost that follows its members and not its limit.
    pub fn clear(&mut self) {
        let members = &self.members[..std::mem::take(&mut self.count)];
        members.iter().for_each(|&index| self.is_member[index as usize] = false);
    }
}

/// One entry of a sparse vector.
pub type Term = (u32, f32);

/// A sum of sparse vectors. Its cost follows the entries added, not the length of the vectors.
#[derive(Debug)]
pub struct Sum {
    /// Each value, and whether it is in use.
    values: Vec<(f32, bool)>,
    /// The first `count` are the indices in use. One spare slot lets `add` do without a branch.
    indices: Vec<u32>,
    count: usize,
}

impl Sum {
    pub fn new(length: usize) -> Self {
        Self { values: vec![(0.0, false); length], indices: vec![0; length + 1], count: 0 }
    }

    #[inline]
    pub fn add(&mut self, terms: &[Term], factor: f32) {
        let (values, indices, mut count) =
            (&mut self.values[..], &mut self.indices[..], self.count);
        for &(index, value) in terms {
            let (sum, seen) = &mut values[index as usize];
            *sum += value * factor;
            indices[count] = index;
            count += usize::from(!std::mem::replace(seen, true));
        }
        self.count = count;
    }

    /// The terms, in the order of their first appearance. Running through them empties the sum.
    #[inline]
    pub fn drain(&mut self) -> impl Iterator<Item = Term> {
        let (values, count) = (&mut self.values[..], std::mem::take(&mut self.count));
        self.indices[..count]
            .iter()
            .map(|&index| (index, std::mem::take(&mut values[index as usize]).0))
    }
}

/// The largest value, or 0 if none is positive.
#[inline]
pub fn largest(terms: &[Term]) -> f32 {
    terms.iter().fold(0.0, |most, term| larger(most, term.1))
}

/// A comparison, because `f32::max` pays for its care with NaN.
#[inline]
pub fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Lowers every value by `cut`, drops what is left with nothing, and scales the rest to sum to one.
/// Unlike a plain threshold this is continuous: a term fades out before it goes.
#[inline]
pub fn fade_below(terms: &mut Vec<Term>, cut: f32) {
    // Every term is written, so that the loop has no branch to guess.
    let (mut count, mut total) = (0, 0.0_f32);
    for place in 0..terms.len() {
        let (index, value) = (terms[place].0, terms[place].1 - cut);
        terms[count] = (index, value);
        count += usize::from(value > 0.0);
        total += if value > 0.0 { value } else { 0.0 };
    }
    terms.truncate(count);
    let scale = total.recip();
    terms.iter_mut().for_each(|term| term.1 *= scale);
}
