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
        let (count, mut runs, mut rest) = (mesh.positions.len(), Vec::new(), &mesh.triangles[..]);
        for parts in mesh.triangle_parts.chunk_by(u32::eq) {
            let (run, later) = rest.split_at(parts.len());
            runs.push((body_of_part[parts[0] as usize].unwrap_or(0), run));
            rest = later;
        }

        let (mut body_of, mut degrees, mut vertices) = (vec![0; count], vec![0; count], Vec::new());
        for &(body, triangles) in &runs {
            work.check()?;
            for &vertex in triangles.as_flattened() {
                let (known, degree) =
                    (&mut body_of[vertex as usize], &mut degrees[vertex as usize]);
                if (*known != body) & (*degree > 0) {
                    vertices.push(vertex);
                }
                (*known, *degree) = (body, *degree + 1);
            }
        }
        vertices.sort_unstable();
        vertices.dedup();

        let mut neighbours = Filling::new(degrees);
        for (body, triangles) in runs {
            for &[a, b, c] in triangles {
                work.check()?;
                neighbours.add(a as usize, (b, body));
                neighbours.add(b as usize, (c, body));
                neighbours.add(c as usize, (a, body));
            }
        }
        let neighbours = neighbours.finish();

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
