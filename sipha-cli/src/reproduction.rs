//! A failing case as files, and the command lines that show it.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use sipha::backend::Backend;
use sipha::testing::Finding;

use crate::failure::Failure;
use crate::languages::{GrammarArgs, Loaded};
use crate::{edit_file, files};

pub struct Case<'a> {
    pub finding: &'a Finding,
    /// The one that failed, or the two that disagree.
    pub backends: &'a [Backend],
    pub seed: u64,
}

impl Case<'_> {
    /// Writes new files in `folder`, and gives a command line for each backend.
    pub fn save(
        &self,
        folder: &Path,
        args: &GrammarArgs,
        loaded: &Loaded,
    ) -> Result<Vec<String>, Failure> {
        let stem = format!("fuzz-{}-{}", loaded.sentences.parser().language().name(), self.seed);
        let save = |extension, contents: &str| create(folder, &stem, extension, contents);

        let mut options = match (&args.grammar, args.language) {
            (Some(path), _) if !files::is_stdin(path) => format!("--grammar {}", argument(path)),
            (None, Some(language)) => format!("--language {}", language.name),
            _ => format!("--grammar {}", save("sipha", &loaded.text)?),
        };
        options.extend(args.entry.iter().map(|rule| format!(" --entry {rule}")));
        let text = save("txt", self.finding.text())?;
        let [backend] = self.backends else {
            let parse = |backend| format!("sipha parse {options} --backend {backend} {text}");
            return Ok(self.backends.iter().map(parse).collect());
        };
        let edits = edit_file::write(self.finding.batches()).map_err(Failure::general)?;
        let (edits, size) = (save("edits.jsonl", &edits)?, self.finding.block_size());
        Ok(vec![format!(
            "sipha replay --verify {options} --backend {backend} --block-size {size} {text} {edits}"
        )])
    }
}

/// Writes a file under a name that none has yet, and gives its path as an argument.
fn create(folder: &Path, stem: &str, extension: &str, contents: &str) -> Result<String, Failure> {
    let (mut path, mut copy) = (folder.join(format!("{stem}.{extension}")), 1);
    while path.symlink_metadata().is_ok() {
        copy += 1;
        path = folder.join(format!("{stem}-{copy}.{extension}"));
    }
    fs::create_dir_all(folder)
        .and_then(|()| File::create_new(&path)?.write_all(contents.as_bytes()))
        .map_err(|error| {
            Failure::at(files::name(&path), format_args!("cannot write it: {error}"))
        })?;
    Ok(argument(&path))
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
        let language = sipha_languages::by_name("json");
        let args = GrammarArgs { grammar: None, language, entry: Some("Array".into()) };
        let loaded = args.load().ok().unwrap();
        let parser = loaded.sentences.parser();
        let run = |seed| fuzz(&mut [Fragile(parser.clone())], parser.entry(), "[1]", seed).err();
        let finding = (0..20).find_map(run).unwrap();

        let folder = tempfile::tempdir().unwrap();
        let save = |backends| {
            let case = Case { finding: &finding, backends, seed: 3 };
            let lines = case.save(folder.path(), &args, &loaded).unwrap();
            assert!(lines.iter().all(|line| crate::Cli::try_parse_from(line.split(' ')).is_ok()));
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
