//! Where two bodies' surfaces cross: closed curves, with a segment for each pair of triangles.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::error::Result;
use crate::geometry::Point3;
use crate::mesh::body::{Body, Vertex, meeting};
use crate::mesh::box_tree::Bounds;
use crate::mesh::half_edges::sides;
use crate::mesh::predicates::{Piercing, above, pierce, pierce_at_heights};
use crate::work::Work;

/// A triangle reaches one stride from its corner. The rest is a margin for rounding.
const RING_WIDTH: f64 = 1.01;

/// An edge of one body through a triangle of the other.
#[derive(Debug)]
pub struct Crossing {
    pub vertex: Vertex,
    /// Which of the two bodies the edge belongs to.
    pub side: usize,
    /// From the lower vertex to the higher.
    pub edge: [u32; 2],
    pub piercing: Piercing,
}

/// Where a triangle of each body meets the other.
#[derive(Debug)]
pub struct Segment {
    pub triangles: [u32; 2],
    /// Crossings, in the direction that has the first body's visible side on the left.
    pub ends: [u32; 2],
}

#[derive(Debug)]
pub struct Seam {
    pub crossings: Vec<Crossing>,
    pub segments: Vec<Segment>,
    /// Whether each body's vertex 0 is inside the other.
    pub buried: [bool; 2],
    /// Encloses the triangles that are cut, and all that share a corner with them.
    pub reach: Bounds,
    pub faults: Vec<Point3>,
}

impl Seam {
    pub fn new(bodies: [&Body; 2], work: &Work) -> Result<Self> {
        let buried =
            [0, 1].map(|side| contains(bodies[1 - side], bodies[side].vertices[0].position));
        let (crossings, segments, faults, mut known) = Default::default();
        let mut seam = Self { crossings, segments, buried, reach: Bounds::empty(), faults };
        bodies[0].tree.pairs(&bodies[1].tree, |a, b| {
            seam.cross(bodies, [a, b], &mut known);
            work.check()
        })?;
        for (side, body) in bodies.iter().enumerate() {
            let cut = seam.segments.iter().map(|s| body.tree.item(s.triangles[side] as usize));
            let cut = cut.fold(Bounds::empty(), Bounds::with);
            seam.reach = seam.reach.with(&cut.padded(RING_WIDTH * body.stride));
        }
        Ok(seam)
    }

    /// The ends of the segments that no third body hides, to within an edge. `depths` are those of
    /// the two bodies' vertices.
    pub fn near_surface(&self, depths: [&[i32]; 2]) -> impl Iterator<Item = [Point3; 2]> {
        let shows =
            move |end: &&Crossing| end.edge.iter().any(|&v| depths[end.side][v as usize] == 0);
        let ends = self.segments.iter().map(|s| s.ends.map(|end| &self.crossings[end as usize]));
        ends.filter(move |ends| ends.iter().any(shows)).map(|ends| ends.map(|e| e.vertex.position))
    }

    /// Adds the segment in which two triangles meet, if they do. `known` numbers the crossings.
    fn cross(
        &mut self,
        bodies: [&Body; 2],
        triangles: [usize; 2],
        known: &mut FxHashMap<(usize, [u32; 2], usize), u32>,
    ) {
        let corners = [bodies[0].triangle(triangles[0]), bodies[1].triangle(triangles[1])];
        let mut heights = [[0.0; 3]; 2];
        for side in 0..2 {
            heights[side] = corners[side].map(|corner| above(&corners[1 - side], corner));
            if heights[side].iter().all(|&h| h > 0.0) || heights[side].iter().all(|&h| h < 0.0) {
                return;
            }
        }
        let mut ends = SmallVec::<[(u32, bool); 2]>::new();
        for (side, other) in [(0, 1), (1, 0)] {
            let vertices = bodies[side].shell.triangles[triangles[side]];
            for [i, j] in sides([0, 1, 2]) {
                let forward = vertices[i] < vertices[j];
                let order = if forward { [i, j] } else { [j, i] };
                let segment = order.map(|corner| corners[side][corner]);
                let Some(piercing) = pierce_at_heights(
                    segment,
                    order.map(|corner| heights[side][corner]),
                    &corners[other],
                ) else {
                    continue;
                };
                let edge = order.map(|corner| vertices[corner]);
                let crossing = *known.entry((side, edge, triangles[other])).or_insert_with(|| {
                    let own = bodies[side].on_edge(edge, piercing.along);
                    let vertex =
                        meeting([own, bodies[other].on_triangle(triangles[other], own.position)]);
                    self.crossings.push(Crossing { vertex, side, edge, piercing });
                    self.crossings.len() as u32 - 1
                });
                // A triangle's visible border leaves its edge, for the seam, where that edge enters.
                ends.push((crossing, (piercing.enters == forward) == (side == 0)));
            }
        }
        match ends[..] {
            [] => {}
            [(start, true), (end, false)] | [(end, false), (start, true)] => {
                self.segments.push(Segment {
                    triangles: triangles.map(|triangle| triangle as u32),
                    ends: [start, end],
                });
            }
            _ => self.faults.push(self.crossings[ends[0].0 as usize].vertex.position),
        }
    }
}

fn contains(body: &Body, point: Point3) -> bool {
    let bounds = body.tree.bounds();
    if !bounds.overlaps(&Bounds::of([point])) {
        return false;
    }
    let ray = [point, Point3::new(2.0 * bounds.high.x - bounds.low.x, point.y, point.z)];
    let mut inside = false;
    body.tree.search(&Bounds::of(ray), |triangle| {
        inside ^= pierce(ray, &body.triangle(triangle)).is_some()
    });
    inside
}
