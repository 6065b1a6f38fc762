//! The verdicts and ranges of JavaScript and TypeScript are those of TypeScript's own parser.
//! `SIPHA_TYPESCRIPT` is the folder of the npm package `typescript`, which `node` runs.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use sipha::syntax::TextRange;

use crate::corpus::folder;
use crate::npm::{File, sources};

/// The kind, start and end of each operation in a text.
type Operations<'a> = BTreeSet<(&'a str, usize, usize)>;

/// The kinds that `tsc.js` reports.
const KINDS: &str = "Arrow As Assignment Await Binary Call Conditional Index JsxElement Member New \
                     NonNull Regex Satisfies Sequence TaggedTemplate Template TypeAssertion Unary Update Yield";

/// How our parse of `file` differs from theirs, which has no operations if it failed.
fn difference(File { text, parser, .. }: &File, theirs: Option<Operations<'_>>) -> Option<String> {
    let parse = parser.parse(text.as_str());
    assert!(parse.tree().text() == *text);
    let line = |offset: usize| text[..offset].matches('\n').count() + 1;
    let theirs = match (parse.tree().diagnostics().next(), theirs) {
        (None, Some(theirs)) => theirs,
        (Some(_), None) => return None,
        (None, None) => return Some("only we accept it".to_owned()),
        (Some(it), Some(_)) => {
            return Some(format!("line {}: {it}", line(it.range().start().into())));
        }
    };
    let kinds: BTreeSet<_> = KINDS.split_whitespace().collect();
    let ours: Operations<'_> = (parse.root().descendants())
        .filter_map(|node| Some((*kinds.get(node.kind_name())?, node.range())))
        .map(|(kind, range)| (kind, range.start().into(), range.end().into()))
        .collect();
    // To them, the `a = 1` of `[a = 1] = b` is an assignment too.
    let is_default = |&(kind, start, end): &(&str, usize, usize)| {
        let range = TextRange::new((start as u32).into(), (end as u32).into());
        let node = parse.root().covering_node(range);
        kind == "Assignment"
            && node.is_some_and(|it| it.kind_name() == "PatternElement" && it.range() == range)
    };
    let only = ours
        .symmetric_difference(&theirs)
        .filter(|it| !is_default(it))
        .min_by_key(|(_, start, end)| end - start)?;
    let (side, &(kind, start, end)) = (if ours.contains(only) { "we" } else { "they" }, only);
    Some(format!("line {}: only {side} have the {kind} `{:.200}`", line(start), &text[start..end]))
}

#[test]
#[ignore = "needs SIPHA_NPM_DIR and SIPHA_TYPESCRIPT"]
fn packages_get_its_verdicts_and_ranges() {
    let mut node = Command::new("node")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/tsc.js"))
        .arg(folder("SIPHA_TYPESCRIPT").canonicalize().unwrap())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("node cannot be run");
    let mut questions = node.stdin.take().unwrap();
    let mut answers = BufReader::new(node.stdout.take().unwrap()).lines();

    let (mut files, mut refused, mut ranges, mut differences) = (0, 0, 0, Vec::new());
    for file in sources() {
        writeln!(questions, "{}", file.path.display()).unwrap();
        let answer = answers.next().expect("node has stopped").unwrap();
        let theirs: Option<Operations<'_>> = serde_json::from_str(&answer).unwrap();
        files += 1;
        refused += usize::from(theirs.is_none());
        ranges += theirs.as_ref().map_or(0, BTreeSet::len);
        differences
            .extend(difference(&file, theirs).map(|it| format!("{}: {it}", file.path.display())));
    }
    drop(questions);
    assert!(node.wait().unwrap().success());
    println!(
        "{files} files, of which it refuses {refused}; {ranges} ranges; {} files differ",
        differences.len()
    );
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
