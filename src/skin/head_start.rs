//! Starts a bind while its mesh is still being built.
//!
//! After a small edit the mesh has work for only one thread. The volume needs nothing from the mesh
//! but where the parts meet, so a second thread makes the new cells while the seams are found,
//! and solves bones while they are cut and tidied. The bind takes up that work if it still fits.

use std::sync::mpsc;

use super::Binder;
use super::bodies::{Layout, recipes};
use super::memory::Start;
use super::problem::Problem;
use super::solver::{Guess, Solver};
use crate::error::Result;
use crate::mesh::{Contact, Mesh, Mesher, Solid};
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// An edit that changes more shapes than this keeps every thread busy with the mesh alone.
const MAX_NEW_SHAPES: usize = 1;
/// The share of a mesh's progress at which its seams are found.
const SEAMS_SHARE: f32 = 0.75;

#[derive(Debug)]
pub struct HeadStart {
    contacts: Vec<Contact>,
    skeleton: Skeleton,
    problem: Problem,
    /// The bones that are solved already are intact.
    start: Start,
}

impl HeadStart {
    /// The work that was done, if it was done for this.
    pub fn take_up(
        self,
        layout: &Layout,
        mesh: &Mesh,
        skeleton: &Skeleton,
    ) -> Option<(Problem, Start)> {
        let fits = self.problem.layout == *layout
            && self.contacts == mesh.contacts
            && self.skeleton == *skeleton;
        fits.then_some((self.problem, self.start))
    }
}

impl Binder {
    /// [`Mesher::union`], for a caller who will likely bind that mesh next. No result changes by it.
    pub fn union_with_head_start(
        &mut self,
        mesher: &mut Mesher,
        solids: &[Solid],
        edge_length: f64,
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<Mesh> {
        self.head_start = None;
        let recipes = &recipes(solids, skeleton);
        let missing = self.pieces.bodies.expected(recipes);
        if work.is_alone() || missing.len() > MAX_NEW_SHAPES {
            return mesher.union(solids, edge_length, work);
        }

        if missing.is_empty() {
            // With no cells to make, finding the seams may as well have every thread.
            mesher.contacts(solids, edge_length, &work.step(0.0, SEAMS_SHARE))?;
        }
        let (sender, receiver) = mpsc::channel();
        // The errand fails only along with the mesh, or if it is cancelled. The bind then does it all.
        let errand = move |work: &Work| {
            let built = self.pieces.bodies.build(missing, recipes, work).ok();
            let contacts = built.and_then(|()| receiver.recv().ok());
            self.head_start = contacts.and_then(|c| self.begin(solids, c, skeleton, work).ok());
        };
        work.with_errand(errand, move |work| {
            _ = sender.send(mesher.contacts(solids, edge_length, &work.step(0.0, SEAMS_SHARE))?);
            mesher.union(solids, edge_length, &work.step(SEAMS_SHARE, 1.0))
        })
    }

    /// Solves bones until the mesh is done.
    fn begin(
        &mut self,
        solids: &[Solid],
        contacts: Vec<Contact>,
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<HeadStart> {
        let layout = self.pieces.bodies.place_as_before(solids, skeleton, work)?;
        let problem = Problem::new(layout, &contacts, skeleton, &mut self.pieces, work)?;
        let mut start = self.memory.start(&problem);
        let mut solver = Solver::new(&problem.energy, &problem.territories);
        for (bone, guess) in
            start.guesses.iter_mut().enumerate().take_while(|_| !work.is_recalled())
        {
            let unsolved = std::mem::replace(guess, Guess::Rough(Vec::new()));
            *guess = Guess::Intact(solver.solve(bone, unsolved, work)?);
        }
        Ok(HeadStart { contacts, skeleton: skeleton.clone(), problem, start })
    }
}
