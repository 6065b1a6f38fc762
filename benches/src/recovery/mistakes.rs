//! Makes mistakes in real files: a file at random, and then a place in it.
//!
//! A mistake counts only if the parser refuses the text that it leaves.

use std::ops::Range;

use fastrand::Rng;
use sipha::Parser;
use sipha::incremental::TextEdit;
use sipha::syntax::{GreenNode, Kind, SyntaxToken, TextRange};

use super::bystanders::top_level;

const SEED: u64 = 3;
/// Drawing gives up after this many tries for each case that is wanted.
const PATIENCE: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    LostToken,
    /// One that stood on an indented line of its own.
    LostCloser,
    /// Two letters of a keyword change places.
    SwappedLetters,
    /// Three tokens are lost, each in another top-level item.
    ThreeLostTokens,
    /// A line ends early, as it does while it is typed.
    PartOfLine,
}

/// One file with its mistakes.
pub struct Case {
    pub file: usize,
    /// In the order of the text.
    pub edits: Vec<TextEdit>,
}

impl Mistake {
    pub const ALL: [Self; 5] = [
        Self::LostToken,
        Self::LostCloser,
        Self::SwappedLetters,
        Self::ThreeLostTokens,
        Self::PartOfLine,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::LostToken => "a lost token",
            Self::LostCloser => "a lost closer",
            Self::SwappedLetters => "a misspelt keyword",
            Self::ThreeLostTokens => "three lost tokens",
            Self::PartOfLine => "a line being typed",
        }
    }

    /// About `count` cases in `files`, or none if the language has no such mistake.
    pub fn draw(self, parser: &Parser, files: &[String], count: usize) -> Vec<Case> {
        let (mut rng, mut cases) = (Rng::with_seed(SEED), Vec::new());
        for _ in 0..count * PATIENCE {
            let file = rng.usize(..files.len());
            let tree = parser.parse(files[file].as_str()).into_tree();
            let mut source = Source { parser, text: &files[file], tree: &tree, rng: &mut rng };
            if !tree.has_errors() {
                cases.extend(
                    source.make(self).into_iter().flatten().map(|edits| Case { file, edits }),
                );
            }
            if cases.len() >= count {
                break;
            }
        }
        cases
    }
}

/// `text` after `edits`, which are in its order.
pub fn applied(text: &str, edits: &[TextEdit]) -> String {
    let mut text = text.to_owned();
    edits
        .iter()
        .rev()
        .for_each(|edit| text.replace_range(Range::<usize>::from(edit.range), &edit.text));
    text
}

struct Source<'a> {
    parser: &'a Parser,
    text: &'a str,
    tree: &'a GreenNode,
    rng: &'a mut Rng,
}

impl<'a> Source<'a> {
    fn make(&mut self, mistake: Mistake) -> Option<Vec<Vec<TextEdit>>> {
        let whole = TextRange::up_to(self.tree.len());
        let edits = match mistake {
            Mistake::LostToken => vec![self.lost_token(whole)?],
            Mistake::LostCloser => vec![self.lost_closer()?],
            Mistake::SwappedLetters => vec![self.swapped_letters()?],
            Mistake::ThreeLostTokens => {
                let items = top_level(self.tree).children().map(|it| it.range());
                let mut items =
                    Some(self.rng.choose_multiple(items, 3)).filter(|it| it.len() == 3)?;
                items.sort_by_key(|it| it.start());
                items.into_iter().map(|it| self.lost_token(it)).collect::<Option<_>>()?
            }
            Mistake::PartOfLine => return self.parts_of_line(),
        };
        Some(vec![edits])
    }

    fn tokens(&self) -> impl Iterator<Item = SyntaxToken<'a, Kind>> + use<'a> {
        self.tree.root().tokens().filter(|it| !it.is_trivia() && !it.text().trim().is_empty())
    }

    fn pick(
        &mut self,
        is_wanted: impl Fn(&SyntaxToken<'a, Kind>) -> bool,
    ) -> Option<SyntaxToken<'a, Kind>> {
        self.rng.choice(self.tokens().filter(is_wanted).collect::<Vec<_>>())
    }

    fn if_refused(&self, edit: TextEdit) -> Option<TextEdit> {
        self.parser
            .parse(applied(self.text, std::slice::from_ref(&edit)).as_str())
            .has_errors()
            .then_some(edit)
    }

    /// The line that `token` is on, with its break.
    fn line(&self, token: &SyntaxToken<'_, Kind>) -> Range<usize> {
        let Range { start, end } = token.range().into();
        self.text[..start].rfind('\n').map_or(0, |it| it + 1)
            ..self.text[end..].find('\n').map_or(self.text.len(), |it| end + it + 1)
    }

    /// A token leaves a space, so that its neighbours stay apart. The first of a line takes the spaces after it along,
    /// since those would add to the indentation.
    fn lost_token(&mut self, within: TextRange) -> Option<TextEdit> {
        let token = self.pick(|it| within.contains_range(it.range()))?;
        let Range { start, end } = token.range().into();
        let starts_line = self.text[self.line(&token).start..start].trim().is_empty();
        let spaces = self.text[end..].len() - self.text[end..].trim_start_matches(' ').len();
        self.if_refused(if starts_line {
            edit(start..end + spaces, "")
        } else {
            edit(start..end, " ")
        })
    }

    fn lost_closer(&mut self) -> Option<TextEdit> {
        let text = self.text;
        let is_alone = |token: &SyntaxToken<'_, Kind>| {
            let Range { start, end } = token.range().into();
            let before = text[..start].trim_end_matches([' ', '\t']);
            let after = text[end..].trim_start_matches([',', ';', ' ', '\r']);
            ["}", ")", "]", "end"].contains(&token.text())
                && before.len() < start
                && before.ends_with('\n')
                && after.starts_with('\n')
        };
        let token = self.pick(is_alone)?;
        let line = self.line(&token);
        self.if_refused(edit(
            if self.text[line.clone()].trim() == token.text() {
                line
            } else {
                token.range().into()
            },
            "",
        ))
    }

    fn swapped_letters(&mut self) -> Option<TextEdit> {
        let language = self.parser.language();
        let is_word =
            |text: &str| text.len() > 1 && text.bytes().all(|it| it.is_ascii_alphabetic());
        let token = self.pick(|it| language.literal(it.kind()).is_some_and(is_word))?;
        let (mut letters, at) =
            (token.text().as_bytes().to_vec(), self.rng.usize(1..token.text().len()));
        letters.swap(at - 1, at);
        self.if_refused(edit(token.range().into(), str::from_utf8(&letters).ok()?))
    }

    /// Each start of a line that the file can do without.
    fn parts_of_line(&mut self) -> Option<Vec<Vec<TextEdit>>> {
        let token = self.pick(|_| true)?;
        let line = self.line(&token);
        let end = line.start + self.text[line.clone()].trim_end().len();
        let is_optional = line.len() < 200 && self.if_refused(edit(line.clone(), "")).is_none();
        let ends = self
            .tokens()
            .map(|it| usize::from(it.range().end()))
            .filter(|it| (line.start + 1..end).contains(it));
        is_optional.then(|| {
            ends.filter_map(|it| self.if_refused(edit(it..end, ""))).map(|it| vec![it]).collect()
        })
    }
}

fn edit(range: Range<usize>, text: &str) -> TextEdit {
    TextEdit::replace(
        TextRange::new((range.start as u32).into(), (range.end as u32).into()),
        text.to_owned(),
    )
}
