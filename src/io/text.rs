//! Bytes to text, for every text format that is read.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding};

use crate::error::{Error, ErrorKind, Result};

/// Decodes a text file as editors save it: UTF-8, or UTF-16 or UTF-32 with or without a byte-order
/// mark. Anything else is an error that names the line.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let text = match Form::of(bytes) {
        Form::Utf32(unit) => decode_utf32(bytes, unit)?,
        Form::Utf16(unit, name) => decode_utf16(bytes, unit, name)?,
        Form::Narrow => return Ok(decode_utf8(bytes)?.trim_start_matches(BYTE_ORDER_MARK).into()),
    };
    Ok(text.trim_start_matches(BYTE_ORDER_MARK).to_owned().into())
}

/// Like [`decode`], for a file that names its own encoding. Editors convert a file and leave its
/// declaration alone, so bytes that are plainly Unicode are read as such whatever it says.
///
/// Only this uses the tables of code pages, so a library that reads no drawings is without them.
pub fn decode_declared<'a>(bytes: &'a [u8], declared: Option<&str>) -> Result<Cow<'a, str>> {
    let encoding = declared.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    match (decode(bytes), Form::of(bytes), encoding) {
        (Err(_), Form::Narrow, Some(encoding)) => {
            let text = decode_as(bytes, encoding.output_encoding())?;
            Ok(text.trim_start_matches(BYTE_ORDER_MARK).to_owned().into())
        }
        (decoded, ..) => decoded,
    }
}

/// How wide a text's units are, and how to read one.
enum Form {
    Utf32(fn([u8; 4]) -> u32),
    Utf16(fn([u8; 2]) -> u16, &'static str),
    Narrow,
}

impl Form {
    /// Every format that is read opens with an ASCII character, so its zeros show the encoding.
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => Self::Utf32(u32::from_le_bytes),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..] => Self::Utf32(u32::from_be_bytes),
            [0xFF, 0xFE, ..] | [_, 0, ..] => Self::Utf16(u16::from_le_bytes, "UTF-16LE"),
            [0xFE, 0xFF, ..] | [0, _, ..] => Self::Utf16(u16::from_be_bytes, "UTF-16BE"),
            _ => Self::Narrow,
        }
    }
}

const BYTE_ORDER_MARK: char = '\u{FEFF}';

fn decode_as(mut bytes: &[u8], encoding: &'static Encoding) -> Result<String> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        // Room for one more character at least, however few bytes are left.
        text.reserve(bytes.len() + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => bytes = &bytes[read..],
            DecoderResult::Malformed(..) => return Err(malformed(&text, encoding.name())),
        }
    }
}

fn decode_utf8(bytes: &[u8]) -> Result<&str> {
    std::str::from_utf8(bytes).map_err(|error| {
        malformed(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]), "UTF-8")
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, name: &str) -> Result<String> {
    let (mut text, (pairs, rest)) = (String::new(), bytes.as_chunks());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| malformed(&text, name))?);
    }
    if rest.is_empty() { Ok(text) } else { Err(malformed(&text, name)) }
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let mut text = String::new();
    for bytes in bytes.chunks(4) {
        let character = bytes.try_into().ok().map(unit).and_then(char::from_u32);
        text.push(character.ok_or_else(|| malformed(&text, "UTF-32"))?);
    }
    Ok(text)
}

/// The line, counted from 1, on which the text that follows `before` stands.
pub fn line_after(before: &str) -> usize {
    let count = |end: u8| before.bytes().filter(|&byte| byte == end).count();
    1 + count(b'\n').max(count(b'\r'))
}

fn malformed(before: &str, encoding: &str) -> Error {
    let line = line_after(before);
    let message = format!("line {line}: the text is not valid {encoding}; save the file as UTF-8");
    Error::new(ErrorKind::Parse, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "{\"name\":\r\n\"bras é 尾 🐙\"}";

    #[test]
    fn every_unicode_form_is_read_with_or_without_a_mark() {
        for text in [TEXT.to_owned(), format!("{BYTE_ORDER_MARK}{TEXT}")] {
            let forms: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes).unwrap(), TEXT);
                assert_eq!(decode_declared(&bytes, Some("iso-8859-1")).unwrap(), TEXT);
            }
        }
        assert_eq!(decode(b"").unwrap(), "");
    }

    #[test]
    fn a_code_page_is_read_only_when_it_is_declared() {
        let bytes = b"{\r\n\r\n\"t\xEAte\"}";
        assert_eq!(decode_declared(bytes, Some("ISO-8859-1")).unwrap(), "{\r\n\r\n\"tête\"}");
        assert_eq!(decode_declared(b"<\x94\xF6>", Some("Shift_JIS")).unwrap(), "<尾>");
        assert_eq!(
            decode(bytes).unwrap_err().to_string(),
            "line 3: the text is not valid UTF-8; save the file as UTF-8"
        );
    }

    #[test]
    fn broken_wide_text_names_its_line() {
        for (bytes, start) in [
            (&b"{\0\n\0\0\xD8}\0"[..], "line 2: the text is not valid UTF-16LE"),
            (b"\0{\0", "line 1: the text is not valid UTF-16BE"),
            (b"{\0\0\0\n\0\0\0\0\0\x11\0", "line 2: the text is not valid UTF-32"),
        ] {
            assert!(decode(bytes).unwrap_err().to_string().starts_with(start), "{start}");
        }
    }
}
