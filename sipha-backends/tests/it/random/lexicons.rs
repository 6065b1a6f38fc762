//! Tokens, modes and layout.

use fastrand::Rng;

use super::Family;
use crate::reference::lexicon::{
    Action, Condition, Definition, Kind, Layout, Lexicon, NEWLINE, Pattern, Role, SPACE,
};

pub const OPERATORS: [Kind; 5] = ['+', '*', '!', '<', '^'];
pub const BRACKETS: [(Kind, Kind); 2] = [('(', ')'), ('[', ']')];

/// The tokens with options, and those that they fall back on. `R` contests `/`, which is only an operator.
pub const CONTEXT_WORDS: [Kind; 8] = ['R', 'R', 'P', 'F', '.', 'L', ';', 'Q'];

/// The tokens that rules use anywhere. With modes they have names, since their text varies.
pub fn words(family: Family) -> [Kind; 6] {
    if family.has_modes { ['A', 'B', 'C', 'D', 'E', ','] } else { ['a', 'b', 'c', 'd', 'e', ','] }
}

pub fn lexicon(family: Family, rng: &mut Rng) -> Lexicon {
    let count = if family.has_modes { rng.usize(2..4) } else { 1 };
    let mut modes: Vec<_> = (0..count).map(|index| mode(family, index, rng)).collect();
    let mut start = 0;
    if family.has_modes {
        modes.iter_mut().for_each(|mode| add_actions(family, mode, count, rng));
        if rng.bool() {
            add_nested_comments(&mut modes);
        }
        if !family.has_layout && rng.u8(..4) == 0 {
            start = rng.usize(..count);
        }
    }
    if family.has_context {
        modes[..count].iter_mut().for_each(|mode| add_options(family, mode, count, rng));
    }
    // One pair is sometimes left out, so that lines count inside it.
    let layout = family.has_layout.then(|| Layout { brackets: BRACKETS[..rng.usize(1..3)].into() });
    Lexicon { modes, start, layout }
}

fn define(role: Role, pattern: Pattern) -> Definition {
    Definition { role, pattern, action: Action::Stay, condition: Condition::None }
}

fn add_options(family: Family, mode: &mut Vec<Definition>, count: usize, rng: &mut Rng) {
    let with =
        |kind, pattern, condition| Definition { condition, ..define(Role::Token(kind), pattern) };
    let action = match (family.has_modes, rng.bool()) {
        (false, _) => Action::Stay,
        (true, true) => Action::Push(rng.usize(..count)),
        (true, false) => Action::Pop,
    };
    let directive = define(Role::Trivia("DIRECTIVE"), Pattern::RestOfLine('%'));
    mode.extend([
        with('R', Pattern::Quoted('/'), Condition::Asked),
        Definition { action, ..with('P', Pattern::Literal('|'), Condition::Asked) },
        with('F', Pattern::Double('.'), Condition::NotBefore('.')),
        with('L', Pattern::Double(';'), Condition::AtLineStart),
        Definition { condition: Condition::AtLineStart, ..directive },
        define(Role::Token('Q'), Pattern::Parts),
        define(Role::Trivia("NESTED"), Pattern::Nested),
    ]);
    mode.extend(['/', '|', '.', ';'].map(|it| define(Role::Token(it), Pattern::Literal(it))));
}

fn mode(family: Family, index: usize, rng: &mut Rng) -> Vec<Definition> {
    // Each mode deals these out anew, so one character is a different token, or trivia, in another.
    let mut characters = vec!['a', 'b', 'c', 'd', 'e', 'é', '_', ' '];
    if !family.has_layout {
        characters.insert(0, '\n');
    }
    let shuffled = characters.len() - usize::from(index == 0);
    rng.shuffle(&mut characters[..shuffled]);
    let mut next = || characters.pop().unwrap();

    let mut blanks = next().to_string();
    if family.has_layout {
        blanks += "\t\x0c";
    }
    let mut mode = vec![define(Role::Trivia(SPACE), Pattern::Run(blanks))];
    if family.has_modes && rng.bool() {
        mode.push(define(Role::Trivia("FILLER"), Pattern::Literal(next())));
    }
    if family.has_layout {
        mode.push(define(Role::Token(NEWLINE), Pattern::LineBreak));
        mode.push(define(Role::Trivia("REMARK"), Pattern::RestOfLine('#')));
    }
    let brackets = BRACKETS.into_iter().flat_map(<[Kind; 2]>::from);
    for kind in words(family).into_iter().chain(brackets).chain(OPERATORS) {
        let pattern = match kind {
            'A'..='Z' if rng.u8(..4) == 0 => Pattern::Run(next().to_string()),
            'A'..='Z' => Pattern::Literal(next()),
            literal => Pattern::Literal(literal),
        };
        // Now and then a mode lacks a token that the rules want there.
        if index == 0 || rng.u8(..24) > 0 {
            mode.push(define(Role::Token(kind), pattern));
        }
    }
    mode
}

/// Lines do not count inside a mode, so with `layout` few tokens but `[` and `]` change it.
fn add_actions(family: Family, mode: &mut Vec<Definition>, count: usize, rng: &mut Rng) {
    for Definition { role, action, .. } in mode.iter_mut() {
        let target = rng.usize(..count);
        *action = match (*role, rng.u8(..if family.has_layout { 40 } else { 8 })) {
            (Role::Token('['), _) => Action::Push(target),
            (Role::Token(']'), _) => Action::Pop,
            (Role::Token('A'..='Z' | ',' | '+'), 0) => Action::Push(target),
            (Role::Token('A'..='Z' | ',' | '+'), 1) => Action::Pop,
            (Role::Token('A'..='Z' | ',' | '+'), 2) => Action::Switch(target),
            _ => Action::Stay,
        };
    }
    if !family.has_layout && rng.u8(..4) == 0 {
        let action = Action::Switch(rng.usize(..count));
        mode.push(Definition { action, ..define(Role::Trivia("TRADE"), Pattern::Literal('~')) });
    }
}

fn add_nested_comments(modes: &mut Vec<Vec<Definition>>) {
    let action = Action::Push(modes.len());
    let opener = Definition { action, ..define(Role::Trivia("OPEN"), Pattern::Literal('{')) };
    modes.push(vec![
        define(Role::Trivia("INSIDE"), Pattern::Run("abcde_(), \n".to_owned())),
        Definition { action: Action::Pop, ..define(Role::Trivia("CLOSE"), Pattern::Literal('}')) },
    ]);
    modes.iter_mut().for_each(|mode| mode.push(opener.clone()));
}
