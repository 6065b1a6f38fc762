//! `sipha generate`

use std::io::{self, IsTerminal, Write};

use sipha::render::visible;

use crate::console::Console;
use crate::failure::Failure;
use crate::languages::{self, GrammarArgs};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// The seed of the first sentence; each later one has the next
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many sentences to print
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// About how many tokens each has
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = languages::sentence_size())]
    size: usize,
    /// How to print each
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// As it is
    Text,
    /// One line: {"seed", "text"}
    Json,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    let loaded = args.grammar.load()?;
    let is_terminal = io::stdout().is_terminal();
    for seed in (0..args.count).map(|index| args.seed.wrapping_add(index)) {
        let sentence = loaded.sentence(seed, args.size)?;
        let mut text = match args.format {
            Format::Text => sentence,
            Format::Json => format!("{}\n", serde_json::json!({ "seed": seed, "text": sentence })),
        };
        // One sentence in a file stays exact, since its grammar may refuse a line break.
        if (is_terminal || args.count > 1) && !text.ends_with('\n') {
            text.push('\n');
        }
        let text = if is_terminal { for_terminal(&text) } else { text };
        console.print(|out| out.write_all(text.as_bytes()))?;
    }
    Ok(())
}

/// `text`, with escapes for all that a terminal would act on or hide but tabs and line feeds.
fn for_terminal(text: &str) -> String {
    let is_kept = |c| c == '\t' || c == '\n';
    let escaped = |piece: &str| {
        let inner = piece.trim_end_matches(is_kept);
        format!("{}{}", visible(inner), &piece[inner.len()..])
    };
    text.split_inclusive(is_kept).map(escaped).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_terminal_gets_no_controls_but_tabs_and_line_feeds() {
        let shown = super::for_terminal("a\t\x1b[2J\r\n\né\u{9b}\0");
        assert_eq!(shown, "a\t\\u{1b}[2J\\r\n\né\\u{9b}\\u{0}");
    }
}
