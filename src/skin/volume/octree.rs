//! The cells of an imported mesh: its voxel graph, gathered into the leaves of an octree.
//!
//! A cell is one connected bit of the solid within one cube, so two fingers in one cube are two
//! cells. Cubes are small only where a thin limb has a bone in it or near it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::grid::{Cell, CellGrid, Link, merge_links};
use crate::error::Result;
use crate::geometry::{Bounds3, DisjointSets, Point3, Vector3, segment_distance};
use crate::sparse::{IndexSet, Rows, Sum, Term, fade_below, larger};
use crate::voxels::{Face, Voxels};
use crate::work::Work;

/// The widest cubes have 2^this voxels a side, and the narrowest one.
const LEVELS: u32 = 3;
/// Near a bone, a cube is split while its limb's radius is less than this many of its widths.
const MIN_CELLS_PER_RADIUS: f64 = 1.4;
/// That rule leaves cubes of two voxels whole. They are split only as fingers need it: for a bone
/// that is shorter than this many of their widths, or for two that run side by side.
const MIN_CELLS_PER_BONE: f64 = 4.0;
/// In its own widths: a cube is near a bone if its content's centroid is within this.
const NEAR_BONE: f64 = 1.2;
/// In voxels: two bones whose ends are nearer than this meet at a joint.
const JOINT_GAP: f64 = 0.5;
/// A cell with less than this share of a neighbour's volume is a sliver, and joins that neighbour.
const SLIVER: f64 = 0.25;
/// In its own widths: how far from its centroid a cell has a share in the interpolation.
const SUPPORT: f64 = 1.6;
/// The share that a point's own cell has at the least, for a point that no support covers.
const LEAST_SHARE: f32 = 1e-6;

/// One connected bit of the solid within one cube.
#[derive(Clone, Copy, Default)]
struct Fragment {
    /// Any of its voxels.
    voxel: [u16; 3],
    volume: f64,
    /// Its volume times its centroid.
    moment: Vector3,
    /// The greatest depth within it.
    depth: f32,
}

/// The fragments in cubes of one size.
struct Level {
    fragments: Vec<Fragment>,
    /// Pairs of fragments that meet, with repeats.
    faces: Vec<[u32; 2]>,
    /// For each fragment of the level below, the one here that holds it.
    holders: Vec<u32>,
}

/// A cell's part in the interpolation, in voxels.
#[derive(Clone, Copy, Debug, Default)]
struct Kernel {
    centre: [f32; 3],
    /// One over the square of its radius.
    falloff: f32,
    height: f32,
}

impl Kernel {
    fn of(&Cell { centroid, volume, width }: &Cell) -> Self {
        let (falloff, height) =
            ((SUPPORT * width).powi(-2) as f32, (volume / width.powi(3)).min(1.0).sqrt() as f32);
        Self { centre: centroid.cast().into(), falloff, height }
    }
}

#[derive(Debug)]
pub struct OctreeGrid {
    voxels: Arc<Voxels>,
    /// From the mesh's own coordinates to the grid's. Its components differ at most in sign.
    scale: Vector3,
    cells: Vec<Cell>,
    links: Vec<Link>,
    cell_of_node: Vec<u32>,
    /// For each cell, the cells whose kernels reach into it through the solid, its own first.
    reaching: Rows<u32>,
    kernels: Vec<Kernel>,
}

impl OctreeGrid {
    /// `bones` are in the grid's coordinates.
    pub fn new(
        voxels: Arc<Voxels>,
        scale: Vector3,
        bones: &[[Point3; 2]],
        work: &Work,
    ) -> Result<Self> {
        let enter = |point: Point3| voxels.lattice.enter(point.coords.component_div(&scale).into());
        let bones: Vec<_> = bones.iter().map(|ends| ends.map(enter)).collect();
        let (mut cell_of_node, widths) = choose_cells(&voxels, &bones, work)?;
        let (widths, areas) = merge_slivers(&voxels, &mut cell_of_node, &widths);
        work.check()?;
        let (mut cells, boxes) = measure_cells(&voxels, &cell_of_node, &widths);
        let mut links = link_cells(&areas, &cells);
        let reaching = spread_kernels(&cells, &boxes, &links, work)?;
        let kernels = cells.iter().map(Kernel::of).collect();

        let unit = voxels.lattice.step * scale.x.abs();
        links.iter_mut().for_each(|link| link.conductance *= unit);
        for cell in &mut cells {
            let centroid = voxels.lattice.leave(cell.centroid).coords.component_mul(&scale).into();
            *cell = Cell { centroid, volume: cell.volume * unit.powi(3), width: cell.width * unit };
        }
        Ok(Self { voxels, scale, cells, links, cell_of_node, reaching, kernels })
    }

    #[inline]
    fn enter(&self, point: Point3) -> Point3 {
        self.voxels.lattice.enter(point.coords.component_div(&self.scale).into())
    }
}

impl CellGrid for OctreeGrid {
    fn cells(&self) -> &[Cell] {
        &self.cells
    }

    fn links(&self) -> &[Link] {
        &self.links
    }

    fn bounds(&self) -> Bounds3 {
        let Bounds3 { low, high } = self.voxels.lattice.bounds.padded(self.voxels.lattice.step);
        Bounds3::of(&[low, high].map(|corner| corner.coords.component_mul(&self.scale).into()))
    }

    fn depth(&self, point: Point3) -> Option<f64> {
        let node = &self.voxels.nodes[self.voxels.node_at(self.enter(point))?];
        Some(f64::from(node.depth).max(0.25) * self.voxels.lattice.step * self.scale.x.abs())
    }

    fn cell_near(&self, point: Point3) -> usize {
        self.cell_of_node[self.voxels.node_near(self.enter(point))] as usize
    }

    /// Shepard's interpolation, with smooth kernels of finite support.
    fn stencil(&self, point: Point3, _: &mut Sum, terms: &mut Vec<Term>) {
        let point = self.enter(point);
        let reaching = &self.reaching[self.cell_of_node[self.voxels.node_near(point)] as usize];
        let [x, y, z]: [f32; 3] = point.cast().into();
        terms.extend(reaching.iter().map(|&cell| {
            let Kernel { centre, falloff, height } = self.kernels[cell as usize];
            let square =
                (centre[0] - x).powi(2) + (centre[1] - y).powi(2) + (centre[2] - z).powi(2);
            (cell, height * larger(1.0 - square * falloff, 0.0).powi(3))
        }));
        terms[0].1 = terms[0].1.max(LEAST_SHARE);
        fade_below(terms, 0.0);
    }
}

impl Level {
    /// Gathers fragments into those of cubes with 2^`level` voxels a side.
    fn gather(
        finer: impl ExactSizeIterator<Item = Fragment> + Clone,
        faces: impl ExactSizeIterator<Item = [u32; 2]>,
        level: u32,
        voxels: &Voxels,
    ) -> Self {
        let cubes: Vec<_> =
            finer.clone().map(|fragment| voxels.lattice.cube(fragment.voxel, level)).collect();
        let mut sets = DisjointSets::new(finer.len());
        let leaves_cube = |&[a, b]: &[u32; 2]| {
            let is_within = cubes[a as usize] == cubes[b as usize];
            _ = is_within && sets.join(a as usize, b as usize);
            !is_within
        };
        let mut between = Vec::with_capacity(faces.len());
        between.extend(faces.filter(leaves_cube));
        let (mut fragments, mut holders) = (Vec::new(), Vec::<u32>::with_capacity(finer.len()));
        for (index, own) in finer.enumerate() {
            let first = sets.find(index);
            holders.push(if first == index { fragments.len() as u32 } else { holders[first] });
            fragments.extend(
                (first == index).then_some(Fragment { voxel: own.voxel, ..Fragment::default() }),
            );
            let holder = &mut fragments[holders[index] as usize];
            holder.volume += own.volume;
            holder.moment += own.moment;
            holder.depth = holder.depth.max(own.depth);
        }
        for [a, b] in &mut between {
            (*a, *b) = (holders[*a as usize], holders[*b as usize]);
        }
        Self { fragments, faces: between, holders }
    }

    /// For each fragment, about the radius of its limb: the greatest depth in it or beside it.
    fn radii(&self) -> Vec<f32> {
        let mut radii: Vec<_> = self.fragments.iter().map(|fragment| fragment.depth).collect();
        for [a, b] in self.faces.iter().map(|face| face.map(|fragment| fragment as usize)) {
            radii[a] = radii[a].max(self.fragments[b].depth);
            radii[b] = radii[b].max(self.fragments[a].depth);
        }
        radii
    }
}

/// Descends from the widest cubes until each fragment is narrow enough. Returns each node's cell,
/// and each cell's width.
fn choose_cells(
    voxels: &Voxels,
    bones: &[[Point3; 2]],
    work: &Work,
) -> Result<(Vec<u32>, Vec<f64>)> {
    let nodes = voxels.nodes.iter().map(|node| {
        let volume = f64::from(node.volume);
        Fragment {
            voxel: node.voxel,
            volume,
            moment: node.position.coords * volume,
            depth: node.depth,
        }
    });
    let faces = voxels.faces.iter().map(|face| face.nodes);
    let mut levels = vec![Level::gather(nodes, faces, 1, voxels)];
    for level in 2..=LEVELS {
        work.check()?;
        let Level { fragments, faces, .. } = &levels[levels.len() - 1];
        levels.push(Level::gather(fragments.iter().copied(), faces.iter().copied(), level, voxels));
    }

    let boxes: Vec<_> = bones.iter().map(|ends| Bounds3::of(ends)).collect();
    let (mut cells, mut widths) =
        (vec![None; levels[levels.len() - 1].fragments.len()], Vec::new());
    for (index, level) in levels.iter().enumerate().rev() {
        let width = f64::from(2 << index);
        let reach = NEAR_BONE * width;
        let fragments = cells.iter_mut().zip(&level.fragments).zip(level.radii());
        for ((cell, fragment), radius) in fragments.filter(|((cell, _), _)| cell.is_none()) {
            work.check()?;
            let centroid = (fragment.moment / fragment.volume).into();
            let mut near = bones.iter().zip(&boxes).filter_map(|(&[head, tail], bounds)| {
                (bounds.distance_squared(centroid) < reach * reach
                    && segment_distance(centroid, head, tail) < reach)
                    .then_some([head, tail])
            });
            let is_split = f64::from(radius) < MIN_CELLS_PER_RADIUS * width
                && if index > 0 { near.next().is_some() } else { are_fingers(near, width) };
            if !is_split {
                *cell = Some(widths.len() as u32);
                widths.push(width);
            }
        }
        cells = level.holders.iter().map(|&holder| cells[holder as usize]).collect();
    }
    Ok((split_into_voxels(voxels, &cells, &mut widths), widths))
}

/// Whether one of the bones is too short for cubes of this width, or two pass without a joint.
fn are_fingers(mut bones: impl Iterator<Item = [Point3; 2]>, width: f64) -> bool {
    let mut earlier = SmallVec::<[[Point3; 2]; 8]>::new();
    bones.any(|ends @ [head, tail]| {
        let meets = |other: &[Point3; 2]| {
            other.iter().any(|theirs| ends.iter().any(|own| (own - theirs).norm() < JOINT_GAP))
        };
        let passes = !earlier.iter().all(meets);
        earlier.push(ends);
        passes || (tail - head).norm() < MIN_CELLS_PER_BONE * width
    })
}

/// Each node's cell. Those that have none yet get a new one for each connected bit of their voxel.
fn split_into_voxels(voxels: &Voxels, cells: &[Option<u32>], widths: &mut Vec<f64>) -> Vec<u32> {
    let mut sets = DisjointSets::new(cells.len());
    for face in &voxels.faces {
        let (a, b) = (face.nodes[0] as usize, face.nodes[1] as usize);
        if cells[a].is_none() && voxels.nodes[a].voxel == voxels.nodes[b].voxel {
            sets.join(a, b);
        }
    }
    let mut all: Vec<u32> = Vec::with_capacity(cells.len());
    for (node, cell) in cells.iter().enumerate() {
        all.push(cell.or_else(|| all.get(sets.find(node)).copied()).unwrap_or_else(|| {
            widths.push(1.0);
            widths.len() as u32 - 1
        }));
    }
    all
}

/// For each of `count` cells, its neighbours with the area of all the `faces` between them.
fn shared_areas(faces: &[Face], cell_of_end: &[u32], count: usize) -> Rows<Term> {
    let mut sides = Vec::with_capacity(faces.len());
    for &Face { nodes: [a, b], area } in faces {
        let (a, b) = (cell_of_end[a as usize], cell_of_end[b as usize]);
        sides.extend((a != b).then_some((a, b, area)));
    }
    let sides =
        sides.iter().flat_map(|&(a, b, area)| [(a as usize, (b, area)), (b as usize, (a, area))]);
    let (mut sum, mut areas) = (Sum::new(count), Rows::default());
    for repeated in Rows::grouped(count, sides).iter() {
        sum.add(repeated, 1.0);
        areas.push(sum.drain());
    }
    areas
}

/// Joins each sliver to the neighbour that it shares the largest face with. Slivers would double
/// the unknowns, and resolve nothing. Returns the widths of the cells that are left, and
/// their [`shared_areas`].
fn merge_slivers(
    voxels: &Voxels,
    cell_of_node: &mut [u32],
    widths: &[f64],
) -> (Vec<f64>, Rows<Term>) {
    let mut volumes = vec![0.0; widths.len()];
    voxels
        .nodes
        .iter()
        .zip(&*cell_of_node)
        .for_each(|(node, &cell)| volumes[cell as usize] += f64::from(node.volume));
    let areas = shared_areas(&voxels.faces, cell_of_node, widths.len());
    let host = |cell: usize| {
        let swallows = |&&(other, _): &&Term| {
            widths[other as usize] <= widths[cell]
                && volumes[cell] < SLIVER * volumes[other as usize]
        };
        areas[cell]
            .iter()
            .filter(swallows)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|side| side.0 as usize)
    };
    let hosts: Vec<_> = (0..widths.len()).map(host).collect();
    let (mut numbers, mut kept) = (vec![0; widths.len()], Vec::new());
    for cell in (0..widths.len()).filter(|&cell| hosts[cell].is_none()) {
        numbers[cell] = kept.len() as u32;
        kept.push(widths[cell]);
    }
    // A host is four times as large as its sliver, so these chains are short.
    let last_host =
        |cell: usize| std::iter::successors(Some(cell), |&cell| hosts[cell]).last().unwrap_or(cell);
    let numbers: Vec<_> = (0..widths.len()).map(|cell| numbers[last_host(cell)]).collect();
    cell_of_node.iter_mut().for_each(|cell| *cell = numbers[*cell as usize]);
    let faces = (0..).zip(areas.iter()).flat_map(|(cell, sides)| {
        let later = sides.iter().filter(move |side| side.0 > cell);
        later.map(move |&(other, area)| Face { nodes: [cell, other], area })
    });
    let areas = shared_areas(&faces.collect::<Vec<_>>(), &numbers, kept.len());
    (kept, areas)
}

/// The cells, and a box around each one's nodes.
fn measure_cells(
    voxels: &Voxels,
    cell_of_node: &[u32],
    widths: &[f64],
) -> (Vec<Cell>, Vec<Bounds3>) {
    let mut cells: Vec<_> = widths.iter().map(|&width| Cell { width, ..Cell::default() }).collect();
    let mut boxes = vec![Bounds3::EMPTY; widths.len()];
    for (node, &cell) in voxels.nodes.iter().zip(cell_of_node) {
        let (cell, bounds) = (&mut cells[cell as usize], &mut boxes[cell as usize]);
        cell.volume += f64::from(node.volume);
        cell.centroid += node.position.coords * f64::from(node.volume);
        *bounds = bounds.union(Bounds3::of(&[node.position]));
    }
    cells.iter_mut().for_each(|cell| cell.centroid /= cell.volume);
    (cells, boxes.into_iter().map(|bounds| bounds.padded(0.5)).collect())
}

fn link_cells(areas: &Rows<Term>, cells: &[Cell]) -> Vec<Link> {
    let mut links = Vec::new();
    for (cell, sides) in areas.iter().enumerate() {
        for &(other, area) in sides.iter().filter(|side| side.0 as usize > cell) {
            let (own, beyond) = (cells[cell], cells[other as usize]);
            let distance =
                (own.centroid - beyond.centroid).norm().max((own.width + beyond.width) / 4.0);
            links.push(Link::face([cell, other as usize], f64::from(area) / distance));
        }
    }
    merge_links(&mut links, cells);
    for link in &mut links {
        let [a, b] =
            link.cells.map(|end| cells[end as usize]).map(|cell| cell.volume / cell.width.powi(2));
        link.tighten_neck(a.min(b));
    }
    links
}

/// Floods each cell's kernel over the cells that it reaches, so that it never jumps a gap.
fn spread_kernels(
    cells: &[Cell],
    boxes: &[Bounds3],
    links: &[Link],
    work: &Work,
) -> Result<Rows<u32>> {
    let ends =
        links.iter().flat_map(|&Link { cells: [a, b], .. }| [(a as usize, b), (b as usize, a)]);
    let neighbours = Rows::grouped(cells.len(), ends);
    let mut reached: Vec<(u32, u32)> = (0..cells.len() as u32).map(|cell| (cell, cell)).collect();
    let (mut seen, mut front) = (IndexSet::new(cells.len()), Vec::new());
    for (source, cell) in (0..).zip(cells) {
        work.check()?;
        seen.clear();
        seen.extend([source]);
        front.push(source);
        while !front.is_empty() {
            let known = seen.members().len();
            front.drain(..).for_each(|from| seen.extend(neighbours[from as usize].iter().copied()));
            // Every candidate is written, so that the loop has no branch to guess.
            front.extend_from_slice(&seen.members()[known..]);
            let mut count = 0;
            for &next in &seen.members()[known..] {
                let square = boxes[next as usize].distance_squared(cell.centroid);
                front[count] = next;
                count += usize::from(square < (SUPPORT * cell.width).powi(2));
            }
            front.truncate(count);
            reached.extend(front.iter().map(|&next| (next, source)));
        }
    }
    Ok(Rows::grouped(cells.len(), reached.iter().map(|&(cell, source)| (cell as usize, source))))
}
