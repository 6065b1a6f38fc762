//! What the names of a grammar mean, as far as the passes have got.

use hashbrown::HashMap;
use sipha_core::language::{Class, KindInfo, LanguageTables};
use sipha_core::{Kind, Label, TextRange};

use crate::model::{Declaration, Declarations, KindRef, Rule, Text};
use crate::spelling::{Quoted, mention};
use crate::suggestion::report_undefined;
use crate::{GrammarCode, GrammarDiagnostic, limits};

pub(super) struct Scope<'a> {
    pub(super) declarations: &'a Declarations,
    pub(super) language: LanguageTables,
    pub(super) faults: Vec<GrammarDiagnostic>,
    pub(super) ignore_case: bool,
    /// Named tokens, and nodes.
    pub(super) kinds: HashMap<&'a str, Kind>,
    /// By [`Kind::index`], where it is first declared.
    pub(super) ranges: Vec<TextRange>,
    /// The tokens that match a literal, by [`Scope::literal_key`]. Modes can give it several names.
    pub(super) literals: HashMap<String, Vec<Kind>>,
    /// The first rule of each name.
    pub(super) rules: HashMap<&'a str, &'a Rule>,
    pub(super) labels: HashMap<&'a str, Label>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(declarations: &'a Declarations) -> Self {
        let language = LanguageTables::new(&declarations.name.value, []);
        Self {
            declarations,
            ranges: vec![TextRange::default(); language.kinds.len()],
            language,
            faults: Vec::new(),
            ignore_case: declarations.iter().any(|found| matches!(found, Declaration::IgnoreCase)),
            kinds: HashMap::new(),
            literals: HashMap::new(),
            rules: HashMap::new(),
            labels: HashMap::new(),
        }
    }

    pub(super) fn report(
        &mut self,
        code: GrammarCode,
        range: TextRange,
        message: impl Into<String>,
        help: impl Into<String>,
    ) {
        self.faults.push(code.at(range, message, help));
    }

    pub(super) fn report_duplicate(&mut self, what: &str, again: TextRange, first: TextRange) {
        self.faults.push(GrammarDiagnostic::duplicate(what, again, first));
    }

    /// Numbers a kind, unless there are too many.
    pub(super) fn add_kind(&mut self, info: KindInfo, range: TextRange) -> Option<Kind> {
        let number = self.language.kinds.len();
        if number == limits::KINDS {
            let message = format!("the grammar has more than {} tokens and nodes", limits::KINDS);
            self.report(GrammarCode::Limit, range, message, "match similar words with one pattern");
            return None;
        }
        self.language.kinds.push(info);
        self.ranges.push(range);
        Some(Kind::new(number as u16))
    }

    /// The label with this name, which is new if need be.
    pub(super) fn label(&mut self, name: &'a str) -> Label {
        *self.labels.entry(name).or_insert_with(|| {
            self.language.labels.push(name.to_owned());
            Label::from_index(self.language.labels.len() - 1)
        })
    }

    pub(super) fn class(&self, kind: Kind) -> Class {
        self.language.info(kind).class
    }

    pub(super) fn info_mut(&mut self, kind: Kind) -> &mut KindInfo {
        &mut self.language.kinds[kind.index()]
    }

    /// How messages write `kind`.
    pub(super) fn mention(&self, kind: Kind) -> String {
        mention(self.language.info(kind))
    }

    /// What is the same in literals that match the same.
    pub(super) fn literal_key(&self, text: &Text) -> String {
        if self.ignore_case { text.value.to_ascii_lowercase() } else { text.value.clone() }
    }

    /// The tokens that match the literal `text`.
    pub(super) fn literal(&self, text: &Text) -> &[Kind] {
        self.literals.get(&self.literal_key(text)).map_or(&[], Vec::as_slice)
    }

    /// The kind with this name, or a report.
    pub(super) fn find_name(&mut self, name: &Text) -> Option<Kind> {
        let kind = self.kinds.get(name.value.as_str()).copied();
        if kind.is_none() && self.rules.contains_key(name.value.as_str()) {
            let message = format!("the rule `{name}` makes no node");
            let help = "name a token, or a node that the rule leaves";
            self.report(GrammarCode::Misplaced, name.range, message, help);
        } else if kind.is_none() {
            let known = self.kinds.keys().copied();
            report_undefined(&mut self.faults, "token or node", name, known, "declare it");
        }
        kind
    }

    /// The one token that matches the literal `text`, or a report.
    pub(super) fn find_literal(&mut self, text: &Text) -> Option<Kind> {
        let quoted = Quoted::literal(&text.value);
        match *self.literal(text) {
            [kind] => return Some(kind),
            [] => {
                let message = format!("there is no token `{quoted}`");
                let help = "use it in a rule, or remove it here";
                self.report(GrammarCode::UndefinedName, text.range, message, help);
            }
            [first, second, ..] => {
                let (first, second) = (self.mention(first), self.mention(second));
                let message = format!("`{quoted}` is both {first} and {second}");
                let help = "write the name of the token that is meant";
                self.report(GrammarCode::Misplaced, text.range, message, help);
            }
        }
        None
    }

    /// The kind that is mentioned, or a report.
    pub(super) fn find(&mut self, mentioned: &KindRef) -> Option<Kind> {
        match mentioned {
            KindRef::Name(name) => self.find_name(name),
            KindRef::Literal(text) => self.find_literal(text),
        }
    }

    /// The kind that is mentioned if it is a token that rules can match, or a report.
    pub(super) fn find_token(&mut self, mentioned: &KindRef) -> Option<Kind> {
        let kind = self.find(mentioned)?;
        self.require_token(kind, mentioned.text().range)
    }

    /// `kind` if it is a token that rules can match, or a report.
    pub(super) fn require_token(&mut self, kind: Kind, range: TextRange) -> Option<Kind> {
        let (what, help) = match self.class(kind) {
            Class::Token => return Some(kind),
            Class::Trivia => ("is skipped, so rules never see it", "declare it with `token`"),
            Class::Invalid => ("is always an error", "use the token that it is a broken form of"),
            Class::Node => ("is a node, not a token", "name a token here"),
        };
        let message = format!("{} {what}", self.mention(kind));
        self.faults.push(
            GrammarCode::Misplaced
                .at(range, message, help)
                .with_label(self.ranges[kind.index()], "declared here"),
        );
        None
    }
}
