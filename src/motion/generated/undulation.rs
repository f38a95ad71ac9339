//! Motion that is a wave along the backbone: swimming, slithering, and swaying at rest.

use super::follow::{self, Shake, outward, ripple, wave};
use super::gait::{SERPENT, backbone, slenderness};
use crate::anatomy::{LimbKind, Stance};
use crate::geometry::{Rotation, Vector3};
use crate::motion::options::MotionOptions;
use crate::motion::posture::Posture;
use crate::motion::puppet::Puppet;
use crate::motion::turns::{about, swing};
use crate::sorting::Sorting;

/// In radians: how far a snake's body turns from its course.
const WINDING: f64 = 0.8;
/// How many waves lie on a snake's body.
const SNAKE_WAVES: f64 = 1.6;

/// Returns the travel in one cycle.
pub fn swim(posture: &mut Posture, phase: f64, options: MotionOptions) -> f64 {
    let (puppet, energy) = (posture.puppet, options.energy);
    let is_eel = puppet.legs.is_empty() && slenderness(puppet) > SERPENT;
    // A fish holds its head nearly still, and beats harder towards its tail.
    let (waves, head, tail) = if is_eel { (1.3, 0.25, 0.75) } else { (0.7, 0.08, 0.6) };
    let length = undulate(posture, is_eel, |along| {
        energy * (head + (tail - head) * (1.0 - along).powi(2)) * wave(phase + waves * along)
    });
    for limb in &puppet.plan.limbs {
        let (bones, side) = (&limb.bones, outward(limb.side));
        match limb.kind {
            LimbKind::Fin => ripple(posture, bones, puppet.forward * side, 0.3 * energy, phase),
            LimbKind::Leg | LimbKind::Arm => ripple(
                posture,
                bones,
                puppet.left,
                0.6 * energy,
                phase + 0.25 * side + 0.5 * limb.row as f64,
            ),
            LimbKind::Wing | LimbKind::Other => {
                ripple(posture, bones, Vector3::y(), 0.25 * energy, phase - 0.2)
            }
            _ => {}
        }
    }
    0.6 * length * options.stride
}

/// Each point of the body follows the track of the one before it: the serpenoid curve (Hirose 1993).
/// Returns the travel in one cycle.
pub fn slither(posture: &mut Posture, phase: f64, options: MotionOptions) -> f64 {
    let winding = WINDING * options.energy.sqrt();
    // The head keeps nearer to its course than the body does.
    let length = undulate(posture, true, |along| {
        winding * (1.0 - 0.6 * along.powi(8)) * wave(phase + SNAKE_WAVES * along)
    });
    posture.offset.y -= posture.clearance();
    // The mean cosine of the body's angle to its course: Bessel's J0.
    let headway = 1.0 - winding.powi(2) / 4.0 + winding.powi(4) / 64.0;
    headway * length / SNAKE_WAVES * options.stride
}

/// What has no legs idles as a plant does in the wind, or a fish in still water.
pub fn sway(posture: &mut Posture, phase: f64, energy: f64) {
    let puppet = posture.puppet;
    let spine = &puppet.plan.limbs[0].bones;
    let span = puppet.tail(spine[spine.len() - 1]) - puppet.head(spine[0]);
    if puppet.plan.stance == Stance::Plain && span.y > 0.7 * span.norm() {
        ripple(posture, spine.get(1..).unwrap_or_default(), puppet.forward, 0.12 * energy, phase);
    } else {
        undulate(posture, false, |along| 0.1 * energy * wave(phase + 0.7 * along));
    }
    follow::trail(
        posture,
        Shake { phase, sway: 0.25 * energy, bounce: 0.1 * energy, bounces: 2.0 },
    );
}

/// Turns each bone of the backbone about the vertical, by an angle that depends on how far along
/// it lies: 0 at the tail and 1 at the head. With `straighten`, the body is first laid out level
/// along its course. Its middle stays in place. Returns its length.
fn undulate(posture: &mut Posture, straighten: bool, angle: impl Fn(f64) -> f64) -> f64 {
    let puppet = posture.puppet;
    let backbone = backbone(puppet);
    let lengths: Vec<f64> = backbone.iter().map(|&(bone, _)| puppet.vector(bone).norm()).collect();
    let length: f64 = lengths.iter().sum();
    let laid_out = straighten.then(|| laid_out(puppet, &backbone));
    let (mut turns, mut station) = (Vec::with_capacity(backbone.len()), 0.0);
    for (index, &(bone, _)) in backbone.iter().enumerate() {
        let turn = about(Vector3::y(), angle((station + lengths[index] / 2.0) / length));
        turns.push((bone, laid_out.as_ref().map_or(turn, |laid_out| turn * laid_out[index])));
        station += lengths[index];
    }
    turns.order_by_key(|&(bone, _)| bone);
    turns.into_iter().for_each(|(bone, turn)| posture.aim(bone, turn));

    posture.settle();
    let shift = |(&(bone, _), own): (&(usize, bool), &f64)| {
        let middle = nalgebra::center(&puppet.head(bone), &puppet.tail(bone));
        (middle - posture.carry(bone, middle)) * (own / length)
    };
    posture.offset = backbone.iter().zip(&lengths).map(shift).sum();
    length
}

/// For each bone of the backbone, the turn that points it along the course. Each differs as little
/// as it can from the one before, so that the body does not twist.
fn laid_out(puppet: &Puppet, backbone: &[(usize, bool)]) -> Vec<Rotation> {
    let ahead = |&(bone, is_forward): &(usize, bool)| {
        puppet.vector(bone) * if is_forward { 1.0 } else { -1.0 }
    };
    let mut turn = swing(backbone.iter().map(ahead).sum(), puppet.forward, Vector3::y());
    let lay = |bone| {
        turn = swing(turn * ahead(bone), puppet.forward, Vector3::y()) * turn;
        turn
    };
    backbone.iter().map(lay).collect()
}
