//! The interface between one part's volume and the rest of the bind.

use std::fmt::Debug;

use crate::geometry::{Bounds3, Point3};
use crate::sparse::{Rows, Sum, Term, fade_below, largest};

/// A link is a neck if it conducts less than this share of a whole face of its cells.
const NECK: f64 = 0.05;
/// The tension in the narrowest neck. Weights beyond it then stay within a few hundredths of the neck's.
const NECK_TENSION: f64 = 20.0;

/// One part's volume, cut into cells. Points are in the part's own coordinates.
pub trait CellGrid: Debug + Send + Sync {
    /// There is at least one.
    fn cells(&self) -> &[Cell];

    fn links(&self) -> &[Link];

    /// A box around the part.
    fn bounds(&self) -> Bounds3;

    /// About how far a point lies under the surface; none if it is outside.
    fn depth(&self, point: Point3) -> Option<f64>;

    /// The cell that holds a point or, for a point outside, one that is near.
    fn cell_near(&self, point: Point3) -> usize;

    /// Fills `terms` with the interpolation stencil of a point in or near the part: cells, each
    /// once, with shares that sum to one. The shares are smooth in the point, and never reach across
    /// a gap. Both buffers come empty, and `scratch` is as long as [`cells`](Self::cells).
    fn stencil(&self, point: Point3, scratch: &mut Sum, terms: &mut Vec<Term>);
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    pub centroid: Point3,
    pub volume: f64,
    /// The side of the grid's square or cube that it was cut from.
    pub width: f64,
}

/// Two cells that exchange flux.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub cells: [u32; 2],
    /// For a face, its area over the distance between the cells.
    pub conductance: f64,
    /// How hard the link also resists a difference between its cells, in units of conductance /
    /// width². Bending alone does not hold what hangs by a narrow contact: it may take any value
    /// at almost no cost.
    pub tension: f64,
}

impl Link {
    pub fn face(cells: [usize; 2], conductance: f64) -> Self {
        Self { cells: cells.map(|cell| cell as u32), conductance, tension: 0.0 }
    }

    /// Gives the link tension if it is a neck. `whole` is the conductance of a whole face there.
    pub fn tighten_neck(&mut self, whole: f64) {
        self.tension = NECK_TENSION * (1.0 - self.conductance / (NECK * whole)).max(0.0);
    }
}

/// The weakest link, as a share of a link through the whole of the smaller cell. What hangs by a
/// hair must still follow, to within the solver's tolerance.
const WEAKEST_LINK: f64 = 0.02;

/// Sums the links between the same two cells, and strengthens the weakest.
pub fn merge_links(links: &mut Vec<Link>, cells: &[Cell]) {
    // Two passes of a counting sort order them by both cells.
    for end in [1, 0] {
        let keyed = links.iter().map(|link| (link.cells[end] as usize, *link));
        *links = Rows::grouped(cells.len(), keyed).into_items();
    }
    links.dedup_by(|next, kept| {
        let same = next.cells == kept.cells;
        if same {
            kept.conductance += next.conductance;
        }
        same
    });
    for link in links {
        let [a, b] = link.cells.map(|end| cells[end as usize]).map(|c| c.volume / c.width.powi(2));
        link.conductance = link.conductance.max(WEAKEST_LINK * a.min(b));
    }
}

/// Reusable buffers for [`CellGrid::stencil`].
#[derive(Debug)]
pub struct Stencil {
    scratch: Sum,
    terms: Vec<Term>,
}

impl Stencil {
    /// For grids of up to this many cells.
    pub fn new(cell_count: usize) -> Self {
        Self { scratch: Sum::new(cell_count), terms: Vec::new() }
    }

    #[inline]
    pub fn at(&mut self, grid: &dyn CellGrid, point: Point3) -> &[Term] {
        self.terms.clear();
        grid.stencil(point, &mut self.scratch, &mut self.terms);
        &self.terms
    }

    /// Only the few heaviest cells: shares fade out below `cut` times the largest.
    pub fn narrow(&mut self, grid: &dyn CellGrid, point: Point3, cut: f32) -> &[Term] {
        let cut = cut * largest(self.at(grid, point));
        fade_below(&mut self.terms, cut);
        &self.terms
    }
}
