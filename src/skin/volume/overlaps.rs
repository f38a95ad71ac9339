//! Which other parts each cell lies in: its *hosts*.

use super::layout::{Layout, PlacedGrid};
use crate::error::Result;
use crate::sorting::Sorting;
use crate::sparse::{Rows, Term};
use crate::work::Work;

/// A cell is coupled to at most this many other parts, so that a pile of parts stays sparse.
const MAX_HOSTS: usize = 3;
/// A host absorbs a cell that lies this deep in it, if its own cells are this wide; both in widths
/// of the absorbed cell.
const ABSORBING_DEPTH: f64 = 0.25;
const ABSORBING_WIDTH: f64 = 1.2;
/// A cell that lies in this many other parts goes to the first of them, deep or not. That is not
/// symmetric, but without it the cost of a pile of like parts grows with their cube.
const PILE: usize = 6;
/// A host's stencil leaves out cells whose share is below this part of the largest, to stay sparse.
const STENCIL_CUT: f32 = 0.25;
/// For fewer parts than this, starting a thread takes longer than it saves.
const GRIDS_PER_THREAD: usize = 8;

/// A cell that lies in another part.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    /// The cell's index in the volume.
    pub cell: usize,
    /// How deep the cell lies in the host, in its own widths.
    pub depth: f64,
    /// The width of the host's cell there, in the same unit.
    pub host_width: f64,
    /// This cell's share of the coupling between the two. The finer side makes it; cells of like
    /// width make half each.
    pub share: f64,
    /// Whether the host's cells take this one's place.
    pub absorbed: bool,
}

/// All overlaps, cell by cell. Those of one cell start with the host that has the widest cells.
#[derive(Debug, Default)]
pub struct Overlaps {
    overlaps: Vec<Overlap>,
    /// For each overlap, the host's stencil at the cell, with indices in the volume.
    stencils: Rows<Term>,
}

impl Overlaps {
    pub fn new(layout: &Layout, work: &Work) -> Result<Self> {
        let mut all = Self::default();
        let work = work.in_lots_of(GRIDS_PER_THREAD);
        for own in work.map(&layout.grids, |own| Self::of_grid(own, layout, &work))? {
            all.overlaps.extend(own.overlaps);
            all.stencils.append(&own.stencils);
        }
        Ok(all)
    }

    /// Each overlap, with the host's stencil.
    pub fn iter(&self) -> impl Iterator<Item = (&Overlap, &[Term])> {
        self.overlaps.iter().zip(self.stencils.iter())
    }

    fn of_grid(own: &PlacedGrid, layout: &Layout, work: &Work) -> Result<Self> {
        let is_near =
            |other: &&PlacedGrid| other.part != own.part && other.bounds.meets(&own.bounds);
        let near: Vec<_> = layout.grids.iter().filter(is_near).collect();
        let (mut all, mut hosts, mut stencil) = (Self::default(), Vec::new(), layout.stencil());
        for (index, cell) in own.cells.clone().zip(own.placed_cells()) {
            work.check()?;
            hosts.extend(near.iter().filter_map(|&host| {
                let depth = host.depth(cell.centroid)? / cell.width;
                let host_width = host.width_near(cell.centroid) / cell.width;
                let absorbed = depth > ABSORBING_DEPTH && host_width > ABSORBING_WIDTH;
                let share = (0.5 + host_width.log2()).min(1.0);
                let overlap = Overlap { cell: index, depth, host_width, share, absorbed };
                layout.exchange(own.part, host.part, cell.centroid).then_some((host, overlap))
            }));
            let is_piled = hosts.len() >= PILE && hosts[0].0.part < own.part;
            if is_piled && !hosts.iter().any(|(_, overlap)| overlap.absorbed) {
                hosts[0].1.absorbed = true;
                hosts.truncate(1);
            }
            hosts.order_by(|(_, a), (_, b)| {
                b.host_width.total_cmp(&a.host_width).then(b.depth.total_cmp(&a.depth))
            });
            for (host, overlap) in hosts.drain(..).take(MAX_HOSTS) {
                if overlap.absorbed || overlap.share > 0.0 {
                    let around =
                        stencil.narrow(&*host.grid, host.local(cell.centroid), STENCIL_CUT);
                    let first = host.cells.start as u32;
                    all.stencils.push(around.iter().map(|&(cell, share)| (first + cell, share)));
                    all.overlaps.push(overlap);
                }
            }
        }
        Ok(all)
    }
}
