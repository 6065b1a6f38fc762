//! Finds where a pattern names a fragment.

use std::ops::Range;

use crate::spelling::is_word;

/// Each `{NAME}` that is outside a class, a comment and an escape, with the name in it.
pub(super) fn references(pattern: &str) -> Vec<(Range<usize>, &str)> {
    let bytes = pattern.as_bytes();
    let (mut found, mut at, mut classes) = (Vec::new(), 0, 0_usize);
    // For each open group, whether `(?x)` is on in it, so that `#` starts a comment.
    let mut verbose = vec![false];
    while at < bytes.len() {
        let is_verbose = verbose.last() == Some(&true);
        at += match &bytes[at..] {
            [b'#', rest @ ..] if is_verbose => 1 + rest.iter().take_while(|&&b| b != b'\n').count(),
            [b'(', rest @ ..] if classes == 0 => {
                let (flags, is_group) = flags_of_group(rest);
                let mut halves = flags.splitn(2, |&byte| byte == b'-').map(|it| it.contains(&b'x'));
                let (sets, clears) = (halves.next() == Some(true), halves.next() == Some(true));
                // The `)` of `(?x)` ends no group, so the flags outlast it.
                let copies = if is_group { 1 } else { 2 };
                verbose.truncate(verbose.len() + 1 - copies);
                verbose.extend(std::iter::repeat_n((is_verbose || sets) && !clears, copies));
                1
            }
            [b')', ..] if classes == 0 && verbose.len() > 1 => {
                verbose.pop();
                1
            }
            [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => 3,
            [b'\\', ..] => 2,
            [b'[', rest @ ..] => {
                classes += 1;
                // A `]` that comes first in a class is a member of it.
                match rest {
                    [b'^', b']', ..] => 3,
                    [b']', ..] => 2,
                    _ => 1,
                }
            }
            [b']', ..] => {
                classes = classes.saturating_sub(1);
                1
            }
            [b'{', rest @ ..] if classes == 0 => {
                let length =
                    rest.iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_').count();
                let name = &pattern[at + 1..][..length];
                if rest.get(length) == Some(&b'}') && is_word(name) {
                    found.push((at..at + length + 2, name));
                }
                1 + length
            }
            _ => 1,
        };
    }
    found
}

/// The flags at the start of `rest`, which follows a `(`, and whether that opens a group.
fn flags_of_group(rest: &[u8]) -> (&[u8], bool) {
    let Some(rest) = rest.strip_prefix(b"?") else { return (&[], true) };
    let length =
        rest.iter().take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'-').count();
    match rest.get(length) {
        Some(b':') => (&rest[..length], true),
        Some(b')') => (&rest[..length], false),
        _ => (&[], true),
    }
}
