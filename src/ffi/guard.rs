//! The one way in: it catches panics, and turns a failure into a status and this thread's message.

use std::any::Any;
use std::cell::Cell;
use std::ffi::c_char;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Once, OnceLock};

use super::constants::*;
use crate::work::PANICS_ARE_CAUGHT;
use crate::{Error, ErrorKind};

const MESSAGE_BYTES: usize = 2048;

thread_local! {
    /// Of a fixed size, so that no destructor is left to run after a host unloads the library.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

pub(super) struct Failure(pub(super) skr_status, pub(super) String);

pub(super) type Outcome<T = ()> = Result<T, Failure>;

/// Returns a [`Failure`]: `refuse!(SKR_ERROR_NULL_POINTER, "{name} is null")`.
macro_rules! refuse {
    ($status:ident, $($message:tt)+) => {
        return Err($crate::ffi::guard::Failure($crate::ffi::constants::$status, format!($($message)+)))
    };
}
pub(super) use refuse;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidArgument => SKR_ERROR_INVALID_ARGUMENT,
            ErrorKind::Unsupported => SKR_ERROR_UNSUPPORTED,
            ErrorKind::NotFound => SKR_ERROR_NOT_FOUND,
            ErrorKind::InvalidOutline => SKR_ERROR_INVALID_OUTLINE,
            ErrorKind::Cycle => SKR_ERROR_CYCLE,
            ErrorKind::LimitExceeded => SKR_ERROR_LIMIT_EXCEEDED,
            ErrorKind::Parse => SKR_ERROR_PARSE,
            ErrorKind::UnsupportedVersion => SKR_ERROR_UNSUPPORTED_VERSION,
            ErrorKind::Io => SKR_ERROR_IO,
            ErrorKind::Cancelled => SKR_ERROR_CANCELLED,
            ErrorKind::Internal => SKR_ERROR_INTERNAL,
        };
        Self(status, error.to_string())
    }
}

pub(super) fn guard(call: impl FnOnce() -> Outcome) -> skr_status {
    let mut call = Some(call);
    guard_by_pointer(&mut || call.take().map_or(Ok(()), |call| call()))
}

/// Not generic, so that the library holds it once and not once for each function.
#[inline(never)]
fn guard_by_pointer(call: &mut dyn FnMut() -> Outcome) -> skr_status {
    silence_caught_panics();
    let outer = PANICS_ARE_CAUGHT.replace(true);
    let outcome =
        panic::catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| Err(internal(&*panic)));
    PANICS_ARE_CAUGHT.set(outer);
    match outcome {
        Ok(()) => SKR_OK,
        Err(Failure(status, message)) => {
            MESSAGE.set(c_text(&message));
            status
        }
    }
}

pub(super) fn last_message() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast_const().cast())
}

/// As much of `text` as fits before a terminating zero, in whole characters.
pub(super) fn c_text<const N: usize>(text: &str) -> [u8; N] {
    let end = (0..N).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
    let mut bytes = [0; N];
    bytes[..end].copy_from_slice(&text.as_bytes()[..end]);
    bytes
}

/// A Rust program that links this library keeps its own hook for its own panics.
fn silence_caught_panics() {
    type Hook = Box<dyn Fn(&panic::PanicHookInfo) + Send + Sync>;
    static EARLIER: OnceLock<Hook> = OnceLock::new();
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let _ = EARLIER.set(panic::take_hook());
        // This closure captures nothing, so no allocation outlives an unloaded library.
        panic::set_hook(Box::new(|info| {
            if let Some(earlier) = EARLIER.get().filter(|_| !PANICS_ARE_CAUGHT.get()) {
                earlier(info);
            }
        }));
    });
}

fn internal(panic: &(dyn Any + Send)) -> Failure {
    let cause = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or(panic.downcast_ref::<&str>().copied());
    let cause = cause.unwrap_or("no cause given");
    Failure(
        SKR_ERROR_INTERNAL,
        format!("a fault in sketchrig ({cause}); the sketch is intact, so save it and report this"),
    )
}
