//! Writes a scene for people to read and edit.

use super::syntax::{Node, tokens};
use crate::Scene;

/// The longest value, without spaces, that is kept on one line.
const SHORT: usize = 84;

impl Scene {
    /// The scene as a file, without what is at its default. A valid scene reads back exactly.
    pub fn to_json(&self) -> String {
        let compact = serde_json::to_string(self).expect("every key in a scene is a string");
        let mut text = String::with_capacity(compact.len() * 3 / 2);
        write_lines(&mut text, Node::root(&compact), 0);
        text + "\n"
    }
}

fn write_value(text: &mut String, value: Node, depth: usize) {
    if value.text.len() > SHORT && (value.is_object() || value.is_list()) {
        write_lines(text, value, depth);
    } else {
        write_line(text, value.text);
    }
}

fn write_lines(text: &mut String, parent: Node, depth: usize) {
    let start_line = |text: &mut String, depth| {
        text.push('\n');
        text.extend(std::iter::repeat_n("  ", depth));
    };
    text.push(if parent.is_list() { '[' } else { '{' });
    for (index, child) in parent.children().enumerate() {
        if index > 0 {
            text.push(',');
        }
        start_line(text, depth + 1);
        if let Some(key) = child.key {
            text.extend([key.text, ": "]);
        }
        write_value(text, child.value, depth + 1);
    }
    start_line(text, depth);
    text.push(if parent.is_list() { ']' } else { '}' });
}

fn write_line(text: &mut String, compact: &str) {
    for token in tokens(compact) {
        text.push_str(match &compact[token] {
            "," => ", ",
            ":" => ": ",
            "{" => "{ ",
            "}" => " }",
            "-0.0" => "-0.0",
            other => other.strip_suffix(".0").unwrap_or(other),
        });
    }
}
