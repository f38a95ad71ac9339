//! Tells left from right and front from hind, by where each limb is and never by drawing order.

use super::draft::Draft;
use crate::anatomy::figure::best;
use crate::anatomy::plan::{Role, Stance};
use crate::anatomy::recognition::Body;
use crate::anatomy::terms::{LimbKind, Side};
use crate::geometry::{Point3, Vector3};
use crate::sorting::Sorting;

/// Limbs that lie less than this to one side of the body are in line with it.
const IN_LINE: f64 = 0.008;
/// In a side view, two legs whose hips are further apart than this are a fore and a hind leg.
const ONE_PAIR: f64 = 0.16;

/// Where a limb is: how far to the left its middle lies, and how far ahead its root and its middle.
#[derive(Clone, Copy)]
struct Place {
    limb: usize,
    left: f64,
    root_ahead: f64,
    ahead: f64,
    height: f64,
}

pub fn assign(draft: &mut Draft, body: &Body) {
    let left = Vector3::y().cross(&body.forward);
    let centre = body.mirror.map_or(draft.joints[0].position, |mirror| mirror.origin);
    let mut roots: Vec<Option<Point3>> = vec![None; draft.limbs.len()];
    for bone in draft.bones.iter().filter(|bone| bone.role != Role::Link) {
        roots[bone.limb].get_or_insert(draft.joints[bone.head].position);
    }
    let place = |limb: usize| {
        let (root, middle) =
            (roots[limb]? - centre, draft.figure.centre(draft.limbs[limb].middle) - centre);
        let (root_ahead, ahead) = (root.dot(&body.forward), middle.dot(&body.forward));
        Some(Place { limb, left: middle.dot(&left), root_ahead, ahead, height: root.y })
    };
    let places: Vec<Place> = (0..draft.limbs.len()).filter_map(place).collect();

    for kind in [LimbKind::Leg, LimbKind::Arm, LimbKind::Wing] {
        let mut own: Vec<Place> =
            places.iter().copied().filter(|place| draft.limbs[place.limb].kind == kind).collect();
        let count = |sign: f64| own.iter().filter(|place| place.left * sign > IN_LINE).count();
        let rows = if count(1.0) == count(-1.0) && 2 * count(1.0) == own.len() {
            // From the front, from the top, and in a front view from the middle outwards.
            let order = |place: &Place| {
                place.root_ahead + 0.5 * place.ahead + 0.5 * place.height - 0.1 * place.left.abs()
            };
            own.order_by(|a, b| order(b).total_cmp(&order(a)));
            let side = |sign: f64| own.iter().copied().filter(move |place| place.left * sign > 0.0);
            side(1.0).zip(side(-1.0)).map(|(a, b)| vec![a, b]).collect()
        } else {
            own.order_by(|a, b| {
                (b.root_ahead + 0.2 * b.ahead).total_cmp(&(a.root_ahead + 0.2 * a.ahead))
            });
            rows_in_line(own, body.stance == Stance::Upright || kind != LimbKind::Leg)
        };
        for (row, pair) in rows.iter().enumerate() {
            for (rank, place) in pair.iter().enumerate() {
                let limb = &mut draft.limbs[place.limb];
                limb.row = (row, rows.len());
                limb.side = match pair[..] {
                    [a, b] if (a.left - b.left).abs() > IN_LINE => {
                        Some(side_of(place.left - a.left.midpoint(b.left)))
                    }
                    [_, _] => Some([Side::Left, Side::Right][rank]),
                    _ => (place.left.abs() > 3.0 * IN_LINE).then(|| side_of(place.left)),
                };
            }
        }
    }
    for place in places {
        let limb = &draft.limbs[place.limb];
        if matches!(limb.kind, LimbKind::Fin | LimbKind::Other) {
            let is_aside = body.stance != Stance::Plain && place.left.abs() > 4.0 * IN_LINE;
            let own = (limb.twin.is_some() || is_aside).then(|| side_of(place.left));
            draft.limbs[place.limb].side = draft.limbs[limb.host].side.or(own);
        }
    }
}

fn side_of(left: f64) -> Side {
    if left > 0.0 { Side::Left } else { Side::Right }
}

/// Pairs limbs that stand in one line, from the front. Some may be hidden behind others.
fn rows_in_line(limbs: Vec<Place>, always_pair: bool) -> Vec<Vec<Place>> {
    let gap = |&at: &usize| limbs[at - 1].root_ahead - limbs[at].root_ahead;
    let split = match limbs.len() {
        2 if !always_pair && gap(&1) > ONE_PAIR => 1,
        3 => best(1..3, gap).unwrap_or(1),
        _ => 0,
    };
    let (fore, hind) = limbs.split_at(split);
    fore.chunks(2).chain(hind.chunks(2)).map(<[Place]>::to_vec).collect()
}
