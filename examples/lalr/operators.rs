//! The productions of an `operators` rule: a nonterminal for each level, as in a textbook.
//!
//! `e = operators(N) { left Sum = '+'; prefix Minus = '-'; right Power = '^'; };` becomes:
//!
//! ```text
//! e  -> e0
//! e0 -> e1 | e0 '+' e1
//! e1 -> e2
//! e2 -> e3 | e3 '^' e2
//! e3 -> N  | '-' e2
//! ```
//!
//! A prefix operator may start any operand, as in `a ^ -b`, so it stands beside the atom. That makes
//! `-a ^ b` ambiguous. To settle it, a production that ends with an operand forbids the operators
//! that this operand could have taken: `'-' e2` cannot be reduced before a `'^'`.

use sipha::grammar::Fixity;
use sipha::grammar::view::{OperatorView, RuleView};

use super::bnf::{NonterminalId, Production, Role, Symbol, Tokens, Way};
use super::expressions::Translator;
use super::refusal::Refusal;

pub fn translate(translator: &mut Translator<'_>) -> Result<(), Refusal> {
    let rule = translator.rule;
    let operators: Vec<_> = rule.operators().collect();
    let levels: Vec<_> = operators.chunk_by(|a, b| a.level() == b.level()).collect();
    let atom = levels.len();
    let operands: Vec<_> =
        (0..=atom).map(|it| translator.bnf.add_nonterminal(rule, Role::Operand(it))).collect();
    let operand = |level: usize, label: Option<&str>| {
        let mut way = Way::of(Symbol::Nonterminal(operands[level]));
        if let Some(label) = label {
            way.label(label);
        }
        way
    };
    let taken_by = operators_by_operand(rule, &levels);
    let production = |nonterminal, way, node, forbidden_from: usize| Production {
        forbidden: taken_by[forbidden_from].clone(),
        ..Production::new(nonterminal, way, node)
    };

    let whole = production(NonterminalId::of(rule), operand(0, None), rule.node(), 0);
    translator.bnf.add_production(whole);
    for way in translator.body(rule.body())? {
        translator.bnf.add_production(Production::new(operands[atom], way, None));
    }
    for (own, &level) in levels.iter().enumerate() {
        let tighter = own + 1;
        // Each is a level: of the result, of the operands, and the loosest that may not come next.
        let (result, before, after, forbidden_from) = match level[0].fixity() {
            Fixity::Left => (own, Some(own), Some(tighter), tighter),
            Fixity::Right => (own, Some(tighter), Some(own), own),
            Fixity::None => (own, Some(tighter), Some(tighter), own),
            Fixity::Prefix => (atom, None, Some(tighter), tighter),
            Fixity::Postfix => (own, Some(own), None, tighter),
            _ => {
                let rule = rule.name().to_owned();
                return Err(Refusal::Unsupported {
                    rule,
                    form: "an operator of an unknown fixity",
                });
            }
        };
        let lone = production(operands[own], operand(tighter, None), None, forbidden_from);
        translator.bnf.add_production(lone);
        for operator in level {
            let left = before.map(|it| operand(it, operator.label_before())).unwrap_or_default();
            let right = after.map(|it| operand(it, operator.label_after())).unwrap_or_default();
            for middle in translator.body(operator.body())? {
                let (way, node) = (left.then(&middle).then(&right), Some(operator.node()));
                let applied = production(operands[result], way, node, forbidden_from);
                translator.bnf.add_production(applied);
            }
        }
    }
    Ok(())
}

/// For the operand of each level and then the atom, the tokens with which only it can go on.
///
/// If `'<'` is looser than `'<' '<'`, one token does not say which comes next. Such a token is left
/// out here, so that the table names the conflict.
fn operators_by_operand(rule: RuleView<'_>, levels: &[&[OperatorView<'_>]]) -> Vec<Tokens> {
    let first = |level: &&[OperatorView<'_>]| {
        let mut tokens = Tokens::new();
        for operator in level.iter().filter(|it| it.fixity() != Fixity::Prefix) {
            tokens.extend(operator.body().first());
            // In `left Apply = ;` the operator is empty, and the next operand starts at once.
            tokens.extend(rule.first().filter(|_| operator.body().is_nullable()));
        }
        tokens
    };
    let by_level: Vec<Tokens> = levels.iter().map(first).collect();
    let mut remaining: Tokens = by_level.iter().flatten().copied().collect();
    let mut by_operand = vec![remaining.clone()];
    for looser in &by_level {
        remaining = &remaining - looser;
        by_operand.push(remaining.clone());
    }
    by_operand
}
