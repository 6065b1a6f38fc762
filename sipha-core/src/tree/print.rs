//! A tree as text: indented for people, as an S-expression, and as JSON.

use std::fmt::{self, Formatter, Write};

use super::cell::Tag;
use super::handle::Handle;
use crate::text::escape::{JsonString, Visible};
use crate::{Kind, Walk, WalkEvent};

/// Deeper lines give their depth as a number, so that the output is linear in the tree.
const MAX_INDENT: usize = 40;

fn walk(node: Handle<'_>) -> Walk<'_, Kind> {
    Walk::new(node, None)
}

pub(crate) fn debug(element: Handle<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    if f.alternate() && !element.place.is_token() { indented(element, f) } else { line(element, f) }
}

/// One element to a line, with no line break after the last.
pub(crate) fn indented(node: Handle<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let indent = "  ".repeat(MAX_INDENT);
    let mut depth = 0;
    for event in walk(node) {
        let element = match event {
            WalkEvent::Enter(node) => node.handle(),
            WalkEvent::Token(token) => token.handle(),
            WalkEvent::Leave(_) => {
                depth -= 1;
                continue;
            }
        };
        if depth > 0 {
            write!(f, "\n{}", &indent[..2 * depth.min(MAX_INDENT)])?;
        }
        if depth > MAX_INDENT {
            write!(f, "[{depth}] ")?;
        }
        line(element, f)?;
        depth += usize::from(!element.place.is_token());
    }
    Ok(())
}

/// `name: NAME@4..5 "x"`
fn line(element: Handle<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let place = element.place;
    if let Some(label) = element.label() {
        write!(f, "{}: ", Visible(label))?;
    }
    write!(f, "{}@{}..{}", Visible(element.kind_name()), place.start, place.end())?;
    if place.is_token() {
        write!(f, " {:?}", place.token_text())?;
    }
    Ok(())
}

pub(crate) fn sexp(node: Handle<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let mut separator = "";
    for event in walk(node) {
        match event {
            WalkEvent::Enter(node) => write!(f, "{separator}({}", Visible(node.kind_name()))?,
            WalkEvent::Leave(_) => f.write_char(')')?,
            WalkEvent::Token(token) if token.is_trivia() => {}
            WalkEvent::Token(token) => write!(f, " {}", JsonString(token.text()))?,
        }
        separator = " ";
    }
    Ok(())
}

pub(crate) fn json(node: Handle<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let mut separator = "";
    for event in walk(node) {
        match event {
            WalkEvent::Enter(node) => {
                open_object(separator, node.handle(), f)?;
                f.write_str(r#","children":["#)?;
            }
            WalkEvent::Leave(_) => f.write_str("]}")?,
            WalkEvent::Token(token) => {
                open_object(separator, token.handle(), f)?;
                write!(f, r#","text":{}}}"#, JsonString(token.text()))?;
            }
        }
        separator = if matches!(event, WalkEvent::Enter(_)) { "" } else { "," };
    }
    Ok(())
}

/// Starts an object with the members that are not an element's contents.
fn open_object(separator: &str, element: Handle<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    let (kind, place) = (JsonString(element.kind_name()), element.place);
    write!(f, r#"{separator}{{"kind":{kind},"range":[{},{}]"#, place.start, place.end())?;
    if let Some(label) = element.label() {
        write!(f, r#","label":{}"#, JsonString(label))?;
    }
    if place.tag() == Tag::Trivia {
        f.write_str(r#","trivia":true"#)?;
    }
    Ok(())
}
