//! Finds the values of a JSON text without building them, and blanks out what plain JSON does not allow.
//!
//! Nothing here recurses or rejects a text; judging the syntax is left to `serde_json`.

use std::ops::Range;

/// The bytes of the next string, word or mark, past blanks and comments. Empty at the end of the text.
fn token_at(text: &str, offset: usize) -> Range<usize> {
    let start = skip_blanks(text, offset);
    let rest = &text[start..];
    let length = match rest.as_bytes() {
        [] => 0,
        [b'{' | b'}' | b'[' | b']' | b',' | b':', ..] => 1,
        [b'"', ..] => string_length(rest.as_bytes()),
        [b'/', b'*', ..] => rest.len(),
        [b'/', ..] => 1,
        _ => rest.find(ends_word).unwrap_or(rest.len()),
    };
    start..start + length
}

fn ends_word(letter: char) -> bool {
    matches!(letter, '{' | '}' | '[' | ']' | ',' | ':' | '"' | '/') || is_blank(letter)
}

/// Text pasted from a page brings no-break and zero-width spaces with it.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}')
}

fn skip_blanks(text: &str, offset: usize) -> usize {
    let mut rest = &text[offset..];
    loop {
        rest = rest.trim_start_matches(is_blank);
        if rest.starts_with("//") {
            rest = &rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..];
        } else if let Some((_, after)) = rest.strip_prefix("/*").and_then(|comment| comment.split_once("*/"))
        {
            rest = after;
        } else {
            return text.len() - rest.len();
        }
    }
}

fn string_length(bytes: &[u8]) -> usize {
    let mut index = 1;
    while let Some(&byte) = bytes.get(index) {
        index += if byte == b'\\' { 2 } else { 1 };
        if byte == b'"' {
            return index;
        }
    }
    bytes.len()
}

/// The tokens of a text, in order.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> + '_ {
    std::iter::successors(Some(token_at(text, 0)), |token| Some(token_at(text, token.end)))
        .take_while(|token| !token.is_empty())
}

/// The text with spaces for its comments and trailing commas, so that every byte keeps its offset.
pub(super) fn plain_json(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut after_value = false;
    for token in tokens(text) {
        let piece = &text[token.clone()];
        let trailing =
            piece == "," && after_value && text[skip_blanks(text, token.end)..].starts_with([']', '}']);
        after_value = !matches!(piece, "[" | "{" | "," | ":");
        if !trailing {
            plain.extend(std::iter::repeat_n(' ', token.start - plain.len()));
            plain.push_str(piece);
        }
    }
    plain
}

/// A value, or a key, in a text.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    /// The bytes it is written with.
    pub text: &'a str,
    /// Where they start in the whole text.
    pub offset: usize,
}

/// An item of a list, or a key and its value.
#[derive(Clone, Copy)]
pub(super) struct Child<'a> {
    pub key: Option<Node<'a>>,
    pub value: Node<'a>,
}

impl<'a> Node<'a> {
    /// The outermost value, with anything that follows it.
    pub fn root(text: &'a str) -> Self {
        let offset = skip_blanks(text, 0);
        Self { text: &text[offset..], offset }
    }

    pub fn span(&self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }

    pub fn is_object(&self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_list(&self) -> bool {
        self.text.starts_with('[')
    }

    /// What it says, if it is a string.
    pub fn string(&self) -> Option<String> {
        serde_json::from_str(self.text).ok()
    }

    /// The first member of an object that has this key.
    pub fn member(self, key: &str) -> Option<Child<'a>> {
        self.children().find(|child| child.key.and_then(|key| key.string()).as_deref() == Some(key))
    }

    /// The members of an object or the items of a list, up to where the syntax breaks.
    pub fn children(self) -> impl Iterator<Item = Child<'a>> {
        let mut offset = if self.is_object() || self.is_list() { 1 } else { self.text.len() };
        std::iter::from_fn(move || {
            let first = self.value_after(&mut offset)?;
            if self.is_list() {
                return Some(Child { key: None, value: first });
            }
            Some(Child { key: Some(first), value: self.value_after(&mut offset)? })
        })
    }

    /// The value that follows `offset` and any separator, moving `offset` past it.
    fn value_after(&self, offset: &mut usize) -> Option<Self> {
        let mut token = token_at(self.text, *offset);
        if matches!(&self.text[token.clone()], "," | ":") {
            token = token_at(self.text, token.end);
        }
        let (start, mut depth) = (token.start, 0_usize);
        loop {
            match self.text.as_bytes().get(token.start)? {
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.checked_sub(1)?,
                _ => {}
            }
            if depth == 0 {
                *offset = token.end;
                return Some(Self { text: &self.text[start..token.end], offset: self.offset + start });
            }
            token = token_at(self.text, token.end);
        }
    }
}
