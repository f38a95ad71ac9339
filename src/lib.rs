//! Turns drawn outlines into a rigged, skinned 3D character, quickly enough to follow the artist.
//!
//! A [`Session`] holds a sketch, and gives the skeleton, the mesh and the weights that follow from it.
//!
//! ```
//! use sketchrig::{PartOptions, Polygon, Session};
//!
//! let mut session = Session::new();
//! let torso = Polygon::new([[0.0, 0.0], [90.0, 0.0], [90.0, 40.0], [0.0, 40.0]]);
//! let leg = Polygon::new([[5.0, 15.0], [5.0, -50.0], [20.0, -50.0], [20.0, 15.0]]);
//! let torso = session.add_polygon(&torso, &PartOptions::default())?;
//! session.add_polygon(&leg, &PartOptions::default())?;
//!
//! assert_eq!(session.attachments()[0].parent, torso);
//! let (mesh, weights) = (session.mesh()?, session.weights()?);
//! assert_eq!(weights.influences.len(), 4 * mesh.vertices.len());
//! # Ok::<(), sketchrig::Error>(())
//! ```

#![deny(unsafe_code)]
#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

mod anatomy;
mod budget;
mod error;
mod ffi;
mod geometry;
mod io;
mod memo;
mod mesh;
mod model;
mod motion;
mod outline;
mod pose;
mod session;
mod simd;
mod skeleton;
mod skin;
mod sorting;
mod sparse;
mod straight_skeleton;
mod voxels;
mod work;

pub use anatomy::{Anatomy, BoneNames, LimbKind, Side};
pub use error::{Error, ErrorKind, Result};
pub use io::import::{PixelFormat, Reading};
pub use io::{AddedClips, ClipOptions, ExportOptions, Format, ImportOptions, Imported};
pub use motion::MotionOptions;
pub use pose::Skinning;
pub use session::{
    Attachment, AttachmentKind, Axis, BodyPlan, Bone, Branch, Convention, Influence, Joint, Limb,
    Mesh, MeshData, Mirror, Motion, MotionFrame, MotionInfo, Parent, PartId, PartInfo, PartOptions,
    Plane, Polygon, Refinement, Revisions, Scope, Session, Settings, StraightSkeleton, Transform,
    Triangle, Vertex, Weights, straight_skeleton,
};
pub use work::Monitor;

/// The stages on their own, for the benchmarks. Any release may change them.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! expose {
        ($($module:ident),+) => {$(
            pub mod $module {
                pub use crate::$module::*;
            }
        )+};
    }
    expose!(geometry, io, mesh, outline, pose, session, skeleton, skin, straight_skeleton, work);
}

/// Compiles the manual's Rust.
#[cfg(doctest)]
#[doc = include_str!("../docs/refinement.md")]
#[doc = include_str!("../docs/anatomy.md")]
#[doc = include_str!("../docs/motion.md")]
struct Manual;
