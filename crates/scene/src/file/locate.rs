//! From a place in the document to a place in its text.

use std::ops::Range;

use super::syntax::{Child, Node};
use crate::Place;
use crate::fault::Step;

/// A stretch of a scene's text, short enough to underline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// Its bytes in the decoded text.
    pub span: Range<usize>,
    /// The line it starts on, counted from 1.
    pub line: usize,
    /// The character of that line it starts at, counted from 1.
    pub column: usize,
}

pub(super) fn locate(text: &str, place: &Place) -> Option<Location> {
    let span = place.span.clone().or_else(|| follow(text, &place.steps).map(brief_span))?;
    // A span found in the blanked text may cut through a wide space.
    let span = text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end);
    let before = &text[..span.start];
    let breaks =
        before.matches('\n').count() + before.split('\r').skip(1).filter(|s| !s.starts_with('\n')).count();
    let line_start = before.rfind(['\n', '\r']).map_or(0, |offset| offset + 1);
    Some(Location { span, line: breaks + 1, column: before[line_start..].chars().count() + 1 })
}

/// Follows the steps as far as the text has them, since a fault may be about a key that was left out.
fn follow<'a>(text: &'a str, steps: &[Step]) -> Option<Child<'a>> {
    let mut reached: Option<Child> = None;
    for step in steps {
        let parent = reached.map_or_else(|| Node::root(text), |child| child.value);
        let child = match step {
            Step::Key(key) => parent.member(key),
            Step::Index(index) => parent.children().nth(*index).filter(|_| parent.is_list()),
        };
        let Some(child) = child else { break };
        reached = Some(child);
    }
    reached
}

/// A short value itself; for a long one its key, its id or its first character.
pub(super) fn brief_span(child: Child) -> Range<usize> {
    let is_short = |node: &Node| node.text.len() <= 100 && !node.text.contains(['\n', '\r']);
    let value = child.value;
    let brief = Some(value).filter(is_short).or(child.key).or_else(|| Some(value.member("id")?.value));
    brief
        .filter(is_short)
        .map_or(value.offset..value.offset + value.text.ceil_char_boundary(1), |node| node.span())
}
