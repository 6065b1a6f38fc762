//! The parser of declarations.
//!
//! No word is reserved. A keyword starts its declaration unless `=`, `<` or a description follows,
//! which makes it the name of a rule.

use sipha_core::{Driver, Kind};

use super::expressions::{applied, expression};
use super::kinds::*;

/// The driver's keys for the repetitions that can be long.
const DECLARATIONS: u16 = 0;
const MODE_TOKENS: u16 = 1;

pub(super) fn file(d: &mut Driver<'_>) {
    d.node(FILE, |d| {
        d.recovering(&[SEMICOLON], |d| {
            if keyword(d) == Some(GRAMMAR_KW) {
                simple(d, HEADER, header);
            } else {
                d.error("a grammar starts with its name, as in `grammar calc;`");
            }
            d.repeat(DECLARATIONS, |d| {
                let goes_on = d.peek().is_some();
                if goes_on {
                    prefixed(d, declaration);
                }
                goes_on
            });
        });
    });
}

fn header(d: &mut Driver<'_>) {
    name(d);
    if d.peek() == Some(EXTENDS_KW) && !at_rule(d) {
        d.node(EXTENDS, |d| {
            d.bump();
            kind(d);
        });
    }
}

/// What `body` matches, with any `@allow(…)` and `override` before it.
fn prefixed(d: &mut Driver<'_>, body: fn(&mut Driver<'_>)) {
    if d.peek() != Some(AT_ALLOW) && keyword(d) != Some(OVERRIDE_KW) {
        return body(d);
    }
    let code = |d: &mut Driver<'_>| d.node(CODE, |d| separated(d, MINUS, |d| _ = d.expect(NAME)));
    d.node(PREFIXED, |d| {
        while d.peek() == Some(AT_ALLOW) {
            applied(d, |d| separated(d, COMMA, code));
        }
        if keyword(d) == Some(OVERRIDE_KW) {
            d.bump();
        }
        match d.peek() {
            None | Some(CLOSE_BRACE) => d.error("expected a declaration"),
            Some(_) => body(d),
        }
    });
}

fn declaration(d: &mut Driver<'_>) {
    match keyword(d) {
        Some(FILES_KW) => simple(d, FILES, |d| separated(d, COMMA, |d| _ = d.expect(LITERAL))),
        Some(ENCODING_KW) => simple(d, ENCODING, |d| _ = d.expect(PATTERN)),
        Some(ENTRY_KW) => simple(d, ENTRY, name),
        Some(REMOVE_KW) => simple(d, REMOVE, |d| separated(d, COMMA, kind)),
        Some(EXTENSIONS_KW) => {
            simple(d, EXTENSIONS, |d| separated(d, COMMA, |d| _ = d.expect(LITERAL)))
        }
        Some(BACKEND_KW) => simple(d, BACKEND, name),
        Some(LOOKAHEAD_KW) => simple(d, LOOKAHEAD, |d| _ = d.expect(NUMBER)),
        Some(IGNORE_KW) => simple(d, IGNORE_CASE, |d| _ = d.expect(CASE_KW)),
        Some(START_KW) => simple(d, START, name),
        Some(FRAGMENT_KW) => simple(d, FRAGMENT, |d| defined(d, |d| _ = d.expect(PATTERN))),
        Some(TOKEN_KW | SKIP_KW | ERROR_KW) => simple(d, TOKEN, token),
        Some(MORE_KW) if matches!(d.nth(1), Some(LITERAL | PATTERN)) => simple(d, TOKEN, part),
        Some(FLAG_KW) => simple(d, FLAGS, |d| separated(d, COMMA, name)),
        Some(MODE_KW) => d.node(MODE, mode),
        Some(SOFT_KW) => simple(d, SOFT, |d| defined(d, |d| separated(d, BAR, kind))),
        Some(MISTAKE_KW) => simple(d, MISTAKE, mistake),
        Some(LAYOUT_KW) => simple(d, LAYOUT, layout),
        Some(HIGHLIGHT_KW) => simple(d, HIGHLIGHT, role),
        Some(SYMBOL_KW) => simple(d, SYMBOL, role),
        _ if d.peek().is_some_and(is_name) => d.node(RULE, rule),
        _ => skip_declaration(d, "expected a rule or a declaration"),
    }
}

/// The current token, if it is a keyword and not the name of a rule.
fn keyword(d: &mut Driver<'_>) -> Option<Kind> {
    let word = d.peek().filter(|&kind| is_keyword(kind))?;
    (!at_rule(d)).then_some(word)
}

/// Whether what follows the current word makes it the name of a rule.
fn at_rule(d: &mut Driver<'_>) -> bool {
    matches!(d.nth(1), Some(EQUALS | OPEN_ANGLE | DESCRIPTION))
}

/// Whether the next tokens can only start a declaration or a level, so that a `;` is missing.
pub(super) fn at_definition(d: &mut Driver<'_>) -> bool {
    let name_at = |d: &mut Driver<'_>, n| {
        d.nth(n).is_some_and(is_name)
            && match d.nth(n + 1) {
                Some(DESCRIPTION) => d.nth(n + 2) == Some(EQUALS),
                next => next == Some(EQUALS),
            }
    };
    name_at(d, 0) || d.peek().is_some_and(is_keyword) && name_at(d, 1)
}

/// A keyword, what `body` matches, and `;`.
fn simple(d: &mut Driver<'_>, node: Kind, body: impl FnOnce(&mut Driver<'_>)) {
    d.node(node, |d| {
        d.bump();
        body(d);
        end(d);
    });
}

fn end(d: &mut Driver<'_>) {
    if !d.at(SEMICOLON) && at_definition(d) {
        d.error("expected `;` before this");
    } else {
        d.expect(SEMICOLON);
    }
}

/// Reports the current token, and skips it and the rest of its declaration.
fn skip_declaration(d: &mut Driver<'_>, message: &str) {
    d.error(message);
    let start = d.mark();
    loop {
        let skipped = d.peek().unwrap_or(SEMICOLON);
        d.bump();
        // A name before a definition is a misspelt keyword, and so a part of it.
        let is_over = skipped == SEMICOLON || !is_name(skipped) && at_definition(d);
        if is_over || d.peek() == Some(CLOSE_BRACE) {
            return d.wrap(start, Kind::ERROR);
        }
    }
}

pub(super) fn name(d: &mut Driver<'_>) {
    d.labelled(NAME_LABEL, |d| d.expect(NAME));
}

/// A name, `=`, and what `value` matches.
fn defined(d: &mut Driver<'_>, value: impl FnOnce(&mut Driver<'_>)) {
    name(d);
    if d.expect(EQUALS) {
        value(d);
    }
}

pub(super) fn separated(d: &mut Driver<'_>, separator: Kind, item: impl Fn(&mut Driver<'_>)) {
    item(d);
    while d.eat(separator) {
        item(d);
    }
}

/// What `body` matches, between the current token and `closer`.
pub(super) fn enclosed(d: &mut Driver<'_>, closer: Kind, body: impl FnOnce(&mut Driver<'_>)) {
    d.bump();
    d.recovering(&[closer], body);
    d.expect(closer);
}

/// A literal or a name.
pub(super) fn kind(d: &mut Driver<'_>) {
    if !d.eat(LITERAL) {
        d.expect(NAME);
    }
}

fn token(d: &mut Driver<'_>) {
    if !d.eat(LITERAL) {
        name(d);
        d.eat(DESCRIPTION);
        if d.eat(EQUALS) && !d.eat(LITERAL) {
            d.expect(PATTERN);
        }
    }
    options(d);
}

/// What follows `more`.
fn part(d: &mut Driver<'_>) {
    if !d.eat(LITERAL) {
        d.expect(PATTERN);
    }
    options(d);
}

fn options(d: &mut Driver<'_>) {
    while !at_definition(d) {
        match d.peek() {
            Some(UNTIL_KW) => d.node(UNTIL, |d| {
                d.bump();
                if !d.eat(POP_KW) {
                    d.eat(LINE_KW);
                    d.expect(LITERAL);
                }
            }),
            Some(AT_KW) => d.node(AT_START, |d| {
                d.bump();
                d.eat(LINE_KW);
                d.expect(START_KW);
            }),
            Some(NOT_KW) => d.node(NOT_BEFORE, |d| {
                d.bump();
                _ = d.expect(BEFORE_KW) && d.expect(PATTERN);
            }),
            Some(CONTINUES_KW) => option(d, CONTINUES_LINE, LINE_KW),
            Some(ASKED_KW) => d.node(ASKED, Driver::bump),
            Some(NESTED_KW) => d.node(NESTED, Driver::bump),
            Some(PUSH_KW) => option(d, MODE_CHANGE, NAME),
            Some(POP_KW) => d.node(MODE_CHANGE, Driver::bump),
            Some(AS_KW) => option(d, STANDS_FOR, NAME),
            _ => return,
        }
    }
}

fn option(d: &mut Driver<'_>, node: Kind, argument: Kind) {
    d.node(node, |d| {
        d.bump();
        d.expect(argument);
    });
}

fn mode(d: &mut Driver<'_>) {
    d.bump();
    separated(d, COMMA, name);
    if !d.at(OPEN_BRACE) {
        return d.recover();
    }
    enclosed(d, CLOSE_BRACE, |d| {
        d.repeat(MODE_TOKENS, |d| {
            let goes_on = !matches!(d.peek(), None | Some(CLOSE_BRACE));
            if goes_on {
                prefixed(d, token_of_mode);
            }
            goes_on
        });
    });
    d.eat(SEMICOLON);
}

fn token_of_mode(d: &mut Driver<'_>) {
    match d.peek() {
        Some(TOKEN_KW | SKIP_KW | ERROR_KW) => simple(d, TOKEN, token),
        Some(MORE_KW) => simple(d, TOKEN, part),
        _ => skip_declaration(d, "expected `token`, `skip`, `error`, `more` or the mode's `}`"),
    }
}

fn mistake(d: &mut Driver<'_>) {
    separated(d, COMMA, |d| _ = d.expect(LITERAL));
    let has_message = d.eat(DESCRIPTION);
    if d.at(FOR_KW) {
        option(d, MEANT, LITERAL);
    } else if !has_message {
        d.recover();
    }
}

fn layout(d: &mut Driver<'_>) {
    (0..3).for_each(|_| _ = d.expect(NAME));
    if d.at(OPEN_BRACE) {
        enclosed(d, CLOSE_BRACE, |d| {
            separated(d, COMMA, |d| {
                if !d.at(CLOSE_BRACE) {
                    kind(d);
                    kind(d);
                }
            });
        });
    }
}

fn role(d: &mut Driver<'_>) {
    let target = |d: &mut Driver<'_>| {
        if !d.eat(LITERAL) && d.expect(NAME) && d.eat(DOT) {
            d.expect(NAME);
        }
    };
    defined(d, |d| separated(d, BAR, |d| d.node(TARGET, target)));
}

fn rule(d: &mut Driver<'_>) {
    if keyword(d) == Some(VOLATILE_KW) {
        d.bump();
    }
    name(d);
    if d.peek() == Some(OPEN_ANGLE) {
        enclosed(d, CLOSE_ANGLE, |d| separated(d, COMMA, |d| _ = d.expect(NAME)));
    }
    if d.peek() == Some(DESCRIPTION) {
        d.bump();
    }
    if d.expect(EQUALS) {
        // `operators(atom)` is an ordinary sequence until the `{`, since a rule may have that name.
        expression(d);
        if d.peek() == Some(OPEN_BRACE) {
            d.node(LEVELS, |d| enclosed(d, CLOSE_BRACE, levels));
        }
    }
    end(d);
}

fn levels(d: &mut Driver<'_>) {
    while let Some(word) = d.peek().filter(|&kind| kind != CLOSE_BRACE) {
        if placement(word).is_some() {
            simple(d, LEVEL, |d| defined(d, expression));
        } else if word == AT_BASE {
            simple(d, BASE_LINES, |d| {
                if d.eat(THROUGH_KW) {
                    kind(d);
                }
            });
        } else {
            skip_declaration(
                d,
                "expected `left`, `right`, `none`, `prefix`, `postfix`, `trailing`, `also` or `}`",
            );
        }
    }
}
