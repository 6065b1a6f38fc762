//! A backend of your own that runs any grammar of its class: a table-driven LALR(1) parser.
//!
//! It reads the grammar through `sipha::grammar::view` and parses through `sipha::backend::Driver`,
//! so it gives the trees of the built-in backends and reuses them after an edit. The data flows
//! through the files in this order:
//!
//! | file | makes |
//! | --- | --- |
//! | `translation.rs`, with `expressions.rs`, `fragment.rs` and `operators.rs` | The plain productions of `bnf.rs`, from the rules |
//! | `automaton.rs` | The states, from the productions |
//! | `table.rs`, with `messages.rs` | An action for each state and token, or the reason why there is none |
//! | `parser.rs` | A tree, from the table and a text |
//!
//! Run it with `cargo run --example lalr`.

mod automaton;
mod bnf;
mod expressions;
mod fragment;
mod messages;
mod operators;
mod parser;
mod refusal;
mod table;
mod translation;

use std::error::Error;

use sipha::incremental::TextEdit;
use sipha::{Document, Grammar, ParseOptions};

pub use self::parser::Lalr;

/// No fixed lookahead tells an `Assign` from a `Call`, and `Field` is left-recursive.
const STATEMENTS: &str = r"
    grammar statements;
    skip  SPACE = /\s+/;
    token NAME  = /[a-z][a-z0-9]*/;

    File      = statement*;
    statement = Assign | Call | If;
    Assign    = target:path '=' value:path ';';
    Call      = callee:path '(' (argument:path % ',')? ')' ';';
    If        = 'if' NAME statement ('else' statement)?;
    path      = NAME | Field;
    Field     = path '.' NAME;
";

const AMBIGUOUS: &str = "grammar sums; Sum = Sum '+' Sum | '1';";

/// Parses a text, edits a long one, and shows how a conflict is named.
pub fn main() -> Result<(), Box<dyn Error>> {
    let parser = Lalr::new(&Grammar::parse(STATEMENTS)?)?;
    parser.warnings().for_each(|warning| println!("warning: {warning}"));
    let entry = parser.entry();
    let open =
        |text: &str| Document::with_backend(parser.clone(), entry, text, ParseOptions::default());

    let tree = open("a.b = c;")?.tree().sexp().to_string();
    println!("{tree}");
    assert_eq!(tree, r#"(File (Assign (Field "a" "." "b") "=" "c" ";"))"#);

    let text: String = (0..5000).map(|n| format!("if ready queue.push(job{n});\n")).collect();
    let mut document = open(&text)?;
    let at = u32::try_from(text.find("job2500").ok_or("no such job")?)?;
    for (typed, at, errors) in [(", ", at, 1), ("first", at, 0)] {
        let outcome = document.edit(&[TextEdit::insert(at.into(), typed.to_owned())])?;
        let stats = outcome.stats();
        println!("typed `{typed}`: reused {} of {} bytes", stats.reused_bytes, stats.total_bytes);
        assert_eq!(document.tree().error_count(), errors);
        for diagnostic in document.diagnostics() {
            println!("  {:?}: {diagnostic}", diagnostic.range());
        }
    }

    let refusal = Lalr::new(&Grammar::parse(AMBIGUOUS)?).err().ok_or("no conflict was found")?;
    println!("{refusal}");
    Ok(())
}
