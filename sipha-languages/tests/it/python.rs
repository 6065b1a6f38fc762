//! Which texts are Python, and how its expressions nest.

use sipha::syntax::{SyntaxElement, SyntaxNode};

use crate::languages::PYTHON;

/// Has every kind of node and every label.
const EVERYTHING: &str = r#"import a.b as c, d
from ..e import (f as g,)
@decorator
class A(B, *c, metaclass=M, **d):
    x: int = 1  # comment
    async def f(a, b=1, /, c: int = 2, *d: *T, e, **f) -> None:
        global g; nonlocal h
        async with a as b, c: await b
        x = y = yield from z
        return (yield)
for a, *b in c:
    if (d := 1): break
    elif not a < b <= c or d and e: continue
    else: del a[1:2:3, ...], b.c
while True: a += -1 ** 2j
try: assert False, 'a' f"{b}"
except E as e: raise F from e
finally: pass
try: f(x for x in y if x)
except* E: lambda a, *b: b'a' if a else b
[a], (), {a}, {a: b, **c}, [a for a in b], {a for a in b}, {a: b for a in c}
match a, b:
    case [1 | -1 + 2j, (a.b), *rest] if guard: pass
    case {'k': _, **rest} | C(a, b=None) as whole: pass
type A[T: B = C] = t'{a}'
"#;

/// Texts that are Python, and texts that are not. `ast.parse` is asked about each too.
pub const CASES: &[(&[&str], &[&str])] = &[
    // Soft keywords
    (
        &["match = case = _ = 1", "match(x)", "match[x]: int", "match -x", "match.case", "match"],
        &["match x", "match x: pass", "match x:\n pass", "case 1: pass", "if = 1", "a.class"],
    ),
    (
        &[
            "match (x):\n case case: match",
            "match -match:\n case _: pass",
            "match *a, b:\n case 1:c",
        ],
        &["match *a:\n case 1: pass", "match (x):\n case 1: pass\n pass", "match x:\ncase 1: pass"],
    ),
    (
        &[
            "type = type(a)",
            "type.a",
            "type type = type",
            "type A[T: B = C, *U = *D, **V = E,] = F",
            "class A[T](B): pass",
        ],
        &["type A", "type A[] = B", "type A.b = C", "def f[*T: A](): pass"],
    ),
    (&["try: a\nexcept A, B: c", "try: a\nexcept* A, B,: c"], &["try: a\nexcept A, B as e: c"]),
    // Backslashes
    (
        &[
            "if a:\n\\\n  b",
            "if a:\n  \\\n b\n  c",
            "\\\n\\\na",
            "a \\\n\n",
            "a\\\n ",
            "if a:\n b\n\\\nc",
            " \\\n\na",
        ],
        &["a \\\n", "\\\n", "a\n\\\n b", "if a:\n\\\nb", " \\\na", "a\n \\\n"],
    ),
    // F-strings and t-strings
    (
        &[
            r#"f"{a["k"]}{f"{b:{c}>'}"}{{" F'{'\n'}' rf'\{a}\x'"#,
            "f'{a # '\n}' f'''{a:\n}'b'''",
            r"f'\N{EM DASH}{a != b!r}{ {1: 2} }{(lambda: 1)}'",
            r#"t"{a}" Rt'\x{t""}'"#,
        ],
        &["f'{a'", "f'a}'", r"f'\x{a}'", "f'a\n'", "f'{(a}'", "t'a' 'b'", "tf'a'", "f'\0'"],
    ),
    // Targets
    (
        &[
            "(a, [b, *c]), d.e = [f][0] = () = g",
            "for (a, b), [c] in d: pass",
            "del (a, [b]), (c)[0]",
        ],
        &[
            "n, 7 = p",
            "7, n = p",
            "(n, 7) = p",
            "a = [f()] = b",
            "for a, (b, 1) in c: pass",
            "del (a, *b)",
            "(1) = a",
            "*1, a = b",
        ],
    ),
    // NUL
    (&[], &["'a\0'", "b'\0'", "# \0", "r'''\0'''"]),
    // `with`
    (
        &[
            "with (a as b, c): pass",
            "with (a, b) as c: pass",
            "with (a).b, (c): pass",
            "with (): a",
        ],
        &[
            "with (a as b) as c: pass",
            "with (a as b), c: pass",
            "with a,: pass",
            "with a as f(): b",
        ],
    ),
    // Lines
    (
        &[
            "",
            "a",
            "a;",
            "a \\\n + b",
            "(a\n+\n   b)",
            "a\r\nb\rc",
            "\u{feff}a",
            "# only",
            "if a:\n b",
        ],
        &[";", "a;;", "a +\nb", "a \\ \n+ b", "a \\", "a b", "(a", "a)", "if a: if b: c", "a\0"],
    ),
    // Indentation
    (
        &["if a:\n\tb\n\tc", "\x0cif a:\n \x0c b\n c", "if a:\n  b\n# c\n\n      # d\n \n  e\n   "],
        &["if a:\n    b\n  c", " a", "a\n b", "if a:\nb", "if a:\n\tb\n        c", "if a:\n # b"],
    ),
    // Numbers
    (
        &[
            "0_0, 1_000, 0x_f, 0o7, 0B1",
            "1., .5, 01.5e-3, 09j",
            "1..real",
            "1if a else 2",
            "0xfor a",
        ],
        &["01", "1_", "1__0", "0b2", "0o8", "0x", "1e", "1x", "1.real", "0or a", "1._0"],
    ),
    // Strings
    (
        &[
            r"'\q\x41\u00e9\U0010ffff\N{EM DASH}'",
            r"r'\x\''",
            "'a\\\nb'",
            "'''a''b\n\\''''",
            "''''''",
        ],
        &[r"'\x4'", r"'\U00110000'", r"'\N'", r"r'\'", "'a\nb'", "'''a'", "'''a''''", "ur'a'"],
    ),
    (
        &[r"b'\u' Rb'\x'", "u'a' F'{b!r:>{c}}' fR'\\x'", "é = 'é'"],
        &["b'é'", r"b'\x'", "b'a' 'b'", "'a' b'b'", "bf'a'", "€ = 1"],
    ),
    // Assignments
    (
        &[
            "a = b, *c = [d] = (e) = f().g",
            "(a): int",
            "a[b] @= yield",
            "a = *b, c",
            "del (a), b[c],",
        ],
        &[
            "f() = 1",
            "a = 1 = b",
            "a + b = 1",
            "a, b += 1",
            "a, b: int",
            "a := 1",
            "del f()",
            "del *a",
        ],
    ),
    // Operators
    (
        &["not not a", "a is not b not in c", "await a ** -b", "a if b else lambda: c", "-await a"],
        &["a * not b", "a < not b", "await -a", "a or lambda: b", "a if b", "a not b", "a <> b"],
    ),
    // Parameters
    (
        &["def f(a, /, b=1, *, c, d=2, **e,): a", "lambda a=1, /, b=2, *c,: a", "def f(a, /): a"],
        &[
            "def f(a=1, b): a",
            "lambda a=1, /, b: a",
            "def f(*): a",
            "def f(/): a",
            "lambda **a, b: a",
        ],
    ),
    // Arguments
    (
        &["f(a, *b, c, d=1, *e, **f, g=2,)", "f(a := 1)", "f(*a or b)", "class A(): a"],
        &[
            "f(a=1, b)",
            "f(**a, *b)",
            "f(,)",
            "f(a.b=1)",
            "f(a for a in b, c)",
            "f(a, b for b in c)",
        ],
    ),
    // Displays and subscripts
    (
        &[
            "a[::, b:, *c]",
            "a[b := 1]",
            "{a := 1, *b}",
            "{**a, b: c,}",
            "[a async for a, in b if c]",
        ],
        &["a[]", "a[:::]", "(*a)", "[*a for a in b]", "{a: b, c}", "{a, b: c}", "[a for f() in b]"],
    ),
    // Other statements
    (
        &[
            "from ... import *",
            "from .a import (b,)",
            "try: a\nfinally: b",
            "@a[b]\n@c\nclass D: e",
        ],
        &["from a import b,", "import a.*", "try: a", "try: a\nexcept* A: b\nexcept B: c", "@a\nb"],
    ),
];

/// What can follow `case`, and what cannot.
pub const PATTERNS: (&[&str], &[&str]) = (
    &["a, *_", "*a,", "()", "(*a,)", "-1 - 2j", "a.b.c(d, e=f,)", "{a.b: c, **d,}", "(a | b) as c"],
    &[
        "*a",
        "(*a)",
        "1 + 2",
        "1j + 2j",
        "a + 1",
        "A(b=c, d)",
        "{a: b}",
        "{**a, 1: b}",
        "_.a",
        "a as _",
        "a[0]",
    ],
);

pub fn with_pattern(pattern: &str) -> String {
    format!("match x:\n case {pattern}: pass")
}

#[test]
fn verdicts() {
    for (accepted, rejected) in CASES {
        PYTHON.check(accepted, rejected);
    }
}

#[test]
fn patterns() {
    for (patterns, verdict) in [(PATTERNS.0, true), (PATTERNS.1, false)] {
        for pattern in patterns {
            assert_eq!(PYTHON.accepts(&with_pattern(pattern)), verdict, "{pattern}");
        }
    }
}

#[track_caller]
fn check_nesting(expression: &str, expected: &str) {
    fn show(node: SyntaxNode<'_>) -> String {
        let child = |it: SyntaxElement<'_>| it.as_node().map_or(it.text().into(), show);
        let inside: String = node.children_with_tokens().map(child).collect();
        if node.children().next().is_some() { format!("({inside})") } else { inside }
    }
    assert!(PYTHON.accepts(expression));
    let tree = PYTHON.trees(expression).remove(0);
    let statement = tree.root().children().next().unwrap();
    assert_eq!(show(statement.children().next().unwrap()), expected);
}

#[test]
fn precedence() {
    check_nesting("-a ** -b ** c", "(-(a ** (-(b ** c))))");
    check_nesting("-await a.b() ** c", "(-((await ((a.b)())) ** c))");
    check_nesting("a | b ^ c & d << e + f * g", "(a | (b ^ (c & (d << (e + (f * g))))))");
    check_nesting("a - b + c < d is not e", "(((a - b) + c) < d is not e)");
    check_nesting("a or b or not c == d and e and f", "(a or b or ((not (c == d)) and e and f))");
    check_nesting("a and b or c", "((a and b) or c)");
    check_nesting("a if b else c if d else e", "(a if b else (c if d else e))");
    check_nesting("lambda: a if b else c, d", "((lambda: (a if b else c)), d)");
}

#[test]
fn a_simple_statement_ends_before_its_line_break() {
    let tree = PYTHON.trees("a = 1  # note\nimport b; pass\n").remove(0);
    let statements: Vec<_> = tree.root().children().map(|it| it.text().to_string()).collect();
    assert_eq!(statements, ["a = 1", "import b", "pass"]);
}

#[test]
fn every_prefix_gives_a_lossless_tree() {
    let accepted = (0..=EVERYTHING.len()).filter(|&end| PYTHON.accepts(&EVERYTHING[..end])).count();
    assert!((20..EVERYTHING.len() / 2).contains(&accepted), "{accepted}");
}
