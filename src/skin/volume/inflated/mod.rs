//! The cells of an inflated outline: columns over the drawing, sliced into layers parallel to it.
//!
//! The cells depend on the outline and the thickness alone, so twins share them. The grid lies
//! along the outline's own axes, so mirrored outlines get mirrored cells. Points here are in the
//! part's drawing, with the height above it as z.

mod columns;
mod height_field;
pub mod raster;

use nalgebra::{Isometry2, Matrix2, Similarity2};

use super::grid::{Cell, CellGrid, Link, merge_links};
use crate::error::Result;
use crate::geometry::{Bounds3, Point2, Point3, Vector2, Vector3, edges};
use crate::outline::Outline;
use crate::sparse::{Sum, Term};
use crate::work::Work;
use columns::Columns;
use height_field::HeightField;
use raster::Raster;

/// How many of the widest columns span the part's greatest radius.
const COLUMNS_PER_RADIUS: f64 = 2.4;
/// The resolution of a part without bones, against one with.
const BONELESS_DETAIL: f64 = 0.5;
/// At least this many pixels span the part's mean radius, within the limits below.
const PIXELS_PER_RADIUS: f64 = 2.25;
/// The most pixels along the outline's longer side, within it, and along its rings. They bound the
/// time and memory that a hairy or winding outline can take.
const MAX_PIXELS_ACROSS: f64 = 384.0;
const MAX_PIXELS_INSIDE: f64 = 4_000.0;
const MAX_PIXELS_AROUND: f64 = 4_000.0;
/// A layer's height as a share of its column's width, at thickness 1. Cells are never flatter
/// than cubes, so a thin part has one layer.
const LAYER_HEIGHT: f64 = 1.4;
/// A column gets another layer if it would fill this share of the layer's height.
const MIN_LAYER_FILL: f64 = 0.35;
/// Below this difference between its second moments, as a share of their sum, an outline has no
/// axes of its own, and the grid follows the drawing's.
const ROUND: f64 = 0.02;

/// A column's cells: `middle` lies on the plane, with `layers` more on either side of it.
#[derive(Clone, Copy, Debug)]
struct Stack {
    middle: i32,
    layers: i32,
    /// A layer's height, in pixels.
    step: f64,
}

impl Stack {
    fn cell(&self, layer: i32) -> usize {
        (self.middle + layer.clamp(-self.layers, self.layers)) as usize
    }

    /// Divides a column's `share` among the layers around a height, by a quadratic B-spline that is
    /// level beyond the outermost layers.
    #[inline]
    fn spread(&self, height: f32, share: f32, terms: &mut Vec<Term>) {
        let Self { middle, layers, step } = *self;
        let reach = layers as f32 + 0.5;
        let place = (height / step as f32).clamp(-reach, reach) + reach;
        let layer = (place as i32).min(2 * layers);
        let (cell, t) = ((middle - layers + layer) as u32, place - layer as f32);
        let mut own = share;
        if layer > 0 {
            let below = 0.5 * share * (1.0 - t) * (1.0 - t);
            terms.push((cell - 1, below));
            own -= below;
        }
        if layer < 2 * layers {
            let above = 0.5 * share * t * t;
            terms.push((cell + 1, above));
            own -= above;
        }
        terms.push((cell, own));
    }

    /// Each cell within `height` of the plane, with its floor and ceiling.
    fn slices(self, height: f64) -> impl Iterator<Item = (usize, f64, f64)> {
        let ceiling = move |layer: i32| match layer {
            _ if layer >= self.layers => height,
            _ if layer < -self.layers => -height,
            _ => ((f64::from(layer) + 0.5) * self.step).clamp(-height, height),
        };
        let all = -self.layers..=self.layers;
        all.map(move |l| (self.cell(l), ceiling(l - 1), ceiling(l))).filter(|s| s.2 > s.1)
    }
}

#[derive(Debug)]
pub struct InflatedGrid {
    cells: Vec<Cell>,
    links: Vec<Link>,
    bounds: Bounds3,
    thickness: f64,
    to_pixels: Similarity2<f64>,
    height_field: HeightField,
    columns: Columns,
    stacks: Vec<Stack>,
}

impl InflatedGrid {
    /// A part without bones has no joints to resolve, and gets wider cells.
    pub fn new(outline: &Outline, thickness: f64, has_bones: bool, work: &Work) -> Result<Self> {
        let detail = if has_bones { 1.0 } else { BONELESS_DETAIL };
        let (to_pixels, depth) = choose_grid(outline, detail, work)?;
        let height_field = inflate(outline, &to_pixels, work)?;
        let columns = Columns::new(&height_field, depth, detail);
        work.check()?;

        let pixel = to_pixels.scaling().recip();
        let heights: Vec<f64> = height_field.squares.iter().map(|h| thickness * h.sqrt()).collect();
        let stacks = stack(&columns, &heights, thickness);
        let (mut cells, mut links) = slice(&height_field.raster, &columns, &stacks, &heights);
        let to_drawing = to_pixels.inverse();
        for cell in &mut cells {
            let flat = to_drawing * cell.centroid.xy();
            cell.centroid = Point3::new(flat.x, flat.y, cell.centroid.z * pixel);
            cell.volume *= pixel.powi(3);
            cell.width *= pixel;
        }
        for link in &mut links {
            link.conductance *= pixel;
            let [a, b] = link.cells.map(|end| cells[end as usize].width);
            link.tighten_neck(a.min(b) * (3.0 * thickness).min(1.0));
        }

        let (low, high) = outline.bounds();
        let top = pixel * heights.iter().copied().fold(0.0, f64::max);
        let bounds =
            Bounds3 { low: low.coords.push(-top).into(), high: high.coords.push(top).into() };
        Ok(Self { cells, links, bounds, thickness, to_pixels, height_field, columns, stacks })
    }
}

impl CellGrid for InflatedGrid {
    fn cells(&self) -> &[Cell] {
        &self.cells
    }

    fn links(&self) -> &[Link] {
        &self.links
    }

    fn bounds(&self) -> Bounds3 {
        self.bounds
    }

    fn depth(&self, point: Point3) -> Option<f64> {
        let (flat, scale) = (self.to_pixels * point.xy(), self.to_pixels.scaling());
        Some(self.height_field.depth(flat, point.z * scale, self.thickness)? / scale)
    }

    fn cell_near(&self, point: Point3) -> usize {
        let piece = self.height_field.raster.piece_near(self.to_pixels * point.xy());
        let stack = self.stacks[self.columns.of_piece[piece]];
        stack.cell((point.z * self.to_pixels.scaling() / stack.step).round() as i32)
    }

    fn stencil(&self, point: Point3, scratch: &mut Sum, terms: &mut Vec<Term>) {
        self.columns.add_shares(&self.height_field, self.to_pixels * point.xy(), scratch);
        let height = (point.z * self.to_pixels.scaling()) as f32;
        for (column, share) in scratch.drain() {
            self.stacks[column as usize].spread(height, share, terms);
        }
    }
}

fn inflate(outline: &Outline, to_pixels: &Similarity2<f64>, work: &Work) -> Result<HeightField> {
    let place = |ring: &Vec<Point2>| ring.iter().map(|point| to_pixels * point).collect();
    HeightField::new(Raster::new(&outline.rings().iter().map(place).collect::<Vec<_>>()), work)
}

/// The map from the drawing to pixels, and how often the widest column halves to reach a pixel.
fn choose_grid(outline: &Outline, detail: f64, work: &Work) -> Result<(Similarity2<f64>, usize)> {
    let (low, high) = outline.bounds();
    let (mut area, mut perimeter) = (0.0, 0.0);
    let (mut first, mut second) = (Vector2::zeros(), Matrix2::zeros());
    for ring in outline.rings() {
        for (a, b) in edges(ring) {
            let (a, b) = (a - low, b - low);
            let (triangle, both) = (a.perp(&b) / 2.0, a + b);
            area += triangle;
            perimeter += (b - a).norm();
            first += both * (triangle / 3.0);
            second += (a * a.transpose() + b * b.transpose() + both * both.transpose())
                * (triangle / 12.0);
        }
    }
    let centroid = first / area;
    let second = second / area - centroid * centroid.transpose();
    let stretch = Vector2::new(second.m11 - second.m22, 2.0 * second.m12);
    let angle = match outline.symmetry() {
        Some(line) => line.direction.y.atan2(line.direction.x),
        None if stretch.norm() > ROUND * second.trace() => stretch.y.atan2(stretch.x) / 2.0,
        None => 0.0,
    };
    let frame = Isometry2::new(low.coords + centroid, angle).inverse();
    let grid = |pixel: f64| Similarity2::from_isometry(frame, 1.0).append_scaling(pixel.recip());

    let least = ((high - low).norm() / MAX_PIXELS_ACROSS)
        .max((area / MAX_PIXELS_INSIDE).sqrt())
        .max(perimeter / MAX_PIXELS_AROUND);
    let wanted = (area / perimeter / (PIXELS_PER_RADIUS * detail)).max(2.0 * least);
    // A rough inflation finds the greatest radius.
    let squares = inflate(outline, &grid(wanted), work)?.squares;
    let radius = wanted * squares.into_iter().fold(0.0, f64::max).sqrt();
    let widest = (radius / (COLUMNS_PER_RADIUS * detail)).max(least);
    let depth = (widest / wanted).log2().ceil().max(0.0);
    Ok((grid(widest / depth.exp2()), depth as usize))
}

fn stack(columns: &Columns, heights: &[f64], thickness: f64) -> Vec<Stack> {
    let mut tops = vec![0.0_f64; columns.widths.len()];
    for (&column, &height) in columns.of_piece.iter().zip(heights) {
        tops[column] = tops[column].max(height);
    }
    let mut count = 0;
    let stacks = columns.widths.iter().zip(tops).map(|(width, top)| {
        let step = width * (LAYER_HEIGHT * thickness).max(1.0);
        let layers = (top / step + 0.5 - MIN_LAYER_FILL) as i32;
        count += 2 * layers + 1;
        Stack { middle: count - 1 - layers, layers, step }
    });
    stacks.collect()
}

/// The cells and their links, in pixels.
fn slice(
    raster: &Raster,
    columns: &Columns,
    stacks: &[Stack],
    heights: &[f64],
) -> (Vec<Cell>, Vec<Link>) {
    let count = stacks.last().map_or(0, |stack| stack.cell(stack.layers) + 1);
    let (mut cells, mut upward) = (vec![Cell::default(); count], vec![0.0; count]);
    for ((piece, &column), &height) in raster.pieces.iter().zip(&columns.of_piece).zip(heights) {
        let stack = stacks[column];
        for (cell, floor, ceiling) in stack.slices(height) {
            let volume = piece.area * (ceiling - floor);
            let centre = Vector3::new(piece.centroid.x, piece.centroid.y, (floor + ceiling) / 2.0);
            cells[cell].centroid += centre * volume;
            cells[cell].volume += volume;
            cells[cell].width = columns.widths[column];
            if ceiling < height {
                upward[cell] += piece.area / stack.step;
            }
        }
    }
    cells.iter_mut().for_each(|cell| cell.centroid /= cell.volume);

    let upward = (0..).zip(upward).filter(|link| link.1 > 0.0);
    let mut links = Vec::with_capacity(count + 2 * raster.faces.len());
    links.extend(upward.map(|(cell, area)| Link::face([cell, cell + 1], area)));
    for face in &raster.faces {
        let [a, b] = face.pieces.map(|piece| columns.of_piece[piece]);
        if a == b {
            continue;
        }
        let height = (heights[face.pieces[0]] + heights[face.pieces[1]]) / 2.0;
        let per_height = 2.0 * face.length / (columns.widths[a] + columns.widths[b]);
        for (from, floor, ceiling) in stacks[a].slices(height) {
            for (to, other_floor, other_ceiling) in stacks[b].slices(height) {
                let shared = ceiling.min(other_ceiling) - floor.max(other_floor);
                if shared > 0.0 {
                    links.push(Link::face([from, to], shared * per_height));
                }
            }
        }
    }
    merge_links(&mut links, &cells);
    (cells, links)
}
