//! With [`Settings::single_material`](super::Settings), every part wears one atlas.

use super::placement::Placed;
use super::rig::{PLAIN_COLOR, Picture};
use crate::budget::{Atlas, Paint};
use crate::error::{Result, fail};

/// For each part, the atlas as a picture that lies so that the part's tile covers its outline.
pub fn pictures(parts: &[Placed]) -> Result<Vec<Picture>> {
    if !cfg!(feature = "budget") {
        fail!(Unsupported, "this build lacks the cargo feature `budget`; turn single_material off");
    }
    // Twins share a tile.
    let mut sources: Vec<&Placed> = Vec::new();
    let mut tiles = Vec::new();
    for part in parts {
        let known = sources.iter().position(|source| std::ptr::eq(source.drawn(), part.drawn()));
        tiles.push(known.unwrap_or(sources.len()));
        sources.extend(known.is_none().then_some(part));
    }
    let paint = |part: &&Placed| Paint {
        bounds: part.shape.outline.bounds(),
        color: part.drawn().color.unwrap_or(PLAIN_COLOR),
        picture: part.drawn().picture.clone().map(|own| (own.png, own.origin, own.size)),
    };
    let Atlas { png, frames } = Atlas::new(&sources.iter().map(paint).collect::<Vec<_>>())?;
    let picture = |tile: usize| {
        let (origin, size) = frames[tile];
        Picture { png: png.clone(), origin, size }
    };
    Ok(tiles.into_iter().map(picture).collect())
}
