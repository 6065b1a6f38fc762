//! Data flows one way between the modules of a crate, as the architecture page says it does.

use std::fs;
use std::path::{Path, PathBuf};

use crate::module_graph::ModuleGraph;

/// The folders of `sipha-core`. Each may use only those before it.
const CORE: [&str; 8] =
    ["text", "language", "tree", "lexer", "diagnostic", "reuse", "driver", "review"];

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn read(root: &Path) -> ModuleGraph {
    ModuleGraph::read(root, &|file| fs::read_to_string(workspace().join(file)).ok())
}

fn names_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into())
}

#[test]
fn no_crate_has_a_cycle_between_its_modules() {
    let folders = names_in(workspace()).chain([PathBuf::new()]);
    let roots = folders.flat_map(|it| ["src/lib.rs", "src/main.rs"].map(|root| it.join(root)));
    let roots = Vec::from_iter(roots.filter(|it| workspace().join(it).is_file()));
    assert!(roots.len() >= 10, "only these crates were found: {roots:?}");
    let cycles = Vec::from_iter(roots.iter().flat_map(|root| read(root).cycles()));
    assert!(cycles.is_empty(), "these are cycles:\n\n{}", cycles.join("\n"));
}

#[test]
fn each_folder_of_the_core_uses_only_those_before_it() {
    let wrong = read(Path::new("sipha-core/src/lib.rs")).edges_against(&CORE);
    assert!(wrong.is_empty(), "these go against the order {CORE:?}:\n{wrong}");
}

#[test]
fn the_core_has_no_file_outside_its_folders() {
    let mut found = Vec::from_iter(names_in(&workspace().join("sipha-core/src")));
    let mut allowed = Vec::from_iter(CORE.iter().chain(&["tests", "lib.rs"]).map(PathBuf::from));
    found.sort();
    allowed.sort();
    assert_eq!(found, allowed);
}

/// A crate in which `a` uses `b`, and `b` has a module `inner` that holds `code`.
fn small_crate(code: &str) -> ModuleGraph {
    let root = "mod a; mod b; pub use a::{deep::A, Old as New}; pub use std::fmt; struct Top(A);";
    let files = [
        ("lib.rs", root),
        ("a.rs", "use crate::b::B;"),
        ("b/mod.rs", "mod inner;"),
        ("b/inner.rs", code),
    ];
    in_memory(&files)
}

fn in_memory(files: &[(&str, &str)]) -> ModuleGraph {
    ModuleGraph::read(Path::new("lib.rs"), &|file| {
        files.iter().find(|it| Path::new(it.0) == file).map(|it| it.1.to_owned())
    })
}

#[test]
fn a_cycle_is_found_however_its_path_is_written() {
    for code in [
        "use crate::a::Old;",
        "use crate::{b::{B, C}, A};",
        "use crate::New;",
        "use super::super::a;",
        "use crate::*;",
        "fn f() -> crate::A {}",
        "fn f() { assert!(crate::a::g()) }",
        "macro_rules! m { () => { $crate::A } }",
        "mod deeper { use super::super::super::A; }",
    ] {
        let cycles = small_crate(code).cycles();
        assert!(
            cycles.contains("a uses b in a.rs\nb uses a in b/inner.rs\n"),
            "{code}: {cycles:?}"
        );
    }
    let through_root = "a uses b in a.rs\nb uses crate in b/inner.rs\ncrate uses a in lib.rs\n";
    assert_eq!(Vec::from_iter(small_crate("use crate::Top;").cycles()), [through_root]);
}

#[test]
fn a_call_of_a_method_that_another_module_holds_is_a_use() {
    let cycles = |body| {
        let a = format!("pub struct A; fn f(a: A) {{ {body} }}");
        let b = "impl crate::a::A { pub fn g(self) {} }";
        Vec::from_iter(
            in_memory(&[("lib.rs", "mod a; mod b;"), ("a.rs", &a), ("b.rs", b)]).cycles(),
        )
    };
    assert_eq!(cycles("a.g()"), ["a uses b in a.rs\nb uses a in b.rs\n"]);
    assert!(cycles("a.other()").is_empty());
}

#[test]
fn what_only_looks_like_a_use_makes_no_cycle() {
    for code in [
        "/// See [`crate::A`].\nfn f() {} // crate::A",
        "const S: &str = \"crate::A\";",
        "#[cfg(test)] mod tests { use crate::A; }",
        "use super::a;",
        "use crate::fmt;",
        "pub(crate) fn f() { quote!(crate::A) }",
    ] {
        assert_eq!(small_crate(code).cycles(), [].into(), "{code}");
    }
}

#[test]
fn a_use_of_a_later_or_an_unlisted_module_goes_against_an_order() {
    let graph = small_crate("");
    assert_eq!(graph.edges_against(&["b", "a"]), "");
    assert_eq!(graph.edges_against(&["a", "b"]), "a uses b in a.rs\n");
    assert_eq!(graph.edges_against(&["a"]), "a uses b in a.rs\n");
}
