//! The derives: from an enum to a grammar, or to a language with no rules.

mod attributes;
mod grammar;
mod kinds;
mod source;
mod stand_ins;

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Error, Fields, Ident, Variant};

use crate::errors;

pub(crate) fn grammar(input: &DeriveInput) -> TokenStream {
    grammar::expand(input).unwrap_or_else(|error| stand_ins::for_grammar(input, error))
}

pub(crate) fn syntax_kind(input: &DeriveInput) -> TokenStream {
    kinds::expand(input).unwrap_or_else(|error| stand_ins::for_kinds(input, error))
}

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

#[cfg(test)]
mod tests {
    use syn::parse_quote;

    fn check(declarations: &str, body: &str, expected: &str) {
        let input = parse_quote! {
            #[grammar(#declarations)]
            enum G {
                /// A comment, which adds a line to the grammar and none to the string.
                #[rule(#body, allow(both_ends))] File,
                #[token("a")] A,
                #[error] Error,
            }
        };
        let errors = super::grammar::expand(&input).unwrap_err().into_iter();
        let notes = errors.map(|it| it.to_string().lines().nth(1).unwrap().to_owned());
        assert_eq!(notes.collect::<Vec<_>>(), [expected]);
        assert!(super::grammar(&input).to_string().contains("fn parser"));
    }

    #[test]
    fn an_error_in_a_string_of_several_lines_gives_its_line() {
        check(
            "\n a = A;\r\n b = a c;\n",
            "b",
            "note: at line 3, column 8 of this string: `b = a c;`",
        );
        check("a = A;\nb = (a;", "b", "note: at line 2, column 7 of this string: `b = (a;`");
        check("", "A\n| c", "note: at line 2, column 3 of this string: `| c`");
        check("", "A\n| (A\n", "note: at line 2, column 5 of this string: `| (A`");
        check("", "A\n| 'b'", "note: at line 2, column 3 of this string: `| 'b'`");
        check("", "A c", "help: declare it, or write `'c'` for that text");
    }
}
