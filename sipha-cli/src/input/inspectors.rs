//! From the options of `parse` and some files to the inspector that watches each file's parse.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sipha::{ParseError, ParseOptions};
use sipha_backends::inspect::Inspector;

use super::files::{self, Reader};
use super::folders::Wanted;
use super::grammars::{self, Source};
use super::parsers::{self, ParseArgs};
use crate::failure::Failure;
use crate::output::console::Console;

/// An inspector, with the name of its grammar's file.
pub struct Subject {
    pub name: String,
    pub inspector: Inspector,
}

/// A file to look into.
pub struct Input {
    pub path: PathBuf,
    pub subject: Arc<Subject>,
}

impl Input {
    /// What `watch` makes of the file's text.
    pub fn inspect<T>(
        &self,
        reader: &Reader,
        watch: impl FnOnce(&Inspector, &str, &ParseOptions) -> Result<T, ParseError>,
    ) -> Result<T, Failure> {
        let inspector = &self.subject.inspector;
        let text = reader.text(&self.path, inspector.parser().language())?;
        let result = watch(inspector, &text, &reader.settings.options);
        result.map_err(|error| Failure::at(files::name(&self.path), error))
    }
}

/// The files that `arguments` stand for. Those that have no grammar are reported, and left out.
pub fn prepare(
    args: &ParseArgs,
    arguments: &[PathBuf],
    console: &mut Console,
) -> Result<(Reader, Vec<Input>), Failure> {
    let reader = args.reader(arguments)?;
    let chosen = args.grammar.source().map(|source| load(args, &source)).transpose()?;
    let language = chosen.as_ref().map(|it| it.inspector.parser().language().clone());
    let wanted = language.map_or(Wanted::Bundled, Wanted::Of);
    let mut bundled = HashMap::new();
    let mut for_file = |path: &Path| match &chosen {
        Some(subject) => Ok(Arc::clone(subject)),
        None => {
            let language = parsers::by_path(path)?;
            bundled
                .entry(language)
                .or_insert_with(|| load(args, &Source::Bundled(language)))
                .clone()
        }
    };
    let mut inputs = Vec::new();
    for path in args.folders.expand(arguments, &wanted, console) {
        match for_file(&path) {
            Ok(subject) => inputs.push(Input { path, subject }),
            Err(failure) => console.report(&failure),
        }
    }
    Ok((reader, inputs))
}

/// `inputs` by their grammars, in the order in which those first come.
pub fn by_grammar(inputs: &[Input]) -> Vec<(&Subject, Vec<&Input>)> {
    let mut groups: Vec<(&Subject, Vec<&Input>)> = Vec::new();
    for input in inputs {
        match groups.iter_mut().find(|(subject, _)| std::ptr::eq(*subject, &*input.subject)) {
            Some((_, group)) => group.push(input),
            None => groups.push((&input.subject, vec![input])),
        }
    }
    groups
}

fn load(args: &ParseArgs, source: &Source) -> Result<Arc<Subject>, Failure> {
    let inspector =
        Inspector::new(&source.grammar()?, args.backend).map_err(|error| source.unusable(error))?;
    let parser = grammars::enter(inspector.parser(), args.entry.as_deref());
    let entry = parser.map_err(Failure::general)?.entry();
    let inspector = inspector.with_entry(entry).map_err(Failure::general)?;
    Ok(Arc::new(Subject { name: source.name(), inspector }))
}
