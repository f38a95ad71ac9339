//! Tests whose sign is exact (Shewchuk 1997), and the measures of a triangle's shape.

use crate::geometry::{Point2, Point3, Vector3};

/// Rounding moves a 3 by 3 determinant by less than this share of the sum of its terms' sizes.
/// Shewchuk's bound is a little over 3.5 times `EPSILON`.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[inline]
fn flat(point: Point2) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

/// Twice the triangle's area: positive if it runs counter-clockwise.
#[inline]
pub fn turn(a: Point2, b: Point2, c: Point2) -> f64 {
    robust::orient2d(flat(a), flat(b), flat(c))
}

/// Whether the point lies strictly inside the circle around a counter-clockwise triangle.
#[inline]
pub fn in_circle([a, b, c]: [Point2; 3], point: Point2) -> bool {
    robust::incircle(flat(a), flat(b), flat(c), flat(point)) > 0.0
}

/// How far a point lies in front of a triangle, times twice the triangle's area.
#[inline]
pub fn above(&[a, b, c]: &[Point3; 3], point: Point3) -> f64 {
    // Plain arithmetic nearly always settles the sign, and several points can share its normal.
    let (u, v, to_point) = (b - a, c - a, point - a);
    let left = Vector3::new(u.y * v.z, u.z * v.x, u.x * v.y);
    let right = Vector3::new(u.z * v.y, u.x * v.z, u.y * v.x);
    let height = (left - right).dot(&to_point);
    if height.abs() > ROUNDING * (left.abs() + right.abs()).dot(&to_point.abs()) {
        return height;
    }
    exactly_above([a, b, c, point])
}

#[cold]
fn exactly_above(points: [Point3; 4]) -> f64 {
    let [a, b, c, point] = points.map(|p| robust::Coord3D { x: p.x, y: p.y, z: p.z });
    -robust::orient3d(a, b, c, point)
}

#[inline]
pub fn opposite_signs(a: f64, b: f64) -> bool {
    (a > 0.0 && b < 0.0) || (a < 0.0 && b > 0.0)
}

/// Where a segment passes through a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Piercing {
    /// 0 at the segment's start and 1 at its end.
    pub along: f64,
    /// Whether it passes from the front to the back, and so into the solid.
    pub enters: bool,
}

impl Piercing {
    /// The change in the number of solids around a point that moves along the segment.
    pub fn step(&self) -> i32 {
        if self.enters { 1 } else { -1 }
    }
}

/// Where a segment passes through the inside of a triangle. To touch it is not to pass.
#[inline]
pub fn pierce(segment: [Point3; 2], triangle: &[Point3; 3]) -> Option<Piercing> {
    pierce_at_heights(segment, segment.map(|end| above(triangle, end)), triangle)
}

/// [`pierce`], given how far each end is [`above`] the triangle.
#[inline]
pub fn pierce_at_heights(
    [from, to]: [Point3; 2],
    [start, end]: [f64; 2],
    &[a, b, c]: &[Point3; 3],
) -> Option<Piercing> {
    let inside = |p, q| opposite_signs(above(&[from, to, p], q), start);
    (opposite_signs(start, end) && inside(a, b) && inside(b, c) && inside(c, a))
        .then(|| Piercing { along: start / (start - end), enters: start > 0.0 })
}

/// The triangle's normal, as long as twice its area.
#[inline]
pub fn area_normal([a, b, c]: &[Point3; 3]) -> Vector3 {
    (b - a).cross(&(c - a))
}

#[derive(Clone, Copy, Debug)]
pub struct TriangleShape {
    /// Of length 1, or 0 for a triangle without area.
    pub normal: Vector3,
    pub area: f64,
    /// 1 for an equilateral triangle and 0 for one without area.
    pub quality: f64,
    /// The height over the longest side.
    pub width: f64,
}

impl TriangleShape {
    #[inline]
    pub fn of(triangle: &[Point3; 3]) -> Self {
        let [a, b, c] = triangle;
        let [ab, bc, ca] = [b - a, c - b, a - c].map(|side| side.norm_squared());
        let normal = area_normal(triangle);
        let twice_area = normal.norm();
        if twice_area == 0.0 {
            return Self { normal, area: 0.0, quality: 0.0, width: 0.0 };
        }
        Self {
            normal: normal * twice_area.recip(),
            area: 0.5 * twice_area,
            quality: 12f64.sqrt() * twice_area / (ab + bc + ca),
            width: twice_area / ab.max(bc).max(ca).sqrt(),
        }
    }
}
