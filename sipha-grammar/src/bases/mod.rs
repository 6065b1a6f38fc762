//! Finds the bases of a grammar, and reads them.

mod allowances;
mod files;
mod texts;

use std::io;
use std::path::{Path, PathBuf};

use sipha_core::TextRange;

pub(crate) use self::files::shown;
pub use self::files::{beside, read_bytes, read_file};
pub(crate) use self::texts::Texts;
use crate::model::{BaseName, Declarations};
use crate::{GrammarCode, GrammarDiagnostic, limits, notation};

/// A grammar that another extends, as [`Grammar::parse_with`](crate::Grammar::parse_with) asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Base<'a> {
    /// `extends 'calc.sipha'`. A relative path starts at the folder of the first grammar, even if it
    /// is a base that names it.
    File(&'a Path),
    /// `extends lua`
    Bundled(&'a str),
}

pub(crate) type Loader<'a> = dyn FnMut(Base<'_>) -> io::Result<String> + 'a;

/// The grammar in `texts` and then each of its bases, whose texts it adds. It stops at the first
/// that has `faults`.
pub(crate) fn read(
    texts: &mut Texts,
    load: &mut Loader<'_>,
    faults: &mut Vec<GrammarDiagnostic>,
) -> Vec<Declarations> {
    let mut layers = Vec::from_iter(notation::read(texts.own(), faults));
    layers.iter().for_each(|own| texts.note(own));
    let mut path = PathBuf::new();
    while faults.is_empty()
        && let Some(clause) = layers.last().and_then(|last| last.base.clone())
    {
        let (name, loaded) = match &clause.value {
            BaseName::File(written) => {
                path = beside(&path, Path::new(written));
                (shown(&path), load(Base::File(&path)))
            }
            BaseName::Bundled(name) => {
                path.clear();
                (name.clone(), load(Base::Bundled(name)))
            }
        };
        match loaded {
            Ok(text) if layers.len() > limits::BASES || !texts.has_room_for(&text) => {
                faults.push(endless(texts, &layers, &text));
            }
            Ok(text) => layers.extend(notation::read(&texts.add(name, text), faults)),
            Err(error) => faults.push(unreadable(&clause.value, &name, clause.range, &error)),
        }
    }
    layers
}

fn unreadable(
    base: &BaseName,
    name: &str,
    range: TextRange,
    error: &io::Error,
) -> GrammarDiagnostic {
    let help = match base {
        BaseName::File(_) => "the path starts at the folder of the grammar that has it",
        BaseName::Bundled(_) => "a word names a bundled grammar, and a path is written in quotes",
    };
    GrammarCode::Unreadable.at(range, format!("cannot read the base `{name}`: {error}"), help)
}

/// The report of a chain of bases that `next` would take over a limit.
///
/// Only here is a cycle looked for. Many paths lead to one file, and a loader need have no files, so it
/// is known by a text that comes again and by the chain's not ending.
fn endless(texts: &Texts, layers: &[Declarations], next: &str) -> GrammarDiagnostic {
    let range = layers[0].base.as_ref().map(|clause| clause.range).unwrap_or_default();
    let all: Vec<&str> = texts.all().chain([next]).collect();
    let first_of = |again: usize| all[..again].iter().position(|it| *it == all[again]);
    if let Some((first, again)) = (1..all.len()).find_map(|it| Some((first_of(it)?, it))) {
        let names =
            layers[..again].iter().chain([&layers[first]]).map(|it| format!("`{}`", it.name));
        let names = names.collect::<Vec<_>>().join(" extends ");
        let help = "move what they share into a grammar that has no base";
        return GrammarCode::BaseCycle.at(range, format!("the bases form a cycle: {names}"), help);
    }
    if layers.len() > limits::BASES {
        let message = format!("the grammar has more than {} bases", limits::BASES);
        return GrammarCode::Limit.at(range, message, "merge some of them");
    }
    let message =
        format!("with its bases, the grammar is longer than {} bytes", limits::GRAMMAR_BYTES);
    GrammarCode::Limit.at(range, message, "match long lists of words with one pattern")
}
