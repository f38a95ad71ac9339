//! Finds the extremities of a solid, and the way along its ridge from its deepest point to each.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tuning::{
    BALL_SPACING, LEAST_PROTRUSION, MAX_EXTREMITIES, RIDGE_POWER, STUBBY, TIP_REACH,
};
use crate::error::Result;
use crate::geometry::{DisjointSets, Point3};
use crate::sorting::Sorting;
use crate::sparse::Rows;
use crate::voxels::{Node, Voxels};
use crate::work::Work;

/// Centres and radii of balls, evenly spaced from the deepest point outwards. In voxels.
pub type Way = Vec<(Point3, f64)>;

/// In voxels: the least radius of a ball, and the least length over which a distance is straight.
const LEAST_RADIUS: f64 = 0.5;
const LEAST_STRAIGHT: f64 = 2.5;
/// Passes of smoothing, which take the lattice's steps out of a way.
const SMOOTHING_PASSES: usize = 8;

/// There is at least one way.
pub fn ways_to_extremities(
    voxels: &Voxels,
    neighbours: &Rows<u32>,
    work: &Work,
) -> Result<Vec<Way>> {
    let nodes = &voxels.nodes[..];
    let root = deepest(nodes, neighbours);
    let least = (LEAST_PROTRUSION * voxels.lattice.bounds.size().max() / voxels.lattice.step)
        .max(LEAST_STRAIGHT);
    let tips = peaks(&distances(nodes, neighbours, root, work)?, neighbours, least);

    let toll = |node: usize| (f64::from(nodes[node].depth) + LEAST_RADIUS).powi(-RIDGE_POWER);
    let mut before = vec![root; nodes.len()];
    dijkstra(neighbours, root, work, |from, cost, to, best| {
        let cost = cost + (nodes[to].position - nodes[from].position).norm() * toll(to);
        (cost < best).then(|| before[to] = from).map(|()| cost)
    })?;
    let way = |tip: usize| {
        let inwards =
            std::iter::successors(Some(tip), |&node| (node != root).then(|| before[node]));
        let balls = inwards
            .map(|node| (nodes[node].position, f64::from(nodes[node].depth).max(LEAST_RADIUS)));
        resampled(smoothed(without_tip(balls.collect())))
    };
    Ok(tips.into_iter().map(way).collect())
}

/// Of the nodes that are nearly the deepest, the one nearest to the middle of them all.
fn deepest(nodes: &[Node], neighbours: &Rows<u32>) -> usize {
    // A lone inner node, between holes that face each other, leads nowhere.
    let joined = || (0..nodes.len()).filter(|&node| !neighbours[node].is_empty());
    let most = joined().map(|node| nodes[node].depth).fold(0.0, f32::max);
    let deep = || joined().filter(|&node| nodes[node].depth >= most - 0.25);
    let count = deep().count() as f64;
    let middle =
        deep().fold(Point3::origin(), |sum, node| sum + nodes[node].position.coords / count);
    let offset = |node: &usize| (nodes[*node].position - middle).norm_squared();
    deep().min_by(|a, b| offset(a).total_cmp(&offset(b))).unwrap_or(0)
}

/// The nodes in the order of their cost from `root`, with that cost. `step` is given a node, its
/// cost, a neighbour and that one's best cost so far, and returns the neighbour's new cost if it is less.
fn dijkstra(
    neighbours: &Rows<u32>,
    root: usize,
    work: &Work,
    mut step: impl FnMut(usize, f64, usize, f64) -> Option<f64>,
) -> Result<Vec<(usize, f64)>> {
    let (mut costs, mut is_done) =
        (vec![f64::INFINITY; neighbours.len()], vec![false; neighbours.len()]);
    let (mut queue, mut order) = (BinaryHeap::from([Reverse((0, root as u32))]), Vec::new());
    costs[root] = 0.0;
    while let Some(Reverse((_, node))) = queue.pop() {
        let node = node as usize;
        if std::mem::replace(&mut is_done[node], true) {
            continue;
        }
        work.check()?;
        order.push((node, costs[node]));
        for &next in neighbours[node].iter().filter(|&&next| !is_done[next as usize]) {
            if let Some(cost) = step(node, costs[node], next as usize, costs[next as usize]) {
                costs[next as usize] = cost;
                // Costs are positive, so they order as their bits do.
                queue.push(Reverse(((cost as f32).to_bits(), next)));
            }
        }
    }
    Ok(order)
}

/// The distance from `root` through the solid. Within an inscribed ball it is measured straight from
/// that ball's centre, as steps along the lattice would give a sphere eight corners.
fn distances(
    nodes: &[Node],
    neighbours: &Rows<u32>,
    root: usize,
    work: &Work,
) -> Result<Vec<(usize, f64)>> {
    let mut anchors = vec![(root, 0.0); nodes.len()];
    dijkstra(neighbours, root, work, |from, distance, to, best| {
        let straight = |anchor: usize| (nodes[to].position - nodes[anchor].position).norm();
        let sees =
            straight(anchors[from].0) < f64::from(nodes[anchors[from].0].depth) + LEAST_STRAIGHT;
        let anchor = if sees { anchors[from] } else { (from, distance) };
        let distance = anchor.1 + straight(anchor.0);
        (distance < best).then(|| anchors[to] = anchor).map(|()| distance)
    })
}

/// The nodes at which the distance has a peak that stands at least `least` above the saddle to any
/// higher one: its persistence. A flank has none, however far it is from the axis.
fn peaks(rising: &[(usize, f64)], neighbours: &Rows<u32>, least: f64) -> Vec<usize> {
    // Nodes are known here by their rank from the farthest, so a set's lowest member is its peak.
    let falling: Vec<_> = rising.iter().rev().collect();
    let (mut ranks, mut hills) =
        (vec![usize::MAX; neighbours.len()], DisjointSets::new(falling.len()));
    let mut found = vec![(f64::INFINITY, falling[0].0)];
    for (rank, &&(node, distance)) in falling.iter().enumerate() {
        for other in neighbours[node]
            .iter()
            .map(|&other| ranks[other as usize])
            .filter(|&other| other < rank)
        {
            let (peak, height) = *falling[hills.find(rank).max(hills.find(other))];
            found.extend(
                (hills.join(rank, other) && height - distance > least)
                    .then_some((height - distance, peak)),
            );
        }
        ranks[node] = rank;
    }
    found.order_by(|a, b| b.0.total_cmp(&a.0));
    found.into_iter().take(MAX_EXTREMITIES).map(|peak| peak.1).collect()
}

/// Turns a way that runs inwards from the surface around, and ends it at the centre of the limb's end.
fn without_tip(mut way: Way) -> Way {
    let tip = way[0].0;
    let gap = |&(centre, radius): &(Point3, f64)| (centre - tip).norm() - TIP_REACH * radius;
    let last_to_reach = |balls: &[_]| balls.iter().rposition(|ball| gap(ball) < 0.0).unwrap_or(0);
    let clear = way.iter().position(|ball| gap(ball) > LEAST_STRAIGHT).unwrap_or(way.len());
    // The body's balls may reach the tip again. Then it is a belt or a lock of hair that lies on
    // the body, unless it is stout enough for a short leg.
    let (own, body) = (last_to_reach(&way[..clear]), last_to_reach(&way));
    way.drain(..if way[own].1 > STUBBY * way[body].1 { own } else { body });
    way.reverse();
    way
}

fn smoothed(mut way: Way) -> Way {
    for _ in 0..SMOOTHING_PASSES {
        let middles: Vec<_> = way
            .windows(3)
            .map(|three| three[1].0.lerp(&nalgebra::center(&three[0].0, &three[2].0), 0.6))
            .collect();
        way.iter_mut().skip(1).zip(middles).for_each(|(ball, middle)| ball.0 = middle);
    }
    way
}

fn resampled(way: Way) -> Way {
    let (mut even, mut ahead) = (vec![way[0]], BALL_SPACING);
    for pair in way.windows(2) {
        let [(from, near_radius), (to, far_radius)] = [pair[0], pair[1]];
        let length = (to - from).norm();
        while ahead <= length {
            let share = ahead / length;
            even.push((from.lerp(&to, share), near_radius + (far_radius - near_radius) * share));
            ahead += BALL_SPACING;
        }
        ahead -= length;
    }
    even
}
