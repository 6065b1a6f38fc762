//! The JavaScript and TypeScript of npm packages. `SIPHA_NPM_DIR` is a folder with packages in it.

use std::fs;

use sipha::incremental::{ParseCache, TextEdit};
use sipha::syntax::TextRange;
use sipha::testing::{check_edits_with, random_edits};
use sipha::{Document, ParseOptions, Parser};

use crate::corpus::{files_where, folder};

struct File {
    text: String,
    parser: Parser,
}

/// Every source file, each read when it is reached.
fn sources() -> impl Iterator<Item = File> {
    let language = |extension: &str| {
        let names = ["javascript", "typescript", "tsx"];
        sipha_languages::by_extension(extension).filter(|it| names.contains(&it.name()))
    };
    let paths = files_where(&folder("SIPHA_NPM_DIR"), |it| language(it).is_some());
    paths.into_iter().map(move |path| {
        let parser = language(path.extension().unwrap().to_str().unwrap()).unwrap().parser();
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        File { text, parser }
    })
}

/// The first file of JavaScript that has from 1 to 2 MB and lines of a usual length.
fn a_megabyte() -> File {
    let fits = |File { text, parser }: &File| {
        parser.language().name() == "javascript"
            && (1_000_000..2_000_000).contains(&text.len())
            && text.lines().count() > 10_000
    };
    sources().find(fits).expect("no file has 1 MB of JavaScript")
}

/// Where names end, spread evenly over the text.
fn ends_of_names(File { text, parser }: &File, count: usize) -> Vec<u32> {
    let parse = parser.parse(text.as_str());
    let names = parse.root().tokens().filter(|token| token.kind_name() == "NAME");
    let ends: Vec<u32> = names.map(|name| name.range().end().into()).collect();
    ends.iter().copied().step_by(ends.len() / count).collect()
}

#[test]
#[ignore = "needs SIPHA_NPM_DIR"]
fn a_keystroke_in_a_megabyte_reparses_under_a_hundredth() {
    let file = a_megabyte();
    let mut document = Document::new(file.parser.clone(), &file.text).unwrap();
    // The letter leaves the text valid, and the dot and the comma together break it. A repair may
    // close a function early, and then all the rest of that function does change.
    for (typed, percent) in [("q", 100), (".,", 90)] {
        let mut reparsed = Vec::new();
        for at in ends_of_names(&file, 200) {
            let range = TextRange::at(at.into(), (typed.len() as u32).into());
            for edit in [TextEdit::insert(at.into(), typed.into()), TextEdit::delete(range)] {
                let stats = document.edit(&[edit]).unwrap().stats().clone();
                reparsed.push((stats.total_bytes - stats.reused_bytes).max(stats.lexed_bytes));
            }
        }
        let (size, count) = (file.text.len(), reparsed.len());
        let small = reparsed.iter().filter(|&&bytes| bytes < size / 100).count();
        let most = reparsed.iter().max().unwrap();
        println!(
            "{typed:?}: {small} of {count} edits are under 1% of {size} bytes; the most is {most}"
        );
        assert!(100 * small >= percent * count);
    }
}

#[test]
#[ignore = "needs SIPHA_NPM_DIR"]
fn edits_of_a_megabyte_equal_a_fresh_parse() {
    let File { text, mut parser } = a_megabyte();
    let (entry, batches) = (parser.entry(), random_edits(&text, 0, 30));
    let (options, cache) = (ParseOptions::default(), ParseCache::with_versions(2));
    check_edits_with(&mut parser, entry, &text, &batches, &options, cache).unwrap();
}
