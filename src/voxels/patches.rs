//! The surface as nodes: one for each connected bit of it within each voxel.

use rustc_hash::FxHashMap;

use super::graph::{Face, Node};
use super::lattice::Lattice;
use super::surface::Surface;
use crate::error::Result;
use crate::geometry::{DisjointSets, Point3, Vector3};
use crate::sparse::{Filling, Rows, Sum};
use crate::work::Work;

/// In voxels: the surface counts as a sheet of this thickness, so that cloth has a volume.
const THICKNESS: f64 = 0.3;
/// The least area of a patch and of a face, so that nothing divides by zero.
const SLIVER: f64 = 1e-4;

#[derive(Debug)]
pub struct Patches {
    pub count: usize,
    /// For each point of the surface, its patch.
    pub of_point: Vec<u32>,
    /// For each voxel with surface in it, its row of `samples`.
    rows: FxHashMap<u32, u32>,
    /// A voxel's points with their patches, by rising [`level`]; just one if it has just one patch.
    samples: Rows<([f32; 3], u32)>,
}

/// How far a point lies along a direction that no mesh is likely to lie across.
#[inline]
fn level(point: [f32; 3]) -> f32 {
    0.613 * point[0] + 0.547 * point[1] + 0.57 * point[2]
}

impl Patches {
    /// Adds the patches to `nodes`, which is empty, and the faces between them.
    pub fn new(
        surface: &Surface,
        lattice: &Lattice,
        nodes: &mut Vec<Node>,
        faces: &mut Vec<Face>,
        work: &Work,
    ) -> Result<Self> {
        let Surface { points, triangles, .. } = surface;
        let voxels: Vec<_> =
            points.iter().map(|&point| lattice.voxel(point).unwrap_or_default()).collect();
        let mut sets = DisjointSets::new(points.len());
        for &[a, b, c] in triangles {
            work.check()?;
            for [from, to] in [[a, b], [b, c], [c, a]].map(|edge| edge.map(|end| end as usize)) {
                if voxels[from] == voxels[to] {
                    sets.join(from, to);
                }
            }
        }
        // Patches are numbered cube by cube, so that neighbours in the list are neighbours in space.
        let mut firsts: Vec<_> =
            (0..points.len()).filter(|&point| sets.find(point) == point).collect();
        firsts.sort_by_cached_key(|&first| z_order(voxels[first]));
        let mut of_point = vec![0; points.len()];
        (0..).zip(&firsts).for_each(|(patch, &first)| of_point[first] = patch);
        (0..points.len()).for_each(|point| of_point[point] = of_point[sets.find(point)]);

        let mut moments: Vec<_> =
            firsts.iter().map(|&first| (points[first].coords * SLIVER, SLIVER)).collect();
        // Each side of a triangle that leaves its patch is listed under the lower of the two patches.
        let mut counts = vec![0; firsts.len()];
        for triangle in triangles {
            work.check()?;
            let [a, b, c] = triangle.map(|point| of_point[point as usize]);
            for [own, other] in [[a, b], [b, c], [c, a]] {
                counts[own.min(other) as usize] += u32::from(own != other);
            }
        }
        let mut widths = Filling::new(counts);
        for &[a, b, c] in triangles {
            work.check()?;
            let at = |point: u32| points[point as usize];
            let third = (at(b) - at(a)).cross(&(at(c) - at(a))).norm() / 6.0;
            for [from, to] in [[a, b], [b, c], [c, a]] {
                let [own, other] = [from, to].map(|point| of_point[point as usize]);
                let (sum, area): &mut (Vector3, f64) = &mut moments[own as usize];
                (*sum, *area) = (*sum + at(from).coords * third, *area + third);
                if own != other {
                    // The triangle's share of the line that divides the two ends' areas.
                    let width = (2.0 * third / (at(to) - at(from)).norm()).min(1.0);
                    widths.add(own.min(other) as usize, (own.max(other), width as f32));
                }
            }
        }
        nodes.extend(firsts.iter().zip(moments).map(|(&first, (sum, area))| Node {
            position: (sum / area).into(),
            voxel: voxels[first],
            volume: (area * THICKNESS) as f32,
            depth: 0.0,
        }));
        let (mut sum, mut row) = (Sum::new(nodes.len()), Vec::new());
        for (patch, sides) in (0..).zip(widths.finish().iter()) {
            sum.add(sides, 1.0);
            row.extend(sum.drain());
            row.sort_unstable_by_key(|side| side.0);
            faces.extend(row.drain(..).map(|(other, width)| Face {
                nodes: [patch, other],
                area: (width + SLIVER as f32) * THICKNESS as f32,
            }));
        }
        let (rows, samples) = index_by_voxel(points, &of_point, nodes, lattice, work)?;
        Ok(Self { count: nodes.len(), of_point, rows, samples })
    }

    /// The patch with the nearest point among those in a voxel.
    #[inline]
    pub fn nearest_in(&self, voxel: usize, point: Point3) -> Option<usize> {
        let samples = &self.samples[*self.rows.get(&(voxel as u32))? as usize];
        if let [(_, only)] = samples {
            return Some(*only as usize);
        }
        let point: [f32; 3] = point.cast().into();
        let (below, above) =
            samples.split_at(samples.partition_point(|sample| level(sample.0) < level(point)));
        let mut best = (f32::INFINITY, 0);
        let mut is_in_reach = |&(sample, patch): &([f32; 3], u32)| {
            let square: f32 = (0..3).map(|axis| (sample[axis] - point[axis]).powi(2)).sum();
            best = if square < best.0 { (square, patch) } else { best };
            (level(sample) - level(point)).powi(2) <= best.0
        };
        // A vertex of the mesh is one of the two samples beside its level, so the search ends at once.
        below.last().map(&mut is_in_reach);
        above.iter().all(&mut is_in_reach);
        below.iter().rev().all(&mut is_in_reach);
        Some(best.1 as usize)
    }
}

/// Interleaves the bits of a voxel's coordinates.
fn z_order(voxel: [u16; 3]) -> u32 {
    let spread =
        |along: u16| (0..8).fold(0, |bits, bit| bits | (u32::from(along) >> bit & 1) << (3 * bit));
    spread(voxel[0]) | spread(voxel[1]) << 1 | spread(voxel[2]) << 2
}

type Index = (FxHashMap<u32, u32>, Rows<([f32; 3], u32)>);

fn index_by_voxel(
    points: &[Point3],
    of_point: &[u32],
    patches: &[Node],
    lattice: &Lattice,
    work: &Work,
) -> Result<Index> {
    // For each patch, its voxel's row and whether it has that voxel to itself.
    let (mut rows, mut homes) = (FxHashMap::default(), Vec::with_capacity(patches.len()));
    for (row, together) in patches.chunk_by(|a, b| a.voxel == b.voxel).enumerate() {
        rows.insert(lattice.index(together[0].voxel) as u32, row as u32);
        homes.extend(together.iter().map(|_| (row, together.len() == 1)));
    }
    let alone = (0..)
        .zip(&homes)
        .filter(|(_, home)| home.1)
        .map(|(patch, home)| (home.0, ([0.0; 3], patch)));
    let sharing = points.iter().zip(of_point).filter(|(_, patch)| !homes[**patch as usize].1);
    let sharing =
        sharing.map(|(point, &patch)| (homes[patch as usize].0, (point.cast().into(), patch)));
    let mut samples = Rows::grouped(rows.len(), alone.chain(sharing));
    for row in 0..samples.len() {
        work.check()?;
        samples.row_mut(row).sort_by(|a, b| level(a.0).total_cmp(&level(b.0)));
    }
    Ok((rows, samples))
}
