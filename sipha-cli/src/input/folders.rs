//! A folder as an argument stands for the files in it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};
use sipha::syntax::Language;
use sipha_languages::Bundled;

use super::files;
use crate::failure::Failure;
use crate::output::console::Console;

/// The paths that are left out of a folder. A file that is named is never left out.
#[derive(clap::Args)]
pub struct FolderArgs {
    /// Leave out the paths that match this pattern, which is written as in `.gitignore`
    #[arg(long, value_name = "PATTERN", value_parser = pattern)]
    exclude: Vec<String>,
    /// Leave out the paths that `.gitignore` files list
    #[arg(long)]
    gitignore: bool,
}

fn pattern(text: &str) -> Result<String, ignore::Error> {
    exclusions(Path::new(""), &[text.to_owned()]).map(|_| text.to_owned())
}

fn exclusions(folder: &Path, patterns: &[String]) -> Result<Override, ignore::Error> {
    let mut builder = OverrideBuilder::new(folder);
    for pattern in patterns {
        builder.add(&format!("!{pattern}"))?;
    }
    builder.build()
}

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
            Self::Bundled => bundled_extensions().into_iter().map(dotted).collect(),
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

pub fn bundled_extensions() -> BTreeSet<&'static str> {
    sipha_languages::all().iter().flat_map(Bundled::extensions).copied().collect()
}

impl FolderArgs {
    /// `arguments`, with the files in each folder in its place.
    pub fn expand(
        &self,
        arguments: &[PathBuf],
        wanted: &Wanted,
        console: &mut Console,
    ) -> Vec<PathBuf> {
        let files = |path: &PathBuf| {
            if is_folder(path) { self.files_in(path, wanted, console) } else { vec![path.clone()] }
        };
        arguments.iter().flat_map(files).collect()
    }

    /// The files under `folder` that are `wanted`, sorted by name. What cannot be listed
    /// is reported, and does not hide the rest.
    pub fn files_in(&self, folder: &Path, wanted: &Wanted, console: &mut Console) -> Vec<PathBuf> {
        let mut fail =
            |path: &Path, why: String| console.report(&Failure::at(files::name(path), why));
        let endings = wanted.endings();
        if endings.is_empty() {
            fail(folder, "it is a folder, and the grammar declares no `extensions`".to_owned());
            return Vec::new();
        }
        let mut walk = WalkBuilder::new(folder);
        walk.standard_filters(false).git_ignore(self.gitignore).parents(self.gitignore);
        // Inside a repository, the files above its root do not count.
        walk.require_git(files::in_full(folder).ancestors().any(|it| it.join(".git").exists()));
        walk.overrides(exclusions(folder, &self.exclude).expect("each pattern has been checked"));
        walk.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));

        let mut found = Vec::new();
        for entry in walk.sort_by_file_name(Ord::cmp).build() {
            match entry {
                Ok(entry) if !wanted.has(entry.path()) => {}
                Ok(entry) => match entry.path().metadata() {
                    Ok(target) => found.extend(target.is_file().then(|| entry.into_path())),
                    Err(error) if entry.path_is_symlink() => {
                        fail(entry.path(), format!("it is a broken link: {error}"))
                    }
                    Err(error) => fail(entry.path(), format!("cannot read it: {error}")),
                },
                Err(error) => fail(folder, format!("cannot list all of it: {error}")),
            }
        }
        if found.is_empty() {
            let other = if self.gitignore || !self.exclude.is_empty() {
                ", but for those left out"
            } else {
                ""
            };
            fail(folder, format!("it has no file that ends in {}{other}", endings.join(", ")));
        }
        found
    }
}
