//! The preview's line work: the sketch's outlines, and bones and joints.

use tiny_skia::{
    FillRule, FilterQuality, LineJoin, Paint, Path, PathBuilder, Pattern, Pixmap, SpreadMode,
    Stroke, Transform,
};

use super::camera::{Camera, Pixel};
use super::texture::Textures;
use super::{INK, PAPER, rgb};
use crate::geometry::{Point2, Point3, Vector2, Vector3};
use crate::io::export::PLAIN_COLOR;
use crate::mesh::PlacedModel;
use crate::session::rig::RigPart;
use crate::skeleton::assembly::Skeleton;
use crate::sorting::Sorting;

const BONE: [u8; 3] = [255, 255, 255];
const ROOT: [u8; 3] = [60, 190, 100];
const JUNCTION: [u8; 3] = [236, 64, 64];
const SLEEVE: [u8; 3] = [255, 206, 50];
const TERMINAL: [u8; 3] = [56, 140, 245];
const SHADOW: [u8; 3] = [216, 210, 202];
/// The share of a part's own colour in its fill; the rest is paper.
const TINT: f32 = 0.5;
/// A fill's alpha: a part that lies behind another still shows.
const FILL_ALPHA: u8 = 205;

#[derive(Clone, Copy, PartialEq)]
pub enum BoneStyle {
    /// Bones that taper from head to tail, and joints coloured by their kind.
    Bold,
    /// Lines and dots, which hide little of what is under them.
    Fine,
}

pub struct Pen<'a> {
    canvas: &'a mut Pixmap,
    camera: &'a Camera,
    width: f32,
}

impl<'a> Pen<'a> {
    pub fn new(canvas: &'a mut Pixmap, camera: &'a Camera) -> Self {
        Self { canvas, camera, width: camera.line_width() }
    }

    /// Every outline on its own plane: far ones first, and in drawing order on one plane. Imported
    /// meshes are shadows behind them.
    pub fn sketch(&mut self, parts: &[RigPart], textures: &Textures) {
        parts.iter().filter_map(|part| part.model.as_ref()).for_each(|model| self.shadow(model));
        let drawn = parts.iter().zip(textures).filter(|(part, _)| part.model.is_none());
        let mut order: Vec<_> = drawn.collect();
        order.order_by_key(|(part, _)| {
            let (low, high) = part.solid.outline.bounds();
            self.camera.layer(part.solid.plane.to_space(nalgebra::center(&low, &high), 0.0))
        });
        for (part, texture) in order {
            let place = |point: Point2| self.camera.project(part.solid.plane.to_space(point, 0.0));
            let rings = part.solid.outline.rings().iter();
            let path = polygons(rings.map(|ring| ring.iter().map(|&point| place(point))));

            let tint = rgb(PAPER).lerp(&rgb(part.color.unwrap_or(PLAIN_COLOR)), TINT);
            let mut fill = solid(tint.map(|channel| channel as u8).into(), FILL_ALPHA);
            if let (Some(picture), Some(texture)) = (&part.picture, texture) {
                let corner =
                    |x, y| place(picture.origin + picture.size.component_mul(&Vector2::new(x, y)));
                let start = corner(0.0, 1.0);
                let across = (corner(1.0, 1.0) - start) / texture.width() as f32;
                let down = (corner(0.0, 0.0) - start) / texture.height() as f32;
                fill.shader = Pattern::new(
                    Pixmap::as_ref(texture),
                    SpreadMode::Pad,
                    FilterQuality::Bilinear,
                    1.0,
                    Transform::from_row(across.x, across.y, down.x, down.y, start.x, start.y),
                );
            }
            self.shape(path, &fill, 1.2);
        }
    }

    /// A mesh's silhouette, as a dot for each voxel of its surface, however many triangles it has.
    fn shadow(&mut self, model: &PlacedModel) {
        let paint = solid(SHADOW, u8::MAX);
        for point in model.surface_points() {
            let [at, above] = [0.0, 1.0].map(|rise| {
                self.camera.project(point + Vector3::y() * (rise * model.voxel_size()))
            });
            let radius = (0.7 * (above - at).norm()).max(0.7);
            if let Some(dot) = PathBuilder::from_circle(at.x, at.y, radius) {
                self.canvas.fill_path(&dot, &paint, FillRule::Winding, Transform::identity(), None);
            }
        }
    }

    /// The skeleton with its joints at `joints`, far bones first.
    pub fn skeleton(&mut self, skeleton: &Skeleton, joints: &[Point3], style: BoneStyle) {
        let joints: Vec<Pixel> = joints.iter().map(|&joint| self.camera.project(joint)).collect();
        let mut leaving = vec![0; joints.len()];
        let mut is_root = vec![true; joints.len()];
        for bone in &skeleton.bones {
            leaving[bone.head] += 1;
            is_root[bone.tail] = false;
        }

        let mut bones: Vec<_> =
            skeleton.bones.iter().map(|bone| (joints[bone.head], joints[bone.tail])).collect();
        bones.order_by(|a, b| (a.0.z + a.1.z).total_cmp(&(b.0.z + b.1.z)));
        for (head, tail) in bones {
            self.bone(head, tail, style);
        }
        for (index, joint) in joints.iter().enumerate() {
            let (color, radius) = match (style, is_root[index], leaving[index]) {
                (BoneStyle::Fine, ..) => (BONE, 1.6),
                (_, true, _) => (ROOT, 4.2),
                (_, _, 0) => (TERMINAL, 2.5),
                (_, _, 1) => (SLEEVE, 2.7),
                _ => (JUNCTION, 3.2),
            };
            let disc = PathBuilder::from_circle(joint.x, joint.y, radius * self.width);
            self.shape(disc, &solid(color, u8::MAX), 0.75);
        }
    }

    /// A kite that is widest near the head, as animation programs draw a bone.
    fn bone(&mut self, head: Pixel, tail: Pixel, style: BoneStyle) {
        let along = tail - head;
        let length = along.xy().norm();
        let half_width = match style {
            BoneStyle::Bold => (0.13 * length).clamp(1.8 * self.width, 4.0 * self.width),
            BoneStyle::Fine => 0.0,
        };
        if length > 0.0 {
            let side = Pixel::new(-along.y, along.x, 0.0) * (half_width / length);
            let widest = head + along * 0.22;
            let kite = polygons([[head, widest + side, tail, widest - side]]);
            self.shape(kite, &solid(BONE, u8::MAX), 0.75);
        }
    }

    /// Fills a path and inks it with a line `weight` times as wide as a fine one.
    fn shape(&mut self, path: Option<Path>, fill: &Paint, weight: f32) {
        let Some(path) = path else { return };
        let width = self.width * weight;
        let stroke = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
        self.canvas.fill_path(&path, fill, FillRule::EvenOdd, Transform::identity(), None);
        self.canvas.stroke_path(&path, &solid(INK, u8::MAX), &stroke, Transform::identity(), None);
    }
}

fn polygons<R: IntoIterator<Item = Pixel>>(rings: impl IntoIterator<Item = R>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for ring in rings {
        for (index, point) in ring.into_iter().enumerate() {
            match index {
                0 => path.move_to(point.x, point.y),
                _ => path.line_to(point.x, point.y),
            }
        }
        path.close();
    }
    path.finish()
}

fn solid([red, green, blue]: [u8; 3], alpha: u8) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}
