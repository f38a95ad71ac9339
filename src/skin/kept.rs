//! Which vertices keep their rows after an edit: those that are where they were, over cells that
//! have hardly changed.
//!
//! Each row has some *slack*. Every bind takes from it the most that the row may have changed, and
//! the row is read anew when it runs out. So small changes cannot add up.

use rustc_hash::FxHashMap;

use super::seams::Seams;
use super::sparse::{Rows, Sum, Term};
use super::stitch::Stitches;
use super::surface::{Skinned, Surface};
use crate::error::Result;
use crate::geometry::{Point3, bits};
use crate::work::Work;

/// The slack of a new row of which the limit on influences leaves all.
pub const SLACK: f32 = 2e-3;
/// A body whose cells have changed by less is not worth looking at more closely.
const FAINT: f32 = SLACK / 20.0;

/// The most that a body's weights have changed.
enum Spread<F> {
    Even(f32),
    /// By the point, in the body's own coordinates.
    Uneven(F),
}

/// The stitched vertices along a seam depend on each other, and are kept or dropped as one band.
pub struct Kept<'a> {
    old: &'a Skinned,
    /// For each vertex, the old one whose row holds if its band does.
    vertices: Vec<Option<u32>>,
    /// For each of those, the slack that it has left.
    pub slacks: Vec<f32>,
    /// For each old band, whether it is dropped.
    broken: Vec<bool>,
}

impl<'a> Kept<'a> {
    pub fn new(surface: &Surface<'a>, on_cells: &Rows<Term>, work: &Work) -> Result<Self> {
        let Surface { bodies, mesh, seams, memory, changes, limit, .. } = *surface;
        let (old, count) = (&memory.skinned, mesh.positions.len());
        let (mut vertices, mut slacks) = (vec![None; count], vec![0.0; count]);
        if old.limit != limit {
            return Ok(Self { old, vertices, slacks, broken: Vec::new() });
        }

        let mut spreads = Vec::with_capacity(bodies.len());
        for (body, old_body) in bodies.iter().zip(&changes.old_bodies) {
            work.check()?;
            let Some(old_body) = old_body.map(|old| &memory.bodies[old]) else {
                spreads.push(Spread::Even(f32::INFINITY));
                continue;
            };
            let cells =
                cell_changes(surface, on_cells, body.cells.clone().zip(old_body.cells.clone()));
            let most = cells.iter().copied().fold(0.0, f32::max);
            spreads.push(if most < FAINT {
                Spread::Even(most)
            } else {
                Spread::Uneven(body.shape.spread(&cells))
            });
        }
        let change = |body: u32, point: Point3| match &spreads[body as usize] {
            Spread::Uneven(spread) => spread(bodies[body as usize].local(point)),
            Spread::Even(anywhere) => *anywhere,
        };

        let mut finders = Finder::all(&old.body_of, memory.bodies.len());
        for (vertex, (&point, &body)) in mesh.positions.iter().zip(&seams.body_of).enumerate() {
            work.check()?;
            let Some(old_body) = changes.old_bodies[body as usize] else { continue };
            let Some(found) = finders[old_body].find(point, &old.positions) else { continue };
            let change = match &seams.shared[vertex] {
                [] => change(body, point),
                _ if old.bands[found as usize].is_none() => continue,
                shared => shared.iter().map(|&body| change(body, point)).fold(0.0, f32::max),
            };
            slacks[vertex] = old.slacks[found as usize] - change;
            vertices[vertex] = (slacks[vertex] > 0.0).then_some(found);
        }

        let mut missing = vec![true; old.bands.len()];
        vertices.iter().flatten().for_each(|&found| missing[found as usize] = false);
        let mut broken = vec![false; old.bands.len()];
        for (band, _) in old.bands.iter().zip(missing).filter(|vertex| vertex.1) {
            band.iter().for_each(|&band| broken[band as usize] = true);
        }
        for &vertex in seams.vertices.iter().filter(|&&vertex| vertices[vertex as usize].is_none())
        {
            // A new seam may lie within a band and yet have taken none of its vertices.
            let around = seams.neighbours[vertex as usize]
                .iter()
                .filter_map(|side| vertices[side.0 as usize]);
            around
                .filter_map(|found| old.bands[found as usize])
                .for_each(|band| broken[band as usize] = true);
        }
        Ok(Self { old, vertices, slacks, broken })
    }

    /// The old vertex whose row this one keeps.
    #[inline]
    pub fn get(&self, vertex: usize) -> Option<u32> {
        let old = self.vertices[vertex]?;
        self.old.bands[old as usize].is_none_or(|band| !self.broken[band as usize]).then_some(old)
    }

    /// Drops the vertices that new stitches reach. True if that broke a band, whose seam must then
    /// be stitched as well.
    pub fn yield_to(&mut self, stitches: &Stitches) -> bool {
        let mut broke = false;
        for vertex in (0..self.vertices.len()).filter(|&vertex| stitches.reaches(vertex)) {
            if let Some(band) =
                self.vertices[vertex].take().and_then(|old| self.old.bands[old as usize])
            {
                broke |= !std::mem::replace(&mut self.broken[band as usize], true);
            }
        }
        broke
    }

    /// For each vertex that is stitched, now or in a row that it keeps, a vertex that names its band.
    /// All vertices of a new band get the least slack among them.
    pub fn bands(&mut self, stitches: &Stitches, seams: &Seams) -> Vec<Option<u32>> {
        let (mut bands, mut names) =
            (vec![None; self.vertices.len()], vec![None; self.old.bands.len()]);
        for (vertex, band) in bands.iter_mut().enumerate() {
            let old = self.get(vertex).and_then(|old| self.old.bands[old as usize]);
            *band = old.map(|old| *names[old as usize].get_or_insert(vertex as u32));
        }
        let mut members = Vec::new();
        for &first in &seams.vertices {
            let mut join = |vertex: u32| {
                let band = &mut bands[vertex as usize];
                let joins = band.is_none() && stitches.reaches(vertex as usize);
                joins.then(|| *band = Some(first)).map(|()| vertex as usize)
            };
            members.extend(join(first));
            let mut next = 0;
            while let Some(&vertex) = members.get(next) {
                members.extend(seams.neighbours[vertex].iter().filter_map(|side| join(side.0)));
                next += 1;
            }
            let least = members.iter().map(|&vertex| self.slacks[vertex]).fold(SLACK, f32::min);
            members.drain(..).for_each(|vertex| self.slacks[vertex] = least);
        }
        bands
    }
}

/// For each pair of a cell and the old one that it was, the most that any bone's weight has changed.
/// It is infinite if one of the old bones is gone, because no row may keep that.
fn cell_changes(
    surface: &Surface,
    on_cells: &Rows<Term>,
    pairs: impl Iterator<Item = (usize, usize)>,
) -> Vec<f32> {
    let new_bone = |old: &Term| surface.changes.new_bones[old.0 as usize];
    let mut sum = Sum::new(surface.skeleton.bones.len());
    let change = |(cell, old): (usize, usize)| {
        let (new, old) = (&on_cells[cell], &surface.memory.skinned.on_cells[old]);
        let same = |(new, old): (&Term, &Term)| new.1 == old.1 && Some(new.0) == new_bone(old);
        if new.len() == old.len() && new.iter().zip(old).all(same) {
            return 0.0;
        }
        if old.iter().any(|old| new_bone(old).is_none()) {
            return f32::INFINITY;
        }
        sum.add(new, 1.0);
        old.iter().for_each(|old| sum.add(&[(new_bone(old).unwrap_or(0), old.1)], -1.0));
        sum.drain().map(|term| term.1.abs()).fold(0.0, f32::max)
    };
    pairs.map(change).collect()
}

/// Finds one body's old vertices by their position. They mostly come in their old order, and are
/// only indexed once that fails.
#[derive(Clone, Default)]
struct Finder {
    vertices: Vec<u32>,
    next: usize,
    places: Option<FxHashMap<[u64; 3], usize>>,
}

impl Finder {
    fn all(body_of: &[u32], count: usize) -> Vec<Self> {
        let (mut all, mut first) = (vec![Self::default(); count], 0);
        for run in body_of.chunk_by(u32::eq) {
            all[run[0] as usize].vertices.extend(first..first + run.len() as u32);
            first += run.len() as u32;
        }
        all
    }

    #[inline]
    fn find(&mut self, point: Point3, positions: &[Point3]) -> Option<u32> {
        let position = |&vertex: &u32| positions[vertex as usize];
        if self.vertices.get(self.next).map(position) != Some(point) {
            let index = || self.vertices.iter().map(position).map(bits).zip(0..).collect();
            self.next = *self.places.get_or_insert_with(index).get(&bits(point))?;
        }
        self.next += 1;
        Some(self.vertices[self.next - 1])
    }
}
