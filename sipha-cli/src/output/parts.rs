//! How the parts and the tokens of a grammar are named. Apart from [`Names::json`], all is safe to print.

use sipha::render::visible;
use sipha::syntax::Kind;
use sipha_backends::inspect::{Inspector, PartId, Sort};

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
            Some(at) => format!("{}:{}:{}", visible(self.file), at.line, at.column),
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
            let file = json::string(self.file);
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
        // The blanks within a line may be those of a literal.
        let lines = text.split(['\n', '\r']).map(str::trim).filter(|it| !it.is_empty());
        let mut characters = lines.flat_map(|line| " ".chars().chain(line.chars())).skip(1);
        let mut excerpt: String = characters.by_ref().take(most).collect();
        excerpt.extend(characters.next().map(|_| '…'));
        excerpt
    }
}
