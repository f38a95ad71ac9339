//! What is inside the mesh, by rays along the three axes through the centres of the voxels.
//!
//! Along a ray, each piece of the mesh encloses some stretches. A voxel is inside if two of its
//! three rays say so, which closes a hole that only one of them passes through.

use super::graph::{Face, Node};
use super::lattice::Lattice;
use super::patches::Patches;
use super::surface::Surface;
use crate::error::Result;
use crate::geometry::Point3;
use crate::sorting::Sorting;
use crate::work::Work;

/// In voxels: crossings of one piece that are nearer than this are a doubled face.
const DOUBLED: f64 = 1e-6;
/// The two lowest bits of a voxel's marks count its votes. The next three tell, for each axis,
/// whether the surface lies between its centre and the next voxel's.
const VOTES: u8 = 3;
const BLOCKED: u8 = 4;

/// Where a ray passes through the surface.
#[derive(Clone, Copy)]
struct Crossing {
    /// The index of the ray's first voxel.
    ray: u32,
    along: f64,
    piece: u32,
    patch: u32,
    /// 1 where the ray meets a triangle's front, -1 its back, and 0 for a face with two fronts.
    facing: i8,
    /// Whether the ray is in the solid from here to the next crossing.
    is_covered: bool,
}

impl Crossing {
    /// How many voxel centres lie before it on its ray.
    fn centres_before(&self) -> usize {
        (self.along + 0.5) as usize
    }
}

/// Nodes at the outside of the solid, each with its nearest point of that outside.
pub type Boundary = Vec<(u32, Point3)>;

#[derive(Debug)]
pub struct Interior {
    /// For each voxel, its inner node. Node 0 is a patch, so 0 means none.
    nodes: Vec<u32>,
}

impl Interior {
    /// Adds the inner nodes, and their faces with each other and with the patches.
    pub fn new(
        surface: &Surface,
        patches: &Patches,
        lattice: &Lattice,
        nodes: &mut Vec<Node>,
        faces: &mut Vec<Face>,
        work: &Work,
    ) -> Result<(Self, Boundary)> {
        let (strides, mut marks) = (lattice.strides(), vec![0_u8; lattice.count()]);
        let mut crossings = cast(surface, patches, lattice, work)?;
        for (axis, crossings) in crossings.iter_mut().enumerate() {
            for ray in crossings.chunk_by_mut(|a, b| a.ray == b.ray) {
                work.check()?;
                mark_covered(ray);
                let voxel = |centre: usize| ray[0].ray as usize + centre * strides[axis];
                ray.iter().for_each(|crossing| {
                    marks[voxel(crossing.centres_before() - 1)] |= BLOCKED << axis
                });
                for pair in ray.windows(2).filter(|pair| pair[0].is_covered) {
                    (pair[0].centres_before()..pair[1].centres_before())
                        .for_each(|centre| marks[voxel(centre)] += 1);
                }
            }
        }

        let is_inside = |mark: &u8| mark & VOTES >= 2;
        let count = marks.iter().filter(|mark| is_inside(mark)).count();
        nodes.reserve_exact(count);
        faces.reserve(3 * count + 2 * crossings.iter().map(Vec::len).sum::<usize>());
        let (mut interior, first) = (Self { nodes: vec![0; marks.len()] }, nodes.len());
        let rows = marks.chunks(strides[1]).enumerate();
        for (row, marks) in rows.filter(|(_, marks)| marks.iter().fold(0, |a, b| a | b) != 0) {
            let [y, z] = [row % lattice.size[1], row / lattice.size[1]];
            for x in (0..marks.len()).filter(|&x| is_inside(&marks[x])) {
                let voxel = [x as u16, y as u16, z as u16];
                interior.nodes[row * strides[1] + x] = nodes.len() as u32;
                nodes.push(Node {
                    position: Point3::new(x as f64 + 0.5, y as f64 + 0.5, z as f64 + 0.5),
                    voxel,
                    volume: 1.0,
                    depth: 0.0,
                });
            }
        }
        let mut boundary = Boundary::new();
        for (node, own) in (first as u32..).zip(&nodes[first..]) {
            work.check()?;
            let index = lattice.index(own.voxel);
            for (axis, stride) in strides.into_iter().enumerate() {
                for (lower, other, side) in
                    [(index, index + stride, 0.5), (index - stride, index - stride, -0.5)]
                {
                    match interior.nodes[other] {
                        _ if marks[lower] & BLOCKED << axis != 0 => {}
                        // The solid ends here with no surface: this is the lid of a hole.
                        0 => {
                            boundary.push((node, own.position + nalgebra::Vector3::ith(axis, side)))
                        }
                        next if other > index => {
                            faces.push(Face { nodes: [node, next], area: 1.0 })
                        }
                        _ => {}
                    }
                }
            }
        }
        for (axis, crossings) in crossings.iter().enumerate() {
            for ray in crossings.chunk_by(|a, b| a.ray == b.ray) {
                work.check()?;
                interior.join_to_surface(ray, strides[axis], nodes, faces, &mut boundary);
            }
        }
        Ok((interior, boundary))
    }

    #[inline]
    pub fn node(&self, voxel: usize) -> Option<usize> {
        Some(self.nodes[voxel] as usize).filter(|&node| node > 0)
    }

    /// Joins each crossing's patch to what lies before and after it in the solid: an inner node, or
    /// the other side of something thinner than a voxel.
    fn join_to_surface(
        &self,
        ray: &[Crossing],
        stride: usize,
        nodes: &[Node],
        faces: &mut Vec<Face>,
        boundary: &mut Boundary,
    ) {
        let inner = |centre: usize| {
            self.node(ray[0].ray as usize + centre * stride).map(|node| node as u32)
        };
        for (index, crossing) in ray.iter().enumerate() {
            let (centre, patch) = (crossing.centres_before(), crossing.patch);
            let (earlier, later) =
                (index.checked_sub(1).map(|before| &ray[before]), ray.get(index + 1));
            let is_beside = |other: Option<&Crossing>| {
                other.is_some_and(|other| other.centres_before() == centre)
            };
            let before = inner(centre - 1).filter(|_| !is_beside(earlier));
            let after = inner(centre).filter(|_| !is_beside(later));
            let across =
                later.filter(|_| is_beside(later) && crossing.is_covered).map(|later| later.patch);
            let others =
                [before, after, across].into_iter().flatten().filter(|&other| other != patch);
            faces.extend(others.map(|other| Face { nodes: [patch, other], area: 1.0 }));

            let is_solid_before =
                before.is_some() || earlier.is_some_and(|earlier| earlier.is_covered);
            if !(is_solid_before && (after.is_some() || crossing.is_covered)) {
                boundary.push((patch, nodes[patch as usize].position));
            }
        }
    }
}

/// For each axis, all crossings of its rays, ray by ray and in order along each.
fn cast(
    surface: &Surface,
    patches: &Patches,
    lattice: &Lattice,
    work: &Work,
) -> Result<[Vec<Crossing>; 3]> {
    let (mut all, strides): ([Vec<Crossing>; 3], _) = (Default::default(), lattice.strides());
    let before = |along: f64| (along + 0.5) as u16;
    let centres_before: Vec<_> =
        surface.points.iter().map(|at| [before(at.x), before(at.y), before(at.z)]).collect();
    for &triangle in &surface.triangles {
        work.check()?;
        let [a, b, c] = triangle.map(|point| centres_before[point as usize]);
        let between = |axis: usize| {
            let (a, b, c) = (u32::from(a[axis]), u32::from(b[axis]), u32::from(c[axis]));
            a.min(b).min(c)..a.max(b).max(c)
        };
        let centres = [between(0), between(1), between(2)];
        for (axis, crossings) in all.iter_mut().enumerate() {
            let [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
            if centres[u].is_empty() || centres[v].is_empty() {
                continue;
            }
            let corners = triangle.map(|point| surface.points[point as usize]);
            for (i, j) in centres[u].clone().flat_map(|i| centres[v].clone().map(move |j| (i, j))) {
                let flat = corners.map(|corner| {
                    [corner[u] - (f64::from(i) + 0.5), corner[v] - (f64::from(j) + 0.5)]
                });
                // Two triangles get exactly opposite areas from the edge between them, so no ray slips through.
                let areas = [[1, 2], [2, 0], [0, 1]]
                    .map(|[a, b]| flat[a][0] * flat[b][1] - flat[a][1] * flat[b][0]);
                if areas.iter().all(|&area| area > 0.0) || areas.iter().all(|&area| area < 0.0) {
                    let whole: f64 = areas.iter().sum();
                    let nearest =
                        (1..3).fold(
                            0,
                            |best, k| if areas[k].abs() > areas[best].abs() { k } else { best },
                        );
                    crossings.push(Crossing {
                        ray: i * strides[u] as u32 + j * strides[v] as u32,
                        along: (0..3).map(|k| areas[k] / whole * corners[k][axis]).sum(),
                        piece: surface.pieces[triangle[0] as usize],
                        patch: patches.of_point[triangle[nearest] as usize],
                        facing: if whole < 0.0 { 1 } else { -1 },
                        is_covered: false,
                    });
                }
            }
        }
    }
    for crossings in &mut all {
        work.check()?;
        crossings.sort_unstable_by_key(|crossing| {
            (crossing.ray, crossing.along.to_bits(), crossing.patch)
        });
        crossings.dedup_by(|next, kept| {
            let is_doubled = (next.ray, next.piece) == (kept.ray, kept.piece)
                && next.along - kept.along < DOUBLED;
            kept.facing *= i8::from(!is_doubled || next.facing == kept.facing);
            is_doubled
        });
    }
    Ok(all)
}

/// Marks the stretches of one ray that are in the solid.
///
/// A piece that the ray enters as often as it leaves is solid where its winding number is not 0,
/// which holds for one that is inside out or crosses itself. A piece whose faces do not agree is
/// solid between alternate crossings. The rest are open, and are taken together: a front that is
/// followed by a back encloses what is between them.
fn mark_covered(ray: &mut [Crossing]) {
    type Few<T> = smallvec::SmallVec<[T; 16]>;
    let mut order: Few<usize> = (0..ray.len()).collect();
    order.order_by(|&a, &b| ray[a].piece.cmp(&ray[b].piece));
    let (mut changes, mut open) = (Few::from_elem(0_i32, ray.len()), Few::new());
    for own in order.chunk_by(|&a, &b| ray[a].piece == ray[b].piece) {
        let facings = || own.iter().map(|&index| i32::from(ray[index].facing));
        if facings().sum::<i32>() == 0 && facings().any(|facing| facing != 0) {
            let mut winding = 0;
            for (&index, facing) in own.iter().zip(facings()) {
                changes[index] = i32::from(winding + facing != 0) - i32::from(winding != 0);
                winding += facing;
            }
        } else if own.len() % 2 == 0 {
            own.iter()
                .zip([1, -1].into_iter().cycle())
                .for_each(|(&index, change)| changes[index] = change);
        } else {
            open.extend_from_slice(own);
        }
    }
    open.sort_unstable();
    for pair in
        open.windows(2).filter(|pair: &&[usize]| ray[pair[0]].facing > 0 && ray[pair[1]].facing < 0)
    {
        (changes[pair[0]], changes[pair[1]]) = (1, -1);
    }
    let mut cover = 0;
    for (crossing, change) in ray.iter_mut().zip(changes) {
        cover += change;
        crossing.is_covered = cover > 0;
    }
}
