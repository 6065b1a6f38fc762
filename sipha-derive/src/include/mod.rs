//! `include_grammar!`: from a grammar's file to a module.

pub(crate) mod bundled;
mod docs;
mod names;
mod shapes;
mod typed_tree;

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use sipha_backends::{Compilation, compilation};
use sipha_core::TextRange;
use sipha_grammar::diagnostic::{fault, line_and_column};
use sipha_grammar::model::Declarations;
use sipha_grammar::{
    Base, Grammar, GrammarCode, GrammarDiagnostic, GrammarError, bases, placed, refused, standalone,
};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitStr, Token, Visibility};

use crate::{embedding, errors, warnings};
use bundled::Table;
use typed_tree::TypedTree;

/// `pub mod name = "path"`, with any attributes for the module.
pub(crate) struct Request {
    /// All of the request, as it was written.
    tokens: TokenStream,
    bundled: Option<Table>,
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    path: LitStr,
}

impl Parse for Request {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (bundled, tokens) = (Table::before_request(input)?, input.cursor().token_stream());
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        let path = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        Ok(Self { tokens, bundled, attributes, visibility, name, path })
    }
}

pub(crate) fn expand(request: &Request) -> syn::Result<TokenStream> {
    let (path, span) = (request.path.value(), request.path.span());
    let file = in_package(&request.path)?;
    let text = std::fs::read_to_string(&file).map_err(|error| {
        let help = "the path starts at the folder of the package's `Cargo.toml`";
        let message = match error.kind() {
            ErrorKind::NotFound => format!("there is no file `{path}`\nhelp: {help}"),
            _ => format!("cannot read `{path}`: {error}"),
        };
        Error::new(span, message)
    })?;
    expand_text(request, &file, &text)
}

fn in_package(path: &LitStr) -> syn::Result<PathBuf> {
    let message = "`CARGO_MANIFEST_DIR` is not set, and the path starts there";
    let package =
        std::env::var_os("CARGO_MANIFEST_DIR").ok_or_else(|| Error::new(path.span(), message))?;
    Ok(PathBuf::from(package).join(path.value()))
}

/// The module for a file that holds `text`, or its errors.
fn expand_text(request: &Request, file: &Path, text: &str) -> syn::Result<TokenStream> {
    module(request, file, text).map_err(|error| {
        errors::of_grammar(&error, |fault| {
            Error::new(request.path.span(), describe(request, text, fault))
        })
    })
}

/// `fault`, with the file, line and column of each of its places.
fn describe(request: &Request, text: &str, fault: &GrammarDiagnostic) -> String {
    let place = |range: TextRange| {
        let (line, column) = line_and_column(text, range.start());
        format!("{}:{line}:{column}", request.path.value())
    };
    let notes = fault.labels().iter().map(|it| format!("{}: {}", place(it.range()), it.message()));
    format!("{}: {}", place(fault.range()), errors::describe(fault, notes))
}

fn module(request: &Request, file: &Path, text: &str) -> Result<TokenStream, GrammarError> {
    let Request { attributes, visibility, name, path, .. } = request;
    let (mut base_files, mut has_bundled_base) = (Vec::new(), false);
    let grammar = Grammar::parse_with(text, |base| match base {
        Base::File(base) => {
            base_files.push(included(&bases::beside(Path::new(&path.value()), base)));
            bases::read_file(&bases::beside(file, base))
        }
        Base::Bundled(name) => {
            has_bundled_base = true;
            request.bundled.as_ref().ok_or(io::ErrorKind::NotFound)?.text(name)
        }
        _ => Err(io::ErrorKind::Unsupported.into()),
    });
    if has_bundled_base && request.bundled.is_none() {
        return Ok(bundled::ask(&request.tokens, path.span()));
    }
    let grammar = grammar?;
    let Compilation { parser, rules, warnings } =
        compilation(&grammar, warnings::wanted(attributes))?;
    let tree = TypedTree::new(Declarations::of(&grammar), parser.language(), &rules)
        .code()
        .map_err(|faults| refused(&grammar, faults))?;
    let functions = embedding::functions(&format_ident!("Kind"), &parser, &quote!(SOURCE));

    let own_file = included(Path::new(&path.value()));
    let (source, files) = if base_files.is_empty() && !has_bundled_base {
        (own_file, base_files)
    } else {
        let whole = standalone(&grammar, &warnings);
        // What `@base` copies can take the text over a limit, and `grammar()` must not fail.
        Grammar::parse(&whole).map_err(|_| {
            let message = "with all that it inherits, the grammar is too large to be one text";
            let help = "write `@base` once in each override";
            refused(&grammar, vec![fault(GrammarCode::Limit, TextRange::default(), message, help)])
        })?;
        (whole.to_token_stream(), [vec![own_file], base_files].concat())
    };
    let warnings = placed(&grammar, warnings);
    let warnings = warnings
        .iter()
        .map(|fault| warnings::item(fault.code(), &describe(request, text, fault), path.span()));

    let own_docs = &Declarations::of(&grammar).docs;
    let docs = if attributes.iter().any(|attribute| attribute.path().is_ident("doc")) {
        format!("\n{}", docs::or(own_docs, String::new))
    } else {
        docs::or(own_docs, || {
            format!("The grammar `{}`: its parser and its trees.", grammar.name())
        })
    };
    Ok(quote! {
        #(#attributes)*
        #[doc = #docs]
        #visibility mod #name {
            /// The text of the grammar, with all that it inherits.
            pub const SOURCE: &::core::primitive::str = #source;
            #(const _: &::core::primitive::str = #files;)*

            #functions
            #tree
            #(#warnings)*
        }
    })
}

/// An expression for the text of a file. It is also what tells the compiler to rebuild when that changes.
fn included(path: &Path) -> TokenStream {
    let name = path.to_string_lossy();
    if path.is_absolute() {
        return quote!(::core::include_str!(#name));
    }
    quote!(::core::include_str!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #name)))
}

#[cfg(test)]
mod tests {
    fn check(text: &str, expected: &str) {
        let request = syn::parse_quote!(mod g = "g.sipha");
        let errors =
            super::expand_text(&request, "g.sipha".as_ref(), text).unwrap_err().into_iter();
        assert_eq!(errors.map(|it| it.to_string()).collect::<Vec<_>>().join("\n\n"), expected);
    }

    #[test]
    fn a_fault_names_its_file_line_and_column() {
        check(
            "\u{feff}grammar g; A = 'é' b;\r\n\r  A = 'a';",
            "g.sipha:1:20: there is no rule or token named `b`\n\
             help: declare it, or write `'b'` for that text\n\n\
             g.sipha:3:3: the rule `A` is declared twice\n\
             note: g.sipha:1:12: first declared here\n\
             help: rename one of them, or join their bodies with `|`",
        );
    }

    #[test]
    fn names_that_clash_in_rust_say_what_to_rename() {
        check(
            "grammar g; A = a_b aB; a_b = B | C; aB = C | B; B = 'b'; C = 'c';",
            "g.sipha:1:37: `aB` and `a_b` would both be `AB` in Rust\nhelp: rename one of them",
        );
        check(
            "grammar g; A = self:'a' self_:'b';",
            "g.sipha:1:25: the label `self_` and the label `self` would both be `self_` in Rust\n\
             help: rename one of them",
        );
        check(
            "grammar g; A = '+' PLUS; token PLUS = 'plus';",
            "g.sipha:1:16: the literal `'+'` and `PLUS` would both be `PLUS` in Rust\n\
             help: give it a name, as in `token NAME = '+';`",
        );
    }
}
