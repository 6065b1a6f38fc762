//! The texts that are parsed: real ones where the environment names them, or else generated ones.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{env, fmt};

use anyhow::{Result, bail};

use crate::contestants::{AUTO, Contestant, Oxc, TreeSitter};
use crate::files::{self, read};
use crate::{Input, Language, generate};

pub(crate) const KB: usize = 1_000;
pub(crate) const MB: usize = 1_000_000;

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
    /// The files of this interpreter's standard library that we and tree-sitter accept, joined.
    PythonLibrary(OsString, usize),
    /// Generated Python: classes of small methods.
    PythonClasses(usize),
    /// A JavaScript file.
    JavaScriptFile(PathBuf),
    /// The TypeScript files under a folder that every contestant accepts, joined.
    TypeScriptFiles(PathBuf, usize),
    /// Another input, this many times over.
    Repeated(Box<Source>, usize),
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
            Self::PythonLibrary(python, size) => (Language::Python, join_python(python, *size)?),
            Self::PythonClasses(size) => (Language::Python, generate::python_classes(*size)),
            Self::JavaScriptFile(path) => (Language::JavaScript, read(path)?),
            Self::TypeScriptFiles(folder, size) => {
                (Language::TypeScript, join_typescript(folder, *size)?)
            }
            Self::Repeated(source, times) => {
                let Input { language, text } = source.load()?;
                (language, text.repeat(*times))
            }
        };
        Ok(Input { language, text })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, size) = match *self {
            Self::JsonFile(ref path) | Self::JavaScriptFile(ref path) => {
                return path.file_name().unwrap_or_default().display().fmt(f);
            }
            Self::Repeated(ref source, times) => return write!(f, "{source} × {times}"),
            Self::JsonRecords(size) => ("generated json records", size),
            Self::FlatArray(size) => ("flat json array", size),
            Self::LuaFiles(_, size) => ("real lua", size),
            Self::LuaModules(size) => ("generated lua modules", size),
            Self::LuaFunctions(size) => ("small lua functions", size),
            Self::PythonLibrary(_, size) => ("python's library", size),
            Self::PythonClasses(size) => ("generated python classes", size),
            Self::TypeScriptFiles(_, size) => ("real typescript", size),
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
    /// 1 MB of Python.
    pub python: Source,
    /// JavaScript and TypeScript, or nothing if there are no packages to take them from.
    pub scripts: Vec<Source>,
    /// A sentence for each input that is generated for want of a real one.
    pub notes: Vec<&'static str>,
}

impl Corpus {
    /// JSON from `$SIPHA_CORPUS/json/real`, Lua from `$SIPHA_LUA_DIR`, and Python from the library
    /// of the interpreter `$SIPHA_PYTHON`. A variable that is not set gives generated input, and one
    /// that leads to no files is an error. JavaScript and TypeScript are from the packages
    /// `react-dom` and `rxjs` in `$SIPHA_NPM_DIR`.
    pub fn from_env() -> Result<Self> {
        let mut notes = Vec::new();
        let json = if let Some(corpus) = env::var_os("SIPHA_CORPUS") {
            let files = files::under(&Path::new(&corpus).join("json/real"), "json")?;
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
        let python = if let Some(interpreter) = env::var_os("SIPHA_PYTHON") {
            Source::PythonLibrary(interpreter, MB)
        } else {
            notes.push("SIPHA_PYTHON is not set, so all the Python is generated.");
            Source::PythonClasses(MB)
        };
        let scripts = if let Some(folder) = env::var_os("SIPHA_NPM_DIR").map(PathBuf::from) {
            vec![
                Source::JavaScriptFile(
                    folder.join("react-dom/cjs/react-dom-client.development.js"),
                ),
                Source::TypeScriptFiles(folder.join("rxjs/src"), 500 * KB),
            ]
        } else {
            notes.push("SIPHA_NPM_DIR is not set, so JavaScript and TypeScript have no rows.");
            Vec::new()
        };
        Ok(Self { json, lua, python, scripts, notes })
    }

    /// Lua of about `size` bytes: the first files of [`Corpus::lua`], or all of it repeated.
    pub(crate) fn lua_of(&self, size: usize) -> Source {
        match &self.lua {
            lua if size > MB => Source::Repeated(Box::new(lua.clone()), size / MB),
            Source::LuaFiles(folder, _) => Source::LuaFiles(folder.clone(), size),
            _ => Source::LuaModules(size),
        }
    }
}

fn join_lua(folder: &Path, size: usize) -> Result<String> {
    let mut joined = String::new();
    for file in files::distinct(files::under(folder, "lua")?) {
        let (_, text) = file?;
        let code = match text.strip_prefix("#!") {
            Some(rest) => rest.split_once('\n').map_or("", |(_, code)| code),
            None => &text,
        };
        joined.extend(["do\n", code, "\nend\n"]);
        if joined.len() >= size {
            return Ok(joined);
        }
    }
    bail!("{} has {} bytes of distinct Lua, not {size}", folder.display(), joined.len())
}

fn join_typescript(folder: &Path, size: usize) -> Result<String> {
    let contestants: [&dyn Contestant; 3] = [AUTO, &TreeSitter, &Oxc];
    let mut joined = String::new();
    for file in files::distinct(files::under(folder, "ts")?) {
        let input = Input { language: Language::TypeScript, text: format!("{}\n", file?.1) };
        if contestants.iter().all(|it| it.full_parse(&input).is_ok()) {
            joined.push_str(&input.text);
        }
        if joined.len() >= size {
            return Ok(joined);
        }
    }
    bail!("{} has {} bytes of usable TypeScript, not {size}", folder.display(), joined.len())
}

fn join_python(interpreter: &OsStr, size: usize) -> Result<String> {
    let contestants: [&dyn Contestant; 2] = [AUTO, &TreeSitter];
    let mut joined = String::new();
    for file in files::distinct(files::python_library(interpreter)?) {
        let (_, text) = file?;
        let text = format!("{}\n", text.trim_start_matches('\u{feff}'));
        let input = Input { language: Language::Python, text };
        if contestants.iter().all(|it| it.full_parse(&input).is_ok()) {
            joined.push_str(&input.text);
        }
        if joined.len() >= size {
            return Ok(joined);
        }
    }
    bail!("{} has {} bytes of usable Python, not {size}", interpreter.display(), joined.len())
}
