//! Random editing sessions equal a fresh parse after every step.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use sipha::incremental::TextEdit;
use sipha::testing::{check_edits, random_edits};

use crate::subjects::{CALC, CYPHER, JSON, LUA, PYTHON, Subject, replace};

/// What the scripts need to know of a language.
struct Material {
    valid: &'static str,
    /// What edits type: tokens, and parts of tokens.
    pieces: &'static [&'static str],
}

/// A step that fits any text, so that a script is still a script when it has shrunk.
#[derive(Clone, Debug)]
enum Step {
    Edit(Vec<Splice>),
    Undo,
}

/// Where, how many bytes to take out, and what to put in.
type Splice = (Index, usize, &'static str);

fn step(pieces: &'static [&'static str]) -> impl Strategy<Value = Step> {
    let removed = prop_oneof![3 => Just(0), 3 => 1..4usize, 1 => 4..60usize];
    let typed = prop_oneof![1 => Just(""), 3 => select(pieces)];
    let splice = (any::<Index>(), removed, typed);
    prop_oneof![
        2 => Just(Step::Undo),
        4 => vec(splice.clone(), 1).prop_map(Step::Edit),
        1 => vec(splice, 2..5).prop_map(Step::Edit),
    ]
}

/// The batches that `script` stands for in `text`, and the text that they end with.
fn play(text: &str, script: &[Step]) -> (Vec<Vec<TextEdit>>, String) {
    let (mut text, mut history, mut batches) = (text.to_owned(), Vec::new(), Vec::new());
    for step in script {
        let batch = match step {
            Step::Undo => history.pop().unwrap_or_default(),
            Step::Edit(splices) => {
                let batch = place(splices, &text);
                history.push(inverse(&batch, &text));
                batch
            }
        };
        text = TextEdit::apply(&batch, &text).unwrap();
        batches.push(batch);
    }
    (batches, text)
}

fn place(splices: &[Splice], text: &str) -> Vec<TextEdit> {
    let edit = |&(at, removed, typed): &Splice| {
        let start = text.floor_char_boundary(at.index(text.len() + 1));
        replace(start..text.ceil_char_boundary(start + removed), typed)
    };
    let mut batch: Vec<TextEdit> = splices.iter().map(edit).collect();
    batch.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    batch.dedup_by(|next, kept| next.range.start() < kept.range.end());
    batch
}

fn inverse(batch: &[TextEdit], text: &str) -> Vec<TextEdit> {
    let (mut added, mut removed) = (0, 0);
    let undo = |edit: &TextEdit| {
        let start = usize::from(edit.range.start()) + added - removed;
        added += edit.text.len();
        removed += usize::from(edit.range.len());
        replace(start..start + edit.text.len(), &text[edit.range])
    };
    batch.iter().map(undo).collect()
}

fn check(subjects: &[Subject], Material { valid, pieces }: Material) {
    for (seed, subject) in (1..).zip(subjects) {
        assert_eq!(subject.parse(valid).error_count(), 0, "{subject}");
        let broken = vec(step(pieces), 1..12).prop_map(|script| play(valid, &script).1);
        let soup = vec(select(pieces), 0..60).prop_map(|pieces| pieces.concat());
        let text = prop_oneof![2 => Just(valid.to_owned()), 1 => broken, 1 => soup];

        // `PROPTEST_CASES` asks for a longer run.
        let cases = std::env::var("PROPTEST_CASES").map_or(40, |cases| cases.parse().unwrap());
        let rng_seed = RngSeed::Fixed(seed);
        let config = Config { cases, rng_seed, failure_persistence: None, ..Config::default() };
        let scripts = (text, vec(step(pieces), 1..10));
        let outcome = TestRunner::new(config).run(&scripts, |(text, script)| {
            let (batches, _) = play(&text, &script);
            check_edits(&mut subject.backend(), subject.entry, &text, &batches)
                .map_err(|mismatch| TestCaseError::fail(format!("{mismatch}\n{batches:?}")))
        });
        outcome.unwrap_or_else(|failure| panic!("{subject}: {failure}"));

        let long_session = random_edits(valid, seed, 60);
        check_edits(&mut subject.backend(), subject.entry, valid, &long_session)
            .unwrap_or_else(|mismatch| panic!("{subject}, seed {seed}: {mismatch}"));
    }
}

#[test]
fn calc() {
    let valid =
        "let a = 1.5 + 2 * (b - 3); # é\nprint -a ^ -f(a, g(), 4)(5) / 6;\r\nlet b = ((a));";
    let pieces = &[
        "let ", "print ", "=", ";", "+", "-", "*", "^", "(", ")", ",", "1", ".", "x", " ", "\n",
        "#", "😀", "\u{feff}",
    ];
    check(&CALC, Material { valid, pieces });
}

#[test]
fn json() {
    let valid = r#"{"a": [1, -2.5e3, true, null, [], {}], "é\n": {"b": [[0], {"c": "😀"}]},
        "d": [false, "\u00e9", 10, 20, 30]} "#;
    let pieces = &[
        "{", "}", "[", "]", ",", ":", "\"", "\\", "\"k\"", "0", "7", "-", ".", "e", "true", "nul",
        " ", "\n", "é",
    ];
    check(&JSON, Material { valid, pieces });
}

#[test]
fn lua() {
    let valid = r#"#!lua
local t <const> = { 1, x = 0x1p-2, ["k"] = [==[ ]] ]==]; f = function(...) return ... end }
--[[ long
comment ]] function t.a:b(p, q)
  if p < 3e8 and not q then p = -p ^ 2 .. "é\z  \65" elseif q then goto done else return end
  for i = 1, #t do t[i], q = t:f 'x' (i), nil end -- short
  ::done:: repeat local v = (p + q) * 2 until v
end
while true do for k, v in pairs(t) do print { k } break end end
return t"#;
    let pieces = &[
        "end ",
        " do ",
        "if ",
        " then ",
        "else",
        "local ",
        "function ",
        "return ",
        "(",
        ")",
        "{",
        "}",
        "[",
        "]",
        "[[",
        "]]",
        "--",
        "-",
        "=",
        ",",
        ".",
        ":",
        "\"",
        "'",
        "\\",
        "x",
        "1",
        "e",
        "+",
        "^",
        "#",
        " ",
        "\n",
        "\r",
        "é",
    ];
    check(&LUA, Material { valid, pieces });
}

#[test]
fn cypher() {
    let valid = r#"MATCH p = (a:A {b: $c})<-[r:D|E*1..3]-(`é f`) // short
WHERE (a)-->() AND (a)<-1.5 OR a.b.c(0x1) STARTS WITH 'g\n' /* long */
MERGE (h) ON CREATE SET h.i = ({j: [x IN a[1..], 2]}), h:K WITH *, count(*) AS end
RETURN [(a)--(l) | l], [x IN a WHERE x | -x], CASE WHEN exists { (a) } THEN end END;
CALL m.n() YIELD o RETURN o UNION RETURN 1; CALL m"#;
    let pieces = &[
        "MATCH ", "RETURN ", " WITH ", " IN ", "SET ", "CALL ", "end", "(", ")", "[", "]", "{",
        "}", "-", "<", ">", "|", ":", ",", ";", ".", "=", "*", "/", "'", "`", "\\", "$", "x", "1",
        " ", "\n", "é",
    ];
    check(&CYPHER, Material { valid, pieces });
}

#[test]
fn python() {
    let valid = r#"from . import (a as b,
    c)
@d
class E(F, g=1):
    """é
    """
    def f(self, x: int = 0x1, *y):  # note
        with (a as b, c): x = y[1:] = \
  -x ** 2

        with (a, b) as c:
            match(x)
        match (x):
            case [1, *z] if z: return {k: v for k, v in z}
            case _: pass
if a < b <= c and not d: e; f
else:
	print(f"{a}", lambda: 1.5)"#;
    let pieces = &[
        "if ", "else", "def ", "with ", " as ", "match ", "case ", "not ", "(", ")", "[", "]", "{",
        "}", ":", ",", "=", "*", ".", "\"", "\"\"\"", "\\", "#", "x", "1", " ", "    ", "\t",
        "\x0c", "\n", "\n    ", "\r", "é",
    ];
    check(&PYTHON, Material { valid, pieces });
}
