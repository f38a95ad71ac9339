//! Joins the pieces of a region by the shortest necks that make it one.

use super::frame::whole;
use super::{NOMINAL_PIXEL, Rings};
use crate::error::{Result, fail};
use crate::geometry::{Bounds, Point2, Vector2, closest_on_segment, edges, signed_area};
use crate::sorting::Sorting;

/// The most pieces that a part's strokes may fall into, crumbs aside.
pub const MAX_PIECES: usize = 2_000;

/// A piece is dropped if it is a crumb: among the smallest, that together have less than this share
/// of the region's area, ...
const CRUMB_SHARE: f64 = 0.02;
/// ... and farther from the rest than this many grid steps, or ...
const CRUMB_GAP: f64 = 6.0 * NOMINAL_PIXEL;
/// ... no more than this many grid steps across.
const CRUMB_SIZE: f64 = 3.0 * NOMINAL_PIXEL;

/// The shortest known way from a piece to those that are joined already.
#[derive(Clone, Copy)]
struct Neck {
    length: f64,
    ends: [Point2; 2],
}

/// Patches of half width `radius` that join the pieces, by Prim's algorithm from the largest.
/// Crumbs are removed from `pieces`.
pub(super) fn necks(pieces: &mut Vec<Rings>, radius: f64) -> Result<Rings> {
    if pieces.len() <= 1 {
        return Ok(Vec::new());
    }
    let area = |piece: &Rings| piece.iter().map(|ring| signed_area(ring)).sum::<f64>();
    let mut sized: Vec<_> = pieces.drain(..).map(|piece| (area(&piece), piece)).collect();
    sized.order_by(|a, b| b.0.total_cmp(&a.0));
    let mut remaining: f64 = sized.iter().map(|(area, _)| area).sum();
    let crumb_area = CRUMB_SHARE * remaining;

    let unknown = Neck { length: f64::INFINITY, ends: [Point2::origin(); 2] };
    let mut waiting = Vec::new();
    for (area, piece) in sized {
        let is_small = remaining < crumb_area;
        if waiting.len() < MAX_PIECES {
            waiting.push((unknown, is_small, Bounds::of(&piece[0]), piece));
        } else if !is_small {
            fail!(LimitExceeded, "the strokes enclose too many pieces; the limit is {MAX_PIECES}");
        }
        remaining -= area;
    }
    let mut patches = Vec::new();
    while let Some(next) =
        (0..waiting.len()).min_by(|&a, &b| waiting[a].0.length.total_cmp(&waiting[b].0.length))
    {
        let (link, is_small, bounds, piece) = waiting.remove(next);
        if !pieces.is_empty() {
            if is_small && (link.length > CRUMB_GAP || bounds.size().max() < CRUMB_SIZE) {
                continue;
            }
            patches.push(capsule(link.ends[0], link.ends[1], radius));
        }
        for (link, _, other_bounds, other) in &mut waiting {
            shorten(link, &piece, other, other_bounds);
            shorten(link, other, &piece, &bounds);
        }
        pieces.push(piece);
    }
    Ok(patches)
}

/// Looks for a shorter link from a corner of one piece to an edge of another.
fn shorten(link: &mut Neck, from: &Rings, to: &Rings, to_bounds: &Bounds) {
    for &corner in from.iter().flatten() {
        if to_bounds.distance_squared(corner) >= link.length * link.length {
            continue;
        }
        for (a, b) in to.iter().flat_map(|ring| edges(ring)) {
            let foot = a + (b - a) * closest_on_segment(corner, a, b);
            if (foot - corner).norm_squared() < link.length * link.length {
                *link = Neck { length: (foot - corner).norm(), ends: [corner, foot] };
            }
        }
    }
}

/// A counter-clockwise octagon that reaches about `radius` beyond a segment, or round a point.
pub(super) fn capsule(from: Point2, to: Point2, radius: f64) -> Vec<Point2> {
    const HALF_SIDE: f64 = std::f64::consts::SQRT_2 - 1.0;
    let along = (to - from).try_normalize(1.0).unwrap_or_else(Vector2::x) * radius;
    let left = Vector2::new(-along.y, along.x);
    let cap = [(HALF_SIDE, -1.0), (1.0, -HALF_SIDE), (1.0, HALF_SIDE), (HALF_SIDE, 1.0)]
        .map(|(ahead, aside)| along * ahead + left * aside);
    let corners =
        cap.iter().map(|offset| to + offset).chain(cap.iter().map(|offset| from - offset));
    corners.map(whole).collect()
}
