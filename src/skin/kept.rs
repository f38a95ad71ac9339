//! Which vertices keep their rows after an edit: those that are where they were, over cells that
//! have hardly changed.
//!
//! Each row has some *slack*. Every bind takes from it the most that the row may have changed, and
//! the row is read anew when it runs out. So small changes cannot add up.

use rustc_hash::FxHashMap;

use super::drift::Drift;
use super::seams::Seams;
use super::stitch::Stitches;
use super::surface::{Skinned, Surface};
use crate::error::Result;
use crate::geometry::{Point3, bits};
use crate::work::Work;

/// The slack of a new row of which the limit on influences leaves all.
pub const SLACK: f32 = 2e-3;

/// The stitched vertices along a seam depend on each other, and are kept or dropped as one band.
#[derive(Clone)]
pub struct Kept<'a> {
    old: &'a Skinned,
    /// For each vertex, the old one whose row holds if its band does.
    vertices: Vec<Option<u32>>,
    /// For each of those, the slack that it has left.
    pub slacks: Vec<f32>,
    /// For each old band, whether it is dropped.
    broken: Vec<bool>,
}

/// A vertex that is kept only if the drift there is less than its slack. Finding that out is left
/// to the threads that read.
#[derive(Clone, Copy)]
pub struct Doubt {
    pub vertex: usize,
    pub slack: f32,
}

impl<'a> Kept<'a> {
    pub fn new(surface: &Surface<'a>, drift: &Drift, work: &Work) -> Result<(Self, Vec<Doubt>)> {
        let Surface { mesh, seams, memory, limit, .. } = *surface;
        let (old, count) = (&memory.skinned, mesh.positions.len());
        let vertices =
            if old.limit == limit { same_vertices(surface, work)? } else { vec![None; count] };
        let broken = broken_bands(&vertices, old, seams);
        work.check()?;
        let (mut kept, mut doubts) =
            (Self { old, vertices, slacks: vec![0.0; count], broken }, Vec::new());

        for (vertex, (&point, &body)) in mesh.positions.iter().zip(&seams.body_of).enumerate() {
            work.check()?;
            let Some(found) = kept.get(vertex) else { continue };
            let (slack, band) = (old.slacks[found as usize], old.bands[found as usize]);
            let change = match (band, drift.anywhere(body)) {
                (None, Some(change)) => change,
                (None, None) => {
                    doubts.push(Doubt { vertex, slack });
                    continue;
                }
                (Some(_), _) => {
                    let others = seams.shared[vertex].iter().filter(|&&other| other != body);
                    others.chain([&body]).map(|&body| drift.at(body, point)).fold(0.0, f32::max)
                }
            };
            kept.slacks[vertex] = slack - change;
            if change >= slack {
                kept.drop_row(vertex);
            }
        }
        Ok((kept, doubts))
    }

    /// Has a vertex read anew, and its band with it. True if that band was whole.
    fn drop_row(&mut self, vertex: usize) -> bool {
        let band = self.vertices[vertex].take().and_then(|old| self.old.bands[old as usize]);
        band.is_some_and(|band| !std::mem::replace(&mut self.broken[band as usize], true))
    }

    /// The old vertex whose row this one keeps.
    #[inline]
    pub fn get(&self, vertex: usize) -> Option<u32> {
        let old = self.vertices[vertex]?;
        self.old.bands[old as usize].is_none_or(|band| !self.broken[band as usize]).then_some(old)
    }

    /// The vertices that keep no row.
    pub fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.vertices.len()).filter(|&vertex| self.get(vertex).is_none())
    }

    /// Drops the vertices that new stitches reach. True if that broke a band, whose seam must then
    /// be stitched as well.
    pub fn yield_to(&mut self, stitches: &Stitches) -> bool {
        let reached = (0..self.vertices.len()).filter(|&vertex| stitches.reaches(vertex));
        reached.fold(false, |broke, vertex| self.drop_row(vertex) | broke)
    }

    /// For each vertex that is stitched, now or in a row that it keeps, a vertex that names its band.
    /// All vertices of a new band get the least slack among them.
    pub fn bands(
        &mut self,
        stitches: &Stitches,
        seams: &Seams,
        work: &Work,
    ) -> Result<Vec<Option<u32>>> {
        let (mut bands, mut names) =
            (vec![None; self.vertices.len()], vec![None; self.old.bands.len()]);
        for (vertex, band) in bands.iter_mut().enumerate() {
            work.check()?;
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
                work.check()?;
                members.extend(seams.neighbours[vertex].iter().filter_map(|side| join(side.0)));
                next += 1;
            }
            let least = members.iter().map(|&vertex| self.slacks[vertex]).fold(SLACK, f32::min);
            members.drain(..).for_each(|vertex| self.slacks[vertex] = least);
        }
        Ok(bands)
    }
}

/// For each vertex, the old one in its place on the same body. On a seam, that one was stitched.
fn same_vertices(surface: &Surface, work: &Work) -> Result<Vec<Option<u32>>> {
    let Surface { mesh, seams, memory, changes, .. } = *surface;
    let old = &memory.skinned;
    let mut finders = Finder::all(&old.body_of, memory.bodies.len());
    let mut vertices = Vec::with_capacity(mesh.positions.len());
    for (&point, &body) in mesh.positions.iter().zip(&seams.body_of) {
        work.check()?;
        let body = changes.old_bodies[body as usize];
        vertices.push(body.and_then(|body| finders[body].find(point, &old.positions)));
    }
    for &vertex in &seams.vertices {
        vertices[vertex as usize].take_if(|found| old.bands[*found as usize].is_none());
    }
    Ok(vertices)
}

/// For each old band, whether the mesh has changed in it.
fn broken_bands(vertices: &[Option<u32>], old: &Skinned, seams: &Seams) -> Vec<bool> {
    let mut missing = vec![true; old.bands.len()];
    vertices.iter().flatten().for_each(|&found| missing[found as usize] = false);
    let mut broken = vec![false; old.bands.len()];
    for (band, _) in old.bands.iter().zip(missing).filter(|vertex| vertex.1) {
        band.iter().for_each(|&band| broken[band as usize] = true);
    }
    for &vertex in seams.vertices.iter().filter(|&&vertex| vertices[vertex as usize].is_none()) {
        // A new seam may lie within a band and yet have taken none of its vertices.
        let around =
            seams.neighbours[vertex as usize].iter().filter_map(|side| vertices[side.0 as usize]);
        around
            .filter_map(|found| old.bands[found as usize])
            .for_each(|band| broken[band as usize] = true);
    }
    broken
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
