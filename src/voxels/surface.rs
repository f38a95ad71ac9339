//! The mesh made ready for the lattice: welded, and subdivided until no edge is much longer than a voxel.

use rustc_hash::FxHashMap;

use super::lattice::Lattice;
use crate::error::Result;
use crate::geometry::{DisjointSets, Point3};
use crate::sparse::IndexSet;
use crate::work::Work;

/// In voxels: the longest edge that is left. More lets the surface skip voxels.
const LONGEST_EDGE: f64 = 1.6;
/// Vertices are one if they round to the same multiple of a voxel over this: about a millionth of
/// the mesh's size, which is what a text file's rounding leaves of a seam.
const WELDS_PER_VOXEL: f64 = 8_192.0;
/// About how many points a coarse mesh ends with.
const USUAL_POINTS: usize = 28_000;
/// The vertices that are welded between two looks for a cancel.
const BATCH: usize = 512;

pub struct Surface {
    pub points: Vec<Point3>,
    pub triangles: Vec<[u32; 3]>,
    /// For each point, a number that names its connected piece.
    pub pieces: Vec<u32>,
}

impl Surface {
    pub fn new(
        positions: &[Point3],
        triangles: &[[u32; 3]],
        lattice: &Lattice,
        work: &Work,
    ) -> Result<Self> {
        let (points, triangles) = weld(positions, triangles, lattice, work)?;
        let mut sets = DisjointSets::new(points.len());
        for &[a, b, c] in &triangles {
            work.check()?;
            sets.join(a as usize, b as usize);
            sets.join(a as usize, c as usize);
        }
        let pieces = (0..points.len()).map(|point| sets.find(point) as u32).collect();
        let mut surface = Self { points, triangles, pieces };
        surface.subdivide(work)?;
        Ok(surface)
    }

    /// Halves each triangle's longest edge for as long as it is too long. Whether an edge is halved
    /// depends on that edge alone, so neighbours stay joined.
    fn subdivide(&mut self, work: &Work) -> Result<()> {
        let Self { points, triangles, pieces } = self;
        let added = USUAL_POINTS.saturating_sub(points.len());
        points.reserve(added);
        triangles.reserve(2 * added);
        let mut middles = FxHashMap::with_capacity_and_hasher(added, Default::default());
        let mut next = 0;
        while let Some(&[a, b, c]) = triangles.get(next) {
            work.check()?;
            let measured = [[a, b, c], [b, c, a], [c, a, b]].map(|turn| {
                ((points[turn[0] as usize] - points[turn[1] as usize]).norm_squared(), turn)
            });
            let (square, [from, to, apex]) = measured
                .into_iter()
                .fold(measured[0], |most, each| if each.0 > most.0 { each } else { most });
            if square <= LONGEST_EDGE * LONGEST_EDGE {
                next += 1;
                continue;
            }
            let middle = *middles.entry([from.min(to), from.max(to)]).or_insert_with(|| {
                points.push(nalgebra::center(&points[from as usize], &points[to as usize]));
                pieces.push(pieces[from as usize]);
                points.len() as u32 - 1
            });
            triangles[next] = [from, middle, apex];
            triangles.push([middle, to, apex]);
        }
        Ok(())
    }
}

/// One point for each place that a triangle uses, in voxels, and the triangles on those points.
fn weld(
    positions: &[Point3],
    triangles: &[[u32; 3]],
    lattice: &Lattice,
    work: &Work,
) -> Result<(Vec<Point3>, Vec<[u32; 3]>)> {
    let mut used = IndexSet::new(positions.len());
    for batch in triangles.as_flattened().chunks(BATCH) {
        work.check()?;
        used.extend(batch.iter().copied());
    }
    let mut known = FxHashMap::with_capacity_and_hasher(positions.len(), Default::default());
    let (mut points, mut numbers) = (Vec::with_capacity(positions.len()), vec![0; positions.len()]);
    // A large table is slow to reach. In a loop of their own, several look-ups are under way at once.
    for batch in used.members().chunks(BATCH) {
        work.check()?;
        let entered = batch.iter().map(|&vertex| {
            let point = lattice.enter(positions[vertex as usize]);
            // No lattice is 256 voxels across, so each coordinate fits in 21 bits.
            let [x, y, z] =
                [point.x, point.y, point.z].map(|along| (along * WELDS_PER_VOXEL) as u64);
            (vertex, point, x << 42 | y << 21 | z)
        });
        for (vertex, point, key) in entered.collect::<Vec<_>>() {
            numbers[vertex as usize] = *known.entry(key).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            });
        }
    }
    let mut welded = Vec::with_capacity(triangles.len());
    for triangle in triangles {
        work.check()?;
        welded.push(triangle.map(|vertex| numbers[vertex as usize]));
    }
    Ok((points, welded))
}
