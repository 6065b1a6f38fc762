//! The derives: from an enum to a grammar, or to a language with no rules.

mod attributes;
mod grammar;
mod kinds;
mod source;

use heck::ToSnakeCase;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, Ident, Variant};

use crate::errors;
pub(crate) use grammar::expand as grammar;
pub(crate) use kinds::expand as syntax_kind;

/// The variants of `input`, if it is an enum that can name kinds.
fn variants(input: &DeriveInput) -> syn::Result<Vec<&Variant>> {
    let Data::Enum(data) = &input.data else {
        return Err(Error::new(input.ident.span(), "only an enum can name kinds"));
    };
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(&input.generics, "an enum of kinds cannot be generic"));
    }
    let with_fields = data.variants.iter().filter(|it| !matches!(it.fields, Fields::Unit));
    errors::all(with_fields.map(|variant| {
        Error::new_spanned(&variant.fields, "a kind has no fields: the tree holds its text")
    }))?;
    Ok(data.variants.iter().collect())
}

/// Fails unless exactly one variant is `marked` with `#[error]`.
fn check_one_error<'a>(
    input: &DeriveInput,
    mut marked: impl Iterator<Item = &'a Ident>,
) -> syn::Result<()> {
    let Some(first) = marked.next() else {
        let message = "no variant is the kind of text that could not be parsed\n\
                       help: add `#[error] Error,`";
        return Err(Error::new(input.ident.span(), message));
    };
    let message = format!("`{first}` is already the `#[error]` variant");
    errors::all(marked.map(|again| Error::new(again.span(), &message)))
}

/// What the grammar calls `ident`.
fn name_of(ident: &Ident) -> String {
    ident.unraw().to_string()
}

fn default_language_name(input: &DeriveInput) -> String {
    name_of(&input.ident).to_snake_case()
}
