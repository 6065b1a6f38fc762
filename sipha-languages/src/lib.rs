//! Grammars for sipha, each behind a cargo feature of its name. All are on by default.
//!
//! ```
//! # #[cfg(feature = "json")] {
//! let json = sipha_languages::by_extension("json").unwrap();
//! let parse = json.parser().parse("[true]");
//! assert_eq!(parse.tree().sexp().to_string(), r#"(Document (Array "[" (True "true") "]"))"#);
//! # }
//! ```

use std::fmt;

use sipha::Parser;

/// A language that comes with sipha. Looking one up loads nothing.
#[derive(Clone, Copy)]
pub struct Bundled {
    /// The name of its grammar, in lower case.
    pub name: &'static str,
    /// The extensions of its files, in lower case and with no dot.
    pub extensions: &'static [&'static str],
    /// The text of its grammar.
    pub source: &'static str,
    load: fn() -> Parser,
}

impl Bundled {
    /// Its parser. The first call loads this language and no other; later ones share that work.
    pub fn parser(&self) -> Parser {
        (self.load)()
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

/// Lists the languages. A name is also that of a feature, and of a file in `grammars/`.
macro_rules! registry {
    ($($name:literal: $extensions:expr,)*) => {
        static ALL: &[Bundled] = &[$(
            #[cfg(feature = $name)]
            {
                use std::sync::LazyLock;

                const SOURCE: &str = include_str!(concat!("../grammars/", $name, ".sipha"));
                static PARSER: LazyLock<Parser> = LazyLock::new(|| {
                    sipha::Grammar::parse(SOURCE)
                        .and_then(|grammar| Parser::new(&grammar))
                        .expect("the tests load every bundled grammar")
                });
                let load = || Parser::clone(&PARSER);
                Bundled { name: $name, extensions: &$extensions, source: SOURCE, load }
            },
        )*];
    };
}

registry! {
    "calc": ["calc"],
    "cypher": ["cypher", "cql"],
    "json": ["json"],
    "lua": ["lua"],
    "python": ["py", "pyi"],
}

/// Every language whose feature is on, in the order of their names.
pub fn all() -> &'static [Bundled] {
    ALL
}

/// The language called `name`, in any letter case.
pub fn by_name(name: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|language| language.name.eq_ignore_ascii_case(name))
}

/// The language of files with `extension`, which has no dot and is in any letter case.
pub fn by_extension(extension: &str) -> Option<&'static Bundled> {
    ALL.iter().find(|it| it.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension)))
}

#[doc(hidden)]
pub const CALC: &str = include_str!("../grammars/calc.sipha");
#[doc(hidden)]
pub const JSON: &str = include_str!("../grammars/json.sipha");
#[doc(hidden)]
pub const LUA: &str = include_str!("../grammars/lua.sipha");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_registry_agrees_with_each_grammar() {
        assert!(all().is_sorted_by_key(|bundled| bundled.name));
        for bundled in all() {
            let parser = bundled.parser();
            assert_eq!(parser.language().name(), bundled.name);
            assert_eq!(parser.language().extensions().collect::<Vec<_>>(), bundled.extensions);
        }
    }

    #[test]
    fn lookups_ignore_letter_case() {
        for bundled in all() {
            assert_eq!(by_name(&bundled.name.to_uppercase()).unwrap().name, bundled.name);
            for extension in bundled.extensions {
                assert_eq!(by_extension(&extension.to_uppercase()).unwrap().name, bundled.name);
            }
        }
        assert!(by_name("").or(by_extension(".json")).is_none());
    }
}
