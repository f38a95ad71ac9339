//! What is the same for every bone: the volume, and the energy on it.

use super::bodies::{Bodies, Body, Layout};
use super::energy::Energy;
use super::handles::{self, KnownGrips, Segment};
use super::overlaps::{KnownHosts, Overlaps};
use super::territory::Territories;
use super::volume::Volume;
use crate::error::Result;
use crate::mesh::Contact;
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

#[derive(Debug)]
pub struct Problem {
    pub layout: Layout,
    /// For each bone.
    pub segments: Vec<Segment>,
    pub volume: Volume,
    pub energy: Energy,
    pub territories: Territories,
}

/// The pieces of the latest problem that the next may have, too.
#[derive(Debug, Default)]
pub struct Pieces {
    pub bodies: Bodies,
    hosts: KnownHosts,
    grips: KnownGrips,
}

impl Problem {
    pub fn new(
        layout: Layout,
        contacts: &[Contact],
        skeleton: &Skeleton,
        pieces: &mut Pieces,
        work: &Work,
    ) -> Result<Self> {
        let bodies = &layout.bodies;
        let overlaps = Overlaps::new(bodies, &mut pieces.hosts, &work.step(0.0, 0.5))?;
        let volume = Volume::new(&layout, &overlaps, contacts, work)?;
        let grips =
            handles::grips(skeleton, &layout, &volume, &mut pieces.grips, &work.step(0.5, 1.0))?;

        let mut energy = Energy::new(&volume, &grips, work)?;
        let mut territories = Territories::new(&energy, bodies);
        let loose: Vec<_> = territories.loose().filter(|&cell| !volume.is_absorbed(cell)).collect();
        if !loose.is_empty() {
            let grips = handles::adopt(&loose, skeleton, &volume, &grips, work)?;
            energy = Energy::new(&volume, &grips, work)?;
            territories = Territories::new(&energy, bodies);
        }
        energy.tauten(&volume, &territories.remoteness);
        work.check()?;
        let segments = (0..skeleton.bones.len()).map(|b| handles::segment(skeleton, b)).collect();
        Ok(Self { layout, segments, volume, energy, territories })
    }

    pub fn bodies(&self) -> &[Body] {
        &self.layout.bodies
    }
}
