//! Each language beside its own parser, on real files. A variable says where each judge or its files are.

mod judge;
mod trial;

use std::path::{Path, PathBuf};
use std::process::Command;

use sipha::syntax::{SyntaxNode, TextRange};

use self::judge::{Judge, Span, Verdict};
use self::trial::{File, Trial};
use crate::corpus::{files, files_where, folder};
use crate::python::{CASES, PATTERNS, with_pattern};
use crate::verdicts;

fn script(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/judges").join(name)
}

/// The line that `command` prints, as a path.
fn path_from(command: &mut Command) -> PathBuf {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}");
    String::from_utf8(output.stdout).unwrap().trim_end().into()
}

/// The folder of the crates that Cargo has fetched.
fn crates() -> PathBuf {
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
    home.unwrap_or_else(|| std::env::home_dir().unwrap().join(".cargo")).join("registry/src")
}

fn python(name: &str) -> Judge {
    Judge::start(Command::new(folder("SIPHA_PYTHON")).arg("-I").arg(script(name)))
}

fn python_library() -> PathBuf {
    let code = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    path_from(Command::new(folder("SIPHA_PYTHON")).args(["-I", "-c", code]))
}

fn typescript() -> Judge {
    Judge::start(
        Command::new("node")
            .arg(script("tsc.js"))
            .arg(folder("SIPHA_TYPESCRIPT").canonicalize().unwrap()),
    )
}

/// One program has both `syn` and `serde_json` for judges. It is a package of its own, so that `cargo test` need not build it.
fn rust_program() -> Judge {
    let arguments = ["run", "--quiet", "--locked", "--release", "--package", "sipha-rust-judges"];
    Judge::start(Command::new(env!("CARGO")).args(arguments))
}

fn go_program() -> Judge {
    Judge::start(Command::new(folder("SIPHA_GO")).arg("run").arg(script("go.go")))
}

#[test]
#[ignore = "needs SIPHA_PYTHON"]
fn python_is_as_in_cpython() {
    let mut files = files(&python_library(), "py");
    files.retain(|path| !path.iter().any(|part| part == "site-packages"));
    // `ast` reads `a[*b]` as `a[*b,]`.
    let is_excused =
        |root: SyntaxNode<'_>, span: &Span| span.0 == "Tuple" && has(root, &["Starred"], span);
    let kinds = "And Attribute Await Binary Call Comparison Conditional Lambda NamedExpression Or Slice Starred Subscript Tuple Unary";
    Trial { kinds, is_excused, ..Trial::new("python", python("cpython.py"), files) }.run();
}

#[test]
#[ignore = "needs SIPHA_RUST_SRC"]
fn rust_is_as_in_syn() {
    let files = [files(&folder("SIPHA_RUST_SRC"), "rs"), files(&crates(), "rs")].concat();
    let kinds = "Assignment Await Binary Call Cast Const Enum ExternBlock ExternCrate Field Function Impl Index MacroItem MacroRules \
                 MethodCall Module Range Reference Static Struct Trait Try TypeAlias Unary Union Use";
    // `syn` makes one literal of the `-1` in a pattern or a generic argument.
    let is_excused = |root: SyntaxNode<'_>, span: &Span| {
        let has_number =
            |node: SyntaxNode<'_>| node.children().any(|it| it.kind_name() == "Number");
        span.0 == "Unary"
            && has(root, &["Unary"], span)
            && root.covering_node(range(span)).is_some_and(has_number)
    };
    Trial { kinds, is_excused, ..Trial::new("rust", rust_program(), files) }.run();
}

#[test]
#[ignore = "needs SIPHA_GO"]
fn go_is_as_in_its_parser() {
    let root = path_from(Command::new(folder("SIPHA_GO")).args(["env", "GOROOT"]));
    let kinds =
        "Binary Call Composite Constants Function FunctionLiteral Import Types Unary Variables";
    // To them, `*T`, `~T` and `A | B` are operations in a type too.
    let is_excused = |root: SyntaxNode<'_>, span: &Span| {
        let is_a_type = |node: SyntaxNode<'_>| {
            ["PointerType", "Underlying", "Union", "Field"].contains(&node.kind_name())
        };
        ["Unary", "Binary"].contains(&&*span.0)
            && root.covering_node(range(span)).is_some_and(is_a_type)
    };
    Trial { kinds, is_excused, ..Trial::new("go", go_program(), files(&root.join("src"), "go")) }
        .run();
}

#[test]
#[ignore = "needs SIPHA_NPM_DIR and SIPHA_TYPESCRIPT"]
fn javascript_and_typescript_are_as_in_tsc() {
    let kinds = "Arrow As Assignment Await Binary Call Conditional Index JsxElement Member New NonNull Regex Satisfies Sequence \
                 TaggedTemplate Template TypeAssertion Unary Update Yield";
    // To them, the `a = 1` of `[a = 1] = b` is an assignment too.
    let is_excused = |root: SyntaxNode<'_>, span: &Span| {
        span.0 == "Assignment" && has(root, &["PatternElement"], span)
    };
    for name in ["javascript", "typescript", "tsx"] {
        let extensions = sipha_languages::by_name(name).unwrap().extensions();
        let files = files_where(&folder("SIPHA_NPM_DIR"), |it| extensions.contains(&it));
        // That parser leaves many mistakes to a later pass, so it is no judge of changed tokens.
        let mut trial = Trial { kinds, is_excused, ..Trial::new(name, typescript(), files) };
        let files = trial.check_real_files();
        trial.check_edits(&files);
    }
}

#[test]
#[ignore = "needs SIPHA_NPM_DIR and SIPHA_TYPESCRIPT"]
fn json_with_comments_is_as_in_tsc() {
    Trial::new("jsonc", typescript(), files(&folder("SIPHA_NPM_DIR"), "json")).run();
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn json_lines_are_as_in_serde_json() {
    let mut trial = Trial::new("jsonl", rust_program(), files(&folder("SIPHA_CORPUS"), "jsonl"));
    // Any lines of such a file are one too.
    let mut parts = Vec::new();
    for File { path, text } in trial.check_real_files() {
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        parts.extend(lines.chunks(20).map(|it| File { path: path.clone(), text: it.concat() }));
    }
    trial.check_changed_tokens(&parts);
    trial.check_edits(&parts);
}

#[test]
#[ignore = "needs SIPHA_PYTHON"]
fn toml_is_as_in_tomllib() {
    // Cargo rewrites a manifest when it packages it, and keeps the author's as `.orig`.
    let mut files = files_where(&crates(), |it| ["toml", "orig", "lock"].contains(&it));
    files.retain(|path| {
        path.extension().is_some_and(|it| it == "toml") || path.to_string_lossy().contains("Cargo.")
    });
    Trial::new("toml", python("toml.py"), files).run();
}

#[test]
#[ignore = "needs luajit, SIPHA_PYTHON and SIPHA_LUA_DIR"]
fn luajit_is_as_in_its_compiler() {
    Trial::new("luajit", python("luajit.py"), files(&folder("SIPHA_LUA_DIR"), "lua")).run();
}

#[test]
#[ignore = "needs luajit, SIPHA_PYTHON and SIPHA_GO"]
fn the_judges_agree_with_the_listed_cases() {
    let patterns = [PATTERNS.0, PATTERNS.1]
        .map(|list| list.iter().map(|it| with_pattern(it)).collect::<Vec<_>>());
    let [accepted, refused] =
        patterns.each_ref().map(|list| list.iter().map(String::as_str).collect::<Vec<_>>());
    let all = [
        (python("cpython.py"), "a.py", CASES),
        (python("cpython.py"), "a.py", &[(&accepted[..], &refused[..])]),
        (rust_program(), "a.rs", verdicts::RUST),
        (go_program(), "a.go", verdicts::GO),
        (python("luajit.py"), "a.lua", verdicts::LUAJIT),
        (python("toml.py"), "a.toml", verdicts::TOML),
    ];
    let mut wrong = Vec::new();
    for (mut judge, path, cases) in all {
        for (accepted, refused) in cases {
            let texts =
                accepted.iter().map(|it| (it, true)).chain(refused.iter().map(|it| (it, false)));
            let mut is_accepted =
                |text| matches!(judge.ask(Path::new(path), text), Verdict::Accepted(_));
            wrong.extend(
                texts
                    .filter(|&(text, verdict)| is_accepted(text) != verdict)
                    .map(|(text, _)| format!("{path}: {text:?}")),
            );
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn range(&(_, start, end): &Span) -> TextRange {
    TextRange::new(start.into(), end.into())
}

/// Whether a node of one of `kinds` has the range of `span`.
fn has(root: SyntaxNode<'_>, kinds: &[&str], span: &Span) -> bool {
    root.covering_node(range(span))
        .is_some_and(|it| kinds.contains(&it.kind_name()) && it.range() == range(span))
}
