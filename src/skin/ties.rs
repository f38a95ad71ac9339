//! How exactly each bone must be solved, for an edit to give the weights of a cold bind.
//!
//! Where more bones nearly tie at a vertex than it may keep, the limit leaves little of its row, and
//! scaling that up to one magnifies any error as much. The bones in a tie get less *leeway*: a
//! share of the solver's usual tolerance. With none, a bone is solved just as in a cold bind.

/// A vertex of which the limit leaves this much asks for nothing more than the usual tolerance.
const AMPLE: f32 = 0.8;
/// Below this leeway, even the solver's finest tolerance would show.
const LEAST: f32 = 0.025;
/// A bone is solved again if it had more than this many times the leeway that it turns out to need.
const MARGIN: f32 = 2.0;

/// One of the bones that nearly tie at a vertex.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    /// The vertex's row of weights.
    pub row: u32,
    pub bone: u32,
    /// What the limit leaves of the vertex's row.
    pub left: f32,
}

impl Tie {
    pub fn matters(left: f32) -> bool {
        left < AMPLE
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Leeway {
    /// What the bone was solved with.
    pub had: f32,
    /// What its ties allow.
    pub allowed: f32,
}

impl Leeway {
    /// For each bone, from what it `had`.
    pub fn all(had: &[f32], ties: &[Tie]) -> Vec<Self> {
        let mut all: Vec<_> = had.iter().map(|&had| Self { had, allowed: 1.0 }).collect();
        for tie in ties {
            let (allowed, wanted) = (&mut all[tie.bone as usize].allowed, tie.left / AMPLE);
            *allowed = if wanted < LEAST { 0.0 } else { wanted.min(*allowed) };
        }
        all
    }

    pub fn is_met(self) -> bool {
        self.had <= MARGIN * self.allowed
    }
}
