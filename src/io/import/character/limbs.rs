//! Which shapes of a drawing are limbs. The rest is paint on the body.
//!
//! A shape is judged by its *lobes*: the areas in which it alone makes the silhouette. An eye or a
//! stripe has none. A lobe with what it carries (its outline, a shoe) is a limb if it is long, held
//! at one end, and sticks out, hangs down or stands on the ground. When in doubt it stays in the
//! body, whose outline gives it bones all the same.

use std::cmp::Reverse;

use super::layer::Layer;
use super::vocabulary::{Meaning, meaning};
use crate::geometry::Point2;
use crate::io::import::picture::{Bitmap, PixelBox, point};
use crate::sorting::Sorting;

/// A shape under this share of the figure's area is paint, and so are all but the largest so many.
const LEAST_SHAPE: f64 = 0.002;
const MOST_SHAPES: usize = 48;
const MOST_LIMBS: usize = 24;
/// A shape is paint on another if this share of it lies there.
const PAINTED_ON: f64 = 0.75;
/// A lobe is thicker than twice this, in pixels. Less is an edge that was drawn twice.
const FRINGE: usize = 2;
/// The shares of the figure's area that a lobe has at least, and that a limb shows.
const LEAST_LOBE: f64 = 0.005;
const LIMB_SHARE: std::ops::Range<f64> = 0.01..0.25;
/// How far a lobe claims outlines and small details, as a share of the figure's size.
const OUTLINE_REACH: f64 = 0.06;
/// How far it claims the hidden rest of its own shape.
const HIDDEN_REACH: f64 = 0.3;
/// The least half width of a limb, as a share of the figure's size. Less is a whisker.
const THINNEST: f64 = 0.008;
/// The body is somewhere this many times as thick as a limb.
const THICKER: f64 = 1.25;
/// A limb lies within this share of the figure's size of another shape.
const CONTACT: f64 = 0.03;
/// An end of a limb is judged by the disc of so many half widths around it.
const END_DISC: f64 = 2.5;
/// The body fills at least the first share of the disc at a limb's root, and at most the second at its tip.
const HELD: f64 = 0.25;
const LOOSE: f64 = 0.45;
/// Of two ends that are held alike, the upper is the root. It is favoured by this share of a disc.
const UPPER_BIAS: f64 = 0.1;

/// What each kind of limb needs: its length in widths, and the share of its rim that is free.
const STICKING_OUT: [f64; 2] = [2.5, 0.7];
/// A line is freer still, or else it is an outline.
const LINE_STICKING_OUT: [f64; 2] = [2.5, 0.85];
const HANGING: [f64; 2] = [3.0, 0.35];
const STANDING: [f64; 2] = [1.4, 0.3];
/// A shape only abuts the others if less than this share of it overlaps them. It must then be freer
/// than the corner tile of a mosaic.
const ABUTTING: f64 = 0.03;
const ABUTTING_LIMB: [f64; 2] = [1.4, 0.55];
/// A limb that hangs or stands points down to within the angle of this cosine.
const DOWNWARD: f64 = 0.6;
/// How far down the figure the tip of a hanging limb lies at least, and that of a standing one.
const HANGING_TIP: f64 = 0.5;
const STANDING_TIP: f64 = 0.85;
/// A limb is in front only if this share of it lies on the rest. Shapes that abut have no order.
const OVERLAPPING: f64 = 0.1;
/// It lies on the body, and must stand clear of it, from this share on.
const LYING_ON: f64 = 0.4;

/// The body or a limb, as pixels.
pub struct Segment {
    pub name: String,
    /// Its whole area, with what is hidden.
    pub mask: Bitmap,
    /// Where the drawing shows it, and no other segment.
    pub visible: Bitmap,
    pub limb: Option<Limb>,
}

pub struct Limb {
    /// The earlier segment that it hangs from.
    pub host: usize,
    pub layer: usize,
    /// A point of both at which it is held.
    pub anchor: Point2,
    pub half_width: f64,
    pub is_in_front: bool,
    /// If much of it is painted over the host, as an arm on a chest is, the middle of that.
    pub lies_on: Option<Point2>,
    /// Whether it hangs or stands, and so swings past other limbs.
    pub swings: bool,
}

/// One connected piece of a layer.
struct Piece {
    layer: usize,
    mask: Bitmap,
    area: usize,
    bounds: PixelBox,
}

struct Separation<'a> {
    layers: &'a [Layer],
    /// Largest first.
    pieces: &'a [Piece],
    area: f64,
    bounds: PixelBox,
    segments: Vec<Segment>,
}

/// The body, and then its limbs.
pub fn separate(figure: &Bitmap, layers: &[Layer]) -> Vec<Segment> {
    let body =
        Segment { name: "body".into(), mask: figure.clone(), visible: figure.clone(), limb: None };
    let Some(bounds) = figure.bounds() else { return vec![body] };
    let (area, pieces) = (figure.count() as f64, pieces(figure, layers));
    let mut separation = Separation { layers, pieces: &pieces, area, bounds, segments: vec![body] };
    for piece in &pieces {
        separation.take_limbs(piece);
    }
    separation.name_segments();
    separation.segments
}

fn pieces(figure: &Bitmap, layers: &[Layer]) -> Vec<Piece> {
    let least = (LEAST_SHAPE * figure.count() as f64) as usize;
    let mut pieces = Vec::new();
    for (layer, own) in layers.iter().enumerate() {
        for mask in own.mask.and(figure).islands(least, MOST_LIMBS) {
            pieces.extend(mask.bounds().map(|bounds| Piece {
                layer,
                area: mask.count(),
                bounds,
                mask,
            }));
        }
    }
    pieces.order_by_key(|piece| Reverse(piece.area));
    pieces.truncate(MOST_SHAPES);
    pieces
}

impl Separation<'_> {
    fn share(&self, share: f64) -> usize {
        (share * self.area) as usize
    }

    fn steps(&self, share: f64) -> usize {
        (share * self.bounds.size()) as usize
    }

    /// Whether the piece's own name, or that of a group that is painted as one, is a limb's.
    fn is_named_limb(&self, piece: &Piece) -> bool {
        self.layers[piece.layer].names.first().is_some_and(|name| meaning(name) == Meaning::Limb)
    }

    /// The filled pieces that are neither this one nor paint on it.
    fn others<'p>(&'p self, piece: &'p Piece) -> impl Iterator<Item = &'p Piece> {
        self.pieces.iter().filter(move |other| {
            let is_paint = || {
                other.bounds.gap(piece.bounds) < 0
                    && other.mask.overlap(&piece.mask) as f64 >= PAINTED_ON * other.area as f64
            };
            !self.layers[other.layer].is_line && !is_paint()
        })
    }

    fn union<'p>(&self, pieces: impl Iterator<Item = &'p Piece>) -> Bitmap {
        pieces
            .fold(self.segments[0].mask.cleared(), |all, piece| all.with(&piece.mask, |a, b| a | b))
    }

    fn take_limbs(&mut self, piece: &Piece) {
        let is_named = self.is_named_limb(piece);
        if !is_named && piece.area < self.share(LEAST_LOBE) {
            return;
        }
        let cover = self.union(self.others(piece));
        let exposed = piece.mask.without(&cover);
        if is_named {
            return self.take_limb(piece, &exposed, &exposed, &cover);
        }
        if exposed.count() >= self.share(LEAST_LOBE) {
            let lobes = exposed.opened(FRINGE);
            for lobe in lobes.islands(self.share(LEAST_LOBE), MOST_LIMBS) {
                self.take_limb(piece, &lobe, &lobes, &cover);
            }
        }
    }

    /// Makes a segment of one of a piece's `lobes`, if it is a limb. `cover` is the other pieces.
    fn take_limb(&mut self, piece: &Piece, lobe: &Bitmap, lobes: &Bitmap, cover: &Bitmap) {
        let is_named = self.is_named_limb(piece);
        if self.segments.len() > MOST_LIMBS
            || !is_named && lobe.count() >= self.share(LIMB_SHARE.end)
        {
            return;
        }
        let site = if lobe.bounds().is_some() { lobe } else { &piece.mask };
        let holds = |&at: &usize| self.segments[at].visible.overlap(site);
        let host = (0..self.segments.len()).rev().max_by_key(holds).unwrap_or(0);
        if !is_named && host != 0 {
            return;
        }
        let (whole, other_lobes) = (&self.segments[host].mask, lobes.without(lobe));
        let rival = cover.or(&other_lobes).and(whole);
        let claimed = lobe.and(whole).claim(whole, &rival, self.steps(OUTLINE_REACH));
        // What would be cut off from the body goes with the limb.
        let Some(rest) = whole.without(&claimed).islands(1, 1).pop() else { return };
        let own = whole.without(&rest);
        if !is_named && !LIMB_SHARE.contains(&(own.count() as f64 / self.area)) {
            return;
        }
        let shape = match is_named {
            true => own.or(&piece.mask),
            false => own.or(&lobe.claim(&piece.mask, &other_lobes, self.steps(HIDDEN_REACH))),
        };
        let Some(mut mask) = shape.islands(1, 1).pop() else { return };
        let Some(axis) = Axis::of(&mask, &rest) else { return };
        let is_line = self.layers[piece.layer].is_line;
        let swings = (is_named || !is_line) && self.swings(&axis, &own, &rest);
        let only_abuts = (piece.mask.overlap(cover) as f64) < ABUTTING * piece.area as f64;
        let swings = swings && (is_named || !only_abuts || axis.has(ABUTTING_LIMB, &own, &rest));
        let sticking_out = if is_line { LINE_STICKING_OUT } else { STICKING_OUT };
        let is_limb = match is_named {
            // A body that is named after its head is still the body.
            true => rest.count() >= self.share(LIMB_SHARE.start) && mask.grown().overlap(&rest) > 0,
            false => {
                self.is_held_at_one_end(&axis)
                    && (swings || axis.has(sticking_out, &own, &rest))
                    && rest.shrunk_by((THICKER * axis.half_width) as usize).bounds().is_some()
                    && self.meets_another_layer(piece)
            }
        };
        if !is_limb {
            return;
        }

        let above = self.union(self.others(piece).filter(|other| other.layer > piece.layer));
        let on_rest = mask.and(&rest).without(&above);
        let is_in_front = on_rest.count() as f64 >= OVERLAPPING * mask.count() as f64
            && 2 * on_rest.count() > mask.overlap(&rest);
        let lies_on =
            on_rest.centroid().filter(|_| on_rest.count() as f64 >= LYING_ON * mask.count() as f64);
        let visible = own.or(&on_rest).and(&mask);
        let anchor = axis.sink_root(&mut mask, &rest);
        self.segments.iter_mut().for_each(|other| other.visible = other.visible.without(&visible));
        self.segments[host].mask = rest;
        let limb = Limb {
            host,
            layer: piece.layer,
            anchor,
            half_width: axis.half_width,
            is_in_front,
            lies_on,
            swings,
        };
        self.segments.push(Segment { name: "limb".into(), mask, visible, limb: Some(limb) });
    }

    fn is_held_at_one_end(&self, axis: &Axis) -> bool {
        axis.root_hold >= HELD
            && axis.tip_hold <= LOOSE
            && axis.half_width >= THINNEST * self.bounds.size()
    }

    /// The pieces of one path, such as a pictogram's head and body, are not limbs of each other.
    fn meets_another_layer(&self, piece: &Piece) -> bool {
        let near = piece.mask.grown_by(self.steps(CONTACT));
        self.others(piece).any(|other| other.layer != piece.layer && other.mask.overlap(&near) > 0)
    }

    fn swings(&self, axis: &Axis, own: &Bitmap, rest: &Bitmap) -> bool {
        let (way, tip) = (axis.tip - axis.root, self.bounds.share_down(axis.tip.y));
        way.y >= DOWNWARD * way.norm()
            && (tip >= STANDING_TIP && axis.has(STANDING, own, rest)
                || tip >= HANGING_TIP && axis.has(HANGING, own, rest))
    }

    /// Gives each segment the innermost name that the artist gave it and no segment of the other kind.
    fn name_segments(&mut self) {
        let names = |layer: usize| self.layers[layer].names.iter();
        let limb_layers: Vec<usize> =
            self.segments.iter().filter_map(|s| Some(s.limb.as_ref()?.layer)).collect();
        let trunk =
            self.pieces.iter().max_by_key(|piece| piece.mask.overlap(&self.segments[0].mask));
        let trunk: Vec<usize> = trunk.map(|piece| piece.layer).into_iter().collect();
        let layers = trunk.iter().map(|&layer| (layer, &limb_layers));
        let layers = layers.chain(limb_layers.iter().map(|&layer| (layer, &trunk)));
        for (segment, (layer, others)) in self.segments.iter_mut().zip(layers) {
            let is_own = |&name: &&String| {
                meaning(name) != Meaning::Automatic
                    && !others.iter().any(|&o| names(o).any(|n| n == name))
            };
            if let Some(name) = names(layer).find(is_own) {
                segment.name.clone_from(name);
            }
        }
    }
}

/// The two ends of a shape, by the longest way inside it.
struct Axis {
    root: Point2,
    tip: Point2,
    length: f64,
    half_width: f64,
    /// How much of the disc around each end the body fills.
    root_hold: f64,
    tip_hold: f64,
}

impl Axis {
    fn of(shape: &Bitmap, body: &Bitmap) -> Option<Self> {
        let top = shape.bounds()?.low[1];
        let start =
            (0..shape.width as i32).map(|x| [x, top]).find(|&pixel| shape.contains(pixel))?;
        let (one, _) = shape.farthest_from(start);
        let (other, length) = shape.farthest_from(one);
        let half_width = shape.count() as f64 / (2.0 * length.max(1.0));
        let mut ends = [one, other].map(|end| {
            let disc = shape.disc(point(end), END_DISC * half_width);
            (point(end), disc.overlap(body) as f64 / disc.count() as f64)
        });
        ends.order_by(|upper, lower| upper.0.y.total_cmp(&lower.0.y));
        if ends[1].1 > ends[0].1 + UPPER_BIAS {
            ends.reverse();
        }
        let [(root, root_hold), (tip, tip_hold)] = ends;
        Some(Self { root, tip, length, half_width, root_hold, tip_hold })
    }

    /// Whether the limb is this slender, and this much of the rim of what it shows is clear of the body.
    fn has(&self, [slenderness, freedom]: [f64; 2], shown: &Bitmap, body: &Bitmap) -> bool {
        let rim = shown.rim();
        self.length >= slenderness * 2.0 * self.half_width
            && rim.overlap(&body.grown()) as f64 <= (1.0 - freedom) * rim.count() as f64
    }

    /// Carries a limb on into the body until it is held where the body is thick, as far as its own
    /// width. Artists end a shape as soon as it is hidden. Returns the point that it is held by.
    fn sink_root(&self, limb: &mut Bitmap, body: &Bitmap) -> Point2 {
        let radius = self.half_width;
        let end =
            limb.and(&limb.disc(self.root, END_DISC * radius)).centroid().unwrap_or(self.root);
        let near = limb.disc(end, END_DISC * radius);
        let (mut core, mut inner) = (body.and(&near), body.clone());
        for _ in 0..(0.75 * radius) as usize {
            inner = inner.shrunk_by(2);
            if inner.overlap(&near) == 0 {
                break;
            }
            core = inner.and(&near);
        }
        let distance = |a: &Point2| (a - end).norm_squared();
        let anchor =
            core.pixels().into_iter().map(point).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let anchor = anchor.unwrap_or(end);
        let mut root = limb.cleared();
        root.add_capsule(end, anchor, radius);
        *limb = limb.or(&root.and(body)).connected_to(limb);
        anchor
    }
}
