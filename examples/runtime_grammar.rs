//! A grammar built at run time, for a query language whose operators come from a table.
//!
//! `cargo run --example runtime_grammar`

use std::error::Error;

use sipha::grammar::{Fixity, GrammarError, RuleDef, TokenDef, choice, literal, name, sequence};
use sipha::{Grammar, Parser};

/// One level of precedence, as a program might read it from its settings.
struct Level<'a> {
    fixity: Fixity,
    node: &'a str,
    spellings: &'a [&'a str],
}

/// The grammar of queries with these `levels`, loosest first.
fn grammar(levels: &[Level<'_>]) -> Result<Grammar, GrammarError> {
    let group = sequence([literal("("), name("query"), literal(")")]).wrap("Group");
    let mut query = RuleDef::new(name("WORD").wrap("Term").or(group)).description("a query");
    for level in levels {
        let operator = choice(level.spellings.iter().copied().map(literal));
        query = query.operator(level.fixity, level.node, operator);
    }
    Grammar::builder("search")
        .skip("SPACE", TokenDef::pattern(r"\s+"))
        .token("WORD", TokenDef::pattern("[a-z]+"))
        .rule("Search", name("query"))
        .rule("query", query)
        .build()
}

/// Builds the grammar, prints it, and parses with it.
pub fn main() -> Result<(), Box<dyn Error>> {
    let grammar = grammar(&[
        Level { fixity: Fixity::Left, node: "Or", spellings: &["or", "|"] },
        Level { fixity: Fixity::Left, node: "And", spellings: &["and", "&"] },
        Level { fixity: Fixity::Prefix, node: "Not", spellings: &["not"] },
    ])?;

    // A grammar prints as notation, which can be saved and loaded again.
    println!("{grammar}");
    assert_eq!(Grammar::parse(&grammar.to_string())?, grammar);

    let parser = Parser::new(&grammar)?;
    let parse = parser.parse("tea | milk and not sugar");
    println!("{parse:#?}");
    assert_eq!(
        parse.tree().sexp().to_string(),
        r#"(Search (Or (Term "tea") "|" (And (Term "milk") "and" (Not "not" (Term "sugar")))))"#,
    );

    // With no enum to match on, kinds are looked up by name.
    let term = parser.language().kind("Term").ok_or("the grammar has no `Term`")?;
    let terms = parse.root().descendants().filter(|node| node.kind() == term);
    assert_eq!(terms.map(|node| node.text()).collect::<Vec<_>>(), ["tea", "milk", "sugar"]);

    let messages: Vec<_> = parser.parse("tea and").diagnostics().map(|it| it.message()).collect();
    assert_eq!(messages, ["expected a query, found the end of the text"]);
    Ok(())
}
