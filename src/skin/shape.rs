//! One part's volume as cells: its columns, sliced into layers parallel to its plane.
//!
//! A shape depends on the outline and the thickness alone, so it is kept while a part moves and is
//! shared by twins. Its grid lies along the outline's own axes, so mirrored outlines get mirrored
//! cells. Points here are in the part's drawing, with the height above it as z.

use std::sync::Arc;

use nalgebra::{Isometry2, Matrix2, Similarity2};

use super::columns::Columns;
use super::raster::Raster;
use super::relief::Relief;
use super::sparse::Sum;
use super::tap::Tap;
use crate::error::Result;
use crate::geometry::{Point2, Point3, Vector2, Vector3, edges};
use crate::outline::Outline;
use crate::work::Work;

/// How many of the widest columns span the part's greatest radius.
const COLUMNS_PER_RADIUS: f64 = 2.4;
/// The resolution of a part without bones, against one with.
const BONELESS_DETAIL: f64 = 0.5;
/// A link is a neck if it conducts less than this share of a whole face of the part.
const NECK: f64 = 0.05;
/// The tension in the narrowest neck. What lies beyond then keeps within a few hundredths.
const NECK_TENSION: f64 = 20.0;
/// At least this many pixels span the part's mean radius, within the limits below.
const PIXELS_PER_RADIUS: f64 = 4.5;
/// The most pixels along the outline's longer side, within it, and along its rings. They bound the
/// time and memory that a hairy or winding outline can take.
const MAX_PIXELS_ACROSS: f64 = 768.0;
const MAX_PIXELS_INSIDE: f64 = 16_000.0;
const MAX_PIXELS_AROUND: f64 = 8_000.0;
/// A layer's height as a share of its column's width, at thickness 1. Cells are never flatter
/// than cubes, so a thin part has one layer.
const LAYER_HEIGHT: f64 = 1.4;
/// A column gets another layer if it would fill this share of the layer's height.
const MIN_LAYER_FILL: f64 = 0.35;
/// Below this difference between its second moments, as a share of their sum, an outline has no
/// axes of its own, and the grid follows the drawing's.
const ROUND: f64 = 0.02;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    pub centroid: Point3,
    pub volume: f64,
    pub width: f64,
}

/// Two cells that exchange flux.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub cells: [u32; 2],
    /// For a face, its area over the distance between the cells.
    pub conductance: f64,
    /// How hard the link also resists a difference between its cells, in units of conductance /
    /// width². Bending alone does not hold what hangs by a narrow contact: it may take any value
    /// at almost no cost.
    pub tension: f64,
}

impl Link {
    fn face(cells: [usize; 2], conductance: f64) -> Self {
        Self { cells: cells.map(|cell| cell as u32), conductance, tension: 0.0 }
    }
}

/// All that a shape depends on.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub thickness: f64,
    /// A part without bones has no joints to resolve, and gets wider cells.
    pub has_bones: bool,
    pub outline: Arc<Outline>,
}

impl Recipe {
    /// Whether the two give the same shape.
    pub fn matches(&self, other: &Self) -> bool {
        (self.thickness, self.has_bones) == (other.thickness, other.has_bones)
            && (Arc::ptr_eq(&self.outline, &other.outline)
                || self.outline.rings() == other.outline.rings()
                    && self.outline.symmetry() == other.outline.symmetry())
    }
}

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
pub struct Shape {
    pub cells: Vec<Cell>,
    pub links: Vec<Link>,
    /// The lowest and highest corners of a box around the part.
    pub bounds: [Point3; 2],

    pub recipe: Recipe,
    to_pixels: Similarity2<f64>,
    relief: Relief,
    columns: Columns,
    stacks: Vec<Stack>,
}

impl Shape {
    pub fn new(recipe: &Recipe, work: &Work) -> Result<Self> {
        let (outline, thickness) = (&*recipe.outline, recipe.thickness);
        let detail = if recipe.has_bones { 1.0 } else { BONELESS_DETAIL };
        let (to_pixels, depth) = choose_grid(outline, detail);
        work.check()?;
        let relief = inflate(outline, &to_pixels);
        work.check()?;
        let columns = Columns::new(&relief, depth, detail);
        work.check()?;

        let pixel = to_pixels.scaling().recip();
        let heights: Vec<f64> = relief.squares.iter().map(|h| thickness * h.sqrt()).collect();
        let stacks = stack(&columns, &heights, thickness);
        let (mut cells, mut links) = slice(&relief.raster, &columns, &stacks, &heights);
        let to_drawing = to_pixels.inverse();
        for cell in &mut cells {
            let flat = to_drawing * cell.centroid.xy();
            cell.centroid = Point3::new(flat.x, flat.y, cell.centroid.z * pixel);
            cell.volume *= pixel.powi(3);
            cell.width *= pixel;
        }
        for link in &mut links {
            link.conductance *= pixel;
            let neck = NECK
                * cells[link.cells[0] as usize].width.min(cells[link.cells[1] as usize].width)
                * (3.0 * thickness).min(1.0);
            link.tension = NECK_TENSION * (1.0 - link.conductance / neck).max(0.0);
        }

        let (low, high) = outline.bounds();
        let top = pixel * heights.iter().copied().fold(0.0, f64::max);
        Ok(Self {
            bounds: [Point3::new(low.x, low.y, -top), Point3::new(high.x, high.y, top)],

            recipe: recipe.clone(),
            cells,
            links,
            to_pixels,
            relief,
            columns,
            stacks,
        })
    }

    /// The width of the widest cells.
    pub fn widest(&self) -> f64 {
        self.cells[0].width
    }

    /// About how far a point lies under the surface; none if it is outside.
    pub fn depth(&self, point: Point3) -> Option<f64> {
        let scale = self.to_pixels.scaling();
        let depth =
            self.relief.depth(self.to_pixels * point.xy(), point.z * scale, self.recipe.thickness);
        Some(depth? / scale)
    }

    /// The cell that holds a point which is in or near the part.
    pub fn cell_near(&self, point: Point3) -> usize {
        let piece = self.relief.raster.piece_near(self.to_pixels * point.xy());
        let stack = self.stacks[self.columns.of_piece[piece]];
        stack.cell((point.z * self.to_pixels.scaling() / stack.step).round() as i32)
    }

    /// For each column, the largest of the cells' `values` that a point may read: from behind the
    /// plane, and from in front. It reads the layers on its own side, and the next one across.
    pub fn largest_by_column(&self, values: &[f32]) -> Vec<[f32; 2]> {
        let of_stack = |stack: &Stack| {
            let within = |(low, high)| values[stack.cell(low)..=stack.cell(high)].iter().copied();
            [(-stack.layers, 1), (-1, stack.layers)].map(|side| within(side).fold(0.0, f32::max))
        };
        self.stacks.iter().map(of_stack).collect()
    }

    /// The mean of those at a point which is in or near the part.
    pub fn mean_at(&self, point: Point3, by_column: &[[f32; 2]]) -> f32 {
        let value = |column: usize| by_column[column][usize::from(point.z > 0.0)];
        self.columns.mean(&self.relief, self.to_pixels * point.xy(), value)
    }

    /// The columns' parts in the value at a point which is in or near the part. The shares are smooth
    /// in the point and sum to one. `sum` is empty, and as long as `cells`.
    #[inline]
    pub fn taps(&self, point: Point3, sum: &mut Sum) -> impl Iterator<Item = Tap> {
        self.columns.add_shares(&self.relief, self.to_pixels * point.xy(), sum);
        let height = (point.z * self.to_pixels.scaling()) as f32;
        sum.drain().map(move |(column, share)| {
            let Stack { middle, layers, step } = self.stacks[column as usize];
            // A quadratic B-spline, which is level beyond the outermost layers.
            let reach = layers as f32 + 0.5;
            let place = (height / step as f32).clamp(-reach, reach) + reach;
            let layer = (place as i32).min(2 * layers);
            let t = place - layer as f32;
            let (below, above) = (0.5 * share * (1.0 - t) * (1.0 - t), 0.5 * share * t * t);
            Tap {
                lowest: (middle - layers) as usize,
                layers: (2 * layers + 1) as usize,
                layer: layer as usize,
                shares: [below, share - below - above, above],
            }
        })
    }
}

fn inflate(outline: &Outline, to_pixels: &Similarity2<f64>) -> Relief {
    let place = |ring: &Vec<Point2>| ring.iter().map(|point| to_pixels * point).collect();
    Relief::new(Raster::new(&outline.rings().iter().map(place).collect::<Vec<_>>()))
}

/// The map from the drawing to pixels, and how often the widest column halves to reach a pixel.
fn choose_grid(outline: &Outline, detail: f64) -> (Similarity2<f64>, usize) {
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
    let rough = 2.0 * wanted;
    let radius =
        rough * inflate(outline, &grid(rough)).squares.into_iter().fold(0.0, f64::max).sqrt();
    let widest = (radius / (COLUMNS_PER_RADIUS * detail)).max(2.0 * least);
    let depth = (widest / wanted).log2().ceil().max(1.0);
    (grid(widest / depth.exp2()), depth as usize)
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
    let mut links: Vec<Link> =
        upward.map(|(cell, area)| Link::face([cell, cell + 1], area)).collect();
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

/// The weakest link, as a share of a link through the whole of the smaller cell. What hangs by a
/// hair must still follow, to within the solver's tolerance.
const WEAKEST_LINK: f64 = 0.02;

/// Sums the links between the same two cells, and strengthens the weakest.
pub fn merge_links(links: &mut Vec<Link>, cells: &[Cell]) {
    links.sort_by_key(|link| link.cells);
    links.dedup_by(|next, kept| {
        let same = next.cells == kept.cells;
        if same {
            kept.conductance += next.conductance;
        }
        same
    });
    for link in links {
        let [a, b] = link.cells.map(|end| cells[end as usize]).map(|c| c.volume / c.width.powi(2));
        link.conductance = link.conductance.max(WEAKEST_LINK * a.min(b));
    }
}
