//! Where the first error of a text arises, and which alternatives match before it.
//!
//! What comes after an error is recovery's guess, and says little of a grammar.

use hashbrown::HashSet;
use sipha_core::{Diagnostic, GreenNode};

use super::event::{Event, Failure, Listener, Outcome};
use super::outline::{Outline, PartId, Sort};
use super::scopes::Scopes;

/// What one text shows of a grammar.
pub struct Survey {
    /// There is none if the text has no error.
    pub first_error: Option<FirstError>,
    /// What it has used.
    pub coverage: Coverage,
}

/// The first error that a parse meets.
pub struct FirstError {
    /// What is reported for it.
    pub diagnostic: Diagnostic,
    /// The innermost rule that is open. There is none after the end of the entry rule.
    pub rule: Option<PartId>,
    /// The innermost of those that make a node.
    pub node: Option<PartId>,
    /// The start of the token at which it is found.
    pub(super) start: u32,
}

/// The alternatives that texts have used.
#[derive(Default)]
pub struct Coverage {
    tried: HashSet<PartId>,
    /// Those that have matched to their ends, if only in an attempt that was taken back.
    matched: HashSet<PartId>,
}

impl Coverage {
    /// Adds what `other` has, which is of the same inspector.
    pub fn add(&mut self, other: &Self) {
        self.tried.extend(&other.tried);
        self.matched.extend(&other.matched);
    }

    /// Whether `alternative` has been entered, with or without success.
    pub fn has_tried(&self, alternative: PartId) -> bool {
        self.tried.contains(&alternative)
    }

    pub(super) fn never_taken(&self, scopes: &Scopes, outline: &Outline) -> Vec<PartId> {
        let is_untaken =
            |it: &PartId| outline.sort(*it) == Sort::Alternative && !self.matched.contains(it);
        let untaken: HashSet<PartId> = scopes.alternatives().filter(is_untaken).collect();
        let is_outermost = |&part: &PartId| {
            outline.alternatives_around(part).all(|it| it == part || !untaken.contains(&it))
        };
        let mut listed: Vec<PartId> = untaken.iter().copied().filter(is_outermost).collect();
        listed.sort_by_cached_key(|&it| {
            (outline.rule_of(it), outline.location(it).map(|at| (at.line, at.column)), it)
        });
        listed
    }
}

/// The start of a token that was refused, and the rules that were open.
#[derive(Clone, Copy, Default)]
struct Refusal {
    start: u32,
    rule: Option<PartId>,
    node: Option<PartId>,
}

pub(super) struct Surveyor<'o> {
    outline: &'o Outline,
    coverage: Coverage,
    /// The open rules, each with the innermost up to it that makes a node.
    rules: Vec<(PartId, Option<PartId>)>,
    last: Refusal,
    /// The first of those that are furthest on in the text.
    furthest: Refusal,
    has_error: bool,
}

impl<'o> Surveyor<'o> {
    pub fn new(outline: &'o Outline) -> Self {
        let (last, furthest) = Default::default();
        Self {
            outline,
            coverage: Coverage::default(),
            rules: Vec::new(),
            last,
            furthest,
            has_error: false,
        }
    }

    fn note(&mut self, failure: Failure) -> Refusal {
        let (rule, node) = self.rules.last().copied().unzip();
        let refusal = Refusal { start: failure.found.start, rule, node: node.flatten() };
        if refusal.start > self.furthest.start {
            self.furthest = refusal;
        }
        refusal
    }

    pub fn into_survey(self, tree: &GreenNode) -> Survey {
        let start_of = |it: &Diagnostic| u32::from(it.range().start());
        let first_error = tree.diagnostics().next().map(|first| {
            // An `@is` that fails later may be reported before it, at the start of a node.
            let own = tree.diagnostics().find(|it| start_of(it) >= self.last.start);
            let diagnostic = own.filter(|it| start_of(it) == self.last.start).unwrap_or(first);
            let start = start_of(&diagnostic);
            // An attempt that was given up, or a prediction, may have seen further than the last failure.
            let refusal = match self.has_error {
                false => Refusal::default(),
                true if start > self.last.start && start == self.furthest.start => self.furthest,
                true => self.last,
            };
            let Refusal { rule, node, .. } = refusal;
            FirstError { diagnostic, rule, node, start: start.max(refusal.start) }
        });
        Survey { first_error, coverage: self.coverage }
    }
}

impl Listener for Surveyor<'_> {
    fn hear(&mut self, event: Event<'_>) {
        match event {
            _ if self.has_error => {}
            Event::Open(part, _) => match self.outline.sort(part) {
                Sort::Rule => {
                    let makes_node = self.outline.rule_name(part).starts_with(char::is_uppercase);
                    let outer = self.rules.last().and_then(|it| it.1);
                    self.rules.push((part, if makes_node { Some(part) } else { outer }));
                }
                Sort::Alternative => _ = self.coverage.tried.insert(part),
                _ => {}
            },
            Event::Close { part, outcome, implied } => {
                let sort = self.outline.sort(part);
                self.rules.pop_if(|_| sort == Sort::Rule);
                if outcome == Outcome::Matched {
                    let own = (sort == Sort::Alternative).then_some(&part);
                    self.coverage.matched.extend(implied.iter().chain(own));
                }
            }
            Event::Miss(failure) => _ = self.note(failure),
            Event::Fail(failure) => self.last = self.note(failure),
            Event::Error => self.has_error = true,
            Event::Arrive(_)
            | Event::Look(_)
            | Event::Predicted(_)
            | Event::Take { .. }
            | Event::Recalled(_)
            | Event::GoBack(_) => {}
        }
    }
}
