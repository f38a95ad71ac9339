//! Seams that lie near each other, trimmed together: a *knot*.
//!
//! A knot depends only on the bodies that reach into its box, and no two knots' boxes overlap. So
//! an edit to a part rebuilds the knots that it touches, however large the rest of the character.

use std::sync::Arc;

use super::excerpt::Excerpt;
use super::patch::{self, Patch};
use super::trim::{self, Surface};
use super::{Pair, cavities};
use crate::error::Result;
use crate::geometry::Point3;
use crate::memo::Shared;
use crate::mesh::body::Body;
use crate::mesh::box_tree::{Bounds, BoxTree, merge_overlapping};
use crate::mesh::half_edges::NONE;
use crate::work::Work;

/// All that a [`Knot`] depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Strands {
    /// Those that reach into its box, in order. The knot counts bodies as this list does.
    pub bodies: Vec<Shared<Body>>,
    pub pairs: Vec<Pair>,
}

/// Sorts the seams into knots. Each comes with the indices of its bodies.
pub fn group(
    bodies: &[Shared<Body>],
    body_boxes: &BoxTree,
    pairs: &[Pair],
    work: &Work,
) -> Result<Vec<(Strands, Vec<usize>)>> {
    let pairs: Vec<_> = pairs.iter().filter(|(_, seam)| !seam.segments.is_empty()).collect();
    let boxes = pairs.iter().map(|(_, seam)| seam.reach).collect();
    let (tree, mut groups) = merge_overlapping(boxes, work)?;
    let mut grouped: Vec<_> = (0..pairs.len()).map(|pair| (groups.find(pair), pair)).collect();
    grouped.sort_unstable();

    let knots = grouped.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let mut members = Vec::new();
        body_boxes.search(tree.item(group[0].0), |body| members.push(body));
        let renumbered = group.iter().map(|&(_, pair)| {
            let (pair, seam) = pairs[pair];
            (pair.map(|body| members.partition_point(|&member| member < body)), seam.clone())
        });
        let bodies = members.iter().map(|&body| bodies[body].clone()).collect();
        (Strands { bodies, pairs: renumbered.collect() }, members)
    });
    Ok(knots.collect())
}

/// One of a body's own vertices.
#[derive(Clone, Copy, Debug)]
pub struct Own {
    pub body: u32,
    pub index: u32,
}

#[derive(Debug, Default)]
pub struct Knot {
    /// Each with the bodies' own vertices that its vertices are; a crossing is none of them.
    pub patches: Vec<(Arc<Patch>, Vec<Option<Own>>)>,
    /// For each body, its own triangles that are cut, sealed in, or part of a patch.
    pub replaced: Vec<Vec<u32>>,
    pub faults: Vec<Point3>,
}

impl Knot {
    /// `depths` has those of each body's vertices.
    pub fn new(strands: &Strands, depths: &[&[i32]], work: &Work) -> Result<Self> {
        let region = strands.pairs.iter().fold(Bounds::empty(), |all, p| all.with(&p.1.reach));
        let excerpts: Vec<_> = strands.bodies.iter().map(|b| Excerpt::new(b, &region)).collect();
        let mut faults = Vec::new();
        let mut surface = trim::trim(strands, &excerpts, depths, &mut faults, work)?;
        if !faults.is_empty() {
            return Ok(Self { faults, ..Self::default() });
        }

        // Three parts that nearly meet seal in specks, which no tidying could make sound.
        let position = |vertex: u32| surface.vertices[vertex as usize].position;
        let sealed =
            cavities::sealed(&surface.triangles, surface.vertices.len(), position, &region, work)?;
        let mut replaced = std::mem::take(&mut surface.cut);
        let mut replace = |surface: &Surface, triangle: usize| {
            replaced[surface.bodies[triangle] as usize].extend(surface.whole[triangle]);
        };
        for triangle in sealed {
            surface.triangles[triangle] = [NONE; 3];
            replace(&surface, triangle);
        }

        let own_vertices: Vec<Own> = (0..)
            .zip(&excerpts)
            .flat_map(|(body, excerpt)| {
                excerpt.vertices.iter().map(move |&index| Own { body, index })
            })
            .collect();
        let patches = patch::around_seams(&surface, work)?.into_iter().map(|(patch, site)| {
            site.triangles.iter().for_each(|&triangle| replace(&surface, triangle));
            let own =
                site.vertices.iter().map(|&vertex| own_vertices.get(vertex as usize).copied());
            (Arc::new(patch), own.collect())
        });
        Ok(Self { patches: patches.collect(), replaced, faults })
    }
}
