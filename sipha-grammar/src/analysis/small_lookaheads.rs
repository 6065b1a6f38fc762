//! Lookaheads that one token and the gap before it settle. They become tests, which every backend runs.

use hashbrown::HashMap;
use sipha_core::Kind;
use sipha_core::language::{Gaps, LanguageTables};

use super::FirstSets;
use crate::ir::{Expr, Form, Guard, Rule, RuleId};
use crate::limits;

/// How many rules deep a lookahead is followed.
const DEEPEST: usize = 8;

/// Turns each small lookahead of `rules` into a test. Says whether there is any test.
pub(super) fn to_tests(rules: &mut [Rule], sets: &FirstSets, language: &LanguageTables) -> bool {
    let is_test = |form: &Form| matches!(form, Form::Test(_) | Form::Ahead(_) | Form::NotAhead(_));
    if !rules.iter().flat_map(Rule::bodies).any(|body| body.has(is_test)) {
        return false;
    }
    let written = rules.to_vec();
    let tests_left = limits::TABLE_ENTRIES / 4 / language.kinds.len();
    let mut reader = Reader { rules: &written, sets, language, known: HashMap::new(), tests_left };
    rules.iter_mut().flat_map(Rule::bodies_mut).for_each(|body| reader.convert(body));
    true
}

/// An expression whose success the next token settles.
#[derive(Clone)]
struct Small {
    succeeds: Guard,
    /// Whether it can consume that token.
    consumes: bool,
}

struct Reader<'a> {
    rules: &'a [Rule],
    sets: &'a FirstSets,
    language: &'a LanguageTables,
    /// By a rule and its depth.
    known: HashMap<(RuleId, usize), Option<Small>>,
    /// How many more lookaheads may become tests. Each takes a row of a table, which `peg` can do without.
    tests_left: usize,
}

impl Reader<'_> {
    fn convert(&mut self, expr: &mut Expr) {
        let is_lookahead =
            matches!(expr.form, Form::Ahead(_) | Form::NotAhead(_)) && self.tests_left > 0;
        let may_be_small = is_lookahead || matches!(expr.form, Form::Test(_));
        match may_be_small.then(|| self.small(expr, 0)).flatten() {
            Some(small) => {
                self.tests_left -= usize::from(is_lookahead);
                expr.form = Form::Test(small.succeeds);
            }
            None => expr.parts_mut().iter_mut().for_each(|part| self.convert(part)),
        }
    }

    fn small(&mut self, expr: &Expr, depth: usize) -> Option<Small> {
        let test = |succeeds: Guard| Small { succeeds, consumes: false };
        let token = |tokens| Small { succeeds: Guard::of_tokens(tokens), consumes: true };
        Some(match &expr.form {
            Form::Token(kind) => token(self.sets.matching(*kind)),
            Form::Any(kinds) => token(kinds),
            Form::Test(guard) => test(self.by_kind(guard)),
            Form::Ahead(inner) => test(self.small(inner, depth)?.succeeds),
            Form::NotAhead(inner) => test(self.small(inner, depth)?.succeeds.negated()),
            Form::Labelled(_, inner) => self.small(inner, depth)?,
            Form::Call(rule) => self.rule(*rule, depth + 1)?,
            Form::Choice { alternatives, .. } => {
                alternatives.iter().try_fold(test(Guard::NEVER), |all, it| {
                    let Small { succeeds, consumes } = self.small(it, depth)?;
                    let succeeds = all.succeeds.or(&succeeds);
                    Some(Small { succeeds, consumes: all.consumes || consumes })
                })?
            }
            Form::Sequence(items) => {
                let mut items = items.iter().filter(|it| !matches!(it.form, Form::Wrap(_)));
                items.try_fold(test(Guard::ALWAYS), |all, it| {
                    let next = self.small(it, depth).filter(|_| !all.consumes)?;
                    Some(Small { succeeds: all.succeeds.and(&next.succeeds), ..next })
                })?
            }
            Form::Wrap(_) => test(Guard::ALWAYS),
            Form::Repeat(_)
            | Form::Check(_)
            | Form::Commit
            | Form::LabelSoFar(_)
            | Form::Hoist(_) => return None,
        })
    }

    fn rule(&mut self, id: RuleId, depth: usize) -> Option<Small> {
        let rule = &self.rules[id.index()];
        if depth > DEEPEST || !rule.operators.is_empty() {
            return None;
        }
        if let Some(known) = self.known.get(&(id, depth)) {
            return known.clone();
        }
        let small = self.small(&rule.body, depth);
        self.known.insert((id, depth), small.clone());
        small
    }

    /// A test of the gap, with the end of the text told by the kind of the next token wherever that
    /// can tell it. Only the line break and the dedents that `layout` makes can stand there or elsewhere.
    fn by_kind(&self, guard: &Guard) -> Guard {
        let gaps = guard.at(Kind::END);
        let judged_by = |half: Gaps| {
            let sorts = [Gaps::JOINED, Gaps::SPACED, Gaps::NEWLINE].into_iter();
            sorts.filter(|sort| sort.meets(gaps & half)).fold(Gaps::NONE, |all, it| all | it)
        };
        let layout = self.language.lexer.layout.iter().flat_map(|it| [it.newline, it.dedent]);
        let exceptions = layout.map(|kind| (kind, gaps)).chain([(Kind::END, judged_by(Gaps::END))]);
        Guard::with_exceptions(judged_by(!Gaps::END), exceptions.collect())
    }
}
