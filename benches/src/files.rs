//! Finds the real files of each language.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use walkdir::{DirEntry, WalkDir};

/// The folders in Python's library that hold other people's packages, or tests.
const NOT_LIBRARY: [&str; 5] = ["site-packages", "dist-packages", "test", "tests", "idle_test"];

/// The files under `folder` that have `extension`, sorted by name.
pub(crate) fn under(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    walk(folder, extension, &[])
}

/// The files of the standard library of `interpreter`, less its tests, sorted by name.
pub(crate) fn python_library(interpreter: &OsStr) -> Result<Vec<PathBuf>> {
    let output = Command::new(interpreter)
        .args(["-I", "-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"])
        .output()
        .with_context(|| format!("cannot run {}", interpreter.display()))?;
    ensure!(output.status.success(), "{} does not name its library", interpreter.display());
    walk(Path::new(str::from_utf8(&output.stdout)?.trim_end()), "py", &NOT_LIBRARY)
}

/// Reads those of `paths` that are UTF-8. No text comes twice, since Debian installs each file
/// under several versions of Lua.
pub(crate) fn distinct(paths: Vec<PathBuf>) -> impl Iterator<Item = Result<(PathBuf, String)>> {
    let mut seen = HashSet::new();
    paths.into_iter().filter_map(move |path| match fs::read(&path) {
        Ok(bytes) => {
            let text = String::from_utf8(bytes).ok()?;
            seen.insert(text.clone()).then_some(Ok((path, text)))
        }
        Err(error) => Some(Err(error).with_context(|| format!("cannot read {}", path.display()))),
    })
}

pub(crate) fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn walk(folder: &Path, extension: &str, skipped: &[&str]) -> Result<Vec<PathBuf>> {
    let is_wanted = |entry: &DirEntry| !skipped.iter().any(|&name| entry.file_name() == name);
    let mut paths = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let path = entry?.into_path();
        if path.is_file() && path.extension().is_some_and(|it| it == extension) {
            paths.push(path);
        }
    }
    ensure!(!paths.is_empty(), "{} has no .{extension} files", folder.display());
    Ok(paths)
}
