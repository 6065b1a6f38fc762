//! How the parts and the tokens of a grammar are named. All of it is safe to print.

use std::path::Path;

use sipha::render::visible;
use sipha::syntax::Kind;
use sipha_backends::inspect::{Inspector, Location, PartId, Sort};

use sipha_grammar::bases::beside;

use super::json;

/// How many characters of a part are shown to people, and how many go into JSON.
const SHORT: usize = 56;
const LONG: usize = 200;

#[derive(Clone, Copy)]
pub struct Names<'n> {
    /// The name of the grammar's file.
    pub file: &'n str,
    pub inspector: &'n Inspector,
}

impl<'n> Names<'n> {
    pub fn rule(self, part: PartId) -> &'n str {
        self.inspector.outline().rule_name(part)
    }

    /// `calc.sipha:12:9`, or else the name of its rule.
    pub fn place(self, part: PartId) -> String {
        match self.inspector.outline().location(part) {
            Some(at) => format!("{}:{}:{}", visible(&self.file_of(at)), at.line, at.column),
            None => self.rule(part).to_owned(),
        }
    }

    /// Its text on one line, cut short.
    pub fn text(self, part: PartId) -> String {
        visible(&self.excerpt(part, SHORT)).to_string()
    }

    /// An object with `rule` and `text`, and with `grammar`, `line` and `column` if it has a place.
    pub fn json(self, part: PartId) -> String {
        let place = self.inspector.outline().location(part).map(|at| {
            let file = json::string(&self.file_of(at)).to_string();
            format!(r#","grammar":{file},"line":{},"column":{}"#, at.line, at.column)
        });
        let (rule, text) = (json::string(self.rule(part)), self.excerpt(part, LONG));
        format!(r#"{{"rule":{rule},"text":{}{}}}"#, json::string(&text), place.unwrap_or_default())
    }

    /// A kind as a rule writes it: `'+'`, or `NAME`.
    pub fn token(self, kind: Kind) -> String {
        let language = self.inspector.parser().language();
        let name = language.kind_name(kind);
        match language.literal(kind) {
            _ if kind == Kind::END => "the end of the text".to_owned(),
            Some(literal) if literal == name => format!("'{}'", visible(literal)),
            _ => visible(name).to_string(),
        }
    }

    /// The name of a kind as a string of JSON, or `null` for the end of the text.
    pub fn token_json(self, kind: Kind) -> String {
        match kind {
            Kind::END => "null".to_owned(),
            _ => json::string(self.inspector.parser().language().kind_name(kind)).to_string(),
        }
    }

    /// The file that `location` is in, by a path from the current folder.
    fn file_of(self, location: Location<'_>) -> String {
        match location.base {
            None => self.file.to_owned(),
            Some(name) if sipha_languages::by_name(name).is_some() => format!("{name}.sipha"),
            Some(path) => beside(Path::new(self.file), Path::new(path)).display().to_string(),
        }
    }

    fn excerpt(self, part: PartId, most: usize) -> String {
        let outline = self.inspector.outline();
        let text = match (outline.sort(part), outline.location(part)) {
            (Sort::Prefixes, _) => "(prefix operators)",
            (Sort::Suffixes, _) => "(operators)",
            (Sort::Nothing, _) => "(nothing)",
            (_, Some(at)) if at.text.is_empty() => "(nothing)",
            (_, Some(at)) => at.text,
            (_, None) => self.rule(part),
        };
        let mut characters = on_one_line(text);
        let mut excerpt: String = characters.by_ref().take(most).collect();
        excerpt.extend(characters.next().map(|_| '…'));
        excerpt
    }
}

/// Some notation without its comments, and with one blank for each run of them outside its literals.
fn on_one_line(text: &str) -> impl Iterator<Item = char> {
    let (mut characters, mut is_literal, mut is_escaped) = (text.chars().peekable(), false, false);
    std::iter::from_fn(move || {
        let mut is_blank = false;
        // A rule has no pattern in it, so a slash can only start a comment.
        while let Some(first) =
            characters.next_if(|&it| !is_literal && (it.is_whitespace() || it == '/'))
        {
            while first == '/' && characters.next_if(|it| !matches!(it, '\n' | '\r')).is_some() {}
            is_blank = true;
        }
        if is_blank {
            return Some(' ');
        }
        let character = characters.next()?;
        is_literal ^= character == '\'' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        Some(character)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_part_loses_its_comments_and_keeps_its_literals() {
        let text = "a  '  //' // it's one\r\n  | '\\'  ' '\\\\'   b";
        assert_eq!(String::from_iter(super::on_one_line(text)), r"a '  //' | '\'  ' '\\' b");
    }
}
