//! Errors and warnings on standard error, each with the line that it is about.

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};

use crowdsmith::{Diagnostic, Fault, Place, Simulation};
use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents,
};

use crate::harmless::harmless;
use crate::words::grouped;

/// After this many, a diagnostic takes one line.
const MOST_WITH_EXCERPTS: usize = 40;

/// Shows every diagnostic.
pub fn all(diagnostics: &[Diagnostic]) {
    let handler = handler();
    let mut text = String::new();
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        if index < MOST_WITH_EXCERPTS {
            handler.render_report(&mut text, &Shown(diagnostic)).ok();
            text.extend(diagnostic.excerpt.as_ref().map(|_| '\n'));
        } else {
            text += &format!("{}: {diagnostic}\n", severity(diagnostic));
        }
    }
    write(&text);
}

/// Shows the first few diagnostics, and counts the rest.
pub fn first(diagnostics: &[Diagnostic], most: usize) {
    let (shown, rest) = diagnostics.split_at(most.min(diagnostics.len()));
    all(shown);
    if !rest.is_empty() {
        write(&format!("  and {} more, which `crowdsmith check` lists\n", grouped(rest.len() as u64)));
    }
}

/// Warns of the timed edits of this file that a run had to leave out.
pub fn refusals(simulation: &Simulation, file: &str) {
    let located = |fault: &Fault| {
        let mut diagnostic = Diagnostic::from(fault.clone());
        diagnostic.file = Some(harmless(file));
        diagnostic
    };
    all(&Vec::from_iter(simulation.refusals().iter().map(located)));
}

pub fn error(message: &str) {
    all(&[Fault::error(Place::root(), message).into()]);
}

pub fn warning(message: &str, help: &str) {
    all(&[Fault::warning(Place::root(), message).with_help(help).into()]);
}

fn write(text: &str) {
    // There is nowhere left to report a failure of standard error.
    io::stderr().write_all(text.as_bytes()).ok();
}

fn handler() -> GraphicalReportHandler {
    let is_colourless = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    let mut theme = match (io::stderr().is_terminal(), is_colourless) {
        (false, _) => GraphicalTheme::none(),
        (true, true) => GraphicalTheme::unicode_nocolor(),
        (true, false) => GraphicalTheme::unicode(),
    };
    (theme.characters.error, theme.characters.warning) = ("error:".into(), "warning:".into());
    // Wrapping would break names that people search for and copy.
    GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_context_lines(0).with_links(false)
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    if diagnostic.is_error() { "error" } else { "warning" }
}

/// A diagnostic as miette wants it. Its source is only the excerpt, which knows its true line and column.
#[derive(Debug)]
struct Shown<'a>(&'a Diagnostic);

impl Display for Shown<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.location().filter(|_| self.0.excerpt.is_none()) {
            Some(location) => write!(out, "{location}: {}", self.0.message),
            None => out.write_str(&self.0.message),
        }
    }
}

impl std::error::Error for Shown<'_> {}

impl miette::Diagnostic for Shown<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.0.is_error() { miette::Severity::Error } else { miette::Severity::Warning })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.0.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.0.excerpt.as_ref().and(Some(self))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.0.excerpt.as_ref()?.span.clone();
        Some(Box::new([LabeledSpan::underline(span)].into_iter()))
    }
}

impl SourceCode for Shown<'_> {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let Diagnostic { file: Some(file), position: Some((line, column)), excerpt: Some(excerpt), .. } =
            self.0
        else {
            return Err(MietteError::OutOfBounds);
        };
        let (text, span) = (excerpt.text.as_bytes(), (0, excerpt.text.len()).into());
        Ok(Box::new(MietteSpanContents::new_named(file.clone(), text, span, line - 1, column - 1, 1)))
    }
}
