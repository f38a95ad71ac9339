//! The reading of a figure that stands on two legs with its head above them.

use super::extremities::Extremity;
use super::survey::{Body, Survey};
use super::symmetry::toward_viewer;
use crate::anatomy::figure::{best, level, unit};
use crate::anatomy::path::Path;
use crate::anatomy::plan::Stance;
use crate::anatomy::terms::{Anatomy, LimbKind};
use crate::anatomy::tuning::{ARMLESS_LEAN, LEAN, RAISED_UPRIGHT, SHORTEST_ARM};
use crate::geometry::Vector3;
use crate::sorting::Sorting;

pub fn read(survey: &Survey) -> Option<Body> {
    let Survey { tree, figure, extremities, .. } = survey;
    let is_forced = survey.choices.anatomy == Anatomy::Humanoid;
    let legs = legs(survey, is_forced)?;
    let [a, b] = legs.map(|leg| &extremities[leg]);
    let hips = nalgebra::center(&a.start(), &b.start());

    let others = || survey.all().filter(|index| !legs.contains(index));
    let heads = others().filter_map(|index| Some((index, survey.head_bias(index)?)));
    let (head, _) = best(heads, |&(index, bias)| {
        let own = &extremities[index];
        own.end.y - level(own.end - hips).norm() + 2.0 * own.radius() + bias
    })?;
    let front = extremities[head].tip;
    let pelvis = tree.meeting(a.tip, b.tip, front);
    let trunk = tree.path(pelvis, front);
    // A hat or an ear may lean, so the trunk is taken up to where it is last stout.
    let stout = trunk.spots().rfind(|spot| spot.radius > 0.4 * survey.girth)?;
    let rise = stout.position - hips;
    let rise = survey.mirror().map_or(rise, |mirror| (rise + mirror.vector(rise)) / 2.0);
    let lean = level(rise).norm() / rise.y.max(1e-9);

    let find_arms =
        |any| arms(survey, others().filter(|&index| index != head), &trunk, hips.y, any);
    let arms = Some(find_arms(false))
        .filter(|arms| arms.len() > 1 || !is_forced)
        .unwrap_or_else(|| find_arms(true));
    let mut kinds = vec![None; extremities.len()];
    legs.iter().for_each(|&leg| kinds[leg] = Some(LimbKind::Leg));
    arms.iter().for_each(|&arm| kinds[arm] = Some(LimbKind::Arm));
    let rest = || others().filter(|index| *index != head && !arms.contains(index));
    let tail =
        best(rest().filter(|&index| is_tail(survey, index, &trunk)), |&i| extremities[i].length());
    if let Some(tail) = tail {
        kinds[tail] = Some(LimbKind::Tail);
    }
    for index in rest().filter(|&index| extremities[index].is_flat && Some(index) != tail) {
        kinds[index] = extremities[index].kind.or(Some(LimbKind::Wing));
    }

    let bulk = |index: usize| extremities[index].length() * extremities[index].radius();
    let has_heavy_tail = !survey.is_seen_from_the_front()
        && tail.is_some_and(|tail| {
            bulk(tail) > bulk(legs[0]).max(bulk(legs[1]))
                && extremities[tail].radius() > 0.2 * survey.girth
        });
    let is_like_a_leg = |&index: &usize| {
        survey.may_be_leg(index, RAISED_UPRIGHT) && bulk(index) > 0.5 * bulk(legs[0])
    };
    let stands_on_more = rest().filter(is_like_a_leg).count() > 1
        || rest().any(|index| Some(index) != tail && survey.may_be_leg(index, 0.1));
    // Between a quadruped's fore leg and its hind leg lies its whole trunk.
    let is_straddling = [a, b].iter().any(|leg| {
        level(leg.start() - figure.centre(pelvis)).norm() > 1.3 * figure.radius(pelvis) + 0.06
    });
    let is_ray = |&index: &usize| {
        extremities[index].kind.is_none() && extremities[index].length() > 0.7 * a.length()
    };
    // A hen's body reaches far out behind its legs, and a person's does not.
    let is_rump = |index: usize| {
        let own = &extremities[index];
        own.kind.is_none()
            && survey.twin(index).is_none()
            && level(own.start() - hips).norm() > 0.2 + 0.3 * level(rise).norm()
            && own.start().y < stout.position.y - stout.radius
            && figure.balls[own.tip].part == figure.balls[pelvis].part
    };
    let is_star = rest().filter(is_ray).count() > 2;
    let is_upright = rise.y > 0.1
        && lean < ARMLESS_LEAN + (LEAN - ARMLESS_LEAN) * [0.0, 0.3, 1.0][arms.len().min(2)]
        && !(has_heavy_tail || stands_on_more || is_straddling || is_star || rest().any(is_rump))
        && (!arms.is_empty() || tail.is_none());
    (is_upright || is_forced && arms.len() >= 2).then(|| Body {
        stance: Stance::Upright,
        forward: facing(survey, legs, tail, rise),
        mirror: survey.mirror(),
        pelvis,
        front,
        has_head: true,
        limbs: survey.limbs(kinds, Some(head)),
        may_be_humanoid: survey.choices.anatomy != Anatomy::Creature
            && (arms.len() == 2 || is_forced),
        girth: survey.girth,
    })
}

/// The two extremities that are lowest, nearest to the middle and most alike. Long arms may reach
/// the ground as well, but they start higher and further out.
fn legs(survey: &Survey, is_forced: bool) -> Option<[usize; 2]> {
    let extremities = &survey.extremities;
    let may_be = |&index: &usize| match is_forced {
        true => extremities[index].may_be(LimbKind::Leg),
        false => survey.may_be_leg(index, RAISED_UPRIGHT),
    };
    let candidates: Vec<usize> = survey.all().filter(may_be).collect();
    let pairs = candidates.iter().flat_map(|&a| candidates.iter().map(move |&b| [a, b]));
    let is_pair = |&[a, b]: &[usize; 2]| {
        let ratio = extremities[a].length() / extremities[b].length();
        let stands = survey.is_grounded(a) || survey.is_grounded(b);
        let are_level = (extremities[a].start().y - extremities[b].start().y).abs() < 0.2;
        let is_mirrored = !survey.is_seen_from_the_front()
            || survey.twin(a) == Some(b)
            || survey.twin(a).or(survey.twin(b)).is_none();
        a < b && (is_forced || stands && are_level && is_mirrored && (0.45..2.2).contains(&ratio))
    };
    best(pairs.filter(is_pair), |&[a, b]| {
        let cost = |index: usize| {
            let own = &extremities[index];
            let named = if own.kind.is_some() { 1.0 } else { 0.0 };
            2.0 * own.clearance + 0.5 * own.start().y + level(own.start() - survey.core()).norm()
                - 0.5 * own.length()
                - named
        };
        let mirrored = if survey.twin(a) == Some(b) { 0.1 } else { 0.0 };
        mirrored - cost(a) - cost(b)
    })
}

/// The longest extremities that hang from the trunk between the hips and the head.
fn arms(
    survey: &Survey,
    others: impl Iterator<Item = usize>,
    trunk: &Path,
    crotch: f64,
    is_forced: bool,
) -> Vec<usize> {
    let Survey { tree, extremities, .. } = survey;
    let (pelvis, top) = (trunk.first(), trunk.last());
    let is_arm = |&index: &usize| {
        let own = &extremities[index];
        if let Some(kind) = own.kind {
            return kind == LimbKind::Arm;
        }
        let fork = tree.meeting(pelvis.ball, top.ball, own.tip);
        let station = trunk.nearest(survey.figure.centre(fork));
        // Beyond a shoulder there is a head. Beyond an ear there is at most another ear.
        let beyond = (station + 0.9 * trunk.radius(station)).min(trunk.length());
        let has_head_above = trunk.widest(beyond..=trunk.length()) > 1.1 * own.radius();
        let is_above_hips = own.start().y > pelvis.position.y - 0.3 * pelvis.radius
            && (station > 0.5 * pelvis.radius
                || survey.twin(index).is_some()
                || own.start().y > crotch + 0.12);
        let beside = trunk.at(trunk.nearest(own.start()));
        // Long arms may reach the ground, but only as a pair on either side of the trunk.
        let is_opposite = |other: &Extremity| {
            let [near, far] = [own, other].map(|arm| level(arm.start() - pelvis.position));
            near.dot(&far) < 0.0
                && (other.start().y - own.start().y).abs() < 0.04
                && (other.length() / own.length()).ln().abs() < 0.15
        };
        let is_free = !survey.is_grounded(index)
            || survey.twin(index).is_some()
            || own.start().y > crotch + 0.15 && extremities.iter().any(is_opposite);
        let is_on_trunk =
            (own.start() - beside.position).norm() < 1.5 * trunk.widest(0.0..=station) + 0.1;
        !own.is_flat
            && own.length() > SHORTEST_ARM
            && (is_forced
                || has_head_above
                    && is_above_hips
                    && is_on_trunk
                    && is_free
                    && own.slenderness() > 2.0)
    };
    let mut arms: Vec<usize> = others.filter(is_arm).collect();
    let longest = arms.iter().map(|&arm| extremities[arm].length()).fold(0.0, f64::max);
    arms.retain(|&arm| {
        extremities[arm].kind.is_some() || extremities[arm].length() > 0.45 * longest
    });
    if arms.len() > 2 {
        // Of ears, arms and a skirt's corners, only those nearly as long as the longest are arms.
        arms.order_by(|&a, &b| extremities[b].length().total_cmp(&extremities[a].length()));
        let second = extremities[arms[1]].length();
        let is_kept = |&(rank, &arm): &(usize, &usize)| {
            let own = &extremities[arm];
            rank < 2 || own.kind.is_some() || arms.len() > 3 && own.length() > 0.8 * second
        };
        arms = arms.iter().enumerate().filter(is_kept).map(|(_, &arm)| arm).collect();
    }
    arms
}

fn is_tail(survey: &Survey, index: usize, trunk: &Path) -> bool {
    let own = &survey.extremities[index];
    let pelvis = trunk.first();
    own.kind.map_or_else(
        || {
            let at_hips = own.start().y
                < pelvis.position.y + (pelvis.radius + 0.03).max(0.3 * trunk.length());
            at_hips && survey.twin(index).is_none() && own.length() > 0.12
        },
        |kind| kind == LimbKind::Tail,
    )
}

/// A drawing faces its viewer, unless its feet, its knees and its lean agree on one side.
fn facing(survey: &Survey, legs: [usize; 2], tail: Option<usize>, rise: Vector3) -> Vector3 {
    let toes = legs.map(|leg| survey.toes(leg));
    if let Some(mirror) = survey.mirror() {
        let axis = toward_viewer(mirror.normal.cross(&Vector3::y()));
        let face = survey.figure.face.map_or(0.0, |face| 20.0 * (face - survey.core()).dot(&axis));
        let tail =
            tail.map_or(0.0, |tail| (survey.extremities[tail].end - survey.core()).dot(&axis));
        let evidence = (toes[0] + toes[1]).dot(&axis) + face - 5.0 * tail;
        return if evidence < -0.3 { -axis } else { axis };
    }
    let across = Vector3::y().cross(&survey.depth);
    let vote = |amount: f64, least: f64| if amount.abs() > least { amount.signum() } else { 0.0 };
    let knee = |leg: usize| {
        let path = &survey.extremities[leg].path;
        let (middle, ankle) = (0.4 * path.length(), 0.8 * path.length());
        (path.heading(0.0, middle) - path.heading(middle, ankle)).dot(&across)
    };
    // Only in profile does a knee show a sharp bend, so that counts twice.
    let of_leg = |i: usize| {
        vote(toes[i].dot(&across), 0.3) + vote(knee(legs[i]), 0.3) + vote(knee(legs[i]), 1.0)
    };
    let votes = of_leg(0) + of_leg(1);
    let votes = votes + vote(unit(rise).dot(&across), 0.15);
    if votes.abs() >= 2.0 { across * votes.signum() } else { survey.depth }
}
