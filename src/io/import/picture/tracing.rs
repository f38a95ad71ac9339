//! From a picture to the outlines of its islands.

use std::cmp::Reverse;

use super::bitmap::Bitmap;
use super::matte::Matte;
use super::raster::Raster;
use super::regions::{Region, Regions};
use super::{contour, decode, enclosed, texture};
use crate::error::{Result, fail};
use crate::io::import::drawing::{MAX_SHAPES, PixelFormat};
use crate::outline::{MAX_HOLES, Strokes};
use crate::sorting::Sorting;

/// The most edge in a picture, in sides of pixels. Only noise or dithering comes near it.
const MAX_EDGE_LENGTH: usize = 2_000_000;
/// An island is a speck under this share of the largest, or under so many pixels.
const SPECK_SHARE: f64 = 0.002;
const SPECK_PIXELS: usize = 10;
/// A hole is a pinhole under this share of its island, or under so many pixels. The share leaves
/// no room for more holes than a part may have.
const PINHOLE_SHARE: f64 = 1.0 / MAX_HOLES as f64;
const PINHOLE_PIXELS: usize = 4;

pub struct Tracing {
    /// Largest first.
    pub(super) islands: Vec<Strokes>,
    pub(super) warnings: Vec<String>,
    matte: Matte,
    is_line_art: bool,
    /// The pixels that show the character's own colours.
    pure: Bitmap,
}

impl Tracing {
    pub fn new(raster: &Raster, format: PixelFormat) -> Result<Self> {
        let mut warnings = Vec::new();
        let (matte, mut mask) = Matte::find(raster, format)?;
        check_edge_length(&mask)?;
        // A mask says outright what is inside.
        let is_line_art =
            format != PixelFormat::Mask && enclosed::fill(&mut mask, raster, matte, &mut warnings);
        let pure = matte.peel(raster, &mut mask);

        let regions = Regions::new(&mask);
        let kept = drop_specks(&regions, &mut mask, &mut warnings)?;
        let ring = |region| contour::ring(&mask, region, |pixel| matte.coverage(raster, pixel));
        let mut islands: Vec<(usize, Strokes)> = Vec::new();
        for (index, region) in regions.list.iter().enumerate().skip(1).filter(|r| kept[r.0]) {
            if region.is_island {
                islands.push((index, Strokes { outline: ring(region), ..Strokes::default() }));
            } else if let Ok(place) = islands.binary_search_by_key(&region.parent, |i| i.0) {
                islands[place].1.holes.push(ring(region));
            }
        }
        if islands.is_empty() {
            fail!(
                InvalidOutline,
                "there is nothing to trace: nothing stands out from the background"
            );
        }
        islands.order_by_key(|&(index, _)| Reverse(regions.list[index].area));
        let islands = islands.into_iter().map(|(_, strokes)| strokes).collect();
        let pure = pure.with(&mask, |pure, kept| pure & kept);
        Ok(Self { islands, warnings, matte, is_line_art, pure })
    }

    /// The PNG that the parts wear. `file` is the one that the raster came from.
    pub fn texture(&self, mut raster: Raster, file: Option<&[u8]>) -> Result<Vec<u8>> {
        match (self.matte, file) {
            (Matte::Alpha { .. }, _) if self.is_line_art => {
                texture::lay_on_paper(&mut raster);
                return texture::bled(raster, self.pure.shrunk());
            }
            (Matte::Alpha { .. }, Some(file)) if texture::is_bled(&raster, &self.pure) => {
                if let Some(bare) = decode::bare_rgba(file) {
                    return Ok(bare);
                }
            }
            _ => {}
        }
        texture::bled(raster, self.pure.clone())
    }
}

/// Refuses a mask that would take too long to trace.
pub fn check_edge_length(mask: &Bitmap) -> Result<()> {
    if mask.edge_length() > MAX_EDGE_LENGTH {
        fail!(
            LimitExceeded,
            "the picture's edges pass the limit of {MAX_EDGE_LENGTH} pixels in length; give \
                 it a plain or transparent background, or scale it down"
        );
    }
    Ok(())
}

/// Takes specks and pinholes out of the mask. Returns for each region whether it is kept.
fn drop_specks(
    regions: &Regions,
    mask: &mut Bitmap,
    warnings: &mut Vec<String>,
) -> Result<Vec<bool>> {
    let areas = regions.list.iter().filter(|region| region.is_island).map(|island| island.area);
    let largest = areas.max().unwrap_or(0);
    let least = ((SPECK_SHARE * largest as f64) as usize).max(SPECK_PIXELS.min(largest));
    let (mut islands, mut specks) = (0, 0);
    let kept = regions.dissolve(mask, |index| {
        let Region { is_island, parent, area, filled_area, .. } = regions.list[index];
        if !is_island {
            let island = regions.list[parent].filled_area as f64;
            return filled_area < PINHOLE_PIXELS || (filled_area as f64) < PINHOLE_SHARE * island;
        }
        let is_speck = area < least;
        *(if is_speck { &mut specks } else { &mut islands }) += 1;
        is_speck
    });
    if islands > MAX_SHAPES {
        fail!(LimitExceeded, "the picture has {islands} islands; the limit is {MAX_SHAPES}");
    }
    if specks > 0 {
        warnings.push(format!("specks under {least} pixels are dropped: {specks} of them"));
    }
    Ok(kept)
}
