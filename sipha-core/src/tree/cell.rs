//! One element of a packed unit, in eight bytes.

use crate::{Kind, Label};

/// What a cell stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    /// A real token. It is never empty.
    Token,
    /// A token that rules do not see. It is never empty, and never has a label.
    Trivia,
    /// A node, whose descendants are the cells next to it.
    Node,
    /// A child unit, whose top-level elements stand here. Its label goes to each of those that is
    /// not trivia, not of the error kind's nodes, and has none of its own.
    Unit,
}

/// The kind, tag and label of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Head(u32);

impl Head {
    const TAG_SHIFT: u32 = 16;
    const LABEL_SHIFT: u32 = 18;

    #[inline]
    pub const fn new(tag: Tag, kind: Kind, label: Label) -> Self {
        let (tag, label) = (tag as u32, label.0 as u32);
        Self(kind.0 as u32 | tag << Self::TAG_SHIFT | label << Self::LABEL_SHIFT)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        Kind(self.0 as u16)
    }

    #[inline]
    pub fn tag(self) -> Tag {
        match self.0 >> Self::TAG_SHIFT & 0b11 {
            0 => Tag::Token,
            1 => Tag::Trivia,
            2 => Tag::Node,
            _ => Tag::Unit,
        }
    }

    /// Whether it is of a token, real or trivia.
    #[inline]
    pub fn is_token(self) -> bool {
        self.0 >> Self::TAG_SHIFT & 0b10 == 0
    }

    #[inline]
    pub fn label(self) -> Label {
        Label((self.0 >> Self::LABEL_SHIFT) as u16)
    }

    /// This head as it is under `outer`. The innermost label wins, and trivia and skipped text
    /// take none.
    #[inline]
    pub fn labelled(self, outer: Label) -> Self {
        let is_skipped_text = self == Self::new(Tag::Node, Kind::ERROR, Label::NONE);
        if self.label() != Label::NONE || self.tag() == Tag::Trivia || is_skipped_text {
            return self;
        }
        Self(self.0 | u32::from(outer.0) << Self::LABEL_SHIFT)
    }
}

/// An element of a unit. A unit's cells are in pre-order: a node, then its descendants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub head: Head,
    /// For a node, how many of the following cells are its descendants. For any other cell, where
    /// it ends, from the start of the unit and counting the text of child units.
    pub value: u32,
}

/// A cell that is not packed yet. Drafts are in post-order: the descendants, then their node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draft {
    pub head: Head,
    /// Where it ends in the text.
    pub end: u32,
    /// How many of the cells before it are its descendants.
    pub descendants: u32,
}
