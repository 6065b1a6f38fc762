//! The texts that are parsed: real ones where the environment names them, or else generated ones.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::{Language, generate};

pub(crate) const KB: usize = 1_000;
pub(crate) const MB: usize = 1_000_000;

/// A text that every contestant must accept.
pub struct Input {
    /// What it is written in.
    pub language: Language,
    /// All of it.
    pub text: String,
}

/// Where an input comes from. Nothing is read until [`Source::load`]. Sizes are in bytes, and an
/// input ends with the first item that reaches its size.
#[derive(Clone, Debug)]
pub enum Source {
    /// A JSON file.
    JsonFile(PathBuf),
    /// Generated JSON: an array of nested records.
    JsonRecords(usize),
    /// Generated JSON: one array of strings and numbers.
    FlatArray(usize),
    /// The Lua files under a folder, each wrapped in `do … end`, and joined.
    LuaFiles(PathBuf, usize),
    /// Generated Lua: modules of functions, each wrapped in `do … end`.
    LuaModules(usize),
    /// Generated Lua: small functions, all at the top level.
    LuaFunctions(usize),
}

impl Source {
    /// Reads or generates the input.
    pub fn load(&self) -> Result<Input> {
        let (language, text) = match self {
            Self::JsonFile(path) => (Language::Json, read(path)?),
            Self::JsonRecords(size) => (Language::Json, generate::json_records(*size)),
            Self::FlatArray(size) => (Language::Json, generate::flat_array(*size)),
            Self::LuaFiles(folder, size) => (Language::Lua, join_lua(folder, *size)?),
            Self::LuaModules(size) => (Language::Lua, generate::lua_modules(*size)),
            Self::LuaFunctions(size) => (Language::Lua, generate::lua_functions(*size)),
        };
        Ok(Input { language, text })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, size) = match *self {
            Self::JsonFile(ref path) => {
                return path.file_name().unwrap_or_default().display().fmt(f);
            }
            Self::JsonRecords(size) => ("generated json records", size),
            Self::FlatArray(size) => ("flat json array", size),
            Self::LuaFiles(_, size) => ("real lua", size),
            Self::LuaModules(size) => ("generated lua modules", size),
            Self::LuaFunctions(size) => ("small lua functions", size),
        };
        match size {
            MB.. => write!(f, "{what}, {} MB", size / MB),
            _ => write!(f, "{what}, {} KB", size / KB),
        }
    }
}

/// The inputs that stand for the files that people have.
pub struct Corpus {
    /// The JSON files.
    pub json: Vec<Source>,
    /// 1 MB of Lua.
    pub lua: Source,
    /// A sentence for each input that is generated for want of a real one.
    pub notes: Vec<&'static str>,
}

impl Corpus {
    /// JSON from `$SIPHA_CORPUS/json/real` and Lua from `$SIPHA_LUA_DIR`. A variable that is not
    /// set gives generated input, and one that leads to no files is an error.
    pub fn from_env() -> Result<Self> {
        let mut notes = Vec::new();
        let json = if let Some(corpus) = env::var_os("SIPHA_CORPUS") {
            let files = files(&Path::new(&corpus).join("json/real"), "json")?;
            files.into_iter().map(Source::JsonFile).collect()
        } else {
            notes.push("SIPHA_CORPUS is not set, so all the JSON is generated.");
            vec![Source::JsonRecords(MB)]
        };
        let lua = if let Some(folder) = env::var_os("SIPHA_LUA_DIR") {
            Source::LuaFiles(folder.into(), MB)
        } else {
            notes.push("SIPHA_LUA_DIR is not set, so all the Lua is generated.");
            Source::LuaModules(MB)
        };
        Ok(Self { json, lua, notes })
    }
}

/// No text is taken twice, since Debian installs each file under several versions of Lua.
fn join_lua(folder: &Path, size: usize) -> Result<String> {
    let mut seen = HashSet::new();
    let mut joined = String::new();
    for path in files(folder, "lua")? {
        let text = read(&path)?;
        if !seen.insert(text.clone()) {
            continue;
        }
        let code = match text.strip_prefix("#!") {
            Some(rest) => rest.split_once('\n').map_or("", |(_, code)| code),
            None => &text,
        };
        joined.extend(["do\n", code, "\nend\n"]);
        if joined.len() >= size {
            break;
        }
    }
    let found = joined.len();
    ensure!(found >= size, "{} has {found} bytes of distinct Lua, not {size}", folder.display());
    Ok(joined)
}

/// The files under `folder` that have `extension`, sorted by name.
fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() && path.extension().is_some_and(|it| it == extension) {
            paths.push(path);
        }
    }
    ensure!(!paths.is_empty(), "{} has no .{extension} files", folder.display());
    Ok(paths)
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
