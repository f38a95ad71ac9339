//! From rings that may cross and nest to the islands that a fill rule paints. An island is an
//! outline and then its holes, which run the other way.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;
use nalgebra::Rotation2;

use super::budget::Budget;
use crate::error::Result;
use crate::geometry::{Bounds, Point2, edges, signed_area};
use crate::outline::Rings;
use crate::sorting::Sorting;

/// Edges this close, as a share of the shape's size, may be joined by the overlay's integer grid.
const SNAP_TOLERANCE: f64 = 1e-8;
/// The direction in which edges are swept, in radians. Drawings have no long runs across it.
const SWEEP_ANGLE: f64 = 0.4;

/// The box around islands; around none, a point.
pub fn bounds(islands: &[Rings]) -> Bounds {
    let boxes = islands.iter().flatten().map(|ring| Bounds::of(ring));
    boxes.reduce(Bounds::union).unwrap_or(Bounds::of(&[Point2::origin()]))
}

pub fn area(ring: &[Point2]) -> f64 {
    signed_area(ring).abs()
}

/// The area of an island less its holes.
pub fn painted_area(island: &Rings) -> f64 {
    island.iter().map(|ring| signed_area(ring)).sum::<f64>().abs()
}

/// The island with its outline running the positive way, so that islands add up where they overlap.
pub fn wound_positively(mut island: Rings) -> Rings {
    if signed_area(&island[0]) < 0.0 {
        island.iter_mut().for_each(|ring| ring.reverse());
    }
    island
}

pub fn islands(mut rings: Rings, rule: FillRule, budget: &Budget) -> Result<Vec<Rings>> {
    rings.retain(|ring| ring.len() >= 3);
    let crossings = count_crossings(&rings, budget)?;
    Ok(match rings.len() {
        0 => Vec::new(),
        // The usual shape keeps its very points.
        1 if crossings == 0 => vec![rings],
        _ => from_arrays(to_arrays(&rings).simplify_shape(rule)),
    })
}

/// What lies in both.
pub fn intersect(a: &[Rings], b: &[Rings], budget: &Budget) -> Result<Vec<Rings>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let both = [a.concat(), b.concat()];
    let rings = both.concat();
    budget.points.spend(rings.iter().map(Vec::len).sum())?;
    count_crossings(&rings, budget)?;
    let [a, b] = both.each_ref().map(to_arrays);
    Ok(from_arrays(a.overlay(&b, OverlayRule::Intersect, FillRule::EvenOdd)))
}

fn to_arrays(rings: &Rings) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|ring| ring.iter().map(|&point| point.into()).collect()).collect()
}

fn from_arrays(islands: Vec<Vec<Vec<[f64; 2]>>>) -> Vec<Rings> {
    let ring = |ring: Vec<[f64; 2]>| ring.into_iter().map(Point2::from).collect();
    islands.into_iter().map(|island| island.into_iter().map(ring).collect()).collect()
}

/// Counts the pairs of edges that meet, other than neighbours. An overlay needs memory for each,
/// and a scribble has as many as the square of its length, so they are paid for beforehand.
fn count_crossings(rings: &Rings, budget: &Budget) -> Result<usize> {
    let snap = SNAP_TOLERANCE * bounds(std::slice::from_ref(rings)).size().max();
    let turn = Rotation2::new(SWEEP_ANGLE);
    let mut swept = Vec::new();
    for ring in rings {
        let first = swept.len();
        for (index, edge) in edges(ring).map(|(a, b)| [turn * a, turn * b]).enumerate() {
            let reach = Bounds::of(&edge).padded(snap);
            swept.push((reach, edge, first + index, first + (index + 1) % ring.len()));
        }
    }
    swept.order_by(|a, b| a.0.low.x.total_cmp(&b.0.low.x));

    let straddles = |[from, to]: [Point2; 2], other: [Point2; 2]| {
        let along = (to - from).normalize();
        let [a, b] = other.map(|point| along.perp(&(point - from)));
        a.min(b) <= snap && a.max(b) >= -snap
    };
    let mut crossings = 0;
    for (place, &(reach, edge, id, next)) in swept.iter().enumerate() {
        let ahead = swept[place + 1..].iter().take_while(|other| other.0.low.x <= reach.high.x);
        for &(other_reach, other, other_id, other_next) in ahead {
            budget.steps.spend(1)?;
            let are_near = next != other_id && other_next != id && reach.meets(&other_reach);
            if are_near && straddles(edge, other) && straddles(other, edge) {
                budget.crossings.spend(1)?;
                crossings += 1;
            }
        }
    }
    Ok(crossings)
}
