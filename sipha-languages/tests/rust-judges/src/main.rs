//! The judges of Rust, which is `syn`, and of JSON Lines, which is `serde_json`.

use std::io::{self, BufRead};

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use serde_json::{Value, json};
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, ForeignItem, ImplItem, Item, TraitItem};

/// The kind, start and end of each operation and item.
#[derive(Default)]
struct Spans {
    found: Vec<(&'static str, usize, usize)>,
    /// The bytes that `syn` leaves out at the start: a byte-order mark and a shebang.
    skipped: usize,
    /// Whether there is unstable syntax that `syn` keeps as tokens, and so gives no ranges within.
    is_partial: bool,
}

impl Spans {
    /// Printing may add parentheses, which have no place in the text.
    fn add(&mut self, kind: &'static str, tokens: TokenStream) {
        let mut ranges = Vec::new();
        let mut pending = Vec::from_iter(tokens);
        while let Some(token) = pending.pop() {
            match (token.span().byte_range(), token) {
                (range, _) if !range.is_empty() => ranges.push(range),
                (_, TokenTree::Group(group)) => pending.extend(group.stream()),
                _ => {}
            }
        }
        let (start, end) =
            (ranges.iter().map(|it| it.start).min(), ranges.iter().map(|it| it.end).max());
        self.found.extend(
            start.zip(end).map(|(start, end)| (kind, self.skipped + start, self.skipped + end)),
        );
    }
}

/// Visits one of `syn`'s enums, and adds a span for each of the listed variants.
macro_rules! visit {
    ($method:ident, $type:ident: $($variant:pat => $kind:literal),* $(,)?) => {
        fn $method(&mut self, node: &$type) {
            use $type::*;
            match node {
                $($variant => self.add($kind, node.to_token_stream()),)*
                Verbatim(_) => self.is_partial = true,
                _ => {}
            }
            visit::$method(self, node);
        }
    };
}

impl Visit<'_> for Spans {
    visit!(visit_item, Item:
        Const(_) => "Const", Enum(_) => "Enum", ExternCrate(_) => "ExternCrate", Fn(_) => "Function", ForeignMod(_) => "ExternBlock",
        Impl(_) => "Impl", Macro(syn::ItemMacro { ident: Some(_), .. }) => "MacroRules", Macro(_) => "MacroItem", Mod(_) => "Module",
        Static(_) => "Static", Struct(_) => "Struct", Trait(_) | TraitAlias(_) => "Trait", Type(_) => "TypeAlias", Union(_) => "Union",
        Use(_) => "Use",
    );
    visit!(visit_impl_item, ImplItem: Const(_) => "Const", Fn(_) => "Function", Macro(_) => "MacroItem", Type(_) => "TypeAlias");
    visit!(visit_trait_item, TraitItem: Const(_) => "Const", Fn(_) => "Function", Macro(_) => "MacroItem", Type(_) => "TypeAlias");
    visit!(visit_foreign_item, ForeignItem: Fn(_) => "Function", Macro(_) => "MacroItem", Static(_) => "Static", Type(_) => "TypeAlias");

    fn visit_expr(&mut self, node: &Expr) {
        self.is_partial |= matches!(node, Expr::Verbatim(_));
        if let Some(kind) = operation(node) {
            self.add(kind, without_attributes(node));
        }
        visit::visit_expr(self, node);
    }

    fn visit_type(&mut self, node: &syn::Type) {
        self.is_partial |= matches!(node, syn::Type::Verbatim(_));
        visit::visit_type(self, node);
    }
}

fn operation(node: &Expr) -> Option<&'static str> {
    let compares = |op| matches!(op, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Le(_) | BinOp::Ge(_));
    Some(match node {
        Expr::Assign(_) => "Assignment",
        Expr::Binary(it)
            if it.op.to_token_stream().to_string().ends_with('=') && !compares(it.op) =>
        {
            "Assignment"
        }
        Expr::Binary(_) => "Binary",
        Expr::Await(_) => "Await",
        Expr::Call(_) => "Call",
        Expr::Cast(_) => "Cast",
        Expr::Field(_) => "Field",
        Expr::Index(_) => "Index",
        Expr::MethodCall(_) => "MethodCall",
        Expr::Range(_) => "Range",
        Expr::RawAddr(_) | Expr::Reference(_) => "Reference",
        Expr::Try(_) => "Try",
        Expr::Unary(_) => "Unary",
        _ => return None,
    })
}

/// The tokens of `node` after its leading attributes, which in our tree belong to the statement or to a node of their own.
fn without_attributes(node: &Expr) -> TokenStream {
    let mut tokens = node.to_token_stream().into_iter().peekable();
    while tokens.next_if(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == '#')).is_some() {
        tokens.next();
    }
    tokens.collect()
}

fn judge(path: &str, text: &str) -> Value {
    if path.ends_with(".jsonl") {
        let is_valid = |line: &str| {
            line.trim_ascii().is_empty() || serde_json::from_str::<Value>(line).is_ok()
        };
        return if text.lines().all(is_valid) { json!([]) } else { json!(false) };
    }
    proc_macro2::extra::invalidate_current_thread_spans();
    let Ok(file) = syn::parse_file(text) else { return json!(false) };
    let mark = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut spans =
        Spans { skipped: mark + file.shebang.as_ref().map_or(0, String::len), ..Spans::default() };
    spans.visit_file(&file);
    spans.found.extend(spans.is_partial.then_some(("more", 0, 0)));
    json!(spans.found)
}

fn main() -> io::Result<()> {
    let answer_all = || {
        for line in io::stdin().lock().lines() {
            let (path, text): (String, String) = serde_json::from_str(&line?)?;
            println!("{}", judge(&path, &text));
        }
        Ok(())
    };
    // `syn` recurses on its input.
    std::thread::Builder::new()
        .stack_size(1 << 28)
        .spawn(answer_all)?
        .join()
        .expect("`syn` has panicked")
}
