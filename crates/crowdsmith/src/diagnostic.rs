//! A message with the file and the line that it is about.

use std::fmt;
use std::ops::Range;

use crowdsmith_scene::{Fault, Location, Place, Severity};

use crate::harmless::harmless;

/// Finding a fault's line scans the text, so only this many faults get theirs...
const ALWAYS_LOCATED: usize = 20;
/// ...or as many as can be found by scanning this many bytes.
const SCANNING_BUDGET: usize = 200_000_000;
/// The characters that an excerpt keeps before, of and after the fault.
const WINDOW: [usize; 3] = [45, 60, 30];

/// An error or a warning, with its place. It prints like `hall.json:12:30: message (help)`.
///
/// Its texts are safe to print: control characters are spelt out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops a run.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    /// The file that it is about, unless the message says so.
    pub file: Option<String>,
    /// Where it is in the scene, such as `crowds[2].count`.
    pub place: Place,
    /// Its line and column in the file, both counted from 1.
    pub position: Option<(usize, usize)>,
    /// The text around it.
    pub excerpt: Option<Excerpt>,
}

/// A line of a file, or a short piece of a long line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The text, with `…` where it was cut.
    pub text: String,
    /// The bytes of `text` that are at fault.
    pub span: Range<usize>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl fmt::Display) -> Self {
        Fault::error(Place::root(), message.to_string()).into()
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: Some(harmless(file)), ..self }
    }

    /// Whether it stops a run.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Where it is, as closely as is known: `hall.json:12:30`, `hall.json: crowds[2]`, `hall.json` or nothing.
    pub fn location(&self) -> Option<String> {
        let line = self.position.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        let file = self.file.as_ref().map(|file| format!("{file}{line}"));
        let place =
            (self.position.is_none() && !self.place.is_root()).then(|| harmless(&self.place.to_string()));
        file.into_iter().chain(place).reduce(|file, place| format!("{file}: {place}"))
    }
}

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        Self {
            severity: fault.severity,
            message: harmless(&fault.message),
            help: fault.help.as_deref().map(harmless),
            file: None,
            place: fault.place,
            position: None,
            excerpt: None,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location().iter().try_for_each(|location| write!(out, "{location}: "))?;
        out.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(out, " ({help})"))
    }
}

/// Puts faults to their places in a file's text.
pub(crate) fn locate_all(
    faults: Vec<Fault>,
    file: &str,
    text: &str,
    locate: impl Fn(&Place) -> Option<Location>,
) -> Vec<Diagnostic> {
    let most = ALWAYS_LOCATED.max(SCANNING_BUDGET / text.len().max(1));
    let place = |(index, fault): (usize, Fault)| {
        let location = (index < most).then(|| locate(&fault.place)).flatten();
        Diagnostic {
            position: location.as_ref().map(|location| (location.line, location.column)),
            excerpt: location.map(|location| Excerpt::of(text, location.span)),
            ..Diagnostic::from(fault).in_file(file)
        }
    };
    faults.into_iter().enumerate().map(place).collect()
}

impl Excerpt {
    fn of(text: &str, span: Range<usize>) -> Self {
        let on_the_line = |letter: &char| !matches!(letter, '\n' | '\r');
        let mut backwards = text[..span.start].chars().rev().take_while(on_the_line);
        let before: Vec<char> = backwards.by_ref().take(WINDOW[0]).collect();
        let is_cut_before = before.len() == WINDOW[0] && backwards.next().is_some();
        let before: String =
            is_cut_before.then_some('…').into_iter().chain(before.into_iter().rev()).collect();

        let marked: String = text[span.clone()].chars().take_while(on_the_line).take(WINDOW[1]).collect();
        let mut onwards = text[span.start + marked.len()..].chars().take_while(on_the_line);
        let mut after: String = onwards.by_ref().take(WINDOW[2]).collect();
        if after.chars().count() == WINDOW[2] && onwards.next().is_some() {
            after.push('…');
        }

        let [before, marked, after] = [before, marked, after].map(|part| harmless(&part.replace('\t', " ")));
        Self { span: before.len()..before.len() + marked.len(), text: before + &marked + &after }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn excerpt(text: &str, marked: &str) -> Excerpt {
        let start = text.find(marked).unwrap();
        Excerpt::of(text, start..start + marked.len())
    }

    #[test]
    fn a_short_line_is_shown_whole_and_alone() {
        assert_eq!(
            excerpt("one\r\n\tä two, \x1b\r\nthree", "two"),
            Excerpt { text: " ä two, \\u{1b}".into(), span: 4..7 }
        );
    }

    #[test]
    fn a_long_line_is_cut_on_both_sides() {
        let shown = excerpt(&format!("{0}here{0}", "é".repeat(5000)), "here");
        assert_eq!(shown.text, format!("…{}here{}…", "é".repeat(45), "é".repeat(30)));
        assert_eq!(&shown.text[shown.span], "here");
    }
}
