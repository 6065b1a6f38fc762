//! Edit scripts that upset the lexer's state: lines, indentation, brackets and modes.

use fastrand::Rng;
use sipha::incremental::TextEdit;
use sipha::syntax::{TextRange, TextSize};
use sipha::testing::random_edits;

use super::texts::spelling;
use crate::reference::lexicon::{Action, Condition, Lexicon};

/// Edits that are aimed at the lexicon, most of them undone at once, and then edits of any sort.
pub fn script(lexicon: &Lexicon, text: &str, rng: &mut Rng) -> Vec<Vec<TextEdit>> {
    let (mut text, mut script) = (text.to_owned(), Vec::new());
    let is_plain = lexicon.modes.len() == 1 && lexicon.layout.is_none() && !has_options(lexicon);
    while !is_plain && script.len() < 6 {
        let edit = aimed(lexicon, &text, rng);
        script.push(vec![edit.clone()]);
        if rng.u8(..3) == 0 {
            text = TextEdit::apply(&[edit], &text).unwrap();
        } else {
            let inserted = TextRange::at(edit.range.start(), TextSize::of(&edit.text));
            script.push(vec![TextEdit::replace(inserted, text[edit.range].to_owned())]);
        }
    }
    script.extend(random_edits(&text, rng.u64(..), 12 - script.len()));
    script
}

/// Indents a line anew, or adds or deletes a line break, a bracket or a token that changes the mode.
pub fn aimed(lexicon: &Lexicon, text: &str, rng: &mut Rng) -> TextEdit {
    let range =
        |start: usize, len: usize| TextRange::at((start as u32).into(), (len as u32).into());
    if lexicon.layout.is_some() && rng.bool() {
        let breaks = text.match_indices(['\r', '\n']).map(|(at, _)| at + 1);
        let line = rng.choice(Vec::from_iter(breaks.chain([0]))).unwrap();
        let old = text[line..].chars().take_while(|it| " \t".contains(*it)).count();
        let new = rng.choice(["", " ", "  ", "   ", "    ", "\t", " \t", "        "]).unwrap();
        return TextEdit::replace(range(line, old), new.to_owned());
    }
    let changing = lexicon.modes.iter().flatten().filter(|it| it.action != Action::Stay);
    let mut pieces: Vec<String> = changing.map(|it| spelling(&it.pattern, rng)).collect();
    pieces.extend(["\n", "\n", "\r", "\n ", "\n\n", " ", "(", ")", "[", "]"].map(str::to_owned));
    if has_options(lexicon) {
        pieces.extend(
            ["/", "/", "|", ".", ";", "%", "\"", "‹", "›", "«", "»", " ", "\n"].map(str::to_owned),
        );
    }
    let piece = rng.choice(pieces).unwrap();
    match rng.choice(Vec::from_iter(text.match_indices(&piece))).filter(|_| rng.bool()) {
        Some((at, _)) => TextEdit::delete(range(at, piece.len())),
        None => {
            TextEdit::replace(range(text.floor_char_boundary(rng.usize(..=text.len())), 0), piece)
        }
    }
}

fn has_options(lexicon: &Lexicon) -> bool {
    lexicon.modes[0].iter().any(|it| it.condition != Condition::None)
}
