//! One texture that holds a tile for each part: its picture, or its plain colour.

use std::io::Cursor;
use std::sync::Arc;

use tiny_skia::{FilterQuality, IntSize, Pattern, Pixmap, Rect, SpreadMode, Transform};

use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Point2, Vector2};
use crate::sorting::Sorting;

/// The atlas is a square whose side is a power of two within these, in pixels. Any device takes the larger.
const SIDES: [u32; 2] = [64, 2048];
/// The pixels by which a tile reaches past its part, so that three mipmap levels show no neighbour.
const MARGIN: u32 = 8;
/// The pixels across the largest part, if it has only a colour: room for an artist to paint on.
const PLAIN_PIXELS: f64 = 240.0;
/// Tiles that do not fit the largest atlas shrink by this factor until they do.
const SHRINK: f64 = 0.9;

/// What one part looks like, in the coordinates of its drawing.
#[derive(Clone, Debug)]
pub struct Paint {
    /// The corners of the outline's bounding box.
    pub bounds: (Point2, Point2),
    /// In sRGB. It is used if there is no picture.
    pub color: [u8; 3],
    /// A PNG file, its lower left corner and its size.
    pub picture: Option<(Arc<[u8]>, Point2, Vector2)>,
}

#[derive(Clone, Debug)]
pub struct Atlas {
    pub png: Arc<[u8]>,
    /// For each paint: where the whole atlas's lower left corner lies in that drawing, and its size there.
    pub frames: Vec<(Point2, Vector2)>,
}

/// A part's place in the atlas, in pixels from the top left and without the margin.
#[derive(Clone, Copy, Default)]
struct Tile {
    corner: [u32; 2],
    size: [u32; 2],
}

impl Atlas {
    pub fn new(paints: &[Paint]) -> Result<Self> {
        let extent = |paint: &Paint| paint.bounds.1 - paint.bounds.0;
        let largest = paints.iter().map(|paint| extent(paint).max()).fold(0.0, f64::max);
        let wanted = |paint: &Paint| match &paint.picture {
            Some((png, _, size)) => {
                let (width, height) = reader(png)?.info().size();
                let pixels = Vector2::new(width.into(), height.into());
                Ok(extent(paint).component_mul(&pixels).component_div(size))
            }
            None => Ok(extent(paint) * (PLAIN_PIXELS / largest)),
        };
        let (side, tiles) = pack(&paints.iter().map(wanted).collect::<Result<Vec<_>>>()?);
        let frame = |(paint, tile): (&Paint, &Tile)| {
            let [width, height] = tile.size.map(f64::from);
            let pixel = extent(paint).component_div(&Vector2::new(width, height));
            let from_bottom = side - tile.corner[1] - tile.size[1];
            let corner = Vector2::new(tile.corner[0].into(), from_bottom.into());
            (paint.bounds.0 - corner.component_mul(&pixel), pixel * f64::from(side))
        };
        let frames: Vec<_> = paints.iter().zip(&tiles).map(frame).collect();
        Ok(Self { png: draw(side, paints, &tiles, &frames)?.into(), frames })
    }
}

/// The smallest atlas that holds tiles of these sizes or, failing that, the largest with smaller tiles.
fn pack(wanted: &[Vector2]) -> (u32, Vec<Tile>) {
    let longest = wanted.iter().map(Vector2::max).fold(1.0, f64::max);
    let (mut side, mut scale) = (SIDES[0], (f64::from(SIDES[1] - 2 * MARGIN) / longest).min(1.0));
    loop {
        let pixels = |size: &Vector2| (size * scale).data.0[0].map(|x| (x.round() as u32).max(1));
        match shelve(side, &wanted.iter().map(pixels).collect::<Vec<_>>()) {
            Some(tiles) => return (side, tiles),
            None if side < SIDES[1] => side *= 2,
            // This ends: a sketch has too few parts to fill the atlas with tiles of one pixel.
            None => scale *= SHRINK,
        }
    }
}

/// Sets the tiles in rows, the tallest first.
fn shelve(side: u32, sizes: &[[u32; 2]]) -> Option<Vec<Tile>> {
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.order_by_key(|&tile| std::cmp::Reverse(sizes[tile][1]));
    let mut tiles = vec![Tile::default(); sizes.len()];
    let (mut left, mut top, mut bottom) = (0, 0, 0);
    for tile in order {
        let [width, height] = sizes[tile].map(|length| length + 2 * MARGIN);
        if left + width > side {
            (left, top) = (0, bottom);
        }
        tiles[tile] = Tile { corner: [left + MARGIN, top + MARGIN], size: sizes[tile] };
        (left, bottom) = (left + width, bottom.max(top + height));
        if left > side || bottom > side {
            return None;
        }
    }
    Some(tiles)
}

fn draw(
    side: u32,
    paints: &[Paint],
    tiles: &[Tile],
    frames: &[(Point2, Vector2)],
) -> Result<Vec<u8>> {
    let mut atlas = Pixmap::new(side, side).expect("the side is within SIDES");
    // Parts that share a picture follow each other, so only the latest is kept decoded.
    let mut decoded: Option<(&Arc<[u8]>, Pixmap)> = None;
    for ((paint, tile), (origin, size)) in paints.iter().zip(tiles).zip(frames) {
        let mut brush = tiny_skia::Paint { anti_alias: false, ..Default::default() };
        let [red, green, blue] = paint.color;
        brush.set_color_rgba8(red, green, blue, u8::MAX);
        if let Some((png, corner, extent)) = &paint.picture {
            decoded.take_if(|(known, _)| !Arc::ptr_eq(known, png));
            let (_, picture) = match &mut decoded {
                Some(latest) => latest,
                empty => empty.insert((png, decode(png)?)),
            };
            // From the picture's pixels to the atlas's. Both run down from the top left.
            let pixel = size / f64::from(side);
            let placed = Transform::from_row(
                (extent.x / pixel.x / f64::from(picture.width())) as f32,
                0.0,
                0.0,
                (extent.y / pixel.y / f64::from(picture.height())) as f32,
                ((corner.x - origin.x) / pixel.x) as f32,
                ((origin.y + size.y - corner.y - extent.y) / pixel.y) as f32,
            );
            let quality = FilterQuality::Bilinear;
            brush.shader = Pattern::new(picture.as_ref(), SpreadMode::Pad, quality, 1.0, placed);
        }
        let [left, top] = tile.corner.map(|at| (at - MARGIN) as f32);
        let [width, height] = tile.size.map(|length| (length + 2 * MARGIN) as f32);
        let area = Rect::from_xywh(left, top, width, height).expect("a tile has an area");
        atlas.fill_rect(area, &brush, Transform::identity(), None);
    }
    encode(&atlas).map_err(|error| Error::new(ErrorKind::Internal, error.to_string()))
}

fn broken(error: png::DecodingError) -> Error {
    Error::new(ErrorKind::Parse, format!("a part's picture is broken: {error}"))
}

fn reader(png: &[u8]) -> Result<png::Reader<Cursor<&[u8]>>> {
    let mut decoder = png::Decoder::new(Cursor::new(png));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.read_info().map_err(broken)
}

/// Alpha is left out, as materials are opaque.
fn decode(png: &[u8]) -> Result<Pixmap> {
    let mut reader = reader(png)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(broken)?;
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples());
    let opaque = pixels.flat_map(|pixel| match *pixel {
        [red, green, blue, ..] => [red, green, blue, u8::MAX],
        _ => [pixel[0], pixel[0], pixel[0], u8::MAX],
    });
    IntSize::from_wh(frame.width, frame.height)
        .and_then(|size| Pixmap::from_vec(opaque.collect(), size))
        .ok_or_else(|| Error::new(ErrorKind::Parse, "a part's picture is empty"))
}

fn encode(atlas: &Pixmap) -> std::result::Result<Vec<u8>, png::EncodingError> {
    let rgb = atlas.pixels().iter().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]);
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, atlas.width(), atlas.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb.collect::<Vec<u8>>())?;
    writer.finish()?;
    Ok(file)
}
