//! Quality constrained Delaunay triangulation of a rim: Delaunay refinement (Ruppert 1995) that
//! puts its points in a row along the rim and on a triangular lattice inside, where it can.

use std::collections::VecDeque;

use super::rim::{RimVertex, Run};
use super::size::within_limit;
use crate::error::{Result, fail};
use crate::geometry::{Point2, Vector2};
use crate::mesh::half_edges::{HalfEdges, next, sides};
use crate::mesh::polygon;
use crate::mesh::predicates::{in_circle, turn};
use crate::sorting::Sorting;
use crate::work::Work;

/// The height of an equilateral triangle with sides of 1.
const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;
/// The lattice leans by this slope, which cannot be seen. Many points of an upright one share a
/// circle, and each such tie takes the slow, exact path of [`in_circle`].
const LATTICE_SHEAR: f64 = 1e-9;
/// No lattice point comes nearer than this many steps to another vertex.
const LATTICE_GAP: f64 = 0.62;
/// A triangle is too large if its circumradius is above this many steps.
const MAX_RADIUS: f64 = 0.85;
/// A triangle is too thin if its circumradius is this many times its shortest edge: 20.7 degrees.
const MAX_RADIUS_TO_EDGE: f64 = std::f64::consts::SQRT_2;
/// Thin triangles with a circumradius below this many steps are left, which bounds their number.
const MIN_RADIUS: f64 = 0.2;

/// The flat triangulation of a part, or of its right half. The rim's vertices come first.
pub struct Sheet {
    pub rim: Vec<RimVertex>,
    pub points: Vec<Point2>,
    pub on_rim: Vec<bool>,
    pub edges: HalfEdges,
}

/// Where a walk towards a point ended.
#[derive(Clone, Copy)]
enum Place {
    InTriangle(u32),
    OnEdge(u32),
    /// At this edge of the border, or too near it for a sound triangle.
    Border(u32),
    /// On a vertex, or nowhere.
    Taken,
}

impl Place {
    /// The triangle that holds the point, if a vertex can go there.
    fn triangle(self) -> Option<u32> {
        match self {
            Self::InTriangle(triangle) => Some(triangle),
            Self::OnEdge(edge) => Some(edge / 3),
            Self::Border(_) | Self::Taken => None,
        }
    }
}

impl Sheet {
    pub fn new(runs: &[Run], work: &Work) -> Result<Self> {
        let Some(mut sheet) = Self::bounded_by(runs) else {
            fail!(InvalidOutline, "the outline is too fine or too tangled to triangulate");
        };
        sheet.add_first_row(work)?;
        sheet.refine(work, Self::add_lattice_point)?;
        work.report(0.8);
        sheet.refine(work, Self::add_circumcentre)?;
        sheet.split_chords(work)?;
        Ok(sheet)
    }

    /// The triangulation of the border alone. Open runs are joined along the line of symmetry.
    fn bounded_by(runs: &[Run]) -> Option<Self> {
        let (mut rim, mut border, mut ends) = (Vec::<RimVertex>::new(), Vec::new(), Vec::new());
        for run in runs {
            let (first, last) = (rim.len(), rim.len() + run.vertices.len() - 1);
            rim.extend(&run.vertices);
            border.extend((first..last).map(|vertex| [vertex, vertex + 1]));
            if run.closed { border.push([last, first]) } else { ends.extend([first, last]) }
        }
        let mut points: Vec<_> = rim.iter().map(|vertex| vertex.point).collect();
        ends.order_by(|&a, &b| points[b].y.total_cmp(&points[a].y));
        for span in ends.chunks_exact(2) {
            let [top, bottom] = [span[0], span[1]]
                .map(|end| rim[end].point.y + rim[end].inward.y * row_depth(&rim[end]));
            let (pieces, first) = ((top - bottom).round().max(1.0), points.len());
            points.extend(
                (0..=pieces as usize)
                    .map(|i| Point2::new(0.0, top + (bottom - top) * i as f64 / pieces)),
            );
            border.extend([[span[0], first], [points.len() - 1, span[1]]]);
            border.extend((first..points.len() - 1).map(|vertex| [vertex, vertex + 1]));
        }
        let edges = HalfEdges::new(polygon::triangulate(&points, &border)?, points.len())?;
        let on_rim = (0..points.len()).map(|vertex| vertex < rim.len()).collect();
        Some(Self { rim, points, on_rim, edges })
    }

    #[inline]
    pub fn at<const N: usize>(&self, vertices: [u32; N]) -> [Point2; N] {
        vertices.map(|vertex| self.points[vertex as usize])
    }

    #[inline]
    pub fn is_rim(&self, vertex: u32) -> bool {
        self.on_rim[vertex as usize]
    }

    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.edges.fan(vertex).flat_map(|edge| {
            let [_, to, apex] = self.edges.corners(edge);
            [to, apex]
        })
    }

    /// Gives each rim vertex a neighbour straight inward, so that heights rise evenly along the rim.
    fn add_first_row(&mut self, work: &Work) -> Result<()> {
        let mut row = Vec::with_capacity(self.rim.len());
        for (vertex, rim) in (0u32..).zip(&self.rim).filter(|(_, rim)| !rim.on_axis) {
            // Staying well inside the vertex's Voronoi cell keeps the row's points apart.
            let offsets =
                self.neighbours(vertex).map(|other| self.points[other as usize] - rim.point);
            let limits = offsets
                .map(|to| 0.35 * to.norm_squared() / to.dot(&rim.inward))
                .filter(|&limit| limit > 0.0);
            row.push((vertex, rim.point + rim.inward * limits.fold(row_depth(rim), f64::min)));
        }
        // In the rim's own order, each point could flip edges all across the part.
        row.order_by_key(|(vertex, _)| vertex.reverse_bits());
        for (vertex, point) in row {
            work.check()?;
            let facing = self.edges.fan(vertex).find(|&edge| {
                let [from, to, apex] = self.at(self.edges.corners(edge));
                turn(from, to, point) >= 0.0 && turn(apex, from, point) >= 0.0
            });
            if let Some(edge) = facing {
                self.insert(point, self.walk(edge / 3, self.points[vertex as usize], point));
            }
        }
        Ok(())
    }

    /// Offers every triangle to `improve`, and again those around each vertex that it adds.
    fn refine(&mut self, work: &Work, improve: impl Fn(&mut Self, u32) -> bool) -> Result<()> {
        let mut queue: VecDeque<u32> = (0..self.edges.triangles.len() as u32).collect();
        let mut queued = vec![true; queue.len()];
        while let Some(triangle) = queue.pop_front() {
            work.check()?;
            queued[triangle as usize] = false;
            if improve(self, triangle) {
                within_limit(self.points.len() as f64)?;
                queued.resize(self.edges.triangles.len(), false);
                let around = self.edges.fan(self.points.len() as u32 - 1).map(|edge| edge / 3);
                queue.extend(
                    around.filter(|&other| !std::mem::replace(&mut queued[other as usize], true)),
                );
            }
        }
        Ok(())
    }

    fn add_lattice_point(&mut self, triangle: u32) -> bool {
        let corners = self.at(self.edges.triangles[triangle as usize]);
        let (centre, radius) = circumcircle(corners);
        if radius < LATTICE_GAP {
            return false;
        }
        let point = nearest_lattice_point(centre);
        let is_clear = |corners: [Point2; 3]| {
            corners.iter().all(|c| (c - point).norm_squared() > LATTICE_GAP.powi(2))
        };
        if !is_clear(corners) {
            return false;
        }
        let place = self.walk_from(triangle, point);
        let Some(host) = place.triangle() else { return false };
        let mut beside = (3 * host..3 * host + 3).map(|edge| self.edges.twin(edge).unwrap_or(edge));
        beside.all(|edge| is_clear(self.at(self.edges.corners(edge)))) && self.insert(point, place)
    }

    fn add_circumcentre(&mut self, triangle: u32) -> bool {
        let corners = self.at(self.edges.triangles[triangle as usize]);
        let (centre, radius) = circumcircle(corners);
        let is_thin = sides(corners)
            .iter()
            .any(|[a, b]| MAX_RADIUS_TO_EDGE.powi(2) * (b - a).norm_squared() < radius * radius);
        if !(radius > MAX_RADIUS || (is_thin && radius > MIN_RADIUS)) {
            return false;
        }
        match self.walk_from(triangle, centre) {
            Place::Border(edge) => {
                // The rim stays as it was chosen, but the line of symmetry can be divided.
                let [from, to, _] = self.edges.corners(edge);
                let [a, b] = self.at([from, to]);
                !(self.is_rim(from) || self.is_rim(to))
                    && (b - a).norm() > 2.0 * MIN_RADIUS
                    && self.insert(nalgebra::center(&a, &b), Place::OnEdge(edge))
            }
            place => self.insert(centre, place),
        }
    }

    /// Divides each inner edge that joins two rim vertices, where the part would have no thickness.
    fn split_chords(&mut self, work: &Work) -> Result<()> {
        for vertex in 0..self.rim.len() as u32 {
            work.check()?;
            let is_chord = |sheet: &Self, edge| {
                sheet.edges.twin(edge).is_some() && sheet.is_rim(sheet.edges.corners(edge)[1])
            };
            while let Some(edge) = { self.edges.fan(vertex).find(|&edge| is_chord(self, edge)) } {
                let [a, b, _] = self.at(self.edges.corners(edge));
                self.insert(nalgebra::center(&a, &b), Place::OnEdge(edge));
            }
        }
        Ok(())
    }

    fn walk_from(&self, triangle: u32, point: Point2) -> Place {
        let [a, b, c] = self.at(self.edges.triangles[triangle as usize]);
        let place = self.walk(triangle, a + ((b - a) + (c - a)) / 3.0, point);
        let Some(host) = place.triangle() else { return place };
        let crowded = (3 * host..3 * host + 3).find(|&edge| {
            let [a, b, _] = self.at(self.edges.corners(edge));
            self.edges.twin(edge).is_none() && (a - point).dot(&(b - point)) < 0.0
        });
        crowded.map_or(place, Place::Border)
    }

    /// Follows the straight line from `start`, a point of `triangle`, to `end`.
    fn walk(&self, mut triangle: u32, start: Point2, end: Point2) -> Place {
        if !end.iter().all(|x| x.is_finite()) {
            return Place::Taken;
        }
        for _ in 0..self.edges.triangles.len() {
            let corners = sides(self.at(self.edges.triangles[triangle as usize]));
            let turns = corners.map(|[a, b]| turn(a, b, end));
            let exit = match turns.map(|turn| turn < 0.0) {
                [false, false, false] => {
                    let mut touched = (3 * triangle..).zip(turns).filter(|(_, turn)| *turn == 0.0);
                    return match (touched.next(), touched.next()) {
                        (None, _) => Place::InTriangle(triangle),
                        (Some((edge, _)), None) if self.edges.twin(edge).is_some() => {
                            Place::OnEdge(edge)
                        }
                        (Some((edge, _)), None) => Place::Border(edge),
                        _ => Place::Taken,
                    };
                }
                beyond => {
                    let first = (0..3).find(|&i| beyond[i] && !beyond[(i + 2) % 3]).unwrap_or(0);
                    let second =
                        beyond[(first + 1) % 3] && turn(start, end, corners[first][1]) < 0.0;
                    3 * triangle + (first as u32 + u32::from(second)) % 3
                }
            };
            let Some(twin) = self.edges.twin(exit) else { return Place::Border(exit) };
            triangle = twin / 3;
        }
        Place::Taken
    }

    /// Adds a vertex and flips edges until the sheet is Delaunay again; false if there is no room.
    fn insert(&mut self, point: Point2, place: Place) -> bool {
        match place {
            Place::InTriangle(triangle) => self.edges.split_triangle(triangle),
            Place::OnEdge(edge) => self.edges.split_edge(edge),
            Place::Border(_) | Place::Taken => return false,
        }
        let vertex = self.add_point(point);
        let mut facing: smallvec::SmallVec<[u32; 16]> = self.edges.fan(vertex).map(next).collect();
        while let Some(edge) = facing.pop() {
            if self
                .edges
                .twin(edge)
                .is_some_and(|twin| in_circle(self.at(self.edges.corners(twin)), point))
            {
                facing.extend_from_slice(&self.edges.flip(edge)[..2]);
            }
        }
        true
    }

    /// Places the vertex that a split has just made.
    pub fn add_point(&mut self, point: Point2) -> u32 {
        self.points.push(point);
        self.on_rim.push(false);
        self.points.len() as u32 - 1
    }
}

/// How far inside the rim the first row lies. A thin limb has room for a row from each side.
fn row_depth(rim: &RimVertex) -> f64 {
    (ROW_HEIGHT * rim.spacing.min(1.0)).min(rim.width / 3.0)
}

fn circumcircle([a, b, c]: [Point2; 3]) -> (Point2, f64) {
    let (u, v) = (b - a, c - a);
    let sum = v * u.norm_squared() - u * v.norm_squared();
    let offset = Vector2::new(sum.y, -sum.x) * (0.5 / u.perp(&v));
    (a + offset, offset.norm())
}

/// The lattice has a column on the y axis.
fn nearest_lattice_point(point: Point2) -> Point2 {
    let left = (point.x / ROW_HEIGHT).floor();
    let [a, b] = [left, left + 1.0].map(|column| {
        let row = (point.y - 0.5 * column).round();
        Point2::new(column * ROW_HEIGHT, row + (0.5 + LATTICE_SHEAR) * column)
    });
    if (a - point).norm_squared() < (b - point).norm_squared() { a } else { b }
}
