//! The mesh as a lit, inked surface.

use tiny_skia::Pixmap;

use super::bone_colors::bone_colors;
use super::camera::{Camera, Pixel};
use super::raster::{self, Triangle};
use super::texture::{self, Textures};
use super::{INK, PAPER, Rgb, rgb};
use crate::geometry::{Point3, Vector3};
use crate::io::export::PLAIN_COLOR;
use crate::mesh::Mesh;
use crate::session::rig::{RigPart, Skin};
use crate::skeleton::assembly::Skeleton;

/// Towards the light, which stands above the viewer's left shoulder, and half way from there to
/// the viewer.
const LIGHT: Pixel = Pixel::new(-0.36, -0.60, 0.714);
const HIGHLIGHT: Pixel = Pixel::new(-0.194, -0.324, 0.926);
/// What a colour is multiplied by, facing away from the light and facing it. Shade is cool.
const SHADE: Rgb = Rgb::new(0.56, 0.53, 0.64);
const LIT: Rgb = Rgb::new(1.10, 1.09, 1.05);
/// The brightest that the highlight adds, in sRGB steps.
const GLOSS: f32 = 22.0;
/// How far colours under a skeleton fade to the paper, so that the bones stand out.
const WASH: f32 = 0.22;
/// How far the ink lies behind the surface, in line widths. Swelling folds the thin triangles in a
/// seam, and these must stay hidden.
const INK_SETBACK: f32 = 3.0;
/// A vertex whose normal leans this far (a sine) from the view swells by a whole line width, so that
/// the line stays even around a coarse mesh.
const SIDE_ON: f32 = 0.7;

/// The colour of the surface before it is lit.
pub struct Coat<'a>(Box<dyn Fn(usize, [f32; 3]) -> Rgb + 'a>);

impl<'a> Coat<'a> {
    /// Each part's own colour or picture, paler if `washed`.
    pub fn of_parts(
        parts: &'a [RigPart],
        mesh: &'a Mesh,
        textures: &'a Textures,
        washed: bool,
    ) -> Self {
        let uv_maps: Vec<_> = parts.iter().map(RigPart::uv_map).collect();
        let wash = if washed { WASH } else { 0.0 };
        Self(Box::new(move |triangle, shares| {
            let part = mesh.triangle_parts[triangle] as usize;
            let color = match &textures[part] {
                Some(picture) => {
                    let corners = mesh.triangles[triangle].map(|v| mesh.positions[v as usize]);
                    let point = corners[0]
                        + (corners[1] - corners[0]) * f64::from(shares[1])
                        + (corners[2] - corners[0]) * f64::from(shares[2]);
                    let uv = uv_maps[part].at(point);
                    texture::sample(picture, uv)
                }
                None => rgb(parts[part].color.unwrap_or(PLAIN_COLOR)),
            };
            color.lerp(&rgb(PAPER), wash)
        }))
    }

    /// A colour for each bone, mixed by weight.
    pub fn of_weights(skeleton: &Skeleton, skin: &'a Skin) -> Self {
        let bones = bone_colors(skeleton, &skin.weights);
        let vertices: Vec<Rgb> = (skin.weights.rows())
            .map(|row| row.iter().map(|i| rgb(bones[i.bone as usize]) * i.weight).sum())
            .collect();
        Self(Box::new(move |triangle, shares| {
            blend(&vertices, skin.mesh.triangles[triangle], shares)
        }))
    }
}

fn blend(values: &[Rgb], [a, b, c]: [u32; 3], shares: [f32; 3]) -> Rgb {
    values[a as usize] * shares[0] + values[b as usize] * shares[1] + values[c as usize] * shares[2]
}

/// Draws a mesh from its vertices' positions and normals.
pub fn surface(
    canvas: &mut Pixmap,
    camera: &Camera,
    vertices: &[(Point3, Vector3)],
    triangles: &[[u32; 3]],
    coat: &Coat,
) {
    let points: Vec<Pixel> = vertices.iter().map(|v| camera.project(v.0)).collect();
    let normals: Vec<Pixel> = vertices.iter().map(|v| camera.direction(v.1)).collect();
    // The ink is the far side of a slightly swollen copy: it shows only around silhouettes.
    let swell = camera.line_width();
    let swell_out = |(point, normal): (&Pixel, &Pixel)| {
        let outward = normal.xy() * (swell / normal.xy().norm().max(SIDE_ON));
        point + outward.push(-INK_SETBACK * swell)
    };
    let swollen: Vec<Pixel> = points.iter().zip(&normals).map(swell_out).collect();

    let mut seen = Vec::with_capacity(triangles.len());
    for (index, triangle) in triangles.iter().enumerate() {
        let [a, b, c] = triangle.map(|vertex| vertex as usize);
        seen.extend(Triangle::new(2 * index, [a, b, c].map(|v| points[v]), canvas.width()));
        seen.extend(Triangle::new(2 * index + 1, [a, c, b].map(|v| swollen[v]), canvas.width()));
    }
    raster::draw(canvas, &seen, |id, shares| match (id / 2, id % 2) {
        (index, 0) => lit(coat.0(index, shares), blend(&normals, triangles[index], shares)),
        _ => rgb(INK),
    });
}

fn lit(color: Rgb, normal: Pixel) -> Rgb {
    let normal = normal.try_normalize(0.0).unwrap_or_else(Pixel::z);
    // The light wraps right around the form, so that no side of it is flat.
    let wrapped = (0.5 + 0.5 * normal.dot(&LIGHT)).max(0.0);
    let highlight = normal.dot(&HIGHLIGHT).max(0.0).powi(32);
    color.component_mul(&SHADE.lerp(&LIT, wrapped * wrapped.sqrt())).add_scalar(GLOSS * highlight)
}
