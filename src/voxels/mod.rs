//! The solid that any triangles stand for, as a graph.
//!
//! The mesh may be open, in pieces, inside out or crossing itself. It is laid over a lattice of
//! voxels, and gives two kinds of node. An *inner node* is the centre of a voxel that is inside, by
//! a vote of three rays (after Dionne and de Lasa 2013). A *patch* is one connected bit of surface
//! within one voxel. Nodes are joined only through the solid or along the surface, so fingers stay
//! apart however narrow the gap, and cloth with no thickness has nodes too.
//!
//! Lengths here are in voxels, unless a function says otherwise.

mod depth;
mod graph;
mod lattice;
mod patches;
mod rays;
mod surface;

pub use graph::{Face, Node};
pub use lattice::{Lattice, Purpose};

use crate::error::Result;
use crate::geometry::{Bounds3, BoxTree3, Point3};
use crate::sparse::Rows;
use crate::work::Work;
use patches::Patches;
use rays::Interior;
use surface::Surface;

#[derive(Debug)]
pub struct Voxels {
    pub lattice: Lattice,
    /// The patches, and then the inner nodes. There is at least one patch.
    pub nodes: Vec<Node>,
    pub faces: Vec<Face>,
    patches: Patches,
    interior: Interior,
    /// Over the patches.
    pub patch_tree: BoxTree3,
}

impl Voxels {
    /// The positions are finite, the indices are in range, and some triangle has an area.
    pub fn new(
        positions: &[Point3],
        triangles: &[[u32; 3]],
        purpose: Purpose,
        work: &Work,
    ) -> Result<Self> {
        let lattice = Lattice::around(positions, triangles, purpose);
        let surface = Surface::new(positions, triangles, &lattice, work)?;
        work.report(0.4);
        let (mut nodes, mut faces) = (Vec::new(), Vec::new());
        let patches = Patches::new(&surface, &lattice, &mut nodes, &mut faces, work)?;
        work.report(0.7);
        let (interior, boundary) =
            Interior::new(&surface, &patches, &lattice, &mut nodes, &mut faces, work)?;
        // The next steps can use its memory, which is quicker than asking the system for more.
        drop(surface);
        let ends =
            faces.iter().flat_map(|&Face { nodes: [a, b], .. }| [(a as usize, b), (b as usize, a)]);
        let neighbours = Rows::grouped(nodes.len(), ends);
        depth::measure(&mut nodes, &neighbours, &boundary, work)?;
        drop((neighbours, boundary));
        let boxes = nodes[..patches.count].iter().map(|node| Bounds3::of(&[node.position]));
        let patch_tree = BoxTree3::new(boxes);
        work.report(1.0);
        Ok(Self { lattice, nodes, faces, patches, interior, patch_tree })
    }

    pub fn patch_count(&self) -> usize {
        self.patches.count
    }

    /// The node at a point that is inside the solid, or in a voxel with some of its surface. For a
    /// vertex of the mesh it is that vertex's own patch.
    #[inline]
    pub fn node_at(&self, point: Point3) -> Option<usize> {
        let voxel = self.lattice.index(self.lattice.voxel(point)?);
        self.patches.nearest_in(voxel, point).or_else(|| self.interior.node(voxel))
    }

    /// The same or, for a point outside, the nearest patch.
    #[inline]
    pub fn node_near(&self, point: Point3) -> usize {
        self.node_at(point).unwrap_or_else(|| {
            self.nearest_patch(point, f64::INFINITY, |_| true).map_or(0, |found| found.0)
        })
    }

    /// The nearest of the `allowed` patches that is within `limit`, and its distance.
    pub fn nearest_patch(
        &self,
        point: Point3,
        limit: f64,
        mut allowed: impl FnMut(usize) -> bool,
    ) -> Option<(usize, f64)> {
        let mut best = (None, limit * limit);
        self.patch_tree.least_distance_squared(point, best.1, |patch| {
            let square = (self.nodes[patch].position - point).norm_squared();
            if square < best.1 && allowed(patch) {
                best = (Some(patch), square);
            }
            best.1
        });
        Some((best.0?, best.1.sqrt()))
    }
}
