//! The bones as handles: where each one holds the volume.
//!
//! Jacobson et al. fix a weight to 1 on its own bone and to 0 on the others. Bones do not run
//! through cell centres, so here each bone pulls on the cells that it passes, by a stiff spring for
//! each unit of its length. A bone may then be shorter than a cell, or leave the volume.

use super::bodies::{Body, Layout};
use super::footprints::Footprints;
use super::sparse::{Rows, Term};
use super::volume::Volume;
use crate::error::Result;
use crate::geometry::{DisjointSets, Point3, bits, segment_distance};
use crate::memo::Memo;
use crate::skeleton::assembly::Skeleton;
use crate::work::Work;

/// Bones are sampled this often in a cell's width.
const SAMPLES_PER_CELL: f64 = 1.5;
/// A bone does not hold cells whose share is below this part of the largest.
const GRIP_CUT: f32 = 0.12;
/// No raster is wide enough to need more, but a bone may be far longer than a part.
const MAX_SAMPLES: f64 = 2_048.0;
const BONES_PER_THREAD: usize = 24;

/// A bone's head and tail.
pub type Segment = [Point3; 2];

pub fn segment(skeleton: &Skeleton, bone: usize) -> Segment {
    let bone = &skeleton.bones[bone];
    [bone.head, bone.tail].map(|joint| skeleton.joints[joint].position)
}

/// The bone that comes nearest to any of the points.
pub fn nearest_bone(skeleton: &Skeleton, points: impl Iterator<Item = Point3> + Clone) -> usize {
    let distances = (0..skeleton.bones.len()).map(|bone| {
        let [head, tail] = segment(skeleton, bone);
        (
            points.clone().map(|p| segment_distance(p, head, tail)).fold(f64::INFINITY, f64::min),
            bone,
        )
    });
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |nearest| nearest.1)
}

/// A bone, and the bodies that it may hold. `B` is a body, or its id.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Handle<S, B> {
    segment: S,
    /// The body of its part, if it is one of that part's own bones.
    own: Option<B>,
    /// Otherwise it joins parts, and these are their bodies.
    joined: Option<Vec<B>>,
    near: Vec<B>,
}

/// For each body that is near a bone, the cells that the bone holds, counted within that body.
pub type KnownGrips = Memo<Handle<[[u64; 3]; 2], u64>, Rows<Term>>;

impl<'a> Handle<Segment, &'a Body> {
    fn new(skeleton: &Skeleton, index: usize, layout: &'a Layout) -> Self {
        let (bone, [head, tail]) = (&skeleton.bones[index], segment(skeleton, index));
        let body = |part: usize| layout.body(part);
        let own = bone.branch.and(body(bone.part));
        let joined = bone.branch.is_none().then(|| {
            let parent = skeleton.attachments.get(bone.part).copied().flatten().map(|a| a.parent);
            let ends = [bone.head, bone.tail].map(|joint| skeleton.joints[joint].part);
            ends.into_iter().chain([bone.part]).chain(parent).filter_map(body).collect()
        });
        let bounds = [head.inf(&tail), head.sup(&tail)];
        let is_near = |body: &&Body| own.is_some_and(|own| own.id == body.id) || body.nears(bounds);
        Self {
            segment: [head, tail],
            own,
            joined,
            near: layout.bodies.iter().filter(is_near).collect(),
        }
    }

    fn key(&self) -> Handle<[[u64; 3]; 2], u64> {
        let ids = |bodies: &Vec<&Body>| bodies.iter().map(|body| body.id).collect();
        Handle {
            segment: self.segment.map(bits),
            own: self.own.map(|body| body.id),
            joined: self.joined.as_ref().map(ids),
            near: ids(&self.near),
        }
    }

    fn grips(&self) -> Rows<Term> {
        let ([head, tail], near) = (self.segment, self.near.iter().copied());
        let length = (tail - head).norm();
        // A joining bone may cross open space, and has no claim on a limb that is in its way.
        let claims = |point: Point3| {
            self.joined
                .as_ref()
                .is_none_or(|all| all.iter().any(|body| body.depth(point).is_some()))
        };
        let (mut footprints, mut sum) = (Footprints::new(near.clone()), Body::column_sum(near));
        let mut grips = Rows::default();
        for body in &self.near {
            // A part's own bones hold it even where they stray from a thin limb.
            let own = self.own.is_some_and(|own| own.id == body.id);
            let holds = |point: &Point3| own || body.depth(*point).is_some() && claims(*point);
            let probes = [head, head.lerp(&tail, 0.5), tail].into_iter().filter(holds);
            let widths = probes.map(|point| body.width_near(point));
            let narrowest = widths.fold(body.shape.widest(), f64::min);
            let count = (SAMPLES_PER_CELL * length / narrowest).ceil().clamp(1.0, MAX_SAMPLES);
            let samples = (0..count as u32).map(|i| head.lerp(&tail, (f64::from(i) + 0.5) / count));
            for point in samples.filter(holds) {
                for &(cell, share) in footprints.of(body, point, GRIP_CUT) {
                    let widths = length / count / body.shape.cells[cell as usize].width;
                    sum.add(&[(cell, share)], widths as f32);
                }
            }
            grips.push(sum.drain().filter(|grip| grip.1 > 0.0));
        }
        grips
    }
}

/// For each bone, the cells that it holds, each with the length of bone in it as a share of its width.
pub fn grips(
    skeleton: &Skeleton,
    layout: &Layout,
    volume: &Volume,
    known: &mut KnownGrips,
    work: &Work,
) -> Result<Rows<Term>> {
    let handle = |bone| work.check().map(|()| Handle::new(skeleton, bone, layout));
    let handles: Vec<_> = (0..skeleton.bones.len()).map(handle).collect::<Result<_>>()?;
    let keys: Vec<_> = handles.iter().map(Handle::key).collect();
    let work = work.in_lots_of(BONES_PER_THREAD);
    let grips = known.fetch_indexed(&keys, &work, |bone| Ok(handles[bone].grips()));
    known.sweep();
    let grips = grips?;

    let of_bones = handles.iter().zip(&grips).map(|(handle, grips)| {
        let in_volume = handle.near.iter().zip(grips.iter()).flat_map(|(body, grips)| {
            grips.iter().map(|&(cell, length)| (body.cells.start as u32 + cell, length))
        });
        in_volume.filter(|grip| !volume.is_absorbed(grip.0 as usize))
    });
    Ok(of_bones.collect())
}

/// Gives the whole of each connected region among the `loose` cells to the nearest bone.
pub fn adopt(
    loose: &[usize],
    skeleton: &Skeleton,
    volume: &Volume,
    grips: &Rows<Term>,
    work: &Work,
) -> Result<Rows<Term>> {
    let mut regions = DisjointSets::new(volume.cells.len());
    for link in &volume.links {
        regions.join(link.cells[0] as usize, link.cells[1] as usize);
    }
    let mut loose: Vec<_> = loose.iter().map(|&cell| (regions.find(cell), cell)).collect();
    loose.sort_unstable();
    let held = grips.iter().enumerate().flat_map(|(bone, row)| row.iter().map(move |&g| (bone, g)));
    let mut held: Vec<_> = held.collect();
    for region in loose.chunk_by(|a, b| a.0 == b.0) {
        work.check()?;
        let bone = nearest_bone(skeleton, region.iter().map(|&(_, c)| volume.cells[c].centroid));
        held.extend(region.iter().map(|&(_, cell)| (bone, (cell as u32, 1.0))));
    }
    Ok(Rows::grouped(grips.len(), held.iter().copied()))
}
