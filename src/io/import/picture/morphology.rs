//! Sets of pixels as shapes: combining, growing, measuring and splitting them.

use super::bitmap::{AROUND, Bitmap, Pixel, PixelBox, SIDES, step};
use super::regions::Regions;
use crate::geometry::{Point2, Vector2, segment_distance};
use crate::sorting::Sorting;

/// A pixel as a point. Y stays down.
pub fn point([x, y]: Pixel) -> Point2 {
    Point2::new(x.into(), y.into())
}

impl Bitmap {
    pub fn from_fn([width, height]: [usize; 2], test: impl Fn(Pixel) -> bool) -> Self {
        let word = |y: usize, from: usize| {
            let columns = from..width.min(from + u64::BITS as usize);
            columns.rev().fold(0, |word, x| word << 1 | u64::from(test([x as i32, y as i32])))
        };
        let mut bitmap = Self::new(width, height);
        let starts = || (0..width).step_by(u64::BITS as usize);
        bitmap.write_rows((0..height).map(|y| starts().map(move |from| word(y, from))));
        bitmap
    }

    /// The empty set of the same picture.
    pub fn cleared(&self) -> Self {
        Self::new(self.width, self.height)
    }

    pub fn and(&self, other: &Self) -> Self {
        self.clone().with(other, |a, b| a & b)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.clone().with(other, |a, b| a | b)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.clone().with(other, |a, b| a & !b)
    }

    /// How many pixels are in both.
    pub fn overlap(&self, other: &Self) -> usize {
        let words = (0..self.height).flat_map(|y| self.row(y).iter().zip(other.row(y)));
        words.map(|(a, b)| a & b).filter(|&both| both != 0).map(|w| w.count_ones() as usize).sum()
    }

    /// The box around the set, unless it is empty.
    pub fn bounds(&self) -> Option<PixelBox> {
        let of_row = |y: usize| {
            let (row, bits) = (self.row(y), u64::BITS as usize);
            let (first, last) =
                (row.iter().position(|&w| w != 0)?, row.iter().rposition(|&w| w != 0)?);
            let left = first * bits + row[first].trailing_zeros() as usize;
            let right = last * bits + row[last].ilog2() as usize;
            Some(PixelBox { low: [left as i32, y as i32], high: [right as i32, y as i32] })
        };
        (0..self.height).filter_map(of_row).reduce(PixelBox::union)
    }

    /// The mean of the pixels, unless there are none.
    pub fn centroid(&self) -> Option<Point2> {
        let pixels = self.pixels();
        let sum: Vector2 = pixels.iter().map(|&pixel| point(pixel).coords).sum();
        (!pixels.is_empty()).then(|| (sum / pixels.len() as f64).into())
    }

    /// The width of a strip, or the radius of a disc, in pixels.
    pub fn mean_width(&self) -> f64 {
        // Averaged over all directions, the sides of pixels are 4/π as long as the line they follow.
        2.0 * self.count() as f64 / (self.edge_length().max(1) as f64 * std::f64::consts::FRAC_PI_4)
    }

    /// The pixels of the set that touch the rest of the picture.
    pub fn rim(&self) -> Self {
        self.without(&self.shrunk())
    }

    /// One step of growth. Taken by turns with and without corners, the steps are nearly round.
    fn grown_in_turn(&self, turn: usize) -> Self {
        if turn.is_multiple_of(2) { self.grown() } else { self.grown_at_sides() }
    }

    /// The set with all that lies within about so many pixels of it.
    pub fn grown_by(&self, pixels: usize) -> Self {
        (0..pixels).fold(self.clone(), |set, turn| set.grown_in_turn(turn))
    }

    /// The set without what lies within about so many pixels of the rest of the picture.
    pub fn shrunk_by(&self, pixels: usize) -> Self {
        self.without(&self.clone().with(self, |own, _| !own).grown_by(pixels))
    }

    /// The set without what is thinner than twice so many pixels.
    pub fn opened(&self, pixels: usize) -> Self {
        self.shrunk_by(pixels).grown_by(pixels).and(self)
    }

    /// The set with what it reaches of `ground` before `rival` does, in at most so many steps.
    pub fn claim(&self, ground: &Self, rival: &Self, steps: usize) -> Self {
        let (mut own, mut rival) = (self.clone(), rival.clone());
        let mut free = ground.without(&own).without(&rival);
        for turn in 0..steps {
            let won = own.grown_in_turn(turn).and(&free);
            if turn.is_multiple_of(2) && won.bounds().is_none() {
                break;
            }
            free = free.without(&won);
            let lost = rival.grown_in_turn(turn).and(&free);
            (own, rival, free) = (own.or(&won), rival.or(&lost), free.without(&lost));
        }
        own
    }

    /// The largest connected pieces, of at least so many pixels, largest first.
    pub fn islands(&self, least_area: usize, most: usize) -> Vec<Self> {
        let regions = Regions::new(self);
        let list = &regions.list;
        let mut found: Vec<usize> =
            (0..list.len()).filter(|&i| list[i].is_island && list[i].area >= least_area).collect();
        found.order_by_key(|&index| std::cmp::Reverse(list[index].area));
        found
            .iter()
            .take(most)
            .map(|&chosen| regions.select(self, |index| index == chosen))
            .collect()
    }

    /// The connected pieces that hold a pixel of `seeds`.
    pub fn connected_to(&self, seeds: &Self) -> Self {
        let regions = Regions::new(self);
        let is_seeded = regions.meeting(seeds);
        regions.select(self, |index| is_seeded[index])
    }

    /// The set with all that it encloses.
    pub fn filled(&self) -> Self {
        let (regions, mut filled) = (Regions::new(self), self.clone());
        regions.dissolve(&mut filled, |index| !regions.list[index].is_island);
        filled
    }

    /// The pixel that is farthest from `start` by ways inside the set, and about how far that is.
    pub fn farthest_from(&self, start: Pixel) -> (Pixel, f64) {
        let (mut unseen, mut front, mut steps) = (self.clone(), vec![start], 0);
        let mut next = Vec::new();
        loop {
            let sides: &[Pixel] = if steps % 2 == 0 { &AROUND } else { &SIDES };
            for pixel in front.iter().flat_map(|&pixel| sides.iter().map(move |&s| step(pixel, s)))
            {
                if unseen.contains(pixel) {
                    unseen.set(pixel, false);
                    next.push(pixel);
                }
            }
            if next.is_empty() {
                return (front[front.len() / 2], f64::from(steps));
            }
            std::mem::swap(&mut front, &mut next);
            next.clear();
            steps += 1;
        }
    }

    /// Adds the pixels within `radius` of a segment.
    pub fn add_capsule(&mut self, from: Point2, to: Point2, radius: f64) {
        let span = |a: f64, b: f64, side: usize| {
            (a.min(b) - radius).max(0.0) as i32..=(a.max(b) + radius).min(side as f64 - 1.0) as i32
        };
        for y in span(from.y, to.y, self.height) {
            for x in span(from.x, to.x, self.width) {
                if segment_distance(point([x, y]), from, to) <= radius {
                    self.set([x, y], true);
                }
            }
        }
    }

    /// A disc in the same picture.
    pub fn disc(&self, centre: Point2, radius: f64) -> Self {
        let mut disc = self.cleared();
        disc.add_capsule(centre, centre, radius);
        disc
    }
}
