//! Tells limbs from the whiskers that corners and noise give a skeleton.
//!
//! Removing peripheral edges takes away only the last edge of a whisker. Here a subtree is judged
//! whole, by how far the shape around it stands out of the disc at its base, and by
//! whether that shape is a tube or a mere corner.

use smallvec::SmallVec;

use super::tree::Node;
use super::tuning::{
    CHEEK, LEAST_LIMB, LEAST_TUBE, LIMB_SHARE, TIP_LEAD, TIP_SHARE, TUBE_SHARE, TUBE_TAPER,
};
use crate::sorting::Sorting;

/// The best that a node's subtree offers, seen from its parent.
#[derive(Clone, Copy, Default)]
struct Prominence {
    protrusion: f64,
    tube: f64,
}

/// Which nodes are kept. They form a tree with the root.
pub(super) fn prune(nodes: &[Node], pixel: f64) -> Vec<bool> {
    let prominences = prominences(nodes);
    let mut kept = vec![false; nodes.len()];
    kept[0] = true;
    for (index, node) in nodes.iter().enumerate() {
        if !kept[index] {
            continue;
        }
        let radius = node.disc.radius;
        // The root is in the middle of the shape, so a limb leaves it both ways.
        let mut ways: usize = if index == 0 { 2 } else { 1 };
        let mut others = SmallVec::<[(f64, usize); 4]>::new();
        for child in node.children.clone() {
            let Prominence { protrusion, tube } = prominences[child];
            kept[child] = protrusion > (LEAST_LIMB * pixel).max(LIMB_SHARE * radius)
                && tube > LEAST_TUBE * pixel + TUBE_SHARE * radius;
            if kept[child] {
                ways =
                    ways.saturating_sub(if node.on_line == nodes[child].on_line { 1 } else { 2 });
            } else {
                others.push((protrusion, child));
            }
        }
        others.order_by(|a, b| b.0.total_cmp(&a.0));
        let rival = others.get(ways).map_or(0.0, |other| other.0);
        for &(protrusion, child) in others.iter().take(ways) {
            kept[child] = protrusion > (TIP_SHARE * radius).max(TIP_LEAD * rival)
                && node.on_line == nodes[child].on_line;
        }
    }
    if nodes[0].on_line && is_wide_blob(nodes, &kept, &prominences) {
        kept[1..].fill(false);
    }
    kept
}

/// Whether all that a symmetric part has is a cheek on each side. It is better served by a spine.
fn is_wide_blob(nodes: &[Node], kept: &[bool], prominences: &[Prominence]) -> bool {
    nodes[0].children.clone().filter(|&child| kept[child]).all(|child| {
        !nodes[child].on_line && prominences[child].protrusion < CHEEK * nodes[0].disc.radius
    })
}

fn prominences(nodes: &[Node]) -> Vec<Prominence> {
    let mut all = vec![Prominence::default(); nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        for child in node.children.clone() {
            let length = node.disc.distance(nodes[child].disc);
            let shrinkage = node.disc.radius - nodes[child].disc.radius;
            all[child].protrusion += (length - shrinkage).max(0.0);
            all[child].tube += (length - shrinkage / TUBE_TAPER).max(0.0);
            all[index].protrusion = all[index].protrusion.max(all[child].protrusion);
            all[index].tube = all[index].tube.max(all[child].tube);
        }
    }
    all
}
