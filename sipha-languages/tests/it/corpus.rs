//! Other people's files. `SIPHA_CORPUS` is a folder with `json/{accept,reject,either,real}`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::languages::JSON;

/// The folder that the environment variable `name` gives.
pub fn folder(name: &str) -> PathBuf {
    std::env::var_os(name).unwrap_or_else(|| panic!("{name} is not set")).into()
}

/// The files in and below `folder` that have `extension`, in order. There is at least one.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let (mut pending, mut files) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == extension) {
            files.push(path.canonicalize().unwrap());
        }
    }
    assert!(!files.is_empty(), "{} has no .{extension} file", folder.display());
    files.sort();
    files.dedup();
    files
}

/// The files of one JSON folder that get `verdict`. What is not UTF-8 is rejected.
fn json_files_with(verdict: bool, name: &str) -> Vec<PathBuf> {
    let mut files = files(&folder("SIPHA_CORPUS").join("json").join(name), "json");
    files.retain(|path| {
        String::from_utf8(fs::read(path).unwrap()).is_ok_and(|text| JSON.accepts(&text)) == verdict
    });
    files
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn valid_json_is_accepted() {
    let rejected = [json_files_with(false, "accept"), json_files_with(false, "real")].concat();
    assert!(rejected.is_empty(), "{rejected:#?}");
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn invalid_json_is_rejected() {
    let accepted = json_files_with(true, "reject");
    assert!(accepted.is_empty(), "{accepted:#?}");
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn json_that_may_go_either_way_gets_one_verdict_and_a_lossless_tree() {
    for path in files(&folder("SIPHA_CORPUS").join("json/either"), "json") {
        JSON.trees(&String::from_utf8_lossy(&fs::read(path).unwrap()));
    }
}
