//! One case: its sentence is made and checked under the watchdog, and a failure is saved.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use sipha::__private::{Script, fuzz_announced, generate_judged, without_review};
use sipha::backend::{Backend, ParserBackend};
use sipha::incremental::IncrementalSession;
use sipha::syntax::Kind;

use super::reproduction::Reproduction;
use super::{Args, watchdog};
use crate::failure::Failure;
use crate::input::sentences::Generator;
use crate::output::wording;

pub struct Cases<'a, B> {
    pub args: &'a Args,
    pub generator: Arc<Generator>,
    /// The parser that accepts or refuses what the generator tries.
    pub judge: (Backend, B),
    pub checked: Vec<(Backend, B)>,
}

/// What there is to say of a case that fails.
pub struct Report {
    pub message: String,
    /// Where its input has been saved, if the commands do not show that.
    pub input: Option<String>,
    pub commands: Vec<String>,
}

impl<B: ParserBackend<Kind = Kind> + Clone + Send + 'static> Cases<'_, B> {
    pub fn run(&self, seed: u64) -> Result<Option<Report>, Failure> {
        let Self { args, generator, .. } = self;
        // Small texts are quick, and large ones span several blocks.
        let size = args.size >> (seed % 5);
        let (shared, judge, checked) =
            (generator.clone(), self.judge.clone(), self.checked.clone());
        let work = move |progress: &watchdog::Progress| {
            let (entry, mut judge) = (shared.sentences.parser().entry(), progress.watch(judge));
            let options = without_review(sipha::ParseOptions::default());
            let session = IncrementalSession::with_options(None, &[], None, &options);
            // A text on which the judge panics becomes the case, so that the checks shrink it.
            let text = generate_judged(&shared.sentences, seed, size, |text| {
                progress.announce(&Script { text: text.to_owned(), ..Script::default() });
                let parse = || judge.parse_with_session(text.into(), entry, &session).ok();
                panic::catch_unwind(AssertUnwindSafe(parse)).ok()?
            });
            let mut checked: Vec<_> = checked.into_iter().map(|it| progress.watch(it)).collect();
            text.map(|it| {
                fuzz_announced(&mut checked, entry, &it, seed, |it| progress.announce(it))
            })
        };
        let limit = Duration::from_millis(args.max_millis.into());
        let outcome = watchdog::run(limit, work)?;

        let reproduction = Reproduction { args, generator, seed };
        let (failed, what, input, commands) = match outcome {
            Ok(Ok(Ok(()))) => return Ok(None),
            Ok(Err(no_sentence)) => return Err(Failure::at(generator.source.name(), no_sentence)),
            Ok(Ok(Err(finding))) => {
                let failed: Vec<_> =
                    finding.backends().iter().map(|&it| self.checked[it].0).collect();
                let commands = reproduction.of_finding(&finding, &failed)?;
                (failed, finding.to_string(), None, commands)
            }
            Err(watchdog::Hang { backend, script }) => (
                vec![backend],
                format!("a parse took over {} ms (`--max-millis`)", args.max_millis),
                Some(reproduction.input_of_hang(&script)?),
                vec![reproduction.of_hang(backend)?],
            ),
        };
        let message = format!("seed {seed} fails on {}: {what}", wording::list(failed));
        Ok(Some(Report { message, input, commands }))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::{fs, thread};

    use clap::Parser as _;
    use sipha::backend::Input;
    use sipha::{Parse, ParseError, Parser};

    use super::*;
    use crate::Cli;
    use crate::commands::Command;
    use crate::formats::edit_file;

    #[derive(Clone, Copy, PartialEq)]
    enum Flaw {
        Nothing,
        HangsAtOnce,
        HangsAtAnEdit,
        Panics,
    }

    /// A parser whose hang never polls. It notes the text that it hung on.
    #[derive(Clone)]
    struct Flawed(Parser, Flaw, Arc<Mutex<String>>);

    impl ParserBackend for Flawed {
        type Kind = Kind;

        fn parse_with_session(
            &mut self,
            input: Input<'_>,
            entry: Kind,
            session: &IncrementalSession<'_>,
        ) -> Result<Parse, ParseError> {
            let Self(parser, flaw, last) = self;
            let parse = parser.parse_with_session(input, entry, session)?;
            assert!(*flaw != Flaw::Panics || !parse.tree().text().contains('['), "a bracket");
            let is_edit = session.old_tree().is_some();
            if *flaw == Flaw::HangsAtOnce || *flaw == Flaw::HangsAtAnEdit && is_edit {
                *last.lock().unwrap() = parse.tree().text();
                loop {
                    thread::park();
                }
            }
            Ok(parse)
        }
    }

    struct Outcome {
        /// The report, without the folder's path.
        lines: Vec<String>,
        /// The versions of the script that was saved.
        texts: Vec<String>,
        hung_on: String,
    }

    /// Runs seed 9, with `flaws` in the judge and in the one backend that is checked.
    fn fail(flaws: [Flaw; 2]) -> Outcome {
        let folder = tempfile::tempdir().unwrap();
        let line = "sipha fuzz --language json --entry Array --size 64 --max-millis 1000 --out";
        let cli = Cli::parse_from(line.split(' ').chain(folder.path().to_str()));
        let Command::Fuzz(args) = &cli.command else { panic!("another subcommand") };
        let (generator, last) =
            (Arc::new(Generator::new(&args.sentences).unwrap()), Arc::default());
        let parser = generator.sentences.parser();
        let [judge, checked] = flaws.map(|flaw| Flawed(parser.clone(), flaw, Arc::clone(&last)));
        let (judge, checked) = ((Backend::Pratt, judge), vec![(Backend::Peg, checked)]);
        let report = Cases { args, generator, judge, checked }.run(9).unwrap().unwrap();

        let lines = [report.message].into_iter().chain(report.input).chain(report.commands);
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap_or_default();
        let mut texts = vec![read("fuzz-json-9.txt")];
        for (_, line) in edit_file::batch_lines(&read("fuzz-json-9.edits.jsonl")) {
            let batch = edit_file::read_batch(line, "").unwrap();
            texts.push(sipha::incremental::TextEdit::apply(&batch, texts.last().unwrap()).unwrap());
        }
        let lines = lines.map(|it| it.replace(folder.path().to_str().unwrap(), "")).collect();
        Outcome { lines, texts, hung_on: last.lock().unwrap().clone() }
    }

    #[test]
    fn a_hang_in_a_check_is_reported_with_its_seed_and_its_script() {
        let Outcome { lines, texts, hung_on } = fail([Flaw::Nothing, Flaw::HangsAtAnEdit]);
        assert_eq!(
            lines,
            [
                "seed 9 fails on peg: a parse took over 1000 ms (`--max-millis`)",
                "its text is in /fuzz-json-9.txt, and its edits, at block size 1, in \
                 /fuzz-json-9.edits.jsonl",
                "sipha fuzz --language json --entry Array --backend peg --seed 9 --cases 1 \
                 --size 64 --max-millis 1000",
            ]
        );
        assert_eq!(texts[1], hung_on);
    }

    #[test]
    fn so_is_a_hang_while_the_sentence_is_made() {
        let Outcome { lines, texts, hung_on } = fail([Flaw::HangsAtOnce, Flaw::Nothing]);
        assert!(lines[0].starts_with("seed 9 fails on pratt: a parse took over"), "{lines:?}");
        assert_eq!(lines[1], "its text is in /fuzz-json-9.txt");
        assert!(hung_on.contains('['));
        assert_eq!(texts, [hung_on]);
    }

    #[test]
    fn a_panic_while_the_sentence_is_made_is_shrunk() {
        let Outcome { lines, texts, .. } = fail([Flaw::Panics; 2]);
        assert_eq!(lines[0], "seed 9 fails on peg: a parse panicked: a bracket");
        assert_eq!(texts, ["["]);
    }
}
