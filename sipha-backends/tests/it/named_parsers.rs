//! `LlParser`, `PrattParser` and `PegParser`, used by their own names.

use sipha::backend::{Backend, LlParser, ParserBackend, PegParser, PrattParser};
use sipha::grammar::GrammarCode;
use sipha::incremental::{IncrementalSession, TextEdit};
use sipha::syntax::Kind;
use sipha::testing::{check_edits, random_edits};
use sipha::{Document, Grammar, ParseError, ParseOptions, Parser};

fn calc() -> Grammar {
    Grammar::parse(include_str!("../../../sipha-languages/grammars/calc.sipha")).unwrap()
}

fn check<B>(mut parser: B, entry: Kind, backend: Backend)
where
    B: ParserBackend<Kind = Kind> + Send + Sync + 'static,
{
    let line = "let r = -2.5 ^ 2; print f(r * (1 + r));\n";
    check_edits(&mut parser, entry, line, &random_edits(line, 1, 40)).unwrap();
    let session = IncrementalSession::new(None, &[]);
    let refusal = parser.parse_with_session("1".into(), Kind::END, &session).unwrap_err();
    assert!(matches!(refusal, ParseError::NotAnEntry(_)));

    let text = line.repeat(5000);
    let mut document =
        Document::with_backend(parser, entry, &text, ParseOptions::default()).unwrap();
    let outcome = document.edit(&[TextEdit::insert(100_000.into(), "1 + ".into())]).unwrap();
    assert!(outcome.stats().reused_bytes > text.len() / 100 * 99, "{backend}: {outcome:?}");
    let picked = Parser::with_backend(&calc(), backend).unwrap();
    assert!(document.tree() == picked.parse(&document.text()).tree(), "{backend}");
}

#[test]
fn each_parses_and_reuses_as_the_parser_that_picks_it_does() {
    let (ll, pratt) = (LlParser::new(&calc()).unwrap(), PrattParser::new(&calc()).unwrap());
    let peg = PegParser::new(&calc()).unwrap();
    assert_eq!(ll.language().kind_name(ll.entry()), peg.language().kind_name(peg.entry()));
    check(ll.clone(), ll.entry(), Backend::Ll);
    check(pratt.cast(), pratt.entry(), Backend::Pratt);
    check(peg.clone(), peg.entry(), Backend::Peg);
}

#[test]
fn only_peg_takes_a_conflict_whatever_the_grammar_names() {
    let grammar = Grammar::parse("grammar g; backend ll; File = 'x'* 'a' | 'x'* 'b';").unwrap();
    for error in [LlParser::new(&grammar).unwrap_err(), PrattParser::new(&grammar).unwrap_err()] {
        assert_eq!(error.diagnostics()[0].code(), GrammarCode::Conflict);
    }
    assert!(PegParser::new(&grammar).is_ok());
    assert!(PegParser::new(&Grammar::parse("grammar g; File = missing;").unwrap()).is_err());
}
