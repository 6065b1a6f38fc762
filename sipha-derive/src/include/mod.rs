//! `include_grammar!`: from a grammar's file to a module.

mod docs;
mod mentions;
mod names;
mod shapes;
mod typed_tree;

use std::path::PathBuf;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use sipha_backends::Parser;
use sipha_core::TextRange;
use sipha_grammar::{Grammar, GrammarError};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitStr, Token, Visibility};

use crate::{embedding, errors};
use typed_tree::TypedTree;

/// `pub mod name = "path"`, with any attributes for the module.
pub(crate) struct Request {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    path: LitStr,
}

impl Parse for Request {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        let path = input.parse()?;
        input.parse::<Option<Token![;]>>()?;
        Ok(Self { attributes, visibility, name, path })
    }
}

pub(crate) fn expand(request: &Request) -> syn::Result<TokenStream> {
    let (path, span) = (request.path.value(), request.path.span());
    let Some(package) = std::env::var_os("CARGO_MANIFEST_DIR") else {
        return Err(Error::new(span, "`CARGO_MANIFEST_DIR` is not set, and the path starts there"));
    };
    let text = std::fs::read_to_string(PathBuf::from(package).join(&path)).map_err(|error| {
        let help = "the path starts at the folder of the package's `Cargo.toml`";
        Error::new(span, format!("cannot read `{path}`: {}\nhelp: {help}", error.kind()))
    })?;
    module(request, &text).map_err(|error| {
        let place = |range| format!("{path}:{}", line_and_column(&text, range));
        errors::of_grammar(&error, |fault| {
            let notes = fault.labels().map(|(range, note)| format!("{}: {note}", place(range)));
            Error::new(
                span,
                format!("{}: {}", place(fault.range()), errors::describe(fault, notes)),
            )
        })
    })
}

fn module(request: &Request, text: &str) -> Result<TokenStream, GrammarError> {
    let Request { attributes, visibility, name, path } = request;
    let grammar = Grammar::parse(text)?;
    let (parser, rules) = Parser::with_rules(&grammar)?;
    let tree = TypedTree::new(grammar.declarations(), parser.language(), &rules)
        .code()
        .map_err(|faults| GrammarError::new(faults, Some(text)))?;
    let functions = embedding::functions(&format_ident!("Kind"), &parser, &quote!(SOURCE));

    let own_docs = &grammar.declarations().docs;
    let docs = if !attributes.iter().any(|attribute| attribute.path().is_ident("doc")) {
        docs::or(own_docs, || {
            format!("The grammar `{}`: its parser and its trees.", grammar.name())
        })
    } else {
        format!("\n{}", docs::or(own_docs, String::new))
    };
    let file = if PathBuf::from(path.value()).is_absolute() {
        quote!(#path)
    } else {
        quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path))
    };
    Ok(quote! {
        #[allow(non_camel_case_types, non_snake_case)]
        #(#attributes)*
        #[doc = #docs]
        #visibility mod #name {
            /// The text of the grammar.
            // Including it is also what tells the compiler to rebuild when the file changes.
            pub const SOURCE: &::core::primitive::str = ::core::include_str!(#file);

            #functions
            #tree
        }
    })
}

/// `line:column` of the start of `range`. Both count from 1, and columns count characters.
fn line_and_column(text: &str, range: TextRange) -> String {
    let before = text[..range.start().into()].replace("\r\n", "\n");
    let lines = before.strip_prefix('\u{feff}').unwrap_or(&before).split(['\n', '\r']);
    let (line, start) = lines.enumerate().last().unwrap_or_default();
    format!("{}:{}", line + 1, start.chars().count() + 1)
}
