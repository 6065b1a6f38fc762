//! From the text of a query to its patterns.
//!
//! Whatever has no meaning is refused, so that a later version is free to give it one.

use std::collections::HashMap;
use std::mem;
use std::sync::Arc;

use sipha_core::{Language, TextRange};

use super::error::{MAX_CHILDREN, MAX_NESTING, MAX_TEXT, QueryError};
use super::lexer::{self, Sort, Token};
use super::pattern::{CaptureId, Part, PartId, Pattern, Shape};
use super::predicate::{Comparison, Predicate, TextTest};
use super::siblings::{Count, Siblings};
use super::{Query, names};

type Result<T> = std::result::Result<T, QueryError>;

pub(super) fn read(language: &Language, source: &str) -> Result<Query> {
    if source.len() > MAX_TEXT {
        let message = format_args!("the query has more than {MAX_TEXT} bytes");
        return Err(QueryError::limit(TextRange::default(), message));
    }
    let mut reader = Reader {
        language,
        tokens: lexer::tokens(source)?,
        next: 0,
        depth: 0,
        query: Query { patterns: Vec::new(), parts: Vec::new(), capture_names: Vec::new() },
        capture_ids: HashMap::new(),
        captures: HashMap::new(),
        predicates: Vec::new(),
        regex_bytes: 0,
    };
    loop {
        reader.pattern()?;
        if reader.peek(0).sort == Sort::End {
            return Ok(reader.query);
        }
    }
}

struct Reader<'s> {
    language: &'s Language,
    tokens: Vec<Token<'s>>,
    next: usize,
    depth: usize,
    query: Query,
    capture_ids: HashMap<&'s str, CaptureId>,
    /// The captures and predicates of the outermost pattern that is being read.
    captures: HashMap<&'s str, CaptureId>,
    predicates: Vec<Predicate<'s>>,
    regex_bytes: usize,
}

impl<'s> Reader<'s> {
    fn pattern(&mut self) -> Result<()> {
        let first = self.query.parts.len();
        let root = self.single_part()?;
        self.predicates()?;

        let captures = mem::take(&mut self.captures);
        let find = |capture: Token<'_>| {
            captures.get(capture.text).copied().ok_or_else(|| {
                let mut known: Vec<_> = captures.keys().copied().collect();
                known.sort_unstable();
                QueryError::undefined(capture.range, "capture", capture.text, &known)
            })
        };
        let (mut tests, mut comparisons) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for predicate in mem::take(&mut self.predicates) {
            match predicate {
                Predicate::Test(capture, test) => {
                    tests.entry(find(capture)?).or_default().push(test)
                }
                Predicate::Compare { captures: [left, right], is_negated } => {
                    let captures = [find(left)?, find(right)?];
                    comparisons.push(Comparison { captures, is_negated });
                }
            }
        }
        let tests: HashMap<_, Arc<[TextTest]>> =
            tests.into_iter().map(|(capture, tests)| (capture, tests.into())).collect();
        for part in &mut self.query.parts[first..] {
            part.tests = part.captures.iter().filter_map(|it| tests.get(it)).cloned().collect();
        }
        self.query.patterns.push(Pattern { root, comparisons });
        Ok(())
    }

    /// A pattern that is not one of a node's children.
    fn single_part(&mut self) -> Result<PartId> {
        match self.part()? {
            (part, None) => Ok(part),
            (_, Some(mark)) => {
                let message = format_args!("`{}` can only follow a pattern for a child", mark.text);
                let help = "put it after a pattern that stands directly in `(Kind …)`";
                Err(QueryError::misplaced(mark.range, message).with_help(help))
            }
        }
    }

    /// `label: shape* @name`, and the `?`, `*` or `+` if there is one.
    fn part(&mut self) -> Result<(PartId, Option<Token<'s>>)> {
        if self.depth == MAX_NESTING {
            let message = format_args!("this pattern nests more than {MAX_NESTING} deep");
            return Err(QueryError::limit(self.peek(0).range, message));
        }
        let mut label = None;
        if self.at_label() {
            label = Some(names::label(self.language, self.bump())?);
            self.bump();
        }
        let first_inside = self.query.parts.len();
        self.depth += 1;
        let shape = self.shape()?;
        self.depth -= 1;
        let count = matches!(self.peek(0).sort, Sort::Mark('?' | '*' | '+')).then(|| self.bump());
        let mut captures = Vec::new();
        while let Some(capture) = self.eat(Sort::Capture) {
            captures.push(self.capture(capture.text));
        }
        let parts = &mut self.query.parts;
        let has_captures =
            !captures.is_empty() || parts[first_inside..].iter().any(|it| it.has_captures);
        parts.push(Part { label, shape, tests: Vec::new(), captures, has_captures });
        Ok((PartId(parts.len() - 1), count))
    }

    fn capture(&mut self, written: &'s str) -> CaptureId {
        let names = &mut self.query.capture_names;
        let id = *self.capture_ids.entry(written).or_insert_with(|| {
            names.push(written[1..].to_owned());
            CaptureId(names.len() - 1)
        });
        self.captures.insert(written, id);
        id
    }

    fn shape(&mut self) -> Result<Shape> {
        let token = self.bump();
        match token.sort {
            Sort::Word if token.text == "_" => Ok(Shape::Any),
            Sort::Word => Err(token.unexpected("a pattern").with_help(format_args!(
                "write `({0})` for a kind, `\"{0}\"` for a token's text, or `{0}: _` for a label",
                token.text,
            ))),
            Sort::Text => Ok(Shape::Text(token.value()?)),
            Sort::Literal => Ok(Shape::Literal(names::literals(self.language, token)?)),
            Sort::Mark('[') => {
                let mut choices = vec![self.single_part()?];
                while !self.close(']')? {
                    choices.push(self.single_part()?);
                }
                Ok(Shape::Choice(choices))
            }
            Sort::Mark('(') if self.peek(0).sort == Sort::Word && !self.at_label() => self.node(),
            Sort::Mark('(') => {
                let part = self.single_part()?;
                self.predicates()?;
                if !self.close(')')? {
                    let help = "to match siblings, put them in their parent, or in `(_ …)`";
                    return Err(self.peek(0).unexpected("a predicate or `)`").with_help(help));
                }
                Ok(Shape::Choice(vec![part]))
            }
            _ => Err(token.unexpected("a pattern")),
        }
    }

    /// What follows the `(` of `(Kind …)`.
    fn node(&mut self) -> Result<Shape> {
        let name = self.bump();
        let kind = (name.text != "_").then(|| names::kind(self.language, name)).transpose()?;
        let (mut absent, mut siblings, mut anchor) = (Vec::new(), Siblings::new(), None);
        loop {
            self.predicates()?;
            let token = self.peek(0);
            if self.close(')')? {
                break;
            } else if kind.is_some_and(|kind| !self.language.is_node(kind)) {
                let message = format_args!("`{}` is a token, and has no children", name.text);
                let help = "to ask for its text, capture it and use `#eq?` or `#match?`";
                return Err(QueryError::misplaced(token.range, message).with_help(help));
            } else if self.eat(Sort::Mark('!')).is_some() {
                let word =
                    self.eat(Sort::Word).ok_or_else(|| self.peek(0).unexpected("a label"))?;
                absent.push(names::label(self.language, word)?);
            } else if anchor.is_none() && token.sort == Sort::Mark('.') {
                anchor = Some(self.bump());
            } else if siblings.parts.len() == MAX_CHILDREN {
                let message = format_args!("a node has more than {MAX_CHILDREN} patterns in it");
                return Err(QueryError::limit(token.range, message));
            } else {
                let (part, mark) = self.part()?;
                let count = match mark.map(|mark| mark.text) {
                    None => Count::One,
                    Some("?") => Count::Optional,
                    Some("*") => Count::Any,
                    Some(_) => Count::Many,
                };
                siblings.push_boundary(anchor.take().is_some());
                siblings.push_part(part, count);
            }
        }
        if let (Some(anchor), []) = (anchor, &siblings.parts[..]) {
            return Err(QueryError::misplaced(anchor.range, "`.` needs a pattern beside it"));
        }
        siblings.push_boundary(anchor.is_some());
        let children = Some(siblings).filter(|it| !it.parts.is_empty());
        Ok(Shape::Kind { kind, absent, children })
    }

    /// Any number of `(#name? …)`.
    fn predicates(&mut self) -> Result<()> {
        while [self.peek(0).sort, self.peek(1).sort] == [Sort::Mark('('), Sort::Predicate] {
            self.bump();
            let (name, mut arguments) = (self.bump(), Vec::new());
            while matches!(self.peek(0).sort, Sort::Capture | Sort::Text) {
                arguments.push(self.bump());
            }
            self.predicates.push(Predicate::new(name, &arguments, &mut self.regex_bytes)?);
            if !self.close(')')? {
                return Err(self.peek(0).unexpected("`)`"));
            }
        }
        Ok(())
    }

    /// Takes `closer` if it is next. The end of the query and any other closer are errors.
    fn close(&mut self, closer: char) -> Result<bool> {
        let is_closed = self.eat(Sort::Mark(closer)).is_some();
        if !is_closed && matches!(self.peek(0).sort, Sort::End | Sort::Mark(')' | ']')) {
            return Err(self.peek(0).unexpected(&format!("`{closer}`")));
        }
        Ok(is_closed)
    }

    fn at_label(&self) -> bool {
        [self.peek(0).sort, self.peek(1).sort] == [Sort::Word, Sort::Mark(':')]
    }

    fn peek(&self, ahead: usize) -> Token<'s> {
        self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn bump(&mut self) -> Token<'s> {
        let token = self.peek(0);
        self.next += 1;
        token
    }

    fn eat(&mut self, sort: Sort) -> Option<Token<'s>> {
        (self.peek(0).sort == sort).then(|| self.bump())
    }
}
