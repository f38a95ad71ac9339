//! One column's part in the value at a point.

use super::sparse::Term;

pub struct Tap {
    /// The column's lowest cell, and how many it has.
    pub lowest: usize,
    pub layers: usize,
    /// The point's own layer, from 0.
    pub layer: usize,
    /// Of the layer below that, itself, and the one above. One that is missing stands for itself.
    pub shares: [f32; 3],
}

impl Tap {
    /// Appends its cells with their shares, each once.
    pub fn push_to(&self, terms: &mut Vec<Term>) {
        let (cell, [below, mut own, above]) = ((self.lowest + self.layer) as u32, self.shares);
        if self.layer > 0 {
            terms.push((cell - 1, below))
        } else {
            own += below
        }
        if self.layer + 1 < self.layers {
            terms.push((cell + 1, above))
        } else {
            own += above
        }
        terms.push((cell, own));
    }
}
