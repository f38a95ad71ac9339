//! The result of a bind, and its limit to a number of influences.

use crate::sorting::Sorting;
use crate::sparse::{Rows, Term, fade_below};

/// One bone's weight on one vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influence {
    /// The bone's index.
    pub bone: u32,
    /// Above 0 and at most 1.
    pub weight: f32,
}

/// Weights are whole multiples of 1 / `STEPS`. Every partial sum of a row is then exact in `f32`,
/// so the row sums to one in whatever order a host adds it up.
const STEPS: f32 = (1 << 23) as f32;

/// Weights closer than this count as tied: the solver does not tell them apart.
const TIE: f32 = 1e-4;

/// A row for each vertex: positive weights that sum to one, heaviest first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights(Rows<Influence>);

impl Weights {
    /// Takes rows that already keep the rules above.
    #[cfg(any(test, feature = "budget"))]
    pub fn from_rows<R: IntoIterator<Item = Influence>>(rows: impl IntoIterator<Item = R>) -> Self {
        Self(rows.into_iter().collect())
    }

    /// One vertex's influences.
    #[inline]
    pub fn row(&self, vertex: usize) -> &[Influence] {
        &self.0[vertex]
    }

    /// Every vertex's influences.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Influence]> {
        self.0.iter()
    }

    /// No rows, with room for `rows` of a usual length.
    pub(super) fn with_capacity(rows: usize) -> Self {
        Self(Rows::with_capacity(rows, rows * USUAL_LENGTH))
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.0.append(&other.0);
    }

    /// Appends a row from terms that sum to about one.
    pub(super) fn push(&mut self, terms: &mut [Term]) {
        sort(terms);
        // Rounding down, after a margin for the error in the terms' sum, leaves the first the heaviest.
        let scale = STEPS - 2.0 * terms.len() as f32;
        let mut rest = 1.0;
        for term in &mut terms[1..] {
            term.1 = (term.1 * scale) as u32 as f32 / STEPS;
            rest -= term.1;
        }
        terms[0].1 = rest;
        let kept = terms.iter().take_while(|term| term.1 > 0.0);
        self.0.push(kept.map(|&(bone, weight)| Influence { bone, weight }));
    }
}

const USUAL_LENGTH: usize = 4;

/// Heaviest first. Weights are positive, so they order as their bits do.
fn sort(terms: &mut [Term]) {
    terms.sort_unstable_by_key(|&(bone, weight)| {
        u64::from(!weight.to_bits()) << 32 | u64::from(bone)
    });
}

/// Sorts a row that is too long for `count` influences, and tells how much [`limit`] would leave of
/// it before scaling that up to one: nothing, if only the bones' numbers decide.
pub fn left_by_limit(terms: &mut [Term], count: usize) -> f32 {
    if terms.len() <= count {
        return 1.0;
    }
    sort(terms);
    let dropped = terms[count].1;
    if leads(terms, dropped) { terms[..count].iter().map(|t| t.1 - dropped).sum() } else { 0.0 }
}

/// Whether a sorted row's first weight is plainly above the heaviest that is dropped.
fn leads(terms: &[Term], dropped: f32) -> bool {
    terms[0].1 - dropped > TIE
}

/// Cuts a sorted row to `count` terms, which is at least 1, with no tear where a bone drops out.
///
/// The heaviest weight that is dropped is taken off all that stay, so a bone's weight has reached
/// zero by the time another takes its place.
pub fn limit(terms: &mut Vec<Term>, count: usize) {
    let Some(&(_, dropped)) = terms.get(count) else { return };
    if leads(terms, dropped) {
        fade_below(terms, dropped);
    } else {
        // More bones tie for first place than fit, as on stacked copies of a part. Their order by
        // weight is noise, and would change from vertex to vertex.
        terms.retain(|term| term.1 >= dropped - TIE);
        terms.order_by_key(|term| term.0);
        terms.truncate(count);
        fade_below(terms, 0.0);
    }
}
