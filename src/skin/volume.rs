//! The character's volume: every part's cells, joined where parts overlap or touch.
//!
//! Parts keep their own cells where they overlap, and exchange flux there, after Sellán et al.,
//! *Solid Geometry Processing on Deconstructed Domains* (2019). No mesh of the union is needed.

use super::bodies::{Body, Layout};
use super::overlaps::{Host, Overlaps};
use super::shape::{Cell, Link, merge_links};
use super::sparse::{Rows, Term, shave};
use crate::error::Result;
use crate::mesh::Contact;
use crate::work::Work;

/// How firmly overlapping cells are tied, against a link between neighbours. Too loose a tie
/// leaves a step at the seam; too firm a tie flattens the weights over the overlap.
const EXCHANGE: f64 = 3.0;
/// The conductance along a seam, for each unit of its length. It joins parts that overlap by
/// less than a cell.
const SEAM_CONDUCTANCE: f64 = 0.1;
/// The tension in a tie: enough that a part which barely touches follows what it touches.
const TIE_TENSION: f64 = 3.0;

#[derive(Debug)]
pub struct Volume {
    /// In space.
    pub cells: Vec<Cell>,
    pub links: Vec<Link>,
    /// For a cell that is absorbed, the cells of its host that take its place. It has no links.
    pub stand_ins: Rows<Term>,
}

impl Volume {
    pub fn new(
        layout: &Layout,
        overlaps: &Overlaps,
        contacts: &[Contact],
        work: &Work,
    ) -> Result<Self> {
        let bodies = &layout.bodies;
        let cells = bodies.iter().flat_map(Body::placed_cells).collect();
        let links =
            Vec::with_capacity(2 * bodies.iter().map(|body| body.shape.links.len()).sum::<usize>());
        let mut volume = Self { cells, links, stand_ins: Rows::default() };
        volume.absorb(overlaps, work)?;
        for body in bodies {
            work.check()?;
            for link in &body.shape.links {
                volume.link(Link {
                    cells: link.cells.map(|end| end + body.cells.start as u32),
                    ..*link
                });
            }
        }
        volume.tie_overlaps(overlaps, work)?;
        volume.tie_seams(layout, contacts, work)?;
        Ok(volume)
    }

    pub fn is_absorbed(&self, cell: usize) -> bool {
        !self.stand_ins[cell].is_empty()
    }

    /// Takes out the cells that lie deep in a coarser body. The root of a limb would otherwise make
    /// the body around it twice as stiff, and many times as costly.
    fn absorb(&mut self, overlaps: &Overlaps, work: &Work) -> Result<()> {
        let (mut absorbed, mut row) = (vec![false; self.cells.len()], Vec::new());
        overlaps.hosts().for_each(|(cell, host, _)| absorbed[cell] |= host.absorbs);
        for (cell, _, around) in overlaps.hosts().filter(|(_, host, _)| host.absorbs) {
            work.check()?;
            // The first host that absorbs a cell takes it.
            if self.stand_ins.len() <= cell {
                row.extend(around.filter(|term| !absorbed[term.0 as usize]));
                shave(&mut row, 0.0);
                self.stand_ins.pad_to(cell);
                self.stand_ins.push(row.drain(..));
            }
        }
        self.stand_ins.pad_to(self.cells.len());
        Ok(())
    }

    /// Adds a link. An end that is absorbed passes to its stand-ins; a link between two is dropped.
    #[inline]
    fn link(&mut self, link: Link) {
        let [a, b] = link.cells;
        let (kept, stand_ins) = match (&self.stand_ins[a as usize], &self.stand_ins[b as usize]) {
            ([], []) => return self.links.push(link),
            ([], stand_ins) => (a, stand_ins),
            (stand_ins, []) => (b, stand_ins),
            _ => return,
        };
        self.links.extend(stand_ins.iter().filter(|term| term.0 != kept).map(|&(cell, share)| {
            Link { cells: [kept, cell], conductance: link.conductance * f64::from(share), ..link }
        }));
    }

    /// Ties each cell that lies in another body to that body's cells around it, if they are wider.
    fn tie_overlaps(&mut self, overlaps: &Overlaps, work: &Work) -> Result<()> {
        for (index, Host { depth, width: host_width, ours, .. }, around) in overlaps.hosts() {
            if ours <= 0.0 || self.is_absorbed(index) {
                continue;
            }
            work.check()?;
            let Cell { volume, width, .. } = self.cells[index];
            let buried = volume * (0.5 + depth).min(4.0 * depth).min(1.0);
            let tie = EXCHANGE * ours * buried / (width * width * host_width);
            for (other, share) in around {
                let conductance = tie * f64::from(share);
                self.link(Link { cells: [index as u32, other], conductance, tension: TIE_TENSION });
            }
        }
        Ok(())
    }

    fn tie_seams(&mut self, layout: &Layout, contacts: &[Contact], work: &Work) -> Result<()> {
        let mut ties = Vec::with_capacity(contacts.len());
        for contact in contacts {
            work.check()?;
            if let [Some(a), Some(b)] = contact.parts.map(|part| layout.body(part as usize)) {
                let cells = [a, b].map(|body| body.cell_near(contact.middle) as u32);
                let conductance = SEAM_CONDUCTANCE * contact.length;
                ties.push(Link { cells, conductance, tension: TIE_TENSION });
            }
        }
        merge_links(&mut ties, &self.cells);
        ties.into_iter().for_each(|tie| self.link(tie));
        Ok(())
    }
}
