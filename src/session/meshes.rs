//! Meshes that the user brings: as parts, or bound to the user's own bones.

use std::sync::Arc;

use super::mesh_shape::voxelise;
use super::rig::{Rig, RigPart, Skin};
use super::sketch::{self, Body, Drawn, MeshSource, Part, Shared};
use super::views::WeightsView;
use super::{Parent, PartId, PartOptions, Session, Weights};
use crate::error::Result;
use crate::geometry::{Plane, Rotation, Vector3};
use crate::mesh::{Mesh, PlacedModel, Solid};
use crate::model::{Attribute, Model, check_counts};
use crate::outline::Outline;
use crate::skeleton::assembly::{Bone, Joint, Skeleton};
use crate::skin::{self, Character, Form};
use crate::voxels::Purpose;
use crate::work::Work;

/// The voxels' share of the progress of a bind to the caller's bones.
const VOXELS_SHARE: f32 = 0.4;

/// A triangle mesh in a host's buffers. It may be open, in pieces, inside out, crossing itself or
/// split at seams.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MeshData {
    /// One for each vertex.
    pub positions: Vec<[f64; 3]>,
    /// Indices of vertices, wound as the session's [`Convention`](crate::Convention) says.
    pub triangles: Vec<[u32; 3]>,
    /// One for each vertex, or none.
    pub normals: Vec<[f32; 3]>,
    /// One for each vertex, or none.
    pub uvs: Vec<[f32; 2]>,
    /// Linear red, green, blue and alpha: one for each vertex, or none.
    pub colors: Vec<[f32; 4]>,
}

impl MeshData {
    /// A mesh without normals, UVs or colours.
    pub fn new(positions: impl Into<Vec<[f64; 3]>>, triangles: impl Into<Vec<[u32; 3]>>) -> Self {
        Self { positions: positions.into(), triangles: triangles.into(), ..Self::default() }
    }
}

impl Session {
    /// Adds a mesh as a part. It gets a skeleton of its own, unless [`PartOptions::skeleton`] is off,
    /// and connects to what it intersects. It is saved with the sketch, and is never cut or changed:
    /// [`mesh`](Self::mesh) has its vertices and triangles in their order, after those of all drawn parts.
    ///
    /// [`PartOptions::plane`] moves it from the front plane to that one. The thickness is not used.
    pub fn add_mesh(&mut self, mesh: &MeshData, options: &PartOptions) -> Result<PartId> {
        let model = self.model_in(mesh)?;
        self.add_model(model, 1.0, options)
    }

    /// Bounded biharmonic weights for any mesh and any bones, each given as its head and its tail.
    /// A bone need not touch another, or lie inside the mesh.
    ///
    /// Every vertex gets weights, and vertices at one position get the same. The sketch plays no part
    /// in it but for [`Settings::max_influences`](crate::Settings::max_influences), and is not
    /// changed. A [`Monitor`](crate::Monitor) can watch and cancel it.
    pub fn bind_mesh(&mut self, mesh: &MeshData, bones: &[[[f64; 3]; 2]]) -> Result<Weights> {
        skin::check_bone_count(bones.len())?;
        let (work, host) = (self.start_work(), self.host());
        let joints = bones.as_flattened().iter().map(|&end| Joint {
            position: host.point_in(end),
            radius: 0.0,
            part: 0,
        });
        let bone = |index: usize| {
            let (head, tail, rotation) = (2 * index, 2 * index + 1, Rotation::identity());
            Bone {
                name: "".into(),
                head,
                tail,
                parent: None,
                part: 0,
                branch: Some(0),
                twin: None,
                rotation,
            }
        };
        let skeleton = Skeleton {
            joints: joints.collect(),
            bones: (0..bones.len()).map(bone).collect(),
            attachments: vec![None],
        };
        let (_, skin) = self.bind_model(self.model_in(mesh)?, &skeleton, &work)?;
        Ok(WeightsView::new(skin.weights, self.sketch.settings.max_influences).to_weights())
    }

    /// Starts a long call that the session's monitor watches.
    pub(crate) fn start_work(&self) -> Work {
        Work::start(&self.pipeline.monitor, self.pipeline.threads)
    }

    /// Adds a model in sketch space whose unit is `scale` long.
    pub(crate) fn add_model(
        &mut self,
        model: Model,
        scale: f64,
        options: &PartOptions,
    ) -> Result<PartId> {
        let id = self.next_id(0)?;
        let name = sketch::name(&options.name, id)?;
        let mesh = MeshSource {
            model: Shared::new(model),
            scale: sketch::size("the scale", scale)?,
            is_mirrored: false,
        };
        let drawn = Drawn::new(mesh.strokes(), self.host().plane_in(options.plane)?, options)?;
        let body = Body::Drawn(Drawn { mesh: Some(mesh), ..drawn });
        self.add_parts(vec![Part { id, name, parent: Parent::Automatic, body }]).map(|()| id)
    }

    /// The length in the sketch of one in the host's unit.
    pub(crate) fn length_in(&self, length: f64) -> f64 {
        self.host().length_in(length)
    }

    /// A model bound to the caller's skeleton, as a rig for an exporter.
    pub(crate) fn rig_of_model(
        &self,
        name: &str,
        model: Model,
        skeleton: Skeleton,
        work: &Work,
    ) -> Result<Rig> {
        let (placed, skin) = self.bind_model(model, &skeleton, work)?;
        let source =
            MeshSource { model: Shared(placed.model.clone()), scale: 1.0, is_mirrored: false };
        let solid = Solid {
            outline: Arc::new(Outline::new(&source.strokes(), None)?),
            plane: placed.plane,
            thickness: 1.0,
        };
        let part = RigPart {
            name: name.into(),
            solid,
            model: Some(placed),
            has_skeleton: true,
            color: None,
            picture: None,
        };
        Ok(Rig {
            parts: vec![part],
            skeleton: Arc::new(skeleton),
            plan: None,
            skin: Some(skin),
            metres_per_unit: self.sketch.settings.metres_per_unit.unwrap_or(1.0),
            single_material: false,
        })
    }

    fn bind_model(
        &self,
        model: Model,
        skeleton: &Skeleton,
        work: &Work,
    ) -> Result<(PlacedModel, Skin)> {
        for (index, bone) in skeleton.bones.iter().enumerate() {
            for end in [bone.head, bone.tail] {
                sketch::coordinates("its end", skeleton.joints[end].position.into())
                    .map_err(|error| error.within(format!("bone {index}")))?;
            }
        }
        let voxels = voxelise(&model, Purpose::Weights, &work.step(0.0, VOXELS_SHARE))?;
        let placed = PlacedModel {
            model: Arc::new(model),
            voxels,
            plane: Plane::default(),
            scale: Vector3::repeat(1.0),
        };
        let mut mesh = Mesh::default();
        placed.append_to(&mut mesh, 0);
        let parts = vec![skin::Part {
            form: Form::Imported(placed.clone()),
            rigid: false,
            names_parent: false,
        }];
        let character = Character {
            parts,
            mesh: &mesh,
            skeleton,
            max_influences: self.sketch.settings.influence_limit(),
        };
        let weights = skin::bind(&character, &work.step(VOXELS_SHARE, 1.0))?;
        Ok((placed, Skin { mesh: Arc::new(mesh), weights: Arc::new(weights) }))
    }

    fn model_in(&self, mesh: &MeshData) -> Result<Model> {
        check_counts(mesh.positions.len(), mesh.triangles.len())?;
        let (host, convention) = (self.host(), self.convention);
        let normal =
            |normal: &[f32; 3]| host.direction_in(normal.map(f64::from)).cast::<f32>().into();
        let normals: Vec<[f32; 3]> = mesh.normals.iter().map(normal).collect();
        let attributes = [
            Attribute::new(Attribute::NORMAL, &normals),
            Attribute::new(Attribute::UV, &mesh.uvs),
            Attribute::new(Attribute::COLOR, &mesh.colors),
        ];
        Model::plain(
            mesh.positions.iter().map(|&position| host.point_in(position)).collect(),
            mesh.triangles
                .iter()
                .map(|&[a, b, c]| if convention.clockwise { [a, c, b] } else { [a, b, c] })
                .collect(),
            attributes.into_iter().filter(|attribute| !attribute.values.is_empty()).collect(),
            !convention.v_down,
        )
    }

    /// What the sketch's imported meshes had that no export carries, a sentence each.
    pub fn mesh_warnings(&self) -> Vec<String> {
        let meshes = self.sketch.parts.iter().filter_map(|part| match &part.body {
            Body::Drawn(drawn) => Some((sketch::label(&part.name), drawn.mesh.as_ref()?)),
            Body::Twin { .. } => None,
        });
        meshes
            .flat_map(|(label, mesh)| {
                mesh.model.appearance().losses.iter().map(move |loss| format!("{label}: {loss}"))
            })
            .collect()
    }
}
