//! How many other bodies lie around each vertex of a body: its *depth*.

use super::Pair;
use super::seam::Seam;
use crate::memo::Shared;
use crate::mesh::body::Body;

/// A body and all its seams, each with the body's side in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Crossed {
    body: Shared<Body>,
    seams: Vec<(Shared<Seam>, usize)>,
}

impl Crossed {
    pub fn all(bodies: &[Shared<Body>], pairs: &[Pair]) -> Vec<Self> {
        let mut all: Vec<_> =
            bodies.iter().map(|body| Self { body: body.clone(), seams: Vec::new() }).collect();
        for (pair, seam) in pairs {
            (0..2).for_each(|side| all[pair[side]].seams.push((seam.clone(), side)));
        }
        all
    }

    /// A depth changes by one at each crossing, so it is counted down the body's spanning tree.
    pub fn depths(&self) -> Vec<i32> {
        let shell = &self.body.shell;
        let mut depths = vec![0; shell.points.len()];
        for (seam, side) in &self.seams {
            depths[0] += i32::from(seam.buried[*side]);
            for crossing in seam.crossings.iter().filter(|crossing| crossing.side == *side) {
                let [from, to] = crossing.edge;
                if shell.parents[to as usize] == from {
                    depths[to as usize] += crossing.piercing.step();
                } else if shell.parents[from as usize] == to {
                    depths[from as usize] -= crossing.piercing.step();
                }
            }
        }
        for &vertex in &shell.descent {
            depths[vertex as usize] += depths[shell.parents[vertex as usize] as usize];
        }
        depths
    }
}

/// Whether a triangle that is not cut shows, by its corners' depths. None if they do not add up.
#[inline]
pub fn shows([a, b, c]: [i32; 3]) -> Option<bool> {
    (a == b && b == c && a >= 0).then_some(a == 0)
}
