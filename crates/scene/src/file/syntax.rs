//! Finds the values of a JSON text without building them, and blanks out what plain JSON does not allow.
//!
//! Nothing here recurses or rejects a text; judging the syntax is left to `serde_json`.

use std::ops::Range;

/// The bytes of the next string, word or mark, past blanks and comments. Empty at the end of the text.
fn token_at(text: &str, offset: usize) -> Range<usize> {
    let start = skip_blanks(text, offset);
    let rest = &text.as_bytes()[start..];
    let length = match rest {
        [] => 0,
        [b'"', ..] => string_length(rest),
        [b'/', b'*', ..] => rest.len(),
        [b'/' | b'{' | b'}' | b'[' | b']' | b',' | b':', ..] => 1,
        [0x80..=0xff, ..] => text.ceil_char_boundary(start + 1) - start,
        [_, tail @ ..] => 1 + tail.iter().take_while(|byte| is_in_word(**byte)).count(),
    };
    start..start + length
}

fn is_in_word(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'_' | b'a'..=b'z' | b'A'..=b'Z')
}

/// Text pasted from a page brings no-break and zero-width spaces with it.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200b}' | '\u{feff}')
}

fn skip_blanks(text: &str, mut offset: usize) -> usize {
    loop {
        let skipped = match text.as_bytes()[offset..] {
            [b' ' | b'\t'..=b'\r', ..] => Some(1),
            [b'/', b'/', ..] => Some(text[offset..].find(['\n', '\r']).unwrap_or(text.len() - offset)),
            [b'/', b'*', ..] => text[offset + 2..].find("*/").map(|inside| inside + 4),
            [0x80..=0xff, ..] => {
                text[offset..].chars().next().filter(|&letter| is_blank(letter)).map(char::len_utf8)
            }
            _ => None,
        };
        let Some(skipped) = skipped else { return offset };
        offset += skipped;
    }
}

/// The length of the string that `bytes` start with, quotes included, or of all of them if it has no end.
pub(super) fn string_length(bytes: &[u8]) -> usize {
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
    let mut blank_out = |bytes: Range<usize>| {
        plain.push_str(&text[plain.len()..bytes.start]);
        plain.extend(std::iter::repeat_n(' ', bytes.len()));
    };
    let (mut end, mut previous) = (0, b'[');
    // The offset of the previous token, if it is a comma after a value.
    let mut comma = None;
    loop {
        let token = token_at(text, end);
        let first = text.as_bytes().get(token.start).copied();
        let gap = comma.filter(|_| matches!(first, Some(b']' | b'}'))).unwrap_or(end)..token.start;
        if first.is_none() || text.as_bytes()[gap.clone()].iter().any(|&byte| byte != b' ') {
            blank_out(gap);
        }
        let Some(first) = first else { return plain };
        comma = (first == b',' && !matches!(previous, b'[' | b'{' | b',' | b':')).then_some(token.start);
        (end, previous) = (token.end, first);
    }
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
        let length = match self.text.as_bytes().get(token.start)? {
            b']' | b'}' => return None,
            b'[' | b'{' => bracketed_length(&self.text[token.start..])?,
            _ => token.len(),
        };
        *offset = token.start + length;
        Some(Self { text: &self.text[token.start..*offset], offset: self.offset + token.start })
    }
}

/// The length of the list or object that `text` starts with, if it is closed.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut offset, mut depth) = (0, 0_usize);
    loop {
        match *bytes.get(offset)? {
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth == 1 => return Some(offset + 1),
            b']' | b'}' => depth -= 1,
            b'"' => offset += string_length(&bytes[offset..]) - 1,
            b'/' => {
                let token = token_at(text, offset);
                offset = if token.start > offset { token.start } else { token.end };
                continue;
            }
            _ => {}
        }
        offset += 1;
    }
}
