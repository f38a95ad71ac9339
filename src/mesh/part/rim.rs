//! Chooses the rim's vertices: on the corners, a step apart between them, and closer where the
//! outline bends, is thin, or would otherwise come to cross itself.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::size::{THIN_RIM_EDGES, within_limit};
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, Point2, Vector2, corners, edges, segment_distance};
use crate::outline::{CLEARANCE, Grid};
use crate::sorting::Sorting;
use crate::work::Work;

/// The fewest edges around a ring.
const MIN_EDGES: f64 = 8.0;
/// A turn within one edge's length that makes a corner, in radians.
const CORNER_TURN: f64 = 0.7;
/// How far an edge may stray from the outline, as a share of the step or of the part's width there.
const TOLERANCE: f64 = 0.07;
/// Edges shorter than this many steps are not divided for lying on a thin limb.
const THIN_EDGE: f64 = 0.4;
/// How far across the part, in steps, its other side is looked for.
const SIGHT: f64 = 4.0;

/// A corner sharper than this many radians is the tip of a needle.
const NEEDLE: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub struct RimVertex {
    pub point: Point2,
    /// Halves the angle inside the part. Of length 1.
    pub inward: Vector2,
    /// The mean length of its two edges.
    pub spacing: f64,
    /// The distance to the other side, straight inward, up to [`SIGHT`].
    pub width: f64,
    /// Whether it lies on the line of symmetry.
    pub on_axis: bool,
}

/// A stretch of rim with the part on its left: a ring, or a run from the line of symmetry and back.
#[derive(Debug)]
pub struct Run {
    pub vertices: Vec<RimVertex>,
    pub closed: bool,
}

/// The rim of an outline, or of its right half if it is symmetric, in units of `step`.
pub fn sample(grid: &Grid, step: f64, work: &Work) -> Result<Vec<Run>> {
    let rings: Vec<Vec<_>> = grid
        .rings
        .iter()
        .map(|ring| blunted(ring).iter().map(|point| point / step).collect())
        .collect();
    let edges: Vec<_> = rings.iter().flat_map(|ring| edges(ring)).map(<[_; 2]>::from).collect();
    let perimeter: f64 = edges.iter().map(|[a, b]| (b - a).norm()).sum();
    let sampler = Sampler {
        tree: BoxTree::new(edges.iter().map(|edge| Bounds::of(edge))),
        edges,
        thin_edge: THIN_EDGE.max(2.0 * perimeter / THIN_RIM_EDGES),
        clearance: CLEARANCE / step,
    };
    let (mut runs, mut count) = (Vec::new(), 0);
    for ring in &rings {
        let whole = !grid.symmetric || ring.iter().all(|point| point.x > 0.0);
        let paths = if whole { vec![Path::around(ring)] } else { right_of_axis(ring) };
        for path in paths {
            let points = sampler.divide(&path, work)?;
            count += points.len();
            within_limit(5.0 * count as f64)?;
            runs.push(sampler.run(points, whole, work)?);
        }
    }
    Ok(runs)
}

/// The ring without the ends of its needles, where their sides are too close for `f32`.
fn blunted(ring: &[Point2]) -> Vec<Point2> {
    let mut points = Vec::with_capacity(ring.len());
    for [before, tip, after] in corners(ring) {
        let (back, on) = (before - tip, after - tip);
        let angle = back.perp(&on).abs() / back.dot(&on);
        if angle > 0.0 && angle < NEEDLE {
            let length = (CLEARANCE / angle).min(0.45 * back.norm().min(on.norm()));
            points.extend([tip + back.normalize() * length, tip + on.normalize() * length]);
        } else {
            points.push(tip);
        }
    }
    points
}

/// The vector a quarter turn to the left: from a rim's edge, into the part.
fn left_of(vector: Vector2) -> Vector2 {
    Vector2::new(-vector.y, vector.x)
}

fn right_of_axis(ring: &[Point2]) -> Vec<Path> {
    let mut ring = ring.to_vec();
    let start = ring.iter().position(|point| point.x <= 0.0).unwrap_or(0);
    ring.rotate_left(start);
    let on_axis = |left: Point2, right: Point2| {
        Point2::new(0.0, left.lerp(&right, left.x / (left.x - right.x)).y)
    };
    let (mut paths, mut points) = (Vec::new(), Vec::new());
    for (a, b) in edges(&ring) {
        match (a.x > 0.0, b.x > 0.0) {
            (false, true) => points.extend([on_axis(a, b), b]),
            (true, true) => points.push(b),
            (true, false) => {
                paths.push(Path::new(points.drain(..).chain([on_axis(b, a)]).collect(), false))
            }
            (false, false) => {}
        }
    }
    paths
}

/// A line of the outline, measured by its length. A closed one ends on its first point.
struct Path {
    points: Vec<Point2>,
    arcs: Vec<f64>,
    closed: bool,
}

impl Path {
    fn new(mut points: Vec<Point2>, closed: bool) -> Self {
        points.dedup();
        let mut arcs = vec![0.0];
        for pair in points.windows(2) {
            arcs.push(arcs[arcs.len() - 1] + (pair[1] - pair[0]).norm());
        }
        Self { points, arcs, closed }
    }

    /// A ring as a path that starts on its sharpest corner.
    fn around(ring: &[Point2]) -> Self {
        let path = Self::new([ring, &ring[..1]].concat(), true);
        let start = path.sharp_points().first().copied().unwrap_or(0);
        Self::new([&path.points[start..], &path.points[..=start]].concat(), true)
    }

    fn length(&self) -> f64 {
        self.arcs[self.arcs.len() - 1]
    }

    fn spacing(&self) -> f64 {
        (self.length() / MIN_EDGES).min(1.0)
    }

    fn at(&self, arc: f64) -> Point2 {
        let arc = if self.closed { arc.rem_euclid(self.length()) } else { arc.max(0.0) };
        let index = self.arcs.partition_point(|&start| start <= arc) - 1;
        let (start, from) = (self.arcs[index], self.points[index]);
        self.points.get(index + 1).map_or(from, |to| {
            from + (to - from) * ((arc - start) / (self.arcs[index + 1] - start))
        })
    }

    /// The points where the path turns by [`CORNER_TURN`] or more, sharpest first.
    fn sharp_points(&self) -> Vec<usize> {
        let (reach, limit) = (0.5 * self.spacing(), CORNER_TURN.cos());
        let cosine = |index: usize| {
            let (point, arc) = (self.points[index], self.arcs[index]);
            let (before, after) = (point - self.at(arc - reach), self.at(arc + reach) - point);
            before.dot(&after) / (before.norm_squared() * after.norm_squared()).sqrt()
        };
        let turns = (0..self.points.len() - 1).map(|index| (cosine(index), index));
        let mut sharp: Vec<_> = turns.filter(|turn| turn.0 < limit).collect();
        sharp.order_by(|a, b| a.0.total_cmp(&b.0));
        sharp.into_iter().map(|(_, index)| index).collect()
    }

    /// The lengths along the path of its ends and corners, in order.
    fn corners(&self) -> Vec<f64> {
        let mut corners = vec![0.0, self.length()];
        for arc in self.sharp_points().into_iter().map(|index| self.arcs[index]) {
            let place = corners.partition_point(|&corner| corner <= arc);
            if (arc - corners[place - 1]).min(corners[place] - arc) > 0.55 * self.spacing() {
                corners.insert(place, arc);
            }
        }
        corners
    }
}

struct Sampler {
    edges: Vec<[Point2; 2]>,
    tree: BoxTree,
    /// [`THIN_EDGE`], or more on a long rim.
    thin_edge: f64,
    /// The least distance between edges that are not neighbours.
    clearance: f64,
}

impl Sampler {
    /// The points that stand for a path, both its ends included.
    fn divide(&self, path: &Path, work: &Work) -> Result<Vec<Point2>> {
        let mut stops = Vec::new();
        for span in path.corners().windows(2).rev() {
            let pieces = ((span[1] - span[0]) / path.spacing() + 0.6).floor().max(1.0);
            stops.push(span[1]);
            stops.extend(
                (1..pieces as usize)
                    .rev()
                    .map(|i| span[0] + (span[1] - span[0]) * i as f64 / pieces),
            );
        }
        let (mut points, mut from) = (vec![path.at(0.0)], 0.0);
        while let Some(&to) = stops.last() {
            work.check()?;
            if let Some(between) = self.split(path, from, to) {
                stops.push(between);
            } else {
                points.push(path.at(to));
                from = to;
                stops.pop();
            }
        }
        Ok(points)
    }

    /// Where to divide the edge between two lengths along a path, if it will not do as it is.
    fn split(&self, path: &Path, from: f64, to: f64) -> Option<f64> {
        let (a, b, length, middle) = (path.at(from), path.at(to), to - from, from.midpoint(to));
        let inward = left_of(b - a).try_normalize(0.0);
        let width = inward.map_or(0.0, |inward| self.width(path.at(middle), inward, 1.5));
        let thin = length > self.thin_edge.max(width);

        let skipped = path.arcs.partition_point(|&arc| arc <= from)
            ..path.arcs.partition_point(|&arc| arc < to);
        let strays = skipped
            .clone()
            .map(|index| (segment_distance(path.points[index], a, b), path.arcs[index]));
        let Some((stray, farthest)) = strays.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return thin.then_some(middle);
        };
        let tolerance =
            (TOLERANCE * width.clamp(0.25 * self.thin_edge.min(1.0), 1.0)).min(0.25 * length);
        let strays = stray > tolerance && length > 2.0 * self.clearance;
        if !(thin || strays || self.sweeps_a_corner(a, b, &path.points[skipped])) {
            return None;
        }
        let is_central = (farthest - middle).abs() < 0.3 * length;
        Some(if length < THIN_EDGE || (is_central && stray > 0.5 * tolerance) {
            farthest
        } else {
            middle
        })
    }

    /// Whether another corner of the outline lies among the points that the edge `a`-`b` skips.
    /// If none does for any edge, the rim is as simple as the outline.
    fn sweeps_a_corner(&self, a: Point2, b: Point2, skipped: &[Point2]) -> bool {
        let Some(along) = (b - a).try_normalize(0.0) else { return true };
        let local = |point: Point2| Point2::new(along.dot(&(point - a)), along.perp(&(point - a)));
        let own: SmallVec<[Point2; 8]> = skipped.iter().copied().chain([a, b]).collect();
        let mut swept =
            Bounds::of(&own.iter().map(|&point| local(point)).collect::<SmallVec<[_; 8]>>());
        swept.low.y -= 0.5 * self.clearance;
        swept.high.y += 0.5 * self.clearance;
        let search = self.tree.search(&Bounds::of(&own).padded(self.clearance), |edge| {
            let corner = self.edges[edge][0];
            let sweeps = swept.meets(&Bounds::of(&[local(corner)])) && !own.contains(&corner);
            if sweeps { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        search.is_break()
    }

    /// How far a ray into the part runs before it leaves, up to `limit`.
    fn width(&self, from: Point2, inward: Vector2, limit: f64) -> f64 {
        let mut width = limit;
        let _ = self.tree.search(&Bounds::of(&[from, from + inward * limit]), |edge| {
            let [a, b] = self.edges[edge].map(|end| end - from);
            let (right, left) = (inward.perp(&a), inward.perp(&b));
            let distance = a.perp(&b) / (left - right);
            // Nearer hits are the ray's own stretch of outline.
            if right <= 0.0 && left >= 0.0 && distance > 0.1 * self.clearance {
                width = width.min(distance);
            }
            ControlFlow::Continue(())
        });
        width
    }

    fn run(&self, mut points: Vec<Point2>, closed: bool, work: &Work) -> Result<Run> {
        let (second, last_but_one) = (points[1], points[points.len() - 2]);
        if closed {
            points.insert(0, last_but_one);
        } else {
            points.insert(0, Point2::new(-second.x, second.y));
            points.push(Point2::new(-last_but_one.x, last_but_one.y));
        }
        let vertices = points.windows(3).map(|three| {
            work.check()?;
            let (point, before, after) = (three[1], three[1] - three[0], three[2] - three[1]);
            let inward = left_of(before.normalize() + after.normalize()).try_normalize(0.0);
            let inward = inward.unwrap_or_else(|| after.normalize());
            let spacing = before.norm().midpoint(after.norm());
            let (width, on_axis) = (self.width(point, inward, SIGHT), !closed && point.x == 0.0);
            Ok(RimVertex { point, inward, spacing, width, on_axis })
        });
        Ok(Run { vertices: vertices.collect::<Result<_>>()?, closed })
    }
}
