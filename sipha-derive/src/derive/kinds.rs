//! `#[derive(SyntaxKind)]`: a language that has kinds and labels, and no lexer or rules.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use sipha_core::Kind;
use sipha_core::language::codec::Codec;
use sipha_core::language::{Class, KindInfo, LanguageTables};
use sipha_grammar::limits;
use syn::{DeriveInput, Error, Variant};

use super::attributes::{Arguments, named, names, refuse};
use super::{check_one_error, default_language_name, name_of};
use crate::embedding;

pub(crate) fn expand(input: &DeriveInput) -> syn::Result<TokenStream> {
    let name = &input.ident;
    refuse(&input.attrs, &["node", "trivia", "error", "kind"], "a variant")?;
    let (mut own, mut kinds) = (Vec::new(), Vec::new());
    for variant in super::variants(input)? {
        match info(variant)? {
            Some(info) => own.push((&variant.ident, info)),
            None => kinds.push((&variant.ident, Kind::ERROR)),
        }
    }
    check_one_error(input, kinds.iter().map(|(variant, _)| *variant))?;

    let mut tables = LanguageTables::new(&default_language_name(input), []);
    for (.., attribute) in named(&input.attrs, &["labels"]) {
        for label in attribute.parse_args_with(names)? {
            if tables.labels.contains(&label) {
                return Err(Error::new_spanned(attribute, format!("`{label}` is given twice")));
            }
            tables.labels.push(label);
        }
    }
    if tables.kinds.len() + own.len() > limits::KINDS || tables.labels.len() > limits::LABELS {
        let (kinds, labels) = (limits::KINDS, limits::LABELS);
        let message = format!("a language has at most {kinds} kinds and {labels} labels");
        return Err(Error::new(name.span(), message));
    }
    // As in a grammar, tokens are numbered first, which keeps sets of them small.
    own.sort_by_key(|(_, info)| info.class == Class::Node);
    for (variant, info) in own {
        if info.name == tables.info(Kind::ERROR).name {
            let message = "`Error` is the kind of text that could not be parsed\n\
                           help: rename it, or move `#[error]` to it";
            return Err(Error::new(variant.span(), message));
        }
        kinds.push((variant, Kind::new(tables.kinds.len() as u16)));
        tables.kinds.push(info);
    }

    let mut bytes = Vec::new();
    tables.write(&mut bytes);
    let (bytes, syntax_kind) = (Literal::byte_string(&bytes), embedding::syntax_kind(name, &kinds));
    Ok(quote! {
        #syntax_kind

        impl #name {
            /// The language of these kinds, for a `Driver` that is given your own tokens.
            pub fn language() -> &'static ::sipha::syntax::Language {
                static LANGUAGE: ::sipha::__private::EmbeddedLanguage =
                    ::sipha::__private::EmbeddedLanguage::new(#bytes);
                LANGUAGE.get()
            }
        }
    })
}

/// What the attributes of `variant` say, unless it is the error kind.
fn info(variant: &Variant) -> syn::Result<Option<KindInfo>> {
    refuse(&variant.attrs, &["labels"], "the enum")?;
    let mut classes = named(&variant.attrs, &["node", "trivia", "error"]);
    let first = classes.next();
    if let Some((_, span, _)) = classes.next() {
        return Err(Error::new(
            span,
            "a kind has only one of `#[node]`, `#[trivia]` and `#[error]`",
        ));
    }
    if let Some((.., attribute)) = first {
        Arguments::of(attribute)?.finish()?;
    }
    let class = match first {
        Some(("error", ..)) => {
            return refuse(&variant.attrs, &["kind"], "another variant").map(|()| None);
        }
        Some(("node", ..)) => Class::Node,
        Some(_) => Class::Trivia,
        None => Class::Token,
    };
    let mut info = KindInfo::new(&name_of(&variant.ident), class);
    for (.., attribute) in named(&variant.attrs, &["kind"]) {
        let mut arguments = Arguments::of(attribute)?;
        info.description = arguments.string("description")?.or(info.description);
        info.literal = arguments.string("literal")?.or(info.literal);
        arguments.finish()?;
    }
    Ok(Some(info))
}
