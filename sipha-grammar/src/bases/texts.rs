//! The texts of a grammar and its bases, and the way from a range of the model back to one of them.
//!
//! Ranges count through all of the texts, as if each base came after the grammar that extends it. So no
//! later stage needs to know that there are several, and a range says which text it is in.

use std::sync::OnceLock;

use sipha_core::{DiagnosticLabel, TextRange, TextSize};

use super::allowances::Allowances;
use crate::diagnostic::{lines_and_columns, tidy};
use crate::model::Declarations;
use crate::{GrammarDiagnostic, GrammarError, limits};

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(crate) struct Texts {
    own: String,
    origin: Origin,
    bases: Vec<BaseText>,
    /// Where the grammar names its base.
    clause: TextRange,
    allowances: Allowances,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Written,
    /// Printed from a builder. No user has seen the texts, so no message gives a place in them.
    Printed,
}

struct BaseText {
    name: String,
    text: String,
    /// One past the end of the text before it, since a fault may be at that end.
    start: usize,
}

impl Texts {
    pub fn written(text: &str) -> Self {
        let (clause, allowances) = Default::default();
        Self {
            own: text.to_owned(),
            origin: Origin::Written,
            bases: Vec::new(),
            clause,
            allowances,
        }
    }

    pub fn printed(text: &str) -> Self {
        Self { origin: Origin::Printed, ..Self::written(text) }
    }

    pub fn own(&self) -> &str {
        &self.own
    }

    pub fn source(&self) -> Option<&str> {
        (self.origin == Origin::Written).then_some(&self.own)
    }

    /// Takes note of what the grammar's own text says about faults.
    pub(super) fn note(&mut self, own: &Declarations) {
        self.clause = own.base.as_ref().map(|clause| clause.range).unwrap_or_default();
        self.allowances = Allowances::of(own);
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.own()).chain(self.bases.iter().map(|base| base.text.as_str()))
    }

    /// Each text that a user has written: the name of its base, where its ranges start, and itself.
    pub fn sources(&self) -> impl Iterator<Item = (Option<&str>, usize, &str)> {
        let bases =
            self.bases.iter().map(|it| (Some(it.name.as_str()), it.start, it.text.as_str()));
        let all = std::iter::once((None, 0, self.own())).chain(bases);
        all.filter(|_| self.origin == Origin::Written)
    }

    fn next_start(&self) -> usize {
        self.all().map(|text| text.len() + 1).sum()
    }

    pub(super) fn has_room_for(&self, text: &str) -> bool {
        self.next_start() + text.len() <= limits::GRAMMAR_BYTES
    }

    /// Adds a base. Gives its text after as many blanks as put its ranges where they belong.
    pub(super) fn add(&mut self, name: String, text: String) -> String {
        let start = self.next_start();
        let unmarked = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&text);
        let padded = " ".repeat(start + text.len() - unmarked.len()) + unmarked;
        self.bases.push(BaseText { name, text, start });
        padded
    }

    pub fn refusal(&self, faults: Vec<GrammarDiagnostic>) -> GrammarError {
        GrammarError::new(self.place(faults), self.source())
    }

    /// The `faults` that concern the grammar, in order, and with every range in its own text.
    pub fn place(&self, mut faults: Vec<GrammarDiagnostic>) -> Vec<GrammarDiagnostic> {
        faults.retain(|fault| self.is_shown(fault));
        let faults = tidy(faults);
        let mut starts: Vec<TextSize> =
            faults.iter().flat_map(places).map(TextRange::start).collect();
        starts.sort_unstable();
        let lines = OnceLock::new();
        let place = |range: TextRange, words: &str| match (self.base_at(range), self.origin) {
            (None, Origin::Printed) => (TextRange::default(), words.to_owned()),
            (None, Origin::Written) => {
                let end = range.end().min(TextSize::new(self.own.len() as u32));
                (TextRange::new(range.start(), end), words.to_owned())
            }
            (Some(base), Origin::Printed) => {
                (TextRange::default(), format!("in the base `{}`: {words}", base.name))
            }
            (Some(base), Origin::Written) => {
                let index = starts.partition_point(|&start| start < range.start());
                let (line, column) = lines.get_or_init(|| self.lines(&starts))[index];
                (self.clause, format!("in {}:{line}:{column}: {words}", base.name))
            }
        };
        let mut faults: Vec<_> = faults.into_iter().map(|fault| fault.moved(place)).collect();
        faults.sort_by_key(|fault| fault.range().start());
        faults
    }

    /// A warning in a base concerns the grammar only if a part of its own is the cause.
    fn is_shown(&self, fault: &GrammarDiagnostic) -> bool {
        let causes = if fault.code().is_unused() { 1 } else { usize::MAX };
        let own = places(fault).take(causes).find(|&range| self.base_at(range).is_none());
        fault.is_error() || own.is_some_and(|range| !self.allowances.covers(fault.code(), range))
    }

    fn base_at(&self, range: TextRange) -> Option<&BaseText> {
        self.bases.iter().rfind(|base| base.start <= range.start().into())
    }

    /// The line and column of each of `starts`, which ascend, in the text that it is in.
    fn lines(&self, starts: &[TextSize]) -> Vec<(usize, usize)> {
        let (mut lines, mut start) = (Vec::new(), 0);
        for text in self.all() {
            let rest = starts[lines.len()..].iter().map(|&it| usize::from(it) - start);
            let within = rest.take_while(|&offset| offset <= text.len());
            lines.extend(lines_and_columns(text, within.map(|it| TextSize::new(it as u32))));
            start += text.len() + 1;
        }
        lines
    }
}

fn places(fault: &GrammarDiagnostic) -> impl Iterator<Item = TextRange> {
    std::iter::once(fault.range()).chain(fault.labels().iter().map(DiagnosticLabel::range))
}
