//! The regions of the volume that no bone reaches.
//!
//! A loose piece of an imported mesh, such as an eye, a belt or a plate of armour, takes the weights
//! of what it sits on. A drawn part that floats follows one bone of its parent.

use crate::error::Result;
use crate::geometry::{Bounds3, BoxTree3, DisjointSets};
use crate::skin::character::{Character, Form};
use crate::skin::volume::{Layout, Volume};
use crate::sorting::Sorting;
use crate::sparse::{Rows, Term, fade_below};
use crate::work::Work;

/// In its own widths: about how far a cell reaches from its centroid.
const CELL_RADIUS: f64 = 0.4;
/// In the loose cell's own size: cells that are this much farther than the nearest have no share.
const FALLOFF: f64 = 0.5;

/// Adds to `constraints`, each a bone and a cell, or gives the loose cells stand-ins.
pub fn settle(
    constraints: &mut Vec<(usize, Term)>,
    character: &Character,
    layout: &Layout,
    volume: &mut Volume,
    work: &Work,
) -> Result<()> {
    // One more member than there are cells stands for the skeleton.
    let count = volume.cells.len();
    let mut regions = DisjointSets::new(count + 1);
    volume
        .links
        .iter()
        .for_each(|link| _ = regions.join(link.cells[0] as usize, link.cells[1] as usize));
    constraints.iter().for_each(|(_, term)| _ = regions.join(term.0 as usize, count));
    let skeleton = regions.find(count);
    let solved =
        (0..count).filter(|&cell| !volume.is_absorbed(cell)).map(|cell| (regions.find(cell), cell));
    let (held, mut loose): (Vec<_>, Vec<_>) = solved.partition(|each| each.0 == skeleton);
    loose.order_by(Ord::cmp);

    let mut is_follower = vec![false; count];
    for region in loose.chunk_by(|a, b| a.0 == b.0) {
        work.check()?;
        let placed = layout.grid_of_cell(region[0].1);
        let first_held = held.partition_point(|each| each.1 < placed.cells.start);
        let has_carrier = held.get(first_held).is_some_and(|each| placed.cells.contains(&each.1));
        if has_carrier && matches!(character.parts[placed.part].form, Form::Imported(_)) {
            region.iter().for_each(|&(_, cell)| is_follower[cell] = true);
        } else {
            let bone = character.carrying_bone(
                placed.part,
                region.iter().map(|&(_, cell)| volume.cells[cell].centroid),
            );
            constraints.extend(region.iter().map(|&(_, cell)| (bone, (cell as u32, 1.0))));
        }
    }
    if is_follower.contains(&true) {
        let held: Vec<_> = held.into_iter().map(|each| each.1).collect();
        volume.stand_ins = stand_ins(volume, &is_follower, &held, work)?;
        volume.links.retain(|link| !is_follower[link.cells[0] as usize]);
    }
    Ok(())
}

/// The volume's stand-ins, with the nearest of the `held` cells for each follower.
fn stand_ins(
    volume: &Volume,
    is_follower: &[bool],
    held: &[usize],
    work: &Work,
) -> Result<Rows<Term>> {
    let cells = &volume.cells;
    let tree =
        BoxTree3::new(held.iter().map(|&cell| {
            Bounds3::of(&[cells[cell].centroid]).padded(CELL_RADIUS * cells[cell].width)
        }));
    let (mut rows, mut row) = (Rows::default(), Vec::new());
    for (index, cell) in cells.iter().enumerate() {
        work.check()?;
        let old = &volume.stand_ins[index];
        if !is_follower[index] && old.iter().all(|term| !is_follower[term.0 as usize]) {
            rows.push(old.iter().copied());
            continue;
        }
        let square = |item: usize| tree.item(item).distance_squared(cell.centroid);
        let nearest = tree.least_distance_squared(cell.centroid, f64::INFINITY, square).sqrt();
        let reach = nearest + FALLOFF * cell.volume.cbrt().min(cell.width);
        tree.for_each_in(&Bounds3::of(&[cell.centroid]).padded(reach), |item| {
            let nearness = ((reach - square(item).sqrt()) / (reach - nearest)).max(0.0);
            row.push((held[item] as u32, nearness.powi(2) as f32));
        });
        fade_below(&mut row, 0.0);
        rows.push(row.drain(..));
    }
    Ok(rows)
}
