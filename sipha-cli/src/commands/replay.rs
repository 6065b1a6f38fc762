//! `sipha replay`

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use sipha::incremental::TextEdit;
use sipha::syntax::GreenNode;
use sipha::{Document, Parser};

use crate::failure::{Failure, Status};
use crate::formats::edit_file::{batch_lines, read_batch};
use crate::input::parsers::ParseArgs;
use crate::input::{files, folders};
use crate::output::console::Console;
use crate::output::tree::Format;

#[derive(clap::Args)]
pub struct Args {
    /// The text to start from; `-` is standard input
    file: PathBuf,
    /// JSON Lines, a batch to a line: [{"start": 10, "end": 12, "text": "x"}]
    edits: PathBuf,
    #[command(flatten)]
    parse: ParseArgs,
    /// How to print the last tree
    #[arg(long, value_enum, default_value_t = Format::None)]
    format: Format,
    /// Compare every step with a fresh parse, and exit with 1 at the first difference
    #[arg(long)]
    verify: bool,
    /// For tests: make units of this size, 1 being the smallest, and reuse all that can be reused
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    block_size: Option<u32>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (reader, mut parsers) = args.parse.prepare([&args.file, &args.edits])?;
    let file = files::name(&args.file);
    if folders::is_folder(&args.file) {
        return Err(Failure::at(file, "it is a folder, and edits are to one file"));
    }
    let parser = parsers.for_file(&args.file)?;
    let script = files::instructions(&args.edits, reader.encoding, Status::Unusable)?;
    let text = reader.text(&args.file, parser.language())?;

    let mut options = reader.settings.options.clone();
    if let Some(block_size) = args.block_size {
        options = options.strict(block_size);
    }
    let mut document = Document::with_backend(parser.clone(), parser.entry(), &text, options)
        .map_err(|error| Failure::at(&file, error))?;
    let mut verifier = args.verify.then_some(Verifier { parser, text });
    let mut verify = |step, place: &str, edits, tree: &GreenNode| {
        let Some(what) = verifier.as_mut().and_then(|it| it.difference(edits, tree)) else {
            return Ok(());
        };
        let message = format!("step {step} differs from a fresh parse in its {what}");
        Err(Failure::new(Status::BadInput, place, message))
    };
    verify(0, &file, Vec::new(), document.tree())?;

    for (step, (number, line)) in (1_u64..).zip(batch_lines(&script)) {
        let place = format!("{}:{number}", files::name(&args.edits));
        let edits = read_batch(line, &place)?;

        // Dropping the outcome frees the old tree, which is a part of what an edit costs.
        let start = Instant::now();
        let stats = document.edit(&edits).map(|outcome| outcome.stats().clone());
        let nanos = start.elapsed().as_nanos();
        let stats = stats.map_err(|error| Failure::at(&place, error))?;

        let tree = document.tree();
        let (bytes, reused, errors) =
            (u32::from(tree.len()), stats.reused_bytes, tree.error_count());
        console.print(|out| {
            write!(out, r#"{{"step":{step},"nanos":{nanos},"bytes":{bytes},"#)?;
            writeln!(out, r#""reused_bytes":{reused},"errors":{errors}}}"#)
        })?;
        reader.settings.explain(&format!("step {step}"), &stats, console);
        verify(step, &place, edits, tree)?;
    }
    console.print(|out| args.format.write(&file, document.tree(), out))?;
    console.diagnostics(&file, document.tree());
    Ok(())
}

/// Follows the edits in a plain string, so that it takes nothing on trust from the tree.
struct Verifier {
    parser: Parser,
    text: String,
}

impl Verifier {
    /// Applies `edits`, which a document has accepted, and names what is wrong with its `tree`.
    fn difference(&mut self, mut edits: Vec<TextEdit>, tree: &GreenNode) -> Option<&'static str> {
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let (mut text, mut kept) = (String::with_capacity(self.text.len()), 0);
        for edit in &edits {
            text.extend([&self.text[kept..edit.range.start().into()], &edit.text]);
            kept = edit.range.end().into();
        }
        self.text = text + &self.text[kept..];

        let fresh = self.parser.parse(self.text.as_str());
        if tree.text() != self.text {
            Some("text")
        } else if !tree.diagnostics().eq(fresh.diagnostics()) {
            Some("diagnostics")
        } else {
            (tree != fresh.tree()).then_some("tree")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_verifier_sees_each_kind_of_difference() {
        let parser = |rules: &str| {
            Parser::new(&sipha::Grammar::parse(&format!("grammar g; {rules}")).unwrap()).unwrap()
        };
        let difference = |rules, text: &str| {
            let mut verifier = Verifier { parser: parser("A = 'a'*;"), text: "a".into() };
            let edits = vec![TextEdit::insert(0.into(), "a".into())];
            verifier.difference(edits, parser(rules).parse(text).tree())
        };
        assert_eq!(difference("A = 'a'*;", "aa"), None);
        assert_eq!(difference("A = 'a'*;", "a"), Some("text"));
        assert_eq!(difference("A = 'a';", "aa"), Some("diagnostics"));
        assert_eq!(difference("A = B*; B = 'a';", "aa"), Some("tree"));
    }
}
