//! The parser of expressions, loosest form first.
//!
//! Every recursion passes through [`Driver::node`], which bounds its depth.

use sipha_core::{Driver, Kind};

use super::declarations::{at_definition, enclosed, kind, name, separated};
use super::kinds::*;

/// `a | b`
pub(super) fn expression(d: &mut Driver<'_>) {
    let start = d.mark();
    alternative(d);
    if d.peek() == Some(BAR) {
        while d.peek() == Some(BAR) {
            d.bump();
            alternative(d);
        }
        d.wrap(start, CHOICE);
    }
}

/// `a b -> Kind`
fn alternative(d: &mut Driver<'_>) {
    let start = d.mark();
    let mut parts = 0;
    while at_part(d) {
        list(d);
        parts += 1;
    }
    if parts != 1 {
        d.wrap(start, SEQUENCE);
    }
    while d.peek() == Some(ARROW) {
        d.bump();
        name(d);
        d.wrap(start, WRAP);
        if at_part(d) {
            d.error("`->` ends its sequence; to go on after it, put parentheses around it");
        }
    }
}

fn at_part(d: &mut Driver<'_>) -> bool {
    match d.peek() {
        Some(LITERAL | PATTERN | DESCRIPTION | OPEN_PAREN | AMPERSAND | BANG) => true,
        Some(AT_IS | AT_IF | AT_JOINED | AT_NEWLINE | AT_END) => true,
        Some(AT_ANY | AT_TIGHTER | AT_COMMIT | AT_BASE) => true,
        next => next.is_some_and(is_name) && !at_definition(d),
    }
}

/// `a % b`
fn list(d: &mut Driver<'_>) {
    let start = d.mark();
    prefixed(d);
    while matches!(d.peek(), Some(PERCENT | DOUBLE_PERCENT)) {
        d.bump();
        prefixed(d);
        d.wrap(start, SEPARATED);
    }
}

/// `label:a`, `&a` and `!a`
fn prefixed(d: &mut Driver<'_>) {
    if !at_part(d) {
        d.error("expected a name, a literal or `(`");
    } else if matches!(d.peek(), Some(AMPERSAND | BANG)) {
        d.node(AHEAD, |d| {
            d.bump();
            prefixed(d);
        });
    } else if d.peek().is_some_and(is_name) && d.nth(1) == Some(COLON) {
        d.node(LABELLED, |d| {
            name(d);
            d.bump();
            prefixed(d);
        });
    } else {
        repeated(d);
    }
}

/// `a?`, `a*`, `a+` and `a[+flag]`
fn repeated(d: &mut Driver<'_>) {
    let start = d.mark();
    atom(d);
    loop {
        match d.peek() {
            Some(QUESTION | STAR | PLUS) => {
                d.bump();
                d.wrap(start, REPEAT);
            }
            Some(OPEN_BRACKET) => {
                enclosed(d, CLOSE_BRACKET, |d| separated(d, COMMA, flag_change));
                d.wrap(start, WITH);
            }
            _ => return,
        }
    }
}

/// `+flag` or `-flag`
fn flag_change(d: &mut Driver<'_>) {
    if d.eat(PLUS) || d.expect(MINUS) {
        d.expect(NAME);
    }
}

fn atom(d: &mut Driver<'_>) {
    match d.peek() {
        Some(LITERAL) => d.node(TEXT, Driver::bump),
        Some(OPEN_PAREN) => d.node(GROUP, |d| enclosed(d, CLOSE_PAREN, expression)),
        Some(AT_IS) => d.node(CHECK, |d| applied(d, |d| separated(d, BAR, kind))),
        Some(AT_IF) => d.node(IF, |d| applied(d, |d| _ = d.expect(NAME))),
        Some(AT_JOINED | AT_NEWLINE | AT_END | AT_ANY | AT_TIGHTER | AT_COMMIT | AT_BASE) => {
            d.node(WORD, Driver::bump)
        }
        Some(PATTERN) => refuse(d, "a rule cannot hold a pattern; declare it with `token`"),
        Some(DESCRIPTION) => refuse(d, "a literal is written between single quotes"),
        _ => d.node(REFERENCE, |d| {
            d.expect(NAME);
            if d.peek() == Some(OPEN_ANGLE) {
                enclosed(d, CLOSE_ANGLE, |d| separated(d, COMMA, expression));
            }
        }),
    }
}

/// The current token, and what `argument` matches between parentheses.
pub(super) fn applied(d: &mut Driver<'_>, argument: impl FnOnce(&mut Driver<'_>)) {
    d.bump();
    if d.at(OPEN_PAREN) {
        enclosed(d, CLOSE_PAREN, argument);
    } else {
        d.recover();
    }
}

fn refuse(d: &mut Driver<'_>, message: &str) {
    d.error(message);
    let start = d.mark();
    d.bump();
    d.wrap(start, Kind::ERROR);
}
