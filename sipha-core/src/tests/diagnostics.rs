//! Wording, fixes and labels.

use super::plain::{LANGUAGE, Packer, Plain, kind, node, range, token};
use crate::tree::stored::{Fault, LexicalError, Problem};
use crate::{Columns, Diagnostic, GreenNode, TextEdit};

/// Parses words and blanks. `(`, `if` and `do` open a node, and any closer ends the innermost.
fn parse(text: &str) -> Plain {
    let mut open = vec![node("A", vec![])];
    let close = |open: &mut Vec<Plain>| {
        let closed = open.pop().unwrap();
        open.last_mut().unwrap().children.push(closed);
    };
    let is_blank = |byte: &u8| byte.is_ascii_whitespace();
    for word in text.as_bytes().chunk_by(|a, b| is_blank(a) == is_blank(b)) {
        let word = str::from_utf8(word).unwrap();
        let other = if word.trim_ascii().is_empty() { "SPACE" } else { "NAME" };
        if matches!(word, "(" | "if" | "do") {
            open.push(node("B", vec![]));
        }
        let name = if LANGUAGE.kind(word).is_some() { word } else { other };
        open.last_mut().unwrap().children.push(token(name, word));
        if matches!(word, ")" | "end") && open.len() > 1 {
            close(&mut open);
        }
    }
    (1..open.len()).for_each(|_| close(&mut open));
    open.remove(0)
}

/// The diagnostic for a fault at the part of `marked` in `«»`, which is the same however it is packed.
fn diagnose(marked: &str, found: &str, problem: Problem) -> (GreenNode, Diagnostic) {
    let (start, end) = (marked.find('«').unwrap(), marked.find('»').unwrap() - '«'.len_utf8());
    let fault = Fault { start: start as u32, end: end as u32, found: kind(found), problem };
    let plain = parse(&marked.replace(['«', '»'], ""));
    let trees = [0, 1, 2, 3].map(|seed| Packer::new(seed).pack(&plain, vec![fault.clone()]));
    assert!(trees.iter().all(|tree| tree.diagnostics().eq(trees[0].diagnostics())));
    let diagnostic = trees[0].diagnostics().next().unwrap();
    assert_eq!(diagnostic.range(), range(start, end));
    (trees[0].clone(), diagnostic)
}

fn unexpected(expected: &str, missing: Option<&str>, unclosed: Option<&str>) -> Problem {
    let expected = expected.split_whitespace().map(kind).collect();
    let (missing, unclosed) = (missing.map(kind), unclosed.map(kind));
    Problem::Unexpected { expected, needed: missing, missing, unclosed, gap: 0 }
}

#[test]
fn lists_are_short() {
    for (expected, missing, words) in [
        ("NAME NUMBER STRING ( -", None, "an expression"),
        ("NAME NUMBER STRING ( - ;", None, "an expression or `;`"),
        ("NAME NUMBER STRING ( - if do", None, "an expression or a statement"),
        ("NAME , End", None, "a name, `,` or the end of the text"),
        ("+ - * .. , ;", None, "`,` or `;`"),
        ("+ - * .. then", Some("then"), "`then`"),
        ("+ - * ..", None, "`+`, `-`, `*` or `..`"),
        ("NAME if do , ; = then", None, "a statement"),
        ("NAME if do , ; end", Some("end"), "a statement or `end`"),
        ("; = then , end", Some("end"), "`,` or `end`"),
        ("( ; = then if end", None, "`(`, `;`, `=`, `if`, `then` or `end`"),
        ("( , ; = then if do", Some("="), "`=`"),
        ("NEWLINE INDENT", None, "a line break or an indent"),
    ] {
        let (_, error) = diagnose("a «)»", ")", unexpected(expected, missing, None));
        assert_eq!(error.message(), format!("expected {words}, found `)`"));
        assert_eq!(
            error.expected().count() + usize::from(error.expects_end()),
            expected.split(' ').count()
        );
    }
}

#[test]
fn what_was_found_is_one_safe_line() {
    for (text, found, words) in [
        ("a «»", "End", "the end of the text"),
        ("a«\n»", "NEWLINE", "a line break"),
        ("a «»b", "DEDENT", "a dedent"),
        ("«'\u{1b}[2J\u{202e}'»", "STRING", r"`'\u{1b}[2J\u{202e}'`"),
        ("«'a\nb'»", "STRING", "`'a…`"),
        ("«éééééééééééééééééééééééééé»", "NAME", "`éééééééééééééééééééééééé…`"),
    ] {
        let (_, error) = diagnose(text, found, unexpected(";", None, None));
        assert_eq!(error.message(), format!("expected `;`, found {words}"));
        assert_eq!(error.found(), (found != "End").then(|| kind(found)));
    }
}

#[test]
fn other_problems() {
    use {LexicalError::*, Problem::*};
    let allowed = [kind("NAME"), kind("ArrayIndex")].into_iter().collect();
    for (text, found, problem, expected) in [
        ("«'ab»\nc", "STRING", Lexical(Unmatched), "unclosed-token: unclosed string"),
        ("«r'ab»", "STRING", Lexical(Unmatched), "unclosed-token: unclosed string"),
        ("«'a\\»q'", "STRING", Lexical(Unmatched), "malformed-token: malformed string"),
        ("«.»a", "..", Lexical(Unmatched), "malformed-token: expected `..`, found `.`"),
        (
            "«\0»",
            "Error",
            Lexical(Unmatched),
            r"unexpected-character: unexpected character `\u{0}`",
        ),
        ("«/* a»", "COMMENT", Lexical(Unclosed), "unclosed-token: unclosed block comment"),
        ("«1x»", "BAD_NUMBER", Lexical(Invalid), "malformed-token: letters after a number"),
        ("a = b «=»", "=", Chained, "chained-operator: `=` cannot be chained; add parentheses"),
        (
            "«f»",
            "B",
            WrongNode { allowed },
            "unexpected-node: expected an array index or a name, found `f`",
        ),
        (
            "«)»",
            ")",
            unexpected("( , ; = then if do", Some("if"), None),
            "unexpected-token: did not expect `)` here",
        ),
        ("«a»", "NAME", Custom("no\nway".into()), r"custom: no\nway"),
    ] {
        let (_, error) = diagnose(text, found, problem);
        assert_eq!(format!("{}: {error}", error.code()), expected);
    }
}

#[test]
fn a_fix_follows_the_token_before_and_glues_no_words() {
    for (text, missing, fixed) in [
        ("( a \n«;»", ")", Some("( a) \n;")),
        ("if a\n«b»", "then", Some("if a then\nb")),
        ("if ( a ) «b»", "then", Some("if ( a ) then b")),
        (" «b»", "do", Some(" do b")),
        ("a = «;»", "NAME", None),
    ] {
        let (tree, error) = diagnose(text, "NAME", unexpected(missing, Some(missing), None));
        let mended = error.fix().map(|fix| TextEdit::apply(&[fix], &tree.text()).unwrap());
        assert_eq!(mended.as_deref(), fixed);
    }
}

#[test]
fn the_label_is_on_the_opener_that_indentation_blames() {
    let long = format!("(\n( {})", "a ".repeat(100));
    let unclosed = |opener| format!("unclosed `{opener}`");
    let blamed = |opener| format!("going by the indentation, this `{opener}` is the unclosed one");
    for (text, closer, line, message) in [
        ("a\n( b\n( c )", ")", 1, unclosed("(")),
        (&long, ")", 0, unclosed("(")),
        ("do\n  if a\n  end\n  ( b", "end", 0, unclosed("do")),
        ("do\n  if a\n    b\nend\ndo\nend", "end", 1, blamed("if")),
        ("do\r\n\tdo end\r\n\tdo\r\n\t\tif a\r\n\tend\r\nend", "end", 3, blamed("if")),
        ("do\n  a\ndo\n  if a\nend\nend", "end", 0, unclosed("do")),
    ] {
        let (tree, error) =
            diagnose(&format!("{text}«»"), "End", unexpected(closer, None, Some(closer)));
        let [label] = error.labels() else { panic!("{error:?}") };
        let position = tree.position(label.range().start(), Columns::Utf8);
        assert_eq!((position.line, label.message()), (line, &*message), "{text}");
    }
}

#[test]
fn diagnostics_come_in_order_and_stay_within_the_text() {
    let fault =
        |start| Fault { start, end: start + 1, found: kind("NAME"), problem: Problem::Chained };
    for seed in 0..20 {
        let tree =
            Packer::new(seed).pack(&parse("( a ( b ) c ) é"), [10, 2, 99, 15, 6].map(fault).into());
        let starts: Vec<u32> =
            tree.diagnostics().map(|error| error.range().start().into()).collect();
        assert_eq!((tree.error_count(), starts), (5, vec![2, 6, 10, 15, 16]));
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_form() {
    let (_, error) = diagnose("( a «;»", ";", unexpected(") ,", Some(")"), Some(")")));
    let expected = serde_json::json!({
        "code": "unexpected-token",
        "range": [4, 5],
        "message": "expected `,` or `)`, found `;`",
        "expected": [")", ","],
        "found": ";",
        "labels": [{"range": [0, 1], "message": "unclosed `(`"}],
        "fix": {"start": 3, "end": 3, "text": ")"},
    });
    assert_eq!(serde_json::to_value(error).unwrap(), expected);
}
