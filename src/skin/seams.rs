//! Which body each vertex of the mesh lies on, and the seams where bodies meet.

use super::sparse::Rows;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::work::Work;

#[derive(Debug)]
pub struct Seams {
    /// For each vertex, a body that it lies on.
    pub body_of: Vec<u32>,
    /// The vertices that lie on more than one body.
    pub vertices: Vec<u32>,
    /// For each of those, all its bodies; for any other vertex, none.
    pub shared: Rows<u32>,
    /// For each vertex, its neighbours, each with the body to the left of the edge.
    pub neighbours: Rows<(u32, u32)>,
}

impl Seams {
    /// `body_of_part` has a body for every part that has triangles.
    pub fn new(mesh: &Mesh, body_of_part: &[Option<u32>], work: &Work) -> Result<Self> {
        let bodies = mesh.triangle_parts.iter().map(|&p| body_of_part[p as usize].unwrap_or(0));
        let triangles = mesh.triangles.iter().zip(bodies);
        let mut body_of = vec![0; mesh.positions.len()];
        for (triangle, body) in triangles.clone() {
            triangle.iter().for_each(|&vertex| body_of[vertex as usize] = body);
        }
        let sides =
            triangles.take_while(|_| work.check().is_ok()).flat_map(|(&[a, b, c], body)| {
                [(a, b), (b, c), (c, a)].map(|(from, to)| (from as usize, (to, body)))
            });
        let neighbours = Rows::grouped(body_of.len(), sides);

        let mut shared = Rows::with_capacity(body_of.len(), 0);
        let (mut vertices, mut bodies) = (Vec::new(), Vec::new());
        for (vertex, around) in (0..).zip(neighbours.iter()) {
            work.check()?;
            if around.iter().any(|side| side.1 != body_of[vertex as usize]) {
                vertices.push(vertex);
                bodies.extend(around.iter().map(|side| side.1));
                bodies.sort_unstable();
                bodies.dedup();
            }
            shared.push(bodies.drain(..));
        }
        Ok(Self { body_of, vertices, shared, neighbours })
    }
}
