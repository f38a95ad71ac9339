//! Bounded biharmonic weights (Jacobson et al. 2011) over the character's volume (paper, 4.1).
//!
//! The paper meshes the union with tetrahedra and solves over all of it for every bone. Here each
//! part is cut into cells of its own, and each bone is solved only as far as its weight reaches.
//!
//! | Step | Files |
//! | --- | --- |
//! | A part's cells | `raster`, `relief`, `columns`, `shape`, `bodies` |
//! | The volume and its handles | `seams`, `overlaps`, `footprints`, `volume`, `handles` |
//! | A weight function for each bone | `energy`, `territory`, `solver`, `newton`, `envelope` |
//! | From cells to vertices | `reader`, `stitch`, `surface`, `weights` |
//! | Reuse after an edit | `memory`, `kept`, `ties` |

mod bodies;
mod columns;
mod energy;
mod envelope;
mod footprints;
mod handles;
mod kept;
mod memory;
mod newton;
mod overlaps;
mod raster;
mod reader;
mod relief;
mod seams;
mod shape;
mod solver;
mod sparse;
mod stitch;
mod surface;
mod territory;
#[cfg(test)]
mod tests;
mod ties;
mod volume;
mod weights;

use std::sync::{Arc, Mutex, PoisonError};

use bodies::{Bodies, Body};
use energy::Energy;
use handles::KnownGrips;
use memory::Memory;
use overlaps::{KnownHosts, Overlaps};
use seams::Seams;
use solver::{Field, Guess, Solver};
use surface::Surface;
use territory::Territories;
use ties::Leeway;
use volume::Volume;
pub use weights::{Influence, Weights};

use crate::error::Result;
use crate::mesh::{Mesh, Solid};
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// An edit that changes more shapes than this keeps every thread busy with the mesh alone.
const MAX_EARLY_SHAPES: usize = 1;

/// Computes weights, and keeps what the next bind can use again. What it keeps changes no weight
/// by more than 0.01, and is bounded by the size of the latest input.
#[derive(Debug, Default)]
pub struct Binder {
    bodies: Bodies,
    hosts: KnownHosts,
    grips: KnownGrips,
    memory: Memory,
}

/// What is the same for every bone.
struct Problem {
    bodies: Vec<Body>,
    seams: Seams,
    volume: Volume,
    energy: Energy,
    territories: Territories,
}

impl Binder {
    /// `mesh` is the union of `solids`, and `skeleton` has at least one bone. Both count parts as
    /// `solids` does. No vertex gets more than `limit` influences, which is at least 1.
    pub fn bind(
        &mut self,
        solids: &[Solid],
        mesh: &Mesh,
        skeleton: &Skeleton,
        limit: usize,
        work: &Work,
    ) -> Result<Arc<Weights>> {
        let problem = self.pose_problem(solids, mesh, skeleton, &work.step(0.0, 0.2))?;
        // Only the weights show where bones tie. Each further round at least halves the leeway of
        // the bones that it solves, and leaves the others intact.
        loop {
            self.memory = self.weigh(&problem, mesh, skeleton, limit, &work.step(0.2, 0.99))?;
            if self.memory.leeways.iter().all(|leeway| leeway.is_met()) {
                work.report(1.0);
                return Ok(self.memory.skinned.weights.clone());
            }
        }
    }

    /// Runs `build`, which makes the mesh of `solids`. A redrawn part gives it little for a second
    /// thread to do, so one makes that part's cells meanwhile, for the bind that is to follow.
    pub fn prepare_during<R>(
        &mut self,
        solids: &[Solid],
        skeleton: &Skeleton,
        work: &Work,
        build: impl FnOnce(&Work) -> R,
    ) -> R {
        let recipes = bodies::recipes(solids, skeleton);
        let missing = self.bodies.expected(&recipes);
        if !(1..=MAX_EARLY_SHAPES).contains(&missing.len()) {
            return build(work);
        }
        // It can only fail by being cancelled, and then the bind makes the cells.
        work.with_errand(|work| _ = self.bodies.build(missing, &recipes, work), build)
    }

    fn pose_problem(
        &mut self,
        solids: &[Solid],
        mesh: &Mesh,
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<Problem> {
        let (bodies, body_of_part) =
            self.bodies.place(solids, mesh, skeleton, &self.memory.bodies, &work.step(0.0, 0.8))?;
        let seams = Seams::new(mesh, &body_of_part, work)?;
        let overlaps = Overlaps::new(&bodies, &mut self.hosts, &work.step(0.8, 0.9))?;
        let volume = Volume::new(&bodies, &overlaps, mesh, &seams, work)?;
        let grips = handles::grips(
            skeleton,
            &bodies,
            &body_of_part,
            &volume,
            &mut self.grips,
            &work.step(0.9, 1.0),
        )?;

        let mut energy = Energy::new(&volume, &grips, work)?;
        let mut territories = Territories::new(&energy, &bodies);
        let loose: Vec<_> = territories.loose().filter(|&cell| !volume.is_absorbed(cell)).collect();
        if !loose.is_empty() {
            let grips = handles::adopt(&loose, skeleton, &volume, &grips, work)?;
            energy = Energy::new(&volume, &grips, work)?;
            territories = Territories::new(&energy, &bodies);
        }
        work.check()?;
        Ok(Problem { bodies, seams, volume, energy, territories })
    }

    /// Solves for the bones and reads the vertices, wherever the memory does not serve.
    fn weigh(
        &self,
        Problem { bodies, seams, volume, energy, territories }: &Problem,
        mesh: &Mesh,
        skeleton: &Skeleton,
        limit: usize,
        work: &Work,
    ) -> Result<Memory> {
        let segments: Vec<_> =
            (0..skeleton.bones.len()).map(|bone| handles::segment(skeleton, bone)).collect();
        let (memory, changes) = (&self.memory, &self.memory.changes(bodies, &segments));
        let (guesses, leeways): (Vec<_>, Vec<_>) =
            memory.guesses(changes, bodies, volume, energy, &territories.cells).into_iter().unzip();
        let fields = solve(energy, territories, guesses, &work.step(0.0, 0.8))?;

        let on_cells = reader::by_cell(&fields, volume);
        work.check()?;
        let surface = Surface { bodies, skeleton, mesh, seams, memory, changes, limit };
        let skinned = surface.skin(on_cells, &work.step(0.8, 1.0))?;
        Ok(Memory {
            bodies: bodies.clone(),
            segments,
            fields,
            leeways: Leeway::all(&leeways, &skinned.ties),
            fingerprints: (0..volume.cells.len()).map(|cell| energy.fingerprint(cell)).collect(),
            pulls: energy.pulls.clone(),
            skinned,
        })
    }
}

/// Each bone's optimal weights.
fn solve(
    energy: &Energy,
    territories: &Territories,
    guesses: Vec<Guess>,
    work: &Work,
) -> Result<Vec<Field>> {
    // A solver is as large as the volume, so each thread keeps one rather than each bone.
    let spare = Mutex::new(Vec::new());
    let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
    work.map(guesses.into_iter().enumerate(), |(bone, guess)| {
        let solver = spare().pop();
        let mut solver = solver.unwrap_or_else(|| Solver::new(energy, &territories.firmness));
        let field = solver.solve(bone, guess, work)?;
        spare().push(solver);
        Ok(field)
    })
}
