//! From sketch JSON to a sketch, with a message for the line or the field at fault.

use std::sync::Arc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::Deserialize;

use super::meshes::MeshUse;
use super::schema::{self, Numbers, Reference, SketchFile};
use super::{VERSION, rigging};
use crate::error::{Error, ErrorKind, Result, fail};
use crate::geometry::Plane;
use crate::io::text;
use crate::model::Model;
use crate::outline::Strokes;
use crate::session::rig::Picture;
use crate::session::sketch::{self, Body, Drawn, MeshSource, Part, Shared, Sketch};
use crate::session::{Parent, PartId, PartOptions, Refinement, Settings};
use crate::skeleton::assembly::other_side;

/// Parts without an id of their own get ids after `last_id`.
pub fn read(bytes: &[u8], last_id: u32) -> Result<Sketch> {
    let file = parse(&text::decode(bytes)?)?;
    sketch::check_part_count(file.parts.len())?;
    let pictures = file.pictures.iter().enumerate();
    let pictures = pictures
        .map(|(index, text)| png(text).map_err(|error| error.within(format!("pictures[{index}]"))));
    let models = file.meshes.iter().enumerate();
    let models = models.map(|(index, mesh)| {
        mesh.model().map(Shared::new).map_err(|error| error.within(format!("meshes[{index}]")))
    });
    let reader = Reader {
        models: models.collect::<Result<_>>()?,
        ids: ids(&file.parts, last_id)?,
        pictures: pictures.collect::<Result<_>>()?,
        file: &file,
    };

    let defaults = Settings::default();
    let settings = Settings {
        pixel: file.pixel,
        resolution: file.resolution.unwrap_or(defaults.resolution),
        max_influences: file.max_influences.unwrap_or(defaults.max_influences),
        metres_per_unit: file.unit,
        anatomy: file.anatomy.unwrap_or_default(),
        facing: file.facing.map(|facing| facing.0),
        bone_names: file.bone_names.unwrap_or_default(),
        max_bones: file.max_bones.unwrap_or_default(),
        max_triangles: file.max_triangles.unwrap_or_default(),
        single_material: file.single_material.unwrap_or_default(),
    };
    let root = file.root.as_ref().map(|root| Ok((reader.find(&root.part)?, root.at.0.into())));
    let sketch = Sketch {
        parts: (0..file.parts.len())
            .map(|index| reader.part(index).map(Shared::new))
            .collect::<Result<_>>()?,
        settings,
        refinement: refinement(file.refinement)?,
        root: root.transpose().map_err(|error: Error| error.within("root"))?,
    };
    for (part, written) in sketch.parts.iter().zip(&file.parts) {
        sketch.check_ancestry(part.id)?;
        let agreed = sketch.drawn(part.id).and_then(|(_, source, _)| check_twin(written, source));
        agreed.map_err(|error| error.within(sketch::label(&part.name)))?;
    }
    Ok(sketch)
}

fn parse(text: &str) -> Result<SketchFile> {
    #[derive(Deserialize)]
    struct Versioned {
        #[serde(default, deserialize_with = "schema::whole")]
        version: Option<u32>,
    }
    let check_version = |version| match version {
        Some(0) => fail!(Parse, "version: there is no version 0; the first is 1"),
        Some(version) if version > VERSION => fail!(
            UnsupportedVersion,
            "the sketch has format version {version}, and this release reads up to {VERSION}; use a newer sketchrig"
        ),
        _ => Ok(()),
    };

    // Tracking the path to a fault is slow, so a first try does without. That doubles the reader's code.
    if !cfg!(optimised_for_size)
        && let Ok(file) = serde_json::from_str::<SketchFile>(text)
    {
        return check_version(file.version).map(|()| file);
    }
    let mut json = serde_json::Deserializer::from_str(text);
    let (error, path) = match serde_path_to_error::deserialize::<_, SketchFile>(&mut json) {
        Ok(file) => match json.end() {
            Ok(()) => return check_version(file.version).map(|()| file),
            Err(error) => (error, None),
        },
        Err(error) => {
            let path = (error.path().iter().len() > 0).then(|| error.path().to_string());
            (error.into_inner(), path)
        }
    };
    // A newer file has fields that we do not know, and its version is the better thing to report.
    check_version(serde_json::from_str::<Versioned>(text).ok().and_then(|file| file.version))?;
    if text.trim().is_empty() {
        fail!(Parse, "the file is empty");
    }
    match path {
        _ if error.is_eof() => fail!(Parse, "the JSON is cut short at line {}", error.line()),
        _ if !error.is_data() => fail!(Parse, "malformed JSON: {error}"),
        Some(path) => fail!(Parse, "{path}: {error}"),
        None => fail!(Parse, "{error}"),
    }
}

fn ids(parts: &[schema::Part], last_id: u32) -> Result<Vec<PartId>> {
    let mut last = parts.iter().filter_map(|part| part.id).fold(last_id, u32::max);
    let mut ids = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let id = part.id.unwrap_or_else(|| {
            last = last.saturating_add(1);
            last
        });
        if id == 0 || ids.contains(&PartId(id)) {
            fail!(Parse, "parts[{index}].id is {id}; each part needs its own, 1 or more, or none");
        }
        ids.push(PartId(id));
    }
    Ok(ids)
}

struct Reader<'a> {
    file: &'a SketchFile,
    ids: Vec<PartId>,
    pictures: Vec<Arc<[u8]>>,
    models: Vec<Shared<Model>>,
}

impl Reader<'_> {
    fn part(&self, index: usize) -> Result<Part> {
        let (part, id) = (&self.file.parts[index], self.ids[index]);
        let name = sketch::name(
            &part.name.clone().or_else(|| self.twin_name(part)).unwrap_or_default(),
            id,
        );
        let name = name.map_err(|error| error.within(format!("parts[{index}]")))?;
        let place = |error: Error| error.within(sketch::label(&name));
        let parent = match &part.parent {
            None => Parent::Automatic,
            Some(Reference::Flag(false)) => Parent::Detached,
            Some(parent) => {
                Parent::Part(self.find(parent).map_err(|error| place(error.within("parent")))?)
            }
        };
        let body = self.body(part).map_err(place)?;
        Ok(Part { id, name, parent, body })
    }

    /// The name of a twin that has none, from its source's.
    fn twin_name(&self, part: &schema::Part) -> Option<String> {
        let source = self.index(&part.mirror.as_ref()?.of).ok()?;
        self.file.parts[source].name.as_deref().map(other_side)
    }

    fn body(&self, part: &schema::Part) -> Result<Body> {
        if let Some(mesh) = &part.mesh {
            return self.imported(part, mesh).map(Body::Drawn);
        }
        match (&part.outline, &part.mirror) {
            (Some(outline), None) => self.drawn(part, outline).map(Body::Drawn),
            (None, Some(mirror)) => Ok(Body::Twin {
                source: self.find(&mirror.of).map_err(|error| error.within("mirror"))?,
                mirror: sketch::mirror(or_zero(mirror.origin).into(), mirror.normal.0.into())?,
            }),
            (None, None) => fail!(Parse, "it needs an \"outline\" or a \"mirror\""),
            (Some(_), Some(_)) => {
                fail!(Parse, "it has both an \"outline\" and a \"mirror\"; remove one")
            }
        }
    }

    fn drawn(&self, part: &schema::Part, outline: &[Numbers<2>]) -> Result<Drawn> {
        let ring = |points: &[Numbers<2>]| points.iter().map(|point| point.0.into()).collect();
        let line = part.symmetry.as_ref();
        let line = line.map(|line| {
            sketch::symmetry_line(or_zero(line.origin).into(), line.direction.0.into())
        });
        let strokes = Strokes {
            outline: ring(outline),
            holes: part.holes.iter().flatten().map(|hole| ring(hole)).collect(),
            symmetry: line.transpose()?,
        };
        let defaults = PartOptions::default();
        let options = PartOptions {
            thickness: part.thickness.unwrap_or(defaults.thickness),
            skeleton: part.skeleton.unwrap_or(defaults.skeleton),
            color: part.color.as_deref().map(color).transpose()?,
            rigid: part.rigid.unwrap_or(defaults.rigid),
            ..defaults
        };
        let setting = |branch: &schema::Branch| {
            Ok((branch.at.0.into(), refinement(Some(branch.refinement))?))
        };
        Ok(Drawn {
            picture: part.picture.as_ref().map(|picture| self.picture(picture)).transpose()?,
            refinement: refinement(part.refinement)?,
            branch_settings: part.branches.iter().map(setting).collect::<Result<_>>()?,
            rigging: Box::new(rigging::read(part)?),
            ..Drawn::new(strokes, plane(part.plane.as_ref())?, &options)?
        })
    }

    fn imported(&self, part: &schema::Part, mesh: &MeshUse) -> Result<Drawn> {
        if part.outline.is_some()
            || part.mirror.is_some()
            || part.holes.is_some()
            || part.symmetry.is_some()
        {
            fail!(
                Parse,
                "a part with a \"mesh\" has no \"outline\", \"holes\", \"symmetry\" or \"mirror\""
            );
        }
        let Some(model) = self.models.get(mesh.index) else {
            fail!(
                Parse,
                "its mesh has index {}, and \"meshes\" has {}",
                mesh.index,
                self.models.len()
            );
        };
        let scale = sketch::size("its mesh's scale", mesh.scale.unwrap_or(1.0))?;
        let mesh =
            MeshSource { model: model.clone(), scale, is_mirrored: mesh.mirrored == Some(true) };
        Ok(Drawn {
            strokes: Shared::new(mesh.strokes()),
            mesh: Some(mesh),
            ..self.drawn(part, &[])?
        })
    }

    fn picture(&self, picture: &schema::Picture) -> Result<Picture> {
        let Some(png) = self.pictures.get(picture.index) else {
            fail!(
                Parse,
                "its picture has index {}, and \"pictures\" has {}",
                picture.index,
                self.pictures.len()
            );
        };
        Ok(Picture {
            png: png.clone(),
            origin: picture.origin.0.into(),
            size: picture.size.0.into(),
        })
    }

    fn find(&self, reference: &Reference) -> Result<PartId> {
        Ok(self.ids[self.index(reference)?])
    }

    fn index(&self, reference: &Reference) -> Result<usize> {
        let parts = &self.file.parts;
        match reference {
            Reference::Index(index) if *index < parts.len() => Ok(*index),
            Reference::Index(index) => {
                fail!(Parse, "there is no part with index {index}; the first is 0")
            }
            Reference::Flag(flag) => fail!(Parse, "expected a part's name, not {flag}"),
            Reference::Name(name) => {
                let mut named =
                    (0..parts.len()).filter(|&index| parts[index].name.as_ref() == Some(name));
                match (named.next(), named.next()) {
                    (Some(index), None) => Ok(index),
                    (None, _) => fail!(Parse, "no part is named '{name}'"),
                    _ => fail!(
                        Parse,
                        "more than one part is named '{name}'; rename one, or give its index"
                    ),
                }
            }
        }
    }
}

/// A twin may repeat what it takes from its source, but a value that would be ignored is refused.
fn check_twin(part: &schema::Part, source: &Drawn) -> Result<()> {
    if part.mirror.is_none() {
        return Ok(());
    }
    let color = part.color.as_deref().map(color).transpose()?;
    let differences = [
        ("thickness", part.thickness.is_some_and(|thickness| thickness != source.thickness)),
        ("skeleton", part.skeleton.is_some_and(|skeleton| skeleton != source.has_skeleton)),
        ("rigid", part.rigid.is_some_and(|rigid| rigid != source.is_rigid)),
        ("color", color.is_some() && color != source.color),
        ("refinement", part.refinement.is_some_and(|own| source.refinement != own.into())),
        ("holes", part.holes.as_ref().is_some_and(|holes| !holes.is_empty())),
        ("plane", part.plane.is_some()),
        ("symmetry", part.symmetry.is_some()),
        ("picture", part.picture.is_some()),
        ("branches", !part.branches.is_empty()),
        ("joints", !part.joints.is_empty()),
        ("limbs", !part.limbs.is_empty()),
    ];
    match differences.iter().find(|(_, differs)| *differs) {
        Some((key, _)) => {
            fail!(Parse, "a twin takes \"{key}\" from the part that it mirrors; set it there")
        }
        None => Ok(()),
    }
}

fn or_zero<const N: usize>(numbers: Option<Numbers<N>>) -> [f64; N] {
    numbers.map_or([0.0; N], |numbers| numbers.0)
}

fn plane(plane: Option<&schema::Plane>) -> Result<Plane> {
    let default = Plane::default();
    let Some(plane) = plane else { return Ok(default) };
    sketch::plane(
        or_zero(plane.origin).into(),
        plane.x_axis.map_or(default.x_axis, |axis| axis.0.into()),
        plane.y_axis.map_or(default.y_axis, |axis| axis.0.into()),
    )
}

fn refinement(thresholds: Option<schema::Thresholds>) -> Result<Refinement> {
    let refinement = Refinement::from(thresholds.unwrap_or_default());
    refinement.check().map_err(|error| error.within("refinement"))?;
    Ok(refinement)
}

fn color(text: &str) -> Result<[u8; 3]> {
    match text.parse::<svgtypes::Color>() {
        Ok(color) if color.alpha == u8::MAX => Ok([color.red, color.green, color.blue]),
        _ => fail!(Parse, "color is {text:?}; write an opaque one such as \"#ff8800\""),
    }
}

fn png(base64: &str) -> Result<Arc<[u8]>> {
    let refuse = |error: &dyn std::fmt::Display| {
        Error::new(ErrorKind::Parse, format!("not a PNG file in Base64: {error}"))
    };
    let bytes = BASE64_STANDARD.decode(base64).map_err(|error| refuse(&error))?;
    png::Decoder::new(std::io::Cursor::new(&bytes))
        .read_header_info()
        .map_err(|error| refuse(&error))?;
    Ok(bytes.into())
}
