//! `#[derive(Grammar)]`: attributes become notation, which is compiled like any other grammar.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use sipha_backends::{Compilation, compilation};
use sipha_core::{Kind, Language};
use sipha_grammar::Grammar;
use sipha_grammar::builder::{RuleDef, TokenDef, sequence};
use sipha_grammar::model::Declarations;
use syn::{DeriveInput, Error, Ident, Variant};

use super::attributes::{Arguments, doc_comment, named, refuse};
use super::source::{Piece, Source};
use super::{check_one_error, default_language_name, name_of};
use crate::mentions::{Mentions, Word};
use crate::{embedding, errors, warnings};

const ON_VARIANTS: &[&str] = &["rule", "token", "regex", "trivia", "error", "node"];

pub(crate) fn expand(input: &DeriveInput) -> syn::Result<TokenStream> {
    let variants = super::variants(input)?;
    let mut declared = Declared::default();
    let mut faults: Vec<_> = variants.iter().filter_map(|it| declared.variant(it).err()).collect();
    faults.extend(declared.enumeration(input).err());
    errors::all(faults)?;
    check_one_error(input, declared.errors.iter().copied())?;

    let source = declared.source(input)?;
    let grammar = Grammar::parse(source.text()).map_err(|error| source.errors(&error))?;
    let Compilation { parser, warnings, .. } = compilation(&grammar, sipha_backends::Warnings::All)
        .map_err(|error| source.errors(&error))?;
    let warnings = sipha_grammar::placed(&grammar, warnings);
    let language = parser.language();
    let kinds = declared.kinds(&variants, language)?;
    let mentions = Mentions::new(Declarations::of(&grammar));
    let unnamed = language.kinds().filter(|kind| kinds.iter().all(|it| it.1 != *kind));
    errors::all(unnamed.map(|kind| no_variant(kind, language, &mentions, &source)))?;

    let name = &input.ident;
    let syntax_kind = embedding::syntax_kind(name, &kinds);
    let functions = embedding::functions(name, &parser, &source.text().to_token_stream());
    // What a derive writes stands beside the enum, where the enum's lint levels do not reach.
    let levels: Vec<_> =
        named(&input.attrs, &["allow", "warn", "deny"]).map(|(.., it)| it).collect();
    let warnings = warnings.iter().map(|fault| {
        let item =
            warnings::item(fault.code(), &source.describe(fault), source.span(fault.range()));
        quote!(#(#levels)* #item)
    });
    Ok(quote! {
        #(#warnings)*
        #syntax_kind

        impl #name {
            #functions
        }
    })
}

/// What the attributes say.
#[derive(Default)]
struct Declared<'a> {
    name: Option<(String, Span)>,
    /// Those of the variants come first, so that the first `#[rule]` is the entry.
    pieces: Vec<Piece>,
    modes: Vec<(String, Vec<Piece>)>,
    errors: Vec<&'a Ident>,
    nodes: Vec<&'a Ident>,
}

impl<'a> Declared<'a> {
    fn enumeration(&mut self, input: &DeriveInput) -> syn::Result<()> {
        refuse(&input.attrs, ON_VARIANTS, "a variant")?;
        for (_, span, attribute) in named(&input.attrs, &["grammar"]) {
            let mut arguments = Arguments::of(attribute)?;
            if let Some(text) = arguments.text.take() {
                self.pieces.push(Piece::written("", &text, "")?.0);
            }
            if let Some(name) = arguments.string("name")?
                && self.name.replace((name, span)).is_some()
            {
                return Err(Error::new(span, "`name` is given twice"));
            }
            arguments.finish()?;
        }
        Ok(())
    }

    fn variant(&mut self, variant: &'a Variant) -> syn::Result<()> {
        refuse(&variant.attrs, &["grammar"], "the enum")?;
        let (name, docs) = (name_of(&variant.ident), doc_comment(&variant.attrs));
        for (word, span, attribute) in named(&variant.attrs, ON_VARIANTS) {
            let mut arguments = Arguments::of(attribute)?;
            match word {
                "node" => self.nodes.push(&variant.ident),
                "error" if arguments.text.is_none() => {
                    if named(&variant.attrs, ON_VARIANTS).count() > 1 {
                        return Err(Error::new(span, "the `#[error]` variant can be nothing else"));
                    }
                    self.errors.push(&variant.ident);
                }
                "rule" => {
                    let rule = rule(&name, span, &mut arguments)?;
                    self.pieces.push(rule.allowing(&arguments.names("allow")?)?.with_docs(&docs));
                }
                _ => {
                    let token = token(word, &name, span, &mut arguments)?;
                    let token = token.allowing(&arguments.names("allow")?)?.with_docs(&docs);
                    self.tokens_of(arguments.string("mode")?).push(token);
                }
            }
            arguments.finish()?;
        }
        Ok(())
    }

    fn tokens_of(&mut self, mode: Option<String>) -> &mut Vec<Piece> {
        let Some(mode) = mode.filter(|mode| mode != "main") else { return &mut self.pieces };
        let index = self.modes.iter().position(|(name, _)| *name == mode).unwrap_or_else(|| {
            self.modes.push((mode, Vec::new()));
            self.modes.len() - 1
        });
        &mut self.modes[index].1
    }

    fn source(&self, input: &DeriveInput) -> syn::Result<Source> {
        let by_default = || (default_language_name(input), input.ident.span());
        let (name, span) = self.name.clone().unwrap_or_else(by_default);
        let mut source = Source::new(&doc_comment(&input.attrs), &name, span)?;
        self.pieces.iter().for_each(|piece| source.add(piece));
        self.modes.iter().try_for_each(|(name, tokens)| source.add_mode(name, tokens))?;
        Ok(source)
    }

    /// Each variant with its kind in `language`.
    fn kinds(
        &self,
        variants: &[&'a Variant],
        language: &Language,
    ) -> syn::Result<Vec<(&'a Ident, Kind)>> {
        let (mut kinds, mut faults) = (Vec::new(), Vec::new());
        for Variant { ident, .. } in variants {
            let (name, is_node) = (name_of(ident), self.nodes.contains(&ident));
            match language.kind(&name).filter(|&kind| kind != Kind::ERROR) {
                _ if self.errors.contains(&ident) => kinds.push((ident, Kind::ERROR)),
                Some(kind) if !is_node || language.is_node(kind) => kinds.push((ident, kind)),
                _ if is_node => {
                    let help = format!("write `-> {name}` in a rule, or give it to an operator");
                    let message = format!("nothing makes the node `{name}`\nhelp: {help}");
                    faults.push(Error::new(ident.span(), message));
                }
                _ => {
                    let help = "give it `#[rule(…)]`, `#[token(…)]` or `#[regex(…)]`, or remove it";
                    let message = format!("`{name}` is not a token or a node\nhelp: {help}");
                    faults.push(Error::new(ident.span(), message));
                }
            }
        }
        errors::all(faults).map(|()| kinds)
    }
}

fn rule(name: &str, span: Span, arguments: &mut Arguments) -> syn::Result<Piece> {
    let Some(body) = arguments.text.take() else {
        return Err(Error::new(span, "a rule needs a body, as in `#[rule(\"Item*\")]`"));
    };
    if !name.starts_with(char::is_uppercase) {
        let message = format!(
            "`{name}` has no capital, so it makes no node and is not a kind\n\
             help: rename it, or move it to the enum, as in `#[grammar(\"{name} = …;\")]`"
        );
        return Err(Error::new(span, message));
    }
    let mut rule = RuleDef::new(sequence([])).parameters(arguments.names("parameters")?);
    if let Some(description) = arguments.string("description")? {
        rule = rule.description(&description);
    }
    if arguments.flag("volatile")? {
        rule = rule.volatile();
    }
    let empty = Piece::built(span, |grammar| grammar.rule(name, rule))?;
    let (head, _) = empty.text().rsplit_once('=').expect("an empty rule ends in its `=` and `;`");

    // The line break keeps a comment at the end of the body from taking the `;`.
    match Piece::written(&format!("{head}= "), &body, "\n;")? {
        (piece, 1) => Ok(piece),
        _ => {
            let message = "`#[rule]` takes the body of one rule, with no `;` after it\n\
                           help: put other declarations in `#[grammar(\"…\")]` on the enum";
            Err(Error::new(body.span(), message))
        }
    }
}

fn token(word: &str, name: &str, span: Span, arguments: &mut Arguments) -> syn::Result<Piece> {
    type Setter = fn(TokenDef, &str) -> TokenDef;
    const OPTIONS: [(&str, Setter); 6] = [
        ("description", TokenDef::description),
        ("until", TokenDef::until),
        ("until_line", TokenDef::until_line),
        ("not_before", TokenDef::not_before),
        ("push", TokenDef::push),
        ("stands_for", TokenDef::stands_for),
    ];
    type Switch = fn(TokenDef) -> TokenDef;
    const SWITCHES: [(&str, Switch); 7] = [
        ("at_start", TokenDef::at_start),
        ("at_line_start", TokenDef::at_line_start),
        ("continues_line", TokenDef::continues_line),
        ("asked", TokenDef::asked),
        ("nested", TokenDef::nested),
        ("until_pop", TokenDef::until_pop),
        ("pop", TokenDef::pop),
    ];

    let text = arguments.text.take();
    let mut token = match (word, &text) {
        ("regex", None) => return Err(Error::new(span, "`#[regex]` needs a pattern")),
        (_, None) => TokenDef::external(),
        ("token", Some(text)) => TokenDef::literal(&text.value()),
        (_, Some(pattern)) => TokenDef::pattern(&pattern.value()),
    };
    let mut given = Vec::new();
    for (option, set) in OPTIONS {
        if let Some(value) = arguments.string(option)? {
            token = set(token, &value);
            given.push(option);
        }
    }
    for (option, set) in SWITCHES {
        if arguments.flag(option)? {
            token = set(token);
            given.push(option);
        }
    }
    given.retain(|option| option.starts_with("until"));
    if let [first, second, ..] = given[..] {
        return Err(Error::new(span, format!("a token takes `{first}` or `{second}`, not both")));
    }
    Piece::built(text.map_or(span, |text| text.span()), |grammar| match word {
        "trivia" => grammar.skip(name, token),
        "error" => grammar.error(name, token),
        _ => grammar.token(name, token),
    })
}

/// The report that `kind` has no variant, at the first attribute that brings it about.
fn no_variant(kind: Kind, language: &Language, mentions: &Mentions<'_>, source: &Source) -> Error {
    let (name, word) = (language.kind_name(kind), mentions.word(language, kind));
    let help = match word {
        Word::Literal(text) => format!("add one with `#[token({text:?})]`"),
        _ if language.is_node(kind) => format!("add `#[node] {name},` to the enum"),
        _ => format!("add `{name},` to the enum"),
    };
    let place = mentions.place(word);
    let line = source.line(place).map(|note| format!("\nnote: {note}")).unwrap_or_default();
    Error::new(source.span(place), format!("{word} has no variant{line}\nhelp: {help}"))
}
