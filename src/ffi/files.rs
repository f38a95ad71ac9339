//! Saving, loading, importing and exporting.

use super::c_types::{c_char, size_t};
use super::constants::*;
use super::convert::{self, choice, export_options};
use super::guard::{Outcome, refuse};
use super::memory::{self, Buffer, Out, array, text};
use super::registry::{with_session, with_state};
use super::types::*;
use crate::io::import::MAX_FILE_BYTES;
use crate::{Format, ImportOptions, Imported, PixelFormat, Reading, Session};

/// More than any picture that is accepted; the importer names its own limit.
const MAX_PIXEL_BYTES: usize = i32::MAX as usize;

/// Refuses a call whose cargo feature is off. The linker then drops the code that it would reach.
/// The Rust API keeps that code, because a Rust program links only what it calls.
macro_rules! needs_feature {
    ($feature:literal, $lack:literal) => {
        if !cfg!(feature = $feature) {
            refuse!(
                SKR_ERROR_UNSUPPORTED,
                "this build {}; it needs the cargo feature `{}`",
                $lack,
                $feature
            );
        }
    };
}

/// The sketch with all its settings, as the bytes of a JSON file. There is no terminating zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_save(
    session: *mut skr_session,
    out: *mut u8,
    capacity: size_t,
    count: *mut size_t,
) -> skr_status {
    with_session(session, |session| unsafe {
        Buffer::new("out", out, capacity, count)?.fill(session.save().into_bytes())
    })
}

/// Saves the sketch to a file. If that fails, an earlier file of that name stays whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_save_file(
    session: *mut skr_session,
    path: *const c_char,
) -> skr_status {
    with_session(session, |session| Ok(session.save_file(unsafe { text("path", path) }?)?))
}

/// Replaces the sketch with sketch JSON of at most 256 MB. Parts keep the ids that they were saved with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_load(
    session: *mut skr_session,
    bytes: *const u8,
    byte_count: size_t,
) -> skr_status {
    with_session(session, |session| {
        Ok(session.load(unsafe { array("bytes", bytes, byte_count, MAX_FILE_BYTES) }?)?)
    })
}

/// Replaces the sketch with the one in a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_load_file(
    session: *mut skr_session,
    path: *const c_char,
) -> skr_status {
    with_session(session, |session| Ok(session.load_file(unsafe { text("path", path) }?)?))
}

/// Adds the parts of an SVG, PNG, JPEG or WebP file's bytes, which are told apart by their content. No
/// other file or address is opened. `out` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_import_drawing(
    session: *mut skr_session,
    bytes: *const u8,
    byte_count: size_t,
    options: *const skr_import_options,
    out: *mut skr_imported,
) -> skr_status {
    unsafe {
        import_drawing(session, options, out, |session, options| {
            Ok(session
                .import_drawing(array("bytes", bytes, byte_count, MAX_FILE_BYTES)?, options)?)
        })
    }
}

/// The same for an SVG file only: by default a part for each filled or closed shape.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_import_svg(
    session: *mut skr_session,
    bytes: *const u8,
    byte_count: size_t,
    options: *const skr_import_options,
    out: *mut skr_imported,
) -> skr_status {
    unsafe {
        import_drawing(session, options, out, |session, options| {
            Ok(session.import_svg(array("bytes", bytes, byte_count, MAX_FILE_BYTES)?, options)?)
        })
    }
}

/// The same for a PNG, JPEG or WebP file only: by default a part for each island, with the picture as
/// its texture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_import_png(
    session: *mut skr_session,
    bytes: *const u8,
    byte_count: size_t,
    options: *const skr_import_options,
    out: *mut skr_imported,
) -> skr_status {
    unsafe {
        import_drawing(session, options, out, |session, options| {
            Ok(session.import_png(array("bytes", bytes, byte_count, MAX_FILE_BYTES)?, options)?)
        })
    }
}

/// Adds a part for each island of a picture in an SKR_PIXELS_ format. Its rows run from the top down,
/// with no padding. `out` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_import_pixels(
    session: *mut skr_session,
    bytes: *const u8,
    byte_count: size_t,
    width: u32,
    height: u32,
    format: u32,
    options: *const skr_import_options,
    out: *mut skr_imported,
) -> skr_status {
    let formats = [(SKR_PIXELS_MASK, PixelFormat::Mask), (SKR_PIXELS_RGBA, PixelFormat::Rgba)];
    unsafe {
        import_drawing(session, options, out, |session, options| {
            let pixels = array("bytes", bytes, byte_count, MAX_PIXEL_BYTES)?;
            Ok(session.import_pixels(
                pixels,
                [width, height],
                choice("format", format, &formats)?,
                options,
            )?)
        })
    }
}

/// Imports a file as skr_import_drawing does, whatever its name. `out` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_import_file(
    session: *mut skr_session,
    path: *const c_char,
    options: *const skr_import_options,
    out: *mut skr_imported,
) -> skr_status {
    unsafe {
        import_drawing(session, options, out, |session, options| {
            Ok(session.import_file(text("path", path)?, options)?)
        })
    }
}

/// What the latest successful import of a drawing, a mesh or clips skipped, cut short or guessed,
/// as text with a line for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_get_import_warnings(
    session: *mut skr_session,
    out: *mut c_char,
    capacity: size_t,
    count: *mut size_t,
) -> skr_status {
    with_state(session, |state| unsafe {
        Buffer::new("out", out, capacity, count)?.fill_lines(&state.import_warnings)
    })
}

/// How many separate figures or frames the latest successful import found: 1 with SKR_READING_SHAPES,
/// and 0 before any import.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_get_import_figures(
    session: *mut skr_session,
    out: *mut u32,
) -> skr_status {
    with_state(session, |state| {
        unsafe { Out::required("out", out) }?.set(state.import_figures);
        Ok(())
    })
}

/// The rig as the bytes of a file in an SKR_FORMAT_. They do not depend on the session's axes. Asking
/// for the count takes as long as the export itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_export(
    session: *mut skr_session,
    format: u32,
    options: *const skr_export_options,
    out: *mut u8,
    capacity: size_t,
    count: *mut size_t,
) -> skr_status {
    let formats = [
        (SKR_FORMAT_GLB, Format::Glb),
        (SKR_FORMAT_JSON, Format::Json),
        (SKR_FORMAT_PNG, Format::Png),
        (SKR_FORMAT_SVG, Format::Svg),
        (SKR_FORMAT_GIF, Format::Gif),
    ];
    with_session(session, |session| unsafe {
        needs_feature!("export", "exports no files");
        let (format, options) = (choice("format", format, &formats)?, export_options(options)?);
        Buffer::new("out", out, capacity, count)?.fill(session.export(format, &options)?)
    })
}

/// Exports to a .glb, .json, .png, .svg or .gif file. If that fails, an earlier file of that name stays whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn skr_export_file(
    session: *mut skr_session,
    path: *const c_char,
    options: *const skr_export_options,
) -> skr_status {
    with_session(session, |session| unsafe {
        needs_feature!("export", "exports no files");
        Ok(session.export_file(text("path", path)?, &export_options(options)?)?)
    })
}

unsafe fn import_drawing(
    session: *mut skr_session,
    options: *const skr_import_options,
    out: *mut skr_imported,
    read: impl FnOnce(&mut Session, &ImportOptions) -> Outcome<Imported>,
) -> skr_status {
    unsafe {
        import(session, options, out, |session, options| {
            needs_feature!("drawings", "reads no drawings");
            read(session, options)
        })
    }
}

pub(super) unsafe fn import(
    session: *mut skr_session,
    options: *const skr_import_options,
    out: *mut skr_imported,
    read: impl FnOnce(&mut Session, &ImportOptions) -> Outcome<Imported>,
) -> skr_status {
    with_state(session, |state| {
        let (options, out) = unsafe { (memory::options(options)?, Out::optional("out", out)?) };
        let plane = Some(convert::plane(options.plane, &state.session));
        let readings =
            [(SKR_READING_SHAPES, Reading::Shapes), (SKR_READING_CHARACTER, Reading::Character)];
        let skr_import_options { scale, thickness, figure, reading, .. } = options;
        let reading = choice("reading", reading, &readings)?;
        let options = ImportOptions { plane, scale, thickness, reading, figure };
        let Imported { parts, warnings, figures } = read(&mut state.session, &options)?;
        state.import_figures = figures;
        let first_part = parts.first().map_or(0, |part| part.0);
        out.set(skr_imported {
            first_part,
            part_count: parts.len() as u32,
            warning_count: warnings.len() as u32,
        });
        state.import_warnings = warnings;
        Ok(())
    })
}
