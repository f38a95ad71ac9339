//! Which other bodies each cell of a body lies in.

use super::bodies::Body;
use super::footprints::Footprints;
use super::sparse::{Rows, Term};
use crate::error::Result;
use crate::memo::{Memo, Shared};
use crate::work::Work;

/// A cell is tied to at most this many other parts, so that a pile of parts stays sparse.
const MAX_HOSTS: usize = 3;
/// A body absorbs a cell that lies this deep in it, if its own cells are this wide; both in widths
/// of the absorbed cell.
const ABSORBING_DEPTH: f64 = 0.25;
const ABSORBING_WIDTH: f64 = 1.2;
/// A cell that lies in this many other bodies goes to the first of them, deep or not. That is not
/// symmetric, but without it the cost of a pile of like parts grows with their cube.
const PILE: usize = 6;
/// A footprint leaves out cells whose share is below this part of the largest, to stay sparse.
const FOOTPRINT_CUT: f32 = 0.25;
const BODIES_PER_THREAD: usize = 4;

/// A body that a cell lies in.
#[derive(Clone, Copy, Debug)]
pub struct Host {
    /// The body's place among those that are near.
    place: usize,
    /// How deep the cell lies, in its own widths.
    pub depth: f64,
    /// The width of the body's cell there, in the same unit.
    pub width: f64,
    /// The share of the tie between the two that this cell makes. Cells of like width make half each.
    pub ours: f64,
    pub absorbs: bool,
}

/// One body's overlaps.
#[derive(Debug, Default)]
pub struct Hosts {
    /// Its cells in order, each with its hosts from the one with the widest cells.
    hosts: Vec<(u32, Host)>,
    /// For each of those, the host's cells around the cell.
    footprints: Rows<Term>,
}

/// Hosts by the ids of a body and of all that are near it.
pub type KnownHosts = Memo<(u64, Vec<u64>), Hosts>;

pub struct Overlaps<'a> {
    bodies: &'a [Body],
    /// For each body, those that may reach into it, and itself, in order.
    near: Vec<Vec<&'a Body>>,
    hosts: Vec<Shared<Hosts>>,
}

impl<'a> Overlaps<'a> {
    pub fn new(bodies: &'a [Body], known: &mut KnownHosts, work: &Work) -> Result<Self> {
        let near = |own: &Body| bodies.iter().filter(|other| other.nears(own.bounds)).collect();
        let near: Vec<Vec<_>> = bodies.iter().map(near).collect();
        let key = |(own, near): (&Body, &Vec<&Body>)| (own.id, near.iter().map(|b| b.id).collect());
        let keys: Vec<_> = bodies.iter().zip(&near).map(key).collect();
        let hosts = known.fetch_indexed(&keys, &work.in_lots_of(BODIES_PER_THREAD), |own| {
            Hosts::new(&bodies[own], &near[own], work)
        });
        known.sweep();
        Ok(Self { bodies, near, hosts: hosts? })
    }

    /// Each cell of the volume with each of its hosts, and that host's cells around it.
    pub fn hosts(&self) -> impl Iterator<Item = (usize, Host, impl Iterator<Item = Term>)> {
        self.bodies.iter().zip(&self.near).zip(&self.hosts).flat_map(|((body, near), own)| {
            own.hosts.iter().zip(own.footprints.iter()).map(|(&(cell, host), footprint)| {
                let first = near[host.place].cells.start as u32;
                let around = footprint.iter().map(move |&(cell, share)| (first + cell, share));
                (body.cells.start + cell as usize, host, around)
            })
        })
    }
}

impl Hosts {
    fn new(own: &Body, near: &[&Body], work: &Work) -> Result<Self> {
        let (mut all, mut row) = (Self::default(), Vec::new());
        let mut footprints = Footprints::new(near.iter().copied());
        for (index, cell) in (0..).zip(own.placed_cells()) {
            work.check()?;
            let others = near.iter().enumerate().filter(|other| other.1.id != own.id);
            row.extend(others.filter_map(|(place, other)| {
                let depth = other.depth(cell.centroid)? / cell.width;
                let width = other.width_near(cell.centroid) / cell.width;
                let absorbs = depth > ABSORBING_DEPTH && width > ABSORBING_WIDTH;
                Some(Host { place, depth, width, ours: (0.5 + width.log2()).min(1.0), absorbs })
            }));
            let comes_first = |host: &Host| near[host.place].cells.start < own.cells.start;
            if row.len() >= PILE && comes_first(&row[0]) && !row.iter().any(|host| host.absorbs) {
                row[0].absorbs = true;
                row.truncate(1);
            }
            row.sort_by(|a, b| b.width.total_cmp(&a.width).then(b.depth.total_cmp(&a.depth)));
            for host in row.drain(..).take(MAX_HOSTS).filter(|host| host.absorbs || host.ours > 0.0)
            {
                let around = footprints.of(near[host.place], cell.centroid, FOOTPRINT_CUT);
                all.hosts.push((index, host));
                all.footprints.push(around.iter().copied());
            }
        }
        Ok(all)
    }
}
