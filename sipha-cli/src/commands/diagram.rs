//! `sipha diagram`

use std::path::PathBuf;

use encoding_rs::Encoding;
use sipha::Grammar;
use sipha_languages::Bundled;

use crate::console::Console;
use crate::failure::Failure;
use crate::{decoding, diagram, files, languages};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub struct Args {
    /// The grammar to draw; `-` is standard input
    #[arg(value_name = "GRAMMAR", group = "source")]
    grammar: Option<PathBuf>,
    /// Draw this bundled language
    #[arg(long, value_name = "NAME", group = "source", value_parser = languages::bundled)]
    language: Option<&'static Bundled>,
    /// The grammar's encoding, if it is not UTF-8 and has no byte-order mark
    #[arg(long, value_name = "NAME", value_parser = decoding::encoding)]
    encoding: Option<&'static Encoding>,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let (file, text) = match (&args.grammar, args.language) {
        (Some(path), _) => (files::name(path).into(), files::grammar(path, args.encoding)?),
        (None, Some(it)) => (format!("{}.sipha", it.name), it.source.to_owned()),
        (None, None) => return Err(Failure::general("give a grammar or `--language`")),
    };
    // Only its syntax matters: a picture helps most while a grammar still has conflicts.
    let grammar = Grammar::parse(&text).map_err(|error| Failure::Grammar { file, error })?;
    console.print(|out| diagram::write_page(&grammar, out))
}
