//! How `include_grammar!` gets the text of a bundled base.
//!
//! The bundled grammars are made with these macros, so the macros cannot depend on them. Instead,
//! `sipha-languages` exports a macro that holds their texts. A request that needs one expands to that
//! macro, which makes the same request with the texts before it.

use std::io;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use sipha_grammar::Grammar;
use syn::parse::{Parse, ParseStream};
use syn::{Error, LitStr, Token};

/// `"name" = "value",` for each bundled grammar.
pub(crate) struct Table(Vec<(LitStr, LitStr)>);

impl Parse for Table {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let row = |input: ParseStream<'_>| {
            let name = input.parse()?;
            input.parse::<Token![=]>()?;
            Ok((name, input.parse()?))
        };
        Ok(Self(input.parse_terminated(row, Token![,])?.into_iter().collect()))
    }
}

impl Table {
    /// The texts before a request, if it has been through the exported macro.
    pub fn before_request(input: ParseStream<'_>) -> syn::Result<Option<Self>> {
        if !input.peek(syn::token::Bracket) {
            return Ok(None);
        }
        let rows;
        syn::bracketed!(rows in input);
        rows.parse().map(Some)
    }

    pub fn text(&self, name: &str) -> io::Result<String> {
        let found = self.0.iter().find(|(own, _)| own.value().eq_ignore_ascii_case(name));
        found.map(|(_, text)| text.value()).ok_or_else(|| {
            let names = self.0.iter().map(|(name, _)| name.value()).collect::<Vec<_>>().join(", ");
            io::Error::other(format!("no bundled grammar has that name (there are: {names})"))
        })
    }
}

/// The macro that `sipha-languages` exports, from the path of each of its grammars.
pub(crate) fn export(files: &Table) -> syn::Result<TokenStream> {
    let mut rows = Vec::new();
    for (name, path) in &files.0 {
        let grammar = Grammar::from_file(super::in_package(path)?);
        let text = grammar
            .map_err(|error| Error::new(path.span(), format!("{}:{error}", path.value())))?
            .to_string();
        rows.push(quote!(#name = #text,));
    }
    let files = files.0.iter().map(|(_, path)| super::included(path.value().as_ref()));
    Ok(quote! {
        #(const _: &::core::primitive::str = #files;)*

        #[doc(hidden)]
        #[macro_export]
        macro_rules! __include_with_bundled_grammars {
            ($($request:tt)*) => { ::sipha::include_grammar! { [#(#rows)*] $($request)* } };
        }
    })
}

/// `request` again, with the texts. If the package lacks `sipha-languages`, the error is at `span`.
pub(super) fn ask(request: &TokenStream, span: Span) -> TokenStream {
    quote_spanned!(span=> ::sipha_languages::__include_with_bundled_grammars! { #request })
}
