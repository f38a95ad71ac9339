//! Seams that lie near each other, trimmed together: an *intersection cluster*.
//!
//! A cluster depends only on the shells that reach into its box, and no two clusters' boxes overlap.
//! So clusters are cut side by side, on any number of threads.

use std::sync::Arc;

use super::box_groups::merge_overlapping;
use super::patch::{self, Patch};
use super::seam::Pair;
use super::submesh::Submesh;
use super::trim::{self, ClusterInput, Surface};
use super::{cavities, holes};
use crate::error::Result;
use crate::geometry::Point3;
use crate::geometry::{Bounds3, BoxTree3};
use crate::memo::Cached;
use crate::mesh::half_edges::NONE;
use crate::mesh::placed_shell::PlacedShell;
use crate::sorting::Sorting;
use crate::work::Work;

/// Closing holes can make a tiny solid of a few stray triangles. No part has so few.
const MAX_SPECK: usize = 32;

/// Sorts the seams into clusters. Each comes with the indices of its shells.
pub fn group(
    shells: &[Cached<PlacedShell>],
    shell_boxes: &BoxTree3,
    pairs: &[Pair],
    work: &Work,
) -> Result<Vec<(ClusterInput, Vec<usize>)>> {
    let pairs: Vec<_> = pairs.iter().filter(|(_, seam)| !seam.segments.is_empty()).collect();
    let boxes = pairs.iter().map(|(_, seam)| seam.reach).collect();
    let (tree, mut groups) = merge_overlapping(boxes, work)?;
    let mut grouped: Vec<_> = (0..pairs.len()).map(|pair| (groups.find(pair), pair)).collect();
    grouped.order_by(Ord::cmp);

    let clusters = grouped.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let mut members = Vec::new();
        shell_boxes.for_each_in(tree.item(group[0].0), |shell| members.push(shell));
        let renumbered = group.iter().map(|&(_, pair)| {
            let (pair, seam) = pairs[pair];
            (pair.map(|shell| members.partition_point(|&member| member < shell)), seam.clone())
        });
        let shells = members.iter().map(|&shell| shells[shell].clone()).collect();
        (ClusterInput { shells, pairs: renumbered.collect() }, members)
    });
    Ok(clusters.collect())
}

/// One of a shell's own vertices.
#[derive(Clone, Copy, Debug)]
pub struct ShellVertex {
    pub shell: u32,
    pub index: u32,
}

#[derive(Debug, Default)]
pub struct Cluster {
    /// Each with the shells' own vertices that its vertices are; a crossing is none of them.
    pub patches: Vec<(Arc<Patch>, Vec<Option<ShellVertex>>)>,
    /// For each shell, its own triangles that are cut, sealed in, or part of a patch.
    pub replaced: Vec<Vec<u32>>,
    pub faults: Vec<Point3>,
}

impl Cluster {
    /// `windings` has those of each shell's vertices. `may_cross` tells whether some of the shells
    /// are not fused where they overlap.
    pub fn new(
        inputs: &ClusterInput,
        windings: &[&[i32]],
        may_cross: bool,
        work: &Work,
    ) -> Result<Self> {
        let region = inputs.pairs.iter().fold(Bounds3::EMPTY, |all, p| all.union(p.1.reach));
        let submeshes: Vec<_> = inputs.shells.iter().map(|b| Submesh::new(b, &region)).collect();
        let mut faults = Vec::new();
        let mut surface = trim::trim(inputs, &submeshes, windings, &mut faults, work)?;
        if may_cross {
            // Trimming has left out the triangles at which it found faults.
            faults.clear();
            holes::close(&mut surface, &region, &mut faults, work)?;
        }
        if !faults.is_empty() {
            return Ok(Self { faults, ..Self::default() });
        }

        // Three parts that nearly meet seal in specks, which no sliver removal could make sound.
        let position = |vertex: u32| surface.vertices[vertex as usize].position;
        let speck = if may_cross { MAX_SPECK } else { 0 };
        let sealed = cavities::sealed(
            &surface.triangles,
            surface.vertices.len(),
            position,
            &region,
            speck,
            work,
        )?;
        let mut replaced = std::mem::take(&mut surface.cut);
        let mut replace = |surface: &Surface, triangle: usize| {
            replaced[surface.shells[triangle] as usize].extend(surface.whole[triangle]);
        };
        for triangle in sealed {
            surface.triangles[triangle] = [NONE; 3];
            replace(&surface, triangle);
        }

        let own_vertices: Vec<ShellVertex> = (0..)
            .zip(&submeshes)
            .flat_map(|(shell, submesh)| {
                submesh.vertices.iter().map(move |&index| ShellVertex { shell, index })
            })
            .collect();
        let patches =
            patch::around_seams(&surface, may_cross, work)?.into_iter().map(|(patch, site)| {
                site.triangles.iter().for_each(|&triangle| replace(&surface, triangle));
                let own =
                    site.vertices.iter().map(|&vertex| own_vertices.get(vertex as usize).copied());
                (Arc::new(patch), own.collect())
            });
        Ok(Self { patches: patches.collect(), replaced, faults })
    }
}
