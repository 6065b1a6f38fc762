//! What the bundled languages say of the mistakes that people make, and whether their fixes work.

use std::fmt::Write;

use sipha::incremental::TextEdit;
use sipha::testing::Sentences;
use sipha::{Grammar, Parse};

/// On each line, a language and a text in which `⏎` is a line break.
const LEARNERS: &str = include_str!("learners.txt");

#[test]
fn a_learners_mistakes() {
    let mut report = String::new();
    for line in LEARNERS.lines() {
        let (language, text) = line.split_once(' ').unwrap();
        let text = text.replace('⏎', "\n");
        writeln!(report, "{line}").unwrap();
        for diagnostic in
            sipha_languages::by_name(language).unwrap().parser().parse(text.as_str()).diagnostics()
        {
            writeln!(report, "  {:?} {diagnostic}", diagnostic.range()).unwrap();
            for fix in diagnostic.fixes() {
                writeln!(
                    report,
                    "    {}: {}",
                    fix.message(),
                    TextEdit::apply(fix.edits(), &text).unwrap().replace('\n', "⏎")
                )
                .unwrap();
            }
        }
    }
    insta::assert_snapshot!(report);
}

/// No node starts or ends with trivia, but for the root.
fn is_well_formed(parse: &Parse) -> bool {
    let mut nodes = parse.root().descendants().filter(|it| *it != parse.root());
    nodes.all(|node| {
        node.tokens().next().into_iter().chain(node.tokens().last()).all(|it| !it.is_trivia())
    })
}

#[test]
fn the_first_fix_removes_its_diagnostic_and_adds_none() {
    for language in sipha_languages::all() {
        let (parser, sentences) = (
            language.parser(),
            Sentences::new(&Grammar::parse(language.source()).unwrap()).unwrap(),
        );
        let (mut rng, mut fixed) = (fastrand::Rng::with_seed(16), 0);
        for seed in 0..12 {
            let whole = sentences.generate(seed, 40).unwrap();
            let parse = parser.parse(whole.as_str());
            let tokens: Vec<_> = parse.root().tokens().filter(|it| !it.is_trivia()).collect();
            for _ in 0..12 {
                let (Some(token), Some(other)) = (rng.choice(&tokens), rng.choice(&tokens)) else {
                    break;
                };
                let new = rng
                    .choice([
                        " ".to_owned(),
                        format!(" {} ", other.text()),
                        format!("{0} {0}", token.text()),
                    ])
                    .unwrap();
                let text =
                    TextEdit::apply(&[TextEdit::replace(token.range(), new)], &whole).unwrap();
                let broken = parser.parse(text.as_str());
                assert!(
                    broken.tree().text() == text && is_well_formed(&broken),
                    "{}: {text:?}",
                    language.name()
                );
                let Some(fix) =
                    broken.diagnostics().next().and_then(|it| it.fixes().first().cloned())
                else {
                    continue;
                };
                let mended = parser.parse(TextEdit::apply(fix.edits(), &text).unwrap().as_str());
                assert!(
                    mended.tree().error_count() < broken.tree().error_count(),
                    "{}: {fix:?} in {text:?}",
                    language.name()
                );
                fixed += 1;
            }
        }
        assert!(fixed > 30, "{}: only {fixed} had a fix", language.name());
    }
}
