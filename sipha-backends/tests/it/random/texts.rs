//! Texts that are a grammar's, or nearly so.

use fastrand::Rng;
use sipha::incremental::TextEdit;

use super::edits;
use crate::reference::lexer::Scopes;
use crate::reference::lexicon::{
    Action, DEDENT, Definition, INDENT, Kind, Lexicon, NEWLINE, Pattern, Role,
};
use crate::reference::{Expr, Grammar, Rule};

/// Among the tokens of a derivation, these say what the next gap should be.
const TOUCH: Kind = '⁀';
const BREAK: Kind = '¶';

/// A text that the rules could give if every choice were free, now and then with a mistake.
pub fn text(grammar: &Grammar, rng: &mut Rng) -> String {
    let lexicon = &grammar.lexicon;
    let mut tokens = Vec::new();
    derive(grammar, &Expr::Call(0), rng, &mut 120, &mut tokens);
    if rng.u8(..4) == 0 {
        let at = rng.usize(..=tokens.len());
        let end = tokens.len().min(at + rng.usize(..2));
        let stray = match rng.choice(&lexicon.modes[0]).unwrap().role {
            Role::Token(kind) if rng.bool() => Some(kind),
            _ => None,
        };
        tokens.splice(at..end, stray);
    }
    let text = write(lexicon, &tokens, rng);
    if rng.u8(..6) > 0 {
        return text;
    }
    TextEdit::apply(&[edits::aimed(lexicon, &text, rng)], &text).unwrap()
}

fn derive(grammar: &Grammar, expr: &Expr, rng: &mut Rng, fuel: &mut usize, out: &mut Vec<Kind>) {
    *fuel = fuel.saturating_sub(1);
    match expr {
        Expr::Token(token) => out.push(*token),
        Expr::Call(_) if *fuel == 0 => {}
        Expr::Call(rule) => {
            let Rule { body, operators, .. } = &grammar.rules[*rule];
            let mut needs_operand = true;
            loop {
                let operator =
                    operators.get(rng.usize(..operators.len() + 1)).filter(|_| *fuel > 0);
                match (operator, needs_operand) {
                    (Some(("prefix", token)), true)
                    | (Some(("postfix" | "trailing", token)), false) => out.push(*token),
                    (None | Some(("prefix", _)), false) => break,
                    (Some((fixity, token)), false) => {
                        out.push(*token);
                        if *fixity == "between" {
                            derive(grammar, body, rng, fuel, out);
                            out.push(',');
                        }
                        needs_operand = true;
                    }
                    (_, true) => {
                        derive(grammar, body, rng, fuel, out);
                        needs_operand = false;
                    }
                }
            }
        }
        Expr::Sequence(parts) => parts.iter().for_each(|it| derive(grammar, it, rng, fuel, out)),
        Expr::Choice(parts) => derive(grammar, &parts[rng.usize(..parts.len())], rng, fuel, out),
        Expr::Optional(part) | Expr::Repeat(part) => {
            let most = if matches!(expr, Expr::Repeat(_)) { [2, 3, 12][rng.usize(..3)] } else { 1 };
            for _ in 0..rng.usize(..=most).min(*fuel) {
                derive(grammar, part, rng, fuel, out);
            }
        }
        Expr::Labelled(_, part) | Expr::With(_, part) => derive(grammar, part, rng, fuel, out),
        Expr::Any => out.push(rng.choice([',', '(', '+', '.']).unwrap()),
        Expr::Joined => out.push(TOUCH),
        Expr::Newline => out.push(BREAK),
        Expr::Look(..) | Expr::Wrap(_) | Expr::Check | Expr::End | Expr::If | Expr::Commit => {}
    }
}

/// Spells each token as the mode at its place does, with trivia between. The text may lex as other
/// tokens, as it does with an indent in the middle of a line, so only the reference can judge it.
fn write(lexicon: &Lexicon, tokens: &[Kind], rng: &mut Rng) -> String {
    let mut writer = Writer { scopes: Scopes::new(lexicon), text: String::new(), rng };
    let mut margins = vec![String::new()];
    let mut starts_line = true;
    for (index, &kind) in tokens.iter().enumerate() {
        let margin = margins.last().cloned().unwrap_or_default();
        match kind {
            INDENT => margins.push(margin + writer.rng.choice([" ", "  ", "\t"]).unwrap()),
            DEDENT => drop(margins.pop()),
            TOUCH => {}
            BREAK => writer.text += if lexicon.layout.is_some() { "«\n»" } else { "\n" },
            _ => {
                if starts_line && writer.scopes.lines_count() {
                    writer.start_line(&margin);
                } else if kind == 'L' && lexicon.layout.is_none() {
                    writer.text.push('\n');
                } else if !tokens[..index].ends_with(&[TOUCH]) {
                    writer.gap(kind == NEWLINE);
                }
                writer.put(|it| it.role == Role::Token(kind));
                starts_line = kind == NEWLINE;
            }
        }
    }
    match writer.rng.u8(..4) {
        0 if starts_line => return writer.text.trim_end_matches(['\r', '\n']).to_owned(),
        1 => writer.gap(true),
        _ => {}
    }
    writer.text
}

struct Writer<'a> {
    scopes: Scopes<'a>,
    text: String,
    rng: &'a mut Rng,
}

impl Writer<'_> {
    /// Writes one of the live definitions that are `wanted`, if there is one.
    fn put(&mut self, wanted: impl Fn(&Definition) -> bool) {
        let live = Vec::from_iter(self.scopes.live().iter().filter(|it| wanted(it)));
        if let Some(definition) = self.rng.choice(live) {
            self.text += &spelling(&definition.pattern, self.rng);
            self.scopes.pass(definition);
        }
    }

    /// Perhaps some trivia. A comment that takes the rest of the line needs the line to end.
    fn gap(&mut self, ends_line: bool) {
        let fits = |it: &Definition| {
            matches!(it.role, Role::Trivia(_))
                && (ends_line || !matches!(it.pattern, Pattern::RestOfLine(_)))
        };
        if self.rng.bool() {
            self.put(fits);
        }
        while self.scopes.is_in_comment() {
            // Comments would grow very long if they opened as often as they closed.
            let closes = self.rng.bool();
            self.put(|it| !closes || it.action == Action::Pop);
        }
        if !self.scopes.lines_count() && self.rng.u8(..4) == 0 {
            self.put(|it| it.role == Role::Token(NEWLINE));
        }
    }

    /// Perhaps some blank lines, and then the indentation.
    fn start_line(&mut self, margin: &str) {
        while self.rng.u8(..6) == 0 {
            self.gap(true);
            self.put(|it| it.role == Role::Token(NEWLINE));
        }
        if self.rng.u8(..16) == 0 {
            self.text += " \x0c";
        }
        self.text += margin;
    }
}

/// A text that `pattern` matches.
pub fn spelling(pattern: &Pattern, rng: &mut Rng) -> String {
    match pattern {
        Pattern::Literal(character) => character.to_string(),
        Pattern::Run(characters) => {
            let characters = Vec::from_iter(characters.chars());
            (0..rng.usize(1..3)).map(|_| rng.choice(&characters).unwrap()).collect()
        }
        Pattern::RestOfLine(opener) => format!("{opener}{}", rng.choice(["", " a", "(["]).unwrap()),
        Pattern::Double(character) => format!("{character}{character}"),
        Pattern::Quoted(quote) => {
            format!("{quote}{}{quote}", rng.choice(["", "a", "a", "«", "\"", "[ ("]).unwrap())
        }
        Pattern::Nested => rng.choice(["«»", "«/\n»", "«a«»«\"»»"]).unwrap().to_owned(),
        Pattern::Parts => rng.choice([r#""""#, r#""/‹a›»""#, r#""‹"‹›"a›(""#]).unwrap().to_owned(),
        Pattern::LineBreak => rng.choice(["\n", "\n", "\n", "\r\n", "\r"]).unwrap().to_owned(),
    }
}
