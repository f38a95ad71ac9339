//! Bounded biharmonic weights (Jacobson et al. 2011) over the character's volume (paper, 4.1).
//!
//! The paper meshes the union with tetrahedra and solves over all of it for every bone. Here each
//! part is cut into cells of its own, and each bone is solved only as far as its weight reaches.
//!
//! | Step | Files |
//! | --- | --- |
//! | A part's cells | `raster`, `relief`, `columns`, `shape`, `bodies` |
//! | The volume and its handles | `problem`, `overlaps`, `footprints`, `volume`, `handles` |
//! | A weight function for each bone | `energy`, `territory`, `solver`, `newton`, `envelope` |
//! | From cells to vertices | `reader`, `tap`, `table`, `seams`, `stitch`, `vertex_rows`, `surface`, `weights` |
//! | Reuse after an edit | `memory`, `drift`, `kept`, `ties`, `head_start` |

mod bodies;
mod columns;
mod drift;
mod energy;
mod envelope;
mod footprints;
mod handles;
mod head_start;
mod kept;
mod memory;
mod newton;
mod overlaps;
mod problem;
mod raster;
mod reader;
mod relief;
mod seams;
mod shape;
mod solver;
mod sparse;
mod stitch;
mod surface;
mod table;
mod tap;
mod territory;
#[cfg(test)]
mod tests;
mod ties;
mod vertex_rows;
mod volume;
mod weights;

use std::sync::{Arc, Mutex, PoisonError};

use head_start::{Begun, HeadStart};
use memory::{Memory, Start};
use problem::{Pieces, Problem};
use seams::Seams;
use solver::{Field, Guess, Solver};
use surface::Surface;
use ties::Leeway;
pub use weights::{Influence, Weights};

use crate::error::Result;
use crate::mesh::{Mesh, Solid};
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// Computes weights, and keeps what the next bind can use again. What it keeps changes no weight
/// by more than 0.01, and is bounded by the size of the latest input.
#[derive(Debug, Default)]
pub struct Binder {
    pieces: Pieces,
    memory: Memory,
    head_start: Option<HeadStart>,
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
        let layout = self.pieces.bodies.place(solids, mesh, skeleton, &work.step(0.0, 0.15))?;
        let begun = self.head_start.take().and_then(|begun| begun.take_up(&layout, mesh, skeleton));
        let Begun { problem, mut start, seams } = match begun {
            Some(begun) => begun,
            None => {
                let work = work.step(0.15, 0.2);
                let problem =
                    Problem::new(layout, &mesh.contacts, skeleton, &mut self.pieces, &work)?;
                let seams = Seams::new(mesh, &problem.layout.body_of_part, &work)?;
                Begun { start: self.memory.start(&problem), problem, seams }
            }
        };

        // Only the weights show where bones tie. Each further round at least halves the leeway of
        // the bones that it solves, and leaves the others intact.
        loop {
            let (Start { changes, guesses, leeways }, memory) = (start, &self.memory);
            let fields = solve(&problem, guesses, &work.step(0.2, 0.85))?;
            let on_cells = reader::by_cell(&fields, &problem.volume);
            work.check()?;
            let (bodies, changes, seams) = (problem.bodies(), &changes, &seams);
            let surface = Surface { bodies, skeleton, mesh, seams, memory, changes, limit };
            let skinned = surface.skin(on_cells, &work.step(0.85, 0.99))?;

            let leeways = Leeway::all(&leeways, &skinned.ties);
            self.memory = Memory::new(&problem, fields, leeways, skinned);
            if self.memory.leeways.iter().all(|leeway| leeway.is_met()) {
                work.report(1.0);
                return Ok(self.memory.skinned.weights.clone());
            }
            start = self.memory.start(&problem);
        }
    }
}

/// Each bone's optimal weights.
fn solve(problem: &Problem, guesses: Vec<Guess>, work: &Work) -> Result<Vec<Field>> {
    let (mut fields, mut unsolved) = (vec![Field::new(); guesses.len()], Vec::new());
    for (bone, guess) in guesses.into_iter().enumerate() {
        match guess {
            Guess::Intact(field) => fields[bone] = field,
            guess => unsolved.push((bone, guess)),
        }
    }
    // A solver is as large as the volume, so each thread keeps one rather than each bone.
    let spare = Mutex::new(Vec::new());
    let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
    let new_solver = || Solver::new(&problem.energy, &problem.territories);
    let solved = work.map(unsolved, |(bone, guess)| {
        let solver = spare().pop();
        let mut solver = solver.unwrap_or_else(new_solver);
        let field = solver.solve(bone, guess, work)?;
        spare().push(solver);
        Ok((bone, field))
    })?;
    solved.into_iter().for_each(|(bone, field)| fields[bone] = field);
    Ok(fields)
}
