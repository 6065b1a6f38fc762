//! A failing case as files, and the command lines that show it.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use sipha::__private::Script;
use sipha::backend::Backend;
use sipha::testing::Finding;

use super::Args;
use crate::failure::Failure;
use crate::formats::edit_file;
use crate::input::files;
use crate::input::grammars::Source;
use crate::input::sentences::Generator;

pub struct Reproduction<'a> {
    pub args: &'a Args,
    pub generator: &'a Generator,
    pub seed: u64,
}

impl Reproduction<'_> {
    /// Saves `finding`, and gives a command line for each of `backends`: the one that failed, or
    /// the two that disagree.
    pub fn of_finding(
        &self,
        finding: &Finding,
        backends: &[Backend],
    ) -> Result<Vec<String>, Failure> {
        let (options, text) = (self.options()?, self.save("txt", finding.text())?);
        let [backend] = backends else {
            let parse = |backend| format!("sipha parse {options} --backend {backend} {text}");
            return Ok(backends.iter().map(parse).collect());
        };
        let edits = self.save("edits.jsonl", &edit_file::write(finding.batches()))?;
        let size = finding.block_size();
        Ok(vec![format!(
            "sipha replay --verify {options} --backend {backend} --block-size {size} {text} {edits}"
        )])
    }

    /// A hang cannot be shrunk, since each try would wait for it. So this repeats its case.
    pub fn of_hang(&self, backend: Backend) -> Result<String, Failure> {
        let (options, seed, Args { size, max_millis, .. }) =
            (self.options()?, self.seed, self.args);
        Ok(format!(
            "sipha fuzz {options} --backend {backend} --seed {seed} --cases 1 --size {size} \
             --max-millis {max_millis}"
        ))
    }

    /// Saves what a parse hung on, and says where that is.
    pub fn input_of_hang(&self, script: &Script) -> Result<String, Failure> {
        let text = format!("its text is in {}", self.save("txt", &script.text)?);
        if script.batches.is_empty() {
            return Ok(text);
        }
        let edits = self.save("edits.jsonl", &edit_file::write(&script.batches))?;
        Ok(format!("{text}, and its edits, at block size {}, in {edits}", script.block_size))
    }

    /// The options that name the grammar and the entry.
    fn options(&self) -> Result<String, Failure> {
        let grammar = match &self.generator.source {
            Source::Bundled(language) => format!("--language {}", language.name()),
            Source::File(path, None) if !files::is_stdin(path) => {
                format!("--grammar {}", argument(path))
            }
            // Standard input is gone, and `--encoding` would apply to the saved text too.
            Source::File(..) => {
                format!("--grammar {}", self.save("sipha", &self.generator.grammar.to_string())?)
            }
        };
        Ok(match &self.args.sentences.entry {
            Some(rule) => format!("{grammar} --entry {rule}"),
            None => grammar,
        })
    }

    /// Writes a file under a name that none has yet, and gives its path as an argument.
    fn save(&self, extension: &str, contents: &str) -> Result<String, Failure> {
        let folder = &self.args.out;
        let stem = format!("fuzz-{}-{}", self.generator.grammar.name(), self.seed);
        let (mut path, mut copy) = (folder.join(format!("{stem}.{extension}")), 1);
        while path.symlink_metadata().is_ok() {
            copy += 1;
            path = folder.join(format!("{stem}-{copy}.{extension}"));
        }
        let write = || {
            fs::create_dir_all(folder)?;
            File::create_new(&path)?.write_all(contents.as_bytes())
        };
        write().map_err(|error| {
            Failure::at(files::name(&path), format_args!("cannot write it: {error}"))
        })?;
        Ok(argument(&path))
    }
}

/// `path` as one word of a POSIX shell that is not taken for an option.
fn argument(path: &Path) -> String {
    let name = files::name(path);
    let name = if name.starts_with('-') { format!("./{name}") } else { name.into_owned() };
    if name.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c)) {
        name
    } else {
        format!("'{}'", name.replace('\'', r"'\''"))
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser as _;
    use sipha::backend::{Input, ParserBackend};
    use sipha::incremental::IncrementalSession;
    use sipha::syntax::Kind;
    use sipha::testing::fuzz;
    use sipha::{Parse, ParseError, Parser};

    use super::*;
    use crate::Cli;
    use crate::commands::Command;

    /// Panics at any edit that inserts something.
    struct Fragile(Parser);

    impl ParserBackend for Fragile {
        type Kind = Kind;

        fn parse_with_session(
            &mut self,
            input: Input<'_>,
            entry: Kind,
            session: &IncrementalSession<'_>,
        ) -> Result<Parse, ParseError> {
            assert!(session.edits().iter().all(|edit| edit.text.is_empty()));
            self.0.parse_with_session(input, entry, session)
        }
    }

    #[test]
    fn a_case_is_saved_beside_earlier_ones_with_the_commands_that_read_it() {
        let folder = tempfile::tempdir().unwrap();
        let line = "sipha fuzz --language json --entry Array --out".split(' ');
        let cli = Cli::parse_from(line.chain(folder.path().to_str()));
        let Command::Fuzz(args) = &cli.command else { panic!("another subcommand") };
        let generator = &Generator::new(&args.sentences).unwrap();
        let parser = generator.sentences.parser();
        let run = |seed| fuzz(&mut [Fragile(parser.clone())], parser.entry(), "[1]", seed).err();
        let finding = (0..20).find_map(run).unwrap();

        let save = |backends| {
            let reproduction = Reproduction { args, generator, seed: 3 };
            let lines = reproduction.of_finding(&finding, backends).unwrap();
            assert!(lines.iter().all(|line| Cli::try_parse_from(line.split(' ')).is_ok()));
            lines.join("\n").replace(folder.path().to_str().unwrap(), "")
        };
        assert_eq!(
            save(&[Backend::Ll]),
            "sipha replay --verify --language json --entry Array --backend ll --block-size 1 \
             /fuzz-json-3.txt /fuzz-json-3.edits.jsonl",
        );
        assert_eq!(
            save(&[Backend::Ll, Backend::Peg]),
            "sipha parse --language json --entry Array --backend ll /fuzz-json-3-2.txt\n\
             sipha parse --language json --entry Array --backend peg /fuzz-json-3-2.txt",
        );

        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!(read("fuzz-json-3.txt"), finding.text());
        let script = read("fuzz-json-3.edits.jsonl");
        let lines = edit_file::batch_lines(&script);
        let batches: Vec<_> = lines.map(|it| edit_file::read_batch(it.1, "").unwrap()).collect();
        assert_eq!((batches.len(), &batches[..]), (1, finding.batches()));
    }

    #[test]
    fn a_path_is_one_word_and_no_option() {
        let words = ["a/b.txt", "-a", "it's $HOME"].map(|path| argument(Path::new(path)));
        assert_eq!(words, ["a/b.txt", "./-a", r"'it'\''s $HOME'"]);
    }
}
