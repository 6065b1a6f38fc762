//! Which token an instruction looks at.

use std::num::NonZeroU32;

use sipha_core::driver::{Ask, Preview, RawDriver, Reader};
use sipha_core::language::Gaps;
use sipha_core::{Kind, codec};

/// A token ahead of the parser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ahead {
    /// How many places after the current one it is.
    pub count: u8,
    /// What is asked for on the way there, if anything.
    pub asks: Option<AsksId>,
}

/// One of a program's lists of asks, which have an [`Ask`] for each token up to the one looked at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct AsksId(NonZeroU32);

impl AsksId {
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Something that can hold of a token, whatever its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Question {
    /// It comes after one of these gaps.
    After { gaps: Gaps },
    /// A rule that asks for a token there may get another.
    IsContested,
}

/// A token of the stream, or of the text as it reads after an asked token.
pub(crate) struct Spot {
    /// The tokens from the last asked one on, if one has won.
    pub detour: Option<Preview>,
    pub index: usize,
}

impl Spot {
    /// The token `count` places after the one at `index` of `row`, or of the stream if there is no `row`.
    /// Each token on the way is scanned again for its own of `asks`.
    pub fn find(
        driver: &mut RawDriver<'_>,
        mut row: Option<&mut Preview>,
        index: usize,
        count: usize,
        asks: &[Ask],
    ) -> Self {
        let mut spot = Self { detour: None, index: index + count };
        for (passed, ask) in asks.iter().enumerate() {
            let (left, at) = (count - passed, spot.index);
            if let Some(asked) = spot.reader(driver, row.as_deref_mut()).ask(at - left, ask) {
                spot = Self { detour: Some(asked), index: left };
            }
        }
        spot
    }

    pub fn kind(&mut self, driver: &mut RawDriver<'_>, row: Option<&mut Preview>) -> Kind {
        let index = self.index;
        self.reader(driver, row).token(index).0
    }

    pub fn answer(
        &mut self,
        question: Question,
        driver: &mut RawDriver<'_>,
        row: Option<&mut Preview>,
    ) -> bool {
        let index = self.index;
        match question {
            Question::After { gaps } => self.reader(driver, row).gap(index).meets(gaps),
            Question::IsContested => self.reader(driver, row).is_contested(index),
        }
    }

    fn reader<'r, 'a>(
        &'r mut self,
        driver: &'r mut RawDriver<'a>,
        row: Option<&'r mut Preview>,
    ) -> Reader<'r, 'a> {
        driver.reader(self.detour.as_mut().or(row))
    }
}

codec!(struct Ahead { count, asks });
codec!(struct AsksId { 0 });
codec!(enum Question { 0 After { gaps }, 1 IsContested });
