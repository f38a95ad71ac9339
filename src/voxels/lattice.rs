//! The lattice of voxels around a mesh, and how fine it is.

use crate::geometry::{Bounds3, Point3, Vector3};

/// What the voxels are for, which decides how fine they are.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    /// Tracing the axis of a skeleton.
    Skeleton,
    /// Binding, to that skeleton or to the caller's, and finding what other parts touch.
    Weights,
}

impl Purpose {
    /// About how many voxel faces the surface covers. Time and memory follow it.
    fn surface_voxels(self) -> f64 {
        match self {
            // With less, a human's fingers get no node inside them.
            Self::Skeleton => 12_000.0,
            // More brings the weights no nearer to artists'; a tenth less takes them further away.
            Self::Weights => 10_000.0,
        }
    }
}

/// The most voxels along the longest side, which bounds the lattice for a wiry shape.
const MAX_ACROSS: f64 = 200.0;
/// The most voxels in the lattice's box.
const MAX_VOXELS: f64 = 3e6;
/// The most that all triangles' longest edges add up to, in voxels and beyond one for each. It
/// bounds the work of subdividing a heap of needles.
const MAX_LENGTH: f64 = 300_000.0;
/// In voxels: the lattice is off centre by this, so that no ray runs through an edge of a tidy mesh.
const OFF_CENTRE: [f64; 3] = [0.001_372_9, 0.001_931_7, 0.001_593_1];

#[derive(Clone, Debug)]
pub struct Lattice {
    /// A voxel's side, in the mesh's unit.
    pub step: f64,
    /// A box around the mesh's triangles, in the mesh's coordinates.
    pub bounds: Bounds3,
    /// The number of voxels along each axis. The outermost are empty.
    pub size: [usize; 3],
    /// The voxel whose lowest corner is the middle of the mesh.
    middle: Vector3,
}

impl Lattice {
    pub(super) fn around(positions: &[Point3], triangles: &[[u32; 3]], purpose: Purpose) -> Self {
        let (mut bounds, mut area, mut length) = (Bounds3::EMPTY, 0.0, 0.0);
        for triangle in triangles {
            let corners @ [a, b, c] = triangle.map(|vertex| positions[vertex as usize]);
            let own = Bounds3::of(&corners);
            bounds = bounds.union(own);
            area += (b - a).cross(&(c - a)).norm() / 2.0;
            length += own.size().max();
        }
        let sides = bounds.size();
        let step = (area / purpose.surface_voxels())
            .sqrt()
            .max(sides.max() / MAX_ACROSS)
            .max((sides.product() / MAX_VOXELS).cbrt())
            .max(length / (MAX_LENGTH + triangles.len() as f64));
        let middle = sides.map(|side| (side / step / 2.0).ceil() + 2.0);
        Self { step, bounds, size: middle.map(|half| 2 * half as usize).into(), middle }
    }

    /// A point of the mesh's space, in voxels.
    #[inline]
    pub fn enter(&self, point: Point3) -> Point3 {
        ((point - self.bounds.centre()) / self.step + self.middle + Vector3::from(OFF_CENTRE))
            .into()
    }

    #[inline]
    pub fn leave(&self, point: Point3) -> Point3 {
        self.bounds.centre() + (point.coords - self.middle - Vector3::from(OFF_CENTRE)) * self.step
    }

    /// The voxel that holds a point; none outside the lattice.
    #[inline]
    pub(super) fn voxel(&self, point: Point3) -> Option<[u16; 3]> {
        let is_within =
            (0..3).all(|axis| point[axis] >= 0.0 && point[axis] < self.size[axis] as f64);
        is_within.then(|| [point.x as u16, point.y as u16, point.z as u16])
    }

    /// The cube of 2^`level` voxels a side that holds a voxel. Cubes have a corner at the middle of
    /// the mesh, so they are as symmetric as it is.
    #[inline]
    pub fn cube(&self, voxel: [u16; 3], level: u32) -> [i16; 3] {
        std::array::from_fn(|axis| (voxel[axis] as i16 - (self.size[axis] / 2) as i16) >> level)
    }

    pub(super) fn count(&self) -> usize {
        self.size.iter().product()
    }

    /// How far apart in index two voxels are that are neighbours along each axis.
    #[inline]
    pub(super) fn strides(&self) -> [usize; 3] {
        [1, self.size[0], self.size[0] * self.size[1]]
    }

    #[inline]
    pub(super) fn index(&self, voxel: [u16; 3]) -> usize {
        voxel
            .into_iter()
            .zip(self.strides())
            .map(|(along, stride)| usize::from(along) * stride)
            .sum()
    }
}
