//! Grammars for sipha, each behind a cargo feature of its name. All are on by default.
//!
//! Each is a module with a parser, an enum of kinds and a typed tree:
//!
//! ```
//! # #[cfg(feature = "json")] {
//! use sipha::syntax::TypedNode;
//! use sipha_languages::json::{self, Document, Value};
//!
//! let parse = json::parser().parse("[1, 2]");
//! let document = Document::cast(parse.root()).unwrap();
//! let Some(Value::Array(array)) = document.value() else { panic!("not an array") };
//! assert_eq!(array.element().count(), 2);
//! # }
//! ```
//!
//! A program that picks the language at run time looks it up:
//!
//! ```
//! # #[cfg(feature = "json")] {
//! let json = sipha_languages::by_extension("json").unwrap();
//! let parse = json.parser().parse("[true]");
//! assert_eq!(parse.tree().sexp().to_string(), r#"(Document (Array "[" (True "true") "]"))"#);
//! # }
//! ```

use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::Path;

use sipha::Parser;

/// A language that comes with sipha. Looking one up loads nothing.
#[derive(Clone, Copy)]
pub struct Bundled {
    name: &'static str,
    extensions: &'static [&'static str],
    files: &'static [&'static str],
    source: &'static str,
    load: fn() -> Parser,
}

impl Bundled {
    /// The name of its grammar, in lower case.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The extensions of its files, in lower case and with no dot.
    pub fn extensions(&self) -> &'static [&'static str] {
        self.extensions
    }

    /// The patterns of the files that it claims by name, such as `tsconfig*.json`.
    pub fn files(&self) -> &'static [&'static str] {
        self.files
    }

    /// The text of its grammar, for a parser on another backend or a grammar of your own.
    pub fn source(&self) -> &'static str {
        self.source
    }

    /// Its parser. The first call loads this language and no other; later ones share that work.
    pub fn parser(&self) -> Parser {
        (self.load)()
    }
}

impl PartialEq for Bundled {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Bundled {}

impl Hash for Bundled {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Debug for Bundled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bundled")
            .field("name", &self.name)
            .field("extensions", &self.extensions)
            .finish_non_exhaustive()
    }
}

/// Lists the languages, each with its feature, its module, its file, its extensions and any `files`.
macro_rules! registry {
    (@files) => { &[] };
    (@files $files:expr) => { &$files };
    ($($(#[$docs:meta])* $name:literal: mod $module:ident = $file:literal, $extensions:expr $(, $files:expr)?;)*) => {
        sipha::__private::export_bases!($($name = $file,)*);

        $(
            #[cfg(feature = $name)]
            // A test checks that they have no warnings, which saves every build the search.
            sipha::include_grammar!($(#[$docs])* #[allow(deprecated)] pub mod $module = $file);
        )*

        static ALL: &[Bundled] = &[$(
            #[cfg(feature = $name)]
            Bundled {
                name: $name,
                extensions: &$extensions,
                files: registry!(@files $($files)?),
                source: $module::SOURCE,
                load: || $module::parser().cast(),
            },
        )*];
    };
}

registry! {
    /// Arithmetic with variables.
    "calc": mod calc = "grammars/calc.sipha", ["calc"];
    /// Cypher, as in openCypher 9 and Neo4j.
    "cypher": mod cypher = "grammars/cypher.sipha", ["cypher", "cql"];
    /// Go 1.26.
    "go": mod go = "grammars/go.sipha", ["go"];
    /// JavaScript (ECMAScript 2025), with JSX.
    "javascript": mod javascript = "grammars/javascript.sipha", ["js", "mjs", "cjs", "jsx"];
    /// JSON, as in RFC 8259.
    "json": mod json = "grammars/json.sipha", ["json"];
    /// JSON with comments and trailing commas.
    "jsonc": mod jsonc = "grammars/jsonc.sipha", ["jsonc"], ["tsconfig*.json", "jsconfig*.json", ".vscode/*.json"];
    /// JSON Lines.
    "jsonl": mod jsonl = "grammars/jsonl.sipha", ["jsonl", "ndjson"];
    /// Lua 5.4.
    "lua": mod lua = "grammars/lua.sipha", ["lua"];
    /// LuaJIT 2.1.
    "luajit": mod luajit = "grammars/luajit.sipha", ["lua"];
    /// Python 3.14.
    "python": mod python = "grammars/python.sipha", ["py", "pyi"];
    /// Rust, editions 2015 to 2024.
    "rust": mod rust = "grammars/rust.sipha", ["rs"];
    /// TOML 1.1.
    "toml": mod toml = "grammars/toml.sipha", ["toml"], ["Cargo.lock", "Pipfile", "poetry.lock", "uv.lock"];
    /// TypeScript 5.9, with JSX.
    "tsx": mod tsx = "grammars/tsx.sipha", ["tsx"];
    /// TypeScript 5.9.
    "typescript": mod typescript = "grammars/typescript.sipha", ["ts", "mts", "cts"];
}

/// Every language whose feature is on, in the order of their names.
pub fn all() -> &'static [Bundled] {
    ALL
}

/// The language called `name`, in any letter case.
pub fn by_name(name: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|language| language.name.eq_ignore_ascii_case(name))
}

/// The language of files with `extension`, which has no dot and is in any letter case. For `lua`, that is
/// Lua, and LuaJIT only if it alone is on.
pub fn by_extension(extension: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|it| it.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension)))
}

/// The language of the file at `path`. One that claims its name outranks one that claims its extension.
pub fn by_path(path: impl AsRef<Path>) -> Option<&'static Bundled> {
    let path = path.as_ref();
    let has_name =
        |it: &&Bundled| it.files.iter().any(|own| sipha::__private::matches_file(own, path));
    ALL.iter().find(has_name).or_else(|| by_extension(path.extension()?.to_str()?))
}
