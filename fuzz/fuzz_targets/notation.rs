//! Any text is a grammar or an error that renders, and a sound grammar prints as itself.

#![no_main]

use sipha::Grammar;
use sipha::backend::Backend;
use sipha::grammar::{GrammarDiagnostic, check};
use sipha::render::Renderer;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let grammar = match Grammar::parse(text) {
        Ok(grammar) => grammar,
        Err(error) => return render(text, error.diagnostics()),
    };
    render(text, check(&grammar, Backend::Auto).diagnostics());
    let printed = grammar.to_string();
    assert_eq!(Grammar::parse(&printed).expect("a printed grammar loads"), grammar);
});

fn render(text: &str, diagnostics: &[GrammarDiagnostic]) {
    for diagnostic in diagnostics {
        let shown = Renderer::new("input").grammar_diagnostic(Some(text), diagnostic);
        assert!(shown.contains(diagnostic.code().as_str()));
    }
}
