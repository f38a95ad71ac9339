//! The last resort of a bone budget that even the coarsest layout passes: bones are dissolved.

use super::plan::{BodyPlan, Role};
use super::terms::LimbKind;
use crate::skeleton::assembly::Skeleton;
use crate::skeleton::surgery::Surgery;
use crate::sorting::Sorting;

/// Dissolves the bones that an animator misses least, until `most` are left or each tree has one.
pub fn enforce((skeleton, mut plan): (Skeleton, BodyPlan), most: usize) -> (Skeleton, BodyPlan) {
    let mut kinds = vec![LimbKind::Leg; skeleton.bones.len()];
    for limb in &plan.limbs {
        limb.bones.iter().for_each(|&bone| kinds[bone] = limb.kind);
    }
    let need = |bone: usize| match (kinds[bone], plan.roles[bone]) {
        (LimbKind::Other | LimbKind::Fin, _) => 0,
        (_, Role::Continuation | Role::Digits) | (LimbKind::Neck, Role::Segment) => 1,
        (LimbKind::Tail | LimbKind::Wing, _) => 2,
        (_, Role::Link) => 3,
        (_, Role::End | Role::Cannon) => 4,
        (_, Role::Segment | Role::Lower) => 5,
        (_, Role::Upper | Role::Head) => 6,
        (_, Role::Hips) => 7,
    };
    // Twins go one after the other, and a chain from its tip.
    let pair = |bone: usize| skeleton.bones[bone].twin.unwrap_or(bone).min(bone);
    let mut order: Vec<usize> = (0..skeleton.bones.len()).collect();
    order.order_by_key(|&bone| (need(bone), std::cmp::Reverse(pair(bone))));

    let mut surgery = Surgery::new(&skeleton);
    let mut excess = skeleton.bones.len() - most;
    for bone in order {
        if excess > 0 && surgery.collapse(bone) {
            excess -= 1;
        }
    }
    let (skeleton, origins, _) = surgery.finish();
    plan.renumber(&origins);
    (skeleton, plan)
}
