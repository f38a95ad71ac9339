//! Removes the slivers that cutting leaves along a seam, worst first, by collapsing and flipping
//! edges. No edit makes the surface cross itself or changes how it is connected.

use smallvec::SmallVec;

use super::cavities::label_pieces;
use super::clearance::{Change, Clearance};
use super::patch::Patch;
use super::shading::fillet;
use crate::error::Result;
use crate::geometry::{Point3, Vector3};
use crate::mesh::half_edges::{HalfEdges, NONE};
use crate::mesh::placed_shell::{Vertex, corners};
use crate::mesh::predicates::TriangleShape;
use crate::work::Work;

/// A triangle of lower quality is a sliver: a needle of about 10 degrees.
const SLIVER: f64 = 0.3;
/// A triangle of lower quality has no width but what the nudge gave it.
const DEGENERATE: f64 = 1e-4;
/// Lengths below this share of the tolerance cannot be seen, so shape does not matter there.
const SPECK: f64 = 0.05;
/// A triangle of lower quality, a needle of 2 degrees, is worse than a small flaw in the symmetry.
const SPLINTER: f64 = 0.06;
/// The share of the tolerance by which a seam or a mirror's line may move: for slivers, for splinters.
const LINE_TOLERANCES: [f64; 2] = [0.01, 0.5];
/// An edit turns no triangle's normal further than this, by the cosine.
const MAX_TURN: f64 = 0.5;

/// A patch after sliver removal. Empty if it was not manifold.
#[derive(Debug, Default)]
pub struct CleanPatch {
    /// The patch's vertices that its triangles still use, each with its connected piece.
    pub vertices: Vec<(u32, u32)>,
    pub piece_count: usize,
    pub triangles: Vec<[u32; 3]>,
    pub shells: Vec<u32>,
    /// The vertices whose normals change.
    pub normals: Vec<(u32, Vector3)>,
    pub faults: Vec<Point3>,
}

pub fn remove(patch: &Patch, work: &Work) -> Result<CleanPatch> {
    let Some(edges) = HalfEdges::new(patch.triangles.clone(), patch.vertices.len()) else {
        return Ok(CleanPatch {
            faults: patch.vertices.iter().map(|vertex| vertex.position).collect(),
            ..CleanPatch::default()
        });
    };
    let mut remover = SliverRemover {
        patch,
        vertices: patch.vertices.clone(),
        edges,
        shells: patch.shells.clone(),
        clearance: Clearance::new(patch),
        doubtful: Vec::new(),
        line_tolerance: LINE_TOLERANCES[0],
    };
    // Where twins meet, the nudge has split every vertex in two, and differently on each side.
    // Merging them, and levelling what that leaves, makes the two sides mirror images again.
    if remover.remove_below(DEGENERATE, work)? {
        remover.level(work)?;
    }
    remover.remove_below(SLIVER, work)?;
    remover.line_tolerance = LINE_TOLERANCES[1];
    remover.remove_below(SPLINTER, work)?;
    let faults = remover.clearance.faults(&remover.vertices, patch.triangles.len(), work)?;
    let normals = fillet(&remover.vertices, &remover.edges, &remover.shells);
    let left = remover.edges.triangles.into_iter().zip(remover.shells).filter(|t| t.0[0] != NONE);
    let (triangles, shells): (Vec<_>, _) = left.unzip();
    let (piece_count, pieces) = label_pieces(&triangles, patch.vertices.len(), work)?;
    let vertices = (0..).zip(pieces).filter(|&(_, piece)| piece != NONE).collect();
    Ok(CleanPatch { vertices, piece_count, triangles, shells, normals, faults })
}

struct Edit {
    edge: u32,
    changes: SmallVec<[Change; 8]>,
    /// The quality of the worst triangle that it makes.
    quality: f64,
    /// How far it moves the surface.
    error: f64,
}

struct SliverRemover<'a> {
    patch: &'a Patch,
    vertices: Vec<Vertex>,
    edges: HalfEdges,
    shells: Vec<u32>,
    clearance: Clearance<'a>,
    /// The triangles at and beside the edits of this round.
    doubtful: Vec<usize>,
    line_tolerance: f64,
}

impl SliverRemover<'_> {
    fn tolerance(&self, triangle: [u32; 3]) -> f64 {
        triangle.iter().fold(f64::INFINITY, |least, &vertex| {
            least.min(self.vertices[vertex as usize].tolerance)
        })
    }

    /// A triangle's quality, or less if it is small; infinite once it is removed.
    fn rank(&self, triangle: usize) -> f64 {
        let (corners, shape) = (self.edges.triangles[triangle], &self.clearance.shapes[triangle]);
        if corners[0] == NONE {
            f64::INFINITY
        } else {
            shape.quality.min(shape.width / self.tolerance(corners))
        }
    }

    /// Mends the triangles that rank below `limit`; false if there were none. It goes in rounds,
    /// so that nothing comes between an edit and its mirror image.
    fn remove_below(&mut self, limit: f64, work: &Work) -> Result<bool> {
        self.doubtful = (0..self.shells.len()).collect();
        let mut found = false;
        while !self.doubtful.is_empty() {
            let ranked = std::mem::take(&mut self.doubtful)
                .into_iter()
                .map(|triangle| (self.rank(triangle), triangle));
            let mut round: Vec<_> = ranked.filter(|&(rank, _)| rank < limit).collect();
            round.sort_unstable_by_key(|&(rank, triangle)| {
                (rank.max(DEGENERATE).to_bits(), triangle)
            });
            round.dedup();
            for (rank, triangle) in round {
                work.check()?;
                found = true;
                if self.rank(triangle) == rank {
                    self.remove_sliver(triangle as u32);
                }
            }
        }
        Ok(found)
    }

    /// Flips edges between the pieces of each cut triangle for as long as that improves them.
    fn level(&mut self, work: &Work) -> Result<()> {
        self.doubtful = (0..self.shells.len()).collect();
        while let Some(triangle) = self.doubtful.pop() {
            work.check()?;
            for edge in (0..3).map(|side| 3 * triangle as u32 + side) {
                let is_flat = |twin: u32| {
                    (self.clearance.shapes[twin as usize / 3].normal
                        - self.clearance.shapes[triangle].normal)
                        .norm()
                        < DEGENERATE
                };
                if self.edges.triangles[triangle][0] != NONE
                    && self.edges.twin(edge).is_some_and(is_flat)
                {
                    self.flip(edge);
                }
            }
        }
        Ok(())
    }

    /// Makes the first safe edit of: collapsing the shortest side, flipping the longest, and so on.
    fn remove_sliver(&mut self, triangle: u32) {
        let mut sides = [0, 1, 2].map(|side| {
            let [a, b, _] = corners(&self.vertices, self.edges.corners(3 * triangle + side));
            ((b - a).norm_squared(), 3 * triangle + side)
        });
        sides.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let [short, middle, long] = sides.map(|side| side.1);
        let _ =
            self.collapse(short) || self.flip(long) || self.collapse(middle) || self.flip(middle);
    }

    /// Collapses an edge towards the end that leaves better triangles, or else towards the other.
    fn collapse(&mut self, edge: u32) -> bool {
        let Some(twin) = self.edges.twin(edge) else { return false };
        let [a, b, _] = self.edges.corners(edge);
        if !(self.patch.loose[a as usize] && self.patch.loose[b as usize]) {
            return false;
        }
        let mut edits = [self.plan_collapse(edge), self.plan_collapse(twin)];
        let merit = |edit: &Option<Edit>| {
            edit.as_ref().map(|edit| {
                (
                    self.keeps_lines(edit.edge),
                    (edit.quality / DEGENERATE).round(),
                    self.edges.corners(edit.edge)[0],
                )
            })
        };
        if merit(&edits[0]) < merit(&edits[1]) {
            edits.swap(0, 1);
        }
        if edits[0].is_none() || !self.ends_share_only_two_neighbours(a, b) {
            return false;
        }
        let Some(edit) = edits.iter().flatten().find(|edit| self.is_safe(edit)) else {
            return false;
        };

        let [from, to, _] = self.edges.corners(edit.edge);
        let (gone, kept) = (self.vertices[from as usize], &mut self.vertices[to as usize]);
        kept.tolerance = kept.tolerance.min(gone.tolerance - 0.5 * edit.error);
        kept.mirrors |= gone.mirrors;
        if gone.parts > kept.parts {
            (kept.normal, kept.parts) = (gone.normal, gone.parts);
        }
        self.edges.collapse(edit.edge);
        self.record(edit);
        true
    }

    /// Whether an edge's end lies on every seam and mirror that its start does.
    fn keeps_lines(&self, edge: u32) -> bool {
        let [from, to, _] = self.edges.corners(edge).map(|vertex| &self.vertices[vertex as usize]);
        from.parts <= to.parts && from.mirrors & !to.mirrors == 0
    }

    /// Otherwise a collapse would pinch the surface.
    fn ends_share_only_two_neighbours(&self, a: u32, b: u32) -> bool {
        let neighbours = |vertex| self.edges.fan(vertex).map(|edge| self.edges.corners(edge)[1]);
        let around_a: SmallVec<[u32; 16]> = neighbours(a).collect();
        neighbours(b).filter(|other| around_a.contains(other)).count() == 2
    }

    fn plan_collapse(&self, edge: u32) -> Option<Edit> {
        let [from, to, _] = self.edges.corners(edge);
        let tolerance = self.vertices[from as usize].tolerance;
        let shift = self.vertices[to as usize].position - self.vertices[from as usize].position;
        let length = shift.norm();
        if !self.keeps_lines(edge) && length > self.line_tolerance * tolerance {
            return None;
        }
        let (mut edit, mut worst) =
            (Edit { edge, changes: SmallVec::new(), quality: 1.0, error: 0.0 }, 1f64);
        for leaving in self.edges.fan(from) {
            let ([_, b, c], triangle) = (self.edges.corners(leaving), leaving as usize / 3);
            let old = self.clearance.shapes[triangle];
            worst = worst.min(old.quality);
            if b == to || c == to {
                edit.changes.push(Change { triangle, corners: [NONE; 3], shape: old });
                continue;
            }
            let change = self.change(triangle, [to, b, c], &old, tolerance)?;
            edit.error = edit.error.max(change.shape.normal.dot(&shift).abs());
            edit.quality = edit.quality.min(change.shape.quality);
            if edit.error > tolerance {
                return None;
            }
            edit.changes.push(change);
        }
        (edit.quality > worst.min(SLIVER) || length < SPECK * tolerance).then_some(edit)
    }

    fn flip(&mut self, edge: u32) -> bool {
        let Some(twin) = self.edges.twin(edge) else { return false };
        let Some(edit) = self.plan_flip(edge, twin).filter(|edit| self.is_safe(edit)) else {
            return false;
        };
        let (near, far) = (edge as usize / 3, twin as usize / 3);
        let shell =
            self.shells[if self.clearance.shapes[near].area > self.clearance.shapes[far].area {
                near
            } else {
                far
            }];
        (self.shells[near], self.shells[far]) = (shell, shell);
        self.edges.flip(edge);
        self.record(&edit);
        true
    }

    fn plan_flip(&self, edge: u32, twin: u32) -> Option<Edit> {
        let ([a, b, c], [_, _, d]) = (self.edges.corners(edge), self.edges.corners(twin));
        let (near, far) = (edge as usize / 3, twin as usize / 3);
        let [one, other] = [near, far].map(|triangle| self.clearance.shapes[triangle]);
        let [small, large] = if other.area < one.area { [other, one] } else { [one, other] };
        let tolerance = self.tolerance([a, b, c]).min(self.vertices[d as usize].tolerance);
        // Only a loose vertex has all its edges in the patch.
        let (known, other) =
            [(c, d), (d, c)].into_iter().find(|&(end, _)| self.patch.loose[end as usize])?;
        let on_mirror = self.vertices[a as usize].mirrors & self.vertices[b as usize].mirrors != 0;
        let is_line = on_mirror || self.shells[near] != self.shells[far];
        if (is_line && small.width > self.line_tolerance * tolerance)
            || c == d
            || self.edges.between(known, other).is_some()
        {
            return None;
        }
        let changes = [
            self.change(near, [c, a, d], &large, tolerance)?,
            self.change(far, [d, b, c], &large, tolerance)?,
        ];
        let quality = changes[0].shape.quality.min(changes[1].shape.quality);
        let ([a, b, c], d) =
            (corners(&self.vertices, [a, b, c]), self.vertices[d as usize].position);
        let error = (b - a).cross(&(d - c)).try_normalize(0.0)?.dot(&(c - a)).abs();
        // A gain beyond rounding, so that flips cannot go round in a circle.
        let gains = quality > 1.01 * small.quality.min(large.quality) + f64::EPSILON.sqrt();
        (gains && error < tolerance).then(|| Edit {
            edge,
            changes: SmallVec::from_slice(&changes),
            quality,
            error,
        })
    }

    /// A triangle in place of `old`, unless it would face another way.
    fn change(
        &self,
        triangle: usize,
        new: [u32; 3],
        old: &TriangleShape,
        tolerance: f64,
    ) -> Option<Change> {
        let shape = TriangleShape::of(&corners(&self.vertices, new));
        let faces_out = || {
            new.iter()
                .map(|&vertex| self.vertices[vertex as usize].normal.dot(&shape.normal))
                .sum::<f64>()
                > 0.0
        };
        let is_speck = |shape: &TriangleShape| shape.width < SPECK * tolerance;
        let faces_well = shape.normal.dot(&old.normal) > MAX_TURN
            || (is_speck(old) && (is_speck(&shape) || faces_out()));
        (faces_well && shape.area > 0.0).then_some(Change { triangle, corners: new, shape })
    }

    fn is_safe(&mut self, edit: &Edit) -> bool {
        let [a, b, _] = self.edges.corners(edit.edge).map(|end| self.vertices[end as usize].normal);
        self.clearance.allows(&edit.changes, a.lerp(&b, 0.5))
    }

    /// Notes an edit that was made, and gives the slivers beside it another chance.
    fn record(&mut self, edit: &Edit) {
        self.clearance.apply(&edit.changes);
        for change in edit.changes.iter().filter(|change| change.corners[0] != NONE) {
            let beside =
                (0..3).filter_map(|side| self.edges.twin(3 * change.triangle as u32 + side));
            self.doubtful.extend(beside.map(|twin| twin as usize / 3).chain([change.triangle]));
        }
    }
}
