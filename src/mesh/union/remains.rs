//! What the union keeps of a body as it is: the visible triangles that no knot replaces.

use super::cavities::label_pieces;
use super::depths::shows;
use super::knot::Knot;
use crate::error::Result;
use crate::geometry::{Point3, Vector3};
use crate::memo::Shared;
use crate::mesh::body::Body;
use crate::mesh::half_edges::NONE;
use crate::work::Work;

/// All that a body's [`Remains`] depend on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trimmed {
    body: Shared<Body>,
    depths: Shared<Vec<i32>>,
    /// The knots that replace some of it, each with the body's place among that knot's.
    knots: Vec<(Shared<Knot>, usize)>,
}

impl Trimmed {
    /// `members` has the indices of each knot's bodies.
    pub fn all(
        bodies: &[Shared<Body>],
        depths: &[Shared<Vec<i32>>],
        knots: &[Shared<Knot>],
        members: &[Vec<usize>],
    ) -> Vec<Self> {
        let all = bodies.iter().cloned().zip(depths.iter().cloned());
        let mut all: Vec<_> =
            all.map(|(body, depths)| Self { body, depths, knots: vec![] }).collect();
        for (knot, members) in knots.iter().zip(members) {
            for (place, &body) in members.iter().enumerate() {
                all[body]
                    .knots
                    .extend((!knot.replaced[place].is_empty()).then(|| (knot.clone(), place)));
            }
        }
        all
    }
}

#[derive(Debug, Default)]
pub struct Remains {
    pub positions: Vec<Point3>,
    pub normals: Vec<Vector3>,
    pub resolutions: Vec<f64>,
    pub triangles: Vec<[u32; 3]>,
    /// For each of the body's own vertices, its number here, or [`NONE`].
    pub numbers: Vec<u32>,
    pub piece_count: usize,
    /// For each vertex here, the connected piece that it is in.
    pub pieces: Vec<u32>,
    pub faults: Vec<Point3>,
}

impl Remains {
    pub fn new(Trimmed { body, depths, knots }: &Trimmed, work: &Work) -> Result<Self> {
        let mut stays = vec![true; body.shell.triangles.len()];
        for (knot, place) in knots {
            knot.replaced[*place].iter().for_each(|&triangle| stays[triangle as usize] = false);
        }
        let mut remains = Self { numbers: vec![NONE; depths.len()], ..Self::default() };
        remains.triangles.reserve(stays.len());
        for (&triangle, _) in body.shell.triangles.iter().zip(stays).filter(|own| own.1) {
            work.check()?;
            match shows(triangle.map(|vertex| depths[vertex as usize])) {
                Some(true) => {
                    triangle.into_iter().for_each(|vertex| remains.numbers[vertex as usize] = 0);
                    remains.triangles.push(triangle);
                }
                Some(false) => {}
                None => remains.faults.push(body.vertices[triangle[0] as usize].position),
            }
        }

        let used = remains.numbers.iter_mut().zip(&body.vertices).filter(|own| *own.0 != NONE);
        let used = used.zip(0..).map(|((number, vertex), next)| {
            *number = next;
            vertex
        });
        let used: Vec<_> = used.collect();
        work.check()?;
        remains.positions = used.iter().map(|vertex| vertex.position).collect();
        remains.normals = used.iter().map(|vertex| vertex.normal).collect();
        remains.resolutions = used.iter().map(|vertex| vertex.resolution()).collect();
        work.check()?;
        for corner in remains.triangles.as_flattened_mut() {
            *corner = remains.numbers[*corner as usize];
        }
        (remains.piece_count, remains.pieces) = label_pieces(&remains.triangles, used.len(), work)?;
        Ok(remains)
    }
}
