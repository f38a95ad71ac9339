//! Starts a bind while its mesh is still being built.
//!
//! After a small edit the mesh has work for only one thread. The volume needs nothing from the mesh
//! but where the parts meet, so a second thread makes the new cells while the seams are found,
//! and solves bones while they are cut and tidied. The bind takes up that work if it still fits.

use std::sync::{Arc, OnceLock, mpsc};

use super::Binder;
use super::bodies::Layout;
use super::memory::Start;
use super::problem::Problem;
use super::seams::Seams;
use super::solver::{Guess, Solver};
use crate::error::Result;
use crate::mesh::{Contact, Mesh, Mesher, Solid};
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// An edit that changes more shapes than this keeps every thread busy with the mesh alone.
const MAX_NEW_SHAPES: usize = 1;
/// The share of a mesh's progress at which its seams are found.
const SEAMS_SHARE: f32 = 0.75;

/// What a bind needs to finish solving and to read the vertices.
#[derive(Debug)]
pub struct Begun {
    pub problem: Problem,
    /// Bones that a head start has solved are intact.
    pub start: Start,
    pub seams: Seams,
}

#[derive(Debug)]
pub struct HeadStart {
    mesh: Arc<Mesh>,
    skeleton: Skeleton,
    begun: Begun,
}

impl HeadStart {
    /// The work that was done, if it was done for this.
    pub fn take_up(self, layout: &Layout, mesh: &Mesh, skeleton: &Skeleton) -> Option<Begun> {
        let fits = std::ptr::eq(&*self.mesh, mesh)
            && self.begun.problem.layout == *layout
            && self.skeleton == *skeleton;
        fits.then_some(self.begun)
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
    ) -> Result<Arc<Mesh>> {
        self.head_start = None;
        let missing = self.pieces.bodies.count_missing(solids, skeleton);
        if work.is_alone() || missing > MAX_NEW_SHAPES {
            return mesher.union(solids, edge_length, work).map(Arc::new);
        }

        if missing == 0 {
            // With no cells to make, finding the seams may as well have every thread.
            mesher.contacts(solids, edge_length, &work.step(0.0, SEAMS_SHARE))?;
        }
        let (sender, receiver) = mpsc::channel::<Vec<Contact>>();
        let (body_of_part, mut solving) = (&OnceLock::new(), None);
        let (binder, result) = (&mut *self, &mut solving);
        let errand = move |work: &Work| {
            let bodies = &mut binder.pieces.bodies;
            // It fails only along with the mesh, or if it is cancelled. The bind then does it all.
            let Ok(layout) = bodies.place_as_before(solids, skeleton, work) else { return };
            body_of_part.get_or_init(|| layout.body_of_part.clone());
            let Ok(contacts) = receiver.recv() else { return };
            *result =
                binder.solve_early(layout, &contacts, skeleton, work).ok().zip(Some(contacts));
        };
        let (mesh, seams) = work.with_errand(errand, move |work| -> Result<_> {
            _ = sender.send(mesher.contacts(solids, edge_length, &work.step(0.0, SEAMS_SHARE))?);
            let mesh = mesher.union(solids, edge_length, &work.step(SEAMS_SHARE, 1.0))?;
            let seams = body_of_part.get().and_then(|bodies| Seams::new(&mesh, bodies, work).ok());
            Ok((Arc::new(mesh), seams))
        })?;

        // Parts that had to be nudged further have other contacts.
        if let Some(((problem, start), contacts)) = solving
            && contacts == mesh.contacts
        {
            let seams =
                seams.map_or_else(|| Seams::new(&mesh, &problem.layout.body_of_part, work), Ok);
            self.head_start = seams.ok().map(|seams| HeadStart {
                mesh: mesh.clone(),
                skeleton: skeleton.clone(),
                begun: Begun { problem, start, seams },
            });
        }
        Ok(mesh)
    }

    /// Solves bones until the mesh is done.
    fn solve_early(
        &mut self,
        layout: Layout,
        contacts: &[Contact],
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<(Problem, Start)> {
        let problem = Problem::new(layout, contacts, skeleton, &mut self.pieces, work)?;
        let mut start = self.memory.start(&problem);
        let mut solver = Solver::new(&problem.energy, &problem.territories);
        for (bone, guess) in
            start.guesses.iter_mut().enumerate().take_while(|_| !work.is_recalled())
        {
            let unsolved = std::mem::replace(guess, Guess::Rough(Vec::new()));
            *guess = Guess::Intact(solver.solve(bone, unsolved, work)?);
        }
        Ok((problem, start))
    }
}
