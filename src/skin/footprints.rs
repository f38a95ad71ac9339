//! The few cells of a body that stand for a point in it.

use super::bodies::Body;
use super::sparse::{Sum, Term, largest, shave};
use crate::geometry::Point3;

/// Scratch space for finding footprints.
pub struct Footprints {
    columns: Sum,
    terms: Vec<Term>,
}

impl Footprints {
    pub fn new<'a>(bodies: impl IntoIterator<Item = &'a Body>) -> Self {
        Self { columns: Body::column_sum(bodies), terms: Vec::new() }
    }

    /// The cells around a point, counted within the body, with shares that sum to one. Shares fade
    /// out below `cut` times the largest.
    pub fn of(&mut self, body: &Body, point: Point3, cut: f32) -> &[Term] {
        self.terms.clear();
        let taps = body.shape.taps(body.local(point), &mut self.columns);
        taps.for_each(|tap| tap.push_to(&mut self.terms));
        let cut = cut * largest(&self.terms);
        shave(&mut self.terms, cut);
        &self.terms
    }
}
