//! The places in a program, and the tables that lead from a token to one.

use std::num::NonZeroU32;

use sipha_core::driver::Site;
use sipha_core::language::codec::Codec;
use sipha_core::{Kind, codec};

/// The place of an instruction. It is never 0, so an `Option` of it takes no more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pc(NonZeroU32);

/// Every program starts with these three instructions.
impl Pc {
    /// Stops the machine.
    pub const HALT: Self = Self::new(1);
    /// Where the entry rule returns to.
    pub const FINISH: Self = Self::new(2);
    /// The loop in which recovery skips text.
    pub const SKIP: Self = Self::new(3);

    pub const fn new(index: usize) -> Self {
        Self(NonZeroU32::new(index as u32).expect("no instruction has the place 0"))
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.get() as usize
    }

    /// This place, for a frame that returns to it.
    #[inline(always)]
    pub fn site(self) -> Site {
        Site(self.0)
    }

    /// Where a frame returns to.
    #[inline(always)]
    pub fn of(Site(site): Site) -> Self {
        Self(site)
    }

    /// Where to go on after the frame of a rule, which has a site, has been left.
    #[inline(always)]
    pub fn after(site: Option<Site>) -> Self {
        site.map_or(Self::HALT, Self::of)
    }
}

/// One row of some [`Tables`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table(NonZeroU32);

/// Rows with an entry for each kind of token, end to end.
#[derive(Debug)]
pub(crate) struct Tables<T>(Vec<Option<T>>);

impl<T> Default for Tables<T> {
    /// No row starts at 0.
    fn default() -> Self {
        Self(vec![None])
    }
}

impl<T: Copy> Tables<T> {
    pub fn push(&mut self, row: &[Option<T>]) -> Table {
        let table = Table(NonZeroU32::MIN.saturating_add(self.0.len() as u32 - 1));
        self.0.extend(row);
        table
    }

    #[inline(always)]
    pub fn get(&self, Table(row): Table, token: Kind) -> Option<T> {
        self.0[row.get() as usize + token.index()]
    }

    /// The entries of `table`, in a language with `token_count` kinds of token.
    pub fn row(&self, Table(row): Table, token_count: usize) -> impl Iterator<Item = T> {
        self.0[row.get() as usize..][..token_count].iter().flatten().copied()
    }

    /// Gives `token` the entry `value`, unless it has one.
    pub fn fill(&mut self, Table(row): Table, token: Kind, value: T) {
        self.0[row.get() as usize + token.index()].get_or_insert(value);
    }

    /// How many entries all the rows have.
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// Most entries are empty, so they are written as runs.
impl<T: Codec + Copy + PartialEq> Codec for Tables<T> {
    fn write(&self, out: &mut Vec<u8>) {
        let runs = self.0.chunk_by(Option::eq).flat_map(|run| run.chunks(u8::MAX.into()));
        runs.map(|run| (run.len() as u8, run[0])).collect::<Vec<_>>().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let runs = Vec::<(u8, Option<T>)>::read(bytes)?.into_iter();
        Some(Self(runs.flat_map(|(len, entry)| std::iter::repeat_n(entry, len.into())).collect()))
    }
}

codec!(struct Pc { 0 });
codec!(struct Table { 0 });
