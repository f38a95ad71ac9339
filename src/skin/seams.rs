//! Which body each vertex of the mesh lies on, and the seams where bodies meet.

use super::sparse::{Filling, Rows};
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
        let bodies = || mesh.triangle_parts.iter().map(|&p| body_of_part[p as usize].unwrap_or(0));
        let count = mesh.positions.len();
        let (mut body_of, mut degrees) = (vec![0; count], vec![0; count]);
        for (triangle, body) in mesh.triangles.iter().zip(bodies()) {
            for &vertex in triangle {
                body_of[vertex as usize] = body;
                degrees[vertex as usize] += 1;
            }
        }
        work.check()?;
        let (mut neighbours, mut vertices) = (Filling::new(degrees), Vec::new());
        for (&[a, b, c], body) in mesh.triangles.iter().zip(bodies()) {
            work.check()?;
            let mut add = |from: u32, to: u32| {
                neighbours.add(from as usize, (to, body));
                vertices.extend((body_of[from as usize] != body).then_some(from));
            };
            add(a, b);
            add(b, c);
            add(c, a);
        }
        let neighbours = neighbours.finish();
        vertices.sort_unstable();
        vertices.dedup();

        let (mut shared, mut bodies) = (Rows::with_capacity(count, 2 * vertices.len()), Vec::new());
        for &vertex in &vertices {
            bodies.extend(neighbours[vertex as usize].iter().map(|side| side.1));
            bodies.sort_unstable();
            bodies.dedup();
            shared.pad_to(vertex as usize);
            shared.push(bodies.drain(..));
        }
        shared.pad_to(count);
        Ok(Self { body_of, vertices, shared, neighbours })
    }
}
