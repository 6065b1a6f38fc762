//! The macros: grammars that are checked and compiled at build time, and typed trees.
//!
//! This crate is a part of `sipha`. Depend on that one: the code that these macros write names it.

mod derive;
mod embedding;
mod errors;
mod include;
mod mentions;
mod warnings;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Makes a grammar of an enum, whose variants are then the kinds of its trees.
///
/// ```
/// #[derive(sipha::Grammar, Clone, Copy, Debug, PartialEq, Eq, Hash)]
/// enum Sum {
///     #[rule("Number (Plus Number)*")] Total,
///     #[regex("[0-9]+")] Number,
///     #[token("+")] Plus,
///     #[trivia(r"\s+")] Space,
///     #[error] Error,
/// }
///
/// let parse = Sum::parser().parse("1 + 2");
/// assert_eq!(parse.root().kind(), Sum::Total);
/// ```
///
/// The enum gets `SyntaxKind`, `parser()` and `grammar()`. The first rule is the entry. The grammar
/// is checked at compile time, and its finished tables are embedded.
///
/// | on a variant | declares |
/// | --- | --- |
/// | `#[rule("…")]` | A rule in the notation, which makes this node |
/// | `#[token("…")]`, `#[regex("…")]` | A token, by its text or by a pattern |
/// | `#[trivia("…")]` | Trivia, by a pattern |
/// | `#[token]`, `#[trivia]` | The same with no pattern, for your own lexer |
/// | `#[error]` | The kind of text that could not be parsed. One variant must have it |
/// | `#[error("…")]` | A token that is always an error, by a pattern |
/// | `#[node]` | A node that only `->` or operators make |
/// | Nothing | A kind that `#[grammar("…")]` declares |
///
/// Options follow the text. A rule takes `description = "…"`, `parameters(a, b)` and `volatile`. A
/// token takes `description`, `until`, `until_line`, `not_before`, `mode`, `push` and `stands_for`,
/// each with `= "…"`, and `at_start`, `at_line_start`, `continues_line`, `asked`, `nested`,
/// `until_pop` and `pop`. Both take `allow(unused_token)`, with the codes of the warnings to silence.
///
/// On the enum, `#[grammar("…")]` holds any declarations of the notation, such as `backend peg;`,
/// `flag`, `more` or rules that make no node. `#[grammar(name = "…")]` names the grammar.
///
/// A grammar's warnings come under the lint `deprecated`. `#[allow(deprecated)]` on the enum
/// silences them.
#[proc_macro_derive(Grammar, attributes(grammar, rule, token, regex, trivia, error, node))]
pub fn derive_grammar(input: TokenStream) -> TokenStream {
    derive::grammar(&parse_macro_input!(input)).into()
}

/// Makes an enum the kinds of a language that has a lexer and a parser of your own.
///
/// ```
/// #[derive(sipha::SyntaxKind, Clone, Copy, Debug, PartialEq, Eq, Hash)]
/// #[labels(item)]
/// enum List {
///     #[node] Items,
///     #[kind(description = "a word")] Word,
///     #[kind(literal = ",")] Comma,
///     #[trivia] Space,
///     #[error] Error,
/// }
///
/// assert_eq!(List::language().name(), "list");
/// ```
///
/// The enum gets `SyntaxKind` and `language()`, which is what a `Driver` needs. A variant is a
/// token unless it has `#[node]`, `#[trivia]` or `#[error]`, and exactly one must have the last.
/// `#[kind(…)]` tells messages what to call a token, and `#[labels(…)]` lists the labels that the
/// parser may give.
#[proc_macro_derive(SyntaxKind, attributes(labels, kind, trivia, error, node))]
pub fn derive_syntax_kind(input: TokenStream) -> TokenStream {
    derive::syntax_kind(&parse_macro_input!(input)).into()
}

/// Makes a module of a `.sipha` file: its kinds, its parser and its typed tree.
///
/// ```
/// use sipha::syntax::TypedNode;
///
/// sipha::include_grammar!(pub mod calc = "tests/grammars/calc.sipha");
///
/// let parse = calc::parser().parse("let x = 1");
/// let statement = calc::Program::cast(parse.root()).unwrap().statement().next().unwrap();
/// assert_eq!(statement.name().unwrap().text(), "x");
/// ```
///
/// The path starts at the folder of the package's `Cargo.toml`. The grammar is checked at compile
/// time, its finished tables are embedded, and a change to the file or a base rebuilds the package.
/// A grammar that extends a bundled one needs `sipha-languages` among the package's dependencies.
///
/// | in the module | what it is |
/// | --- | --- |
/// | `parser()`, `grammar()`, `SOURCE` | The parser, the grammar and its text. If it has a base, that text holds all that it inherits |
/// | `Kind` | A variant for each token and node, named as in the grammar. `'+'` is `PLUS`, and `'if'` is `IF_KW` |
/// | A struct for each node | A `TypedNode`, with a method for each label |
/// | An enum for each rule that makes no node and leaves one of several | A `TypedNode`. The rule `value` gives `Value`, or `AnyValue` if a node has that name |
///
/// A method gives an `Option`, since broken text lacks parts, or an iterator if its label can
/// repeat. A name that Rust or the module needs gets a `_` at its end, as in `Self_`, `Kind_` and
/// `syntax_`. Other keywords are raw, as in `r#type`.
///
/// Attributes before `mod` go on the module. A grammar's warnings come under the lint `deprecated`,
/// so `#[allow(deprecated)]` there silences them.
#[proc_macro]
pub fn include_grammar(input: TokenStream) -> TokenStream {
    finish(include::expand(&parse_macro_input!(input)))
}

/// Lets `include_grammar!` find the bundled grammars. It is only for `sipha-languages`.
#[doc(hidden)]
#[proc_macro]
pub fn export_bases(input: TokenStream) -> TokenStream {
    finish(include::bundled::export(&parse_macro_input!(input)))
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
