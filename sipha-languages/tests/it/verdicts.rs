//! Texts that a language accepts, and texts that it refuses. Its judge is asked about each too.

type Cases = &'static [(&'static [&'static str], &'static [&'static str])];

pub const RUST: Cases = &[
    // Tokens
    (
        &[
            "fn f() { a.0.1; 1..2; 1.; 1.max(2); 1e-3_f32; 0xe-1; }",
            "/* a /* b */ c */ /**/ /***/ //// d",
            "const A: _ = (r#\"\"\"#, br\"\\\", c\"\\xff\", b'\\'', '\\u{1F600}', 'é', r#fn);",
            "#!/bin/run\n#![a] fn f<'a, 'r#b>() {}",
        ],
        &[
            "/* a /* b */",
            "const A: _ = '';",
            "const A: _ = 'ab';",
            "const A: _ = \"\\q\";",
            "const A: _ = b\"é\";",
            "/// a",
            "fn f() { /// a\n }",
        ],
    ),
    // Signs that are one token or two
    (
        &[
            "fn f() { let a: A<B<C>>= b >> c; a >>= &&b && || c || d; <<A as B>::C>::d(); |a||b| c; }",
            "type A = &&B<<C as D>::E>;",
        ],
        &[
            "fn f() { a > > b; }",
            "fn f() { a < b < c; }",
            "fn f() { a as u8 < b; }",
            "fn f() { a > = b; }",
        ],
    ),
    // Statements
    (
        &[
            "fn f() { if a {} (b); match a {}.b() * 2 + 1; m! {} [c]; unsafe {}?; }",
            "fn f() { if let A = b && c { } while (A { b }) {} for a in 0.. {} }",
            "fn f() { let A(b) = c else { return }; 'a: { break 'a 1 } match a { b if let C = d => {} _ => e } }",
        ],
        &[
            "fn f() { a b }",
            "fn f() { if A { b: 1 } {} }",
            "fn f() { let a = 1 }",
            "fn f() { match a { b => c d => e } }",
            "fn f() { m!(] }",
        ],
    ),
    // Items
    (
        &[
            "union U { a: u8 } fn union() { let (union, default, raw) = (&raw, &raw const a, auto); }",
            "unsafe extern \"C\" { pub safe fn f(a: u8, ...); static A: u8; }",
            "impl<T> !A for B<T> where for<'a> &'a T: ?Sized + Fn(u8) -> u8, {}",
            "struct A(pub (u8, u8), pub(crate) u8); use ::a::{self, b::*, c as _};",
        ],
        &[
            "struct A(u8)",
            "fn f(a) {}",
            "impl A { struct B; }",
            "use a::;",
            "pub pub fn f() {}",
            "m!()",
        ],
    ),
];

pub const GO: Cases = &[
    // Line breaks
    (
        &[
            "package a; func f() { a.\nb(c,\n); return\n(d) }",
            "package a\nvar a = b +\nc /*\n*/ var d int",
            "package a; func f() { if a := b\na {\n} else\n{} ; L:\n}",
        ],
        &[
            "package a; func f()\n{}",
            "package a; var a = f(b\n)",
            "package a; var a = []int{1\n}",
            "package a; var a = b\n+ c",
            "package a; func f() { if a {}\nelse {} }",
            "package a var b int",
        ],
    ),
    // Headers
    (
        &[
            "package a; func f() { for range (T{}) {}; if a == []int{1}[0] {}; for ;; {}; switch v := a.(type) { case []T, nil: } }",
            "package a; func f() { select { case a, b := <-c: case c <- 1: default: } }",
        ],
        &[
            "package a; func f() { if a == T{} {} }",
            "package a; func f() { for a; b {} }",
            "package a; func f() { go a }",
            "package a; a := 1",
        ],
    ),
    // Types
    (
        &[
            "package a; type (A [N * M]int; B[T ~int | *C] struct { a, b [2]T; *c.D `e`; E[T] }; C = <-chan chan<- func(...int) (a error))",
            "package a; func (a *A[T]) f(b, c List[T], _ ...d.E) (int, List[T])",
        ],
        &[
            "package a; func f(a int, string)",
            "package a; var a",
            "package a; var a = b[1::2]",
            "package a; var a int; import \"b\"",
        ],
    ),
    // Literals
    (
        &[
            "package a; var a = f(0x_1p-2, 0_7, 09.5, 08i, 0b1, '\\'', '\\377', \"\\U0010ffff\", `\n`)",
        ],
        &[
            "package a; var a = 08",
            "package a; var a = 1_",
            "package a; var a = 'ab'",
            "package a; var a = \"\\'\"",
            "package a; var a = 0x1.8",
        ],
    ),
];

pub const LUAJIT: Cases = &[(
    &[
        "a = 1ULL + 0x2ll + 2i + .5I + 0b11",
        "goto a; ::a:: goto = 1",
        "local é, const = 1; f();",
        "while a do break; end",
    ],
    &[
        "a = 1.5LL",
        "a = 1 // 2",
        "a = b & c",
        "a = ~b",
        "local a <const> = 1",
        ";",
        "f();;",
        "f\n(a)",
        "while a do break f() end",
    ],
)];

pub const TOML: Cases = &[(
    &[
        "1.5 = 1.5\ntrue = true\n2020-01-01 = 2020-01-01 07:32:00Z",
        "[[a . 'b']] # c\nd = [[1], [+inf]]\n[e]\nf = {g.h = 1}",
        "a = \"\"\"\\\n b\"\"\"\"\"\nc = ''''d'''",
    ],
    &[
        "a = 1 b = 2",
        "a =\n1",
        "a\n= 1",
        "[a\n]",
        "[ [a] ]",
        "[[a] ]",
        "a = b",
        "a = 01",
        "a = 1_",
        "a = \"\\q\"",
        "a = 1\r",
        "[a] b = 1",
    ],
)];

/// What the judges above do not know: TOML 1.1, Rust 2015, and the two sorts of JSON.
const OTHERS: [(&str, Cases); 4] = [
    (
        "toml",
        &[(
            &["a = {\n b = 1, # c\n}", "a = \"\\e\\x41\"", "a = 07:32", "a = 2020-01-01T07:32Z"],
            &["a = {,}", "a = \"\\x4\""],
        )],
    ),
    (
        "rust",
        &[(
            &[
                "trait A { fn f(u8, &B); } fn f(async: dyn, try: Box<A + Send>) { try!(await); if a == gen {} else {} }",
            ],
            &["fn f(u8) {}"],
        )],
    ),
    (
        "jsonc",
        &[(&["", "// a", "{\"a\": [1, /* b */ 2,],}"], &["[,]", "[1,,]", "1 2", "/* a", "{a: 1}"])],
    ),
    ("jsonl", &[(&["", "1\n\n[2]\r\n", "\u{feff}{}\n  \n1"], &["1 2", "[1,\n2]", "1,\n2"])]),
];

#[test]
fn the_listed_cases() {
    let judged = [("rust", RUST), ("go", GO), ("luajit", LUAJIT), ("toml", TOML)];
    let mut wrong = Vec::new();
    for (name, cases) in judged.into_iter().chain(OTHERS) {
        let parser = sipha_languages::by_name(name).unwrap().parser();
        for (accepted, refused) in cases {
            wrong.extend(
                accepted
                    .iter()
                    .filter(|&&it| parser.parse(it).has_errors())
                    .map(|it| ("refused", it)),
            );
            wrong.extend(
                refused
                    .iter()
                    .filter(|&&it| !parser.parse(it).has_errors())
                    .map(|it| ("accepted", it)),
            );
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
