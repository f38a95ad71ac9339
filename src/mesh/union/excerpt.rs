//! The triangles of a body that reach into a box, with their vertices numbered afresh.

use crate::mesh::body::Body;
use crate::mesh::box_tree::Bounds;

pub struct Excerpt {
    /// The body's own numbers, in order.
    pub triangles: Vec<u32>,
    pub vertices: Vec<u32>,
    /// For each 64 of the body's vertices: a bit for each that is here, and how many come before.
    blocks: Vec<(u64, u32)>,
}

impl Excerpt {
    pub fn new(body: &Body, region: &Bounds) -> Self {
        let (mut triangles, mut vertices) = (Vec::new(), Vec::new());
        let mut blocks = vec![(0_u64, 0); body.vertices.len().div_ceil(64)];
        body.tree.search(region, |triangle| {
            triangles.push(triangle as u32);
            for vertex in body.shell.triangles[triangle] {
                blocks[vertex as usize / 64].0 |= 1 << (vertex % 64);
            }
        });
        for (first, (bits, before)) in (0..).step_by(64).zip(&mut blocks) {
            *before = vertices.len() as u32;
            let mut left = *bits;
            while left != 0 {
                vertices.push(first + left.trailing_zeros());
                left &= left - 1;
            }
        }
        Self { triangles, vertices, blocks }
    }

    /// The place in `vertices` of one that is there.
    #[inline]
    pub fn place(&self, vertex: u32) -> u32 {
        let (bits, before) = self.blocks[vertex as usize / 64];
        before + (bits & ((1 << (vertex % 64)) - 1)).count_ones()
    }
}
