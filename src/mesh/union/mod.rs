//! The union of parts, which the paper takes from mesh arrangements (Zhou et al. 2016).
//!
//! Parts are nudged out of exact ties, so that exact predicates on plain floats decide every
//! crossing. Only triangles that cross are rebuilt. Each step checks its result and names the places
//! where it is unsound: *faults*. The parts there are nudged further, and the union is tried again.
//!
//! | Step | Files |
//! | --- | --- |
//! | Where each two bodies cross, and what that buries | `seam`, `depths` |
//! | Cutting the bodies along each group of seams | `knot`, `excerpt`, `trim`, `fill`, `patch` |
//! | Removing the slivers | `tidy`, `clearance`, `collision`, `shading` |
//! | The whole mesh | `remains`, `splice`, `cavities`, `welds` |

mod cavities;
mod clearance;
mod collision;
mod depths;
mod excerpt;
mod fill;
mod knot;
mod patch;
mod remains;
mod seam;
mod shading;
mod splice;
mod tidy;
mod trim;
mod welds;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use depths::Crossed;
use knot::{Knot, Strands};
use patch::Patch;
use remains::{Remains, Trimmed};
use seam::Seam;
use tidy::Tidied;

use super::body::{Body, Nudge, Placement};
use super::box_tree::{Bounds, BoxTree};
use super::{Contact, MAX_CROSSINGS, Mesh};
use crate::error::{Result, fail};
use crate::geometry::Point3;
use crate::memo::{Memo, Shared};
use crate::work::Work;

/// The most attempts at one union. Characters need one, and contrived ties a few.
const MAX_ATTEMPTS: usize = 16;
/// For fewer bodies than these, starting a thread takes longer than it saves.
const DEPTHS_PER_THREAD: usize = 32;
const REMAINS_PER_THREAD: usize = 3;

/// Two bodies whose boxes overlap, by their indices, and where they cross.
type Pair = ([usize; 2], Shared<Seam>);

/// Where bodies cross.
struct Crossings {
    boxes: BoxTree,
    pairs: Vec<Pair>,
    /// For each body.
    depths: Vec<Shared<Vec<i32>>>,
}

impl Crossings {
    /// `parts` has each body's.
    fn contacts(&self, parts: &[u32]) -> Vec<Contact> {
        let mut contacts = Vec::new();
        for (pair, seam) in &self.pairs {
            let (depths, parts) = (pair.map(|body| &self.depths[body][..]), pair.map(|b| parts[b]));
            contacts.extend(seam.near_surface(depths).map(|[a, b]| Contact {
                parts,
                middle: nalgebra::center(&a, &b),
                length: (b - a).norm(),
            }));
        }
        contacts
    }
}

/// Builds unions, and keeps each step's results for the parts that do not change.
#[derive(Debug, Default)]
pub struct Uniter {
    bodies: Memo<Placement, Body>,
    seams: Memo<[Shared<Body>; 2], Seam>,
    depths: Memo<Crossed, Vec<i32>>,
    knots: Memo<Strands, Knot>,
    remains: Memo<Trimmed, Remains>,
    patches: Memo<Arc<Patch>, Tidied>,
    #[cfg(test)]
    pub attempts: usize,
}

impl Uniter {
    pub fn unite(&mut self, placements: Vec<Placement>, work: &Work) -> Result<Mesh> {
        let mesh = distinct(placements, work).and_then(|(parts, mut placements)| {
            self.nudge_until_sound(&parts, &mut placements, work)
        });
        self.sweep();
        mesh
    }

    /// The contacts of the first attempt; none if that has faults.
    pub fn contacts(&mut self, placements: Vec<Placement>, work: &Work) -> Result<Vec<Contact>> {
        let contacts = distinct(placements, work).and_then(|(parts, placements)| {
            let bodies = self.place(&placements, work)?;
            let crossings = self.cross(&bodies, &mut Vec::new(), work)?;
            Ok(crossings.map_or_else(Vec::new, |crossings| crossings.contacts(&parts)))
        });
        // Otherwise the union follows, and sweeps.
        contacts.inspect_err(|_| self.sweep())
    }

    fn sweep(&mut self) {
        self.bodies.sweep();
        self.seams.sweep();
        self.depths.sweep();
        self.knots.sweep();
        self.remains.sweep();
        self.patches.sweep();
    }

    fn place(&mut self, placements: &[Placement], work: &Work) -> Result<Vec<Shared<Body>>> {
        self.bodies.fetch(placements, &work.step(0.0, 0.2), |placement| Body::new(placement, work))
    }

    fn nudge_until_sound(
        &mut self,
        parts: &[u32],
        placements: &mut [Placement],
        work: &Work,
    ) -> Result<Mesh> {
        let mut best: Option<(usize, Mesh)> = None;
        for _ in 0..MAX_ATTEMPTS {
            #[cfg(test)]
            {
                self.attempts += 1;
            }
            let (bodies, mut faults) = (self.place(placements, work)?, Vec::new());
            let crossings = self.cross(&bodies, &mut faults, work)?;
            let mesh = crossings.map(|found| self.join(parts, &bodies, &found, &mut faults, work));
            match mesh.transpose()?.flatten() {
                Some(mesh) if faults.is_empty() => return Ok(mesh),
                Some(mesh) if best.as_ref().is_none_or(|best| faults.len() < best.0) => {
                    best = Some((faults.len(), mesh))
                }
                _ => {}
            }
            for (placement, body) in placements.iter_mut().zip(&bodies) {
                work.check()?;
                let bounds = body.tree.bounds();
                if let Some(nudge) = &mut placement.nudge {
                    nudge.attempt += u32::from(
                        faults.iter().any(|&fault| bounds.overlaps(&Bounds::of([fault]))),
                    );
                }
            }
        }
        // It is closed and manifold, but has detail too fine for `f32`.
        let Some((_, mesh)) = best else {
            fail!(Internal, "the parts could not be united; move one a little")
        };
        Ok(mesh)
    }

    /// None if there are faults.
    fn cross(
        &mut self,
        bodies: &[Shared<Body>],
        faults: &mut Vec<Point3>,
        work: &Work,
    ) -> Result<Option<Crossings>> {
        let boxes = BoxTree::new(bodies.iter().map(|body| body.tree.bounds()));
        let pairs = self.find_seams(bodies, &boxes, &work.step(0.2, 0.4))?;
        faults.extend(pairs.iter().flat_map(|(_, seam)| &seam.faults));
        if !faults.is_empty() {
            return Ok(None);
        }

        let crossed = Crossed::all(bodies, &pairs);
        let depths = self.depths.fetch(
            &crossed,
            &work.step(0.4, 0.4).in_lots_of(DEPTHS_PER_THREAD),
            |c| Ok(c.depths()),
        )?;
        Ok(Some(Crossings { boxes, pairs, depths }))
    }

    /// The union, unless the faults keep it from being closed and manifold.
    fn join(
        &mut self,
        parts: &[u32],
        bodies: &[Shared<Body>],
        crossings: &Crossings,
        faults: &mut Vec<Point3>,
        work: &Work,
    ) -> Result<Option<Mesh>> {
        let Crossings { boxes, pairs, depths } = crossings;
        let (strands, members): (Vec<_>, Vec<_>) =
            knot::group(bodies, boxes, pairs, work)?.into_iter().unzip();
        let knots = self.knots.fetch_indexed(&strands, &work.step(0.4, 0.6), |knot| {
            let depths: Vec<_> = members[knot].iter().map(|&body| &depths[body][..]).collect();
            Knot::new(&strands[knot], &depths, work)
        })?;
        faults.extend(knots.iter().flat_map(|knot| &knot.faults));
        if !faults.is_empty() {
            return Ok(None);
        }

        let trimmed = Trimmed::all(bodies, depths, &knots, &members);
        let remains = self.remains.fetch(
            &trimmed,
            &work.step(0.6, 0.65).in_lots_of(REMAINS_PER_THREAD),
            |body| Remains::new(body, work),
        )?;
        faults.extend(remains.iter().flat_map(|remains| &remains.faults));
        if !faults.is_empty() {
            return Ok(None);
        }

        let patches = knots.iter().flat_map(|knot| &knot.patches);
        let patches: Vec<_> = patches.map(|(patch, _)| patch.clone()).collect();
        let tidied = self
            .patches
            .fetch(&patches, &work.step(0.65, 0.95), |patch| tidy::tidy(patch, work))?;
        faults.extend(tidied.iter().flat_map(|tidied| &tidied.faults));
        if tidied.iter().any(|tidied| tidied.triangles.is_empty()) {
            return Ok(None);
        }
        let mut mesh = splice::splice(&remains, &knots, &members, &tidied, faults, work)?;
        mesh.triangle_parts.iter_mut().for_each(|body| *body = parts[*body as usize]);
        Ok(Some(Mesh { contacts: crossings.contacts(parts), ..mesh }))
    }

    fn find_seams(
        &mut self,
        bodies: &[Shared<Body>],
        boxes: &BoxTree,
        work: &Work,
    ) -> Result<Vec<Pair>> {
        let within_limit = |crossings: usize| {
            if crossings > MAX_CROSSINGS {
                fail!(
                    LimitExceeded,
                    "the parts cross in more than {MAX_CROSSINGS} places; lower the resolution or remove parts that are hidden"
                );
            }
            Ok(())
        };
        let mut pairs = Vec::new();
        boxes.pairs(boxes, |a, b| {
            pairs.extend((a < b).then_some([a, b]));
            work.check().and_then(|()| within_limit(pairs.len()))
        })?;
        pairs.sort_unstable();

        let keys: Vec<_> = pairs.iter().map(|pair| pair.map(|body| bodies[body].clone())).collect();
        let found = AtomicUsize::new(0);
        let seams = self.seams.fetch(&keys, work, |[a, b]| {
            within_limit(found.load(Ordering::Relaxed))?;
            let seam = Seam::new([a, b], work)?;
            found.fetch_add(seam.crossings.len(), Ordering::Relaxed);
            Ok(seam)
        })?;
        within_limit(seams.iter().map(|seam| seam.crossings.len()).sum())?;
        Ok(pairs.into_iter().zip(seams).collect())
    }

    /// How many knots, remains and patches it has built in all.
    #[cfg(test)]
    pub fn built(&self) -> [usize; 3] {
        [self.knots.built, self.remains.built, self.patches.built]
    }

    #[cfg(test)]
    pub fn kept(&self) -> usize {
        let cut = self.seams.count() + self.depths.count() + self.knots.count();
        self.bodies.count() + cut + self.remains.count() + self.patches.count()
    }
}

/// Where each run starts, if runs of these lengths lie end to end.
fn firsts(lengths: impl Iterator<Item = usize>) -> Vec<u32> {
    lengths.scan(0, |sum, length| Some(std::mem::replace(sum, *sum + length as u32))).collect()
}

/// The parts that do not duplicate an earlier one: their indices, and their first nudges.
fn distinct(placements: Vec<Placement>, work: &Work) -> Result<(Vec<u32>, Vec<Placement>)> {
    let (mut parts, mut kept) = (Vec::new(), Vec::<Placement>::new());
    for (part, placement) in placements.into_iter().enumerate() {
        work.check()?;
        if !kept.iter().any(|earlier| earlier.duplicates(&placement)) {
            parts.push(part as u32);
            kept.push(Placement { nudge: Some(Nudge { part, attempt: 0 }), ..placement });
        }
    }
    if let [alone] = &mut kept[..] {
        alone.nudge = None;
    }
    Ok((parts, kept))
}
