//! What we make of a mistake.

use sipha::Parser;
use sipha::incremental::TextEdit;
use sipha::syntax::GreenNode;

use super::bystanders::{Item, are_kept, top_level};
use super::mistakes::applied;

pub struct Outcome {
    /// There is one diagnostic for each mistake, and every bystander is kept.
    pub is_contained: bool,
    /// The first fix gives back the tokens of the file, in their tree.
    pub is_mended: bool,
}

pub fn outcome(parser: &Parser, text: &str, edits: &[TextEdit]) -> Outcome {
    let (whole, broken) = (parser.parse(text).into_tree(), applied(text, edits));
    let tree = parser.parse(broken.as_str()).into_tree();
    let is_contained =
        tree.error_count() == edits.len() && are_kept(&items(&whole), edits, &items(&tree));
    let fixed = tree
        .diagnostics()
        .next()
        .and_then(|it| Some(applied(&broken, it.fixes().first()?.edits())));
    // A grammar may take its keywords in any letter case.
    let shape = |tree: &GreenNode| tree.sexp().to_string().to_lowercase();
    let is_mended =
        fixed.is_some_and(|it| shape(parser.parse(it.as_str()).tree()) == shape(&whole));
    Outcome { is_contained, is_mended }
}

fn items(tree: &GreenNode) -> Vec<Item> {
    top_level(tree)
        .children()
        .map(|it| Item { kind: it.kind().index(), range: it.range().into() })
        .collect()
}
