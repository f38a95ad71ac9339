//! A figure hung from one of its balls, with how far each subtree reaches.

use std::ops::Range;

use smallvec::SmallVec;

use super::figure::{Figure, best};
use super::path::Path;
use super::tuning::LEAST_PROTRUSION;
use crate::geometry::{Point3, Vector3};
use crate::sorting::Sorting;

pub struct Tree<'a> {
    pub figure: &'a Figure<'a>,
    pub root: usize,
    /// The root is its own parent.
    parents: Vec<usize>,
    /// The balls depth first, so that each subtree is one stretch of them.
    order: Vec<usize>,
    stretches: Vec<Range<usize>>,
    /// For each ball, the length of the longest way down to a tip, and on to the surface there.
    reaches: Vec<f64>,
}

impl<'a> Tree<'a> {
    pub fn new(figure: &'a Figure<'a>, root: usize) -> Self {
        let count = figure.balls.len();
        let (mut parents, mut order) = (vec![root; count], Vec::with_capacity(count));
        let (mut stretches, mut pending) = (vec![0..0; count], vec![root]);
        while let Some(ball) = pending.pop() {
            stretches[ball] = order.len()..order.len() + 1;
            order.push(ball);
            for &next in figure.neighbours[ball].iter().rev() {
                if next != parents[ball] {
                    parents[next] = ball;
                    pending.push(next);
                }
            }
        }
        let mut reaches: Vec<f64> = figure.balls.iter().map(|ball| ball.radius).collect();
        for &ball in order[1..].iter().rev() {
            let parent = parents[ball];
            stretches[parent].end = stretches[parent].end.max(stretches[ball].end);
            reaches[parent] = reaches[parent].max(reaches[ball] + figure.distance(ball, parent));
        }
        Self { figure, root, parents, order, stretches, reaches }
    }

    /// Hangs a figure from its core: the ball on no side of which lies more than half of it. Length
    /// counts for more than width in that, or a large head would be the core.
    pub fn from_core(figure: &'a Figure<'a>) -> Self {
        let tree = Self::new(figure, 0);
        let mut weights = vec![0.0; figure.balls.len()];
        for &ball in tree.order[1..].iter().rev() {
            let parent = tree.parents[ball];
            // Where the radius changes as fast as the axis runs, the axis only crosses one ball.
            let swelling = (figure.radius(ball) - figure.radius(parent)).abs();
            let tube = (figure.distance(ball, parent) - swelling).max(0.0);
            weights[ball] += tube * figure.radius(ball).sqrt();
            weights[parent] += weights[ball];
        }
        let heavy = |&ball: &usize| tree.children(ball).find(|&c| weights[c] > weights[0] / 2.0);
        Self::new(figure, std::iter::successors(Some(0), heavy).last().unwrap_or(0))
    }

    pub fn parent(&self, ball: usize) -> Option<usize> {
        (ball != self.root).then(|| self.parents[ball])
    }

    pub fn children(&self, ball: usize) -> impl Iterator<Item = usize> {
        let parent = self.parents[ball];
        self.figure.neighbours[ball].iter().copied().filter(move |&next| next != parent)
    }

    /// A ball and all that hangs from it, depth first.
    pub fn subtree(&self, ball: usize) -> &[usize] {
        &self.order[self.stretches[ball].clone()]
    }

    pub fn holds(&self, ancestor: usize, ball: usize) -> bool {
        self.stretches[ancestor].contains(&self.stretches[ball].start)
    }

    /// How far a ball's subtree stands out of its parent's ball.
    pub fn protrusion(&self, ball: usize) -> f64 {
        let parent = self.parents[ball];
        self.reaches[ball] + self.figure.distance(ball, parent) - self.figure.radius(parent)
    }

    /// The ways on from a ball, the longest first. Mere bumps at a fork are left out.
    pub fn ways(&self, ball: usize) -> SmallVec<[usize; 4]> {
        let mut ways: SmallVec<[usize; 4]> = self.children(ball).collect();
        if ways.len() > 1 {
            ways.retain(|way| self.protrusion(*way) > LEAST_PROTRUSION);
            ways.order_by(|&a, &b| self.protrusion(b).total_cmp(&self.protrusion(a)));
        }
        ways
    }

    /// The tip that the longest way down from a ball ends at.
    pub fn farthest_tip(&self, mut ball: usize) -> usize {
        while let Some(&next) = self.ways(ball).first() {
            ball = next;
        }
        ball
    }

    pub fn tips(&self, ball: usize) -> impl Iterator<Item = usize> {
        self.subtree(ball).iter().copied().filter(|&tip| self.stretches[tip].len() == 1)
    }

    /// The mean of the tips below a ball.
    pub fn mean_tip(&self, ball: usize) -> Point3 {
        let add = |(sum, count), tip| (sum + self.figure.centre(tip).coords, count + 1.0);
        let (sum, count): (Vector3, f64) = self.tips(ball).fold((Vector3::zeros(), 0.0), add);
        (sum / count).into()
    }

    /// The lowest ball that holds both.
    pub fn ancestor(&self, mut a: usize, b: usize) -> usize {
        while !self.holds(a, b) {
            a = self.parents[a];
        }
        a
    }

    /// The ball at which the ways between three balls meet.
    pub fn meeting(&self, a: usize, b: usize, c: usize) -> usize {
        let forks = [self.ancestor(a, b), self.ancestor(b, c), self.ancestor(a, c)];
        best(forks, |&fork| self.stretches[fork].start as f64).unwrap_or(a)
    }

    /// The balls from one to another, both included.
    pub fn way(&self, from: usize, to: usize) -> Vec<usize> {
        let top = self.ancestor(from, to);
        let up = |start| std::iter::successors(Some(start), |&ball| Some(self.parents[ball]));
        let mut balls = Vec::with_capacity(64);
        balls.extend(up(from).take_while(|&ball| ball != top).chain([top]));
        let turn = balls.len();
        balls.extend(up(to).take_while(|&ball| ball != top));
        balls[turn..].reverse();
        balls
    }

    pub fn path(&self, from: usize, to: usize) -> Path {
        Path::through(self.figure, &self.way(from, to))
    }

    /// The two tips between which the sum of `worth` over the steps is greatest. `worth` is given
    /// a step and the ball that it leads to.
    pub fn longest_way(&self, worth: impl Fn(Vector3, usize) -> f64) -> [usize; 2] {
        let figure = self.figure;
        let mut below: Vec<(f64, usize)> = (0..self.order.len()).map(|ball| (0.0, ball)).collect();
        let mut longest = (-1.0, [self.root; 2]);
        for &ball in self.order[1..].iter().rev() {
            let parent = self.parents[ball];
            let step = figure.centre(ball) - figure.centre(parent);
            let (own, other) = (below[ball].0 + worth(step, ball), below[parent]);
            if own + other.0 > longest.0 {
                longest = (own + other.0, [other.1, below[ball].1]);
            }
            if own >= other.0 {
                below[parent] = (own, below[ball].1);
            }
        }
        longest.1
    }
}
