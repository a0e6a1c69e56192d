//! Errors at a spot in a typed text, and how that spot is shown.

use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

use crate::input::error::{InputError, printable};
use crate::input::field::Interruption;

/// How many characters on each side of the spot are shown, so that the excerpt fits a line.
const CONTEXT: usize = 28;

/// A range of bytes in the text as it was typed.
pub type Span = std::ops::Range<usize>;

#[derive(Debug)]
pub struct SpanError {
    pub error: InputError,
    /// `None` until an expression around the fault supplies its own.
    pub span: Option<Span>,
}

impl SpanError {
    pub fn new(span: &Span, cause: impl Display) -> Self {
        Self::from(InputError::new(cause)).within(span)
    }

    /// The innermost span wins.
    pub fn within(mut self, span: &Span) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }

    /// The cause and its column on the first line, and under it the text with the spot marked.
    pub fn shown_in(self, text: &str) -> InputError {
        let Some(span) = self.span else {
            return self.error;
        };
        let column = text[..span.start].chars().count();
        let hidden = column.saturating_sub(CONTEXT);
        let mut before = printable(text[..span.start].chars().skip(hidden));
        if hidden > 0 {
            before.insert(0, '…');
        }
        let mut rest = text[span.start..].chars();
        let from_spot = printable(rest.by_ref().take(CONTEXT));
        let more = if rest.next().is_some() { "…" } else { "" };
        let excerpt = format!("{before}{from_spot}{more}");

        let spot = printable(text[span].chars().take(CONTEXT));
        let indent = " ".repeat(before.width());
        let marks = "^".repeat(spot.width().max(1));
        self.error.followed_by(&format!(
            " (column {} of `{excerpt}`)\n    {excerpt}\n    {indent}{marks}",
            column + 1
        ))
    }
}

impl From<InputError> for SpanError {
    fn from(error: InputError) -> Self {
        Self { error, span: None }
    }
}

impl From<InputError> for Interruption<SpanError> {
    fn from(error: InputError) -> Self {
        Self::Failed(error.into())
    }
}

impl From<Interruption> for Interruption<SpanError> {
    fn from(interruption: Interruption) -> Self {
        interruption.map_error(SpanError::from)
    }
}
