//! Passing sixteen bytes at a time while the automaton stays in one state: in a name, a string, a
//! comment or a row of blanks.

use std::cmp::Reverse;

use wide::{i8x16, u8x16};

use super::lexer_tables::StateId;

/// Enough for the letters, digits and underscore of a name.
const RANGES: usize = 4;

/// Some of the bytes on which a state leads to itself: those of its widest ranges.
#[derive(Clone, Copy, Default)]
pub(crate) struct Skim {
    /// For each range, what brings its first byte to the least signed byte, and its last byte then.
    ranges: [(i8x16, i8x16); RANGES],
}

impl Skim {
    /// That of `state`, whose transitions are `row`. It is of no use unless the state repeats.
    pub fn of(state: StateId, row: &[StateId; 256]) -> Self {
        if !row.contains(&state) {
            return Self::default();
        }
        let mut ranges = Vec::new();
        let mut first = 0;
        for run in row.chunk_by(StateId::eq) {
            ranges.extend((run[0] == state).then_some((first as u8, (run.len() - 1) as u8)));
            first += run.len();
        }
        ranges.sort_by_key(|&(_, span)| Reverse(span));
        let splat = |byte: u8| i8x16::splat(byte.wrapping_add(0x80).cast_signed());
        let ranges = std::array::from_fn(|index| {
            let (first, span) = ranges[index % ranges.len()];
            (splat(first.wrapping_neg()), splat(span))
        });
        Self { ranges }
    }

    /// The offset of the first byte from `at` on that is not in the ranges, or that is among the
    /// last fifteen.
    #[inline(always)]
    pub fn pass(&self, bytes: &[u8], mut at: usize) -> usize {
        while let Some(chunk) = bytes.get(at..at + 16).and_then(<[u8]>::first_chunk) {
            let chunk = u8x16::from_array(*chunk).cast_signed();
            let [a, b, c, d] = self.ranges.map(|(shift, last)| (chunk + shift).simd_gt(last));
            match (a & b & c & d).to_bitmask() {
                0 => at += 16,
                outside => return at + outside.trailing_zeros() as usize,
            }
        }
        at
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_stops_at_exactly_the_bytes_that_leave_the_state() {
        let classes: [fn(u8) -> bool; 3] = [
            |byte| byte.is_ascii_alphanumeric() || byte == b'_',
            |byte| byte >= b' ' && !b"\"\\".contains(&byte),
            |byte| byte == b'a',
        ];
        for repeats in classes {
            let skim = Skim::of(1, &std::array::from_fn(|it| repeats(it as u8).into()));
            for byte in 0..=u8::MAX {
                let mut bytes = [b'a'; 40];
                bytes[19] = byte;
                assert_eq!(skim.pass(&bytes, 1), if repeats(byte) { 33 } else { 19 }, "{byte}");
            }
        }
    }
}
