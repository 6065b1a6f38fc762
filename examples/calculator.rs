//! A calculator. One enum is both its grammar and the kinds that its evaluator matches on.
//!
//! `cargo run --example calculator`

use std::error::Error;

use sipha::syntax::WalkEvent;

#[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[grammar(
    r#"
    expr "an expression" = operators(Number | Group) {
        left   Sum        = '+';
        also   Difference = '-';
        left   Product    = '*';
        also   Quotient   = '/';
        prefix Negation   = '-';
        right  Power      = '^';
    };"#
)]
#[rustfmt::skip]
enum Calc {
    #[rule("expr")] Formula,
    #[rule("'(' expr ')'")] Group,
    #[node] Sum,
    #[node] Difference,
    #[node] Product,
    #[node] Quotient,
    #[node] Negation,
    #[node] Power,

    #[regex(r"[0-9]+(\.[0-9]+)?", description = "a number")] Number,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("^")] Caret,
    #[token("(")] Open,
    #[token(")")] Close,
    #[trivia(r"\s+")] Space,
    #[error] Error,
}

/// The value of `formula`, or the first thing that is wrong with it.
pub fn evaluate(formula: &str) -> Result<f64, Box<dyn Error>> {
    let parse = Calc::parser().parse(formula);
    if let Some(diagnostic) = parse.diagnostics().next() {
        return Err(diagnostic.into());
    }

    // A walk leaves a node after its operands, so a stack does in place of recursion, at any depth.
    let mut values: Vec<f64> = Vec::new();
    for event in parse.root().walk() {
        let mut pop = || values.pop().expect("a tree with no errors has all its operands");
        let value = match event {
            WalkEvent::Token(token) if token.kind() == Calc::Number => token.text().parse()?,
            WalkEvent::Leave(node) => match node.kind() {
                Calc::Formula | Calc::Group => continue,
                Calc::Negation => -pop(),
                binary => {
                    let (right, left) = (pop(), pop());
                    match binary {
                        Calc::Sum => left + right,
                        Calc::Difference => left - right,
                        Calc::Product => left * right,
                        Calc::Quotient => left / right,
                        Calc::Power => left.powf(right),
                        other => unreachable!("{other:?} is not an operation"),
                    }
                }
            },
            _ => continue,
        };
        values.push(value);
    }
    Ok(values[0])
}

/// Evaluates some formulas, and one with a mistake.
pub fn main() -> Result<(), Box<dyn Error>> {
    for (formula, expected) in [("1 + 2 * 3", 7.0), ("(8 - 2 - 1) / 2", 2.5), ("-2 ^ 2", -4.0)] {
        let value = evaluate(formula)?;
        println!("{formula} = {value}");
        assert_eq!(value, expected);
    }

    let error = evaluate("1 + * 2").unwrap_err();
    println!("1 + * 2: {error}");
    assert_eq!(error.to_string(), "expected an expression, found `*`");
    Ok(())
}
