//! Python's verdict and nesting are those of `ast.parse`. `SIPHA_PYTHON` is a Python 3.11 to run.

use std::collections::BTreeSet;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use fastrand::Rng;

use crate::corpus::files;
use crate::languages::PYTHON;
use crate::python::{CASES, PATTERNS, with_pattern};

/// The kind, start and end of each operation in a text. Their ranges say how they nest.
type Operations = BTreeSet<(String, usize, usize)>;

struct File {
    path: PathBuf,
    text: String,
    operations: Operations,
}

/// The UTF-8 files of the standard library that `ast.parse` accepts.
static LIBRARY: LazyLock<Vec<File>> = LazyLock::new(|| {
    let root = run("import sysconfig; print(sysconfig.get_path('stdlib'))", "");
    let (paths, texts): (Vec<_>, Vec<_>) = files(Path::new(root.trim_end()), "py")
        .into_iter()
        .filter(|path| !path.iter().any(|part| part == "site-packages"))
        .filter_map(|path| {
            String::from_utf8(std::fs::read(&path).unwrap()).ok().map(|it| (path, it))
        })
        .unzip();
    let answers = ast_parse(&texts);
    let file =
        |((path, text), answer): (_, Option<_>)| Some(File { path, text, operations: answer? });
    let library: Vec<_> = paths.into_iter().zip(texts).zip(answers).filter_map(file).collect();
    assert!(library.len() > 400, "{root} has only {} files", library.len());
    library
});

/// The output of `script`, which must read all its input before it writes.
fn run(script: &str, input: &str) -> String {
    let mut python =
        Command::new(std::env::var_os("SIPHA_PYTHON").expect("SIPHA_PYTHON is not set"))
            .args(["-I", "-c", script])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("SIPHA_PYTHON cannot be run");
    python.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

/// The operations of each text, or none if it is refused.
fn ast_parse(texts: &[String]) -> Vec<Option<Operations>> {
    let input: String = texts.iter().map(|it| serde_json::to_string(it).unwrap() + "\n").collect();
    let output = run(include_str!("cpython.py"), &input);
    let answers: Vec<_> = output.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    assert_eq!(answers.len(), texts.len());
    answers
}

#[test]
#[ignore = "needs SIPHA_PYTHON"]
fn the_standard_library_is_accepted_and_rebuilt() {
    let rejected = LIBRARY.iter().filter(|file| !PYTHON.accepts(&file.text));
    let rejected: Vec<_> = rejected.map(|file| &file.path).collect();
    println!("{} of {} files are rejected", rejected.len(), LIBRARY.len());
    assert!(rejected.is_empty(), "{rejected:#?}");
}

#[test]
#[ignore = "needs SIPHA_PYTHON"]
fn the_standard_library_nests_as_in_ast() {
    let theirs = || LIBRARY.iter().flat_map(|file| &file.operations);
    let kinds: BTreeSet<&str> = theirs().map(|(kind, ..)| kind.as_str()).collect();
    for File { path, text, operations } in LIBRARY.iter() {
        let tree = PYTHON.trees(text).remove(0);
        let ours: Operations = (tree.root().descendants())
            .filter(|node| kinds.contains(node.kind_name()))
            .map(|it| (it.kind_name().into(), it.range().start().into(), it.range().end().into()))
            .collect();
        // `ast` reads `a[*b]` as `a[*b,]`.
        let is_implied = |(kind, start, end): &(String, usize, usize)| {
            kind == "Tuple" && ours.contains(&("Starred".into(), *start, *end))
        };
        if let Some((kind, start, end)) =
            ours.symmetric_difference(operations).find(|it| !is_implied(it))
        {
            panic!("{}: only one side has the {kind} `{}`", path.display(), &text[*start..*end]);
        }
    }
    println!("{} operations agree", theirs().count());
}

/// A file of the library without one of its tokens.
fn deletion(rng: &mut Rng) -> Option<String> {
    let mut text = rng.choice(LIBRARY.iter())?.text.clone();
    let tree = PYTHON.trees(&text).remove(0);
    let tokens = tree.root().tokens().filter(|it| !it.is_trivia() && !it.range().is_empty());
    let range = Range::<usize>::from(rng.choice(tokens.collect::<Vec<_>>())?.range());
    // A space keeps the neighbours apart, but at the start of a line it would indent.
    let starts_line = range.start == 0 || text[..range.start].ends_with('\n');
    text.replace_range(range, if starts_line { "" } else { " " });
    Some(text)
}

#[test]
#[ignore = "needs SIPHA_PYTHON"]
fn deleted_tokens_are_reported() {
    let mut rng = Rng::with_seed(311);
    let texts: Vec<_> = (0..1600).filter_map(|_| deletion(&mut rng)).collect();
    let (valid, broken): (Vec<_>, Vec<_>) =
        texts.iter().zip(ast_parse(&texts)).partition(|(_, answer)| answer.is_some());
    let reported = broken[..1000].iter().filter(|(text, _)| !PYTHON.accepts(text)).count();
    println!("{reported} of 1000 are reported; {} other deletions are valid", valid.len());
    assert!(reported >= 970, "{reported}");
    for (text, _) in valid {
        PYTHON.check(&[text], &[]);
    }
}

#[test]
#[ignore = "needs SIPHA_PYTHON"]
fn the_listed_cases() {
    let cases = CASES.iter().flat_map(|(accepted, rejected)| accepted.iter().chain(*rejected));
    let patterns = PATTERNS.0.iter().chain(PATTERNS.1).map(|it| with_pattern(it));
    let texts: Vec<_> = cases.map(|&it| it.to_owned()).chain(patterns).collect();
    for (text, answer) in texts.iter().zip(ast_parse(&texts)) {
        assert_eq!(PYTHON.accepts(text), answer.is_some(), "{text:?}");
    }
}
