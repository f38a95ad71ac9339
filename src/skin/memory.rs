//! What one bind leaves for the next, and which of it an edit has left standing.
//!
//! Old weights are guesses. Wherever the energy has changed, the solver holds them against the new
//! one, so errors cannot add up over a run of edits.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::bodies::Body;
use super::energy::Energy;
use super::handles::Segment;
use super::problem::Problem;
use super::solver::{Field, Guess};
use super::sparse::Rows;
use super::surface::Skinned;
use super::ties::Leeway;
use super::volume::Volume;
use crate::geometry::{Point3, bits};

/// An old bone is a good guess for a new one if their ends have moved, in sum, by less than this
/// share of its length.
const MAX_SHIFT: f64 = 1.0;

#[derive(Debug, Default)]
pub struct Memory {
    pub bodies: Vec<Body>,
    segments: Vec<Segment>,
    /// Each bone's weights on the cells.
    fields: Vec<Field>,
    /// For each bone.
    pub leeways: Vec<Leeway>,
    /// For each cell.
    fingerprints: Vec<[f64; 2]>,
    /// For each bone, its springs.
    pulls: Rows<(u32, f64)>,
    pub skinned: Skinned,
}

/// How the bodies and bones of the last bind answer to those of this one.
#[derive(Debug)]
pub struct Changes {
    /// For each body, the old one with the same shape in the same place.
    pub old_bodies: Vec<Option<usize>>,
    /// For each old bone, the new one in or near its place. No two have the same.
    pub new_bones: Vec<Option<u32>>,
}

/// Where the bones' searches start.
#[derive(Debug)]
pub struct Start {
    pub changes: Changes,
    pub guesses: Vec<Guess>,
    /// For each bone, the leeway that its result will have had.
    pub leeways: Vec<f32>,
}

impl Memory {
    pub fn new(
        problem: &Problem,
        fields: Vec<Field>,
        leeways: Vec<Leeway>,
        skinned: Skinned,
    ) -> Self {
        let Problem { segments, volume, energy, .. } = problem;
        Self {
            bodies: problem.bodies().to_vec(),
            segments: segments.clone(),
            fields,
            leeways,
            fingerprints: (0..volume.cells.len()).map(|cell| energy.fingerprint(cell)).collect(),
            pulls: energy.pulls.clone(),
            skinned,
        }
    }

    pub fn start(&self, problem: &Problem) -> Start {
        let changes = self.changes(problem.bodies(), &problem.segments);
        let (guesses, leeways) = self.guesses(&changes, problem).into_iter().unzip();
        Start { changes, guesses, leeways }
    }

    fn changes(&self, bodies: &[Body], segments: &[Segment]) -> Changes {
        let old_bodies =
            bodies.iter().map(|body| self.bodies.iter().position(|old| old.id == body.id));

        let key = |ends: &Segment| ends.map(bits);
        let mut unclaimed: FxHashMap<_, _> = segments.iter().map(key).zip(0..).collect();
        let mut new_bones: Vec<_> =
            self.segments.iter().map(|old| unclaimed.remove(&key(old))).collect();
        let mut moved: Vec<u32> = unclaimed.into_values().collect();
        moved.sort_unstable();
        for bone in moved {
            let [head, tail] = segments[bone as usize];
            let shift = |a: Point3, b: Point3| (a - head).norm() + (b - tail).norm();
            let left = new_bones.iter_mut().zip(&self.segments).filter(|old| old.0.is_none());
            let shifts = left.map(|(new, &[a, b])| (shift(a, b).min(shift(b, a)), new));
            let near = shifts.filter(|old| old.0 < MAX_SHIFT * (tail - head).norm());
            if let Some((_, new)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) {
                *new = Some(bone);
            }
        }
        Changes { old_bodies: old_bodies.collect(), new_bones }
    }

    /// For each bone, a guess and its leeway. A guess is the bone's old weights where there are any,
    /// and 1 on the rest of its territory.
    fn guesses(&self, changes: &Changes, problem: &Problem) -> Vec<(Guess, f32)> {
        let Problem { volume, energy, .. } = problem;
        let (bodies, territories) = (problem.bodies(), &problem.territories.cells);
        let forebears = self.forebears(changes, bodies, volume);
        let pairs = forebears.iter().zip(0..).filter_map(|(&old, new)| Some((old?, new)));
        let heirs = Rows::grouped(self.bodies.last().map_or(0, |body| body.cells.end), pairs);
        let mut old_bones = vec![None; territories.len()];
        for (old, new) in changes.new_bones.iter().enumerate() {
            new.iter().for_each(|&new| old_bones[new as usize] = Some(old));
        }

        let disturbed = self.disturbed(changes, bodies, energy);
        let guesses = old_bones.into_iter().enumerate().map(|(bone, old)| {
            let territory = territories[bone].iter().map(|&cell| (cell, 1.0));
            let rough = || (Guess::Rough(territory.clone().collect()), 0.0);
            let Some(old) = old else { return rough() };
            let mut field = Field::with_capacity(self.fields[old].len());
            for &(cell, weight) in &self.fields[old] {
                heirs[cell as usize].iter().for_each(|&heir| field.push((heir, weight)));
            }
            field.extend(territory.clone().filter(|term| forebears[term.0 as usize].is_none()));
            let touched =
                field.iter().chain(&energy.pulls[bone]).any(|term| disturbed[term.0 as usize]);
            match self.leeways[old] {
                leeway if leeway.is_met() && !touched => (Guess::Intact(field), leeway.had),
                Leeway { allowed: 0.0, .. } => rough(),
                Leeway { allowed, .. } => (Guess::Old(field, allowed.into()), allowed),
            }
        });
        guesses.collect()
    }

    /// For each cell, whether the energy has changed within two links of it.
    fn disturbed(&self, changes: &Changes, bodies: &[Body], energy: &Energy) -> Vec<bool> {
        let mut disturbed = vec![true; energy.per_volume.len()];
        // A loose part can pass from one bone to another with its springs as they were.
        let old_holders =
            holders(&self.pulls, self.fingerprints.len(), |bone| changes.new_bones[bone]);
        let holders = holders(&energy.pulls, disturbed.len(), |bone| Some(bone as u32));
        for (body, old) in bodies.iter().zip(&changes.old_bodies) {
            let old_cells = old.map_or(0..0, |old| self.bodies[old].cells.clone());
            for (cell, old) in body.cells.clone().zip(old_cells) {
                disturbed[cell] = energy.fingerprint(cell) != self.fingerprints[old]
                    || holders[cell] != old_holders[old];
            }
        }
        for _ in 0..2 {
            let centres: Vec<usize> =
                (0..disturbed.len()).filter(|&cell| disturbed[cell]).collect();
            centres
                .into_iter()
                .flat_map(|cell| &energy.laplacian[cell])
                .for_each(|entry| disturbed[entry.cell as usize] = true);
        }
        disturbed
    }

    /// For each cell, the old one in its place: itself, or one of a body that was redrawn or moved.
    fn forebears(&self, changes: &Changes, bodies: &[Body], volume: &Volume) -> Vec<Option<usize>> {
        let mut gone: Vec<_> = self.bodies.iter().map(Some).collect();
        changes.old_bodies.iter().flatten().for_each(|&old| gone[old] = None);
        let mut forebears = Vec::with_capacity(volume.cells.len());
        for (body, old) in bodies.iter().zip(&changes.old_bodies) {
            if let Some(old) = old {
                forebears.extend(self.bodies[*old].cells.clone().map(Some));
                continue;
            }
            let away = |old: &&Body| (old.centre() - body.centre()).norm();
            let replaced =
                gone.iter().flatten().copied().min_by(|a, b| away(a).total_cmp(&away(b)));
            forebears.extend(volume.cells[body.cells.clone()].iter().map(|cell| {
                let replaced = replaced.filter(|old| old.nears([cell.centroid; 2]))?;
                Some(replaced.cell_near(cell.centroid))
            }));
        }
        for cell in (0..forebears.len()).filter(|&cell| volume.is_absorbed(cell)) {
            forebears[cell] = None;
        }
        forebears
    }
}

/// For each cell, a hash of the bones that pull on it, in any order.
fn holders(
    pulls: &Rows<(u32, f64)>,
    cells: usize,
    number: impl Fn(usize) -> Option<u32>,
) -> Vec<u64> {
    let mut holders = vec![0_u64; cells];
    for (bone, springs) in pulls.iter().enumerate() {
        // Squaring keeps bones 1 and 4 from adding up to what 2 and 3 do.
        let hash = FxBuildHasher.hash_one(number(bone)).wrapping_pow(2);
        for &(cell, _) in springs {
            holders[cell as usize] = holders[cell as usize].wrapping_add(hash);
        }
    }
    holders
}
