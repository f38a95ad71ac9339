//! Puts the mesh together: the bodies' remains, and then the knots' patches.

use super::knot::{Knot, Own};
use super::patch::Patch;
use super::remains::Remains;
use super::tidy::Tidied;
use super::{cavities, firsts, welds};
use crate::error::Result;
use crate::geometry::{DisjointSets, Point3};
use crate::memo::Shared;
use crate::mesh::Mesh;
use crate::mesh::box_tree::Bounds;
use crate::mesh::half_edges::NONE;
use crate::work::Work;

struct Splicer<'a> {
    remains: &'a [Shared<Remains>],
    mesh: Mesh,
    /// For each vertex of the mesh.
    resolutions: Vec<f64>,
    /// For each body, the numbers of its first vertex and its first piece.
    firsts: Vec<(u32, usize)>,
    /// How many pieces are numbered, and the pairs of them that are in fact one.
    piece_count: usize,
    joins: Vec<[usize; 2]>,
}

/// `members` has the indices of each knot's bodies, and `tidied` all their patches in order.
pub fn splice(
    remains: &[Shared<Remains>],
    knots: &[Shared<Knot>],
    members: &[Vec<usize>],
    tidied: &[Shared<Tidied>],
    faults: &mut Vec<Point3>,
    work: &Work,
) -> Result<Mesh> {
    let of_patches = tidied.iter().map(|tidied| (tidied.vertices.len(), tidied.triangles.len()));
    let sizes = remains.iter().map(|own| (own.positions.len(), own.triangles.len()));
    let (vertices, triangles) =
        sizes.chain(of_patches).fold((0, 0), |all, size| (all.0 + size.0, all.1 + size.1));
    let mut splicer = Splicer {
        remains,
        mesh: Mesh {
            positions: Vec::with_capacity(vertices),
            normals: Vec::with_capacity(vertices),
            triangles: Vec::with_capacity(triangles),
            triangle_parts: Vec::with_capacity(triangles),
            contacts: Vec::new(),
        },
        resolutions: Vec::with_capacity(vertices),
        firsts: Vec::new(),
        piece_count: 0,
        joins: Vec::new(),
    };

    for remains in remains {
        work.check()?;
        splicer.add_body(remains);
    }
    let patches = knots.iter().zip(members).flat_map(|(knot, members)| {
        knot.patches.iter().map(move |(patch, own)| (patch, own, members))
    });
    for ((patch, own, members), tidied) in patches.zip(tidied) {
        work.check()?;
        splicer.add_patch(patch, tidied, own, members);
    }
    if !splicer.is_connected() {
        splicer.fill_cavities(work)?;
    }
    welds::find(&splicer.mesh.positions, &splicer.resolutions, faults, work)?;
    Ok(splicer.mesh)
}

impl Splicer<'_> {
    fn add_body(&mut self, remains: &Remains) {
        let (mesh, first) = (&mut self.mesh, self.resolutions.len() as u32);
        mesh.positions.extend_from_slice(&remains.positions);
        mesh.normals.extend_from_slice(&remains.normals);
        self.resolutions.extend_from_slice(&remains.resolutions);
        mesh.triangles.extend(remains.triangles.iter().map(|t| t.map(|vertex| vertex + first)));
        mesh.triangle_parts.resize(mesh.triangles.len(), self.firsts.len() as u32);
        self.firsts.push((first, self.piece_count));
        self.piece_count += remains.piece_count;
    }

    /// The number in the mesh and the piece of a body's own vertex, if it is among the remains.
    fn find(&self, body: usize, vertex: u32) -> Option<(u32, usize)> {
        let (remains, (first_vertex, first_piece)) = (&self.remains[body], self.firsts[body]);
        let number = remains.numbers[vertex as usize];
        let piece = remains.pieces.get(number as usize)?;
        Some((first_vertex + number, first_piece + *piece as usize))
    }

    fn add_patch(
        &mut self,
        patch: &Patch,
        tidied: &Tidied,
        own: &[Option<Own>],
        members: &[usize],
    ) {
        let mut numbers = vec![NONE; own.len()];
        for &(index, piece) in &tidied.vertices {
            let (index, vertex) = (index as usize, &patch.vertices[index as usize]);
            let known = own[index].and_then(|own| self.find(members[own.body as usize], own.index));
            if let Some((number, other)) = known {
                numbers[index] = number;
                self.joins.push([self.piece_count + piece as usize, other]);
            } else {
                numbers[index] = self.resolutions.len() as u32;
                self.mesh.positions.push(vertex.position);
                self.mesh.normals.push(vertex.normal);
                self.resolutions.push(vertex.resolution());
            }
        }
        self.piece_count += tidied.piece_count;
        for &(vertex, normal) in &tidied.normals {
            self.mesh.normals[numbers[vertex as usize] as usize] = normal;
        }
        let renumber = |triangle: &[u32; 3]| triangle.map(|vertex| numbers[vertex as usize]);
        self.mesh.triangles.extend(tidied.triangles.iter().map(renumber));
        let parts = tidied.bodies.iter().map(|&body| members[body as usize] as u32);
        self.mesh.triangle_parts.extend(parts);
    }

    fn is_connected(&self) -> bool {
        let mut pieces = DisjointSets::new(self.piece_count);
        self.joins.iter().filter(|&&[a, b]| pieces.join(a, b)).count() + 1 == self.piece_count
    }

    /// Fills the spaces that are too large to lie within one knot.
    fn fill_cavities(&mut self, work: &Work) -> Result<()> {
        let Self { mesh, resolutions, .. } = self;
        let position = |vertex: u32| mesh.positions[vertex as usize];
        let count = resolutions.len();
        let sealed = cavities::sealed(&mesh.triangles, count, position, &Bounds::all(), work)?;
        if sealed.is_empty() {
            return Ok(());
        }
        let mut stays = vec![true; count];
        for triangle in sealed {
            mesh.triangles[triangle].into_iter().for_each(|vertex| stays[vertex as usize] = false);
        }
        let numbers = firsts(stays.iter().map(|&stays| usize::from(stays)));
        let triangles_stay: Vec<_> = mesh.triangles.iter().map(|t| stays[t[0] as usize]).collect();
        retain(&mut mesh.positions, &stays);
        retain(&mut mesh.normals, &stays);
        retain(resolutions, &stays);
        retain(&mut mesh.triangles, &triangles_stay);
        retain(&mut mesh.triangle_parts, &triangles_stay);
        mesh.triangles.as_flattened_mut().iter_mut().for_each(|v| *v = numbers[*v as usize]);
        Ok(())
    }
}

fn retain<T>(items: &mut Vec<T>, stays: &[bool]) {
    let mut stays = stays.iter();
    items.retain(|_| stays.next() == Some(&true));
}
