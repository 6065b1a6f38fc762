//! Texts as people and their editors save them.

use sipha::syntax::{Columns, DiagnosticCode, GreenNode, Kind, Position, WalkEvent};

use crate::subjects::*;

const COLUMNS: [Columns; 3] = [Columns::Utf8, Columns::Utf16, Columns::Chars];

/// Each has a token beyond the Basic Multilingual Plane, a blank line, and a mistake after both.
fn samples() -> impl Iterator<Item = (&'static Subject, &'static str)> {
    let samples = [
        (&CALC, "let r = 2; # 😀\n\nprint (r\n  + 1;\nprint r;\n"),
        (&CYPHER, "MATCH (a {n: '😀'}) // c\n\n/* d\n*/ WHERE f(a.n\nRETURN a\n"),
        (&JSON, "{\"😀\": [1,\n\n  2, true\n}\n"),
        (&LUA, "x = '😀' -- c\n\ny = [[\n]] .. 'a\\\nb'\ndo\n  if y then\nend\n"),
        (&PYTHON, "if '😀':  # c\n\n    x = 1 + \\\n  '''\n'''\n    f(x,\n  y\nz = 1\n"),
    ];
    samples.into_iter().flat_map(|(subjects, text)| subjects.iter().map(move |it| (it, text)))
}

/// Each node, real token, diagnostic and label, with where it starts in each sort of column.
fn outline(tree: &GreenNode<Kind>) -> Vec<(String, [Position; 3])> {
    let entry = |name: &str, offset| (name.to_owned(), COLUMNS.map(|it| tree.position(offset, it)));
    let mut outline = Vec::new();
    for event in tree.root().walk() {
        match event {
            WalkEvent::Enter(node) => outline.push(entry(node.kind_name(), node.range().start())),
            WalkEvent::Token(token) if token.is_trivia() => {}
            WalkEvent::Token(token) => {
                outline.push(entry(token.kind_name(), token.range().start()))
            }
            WalkEvent::Leave(node) => outline.push(entry("end", node.range().end())),
        }
    }
    for diagnostic in tree.diagnostics() {
        outline.push(entry(&diagnostic.message(), diagnostic.range().start()));
        outline
            .extend(diagnostic.labels().iter().map(|it| entry(it.message(), it.range().start())));
    }
    outline
}

#[test]
fn a_byte_order_mark_and_the_sort_of_line_break_change_no_token_line_or_column() {
    for (subject, text) in samples() {
        let plain = subject.parse(text);
        assert_eq!(plain.error_count(), 1, "{subject}");
        for mark in ["", "\u{feff}"] {
            for line_break in ["\n", "\r\n", "\r"] {
                let tree = subject.parse(&format!("{mark}{}", text.replace('\n', line_break)));
                assert_eq!(outline(&tree), outline(&plain), "{subject}: {mark:?} {line_break:?}");
                assert_eq!(tree.line_count(), plain.line_count(), "{subject}: {line_break:?}");
            }
        }
    }
}

#[test]
fn an_empty_text_has_one_line_and_an_error_only_where_the_grammar_needs_something() {
    for (subjects, errors) in [(&CALC, 0), (&CYPHER, 0), (&JSON, 1), (&LUA, 0), (&PYTHON, 0)] {
        for (subject, text) in subjects.iter().flat_map(|it| [(it, ""), (it, "\u{feff}")]) {
            let tree = subject.parse(text);
            assert_eq!((tree.error_count(), tree.line_count()), (errors, 1), "{subject}: {text:?}");
            assert_eq!(tree.root().range(), range(0..text.len()), "{subject}: {text:?}");
            let end = tree.position(tree.len(), Columns::Utf8);
            assert_eq!((end.line, end.column), (0, 0), "{subject}: {text:?}");
        }
    }
}

#[test]
fn a_nul_is_a_character_like_any_other_and_does_not_end_the_text() {
    let cases = [
        (&CALC, "print 1; # \0\n\0 print 7;"),
        (&CYPHER, "RETURN '\0', \0 7"),
        (&JSON, "[1, \0 7]"),
        (&LUA, "x = '\0' \0 y = 7"),
        (&PYTHON, "x = 1\ny = \0 7"),
    ];
    for (subjects, text) in cases {
        let stray = text.rfind('\0').unwrap();
        for subject in subjects.iter() {
            let tree = subject.parse(text);
            let errors: Vec<_> = tree.diagnostics().map(|it| (it.code(), it.range())).collect();
            let expected = (DiagnosticCode::UnexpectedCharacter, range(stray..stray + 1));
            assert_eq!(errors, [expected], "{subject}");
            let sexp = tree.sexp().to_string();
            assert!(
                sexp.contains(r#"(Number "7")"#) || sexp.contains(r#"(Integer "7")"#),
                "{sexp}"
            );
        }
    }
}

#[test]
fn an_emoji_is_four_bytes_two_code_units_and_one_character() {
    let cases = [
        (&CYPHER, "RETURN 1,\r\n'😀' $"),
        (&JSON, "[1,\r\n\"😀\" $]"),
        (&LUA, "x = 1,\r\n'😀' $"),
        (&PYTHON, "x = 1\r\n'😀' $"),
    ];
    for (subjects, text) in cases {
        for subject in subjects.iter() {
            let tree = subject.parse(text);
            let start = tree.diagnostics().next().unwrap().range().start();
            for (columns, column) in COLUMNS.into_iter().zip([7, 5, 4]) {
                let position = tree.position(start, columns);
                assert_eq!((position.line, position.column), (1, column), "{subject}: {columns:?}");
                assert_eq!(tree.offset(position, columns), start, "{subject}: {columns:?}");
            }
        }
    }
}
