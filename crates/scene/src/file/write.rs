//! Writes a scene for people to read and edit.

use super::syntax::{bracketed_length, string_length};
use crate::Scene;

/// The longest list or object, without its spaces, that is kept on one line.
const SHORT: usize = 80;

impl Scene {
    /// The scene as a file, without what is at its default. A valid scene reads back exactly.
    pub fn to_json(&self) -> String {
        tidy(&serde_json::to_string(self).expect("every key in a scene is a string"))
    }
}

/// Lays out an object that was written without spaces. Every run writes its scene, so this is one pass over bytes.
pub(super) fn tidy(compact: &str) -> String {
    let bytes = compact.as_bytes();
    let mut text = String::with_capacity(bytes.len() * 7 / 4);
    let mut line_break = String::from("\n");
    // Up to this offset, everything stays on the line it is on.
    let mut short_until = 0;
    let mut offset = 0;
    while let Some(&byte) = bytes.get(offset) {
        if offset > 0 && offset >= short_until && matches!(byte, b'[' | b'{') {
            let ahead = &compact[offset..compact.floor_char_boundary(offset + SHORT)];
            short_until = offset + bracketed_length(ahead).unwrap_or(0);
        }
        let mut length = 1;
        match (byte, offset < short_until) {
            (b'[' | b'{', false) => {
                line_break.push_str("  ");
                text.push(char::from(byte));
                text.push_str(&line_break);
            }
            (b']' | b'}', false) => {
                line_break.truncate(line_break.len() - 2);
                text.push_str(&line_break);
                text.push(char::from(byte));
            }
            (b',', false) => {
                text.push(',');
                text.push_str(&line_break);
            }
            (b'[' | b']', true) => text.push(char::from(byte)),
            (b'{', true) => text.push_str("{ "),
            (b'}', true) => text.push_str(" }"),
            (b',', true) => text.push_str(", "),
            (b':', _) => text.push_str(": "),
            _ => length = write_scalar(&mut text, &compact[offset..]),
        }
        offset += length;
    }
    text + "\n"
}

/// Copies the string, number or word that `rest` starts with, and gives its length. `20.0` becomes `20`.
fn write_scalar(text: &mut String, rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let length = match bytes[0] {
        b'"' => string_length(bytes),
        _ => bytes.iter().position(|byte| matches!(byte, b',' | b']' | b'}')).unwrap_or(bytes.len()),
    };
    let is_whole = matches!(bytes[..length], [.., b'.', b'0']);
    text.push_str(&rest[..if is_whole { length - 2 } else { length }]);
    length
}
