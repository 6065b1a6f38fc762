//! From the rules of a grammar to plain productions.

use sipha::grammar::view::GrammarView;

use super::bnf::{Bnf, NonterminalId, Production, Role, Symbol, Way};
use super::expressions::Translator;
use super::operators;
use super::refusal::{Budget, Refusal};

pub fn translate(grammar: &GrammarView, budget: &mut Budget) -> Result<Bnf, Refusal> {
    let (mut bnf, entry) = (Bnf::default(), grammar.entry());
    for rule in grammar.rules() {
        bnf.add_nonterminal(rule, Role::Rule);
    }
    let start = bnf.add_nonterminal(entry, Role::Rule);
    let whole_text = Way::of(Symbol::Nonterminal(NonterminalId::of(entry)));
    bnf.add_production(Production::new(start, whole_text, None));

    let mut translator = Translator::new(bnf, entry, budget);
    for rule in grammar.rules() {
        translator.rule = rule;
        if rule.operators().len() > 0 {
            operators::translate(&mut translator)?;
        } else {
            for way in translator.body(rule.body())? {
                let production = Production::new(NonterminalId::of(rule), way, rule.node());
                translator.bnf.add_production(production);
            }
        }
    }
    let mut bnf = translator.bnf;
    bnf.complete_first_sets(budget)?;
    Ok(bnf)
}
