//! `Driver`, under small parsers that are written by hand.

use sipha::backend::{Driver, Input, Mark, ParserBackend};
use sipha::incremental::IncrementalSession;
use sipha::syntax::{Kind, Language};
use sipha::{Grammar, Parse, ParseError, Parser};

use crate::subjects::{Subject, check_edits_on, check_random_edits, check_trees, insert, replace};

/// Only its tokens and kinds are used.
const KINDS: &str = r"grammar kinds; skip SPACE = /\s+/; token NAME = /[a-z]+/;
    File = (NAME -> A | '(' -> B | ')' -> C | '.' | '!' | '?' | ';')*;";

type Item = fn(&Hand, &mut Driver<'_>);

/// A parser whose text is a repetition of `item`.
#[derive(Clone)]
struct Hand {
    language: Language,
    item: Item,
}

impl Hand {
    fn kind(&self, name: &str) -> Kind {
        self.language.kind(name).unwrap()
    }
}

impl ParserBackend for Hand {
    type Kind = Kind;

    fn parse_with_session(
        &mut self,
        input: Input<'_>,
        entry: Kind,
        session: &IncrementalSession<'_>,
    ) -> Result<Parse, ParseError> {
        let mut driver = Driver::new(&self.language, "hand", input, entry, session)?;
        driver.node(entry, |p| {
            p.repeat(0, |p| {
                p.peek().is_some() && {
                    (self.item)(self, p);
                    true
                }
            });
        });
        driver.finish()
    }
}

fn by_hand(item: Item) -> [Subject; 1] {
    let parser = Parser::new(&Grammar::parse(KINDS).unwrap()).unwrap();
    let hand = Hand { language: parser.language().clone(), item };
    [Subject::new("a parser by hand".into(), parser.entry(), hand)]
}

#[test]
fn a_failed_attempt_leaves_nothing() {
    let subject = by_hand(|h, p| {
        let ends_in = |p: &mut Driver<'_>, node, end| {
            p.attempt(|p| {
                let start = p.mark();
                p.repeat(1, |p| {
                    p.at(h.kind("NAME")) && {
                        p.node(h.kind("C"), Driver::bump);
                        true
                    }
                });
                let has_end = p.expect(h.kind(end));
                p.wrap(start, h.kind(node));
                has_end
            })
        };
        if !ends_in(p, "A", "!") && !ends_in(p, "B", "?") {
            p.error("no end");
            p.bump();
        }
    });
    check_trees(
        &subject,
        &[
            ("a b ? c ! ?", "(File (B (C a) (C b) ?) (A (C c) !) (B ?))"),
            ("a ; b !", "(File a ; (A (C b) !)) !"),
        ],
    );
    let long = "a ".repeat(1000);
    let batches = ["?", ";", "!"].map(|end| vec![replace(2000..2001, end)]);
    check_edits_on(&subject[0], &format!("{long}! b ?"), &batches);
}

#[test]
fn a_mark_nests_to_the_left() {
    let subject = by_hand(|h, p| {
        p.rule(0, |p| {
            let start = p.mark();
            p.bump();
            while p.eat(h.kind(".")) {
                p.expect(h.kind("NAME"));
                p.wrap(start, h.kind("A"));
            }
        });
    });
    check_trees(&subject, &[(" a.b .c d e.f", "(File (A (A a . b) . c) d (A e . f))")]);
}

#[test]
fn a_mark_from_outside_the_closure() {
    let subject = by_hand(|h, p| {
        let start = p.mark();
        p.bump();
        p.rule(0, |p| {
            p.repeat(1, |p| {
                p.eat(h.kind("!")) && {
                    p.wrap(start, h.kind("A"));
                    true
                }
            });
        });
        if p.at(h.kind("?")) {
            p.node(h.kind("B"), |p| {
                p.bump();
                p.wrap(start, h.kind("C"));
                p.eat(h.kind(";"));
            });
        }
    });
    check_trees(&subject, &[("a ! ! b c ? ; d!", "(File (A (A a !) !) b (B (C c ?) ;) (A d !))")]);
}

#[test]
fn a_mark_inside_a_finished_node_means_its_start() {
    let subject = by_hand(|h, p| {
        let start = p.mark();
        p.bump();
        let inside = p.mark();
        p.bump();
        p.wrap(start, h.kind("A"));
        p.eat(h.kind("!"));
        p.wrap(inside, h.kind("B"));
    });
    check_trees(&subject, &[("a b ! c d", "(File (B (A a b) !) (B (A c d)))")]);
}

#[test]
fn a_mark_from_a_failed_attempt_loses_nothing() {
    let subject = by_hand(|h, p| {
        let mut stale: Option<Mark> = None;
        p.attempt(|p| {
            (0..4).for_each(|_| p.bump());
            stale = Some(p.mark());
            false
        });
        p.bump();
        p.wrap(stale.unwrap(), h.kind("A"));
    });
    let text = "a b c d e f g ; ! h";
    assert_eq!(subject[0].parse(text).error_count(), 0);
    check_random_edits(&subject[0], text, 5);
}

#[test]
fn each_key_has_its_own_output() {
    let subject = by_hand(|h, p| {
        let is_loud = p.eat(h.kind("!"));
        p.rule(is_loud.into(), |p| p.node(h.kind(if is_loud { "A" } else { "B" }), Driver::bump));
    });
    check_trees(&subject, &[("a ! b c", "(File (B a) ! (A b) (B c))")]);
    check_edits_on(&subject[0], "a b c", &[vec![insert(2, "! ")], vec![replace(2..4, "")]]);
}

#[test]
fn what_was_looked_at_counts_as_read() {
    let subject = by_hand(|h, p| {
        p.rule(0, |p| {
            let is_special = p.nth(3) == Some(h.kind("!")) || p.text() == "x";
            p.node(h.kind(if is_special { "A" } else { "B" }), Driver::bump);
        });
    });
    check_trees(&subject, &[("a b x ! c", "(File (A a) (B b) (A x) (B !) (B c))")]);
}

#[test]
fn depth_is_limited_on_a_small_stack() {
    fn group(h: &Hand, p: &mut Driver<'_>) {
        p.node(h.kind("A"), |p| {
            if p.eat(h.kind("(")) {
                group(h, p);
                p.expect(h.kind(")"));
            } else {
                p.bump();
            }
        });
    }
    let [subject] = by_hand(group);
    let test = move || {
        let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
        assert_eq!(subject.parse(&nested(590)).error_count(), 0);
        let tree = subject.parse(&nested(100_000));
        let messages: Vec<_> = tree.diagnostics().map(|it| it.message().to_string()).collect();
        assert_eq!(messages, ["this is nested too deeply"]);
        // A node that was within the limit is moved beyond it, and back.
        let batches = [vec![insert(0, &"(".repeat(20))], vec![replace(0..20, "")]];
        check_edits_on(&subject, &nested(590), &batches);
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}
