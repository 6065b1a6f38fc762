//! What may come next at a place in a text.

use sipha_core::language::LanguageTables;
use sipha_core::{
    GreenNode, IncrementalSession, Kind, ParseOptions, SyntaxKind, TextEdit, TextRange, TextSize,
};

use super::Parser;
use super::choice::delegate;

impl<K: SyntaxKind> Parser<K> {
    /// The tokens that the grammar allows at `offset` of `tree`, judged by the text before it. For
    /// completion, give the start of the word that is being typed.
    ///
    /// It costs about as much as an edit there, if this parser made the tree. There are none inside
    /// a string or a comment, or in text that recovery skips. A soft keyword is left out where any
    /// name may stand.
    ///
    /// ```
    /// # use {sipha_backends::Parser, sipha_grammar::Grammar};
    /// let grammar = "grammar g; skip S = / /; If = 'if' 'x' ('then' 'x' | 'goto' 'x');";
    /// let parser = Parser::new(&Grammar::parse(grammar)?)?;
    /// let tree = parser.parse("if x th").into_tree();
    /// let expected = parser.expected_at(&tree, 5.into());
    /// let words: Vec<_> = expected.map(|it| parser.language().kind_name(it)).collect();
    /// assert_eq!(words, ["then", "goto"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn expected_at(
        &self,
        tree: &GreenNode<K>,
        offset: TextSize,
    ) -> impl Iterator<Item = K> + use<K> {
        // The rest of the text gives way to a token that no rule takes, and that leads to an error.
        let offset = offset.min(tree.len());
        let stranger =
            LanguageTables::of(self.language()).lexer.foreign_character().unwrap_or('\0');
        let edits = [TextEdit::replace(TextRange::new(offset, tree.len()), stranger.into())];
        let mut options = ParseOptions::default();
        (options.max_text_size, options.max_edit_size) = (usize::MAX, usize::MAX);
        options.max_affected_ratio = 1.0;
        let session = IncrementalSession::with_options(Some(tree), &edits, None, &options);

        // It is refused only for an offset inside a character, where nothing is expected.
        let expected = delegate!(&self.chosen, parser => parser.compiled.probe(self.entry, &session, offset.into()));
        let expected = expected.unwrap_or_default();
        let kinds: Vec<_> = expected.iter().filter(|&kind| kind != Kind::END).collect();
        kinds.into_iter().map(K::from_kind)
    }
}
