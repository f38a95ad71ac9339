//! From islands to figures. Pieces that float near each other, such as the head and the body of a
//! pictogram, are joined by a short neck; figures that stand apart are counted, and one is chosen.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::cutout::{Cutout, Kind};
use crate::error::{Result, fail};
use crate::geometry::{
    DisjointSets, Point2, Region, Vector2, closest_on_segment, edges, mean_width,
};
use crate::io::import::drawing::MAX_SHAPES;
use crate::io::import::picture::{Bitmap, PixelBox, Regions, contour};
use crate::sorting::Sorting;

/// An island under this share of the largest is a speck.
const SPECK_SHARE: f64 = 0.002;
/// Pieces are one figure if the gap between them is under this share of the larger one's size. Up to
/// the second share they are if the gap is also under the third share of the smaller one's size.
const NEAR: f64 = 0.05;
const WITHIN_REACH: f64 = 0.13;
const NEAR_FOR_ITS_SIZE: f64 = 0.6;
/// Across this share of the size, even islands that are alike touch.
const TOUCHING: f64 = 0.01;
/// Each island is measured against so many of the larger ones that are nearest to it.
const NEIGHBOURS: usize = 12;
/// About how many points along the largest island's size are tried for the narrowest gap.
const SAMPLES_ACROSS: f64 = 200.0;
/// Two pieces are frames of a sheet, or two of a kind, and are not joined, if the smaller has
/// this share of the other's width, height and area, and of the largest piece's area.
const ALIKE: f64 = 0.65;
/// The radius of a neck, as a share of the thinner piece's mean width. The least, in pixels,
/// reaches a pixel on each side from anywhere on a traced outline.
const NECK_SHARE: f64 = 0.45;
const THINNEST_NECK: f64 = 1.3;
/// A neck is as wide as the stretch along which the gap is within this factor of its narrowest.
const NECK_SPREAD: f64 = 1.5;
/// What has less than this share of the largest figure's area is no figure, but a prop, such as a ball.
const FIGURE_SHARE: f64 = 0.15;
/// A prop belongs to the nearest figure if it is within this share of that figure's size.
const PROP_REACH: f64 = 0.3;
const MOST_PROPS: usize = 16;
/// Unless one is chosen, the first figure with this share of the largest one's area is taken.
const LARGE_SHARE: f64 = 0.7;
/// So many figures of about one size are a sprite sheet.
const SHEET_FRAMES: usize = 4;

pub struct Figure {
    /// One connected set.
    pub body: Bitmap,
    pub props: Vec<Bitmap>,
    /// How many figures the drawing has.
    pub out_of: u32,
}

struct Island {
    /// Its index among the regions.
    region: usize,
    area: usize,
    bounds: PixelBox,
    /// Its boundaries in the raster's coordinates.
    rings: Vec<Vec<Point2>>,
}

/// Islands that belong together, and the necks between them.
struct Cluster {
    regions: Vec<usize>,
    necks: Vec<Neck>,
    area: usize,
    bounds: PixelBox,
}

#[derive(Clone, Copy)]
struct Neck {
    ends: [Point2; 2],
    radius: f64,
}

/// The figure of this number in reading order, from 1, or with 0 the first large one.
pub fn choose(cutout: &Cutout, number: u32, warnings: &mut Vec<String>) -> Result<Figure> {
    let regions = Regions::new(&cutout.mask);
    let mut clusters = cluster(&islands(&cutout.mask, &regions)?);
    let Some(largest) = clusters.iter().map(|cluster| cluster.area as f64).reduce(f64::max) else {
        fail!(InvalidOutline, "there is nothing to trace: nothing stands out from the background");
    };
    let is_figure = |cluster: &mut Cluster| cluster.area as f64 >= FIGURE_SHARE * largest;
    let mut figures: Vec<Cluster> = clusters.extract_if(.., is_figure).collect();
    sort_for_reading(&mut figures);

    let count = figures.len();
    let is_large = |figure: &Cluster| figure.area as f64 >= LARGE_SHARE * largest;
    let chosen = match number as usize {
        0 => figures.iter().position(is_large).unwrap_or(0),
        number if number <= count => number - 1,
        _ => fail!(NotFound, "there is no figure {number}: the drawing has {count}"),
    };
    if count > 1 && number == 0 {
        let what = match figures.iter().filter(|figure| is_large(figure)).count() {
            SHEET_FRAMES.. => format!("the picture is taken as a sprite sheet of {count} frames"),
            _ => format!("the drawing has {count} separate figures"),
        };
        warnings.push(format!(
            "{what}, and number {} in reading order is used; choose another with the figure option, \
             or let them touch if they are one character",
            chosen + 1
        ));
    }

    // The small things that are nearer to this figure than to any other.
    let nearest = |prop: &Cluster| (0..count).min_by_key(|&at| figures[at].bounds.gap(prop.bounds));
    clusters.retain(|prop| nearest(prop) == Some(chosen));
    let (figure, near) = (&figures[chosen], clusters.len());
    let reach = PROP_REACH * figure.bounds.size();
    // On paper they are smudges, or writing.
    clusters.retain(|p| {
        cutout.kind != Kind::Photograph && f64::from(figure.bounds.gap(p.bounds)) <= reach
    });
    clusters.truncate(MOST_PROPS);
    if clusters.len() < near {
        warnings.push(format!(
            "small marks that lie apart from the figure are left out: {} of them; let them touch it \
             to keep them",
            near - clusters.len()
        ));
    }
    let mask = |cluster: &Cluster| {
        let mut mask =
            regions.select(&cutout.mask, |index| cluster.regions.binary_search(&index).is_ok());
        cluster
            .necks
            .iter()
            .for_each(|neck| mask.add_capsule(neck.ends[0], neck.ends[1], neck.radius));
        mask
    };
    Ok(Figure {
        body: mask(figure),
        props: clusters.iter().map(mask).collect(),
        out_of: count as u32,
    })
}

/// The islands but for specks, largest first.
fn islands(mask: &Bitmap, regions: &Regions) -> Result<Vec<Island>> {
    let all = || regions.list.iter().enumerate().skip(1);
    let largest = all().filter(|(_, r)| r.is_island).map(|(_, r)| r.area).max().unwrap_or(0);
    let mut islands: Vec<Island> = Vec::new();
    for (index, region) in
        all().filter(|(_, r)| r.filled_area as f64 >= SPECK_SHARE * largest as f64)
    {
        let to_raster = |p: Point2| Point2::new(p.x - 0.5, mask.height as f64 - p.y - 0.5);
        let ring = || contour::ring(mask, region, |_| 0.0).into_iter().map(to_raster).collect();
        if region.is_island {
            islands.push(Island {
                region: index,
                area: region.area,
                bounds: region.bounds(),
                rings: vec![ring()],
            });
        } else if let Ok(place) =
            islands.binary_search_by_key(&region.parent, |island| island.region)
        {
            islands[place].rings.push(ring());
        }
        if islands.len() > MAX_SHAPES {
            fail!(LimitExceeded, "the picture passes the limit of {MAX_SHAPES} islands");
        }
    }
    islands.order_by_key(|island| Reverse(island.area));
    Ok(islands)
}

/// Joins near islands, the narrowest gaps first. The clusters keep the order of their largest islands.
fn cluster(islands: &[Island]) -> Vec<Cluster> {
    let mut clusters: Vec<Cluster> = islands
        .iter()
        .map(|&Island { region, area, bounds, .. }| Cluster {
            regions: vec![region],
            necks: Vec::new(),
            area,
            bounds,
        })
        .collect();
    let mut gaps = gaps(islands);
    let mut sets = DisjointSets::new(islands.len());
    // A figure grows as it is joined, and then spans wider gaps.
    let mut left = usize::MAX;
    while gaps.len() < std::mem::replace(&mut left, gaps.len()) {
        gaps.retain(|&(a, b, neck)| {
            let (a, b) = (sets.find(a), sets.find(b));
            let (first, second) = (a.min(b), a.max(b));
            let sizes = [a, b].map(|cluster| clusters[cluster].bounds.size());
            let (gap, larger) = (neck.gap(), sizes[0].max(sizes[1]));
            let reach = (NEAR_FOR_ITS_SIZE * sizes[0].min(sizes[1]))
                .clamp(NEAR * larger, WITHIN_REACH * larger);
            // A gap of one pixel is the least that a small sprite can have.
            let is_near = gap <= reach + 1.0;
            let of_island = |at: usize| (islands[at].area, islands[at].bounds);
            let of_cluster = |at: usize| (clusters[at].area, clusters[at].bounds);
            let is_other = gap > TOUCHING * larger
                && are_alike([first, second, 0].map(of_island))
                && are_alike([first, second, 0].map(of_cluster));
            if is_near && !is_other && sets.join(a, b) {
                let (before, from) = clusters.split_at_mut(second);
                let (own, other) = (&mut before[first], &mut from[0]);
                own.regions.append(&mut other.regions);
                own.necks.extend(other.necks.drain(..).chain([neck]));
                (own.area, own.bounds) = (own.area + other.area, own.bounds.union(other.bounds));
            }
            !is_near
        });
    }
    clusters.retain(|cluster| !cluster.regions.is_empty());
    clusters.iter_mut().for_each(|cluster| cluster.regions.sort_unstable());
    clusters
}

/// Takes the area and the box of two pieces, and of the largest piece.
fn are_alike([(area, one), (other_area, other), (largest, _)]: [(usize, PixelBox); 3]) -> bool {
    let alike = |a: i32, b: i32| f64::from(a.min(b)) >= ALIKE * f64::from(a.max(b));
    area.min(other_area) as f64 >= ALIKE * largest.max(area).max(other_area) as f64
        && alike(one.width(), other.width())
        && alike(one.height(), other.height())
        && one.gap(other) >= 0
}

/// The necks that could join pairs of islands, shortest first.
fn gaps(islands: &[Island]) -> Vec<(usize, usize, Neck)> {
    let Some(whole) = islands.iter().map(|island| island.bounds).reduce(PixelBox::union) else {
        return Vec::new();
    };
    let spacing = (islands[0].bounds.size() / SAMPLES_ACROSS).max(0.5);
    let shapes: Vec<Region> = islands.iter().map(|island| Region::new(&island.rings)).collect();
    let mut gaps = Vec::new();
    for (index, island) in islands.iter().enumerate().skip(1) {
        let box_gap = |&other: &usize| islands[other].bounds.gap(island.bounds);
        let mut near: Vec<usize> =
            (0..index).filter(|o| f64::from(box_gap(o)) <= WITHIN_REACH * whole.size()).collect();
        near.order_by_key(|other| box_gap(other).max(0));
        let along = |(a, b): (Point2, Point2)| {
            let count = ((b - a).norm() / spacing).ceil() as usize;
            (0..count).map(move |at| a.lerp(&b, at as f64 / count as f64))
        };
        let samples: Vec<Point2> =
            island.rings.iter().flat_map(|ring| edges(ring)).flat_map(along).collect();
        for &other in near.iter().take(NEIGHBOURS) {
            let least = spacing.max(THINNEST_NECK);
            let widest =
                NECK_SHARE * mean_width(&island.rings).min(mean_width(&islands[other].rings));
            let neck = Neck::across(&samples, &islands[other], &shapes[other], least..=widest);
            gaps.extend(neck.map(|neck| (other, index, neck)));
        }
    }
    gaps.order_by(|a, b| a.2.gap().total_cmp(&b.2.gap()));
    gaps
}

impl Neck {
    fn gap(&self) -> f64 {
        (self.ends[1] - self.ends[0]).norm()
    }

    /// From the middle of the stretch of `samples` that is nearest to another island, to that island.
    fn across(
        samples: &[Point2],
        other: &Island,
        shape: &Region,
        radii: RangeInclusive<f64>,
    ) -> Option<Self> {
        let distances: Vec<f64> = samples.iter().map(|&sample| shape.distance(sample)).collect();
        let narrowest = distances.iter().copied().reduce(f64::min)?;
        let is_near = |&(_, &distance): &(&Point2, &f64)| distance <= NECK_SPREAD * narrowest + 1.0;
        let stretch: Vec<Point2> =
            samples.iter().zip(&distances).filter(is_near).map(|(&p, _)| p).collect();
        let middle =
            Point2::from(stretch.iter().map(|p| p.coords).sum::<Vector2>() / stretch.len() as f64);
        let from = nearest(stretch.iter().copied(), middle)?;
        let foot = |(a, b): (Point2, Point2)| a.lerp(&b, closest_on_segment(from, a, b));
        let to = nearest(other.rings.iter().flat_map(|ring| edges(ring)).map(foot), from)?;
        let reach = stretch.iter().map(|point| (point - from).norm()).fold(0.0, f64::max);
        Some(Self { ends: [from, to], radius: reach.min(*radii.end()).max(*radii.start()) })
    }
}

fn nearest(points: impl Iterator<Item = Point2>, to: Point2) -> Option<Point2> {
    points.min_by(|a, b| (a - to).norm_squared().total_cmp(&(b - to).norm_squared()))
}

/// Row by row from the top, and from the left within a row.
fn sort_for_reading(figures: &mut [Cluster]) {
    figures.order_by_key(|figure| figure.bounds.low[1]);
    let mut rest = figures;
    while let Some(first) = rest.first() {
        let bottom = first.bounds.high[1];
        let length = rest.iter().take_while(|figure| figure.bounds.low[1] <= bottom).count();
        let (row, below) = rest.split_at_mut(length);
        row.order_by_key(|figure| figure.bounds.low[0]);
        rest = below;
    }
}
