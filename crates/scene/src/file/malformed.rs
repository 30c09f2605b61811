//! Texts that are not a JSON object at all.

use serde::de::IgnoredAny;

use super::syntax::{Node, tokens};
use crate::wording::quoted;
use crate::{Fault, Place, limits};

/// Why a text, with its comments blanked out, is not one JSON object.
pub(super) fn malformed(plain: &str) -> Option<Fault> {
    let root = Node::root(plain);
    let start = r#"a scene is a JSON object like { "floors": […] }"#;
    if root.text.is_empty() {
        Some(Fault::error(Place::root(), "the file is empty").with_help(start))
    } else if plain.contains('\0') {
        Some(Fault::error(Place::root(), "the file is not text").with_help(start))
    } else if !root.is_object() && !root.text.starts_with("/*") {
        let first = tokens(plain).next()?;
        let opening = quoted(root.text.split_whitespace().next().unwrap_or_default());
        let message = format!("the file starts with {opening}, and not with \"{{\"");
        Some(Fault::error(Place::root().at_bytes(first), message).with_help(start))
    } else {
        serde_json::from_str::<IgnoredAny>(plain).err().map(|error| syntax_fault(plain, &error))
    }
}

/// A fault at the character that `serde_json` stopped at.
pub(super) fn syntax_fault(plain: &str, error: &serde_json::Error) -> Fault {
    let line_start: usize =
        plain.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = plain.floor_char_boundary((line_start + error.column()).saturating_sub(1));
    let span = offset..plain.ceil_char_boundary(offset + 1);
    let token = tokens(plain).find(|token| token.end > offset).map_or("", |token| &plain[token]);
    let cause = cause(error);
    let mut fault = Fault::error(Place::root().at_bytes(span), format!("the JSON is broken: {cause}"));
    fault.help = advice(token, &cause).map(str::to_owned);
    fault
}

/// The message without its line and column, which are shown apart.
pub(super) fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let position = format!(" at line {} column {}", error.line(), error.column());
    match message.strip_suffix(&position).unwrap_or(&message) {
        // Nothing else in a scene can hold its own kind.
        "recursion limit exceeded" => {
            format!("more than {} branches or batches lie inside each other", limits::NESTING)
        }
        cause => cause.replace("EOF while parsing", "the file ends inside"),
    }
}

fn advice(token: &str, cause: &str) -> Option<&'static str> {
    Some(match token {
        _ if token.starts_with("/*") => "close the comment with */",
        _ if token.starts_with('#') => "a comment starts with //",
        _ if token.starts_with(['\'', '“', '”', '„', '‘', '’']) => "use straight double quotes",
        "NaN" | "Infinity" | "-Infinity" | "nan" | "inf" | "-inf" => "every number must be finite",
        "True" | "False" | "None" | "TRUE" | "FALSE" | "NULL" => "JSON writes true, false and null",
        _ if cause.starts_with("the file ends") => {
            "it may be cut short, or a bracket or a quote is not closed"
        }
        _ if cause.starts_with("control character") => {
            "a quote may be missing; write a line break in text as \\n"
        }
        _ if cause.starts_with("invalid escape") => "write a backslash in text as \\\\",
        _ if cause.starts_with("expected `,`") => "a comma or a bracket may be missing before this",
        _ if cause.starts_with("key must be") && token.starts_with(|c: char| c.is_ascii_digit()) => {
            "write decimals with a point, not a comma"
        }
        _ if token.starts_with(char::is_alphabetic) => "keys and text go in double quotes",
        _ if token.starts_with(['.', '+']) => "a number starts with a digit or a minus sign",
        _ => return None,
    })
}
