//! Diagnostics as a person reads them: the place, the message, and the source with its labels.
//!
//! ```
//! use sipha::render::Renderer;
//! use sipha::{Grammar, Parser};
//!
//! let grammar = Grammar::parse("grammar pair; Pair = 'a' ',' 'b';")?;
//! let parse = Parser::new(&grammar)?.parse("ab");
//! let diagnostic = parse.diagnostics().next().unwrap();
//! let shown = Renderer::new("input.txt").diagnostic(parse.tree(), &diagnostic);
//! assert!(shown.starts_with("input.txt:1:2: error[unexpected-token]: expected `,`"));
//! assert!(shown.contains("1 | ab"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod excerpt;
mod lines;

use std::fmt;

use annotate_snippets::{Group, Level};
use sipha_core::{Diagnostic, Fix, GreenNode, TextRange, Visible};
use sipha_grammar::GrammarDiagnostic;

use self::excerpt::{Mark, Role};
use self::lines::{Lines, PlainText};

/// Shows the diagnostics of one file.
///
/// Each starts with `FILE:LINE:COLUMN`, counted from 1 and in characters, and has no final line
/// break. Long lines are trimmed. All text, the file's name too, is made [`visible`].
#[derive(Clone, Copy, Debug)]
pub struct Renderer<'a> {
    file: &'a str,
    color: bool,
}

impl<'a> Renderer<'a> {
    /// A renderer for the file called `file`, with no colour.
    pub fn new(file: &'a str) -> Self {
        Self { file, color: false }
    }

    /// Sets whether to colour the output with ANSI escapes.
    #[must_use]
    pub fn with_color(self, color: bool) -> Self {
        Self { color, ..self }
    }

    /// Shows one of the diagnostics of `tree`. It copies only the text that it shows.
    pub fn diagnostic<K>(&self, tree: &GreenNode<K>, diagnostic: &Diagnostic<K>) -> String {
        let mut marks = vec![Mark::new(Role::Fault, diagnostic.range(), "")];
        for label in diagnostic.labels() {
            marks.push(Mark::new(Role::Context, label.range(), label.message()));
        }
        if let Some(edit) = diagnostic.fixes().first().and_then(|fix| fix.edits().first()) {
            let messages: Vec<_> = diagnostic.fixes().iter().map(Fix::message).collect();
            let help = format!("help: {}", messages.join(", or "));
            if edit.range.contains(diagnostic.range().start())
                || edit.range.start() == diagnostic.range().start()
            {
                marks[0] = Mark::new(Role::Fault, diagnostic.range(), &help);
            } else {
                marks.push(Mark::new(Role::Context, edit.range, &help));
            }
        }
        let group = titled(Level::ERROR, diagnostic.code().as_str(), &diagnostic.message());
        let group = group.elements(excerpt::snippets(tree, marks));
        self.finish(Some(tree), diagnostic.range(), group)
    }

    /// Shows a fault in the grammar whose text is `text`, in time linear in that text.
    ///
    /// A grammar that was built in code has no text, and its faults are shown with no place.
    pub fn grammar_diagnostic(&self, text: Option<&str>, diagnostic: &GrammarDiagnostic) -> String {
        let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = titled(level, diagnostic.code().as_str(), diagnostic.message());
        let text = text.map(PlainText::new);
        if let Some(text) = &text {
            let mut marks = vec![Mark::new(Role::Fault, diagnostic.range(), "")];
            for label in diagnostic.labels() {
                marks.push(Mark::new(Role::Context, label.range(), label.message()));
            }
            group = group.elements(excerpt::snippets(text, marks));
        }
        if let Some(help) = diagnostic.help() {
            group = group.element(Level::HELP.message(visible(help).to_string()));
        }
        self.finish(text.as_ref(), diagnostic.range(), group)
    }

    /// Shows the mistake in the query whose text is `text`.
    #[cfg(feature = "query")]
    pub fn query_error(&self, text: &str, error: &crate::query::QueryError) -> String {
        let text = PlainText::new(text);
        let marks = vec![Mark::new(Role::Fault, error.range(), "")];
        let group = titled(Level::ERROR, error.code().as_str(), error.message())
            .elements(excerpt::snippets(&text, marks))
            .elements(error.help().map(|help| Level::HELP.message(help)));
        self.finish(Some(&text), error.range(), group)
    }

    /// The place is written here because a trimmed excerpt does not know its column.
    fn finish(&self, text: Option<&impl Lines>, range: TextRange, group: Group<'_>) -> String {
        let place = text.map(|text| text.position(range.start().into()));
        let place = place.map(|at| format!(":{}:{}", at.line + 1, at.column + 1));
        let style = match self.color {
            true => annotate_snippets::Renderer::styled(),
            false => annotate_snippets::Renderer::plain(),
        };
        // Excerpts are short already, and must not be trimmed twice.
        let body = style.term_width(usize::from(u16::MAX)).render(&[group]);
        format!("{}{}: {body}", visible(self.file), place.unwrap_or_default())
    }
}

fn titled(level: Level<'static>, code: &'static str, message: &str) -> Group<'static> {
    Group::with_title(level.primary_title(visible(message).to_string()).id(code))
}

/// `text` on one line, with an escape for each character that a terminal would act on or hide.
///
/// ```
/// assert_eq!(sipha::render::visible("é\x1b[2J\n").to_string(), r"é\u{1b}[2J\n");
/// ```
pub fn visible(text: &str) -> impl fmt::Display {
    Visible(text)
}
