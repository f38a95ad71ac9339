//! Cuts from each shell of a cluster what lies inside the others.
//!
//! A point's winding changes by one at each crossing, so it is counted along edges and seams, and
//! what has a winding of 0 is visible. Here all shells' triangles are numbered in one run, and so are
//! the vertices of their submeshes.

use rustc_hash::FxHashMap;

use super::fill;
use super::offsets::firsts;
use super::seam::Pair;
use super::submesh::Submesh;
use super::winding::shows;
use crate::error::Result;
use crate::geometry::Point3;
use crate::memo::Cached;
use crate::mesh::half_edges::{NONE, sides};
use crate::mesh::placed_shell::{PlacedShell, Vertex, meeting};
use crate::mesh::predicates::{Piercing, pierce};
use crate::sorting::Sorting;
use crate::work::Work;

/// All that a cluster depends on.
pub struct ClusterInput {
    /// The shells that reach into its box, in order. The cluster counts shells as this list does.
    pub shells: Vec<Cached<PlacedShell>>,
    pub pairs: Vec<Pair>,
}

/// What is visible of a cluster's submeshes.
pub struct Surface {
    /// The submeshes' vertices, hidden ones too, and then the new ones.
    pub vertices: Vec<Vertex>,
    /// Whether a vertex is a corner of a triangle that was cut, so that sliver removal may remove it.
    pub loose: Vec<bool>,
    /// A removed triangle's corners are [`NONE`].
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, the index of its shell.
    pub shells: Vec<u32>,
    /// For each triangle, its number in that shell; none for a piece of a cut one.
    pub whole: Vec<Option<u32>>,
    /// For each shell, its triangles that were cut.
    pub cut: Vec<Vec<u32>>,
}

impl Surface {
    /// The triangles that are left, with their indices.
    pub fn live(&self) -> impl Iterator<Item = (usize, [u32; 3])> {
        self.triangles.iter().copied().enumerate().filter(|(_, triangle)| triangle[0] != NONE)
    }
}

/// A crossing on an edge of a shell.
struct Stop {
    /// From the lower vertex to the higher.
    edge: [u32; 2],
    piercing: Piercing,
    vertex: u32,
    winding_after: i32,
}

/// A segment of a seam, as one of its two triangles has it.
struct Cut {
    triangle: u32,
    other_triangle: u32,
    other_shell: u32,
    /// The visible side of `triangle` is on the left.
    ends: [u32; 2],
}

struct Trimmer<'a> {
    shells: &'a [Cached<PlacedShell>],
    submeshes: &'a [Submesh],
    first_vertices: Vec<u32>,
    first_triangles: Vec<u32>,
    vertices: Vec<Vertex>,
    /// Of the submeshes' vertices and then of the crossings.
    windings: Vec<i32>,
    faults: &'a mut Vec<Point3>,
    work: &'a Work,
}

/// `submeshes` and `windings` are for each of the shells.
pub fn trim(
    ClusterInput { shells, pairs }: &ClusterInput,
    submeshes: &[Submesh],
    windings: &[&[i32]],
    faults: &mut Vec<Point3>,
    work: &Work,
) -> Result<Surface> {
    let own: usize = submeshes.iter().map(|submesh| submesh.vertices.len()).sum();
    let crossings: usize = pairs.iter().map(|(_, seam)| seam.crossings.len()).sum();
    let mut trimmer = Trimmer {
        shells,
        submeshes,
        first_vertices: firsts(submeshes.iter().map(|submesh| submesh.vertices.len())),
        first_triangles: firsts(shells.iter().map(|shell| shell.source.triangles.len())),
        vertices: Vec::with_capacity(own + 2 * crossings),
        windings: Vec::with_capacity(own + crossings),
        faults,
        work,
    };
    for ((shell, submesh), windings) in shells.iter().zip(submeshes).zip(windings) {
        work.check()?;
        trimmer.vertices.extend(submesh.vertices.iter().map(|&own| shell.vertices[own as usize]));
        trimmer.windings.extend(submesh.vertices.iter().map(|&own| windings[own as usize]));
    }
    trimmer.windings.resize(own + crossings, 0);
    let (mut stops, cuts) = trimmer.gather(pairs)?;
    trimmer.follow_edges(&mut stops)?;
    let borders = trimmer.follow_seams(&cuts)?;
    trimmer.keep_visible(&stops, &cuts, &borders)
}

impl Trimmer<'_> {
    /// The number here of one of a shell's own vertices.
    #[inline]
    fn number(&self, shell: usize, vertex: u32) -> u32 {
        self.first_vertices[shell] + self.submeshes[shell].place(vertex)
    }

    /// Numbers the crossings, and lists the stops edge by edge and the cuts triangle by triangle.
    fn gather(&mut self, pairs: &[Pair]) -> Result<(Vec<Stop>, Vec<Cut>)> {
        let (mut stops, mut cuts) = (Vec::new(), Vec::new());
        for (pair, seam) in pairs {
            self.work.check()?;
            let first = self.vertices.len() as u32;
            for (vertex, crossing) in (first..).zip(&seam.crossings) {
                let edge = crossing.edge.map(|end| self.number(pair[crossing.side], end));
                stops.push(Stop { edge, piercing: crossing.piercing, vertex, winding_after: 0 });
                self.vertices.push(crossing.vertex);
            }
            for segment in &seam.segments {
                let [a, b] =
                    [0, 1].map(|side| segment.triangles[side] + self.first_triangles[pair[side]]);
                let [start, end] = segment.ends.map(|end| end + first);
                cuts.push(Cut {
                    triangle: a,
                    other_triangle: b,
                    other_shell: pair[1] as u32,
                    ends: [start, end],
                });
                cuts.push(Cut {
                    triangle: b,
                    other_triangle: a,
                    other_shell: pair[0] as u32,
                    ends: [end, start],
                });
            }
        }
        // Shares are not negative, so they order as their bits do.
        stops.sort_unstable_by_key(|stop| {
            (stop.edge[0], stop.edge[1], stop.piercing.along.to_bits())
        });
        self.work.check()?;
        cuts.sort_unstable_by_key(|cut| (cut.triangle, cut.other_triangle));
        Ok((stops, cuts))
    }

    /// Counts the winding along each crossed edge.
    fn follow_edges(&mut self, stops: &mut [Stop]) -> Result<()> {
        for stops in stops.chunk_by_mut(|a, b| a.edge == b.edge) {
            self.work.check()?;
            let [mut winding, last_winding] = stops[0].edge.map(|end| self.windings[end as usize]);
            let mut sound = true;
            for stop in &mut *stops {
                stop.winding_after = winding + stop.piercing.step();
                self.windings[stop.vertex as usize] = winding.min(stop.winding_after);
                winding = stop.winding_after;
                sound &= winding >= 0;
            }
            if !sound || winding != last_winding {
                self.faults.push(self.vertices[stops[0].vertex as usize].position);
            }
        }
        Ok(())
    }

    /// The visible pieces of the seams, by triangle. Third shells divide them.
    fn follow_seams(&mut self, cuts: &[Cut]) -> Result<Vec<(u32, [u32; 2])>> {
        let (mut borders, mut piercings) = (Vec::with_capacity(cuts.len()), Vec::new());
        let mut corners = FxHashMap::default();
        for cuts in cuts.chunk_by(|a, b| a.triangle == b.triangle) {
            for cut in cuts.iter().filter(|cut| cut.triangle < cut.other_triangle) {
                self.work.check()?;
                let [start, end] = cut.ends.map(|end| self.vertices[end as usize].position);
                piercings.clear();
                for third in cuts.iter().filter(|third| third.other_shell != cut.other_shell) {
                    let (shell, triangle) = self.owner(third.other_triangle, third.other_shell);
                    piercings.extend(
                        pierce([start, end], &shell.triangle(triangle)).map(|at| (at, third)),
                    );
                }
                piercings.order_by(|a, b| a.0.along.total_cmp(&b.0.along));

                let (mut from, mut winding) = (cut.ends[0], self.windings[cut.ends[0] as usize]);
                let mut show = |from, to| {
                    borders.extend([(cut.triangle, [from, to]), (cut.other_triangle, [to, from])])
                };
                for &(piercing, third) in &piercings {
                    if winding.min(winding + piercing.step()) == 0 {
                        let mut triangles =
                            [cut.triangle, cut.other_triangle, third.other_triangle];
                        triangles.sort_unstable();
                        let corner = *corners.entry(triangles).or_insert_with(|| {
                            let point = start + (end - start) * piercing.along;
                            let vertex = meeting(triangles.map(|triangle| {
                                let shell = self
                                    .first_triangles
                                    .partition_point(|&first| first <= triangle)
                                    - 1;
                                let (shell, triangle) = self.owner(triangle, shell as u32);
                                shell.on_triangle(triangle, point)
                            }));
                            self.vertices.push(vertex);
                            self.vertices.len() as u32 - 1
                        });
                        if piercing.enters { show(from, corner) } else { from = corner }
                    }
                    winding += piercing.step();
                }
                if winding != self.windings[cut.ends[1] as usize] {
                    self.faults.push(start);
                } else if winding == 0 {
                    show(from, cut.ends[1]);
                }
            }
        }
        borders.sort_unstable();
        Ok(borders)
    }

    /// A triangle's shell, and that shell's own number for it.
    fn owner(&self, triangle: u32, shell: u32) -> (&PlacedShell, usize) {
        (&self.shells[shell as usize], (triangle - self.first_triangles[shell as usize]) as usize)
    }

    /// The whole triangles that are visible, and the visible pieces of those that are cut.
    fn keep_visible(
        self,
        stops: &[Stop],
        cuts: &[Cut],
        borders: &[(u32, [u32; 2])],
    ) -> Result<Surface> {
        let mut cut =
            cuts.chunk_by(|a, b| a.triangle == b.triangle).map(|cuts| cuts[0].triangle).peekable();
        let mut borders = borders.iter().peekable();
        let capacity = 2 * self.windings.len() + cuts.len();
        let (mut triangles, mut shells) =
            (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        let (mut loose, mut border) = (vec![false; self.vertices.len()], Vec::new());
        let mut whole = Vec::with_capacity(capacity);
        let mut own_cut = vec![Vec::new(); self.shells.len()];
        for (index, (shell, submesh)) in self.shells.iter().zip(self.submeshes).enumerate() {
            for &own in &submesh.triangles {
                self.work.check()?;
                let number = self.first_triangles[index] + own;
                let triangle = shell.source.triangles[own as usize].map(|v| self.number(index, v));
                if cut.next_if_eq(&number).is_none() {
                    match shows(triangle.map(|vertex| self.windings[vertex as usize])) {
                        Some(true) => {
                            triangles.push(triangle);
                            whole.push(Some(own));
                        }
                        Some(false) => {}
                        None => self.faults.push(self.vertices[triangle[0] as usize].position),
                    }
                    continue;
                }
                own_cut[index].push(own);
                border.clear();
                border.extend(
                    std::iter::from_fn(|| borders.next_if(|piece| piece.0 == number))
                        .map(|piece| piece.1),
                );
                sides(triangle)
                    .into_iter()
                    .for_each(|edge| self.add_visible_pieces(edge, stops, &mut border));
                border.iter().for_each(|piece| loose[piece[0] as usize] = true);
                if !border.is_empty()
                    && !fill::fill(&self.vertices, triangle, &mut border, &mut triangles)
                {
                    self.faults.push(self.vertices[border[0][0] as usize].position);
                }
                whole.resize(triangles.len(), None);
            }
            shells.resize(triangles.len(), index as u32);
        }
        Ok(Surface { vertices: self.vertices, loose, triangles, shells, whole, cut: own_cut })
    }

    fn add_visible_pieces(&self, [from, to]: [u32; 2], stops: &[Stop], pieces: &mut Vec<[u32; 2]>) {
        let edge = [from.min(to), from.max(to)];
        let stops = stops[stops.partition_point(|stop| stop.edge < edge)..]
            .iter()
            .take_while(|stop| stop.edge == edge);
        let (mut start, mut winding) = (edge[0], self.windings[edge[0] as usize]);
        for (end, winding_after) in
            stops.map(|stop| (stop.vertex, stop.winding_after)).chain([(edge[1], 0)])
        {
            if winding == 0 {
                pieces.push(if from < to { [start, end] } else { [end, start] });
            }
            (start, winding) = (end, winding_after);
        }
    }
}
