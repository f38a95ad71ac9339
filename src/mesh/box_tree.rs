//! Bounding boxes in space, and a tree over them that finds which overlap.

use smallvec::{SmallVec, smallvec};

use crate::error;
use crate::geometry::{DisjointSets, Point3, Vector3};
use crate::work::Work;

/// The most boxes in a leaf.
pub const LEAF_SIZE: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: Point3,
    pub high: Point3,
}

impl Bounds {
    /// Overlaps nothing.
    pub fn empty() -> Self {
        Self { low: [f64::INFINITY; 3].into(), high: [f64::NEG_INFINITY; 3].into() }
    }

    /// Encloses everything.
    pub fn all() -> Self {
        Self { low: [f64::NEG_INFINITY; 3].into(), high: [f64::INFINITY; 3].into() }
    }

    #[inline]
    pub fn of(points: impl IntoIterator<Item = Point3>) -> Self {
        points.into_iter().fold(Self::empty(), |all, p| all.with(&Self { low: p, high: p }))
    }

    #[inline]
    pub fn with(mut self, other: &Self) -> Self {
        // Comparisons, because `f64::min` pays for its care with NaN.
        for axis in 0..3 {
            let (low, high) = (other.low[axis], other.high[axis]);
            self.low[axis] = if low < self.low[axis] { low } else { self.low[axis] };
            self.high[axis] = if high > self.high[axis] { high } else { self.high[axis] };
        }
        self
    }

    pub fn padded(self, margins: Vector3) -> Self {
        Self { low: self.low - margins, high: self.high + margins }
    }

    /// Whether a point is inside, and not on a face.
    pub fn encloses(&self, point: Point3) -> bool {
        self.low < point && point < self.high
    }

    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).fold(true, |all, axis| {
            all & (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis])
        })
    }
}

/// Halves a list of boxes again and again, in the order given. It is quick to search when
/// neighbours in the list are neighbours in space.
#[derive(Debug)]
pub struct BoxTree {
    boxes: Vec<Bounds>,
    /// Node `i` has the children `2i + 1` and `2i + 2`.
    nodes: Vec<Bounds>,
}

#[derive(Clone, Copy)]
struct Node {
    index: usize,
    start: usize,
    end: usize,
}

impl Node {
    #[inline]
    fn children(self) -> Option<[Self; 2]> {
        let Self { index, start, end } = self;
        let middle = start.midpoint(end);
        (end - start > LEAF_SIZE).then_some([
            Self { index: 2 * index + 1, start, end: middle },
            Self { index: 2 * index + 2, start: middle, end },
        ])
    }
}

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        let boxes: Vec<_> = boxes.into_iter().collect();
        let leaves = boxes.len().div_ceil(LEAF_SIZE).next_power_of_two();
        let mut tree = Self { boxes, nodes: vec![Bounds::empty(); 2 * leaves - 1] };
        tree.fit(tree.root());
        tree
    }

    fn root(&self) -> Node {
        Node { index: 0, start: 0, end: self.boxes.len() }
    }

    /// Fits a node and those below it. Each call halves the range.
    fn fit(&mut self, node: Node) -> Bounds {
        self.nodes[node.index] = match node.children() {
            Some([left, right]) => self.fit(left).with(&self.fit(right)),
            None => self.boxes[node.start..node.end].iter().fold(Bounds::empty(), Bounds::with),
        };
        self.nodes[node.index]
    }

    /// Replaces a box with one nearby. The nodes above it grow if they must, and never shrink.
    pub fn replace(&mut self, item: usize, bounds: Bounds) {
        self.boxes[item] = bounds;
        let below = |node: &Node| node.children().map(|two| two[usize::from(item >= two[1].start)]);
        for node in std::iter::successors(Some(self.root()), below) {
            self.nodes[node.index] = self.nodes[node.index].with(&bounds);
        }
    }

    pub fn bounds(&self) -> Bounds {
        self.nodes[0]
    }

    pub fn item(&self, item: usize) -> &Bounds {
        &self.boxes[item]
    }

    /// Visits the boxes that overlap `region`, in order.
    #[inline]
    pub fn search(&self, region: &Bounds, mut visit: impl FnMut(usize)) {
        self.search_below(self.root(), region, &mut visit);
    }

    fn search_below(&self, mut node: Node, region: &Bounds, visit: &mut impl FnMut(usize)) {
        // The second child is a turn of this loop, which halves the calls.
        while let Some([left, right]) = node.children() {
            if self.nodes[left.index].overlaps(region) {
                self.search_below(left, region, visit);
            }
            if !self.nodes[right.index].overlaps(region) {
                return;
            }
            node = right;
        }
        for (index, bounds) in (node.start..).zip(&self.boxes[node.start..node.end]) {
            if bounds.overlaps(region) {
                visit(index);
            }
        }
    }

    /// Visits each box of this tree with each box of `other` that it overlaps, until `visit` fails.
    pub fn pairs<E>(
        &self,
        other: &Self,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut stack: SmallVec<[_; 64]> = smallvec![(self.root(), other.root())];
        while let Some((a, b)) = stack.pop() {
            if !self.nodes[a.index].overlaps(&other.nodes[b.index]) {
                continue;
            }
            match (a.children(), b.children()) {
                (Some(halves), _) if a.end - a.start >= b.end - b.start => {
                    stack.extend(halves.map(|half| (half, b)));
                }
                (_, Some(halves)) => stack.extend(halves.map(|half| (a, half))),
                _ => {
                    for i in a.start..a.end {
                        for j in
                            (b.start..b.end).filter(|&j| self.boxes[i].overlaps(&other.boxes[j]))
                        {
                            visit(i, j)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// Merges boxes until none overlap. The first of each group holds its box, and the rest are empty.
pub fn merge_overlapping(
    mut boxes: Vec<Bounds>,
    work: &Work,
) -> error::Result<(BoxTree, DisjointSets)> {
    let mut groups = DisjointSets::new(boxes.len());
    loop {
        let (tree, mut merged) = (BoxTree::new(boxes.iter().copied()), false);
        tree.pairs(&tree, |a, b| {
            merged |= groups.join(a, b);
            work.check()
        })?;
        if !merged {
            return Ok((tree, groups));
        }
        for index in 0..boxes.len() {
            let (bounds, first) =
                (std::mem::replace(&mut boxes[index], Bounds::empty()), groups.find(index));
            boxes[first] = boxes[first].with(&bounds);
        }
    }
}
