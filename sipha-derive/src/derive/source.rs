//! The text of a derived grammar, in which each place leads back to an attribute.
//!
//! Nothing is added until it has been read alone, so no attribute can reach into the next one.

use proc_macro2::Span;
use sipha_core::TextRange;
use sipha_grammar::builder::GrammarBuilder;
use sipha_grammar::diagnostic::refusal;
use sipha_grammar::model::Declarations;
use sipha_grammar::{Grammar, GrammarDiagnostic, GrammarError, notation};
use syn::Error;

use crate::errors;

/// Whole declarations in the notation, with the attribute that they come from.
pub(super) struct Piece {
    text: String,
    span: Span,
}

impl Piece {
    /// Declarations that the user wrote, and how many there are.
    pub fn written(text: String, span: Span) -> syn::Result<(Self, usize)> {
        // Only its syntax can be judged alone: the names that it uses are declared in other pieces.
        let mut faults = Vec::new();
        let alone = notation::read(&format!("grammar piece;\n{text}"), &mut faults);
        let Some(count) = alone.filter(|_| faults.is_empty()).map(|it| it.items.len()) else {
            return Err(at(span, &refusal(faults, None)));
        };
        Ok((Self { text, span }, count))
    }

    /// The one declaration that `declare` makes. The printer escapes its literals and patterns.
    pub fn built(
        span: Span,
        declare: impl FnOnce(GrammarBuilder) -> GrammarBuilder,
    ) -> syn::Result<Self> {
        let alone = declare(Grammar::builder("piece")).build().map_err(|error| at(span, &error))?;
        Ok(Self {
            text: Declarations::of(&alone).items.iter().map(ToString::to_string).collect(),
            span,
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn with_docs(self, comment: &str) -> Self {
        Self { text: format!("{comment}{}", self.text), ..self }
    }
}

pub(super) struct Source {
    text: String,
    /// Where each piece starts, in order. The first starts at 0.
    starts: Vec<(usize, Span)>,
}

impl Source {
    pub fn new(docs: &str, name: &str, span: Span) -> syn::Result<Self> {
        check_name(name, span)?;
        Ok(Self { text: format!("{docs}grammar {name};\n"), starts: vec![(0, span)] })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn add(&mut self, piece: &Piece) {
        self.starts.push((self.text.len(), piece.span));
        self.text.extend([&piece.text, "\n"]);
    }

    /// Adds a mode with `tokens`, of which there is at least one.
    pub fn add_mode(&mut self, name: &str, tokens: &[Piece]) -> syn::Result<()> {
        let span = tokens[0].span;
        check_name(name, span)?;
        self.add(&Piece { text: format!("mode {name} {{"), span });
        tokens.iter().for_each(|token| self.add(token));
        self.text.push_str("}\n");
        Ok(())
    }

    /// The attribute that `range` comes from.
    pub fn span(&self, range: TextRange) -> Span {
        let after = self.starts.partition_point(|&(start, _)| start <= range.start().into());
        self.starts[after - 1].1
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
        errors::describe(fault, notes)
    }
}

fn check_name(name: &str, span: Span) -> syn::Result<()> {
    Grammar::builder(name).build().map(drop).map_err(|error| at(span, &error))
}

fn at(span: Span, error: &GrammarError) -> Error {
    errors::of_grammar(error, |fault| Error::new(span, errors::describe(fault, std::iter::empty())))
}
