//! Reading and writing the caller's memory.
//!
//! # Safety
//!
//! For every function here, a pointer is null or valid for the stated number of elements.

use std::ffi::{CStr, c_char};
use std::ptr;

use super::guard::{Outcome, refuse};

/// No option struct will grow past this, so a larger `struct_size` was never set.
const MAX_STRUCT_SIZE: usize = 4096;

fn check<T>(name: &str, pointer: *const T) -> Outcome {
    check_address(name, pointer.addr(), align_of::<T>())
}

/// Not generic, so that the library holds it once and not once for each argument.
#[inline(never)]
fn check_address(name: &str, address: usize, alignment: usize) -> Outcome {
    if address == 0 {
        refuse!(SKR_ERROR_NULL_POINTER, "{name} is null");
    }
    if !address.is_multiple_of(alignment) {
        refuse!(SKR_ERROR_INVALID_ARGUMENT, "{name} is not aligned to {alignment} bytes");
    }
    Ok(())
}

pub(super) unsafe fn value<T: Copy>(name: &str, pointer: *const T) -> Outcome<T> {
    check(name, pointer)?;
    Ok(unsafe { pointer.read() })
}

/// An input array of at most `limit` elements.
pub(super) unsafe fn array<'a, T>(
    name: &str,
    pointer: *const T,
    count: usize,
    limit: usize,
) -> Outcome<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check(name, pointer)?;
    if count > limit {
        refuse!(SKR_ERROR_LIMIT_EXCEEDED, "{name} has {count} elements; the limit is {limit}");
    }
    Ok(unsafe { std::slice::from_raw_parts(pointer, count) })
}

pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Outcome<&'a str> {
    check(name, pointer)?;
    match unsafe { CStr::from_ptr(pointer) }.to_str() {
        Ok(text) => Ok(text),
        Err(error) => refuse!(
            SKR_ERROR_INVALID_ARGUMENT,
            "{name} is not UTF-8, from byte {} on",
            error.valid_up_to()
        ),
    }
}

pub(super) unsafe fn text_or_empty<'a>(name: &str, pointer: *const c_char) -> Outcome<&'a str> {
    if pointer.is_null() { Ok("") } else { unsafe { text(name, pointer) } }
}

/// A list as text, with a line for each item. A null pointer has none.
pub(super) unsafe fn lines<'a>(
    name: &str,
    pointer: *const c_char,
) -> Outcome<impl Iterator<Item = &'a str>> {
    Ok(unsafe { text_or_empty(name, pointer) }?.lines().filter(|line| !line.is_empty()))
}

/// A struct that begins with `struct_size`.
///
/// # Safety
///
/// Its first field is that `u32`, and any bits are a valid value of each field.
pub(super) unsafe trait Options: Copy + Default {
    const NAME: &str;
}

fn check_size<T: Options>(size: usize) -> Outcome {
    // Every release's size is a multiple of the alignment, and so never cuts a pointer in two.
    if size == 0 || size > MAX_STRUCT_SIZE || !size.is_multiple_of(align_of::<T>()) {
        refuse!(
            SKR_ERROR_INVALID_ARGUMENT,
            "{size} is no struct_size of {0}; call {0}_default(&x, sizeof x) first",
            T::NAME
        );
    }
    Ok(())
}

/// Fields that the caller's older struct lacks keep their defaults. A newer one's are not read.
pub(super) unsafe fn options<T: Options>(pointer: *const T) -> Outcome<T> {
    unsafe { options_over(pointer, T::default()) }
}

/// The same, where an older struct leaves the later fields as they are in `current`.
pub(super) unsafe fn options_over<T: Options>(pointer: *const T, current: T) -> Outcome<T> {
    let mut options = T::default();
    if !pointer.is_null() {
        options = current;
        check(T::NAME, pointer)?;
        let size = unsafe { pointer.cast::<u32>().read() } as usize;
        check_size::<T>(size)?;
        unsafe {
            ptr::copy_nonoverlapping(
                pointer.cast::<u8>(),
                (&raw mut options).cast(),
                size.min(size_of::<T>()),
            )
        };
    }
    Ok(options)
}

/// Fills exactly `size` bytes, with zeros for the fields of a newer release.
pub(super) unsafe fn write_options<T: Options>(out: *mut T, size: usize, options: T) -> Outcome {
    check("out", out)?;
    check_size::<T>(size)?;
    unsafe {
        out.cast::<u8>().write_bytes(0, size);
        ptr::copy_nonoverlapping(
            (&raw const options).cast::<u8>(),
            out.cast(),
            size.min(size_of::<T>()),
        );
        out.cast::<u32>().write(size as u32);
    }
    Ok(())
}

/// A place for one result. It is checked before the call does anything.
pub(super) struct Out<T>(*mut T);

impl<T> Out<T> {
    pub(super) unsafe fn required(name: &str, pointer: *mut T) -> Outcome<Self> {
        check(name, pointer).map(|()| Self(pointer))
    }

    pub(super) unsafe fn optional(name: &str, pointer: *mut T) -> Outcome<Self> {
        if pointer.is_null() { Ok(Self(pointer)) } else { unsafe { Self::required(name, pointer) } }
    }

    pub(super) fn set(&self, value: T) {
        if !self.0.is_null() {
            unsafe { self.0.write(value) };
        }
    }
}

/// A place for an array: `(out, capacity, &count)`.
pub(super) struct Buffer<T> {
    name: &'static str,
    out: Out<T>,
    capacity: usize,
    count: Out<usize>,
}

impl<T> Buffer<T> {
    pub(super) unsafe fn new(
        name: &'static str,
        out: *mut T,
        capacity: usize,
        count: *mut usize,
    ) -> Outcome<Self> {
        unsafe {
            Ok(Self {
                name,
                out: Out::optional(name, out)?,
                capacity,
                count: Out::optional("count", count)?,
            })
        }
    }

    fn is_wanted(&self) -> bool {
        !(self.out.0.is_null() && self.count.0.is_null())
    }

    /// Gives the count, and checks that so many elements fit.
    fn announce(&self, count: usize) -> Outcome {
        self.count.set(count);
        if !self.out.0.is_null() && count > self.capacity {
            refuse!(
                SKR_ERROR_BUFFER_TOO_SMALL,
                "{} has room for {} elements, and {count} are needed",
                self.name,
                self.capacity
            );
        }
        Ok(())
    }

    fn write(&self, items: impl Iterator<Item = T>) {
        if !self.out.0.is_null() {
            for (index, item) in items.take(self.capacity).enumerate() {
                unsafe { self.out.0.add(index).write(item) };
            }
        }
    }

    pub(super) fn fill(
        self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Outcome {
        if !self.is_wanted() {
            refuse!(SKR_ERROR_NULL_POINTER, "{} and its count are both null", self.name);
        }
        let items = items.into_iter();
        self.announce(items.len())?;
        self.write(items);
        Ok(())
    }

    /// Fills two arrays, or neither if one is too short.
    pub(super) fn fill_with<U>(
        self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        other: Buffer<U>,
        other_items: impl IntoIterator<Item = U, IntoIter: ExactSizeIterator>,
    ) -> Outcome {
        if !self.is_wanted() && !other.is_wanted() {
            refuse!(
                SKR_ERROR_NULL_POINTER,
                "{}, {} and their counts are all null",
                self.name,
                other.name
            );
        }
        let (items, other_items) = (items.into_iter(), other_items.into_iter());
        self.announce(items.len()).and(other.announce(other_items.len()))?;
        self.write(items);
        other.write(other_items);
        Ok(())
    }
}

impl Buffer<c_char> {
    /// A name from a file must not break its line, or end the text.
    pub(super) fn fill_lines(self, lines: &[String]) -> Outcome {
        self.fill_text(
            &lines
                .iter()
                .map(|line| line.replace(char::is_control, " ") + "\n")
                .collect::<String>(),
        )
    }

    pub(super) fn fill_text(self, text: &str) -> Outcome {
        self.fill(text.bytes().chain([0]).map(|byte| byte as c_char).collect::<Vec<_>>())
    }
}
