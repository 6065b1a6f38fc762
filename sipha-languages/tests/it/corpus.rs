//! Other people's files. `SIPHA_CORPUS` is a folder with `json/{accept,reject,either,real}` and
//! `{cypher,javascript}/{accept,reject}.jsonl`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::languages::{CYPHER, JSON};

/// The folder that the environment variable `name` gives.
pub fn folder(name: &str) -> PathBuf {
    std::env::var_os(name).unwrap_or_else(|| panic!("{name} is not set")).into()
}

/// The files in and below `folder` that have `extension`, in order. There is at least one.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    files_where(folder, |it| it == extension)
}

/// The same, for each extension that `is_wanted`.
pub fn files_where(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let (mut pending, mut files) = (vec![folder.to_owned()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().and_then(|it| it.to_str()).is_some_and(&is_wanted) {
            files.push(path.canonicalize().unwrap());
        }
    }
    assert!(!files.is_empty(), "{} has no file of the language", folder.display());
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

/// The names of the queries in one Cypher file that get `verdict`. The file holds `count` queries.
fn cypher_queries_with(verdict: bool, name: &str, count: usize) -> Vec<String> {
    let lines = fs::read_to_string(folder("SIPHA_CORPUS").join("cypher").join(name)).unwrap();
    assert_eq!(lines.lines().count(), count);
    lines
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap())
        .filter(|case| CYPHER.accepts(case["query"].as_str().unwrap()) == verdict)
        .map(|case| case["name"].to_string())
        .collect()
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn valid_cypher_is_accepted_and_rebuilt() {
    let rejected = cypher_queries_with(false, "accept.jsonl", 2347);
    assert!(rejected.is_empty(), "{rejected:#?}");
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn invalid_cypher_is_rejected() {
    let accepted = cypher_queries_with(true, "reject.jsonl", 13);
    assert!(accepted.is_empty(), "{accepted:#?}");
}

/// The texts in one JavaScript file that get `verdict`. The file holds `count` texts.
fn programs_with(verdict: bool, name: &str, count: usize) -> Vec<String> {
    let lines = fs::read_to_string(folder("SIPHA_CORPUS").join("javascript").join(name)).unwrap();
    assert_eq!(lines.lines().count(), count);
    let parser = sipha_languages::javascript::parser();
    lines
        .lines()
        .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap())
        .map(|case| case["text"].as_str().unwrap().to_owned())
        .filter(|text| parser.parse(text.as_str()).has_errors() != verdict)
        .collect()
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn valid_javascript_is_accepted() {
    let rejected = programs_with(false, "accept.jsonl", 1296);
    assert!(rejected.is_empty(), "{rejected:#?}");
}

#[test]
#[ignore = "needs SIPHA_CORPUS"]
fn nine_tenths_of_invalid_javascript_are_rejected() {
    let accepted = programs_with(true, "reject.jsonl", 458);
    println!("{} of 458 are accepted", accepted.len());
    assert!(accepted.len() <= 458 / 10, "{accepted:#?}");
}
