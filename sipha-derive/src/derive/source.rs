//! The text of a derived grammar, in which each place leads back to an attribute.
//!
//! Nothing is added until it has been read alone, so no attribute can reach into the next one.

use std::ops::Range;

use proc_macro2::Span;
use sipha_core::{TextRange, TextSize};
use sipha_grammar::builder::GrammarBuilder;
use sipha_grammar::diagnostic::{line_and_column, refusal};
use sipha_grammar::model::Declarations;
use sipha_grammar::{Grammar, GrammarDiagnostic, GrammarError, notation};
use syn::{Error, LitStr};

use crate::errors;

/// Whole declarations in the notation, with the attribute that they come from.
pub(super) struct Piece {
    text: String,
    span: Span,
    /// The part of the text that is a string of the user's. It is empty if all was printed.
    written: Range<usize>,
}

impl Piece {
    /// The declarations that the user's `string` makes between `before` and `after`, and how many
    /// there are.
    pub fn written(before: &str, string: &LitStr, after: &str) -> syn::Result<(Self, usize)> {
        let text = format!("{before}{}{after}", string.value());
        let written = before.len()..text.len() - after.len();
        let piece = Self { text, span: string.span(), written };
        piece.count().map(|count| (piece, count))
    }

    /// Only its syntax can be judged alone: the names that it uses are declared in other pieces.
    fn count(&self) -> syn::Result<usize> {
        let mut source = Source::new("", "piece", self.span)?;
        source.add(self);
        let mut faults = Vec::new();
        match notation::read(source.text(), &mut faults) {
            Some(alone) if faults.is_empty() => Ok(alone.items.len()),
            _ => Err(errors::of_grammar(&refusal(faults, None), |fault| {
                Error::new(
                    self.span,
                    errors::describe(fault, source.line(fault.range()).into_iter()),
                )
            })),
        }
    }

    /// The one declaration that `declare` makes. The printer escapes its literals and patterns.
    pub fn built(
        span: Span,
        declare: impl FnOnce(GrammarBuilder) -> GrammarBuilder,
    ) -> syn::Result<Self> {
        let alone = declare(Grammar::builder("piece")).build().map_err(|error| at(span, &error))?;
        let text = Declarations::of(&alone).items.iter().map(ToString::to_string).collect();
        Ok(Self { text, span, written: 0..0 })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Puts `@allow` before it, with `codes` that have `_` for `-`.
    pub fn allowing(self, codes: &[String]) -> syn::Result<Self> {
        if codes.is_empty() {
            return Ok(self);
        }
        let piece = self.after(&format!("@allow({}) ", codes.join(", ").replace('_', "-")));
        piece.count().map(|_| piece)
    }

    pub fn with_docs(self, comment: &str) -> Self {
        self.after(comment)
    }

    fn after(self, text: &str) -> Self {
        let written = self.written.start + text.len()..self.written.end + text.len();
        Self { text: format!("{text}{}", self.text), written, ..self }
    }
}

pub(super) struct Source {
    text: String,
    /// Where each piece starts, in order. The first starts at 0.
    starts: Vec<Start>,
}

struct Start {
    offset: usize,
    span: Span,
    /// That of the piece, counted from `offset`.
    written: Range<usize>,
}

impl Source {
    pub fn new(docs: &str, name: &str, span: Span) -> syn::Result<Self> {
        check_name(name, span)?;
        Ok(Self {
            text: format!("{docs}grammar {name};\n"),
            starts: vec![Start { offset: 0, span, written: 0..0 }],
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn add(&mut self, piece: &Piece) {
        self.starts.push(Start {
            offset: self.text.len(),
            span: piece.span,
            written: piece.written.clone(),
        });
        self.text.extend([&piece.text, "\n"]);
    }

    /// Adds a mode with `tokens`, of which there is at least one.
    pub fn add_mode(&mut self, name: &str, tokens: &[Piece]) -> syn::Result<()> {
        let span = tokens[0].span;
        check_name(name, span)?;
        self.add(&Piece { text: format!("mode {name} {{"), span, written: 0..0 });
        tokens.iter().for_each(|token| self.add(token));
        self.text.push_str("}\n");
        Ok(())
    }

    /// The attribute that `range` comes from.
    pub fn span(&self, range: TextRange) -> Span {
        self.start(range).span
    }

    fn start(&self, range: TextRange) -> &Start {
        &self.starts[self.starts.partition_point(|it| it.offset <= range.start().into()) - 1]
    }

    /// A note with the line of `range`, if that is in a string of several. On stable Rust, a macro can
    /// point only at the whole string.
    pub fn line(&self, range: TextRange) -> Option<String> {
        let Start { offset, written, .. } = self.start(range);
        let string = &self.text[*offset..][written.clone()];
        let within = usize::from(range.start()).checked_sub(offset + written.start)?;
        // What is lacking at the end belongs to the last line that has any text.
        let within = TextSize::new(within.min(string.trim_end().len()) as u32);
        let (line, column) = line_and_column(string, within);
        let shown =
            string.replace("\r\n", "\n").split(['\n', '\r']).nth(line - 1)?.trim().to_owned();
        let note = format!("at line {line}, column {column} of this string: `{shown}`");
        string.contains(['\n', '\r']).then_some(note)
    }

    /// Each error at its attribute.
    pub fn errors(&self, error: &GrammarError) -> Error {
        errors::of_grammar(error, |fault| {
            Error::new(self.span(fault.range()), self.describe(fault))
        })
    }

    /// An attribute can be long, so notes quote the places in it.
    pub fn describe(&self, fault: &GrammarDiagnostic) -> String {
        let notes = fault.labels().iter().map(|label| {
            match self.text[label.range()].trim().lines().next() {
                Some(place) => format!("at `{place}`: {}", label.message()),
                None => label.message().to_owned(),
            }
        });
        errors::describe(fault, self.line(fault.range()).into_iter().chain(notes))
    }
}

fn check_name(name: &str, span: Span) -> syn::Result<()> {
    Grammar::builder(name).build().map(drop).map_err(|error| at(span, &error))
}

fn at(span: Span, error: &GrammarError) -> Error {
    errors::of_grammar(error, |fault| Error::new(span, errors::describe(fault, std::iter::empty())))
}
