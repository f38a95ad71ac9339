//! What follows from an imported mesh alone. It is worked out once, however the part is then moved.

use std::sync::Arc;

use super::sketch::{MeshSource, Shared};
use crate::error::Result;
use crate::geometry::{Plane, Vector3};
use crate::mesh::PlacedModel;
use crate::model::Model;
use crate::skeleton::mesh_axis::{self, AxisBall};
use crate::voxels::{Purpose, Voxels};
use crate::work::Work;

#[derive(Clone, Debug)]
pub struct MeshShape {
    pub placed: PlacedModel,
    /// In the model's own coordinates; none until a part with bones needs it.
    pub axis: Option<Arc<[AxisBall]>>,
}

impl MeshShape {
    /// Takes what it can from a `known` shape of the same model.
    pub fn new(
        source: &MeshSource,
        plane: Plane,
        is_image: bool,
        has_bones: bool,
        known: Option<&Self>,
        work: &Work,
    ) -> Result<Self> {
        let Shared(model) = source.model.clone();
        let voxels = known.map_or_else(
            || voxelise(&model, Purpose::Weights, work),
            |known| Ok(known.placed.voxels.clone()),
        )?;
        let axis = match known.and_then(|known| known.axis.clone()) {
            None if has_bones => {
                let finer = voxelise(&model, Purpose::Skeleton, work)?;
                Some(mesh_axis::trace(&finer, work)?.into())
            }
            axis => axis,
        };
        let scale = Vector3::new(1.0, 1.0, if source.is_mirrored == is_image { 1.0 } else { -1.0 })
            * source.scale;
        Ok(Self { placed: PlacedModel { model, voxels, plane, scale }, axis })
    }
}

pub fn voxelise(model: &Model, purpose: Purpose, work: &Work) -> Result<Arc<Voxels>> {
    Voxels::new(model.positions(), model.triangles(), purpose, work).map(Arc::new)
}
