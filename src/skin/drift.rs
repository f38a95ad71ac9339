//! How far the weights have moved since the last bind, at any point of the surface.

use super::bodies::Body;
use super::sparse::{Rows, Sum, Term, larger};
use super::surface::Surface;
use crate::error::Result;
use crate::geometry::Point3;
use crate::work::Work;

/// A body whose cells have all changed by less is not worth looking at more closely.
const FAINT: f32 = 1e-4;

pub struct Drift<'a> {
    bodies: &'a [Body],
    of_body: Vec<Change>,
}

enum Change {
    Even(f32),
    /// For each column, on either side of the body's plane.
    Uneven(Vec<[f32; 2]>),
}

impl<'a> Drift<'a> {
    pub fn new(surface: &Surface<'a>, on_cells: &Rows<Term>, work: &Work) -> Result<Self> {
        let Surface { bodies, memory, changes, .. } = *surface;
        let mut sum = Sum::new(surface.skeleton.bones.len());
        let of_body = bodies.iter().zip(&changes.old_bodies).map(|(body, old)| {
            work.check()?;
            let Some(old) = *old else { return Ok(Change::Even(f32::INFINITY)) };
            let pairs = body.cells.clone().zip(memory.bodies[old].cells.clone());
            let rows = pairs.map(|(new, old)| (&on_cells[new], &memory.skinned.on_cells[old]));
            let cells: Vec<_> =
                rows.map(|(new, old)| change(new, old, &changes.new_bones, &mut sum)).collect();
            Ok(match cells.iter().copied().fold(0.0, larger) {
                most if most < FAINT => Change::Even(most),
                _ => Change::Uneven(body.shape.largest_by_column(&cells)),
            })
        });
        Ok(Self { bodies, of_body: of_body.collect::<Result<_>>()? })
    }

    /// The most that a body's weights have changed, if that is all there is to know.
    #[inline]
    pub fn anywhere(&self, body: u32) -> Option<f32> {
        match self.of_body[body as usize] {
            Change::Even(most) => Some(most),
            Change::Uneven(_) => None,
        }
    }

    /// The most that a body's weights have changed at a point.
    pub fn at(&self, body: u32, point: Point3) -> f32 {
        match (&self.of_body[body as usize], &self.bodies[body as usize]) {
            (Change::Even(most), _) => *most,
            (Change::Uneven(columns), body) => body.shape.mean_at(body.local(point), columns),
        }
    }
}

/// The most that any bone's weight differs between a cell's rows. It is infinite if one of the old
/// bones is gone, because no vertex may keep that.
fn change(new: &[Term], old: &[Term], new_bones: &[Option<u32>], sum: &mut Sum) -> f32 {
    let new_bone = |old: &Term| new_bones[old.0 as usize];
    let pairs = || new.iter().zip(old);
    if new.len() == old.len() && pairs().all(|(new, old)| Some(new.0) == new_bone(old)) {
        return pairs().map(|(new, old)| (new.1 - old.1).abs()).fold(0.0, larger);
    }
    if old.iter().any(|old| new_bone(old).is_none()) {
        return f32::INFINITY;
    }
    sum.add(new, 1.0);
    old.iter().for_each(|old| sum.add(&[(new_bone(old).unwrap_or(0), old.1)], -1.0));
    sum.drain().map(|term| term.1.abs()).fold(0.0, larger)
}
