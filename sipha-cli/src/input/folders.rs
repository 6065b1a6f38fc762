//! A folder as an argument stands for the files in it.

use std::path::{Path, PathBuf};

use sipha::syntax::Language;
use sipha_languages::Bundled;
use walkdir::{DirEntry, WalkDir};

use super::files;
use crate::failure::Failure;
use crate::output::console::Console;

/// Which of the files in a folder it stands for.
pub enum Wanted {
    /// Those that any bundled language claims.
    Bundled,
    Of(Language),
    /// Those with this extension, which is in lower case.
    Extension(&'static str),
}

impl Wanted {
    fn has(&self, path: &Path) -> bool {
        match self {
            Self::Bundled => sipha_languages::by_path(files::in_full(path)).is_some(),
            Self::Of(language) => language.claims(files::in_full(path)),
            Self::Extension(own) => path.extension().is_some_and(|it| it.eq_ignore_ascii_case(own)),
        }
    }

    /// How their paths end, for a message.
    fn endings(&self) -> Vec<String> {
        let dotted = |extension: &str| format!(".{}", extension.to_lowercase());
        match self {
            Self::Bundled => sipha_languages::all()
                .iter()
                .flat_map(Bundled::extensions)
                .copied()
                .map(dotted)
                .collect(),
            Self::Of(language) => language
                .extensions()
                .map(dotted)
                .chain(language.files().map(str::to_owned))
                .collect(),
            Self::Extension(own) => vec![dotted(own)],
        }
    }
}

pub fn is_folder(path: &Path) -> bool {
    !files::is_stdin(path) && path.is_dir()
}

/// `arguments`, with the files in each folder in its place.
pub fn expand(arguments: &[PathBuf], wanted: &Wanted, console: &mut Console) -> Vec<PathBuf> {
    let files = |path: &PathBuf| {
        if is_folder(path) { files_in(path, wanted, console) } else { vec![path.clone()] }
    };
    arguments.iter().flat_map(files).collect()
}

/// The files under `folder` that are `wanted`, sorted by name. What cannot be listed
/// is reported, and does not hide the rest.
pub fn files_in(folder: &Path, wanted: &Wanted, console: &mut Console) -> Vec<PathBuf> {
    let mut fail = |path: &Path, why: String| console.report(&Failure::at(files::name(path), why));
    let endings = wanted.endings();
    if endings.is_empty() {
        fail(folder, "it is a folder, and the grammar declares no `extensions`".to_owned());
        return Vec::new();
    }
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let is_taken = |path: &Path| wanted.has(path) && path.is_file();

    let mut found = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
        match entry {
            Ok(entry) if is_taken(entry.path()) => found.push(entry.into_path()),
            Ok(_) => {}
            Err(error) => fail(error.path().unwrap_or(folder), format!("cannot list it: {error}")),
        }
    }
    if found.is_empty() {
        fail(folder, format!("it has no file that ends in {}", endings.join(", ")));
    }
    found
}
