//! A part's pieces gathered into columns: the leaves of a quadtree that is fine in thin limbs.
//!
//! Values on the columns are spread back over the pieces by subdivision, which on a regular grid
//! is Chaikin's scheme for quadratic B-splines. So the interpolant is smooth, stays within the
//! bounds of the values, and never jumps a gap.

use super::height_field::HeightField;
use super::raster::Face;
use crate::geometry::{DisjointSets, Point2};
use crate::sparse::{Rows, Sum, Term, fade_below};

/// A column is split while its limb's radius is less than this many of its widths.
const MIN_COLUMNS_PER_RADIUS: f64 = 1.5;
/// A column's share of a piece fades out below this. It keeps the rows short.
const MIN_SHARE: f32 = 0.002;

#[derive(Debug)]
pub struct Columns {
    /// Each column's width in pixels, the widest first.
    pub widths: Vec<f64>,
    /// The column that each piece lies in.
    pub of_piece: Vec<usize>,
    /// For each piece, the shares of the columns in the value at its pixel's centre.
    shares: Rows<Term>,
    /// For each piece and axis, the pieces before and after it.
    neighbours: Vec<[[Option<u32>; 2]; 2]>,
}

/// One connected bit of the outline's inside, within one square of a level of the quadtree.
#[derive(Clone, Copy, Default)]
struct Patch {
    square: [i32; 2],
    area: f64,
    radius: f64,
    /// The patch of the next coarser level that holds this one.
    parent: usize,
    /// The column that is or holds this patch; none if the patch is split.
    column: Option<usize>,
}

/// Level `l` has squares of 2^l pixels.
struct Level {
    patches: Vec<Patch>,
    faces: Vec<Face>,
}

impl Columns {
    /// The widest columns have 2^`depth` pixels a side, and the narrowest one. `detail` scales how
    /// readily they are split.
    pub fn new(height_field: &HeightField, depth: usize, detail: f64) -> Self {
        let raster = &height_field.raster;
        let patches = raster.pieces.iter().enumerate().map(|(index, piece)| Patch {
            square: piece.corner,
            area: piece.area,
            radius: height_field.radius(index),
            ..Patch::default()
        });
        let mut levels = vec![Level { patches: patches.collect(), faces: raster.faces.clone() }];
        for finer in 0..depth {
            let coarser = levels[finer].coarsen();
            levels.push(coarser);
        }
        let widths = choose_columns(&mut levels, detail);
        let of_piece: Vec<usize> = levels[0].patches.iter().filter_map(|p| p.column).collect();
        let shares = subdivide(&levels, &of_piece, &widths);

        // Of several pieces on one side, the one with the longest face counts.
        let mut neighbours = vec![[[None; 2]; 2]; of_piece.len()];
        let mut longest = vec![[[0.0; 2]; 2]; of_piece.len()];
        for &Face { pieces: [a, b], axis, length } in &raster.faces {
            for (piece, side, other) in [(a, 1, b), (b, 0, a)] {
                if length >= longest[piece][axis][side] {
                    longest[piece][axis][side] = length;
                    neighbours[piece][axis][side] = Some(other as u32);
                }
            }
        }
        Self { widths, of_piece, shares, neighbours }
    }

    /// Adds each column's share in the value at a point on or near the part: the shares of the four
    /// pieces around it, blended bilinearly.
    #[inline]
    pub fn add_shares(&self, height_field: &HeightField, point: Point2, sum: &mut Sum) {
        let piece = height_field.raster.piece_near(point);
        let corner = height_field.raster.pieces[piece].corner;
        let offset = [0, 1].map(|axis| (point[axis] - f64::from(corner[axis]) - 0.5) as f32);
        let next = |from: u32, axis: usize| {
            self.neighbours[from as usize][axis][usize::from(offset[axis] > 0.0)]
        };
        let (across, up) = (next(piece as u32, 0), next(piece as u32, 1));
        let diagonal = across.and_then(|p| next(p, 1)).or_else(|| next(up?, 0));
        let [x, y] = offset.map(|offset| offset.abs().min(0.5));
        let corners = [
            (Some(piece as u32), (1.0 - x) * (1.0 - y)),
            (across, x * (1.0 - y)),
            (up, (1.0 - x) * y),
            (diagonal, x * y),
        ];
        let present: f32 = corners.iter().map(|c| if c.0.is_some() { c.1 } else { 0.0 }).sum();
        let scale = present.recip();
        for (piece, share) in corners {
            if let Some(piece) = piece.filter(|_| share > 0.0) {
                sum.add(&self.shares[piece as usize], share * scale);
            }
        }
    }
}

impl Level {
    /// Makes the next level, and tells this one's patches their parents in it.
    fn coarsen(&mut self) -> Self {
        let square_above = |patch: &Patch| patch.square.map(|along| along >> 1);
        let mut sets = DisjointSets::new(self.patches.len());
        let mut faces = self.faces.clone();
        faces.retain(|&Face { pieces: [a, b], .. }| {
            let within = square_above(&self.patches[a]) == square_above(&self.patches[b]);
            if within {
                sets.join(a, b);
            }
            !within
        });
        let mut patches = Vec::new();
        for index in 0..self.patches.len() {
            let (first, child) = (sets.find(index), self.patches[index]);
            let parent = if first == index { patches.len() } else { self.patches[first].parent };
            if first == index {
                patches.push(Patch { square: square_above(&child), ..Patch::default() });
            }
            self.patches[index].parent = parent;
            patches[parent].area += child.area;
            patches[parent].radius = child.radius.max(patches[parent].radius);
        }
        faces.iter_mut().for_each(|f| f.pieces = f.pieces.map(|patch| self.patches[patch].parent));
        Self { patches, faces }
    }

    /// Averages the rows of the patches that are `loose` with their neighbours' along one axis: by
    /// (¼, ½, ¼) between whole squares, and in step with faces and areas between cut ones.
    fn blur(
        &self,
        rows: &Rows<Term>,
        axis: usize,
        width: f64,
        loose: impl Fn(&Patch) -> bool,
        sum: &mut Sum,
    ) -> Rows<Term> {
        let faces = self.faces.iter().filter(|face| face.axis == axis);
        let sides = faces.flat_map(|&Face { pieces: [a, b], length, .. }| {
            [(a, (b, length * width)), (b, (a, length * width))]
        });
        let sides = Rows::grouped(self.patches.len(), sides);
        let mut blurred = Rows::with_capacity(rows.len(), 2 * rows.start(rows.len()));
        let mut row = Vec::new();
        for (index, patch) in self.patches.iter().enumerate() {
            let sides = if loose(patch) { &sides[index] } else { &[] };
            let open: f64 = sides.iter().map(|side| side.1).sum();
            let scale = 0.25 / patch.area.max(open / 2.0);
            sum.add(&rows[index], (1.0 - open * scale) as f32);
            sides.iter().for_each(|&(other, side)| sum.add(&rows[other], (side * scale) as f32));
            row.extend(sum.drain());
            if axis == 1 {
                let cut = MIN_SHARE.min(0.5 / row.len() as f32);
                fade_below(&mut row, cut);
            }
            blurred.push(row.drain(..));
        }
        blurred
    }
}

/// Descends from the coarsest level until each patch is narrow enough for its limb. Returns the
/// columns' widths.
fn choose_columns(levels: &mut [Level], detail: f64) -> Vec<f64> {
    let mut widths = Vec::new();
    for level in (0..levels.len()).rev() {
        let (finer, coarser) = levels.split_at_mut(level + 1);
        let width = f64::from(1 << level);
        for patch in &mut finer[level].patches {
            patch.column = coarser.first().and_then(|above| above.patches[patch.parent].column);
            let fits = level == 0 || patch.radius >= MIN_COLUMNS_PER_RADIUS * detail * width;
            if patch.column.is_none() && fits {
                patch.column = Some(widths.len());
                widths.push(width);
            }
        }
    }
    widths
}

/// The columns' shares in each piece. A patch that is split takes its children's mean, and one
/// within a column takes its parent's value, blurred.
fn subdivide(levels: &[Level], of_piece: &[usize], widths: &[f64]) -> Rows<Term> {
    let mut sum = Sum::new(widths.len());
    let mut means: Vec<Rows<Term>> = vec![of_piece.iter().map(|&c| [(c as u32, 1.0)]).collect()];
    for (level, pair) in levels.windows(2).enumerate() {
        let children = pair[0].patches.iter().enumerate().map(|(i, p)| (p.parent, (i, p.area)));
        let children = Rows::grouped(pair[1].patches.len(), children);
        let mut rows = Rows::default();
        for (patch, children) in pair[1].patches.iter().zip(children.iter()) {
            for &(child, area) in children {
                sum.add(&means[level][child], (area / patch.area) as f32);
            }
            rows.push(sum.drain());
        }
        means.push(rows);
    }
    let mut rows = means.pop().unwrap_or_default();
    for (index, (level, means)) in levels.iter().zip(&means).enumerate().rev() {
        let width = f64::from(1 << index);
        let loose = |patch: &Patch| patch.column.is_some_and(|column| widths[column] > width);
        let mut finer = Rows::with_capacity(means.len(), 4 * rows.start(rows.len()));
        for (patch, mean) in level.patches.iter().zip(means.iter()) {
            finer.push(if loose(patch) { &rows[patch.parent] } else { mean }.iter().copied());
        }
        rows = finer;
        for axis in 0..2 {
            rows = level.blur(&rows, axis, width, loose, &mut sum);
        }
    }
    rows
}
