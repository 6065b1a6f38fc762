//! Lines and columns, against a scan of the text.

use super::plain::{Plain, Rng, node, range, token};
use crate::{Columns, GreenNode, Position};

fn check(tree: &GreenNode) {
    let text = tree.text();
    let mut lines = Vec::new();
    let mut start = if text.starts_with('\u{feff}') { 3 } else { 0 };
    while let Some(end) = text[start..].find(['\r', '\n']).map(|len| start + len) {
        lines.push(start..end);
        start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
    }
    lines.push(start..text.len());
    assert_eq!(tree.line_count() as usize, lines.len());
    assert_eq!(tree.line_range(tree.line_count()), None);

    for columns in [Columns::Utf8, Columns::Utf16, Columns::Chars] {
        let width = |text: &str| match columns {
            Columns::Utf8 => text.len() as u32,
            Columns::Utf16 => text.encode_utf16().count() as u32,
            Columns::Chars => text.chars().count() as u32,
        };
        for offset in 0..text.len() + 2 {
            let line = lines.iter().rposition(|line| line.start <= offset).unwrap_or(0);
            let end = text.floor_char_boundary(offset).clamp(lines[line].start, lines[line].end);
            let expected =
                Position { line: line as u32, column: width(&text[lines[line].start..end]) };
            assert_eq!(
                tree.position((offset as u32).into(), columns),
                expected,
                "{text:?} {offset}"
            );
        }
        for (line, bytes) in (0..).zip(&lines) {
            assert_eq!(tree.line_range(line), Some(range(bytes.start, bytes.end)));
            for column in (0..bytes.len() as u32 + 2).chain([u32::MAX]) {
                let fits =
                    |&end: &usize| text.get(bytes.start..end).is_some_and(|it| width(it) <= column);
                let expected = (bytes.start..=bytes.end).rfind(fits).unwrap();
                assert_eq!(usize::from(tree.offset(Position { line, column }, columns)), expected);
            }
        }
        assert_eq!(
            tree.offset(Position { line: tree.line_count(), column: 0 }, columns),
            tree.len()
        );
    }
}

#[test]
fn positions_match_a_scan() {
    for seed in 0..300 {
        check(&Plain::random(&mut Rng::with_seed(seed)).pack(seed));
    }
}

#[test]
fn a_long_token_is_read_in_pieces() {
    // The period is odd, so pieces end inside characters and between CR and LF.
    check(&node("A", vec![token("STRING", &"😀\r\na".repeat(1100))]).pack(0));
}
