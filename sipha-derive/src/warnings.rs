//! A grammar's warnings as those of the compiler.
//!
//! A macro cannot emit a warning on stable Rust, but the use of a deprecated item carries any text.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use sipha_backends::Warnings;
use sipha_grammar::GrammarCode;
use syn::Attribute;

/// Under `#[allow(deprecated)]` no warning is shown, so the costly ones are not looked for.
pub(crate) fn wanted(attributes: &[Attribute]) -> Warnings {
    let silences = |it: &Attribute| {
        it.path().is_ident("allow")
            && it.parse_args::<Ident>().is_ok_and(|lint| lint == "deprecated")
    };
    if attributes.iter().any(silences) { Warnings::Quick } else { Warnings::All }
}

/// An item that does nothing but warn with `message` at `span`, under the lint `deprecated`.
pub(crate) fn item(code: GrammarCode, message: &str, span: Span) -> TokenStream {
    let name = code.as_str().replace('-', "_");
    let [declared, used] = [Span::call_site(), span].map(|span| Ident::new(&name, span));
    quote! {
        const _: () = {
            #[deprecated = #message]
            const fn #declared() {}
            #used()
        };
    }
}
