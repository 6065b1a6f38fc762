//! Indentation as tokens.

use super::Lexer;
use super::lexeme::Lexemes;
use super::state::{LexerState, Stacks};
use crate::language::lexer_tables::Layout;
use crate::tree::stored::{Block, Indentation, LexicalError, Scope};

const TAB_STOP: u32 = 8;

impl Lexer<'_> {
    /// The indentation of the line at `line`, whose first real token starts at `token`.
    pub(super) fn indentation(&mut self, line: u32, token: u32) -> Indentation {
        let mut measured = Indentation::default();
        for byte in &self.source.bytes(line, token)[..(token - line) as usize] {
            match byte {
                b' ' => measured.width = measured.width.saturating_add(1),
                b'\t' => measured.width = (measured.width | (TAB_STOP - 1)).saturating_add(1),
                b'\x0c' => {
                    measured = Indentation::default();
                    continue;
                }
                _ => break,
            }
            measured.characters += 1;
        }
        measured
    }

    /// Adds the indent or dedents that bring the open blocks to `line`, before the token at `start`.
    /// Gives the state with those blocks, and the error of that token.
    pub(super) fn align(
        &mut self,
        layout: &Layout,
        out: &mut Lexemes,
        line: Indentation,
        start: u32,
        examined: u32,
    ) -> (LexerState, Option<LexicalError>) {
        let mut state = out.last().state;
        while let Scope::Block(block) = self.stacks.top(state) {
            let open = block.indentation;
            if line.width == open.width {
                if block.tolerated.is_some() {
                    let block = Block { has_returned: true, ..block };
                    state = self.stacks.push(self.stacks.pop(state), Scope::Block(block));
                }
                return (state, (line.characters != open.characters).then_some(LexicalError::Tabs));
            }
            if line.width > open.width {
                let block = Block { indentation: line, ..Block::default() };
                state = self.stacks.push(state, Scope::Block(block));
                let mut indent = out.last().then_virtual(layout.indent, start, examined, state);
                indent.error = (line.characters <= open.characters).then_some(LexicalError::Tabs);
                out.tokens.push(indent);
                break;
            }
            if block.tolerated == Some(line.width) {
                // Lines that take turns at the two widths are headers and their blocks, and the block was misplaced.
                if block.has_returned {
                    let block =
                        Block { indentation: line, tolerated: None, has_returned: false, ..block };
                    state = self.stacks.push(self.stacks.pop(state), Scope::Block(block));
                }
                break;
            }
            state = self.stacks.pop(state);
            if let Scope::Block(outer) = self.stacks.top(state)
                && line.width > outer.indentation.width
            {
                // Nothing depends on where a block starts that the parser has not taken, so it moves to this line.
                if block.forgotten {
                    let block = Block { indentation: line, ..block };
                    return (self.stacks.push(state, Scope::Block(block)), None);
                }
                let block = Block { tolerated: Some(line.width), has_returned: false, ..block };
                return (self.stacks.push(state, Scope::Block(block)), Some(LexicalError::Dedent));
            }
            if !block.forgotten {
                out.tokens.push(out.last().then_virtual(layout.dedent, start, examined, state));
            }
        }
        (state, None)
    }

    /// `state` with its innermost block that the parser knows of made to end silently.
    pub(super) fn forget_block(&mut self, mut state: LexerState) -> LexerState {
        let mut blocks = Vec::new();
        while let Scope::Block(block) = self.stacks.top(state)
            && !Stacks::is_bottom(state)
        {
            blocks.push(Scope::Block(Block { forgotten: true, ..block }));
            state = self.stacks.pop(state);
            if !block.forgotten {
                break;
            }
        }
        blocks.into_iter().rev().fold(state, |state, block| self.stacks.push(state, block))
    }
}
