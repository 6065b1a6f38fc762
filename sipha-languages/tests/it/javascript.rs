//! The hard places of JavaScript, TypeScript and TSX.

use sipha::syntax::{SyntaxElement, SyntaxNode, TypedNode};
use sipha_languages::{by_name, javascript};

/// Checks that each of `languages` accepts each line of `accepted`, and no line of `rejected`.
/// In a line, `⏎` stands for a line break.
#[track_caller]
fn check(languages: &[&str], accepted: &str, rejected: &str) {
    for name in languages {
        let parser = by_name(name).unwrap().parser();
        let with_errors = |lines: &str, has_errors| -> Vec<String> {
            let texts = lines.trim().lines().map(|line| line.trim().replace('⏎', "\n"));
            texts.filter(|text| parser.parse(text.as_str()).has_errors() == has_errors).collect()
        };
        let (refused, taken) = (with_errors(accepted, true), with_errors(rejected, false));
        assert!(
            refused.is_empty() && taken.is_empty(),
            "{name} rejects {refused:#?}, accepts {taken:#?}"
        );
    }
}

const ALL: &[&str] = &["javascript", "typescript", "tsx"];
const TYPED: &[&str] = &["typescript", "tsx"];

#[test]
fn automatic_semicolons() {
    check(
        ALL,
        "a⏎b
         { a } b
         a /*⏎*/ b
         do ; while (a) b
         a⏎++⏎b
         let⏎a
         async⏎function f() {}
         class A { a⏎b = 1⏎static⏎c() {}⏎get⏎*d() {} }
         x = () => {}⏎(a)",
        "a b
         throw⏎a
         a⏎=> b
         async⏎(a) => b
         for (a⏎b⏎c) ;
         if (a)⏎else b
         class A { a b }",
    );
}

#[test]
fn tokens_that_depend_on_their_place() {
    check(
        ALL,
        r"if (a) /'/.test(b)
          {} /[/`]/g
          a = /=/
          a /= b / c
          function* f() { yield /'/ }
          `a${b}c${{ d: `${e}` }}$`
          a?.5:b
          a >>>= b >>> c >> d >= e
          0b1_0n + 1_0.0e1_0 + 09.5 + 1..a",
        r"/a
          `a${b`
          `a${}`
          a > > b
          a > = b
          a >> = b
          1__0
          3in []
          '\u{110000}'",
    );
    check(&["javascript"], "<!-- a⏎b⏎/**/ --> c'\n a-->b", "a; --> b");
}

#[test]
fn patterns_and_arrow_functions() {
    check(
        ALL,
        "[a, , b.c = 1, f().d, [e][0], ...{ g }] = h
         ({ a = 1, b: [c], ...d.e } = f)
         (a) = (b.c) = 1
         async (a, { b }, ...c) => await a
         async => async(a)
         for (async of => 1; ; ) ;
         for (var a = 1 in b) ;
         for await (const [a] of b) ;
         for (let a = (b in c); ; ) ;
         for (using of of) ;",
        "({ a = 1 })
         [a + 1] = b
         [...a, b] = c
         ([a]) = b
         (a, b) = c
         f() = a
         (a.b) => c
         a + () => {}
         () => {}()
         -a ** b
         for (let a = b in c; ; ) ;
         function* f(yield) {}
         function f() { await a }",
    );
}

#[test]
fn jsx() {
    check(
        &["javascript", "tsx"],
        r#"<a b="\" c-d={e} f:g {...h} i=<j/>>it's // text {k}{/* l */}<m.n/></a>
           x = <>{a ? <b /> : { c: `${<d></d>}` }}</> < e"#,
        "<a>
         <a>></a>
         <a b=c />
         <a></>",
    );
    check(&["tsx"], "<A<B<C>> d />\n <T,>(a) => a\n <T extends U>(a) => a\n <T extends />", "<T>a");
    check(&["typescript"], "<T>a\n <T>(a) => a\n <const>[a]", "<a />");
}

#[test]
fn types() {
    check(
        TYPED,
        "let a: A<B<C>>= b, c!: D
         type A = B<<T>() => T>
         type A<in out T> = T extends [infer U extends B, ...C[]] ? `a${U}` : -1
         type A = B extends (infer U extends C ? 1 : 0) ? 1 : 0
         type A = { -readonly [K in keyof B as C]+?: B[K] }
         type A = typeof import('a', { with: { b: 'c' } }).d<E>
         interface A extends b.C<D> { new <T>(): T; (a): a is B; readonly [k: string]: 1, get a(): 1⏎b?(): void }
         abstract class A<T> extends B<T> implements C { private static readonly a?: T; abstract b(): void; static }
         class A { constructor(@b() private c, readonly) {} @d.e accessor f = 1; get<T>() {} }
         declare module 'a' { export = b; global { const c: 1 } }
         function f(this: A, b?): asserts this is B;
         import type A, { type as, type as as, type b as c } from 'a'; import type from 'a'; import d = require('d')
         export type * as a from 'a'; export as namespace b; export default abstract class {}
         type⏎a = 1; namespace⏎b; declare⏎c
         (a as B) = c!!.d! = 1",
        "let a:
         type A = B extends C
         let a: A<>
         interface A { a: 1 b: 2 }
         a⏎as B
         enum A { a b }",
    );
    check(&["javascript"], "type⏎a", "let a: A\n a as B\n a!");
}

#[track_caller]
fn check_nesting(language: &str, expected: &str) {
    fn show(node: SyntaxNode<'_>) -> String {
        let child = |it: SyntaxElement<'_>| it.as_node().map_or(it.text().into(), show);
        let inside: String = node.children_with_tokens().map(child).collect();
        let shown =
            ["Arrow", "As", "Assignment", "Await", "Binary", "Call", "Conditional", "New", "Unary"];
        if shown.contains(&node.kind_name()) { format!("‹{inside}›") } else { inside }
    }
    let parse =
        by_name(language).unwrap().parser().parse(expected.replace(['‹', '›'], "").as_str());
    assert_eq!((show(parse.root()).as_str(), parse.has_errors()), (expected, false));
}

#[test]
fn nesting() {
    check_nesting("javascript", "‹a = ‹b ? c : ‹d = ‹e => ‹f || ‹g && h››››››");
    check_nesting("javascript", "‹‹‹a / b› / c› >> ‹d ** ‹e ** ‹-f››››");
    check_nesting("javascript", "‹‹new ‹new a.b()›()›()›");
    check_nesting("javascript", "‹a\n(b)›; ‹await (c)›; function f() { ‹await (c)› }");
    check_nesting("javascript", "‹‹f < a› > (b)›");
    check_nesting("typescript", "‹f < a > (b)›; ‹‹f < a› > b›; ‹‹f < a› > ‹-b››; ‹f < ‹a >> (b)››");
    check_nesting("typescript", "‹a == ‹‹‹b + c› as T› * d››");
    check_nesting("typescript", "‹a ? (b) : ‹c => d››; ‹a ? ‹(b) : c => d› : e›");
    check_nesting("typescript", "‹a ? ‹b => (c)› : ‹d => e››");
}

#[test]
fn the_typed_tree_names_the_parts() {
    let parse = javascript::parser().parse("f(a, ...b)");
    let call = parse.root().descendants().find_map(javascript::Call::cast).unwrap();
    assert_eq!(call.arguments().unwrap().argument().count(), 2);
}
