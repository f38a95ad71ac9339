//! Closes the holes that trimming leaves where parts cross without being fused.
//!
//! Two legs that are each fused to the torso, but not to each other, leave a lens-shaped hole
//! between their seams. It lies inside both legs, so plain triangles across it are enough.

use rustc_hash::{FxHashMap, FxHashSet};

use super::trim::Surface;
use crate::error::Result;
use crate::geometry::{Bounds3, Point3};
use crate::mesh::half_edges::sides;
use crate::mesh::placed_shell::corners;
use crate::mesh::predicates::TriangleShape;
use crate::sorting::Sorting;
use crate::work::Work;

/// An ear of lower quality is clipped only when no other is left.
const FLAT_EAR: f64 = 1e-3;

/// For each vertex, whether the triangles around it leave a gap.
pub fn open_vertices(triangles: impl Iterator<Item = [u32; 3]>, vertex_count: usize) -> Vec<bool> {
    // In a closed fan each neighbour comes once before the vertex and once after, so their hashes cancel.
    let hash = |vertex: u32| {
        let mixed = (u64::from(vertex) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    let mut balances = vec![0_u64; vertex_count];
    for [from, to] in triangles.flat_map(sides) {
        balances[from as usize] = balances[from as usize].wrapping_add(hash(to));
        balances[to as usize] = balances[to as usize].wrapping_sub(hash(from));
    }
    balances.into_iter().map(|balance| balance != 0).collect()
}

/// Closes the holes within `region`, outside which the surface is not known. Those that cannot be
/// closed are added to `faults`.
pub fn close(
    surface: &mut Surface,
    region: &Bounds3,
    faults: &mut Vec<Point3>,
    work: &Work,
) -> Result<()> {
    let mut is_open = open_vertices(surface.live().map(|each| each.1), surface.vertices.len());
    is_open
        .iter_mut()
        .zip(&surface.vertices)
        .for_each(|(open, at)| *open &= region.encloses(at.position));
    let border = Border::new(surface, &is_open);
    let mut edges: FxHashSet<[u32; 2]> =
        border.apexes.keys().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
    for hole in border.loops() {
        hole.iter().for_each(|corner| surface.loose[corner.0 as usize] = true);
        let place = surface.vertices[hole[0].0 as usize].position;
        if !clip_ears(hole, surface, &mut edges, work)? {
            faults.push(place);
        }
    }
    Ok(())
}

/// The edges at the open vertices.
struct Border {
    /// For each such edge, the third corner of its triangle and that triangle's shell.
    apexes: FxHashMap<[u32; 2], (u32, u32)>,
    /// Those between open vertices that have no triangle on their other side, sorted.
    edges: Vec<[u32; 2]>,
}

impl Border {
    fn new(surface: &Surface, is_open: &[bool]) -> Self {
        let open_ends = |edge: &[u32; 2]| edge.iter().filter(|&&end| is_open[end as usize]).count();
        let mut apexes = FxHashMap::default();
        for (index, [a, b, c]) in surface.live() {
            let turns = [([a, b], c), ([b, c], a), ([c, a], b)]
                .into_iter()
                .filter(|turn| open_ends(&turn.0) > 0);
            apexes.extend(turns.map(|(edge, apex)| (edge, (apex, surface.shells[index]))));
        }
        let is_border =
            |edge: &[u32; 2]| open_ends(edge) == 2 && !apexes.contains_key(&[edge[1], edge[0]]);
        let mut edges: Vec<_> = apexes.keys().copied().filter(is_border).collect();
        edges.order_by(Ord::cmp);
        Self { apexes, edges }
    }

    /// The border edge that follows one around its hole. Where several fans of triangles meet at a
    /// vertex, it is that of the next fan, so that closing the holes leaves one fan there.
    fn next(&self, [from, vertex]: [u32; 2]) -> Option<usize> {
        let around = |&neighbour: &u32| Some(self.apexes.get(&[neighbour, vertex])?.0);
        let same_fan = std::iter::successors(Some(from), around).take(self.apexes.len()).last()?;
        let own = self.edges.binary_search(&[vertex, same_fan]).ok()?;
        let first = self.edges.partition_point(|edge| edge[0] < vertex);
        Some(if self.edges.get(own + 1).is_some_and(|edge| edge[0] == vertex) {
            own + 1
        } else {
            first
        })
    }

    /// Each hole's vertices in order, each with the shell beside the edge that leaves it.
    fn loops(&self) -> Vec<Vec<(u32, u32)>> {
        let (mut seen, mut loops) = (vec![false; self.edges.len()], Vec::new());
        for start in 0..self.edges.len() {
            let (mut hole, mut at) = (Vec::new(), Some(start));
            while let Some(index) = at.filter(|&index| !std::mem::replace(&mut seen[index], true)) {
                hole.push((self.edges[index][0], self.apexes[&self.edges[index]].1));
                at = self.next(self.edges[index]);
            }
            loops.extend((at == Some(start) && !hole.is_empty()).then_some(hole));
        }
        loops
    }
}

/// Covers a hole by clipping the ear with the shortest diagonal again and again, which zips a
/// narrow hole shut. False if every diagonal is an edge already.
fn clip_ears(
    mut hole: Vec<(u32, u32)>,
    surface: &mut Surface,
    edges: &mut FxHashSet<[u32; 2]>,
    work: &Work,
) -> Result<bool> {
    let ear = |hole: &[(u32, u32)], tip: usize| {
        [1, 0, hole.len() - 1].map(|step| hole[(tip + step) % hole.len()].0)
    };
    while hole.len() >= 3 {
        work.check()?;
        let mut best: Option<((bool, f64), usize)> = None;
        for tip in 0..hole.len() {
            let [after, _, before] = ear(&hole, tip);
            let points = corners(&surface.vertices, ear(&hole, tip));
            let length = (points[0] - points[2]).norm_squared();
            let beats = |cost| best.is_none_or(|best| cost < best.0);
            if beats((false, length))
                && (hole.len() == 3 || after != before && !edges.contains(&[after, before]))
            {
                let cost = (TriangleShape::of(&points).quality < FLAT_EAR, length);
                best = if beats(cost) { Some((cost, tip)) } else { best };
            }
        }
        let Some((_, tip)) = best else { return Ok(false) };
        let triangle @ [after, _, before] = ear(&hole, tip);
        edges.extend([[after, before], [before, after]]);
        surface.triangles.push(triangle);
        surface.shells.push(hole.remove(tip).1);
        surface.whole.push(None);
    }
    Ok(true)
}
