//! Text in the encodings that editors and shells save.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Fault, Place};

/// The text of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DecodedText {
    /// The text, without a byte-order mark.
    pub text: String,
    /// Says so if the encoding was guessed, or if broken characters were replaced.
    pub warning: Option<Fault>,
}

#[derive(Clone, Copy)]
enum Wide {
    Utf16Little,
    Utf16Big,
    Utf32Little,
    Utf32Big,
}

/// Reads UTF-8, UTF-16 or UTF-32, with a byte-order mark or without. Anything else is read as Windows-1252,
/// with a warning. A `Vec` of UTF-8 is not copied.
pub fn decode_text<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> DecodedText {
    let bytes = bytes.into();
    let (mut text, doubt) = match wide_encoding(&bytes) {
        Some(encoding) => decode_wide(&bytes, encoding),
        None => decode_narrow(bytes.into_owned()),
    };
    // Files that were converted or joined can have several marks, and DOS tools end a file with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    let warning = doubt.map(|doubt| Fault::warning(Place::root(), doubt).with_help("save the file as UTF-8"));
    DecodedText { text, warning }
}

const BROKEN: &str = "the file has broken characters, which were replaced by \u{fffd}";
const MIXED: &str = "some bytes of the file are not UTF-8 like the rest, and were read as Windows-1252";
const GUESSED: &str =
    "the file is not Unicode and was read as Windows-1252, so accented letters may be wrong";

fn wide_encoding(bytes: &[u8]) -> Option<Wide> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => return Some(Wide::Utf32Little),
        [0, 0, 0xfe, 0xff, ..] => return Some(Wide::Utf32Big),
        [0xff, 0xfe, ..] => return Some(Wide::Utf16Little),
        [0xfe, 0xff, ..] => return Some(Wide::Utf16Big),
        _ => {}
    }
    // Our files are mostly digits and punctuation, whose upper bytes are zero in the wide encodings.
    let units = bytes[..bytes.len().min(4096)].as_chunks::<4>().0;
    let often_zero = |byte: usize| 4 * units.iter().filter(|unit| unit[byte] == 0).count() > units.len();
    match [0, 1, 2, 3].map(often_zero) {
        [false, _, true, true] => Some(Wide::Utf32Little),
        [true, true, _, false] => Some(Wide::Utf32Big),
        [false, true, false, true] => Some(Wide::Utf16Little),
        [true, false, true, false] => Some(Wide::Utf16Big),
        _ => None,
    }
}

fn decode_wide(bytes: &[u8], encoding: Wide) -> (String, Option<&'static str>) {
    let (text, broken) = match encoding {
        Wide::Utf16Little => UTF_16LE.decode_without_bom_handling(bytes),
        Wide::Utf16Big => UTF_16BE.decode_without_bom_handling(bytes),
        Wide::Utf32Little => decode_utf32(bytes, u32::from_le_bytes),
        Wide::Utf32Big => decode_utf32(bytes, u32::from_be_bytes),
    };
    (text.into_owned(), broken.then_some(BROKEN))
}

fn decode_utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> (Cow<'static, str>, bool) {
    let (units, rest) = bytes.as_chunks::<4>();
    let letters = units.iter().map(|&unit| char::from_u32(read(unit))).chain(rest.first().map(|_| None));
    let broken = letters.clone().any(|letter| letter.is_none());
    (letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), broken)
}

fn decode_narrow(bytes: Vec<u8>) -> (String, Option<&'static str>) {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => error.into_bytes(),
    };
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    // Windows-1252 seldom forms UTF-8 by chance, so a file with mostly that is UTF-8 with something pasted in.
    let sound = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if sound > stray || bytes.starts_with("\u{feff}".as_bytes()) {
        (
            bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect(),
            Some(MIXED),
        )
    } else {
        (legacy(&bytes).into_owned(), Some(GUESSED))
    }
}
