//! Every grammar loads, and every piece of Rust is run as it is shown.

use std::io;

use sipha::backend::Backend;
use sipha::grammar::{Base, check};
use sipha::{Grammar, Parser};

use crate::page::{self, Page};

/// The file `calc.sipha` is the grammar `calc` on the same page.
fn base_on(page: &Page, base: Base<'_>) -> io::Result<String> {
    let Base::File(path) = base else { return Err(io::ErrorKind::Unsupported.into()) };
    let header = format!("grammar {};", path.with_extension("").display());
    let found = page.code_in("sipha").find(|code| code.contains(&header));
    Ok(found.ok_or(io::ErrorKind::NotFound)?.to_owned())
}

#[test]
fn every_grammar_loads_with_no_warning() {
    let mut count = 0;
    for page in page::all() {
        for code in page.code_in("sipha") {
            let grammar = Grammar::parse_with(code, |base| base_on(&page, base))
                .and_then(|it| Parser::new(&it).map(|_| it));
            let grammar = grammar.unwrap_or_else(|error| panic!("{page}: {error}\n{code}"));
            assert_eq!(check(&grammar, Backend::Auto).diagnostics(), [], "{page}:\n{code}");
            count += 1;
        }
    }
    assert!(count > 10, "only {count} grammars were found");
}

#[test]
fn every_page_with_rust_is_a_doctest() {
    let doctests = include_str!("../../doctests.rs");
    for page in page::chapters().iter().filter(|page| page.code_in("rust").next().is_some()) {
        assert!(doctests.contains(&format!("\"src/{page}\"")), "add {page} to doctests.rs");
    }
}

#[test]
fn no_rust_is_hidden_or_left_unrun() {
    for page in page::all() {
        for block in &page.blocks {
            let is_plain = !block.info.is_empty() && !block.info.contains([',', ' ']);
            assert!(is_plain, "{page}: a fence names its language alone:\n{}", block.code);
        }
        for line in page.code_in("rust").flat_map(str::lines) {
            let is_hidden = line.split_whitespace().next() == Some("#") || line.contains("{{#");
            assert!(!is_hidden, "{page}: plain Markdown would show `{line}`");
        }
    }
}
