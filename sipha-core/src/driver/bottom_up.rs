//! The driver's methods for a bottom-up parser, which learns what a stretch of text is only at its end.
//!
//! Each symbol on the parser's stack has a frame. Such a parser has no rule to enter, so a unit is
//! keyed by the state beneath it: from the same state, the same tokens lead to the same reduction.

use text_size::TextSize;

use super::handwritten::Driver;
use super::{RawDriver, units};
use crate::tree::stored::RuleNumber;
use crate::{Kind, Label, ReuseCandidate, SyntaxKind};

/// The numbers of states lie above those of kinds, rules and repetitions. Each state has two: one
/// for the symbols that are reduced on top of it, and one for the runs of a list that ends in it.
const STATES: u32 = 3 << 16;

/// The stack of symbols, as the depth of the frames beneath each.
#[derive(Default)]
pub(super) struct Symbols {
    depths: Vec<usize>,
    /// How many of those belong to the closures around the innermost, which cannot reach them.
    hidden: usize,
}

/// How many symbols were hidden before a closure began.
#[derive(Clone, Copy)]
pub(super) struct Hidden(usize);

impl Symbols {
    /// Gives a closure an empty stack.
    pub fn hide(&mut self) -> Hidden {
        Hidden(std::mem::replace(&mut self.hidden, self.depths.len()))
    }

    /// Closes the symbols that a closure has left, so that its own frame is the innermost again.
    pub fn restore(&mut self, Hidden(outer): Hidden, raw: &mut RawDriver<'_>) {
        self.close(usize::MAX, raw);
        self.hidden = outer;
    }

    fn visible(&self) -> &[usize] {
        &self.depths[self.hidden..]
    }

    /// Starts a symbol where `raw` stands.
    fn open(&mut self, raw: &mut RawDriver<'_>) {
        self.depths.push(raw.frames.depth());
        raw.open_group(Label::NONE);
    }

    /// Lets the top `count` symbols, or all that there are, become part of what is beneath them.
    pub fn close(&mut self, count: usize, raw: &mut RawDriver<'_>) {
        let kept = self.depths.len().saturating_sub(count).max(self.hidden);
        if let Some(&depth) = self.depths.get(kept) {
            close_frames_above(depth, raw);
        }
        self.depths.truncate(kept);
    }
}

fn close_frames_above(depth: usize, raw: &mut RawDriver<'_>) {
    raw.runs.drop_from(depth + 1);
    raw.frames.truncate(depth);
}

/// The number of `state`, unless it is too high to have one. Nothing is reused in such a state.
fn number(state: u32, is_list: bool) -> Option<RuleNumber> {
    state.checked_mul(2)?.checked_add(STATES + u32::from(is_list)).map(RuleNumber)
}

/// For a bottom-up parser. The driver keeps a stack of symbols that mirrors the parser's stack of
/// states. Each closure, such as that of [`node`](Self::node), starts with an empty one.
///
/// What the parser does next must depend only on the state on top and on the tokens that it has seen
/// through the driver.
impl<K: SyntaxKind> Driver<'_, K> {
    /// Where the current token starts, which is where to ask the session for
    /// [candidates](crate::IncrementalSession::candidates_at).
    pub fn offset(&self) -> TextSize {
        self.raw.tokens.start().into()
    }

    /// Like [`eat`](Self::eat), and the token becomes a new symbol on the stack.
    pub fn shift(&mut self, kind: K) -> bool {
        let is_at = self.at(kind);
        if is_at {
            self.symbols.open(&mut self.raw);
            self.eat(kind);
        }
        is_at
    }

    /// Gives a label of the language to the elements of the symbol `depth` places below the top. One
    /// that has a label keeps it. Call this just before [`reduce`](Self::reduce) or
    /// [`extend`](Self::extend) takes the symbol.
    pub fn label(&mut self, depth: usize, label: &str) {
        let (raw, depths) = (&mut self.raw, self.symbols.visible());
        let index = depths.len().checked_sub(depth.saturating_add(1));
        if let (Some(index), Some(label)) = (index, raw.tokens.language().label(label)) {
            let place = |&depth: &usize| raw.frames.all()[depth].start.place as usize;
            let end = depths.get(index + 1).map_or(raw.tree.place(), place);
            raw.tree.label_between(place(&depths[index])..end, label);
        }
    }

    /// Joins the top `count` symbols into one, in a `node` if there is one. With a count of 0, the
    /// new symbol is empty.
    ///
    /// `state` is the parser's state beneath them, and `symbol` is your number for what they are
    /// reduced to, which [`reuse`](Self::reuse) gives back.
    pub fn reduce(&mut self, count: usize, node: Option<K>, state: u32, symbol: u32) {
        let (raw, symbols) = (&mut self.raw, &mut self.symbols);
        match count.min(symbols.visible().len()).checked_sub(1) {
            Some(others) => symbols.close(others, raw),
            None => symbols.open(raw),
        }
        // If the first symbol is a list, its repetition ends here.
        symbols.visible().last().into_iter().for_each(|depth| close_frames_above(depth + 1, raw));
        match node.map(K::to_kind) {
            Some(kind) if raw.frames.is_in_root() && raw.tokens.peek() == Kind::END => {
                raw.finish_rule(RuleNumber(STATES), Some(kind));
            }
            Some(kind) => raw.wrap(0, kind),
            None => {}
        }
        if let Some(rule) = number(state, false) {
            units::pack_rule(raw, rule, symbol);
        }
    }

    /// Adds the top `count` symbols to the list beneath them, for a production such as
    /// `List → List ',' item` that makes no node. `state` is the state on top of the list.
    ///
    /// However long the list is, an edit parses only a few items again: this call also takes the items
    /// that the old tree has from here, so the current token may be a later one after it. Call it with
    /// a count of 0 after the reduction that starts a list, too.
    pub fn extend(&mut self, count: usize, state: u32) {
        let (raw, symbols) = (&mut self.raw, &mut self.symbols);
        symbols.close(count, raw);
        let (Some(&depth), Some(rule)) = (symbols.visible().last(), number(state, true)) else {
            return;
        };
        if raw.frames.depth() == depth + 1 {
            raw.open_group(Label::NONE);
        }
        raw.reach_head(rule);
    }

    /// Takes `candidate` as a new symbol, if it is what the parser would reduce from here in `state`,
    /// and gives the `symbol` that it was reduced to. If only its first part fits, it takes that.
    ///
    /// The driver checks the rule of reuse, so any candidate may be offered: one that starts elsewhere
    /// or that was parsed otherwise gives `None`, and changes nothing.
    pub fn reuse(&mut self, candidate: &ReuseCandidate, state: u32) -> Option<u32> {
        let (raw, rule) = (&mut self.raw, number(state, false)?);
        self.symbols.open(raw);
        let found =
            if raw.frames.is_in_root() { None } else { units::find(raw, rule, Some(candidate)) };
        if found.is_none() {
            self.symbols.close(1, raw);
        }
        found.map(|unit| units::splice(raw, unit))
    }
}
