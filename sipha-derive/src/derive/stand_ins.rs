//! What a derive writes beside its errors: the items that it owes, with no bodies to speak of.
//!
//! Without them, each use of `Sum::parser()` would be a second error, and a false one.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error, parse_quote};

pub(super) fn for_grammar(input: &DeriveInput, error: Error) -> TokenStream {
    let functions = quote! {
        pub fn parser() -> ::sipha::Parser<Self> { ::core::unreachable!() }
        pub fn grammar() -> ::sipha::Grammar { ::core::unreachable!() }
    };
    with_functions(input, error, &functions)
}

pub(super) fn for_kinds(input: &DeriveInput, error: Error) -> TokenStream {
    let functions = quote! {
        pub fn language() -> &'static ::sipha::syntax::Language { ::core::unreachable!() }
    };
    with_functions(input, error, &functions)
}

fn with_functions(input: &DeriveInput, error: Error, functions: &TokenStream) -> TokenStream {
    let (name, error) = (&input.ident, error.into_compile_error());
    // The `for` keeps the compiler from objecting to an enum that lacks these, so it adds no error.
    let mut bounded = input.generics.clone();
    bounded.make_where_clause().predicates.push(parse_quote! {
        for<'__any> Self: ::core::marker::Copy + ::core::cmp::Eq + ::core::hash::Hash + ::core::fmt::Debug
            + ::core::marker::Send + ::core::marker::Sync + 'static
    });
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let kind_bounds = &bounded.where_clause;
    quote! {
        #error

        impl #parameters ::sipha::syntax::SyntaxKind for #name #arguments #kind_bounds {
            fn from_kind(_: ::sipha::syntax::Kind) -> Self { ::core::unreachable!() }
            fn to_kind(self) -> ::sipha::syntax::Kind { ::core::unreachable!() }
        }

        #[allow(dead_code, missing_docs)]
        impl #parameters #name #arguments #bounds { #functions }
    }
}
