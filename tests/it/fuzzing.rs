//! `fuzz` passes sound backends, and catches and shrinks each kind of fault.

use sipha::backend::{Driver, Input, ParserBackend};
use sipha::incremental::IncrementalSession;
use sipha::syntax::Kind;
use sipha::testing::{Finding, Sentences, fuzz};
use sipha::{Grammar, Parse, ParseError, Parser};

const GRAMMAR: &str = "grammar words; skip SPACE = / +/; token NAME = /[a-z]+/;
                       File = (Word | Mark)*; Word = NAME; Mark = '!' | '?';";

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    Nothing,
    /// Each word depends on the length of the text, which is read behind the driver's back.
    #[cfg(feature = "incremental")]
    Peeking,
    /// Every `?` is dropped.
    Losing,
    /// A `?` makes the wrong node.
    Misnaming,
    Panicking,
}

struct Words(Parser, Flaw);

impl ParserBackend for Words {
    type Kind = Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: Kind,
        session: &IncrementalSession<'_>,
    ) -> Result<Parse, ParseError> {
        let Self(parser, flaw) = self;
        let mut text = parser.parse_with_session(input, entry, session)?.tree().text();
        assert!(*flaw != Flaw::Panicking || !text.contains("!?"), "too loud");
        text.retain(|c| *flaw != Flaw::Losing || c != '?');
        let language = parser.language();
        let [word, mark, name, query] =
            ["Word", "Mark", "NAME", "?"].map(|it| language.kind(it).unwrap());

        let mut driver = Driver::new(language, "words", text.as_str().into(), entry, session)?;
        let item = |driver: &mut Driver<'_>| {
            let Some(next) = driver.peek() else { return false };
            let is_word = next == name || *flaw == Flaw::Misnaming && next == query;
            driver.node(if is_word { word } else { mark }, |driver| {
                #[cfg(feature = "incremental")]
                if *flaw == Flaw::Peeking && is_word && text.len() % 2 == 1 {
                    return driver.node(mark, Driver::bump);
                }
                driver.bump();
            });
            true
        };
        driver.node(entry, |driver| driver.repeat(0, item));
        driver.finish()
    }
}

/// What each of some seeds finds in a built-in backend and one with `flaw`.
fn findings(flaw: Flaw, size: usize) -> Vec<Finding> {
    let sentences = Sentences::new(&Grammar::parse(GRAMMAR).unwrap()).unwrap();
    let parser = sentences.parser();
    let mut backends: [Box<dyn ParserBackend<Kind = Kind>>; 2] =
        [Box::new(parser.clone()), Box::new(Words(parser.clone(), flaw))];
    let case = |seed| {
        fuzz(&mut backends, parser.entry(), &sentences.generate(seed, size).unwrap(), seed).err()
    };
    (0..30).filter_map(case).collect()
}

#[test]
fn sound_backends_pass() {
    assert_eq!(findings(Flaw::Nothing, 40), []);
}

/// Counts the parses that start from nothing, and those that follow an edit.
struct Counting(Parser, [usize; 2]);

impl ParserBackend for Counting {
    type Kind = Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: Kind,
        session: &IncrementalSession<'_>,
    ) -> Result<Parse, ParseError> {
        self.1[usize::from(session.old_tree().is_some())] += 1;
        self.0.parse_with_session(input, entry, session)
    }
}

#[test]
fn a_case_parses_each_version_afresh_once_on_each_backend() {
    let parser = Parser::new(&Grammar::parse(GRAMMAR).unwrap()).unwrap();
    for seed in 0..10 {
        let mut backends = [(); 3].map(|()| Counting(parser.clone(), [0, 0]));
        fuzz(&mut backends, parser.entry(), "one two ! three", seed).unwrap();
        for Counting(_, [fresh, edited]) in backends {
            // Each of the three block sizes parses the first text, and then follows every batch.
            let batches = edited / 3;
            assert!((1..=8).contains(&batches));
            assert_eq!(fresh, 3 + 1 + batches);
        }
    }
}

#[test]
#[cfg(feature = "incremental")]
fn reading_behind_the_drivers_back_is_caught_and_shrunk() {
    let mut findings = findings(Flaw::Peeking, 12);
    // Where no edit shows the flaw, the built-in backend's other tree does.
    findings.retain(|finding| finding.backends() != [0, 1]);
    assert!(findings.len() >= 10, "{findings:?}");
    let parser = Parser::new(&Grammar::parse(GRAMMAR).unwrap()).unwrap();
    for finding in findings {
        let [batch] = finding.batches() else { panic!("{finding:?}") };
        assert!(finding.text().len() <= 6 && batch.len() == 1, "{finding:?}");
        assert_eq!((finding.backends(), finding.block_size()), (&[1][..], 1));

        let mut backend = Words(parser.clone(), Flaw::Peeking);
        let (text, batches) = (finding.text(), finding.batches());
        let again = sipha::testing::check_edits(&mut backend, parser.entry(), text, batches);
        assert_eq!(again.unwrap_err().to_string(), finding.to_string());
    }
}

#[test]
fn a_fault_that_needs_no_edit_is_shrunk_to_a_text() {
    for (flaw, text, backends, message) in [
        (Flaw::Losing, "?", &[1][..], "the tree's text is not the input"),
        (Flaw::Panicking, "!?", &[1], "a parse panicked: too loud"),
        (Flaw::Misnaming, "?", &[0, 1], r#"(File (Mark "?")) and (File (Word "?"))"#),
    ] {
        let findings = findings(flaw, 60);
        assert!(findings.len() >= 5, "{message}: {findings:?}");
        for finding in findings {
            assert_eq!((finding.text(), finding.batches().len()), (text, 0), "{finding:?}");
            assert_eq!(finding.backends(), backends);
            assert!(finding.to_string().ends_with(message), "{finding}");
        }
    }
}
