//! The union of parts, which the paper takes from mesh arrangements (Zhou et al. 2016).
//!
//! Parts are nudged out of exact ties, so that exact predicates on plain floats decide every
//! crossing. Only triangles that cross are rebuilt. Each step checks its result and names the places
//! where it is unsound: *faults*. The parts there are nudged further, and the union is tried again.
//!
//! | Step | Files |
//! | --- | --- |
//! | Where each two shells cross, and what that buries | `seam`, `winding` |
//! | Cutting the shells along each cluster of seams | `cluster`, `submesh`, `trim`, `fill`, `patch` |
//! | Removing the slivers that cutting leaves | `slivers`, `clearance`, `collision`, `shading` |
//! | Parts that are fused only where they are attached | `partial_seam`, `holes`, `pieces` |
//! | The whole mesh | `uncut`, `splice`, `cavities`, `coincident` |

mod box_groups;
mod cavities;
mod clearance;
mod cluster;
mod coincident;
mod collision;
mod fill;
mod holes;
mod offsets;
mod partial_seam;
mod patch;
mod pieces;
mod seam;
mod shading;
mod slivers;
mod splice;
mod submesh;
mod trim;
mod uncut;
mod winding;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use cluster::Cluster;
use patch::Patch;
use pieces::CutOff;
use seam::{Pair, Seam};
use slivers::CleanPatch;
use uncut::UncutFaces;
use winding::winding_numbers;

use super::fusion::Fusion;
use super::output::{Contact, MAX_CROSSINGS, Mesh};
use super::placed_shell::{Nudge, PlacedShell, Placement};
use super::zone::Zone;
use crate::error::{Result, fail};
use crate::geometry::Point3;
use crate::geometry::{Bounds3, BoxTree3};
use crate::memo::{Cached, Memo};
use crate::sorting::Sorting;
use crate::work::Work;

/// The most attempts at one union. Characters need one, and contrived ties a few.
const MAX_ATTEMPTS: usize = 16;
/// For fewer shells than this, starting a thread takes longer than it saves.
const UNCUT_PER_THREAD: usize = 8;

/// Where shells cross.
struct Crossings {
    boxes: BoxTree3,
    pairs: Vec<Pair>,
    /// The winding numbers of each shell's vertices.
    windings: Vec<Vec<i32>>,
}

impl Crossings {
    /// `parts` has the index of each shell's part.
    fn contacts(&self, parts: &[u32]) -> Vec<Contact> {
        let mut contacts = Vec::new();
        for (pair, seam) in &self.pairs {
            let (windings, parts) =
                (pair.map(|shell| &self.windings[shell][..]), pair.map(|b| parts[b]));
            contacts.extend(seam.near_surface(windings).map(|[a, b]| Contact {
                parts,
                middle: nalgebra::center(&a, &b),
                length: (b - a).norm(),
            }));
        }
        contacts
    }
}

/// Builds unions, and keeps the results of the costly steps for the parts that do not change.
#[derive(Debug, Default)]
pub struct Uniter {
    shells: Memo<Placement, PlacedShell>,
    seams: Memo<[Cached<PlacedShell>; 2], Seam>,
    patches: Memo<Arc<Patch>, CleanPatch>,
    #[cfg(test)]
    pub attempts: usize,
}

impl Uniter {
    /// Each placement comes with the number of its part.
    pub fn unite(
        &mut self,
        placements: Vec<(usize, Placement)>,
        fusion: Fusion,
        work: &Work,
    ) -> Result<Mesh> {
        let mesh = distinct(placements, work).and_then(|(parts, mut placements)| {
            self.bridge_until_whole(&parts, &mut placements, fusion, work)
        });
        self.sweep();
        mesh
    }

    /// Unites the shells, and again with more of them fused for as long as a part is cut off.
    fn bridge_until_whole(
        &mut self,
        parts: &[u32],
        placements: &mut [Placement],
        mut fusion: Fusion,
        work: &Work,
    ) -> Result<Mesh> {
        loop {
            let mesh = self.nudge_until_sound(parts, placements, fusion, work)?;
            let Fusion::Attached(tree) = &mesh.fusion else { return Ok(mesh) };
            let cut_off = CutOff::new(&mesh, tree, work)?;
            if cut_off.parts.is_empty() {
                return Ok(mesh);
            }
            let (shells, part) =
                (self.place(placements, work)?, |shell: usize| parts[shell] as usize);
            let wanted =
                |pair: [usize; 2]| pair.iter().any(|&shell| cut_off.parts.contains(&part(shell)));
            let mut overlaps = self.find_seams(&shells, &boxes_of(&shells), wanted, work)?;
            overlaps.iter_mut().for_each(|(pair, _)| *pair = pair.map(part));
            // No pair is bridged twice, so this ends.
            let bridges = cut_off.bridges(tree, &overlaps);
            if bridges.is_empty() {
                return Ok(mesh);
            }
            fusion = mesh.fusion;
            bridges.into_iter().for_each(|pair| fusion.bridge(pair));
        }
    }

    fn sweep(&mut self) {
        self.shells.sweep();
        self.seams.sweep();
        self.patches.sweep();
    }

    fn place(&mut self, placements: &[Placement], work: &Work) -> Result<Vec<Cached<PlacedShell>>> {
        self.shells
            .fetch(placements, &work.step(0.0, 0.2), |placement| PlacedShell::new(placement, work))
    }

    fn nudge_until_sound(
        &mut self,
        parts: &[u32],
        placements: &mut [Placement],
        mut fusion: Fusion,
        work: &Work,
    ) -> Result<Mesh> {
        for _ in 0..MAX_ATTEMPTS {
            #[cfg(test)]
            {
                self.attempts += 1;
            }
            let (shells, mut faults) = (self.place(placements, work)?, Vec::new());
            let crossings = self.cross(parts, &mut fusion, &shells, &mut faults, work)?;
            let mesh = crossings
                .map(|found| self.join(parts, &fusion, &shells, &found, &mut faults, work));
            if let Some(mesh) = mesh.transpose()?.flatten().filter(|_| faults.is_empty()) {
                return Ok(Mesh { fusion, ..mesh });
            }
            for (placement, shell) in placements.iter_mut().zip(&shells) {
                work.check()?;
                let bounds = shell.tree.bounds();
                if let Some(nudge) = &mut placement.nudge {
                    nudge.attempt += u32::from(
                        faults.iter().any(|&fault| bounds.meets(&Bounds3::around([fault]))),
                    );
                }
            }
        }
        fail!(Internal, "the parts could not be united into a sound mesh; move one a little")
    }

    /// None if there are faults.
    fn cross(
        &mut self,
        parts: &[u32],
        fusion: &mut Fusion,
        shells: &[Cached<PlacedShell>],
        faults: &mut Vec<Point3>,
        work: &Work,
    ) -> Result<Option<Crossings>> {
        let (boxes, of_parts) =
            (boxes_of(shells), |pair: [usize; 2]| pair.map(|shell| parts[shell] as usize));
        let is_fused = |pair| fusion.zone(of_parts(pair)).is_some();
        let mut pairs = self.find_seams(shells, &boxes, is_fused, &work.step(0.2, 0.4))?;
        faults.extend(pairs.iter().flat_map(|(_, seam)| &seam.faults));
        if !faults.is_empty() {
            return Ok(None);
        }

        for (pair, seam) in &mut pairs {
            work.check()?;
            if let Some(zone @ Zone::Along { .. }) = fusion.zone(of_parts(*pair)) {
                match partial_seam::within(seam, zone, pair.map(|shell| &*shells[shell])) {
                    Some(partial) => *seam = Cached(Arc::new(partial)),
                    // The two meet only away from the attachment, and must be fused somewhere.
                    None => fusion.bridge(of_parts(*pair)),
                }
            }
        }
        let mut seams = vec![Vec::new(); shells.len()];
        for (pair, seam) in &pairs {
            (0..2).for_each(|side| seams[pair[side]].push((&**seam, side)));
        }
        let windings =
            shells.iter().zip(seams).map(|(shell, own)| winding_numbers(shell, &own)).collect();
        Ok(Some(Crossings { boxes, pairs, windings }))
    }

    /// The union, unless the faults keep it from being closed and manifold.
    fn join(
        &mut self,
        parts: &[u32],
        fusion: &Fusion,
        shells: &[Cached<PlacedShell>],
        crossings: &Crossings,
        faults: &mut Vec<Point3>,
        work: &Work,
    ) -> Result<Option<Mesh>> {
        let Crossings { boxes, pairs, windings } = crossings;
        let (inputs, members): (Vec<_>, Vec<_>) =
            cluster::group(shells, boxes, pairs, work)?.into_iter().unzip();
        let clusters = work.step(0.4, 0.6).map(0..inputs.len(), |cluster| {
            let windings: Vec<_> =
                members[cluster].iter().map(|&shell| &windings[shell][..]).collect();
            let own: Vec<_> = members[cluster].iter().map(|&shell| parts[shell] as usize).collect();
            Cluster::new(&inputs[cluster], &windings, !fusion.is_full_among(&own), work)
        })?;
        faults.extend(clusters.iter().flat_map(|cluster| &cluster.faults));
        if !faults.is_empty() {
            return Ok(None);
        }

        let may_cross = *fusion != Fusion::All;
        let mut replaced = vec![Vec::new(); shells.len()];
        for (cluster, members) in clusters.iter().zip(&members) {
            members
                .iter()
                .zip(&cluster.replaced)
                .for_each(|(&shell, own)| replaced[shell].extend(own));
        }
        let uncut =
            work.step(0.6, 0.65).in_lots_of(UNCUT_PER_THREAD).map(0..shells.len(), |shell| {
                UncutFaces::new(&shells[shell], &windings[shell], &replaced[shell], may_cross, work)
            })?;
        faults.extend(uncut.iter().flat_map(|uncut| &uncut.faults));
        if !faults.is_empty() {
            return Ok(None);
        }

        let patches = clusters.iter().flat_map(|cluster| &cluster.patches);
        let patches: Vec<_> = patches.map(|(patch, _)| patch.clone()).collect();
        let cleaned = self
            .patches
            .fetch(&patches, &work.step(0.65, 0.95), |patch| slivers::remove(patch, work))?;
        faults.extend(cleaned.iter().flat_map(|cleaned| &cleaned.faults));
        if cleaned.iter().any(|cleaned| cleaned.triangles.is_empty()) {
            return Ok(None);
        }
        let mut mesh =
            splice::splice(&uncut, &clusters, &members, &cleaned, may_cross, faults, work)?;
        mesh.triangle_parts.iter_mut().for_each(|shell| *shell = parts[*shell as usize]);
        Ok(Some(Mesh { contacts: crossings.contacts(parts), ..mesh }))
    }

    fn find_seams(
        &mut self,
        shells: &[Cached<PlacedShell>],
        boxes: &BoxTree3,
        wanted: impl Fn([usize; 2]) -> bool,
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
        boxes.pairs_with(boxes, |a, b| {
            pairs.extend((a < b && wanted([a, b])).then_some([a, b]));
            work.check().and_then(|()| within_limit(pairs.len()))
        })?;
        pairs.order_by(Ord::cmp);

        let keys: Vec<_> =
            pairs.iter().map(|pair| pair.map(|shell| shells[shell].clone())).collect();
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

    /// How many seams and patches it has built in all.
    #[cfg(test)]
    pub fn built(&self) -> [usize; 2] {
        [self.seams.built, self.patches.built]
    }

    #[cfg(test)]
    pub fn kept(&self) -> usize {
        self.shells.count() + self.seams.count() + self.patches.count()
    }
}

fn boxes_of(shells: &[Cached<PlacedShell>]) -> BoxTree3 {
    BoxTree3::new(shells.iter().map(|shell| shell.tree.bounds()))
}

/// The parts that do not duplicate an earlier one: their indices, and their first nudges.
fn distinct(
    placements: Vec<(usize, Placement)>,
    work: &Work,
) -> Result<(Vec<u32>, Vec<Placement>)> {
    let (mut parts, mut kept) = (Vec::new(), Vec::<Placement>::new());
    for (part, placement) in placements {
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
