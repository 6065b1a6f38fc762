//! The tokens and nodes of the notation itself.

use std::sync::OnceLock;

use sipha_core::language::lexer_tables::ModeId;
use sipha_core::language::{Class, KindInfo, LanguageTables, Role};
use sipha_core::{Kind, Label, Language};

use crate::lexer::{self, Lexeme, Lexicon};
use crate::model::{Fixity, Matcher, Placement, Text};

/// The label of the name that a declaration gives.
pub(super) const NAME_LABEL: &str = "name";

#[derive(Clone, Copy)]
enum Spec {
    /// With its name and pattern.
    Trivia(&'static str, &'static str),
    /// With its name, description and pattern.
    Token(&'static str, &'static str, &'static str),
    Sign(&'static str),
    /// Every keyword is also a name.
    Keyword(&'static str),
    Node(&'static str),
}

macro_rules! kinds {
    ($($name:ident = $spec:expr;)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "named as the constants")]
        enum Position { $($name),* }
        $(pub(super) const $name: Kind = Kind::new(Position::$name as u16 + 2);)*
        const SPECS: &[(Kind, Spec)] = { use Spec::*; &[$(($name, $spec)),*] };
    };
}

kinds! {
    SPACE = Trivia("SPACE", r"\s+");
    DOC_COMMENT = Trivia("DOC_COMMENT", r"///([^/\r\n][^\r\n]*)?");
    COMMENT = Trivia("COMMENT", r"//[^\r\n]*");
    NAME = Token("NAME", "a name", "[A-Za-z_][A-Za-z0-9_]*");
    NUMBER = Token("NUMBER", "a number", "[0-9]+");
    LITERAL = Token("LITERAL", "a literal", r"'([^'\\\r\n]|\\[^\r\n])*'");
    DESCRIPTION = Token("DESCRIPTION", "a description", r#""([^"\\\r\n]|\\[^\r\n])*""#);
    PATTERN = Token("PATTERN", "a pattern", r"/([^/\\\r\n]|\\[^\r\n])+/|/\(\?x([^/\\]|\\(?s:.))*/");

    SEMICOLON = Sign(";");
    COMMA = Sign(",");
    COLON = Sign(":");
    DOT = Sign(".");
    EQUALS = Sign("=");
    BAR = Sign("|");
    ARROW = Sign("->");
    QUESTION = Sign("?");
    STAR = Sign("*");
    PLUS = Sign("+");
    PERCENT = Sign("%");
    DOUBLE_PERCENT = Sign("%%");
    AMPERSAND = Sign("&");
    BANG = Sign("!");
    AT_IS = Sign("@is");
    AT_IF = Sign("@if");
    AT_JOINED = Sign("@joined");
    AT_NEWLINE = Sign("@newline");
    AT_END = Sign("@end");
    AT_ANY = Sign("@any");
    AT_TIGHTER = Sign("@tighter");
    AT_COMMIT = Sign("@commit");
    AT_BASE = Sign("@base");
    AT_ALLOW = Sign("@allow");
    MINUS = Sign("-");
    OPEN_BRACKET = Sign("[");
    CLOSE_BRACKET = Sign("]");
    OPEN_PAREN = Sign("(");
    CLOSE_PAREN = Sign(")");
    OPEN_BRACE = Sign("{");
    CLOSE_BRACE = Sign("}");
    OPEN_ANGLE = Sign("<");
    CLOSE_ANGLE = Sign(">");

    GRAMMAR_KW = Keyword("grammar");
    EXTENSIONS_KW = Keyword("extensions");
    EXTENDS_KW = Keyword("extends");
    OVERRIDE_KW = Keyword("override");
    REMOVE_KW = Keyword("remove");
    THROUGH_KW = Keyword("through");
    ENTRY_KW = Keyword("entry");
    FILES_KW = Keyword("files");
    ENCODING_KW = Keyword("encoding");
    BACKEND_KW = Keyword("backend");
    LOOKAHEAD_KW = Keyword("lookahead");
    IGNORE_KW = Keyword("ignore");
    CASE_KW = Keyword("case");
    START_KW = Keyword("start");
    FRAGMENT_KW = Keyword("fragment");
    TOKEN_KW = Keyword("token");
    SKIP_KW = Keyword("skip");
    ERROR_KW = Keyword("error");
    MORE_KW = Keyword("more");
    FLAG_KW = Keyword("flag");
    ASKED_KW = Keyword("asked");
    NESTED_KW = Keyword("nested");
    CONTINUES_KW = Keyword("continues");
    NOT_KW = Keyword("not");
    BEFORE_KW = Keyword("before");
    UNTIL_KW = Keyword("until");
    LINE_KW = Keyword("line");
    AT_KW = Keyword("at");
    PUSH_KW = Keyword("push");
    POP_KW = Keyword("pop");
    AS_KW = Keyword("as");
    MODE_KW = Keyword("mode");
    MISTAKE_KW = Keyword("mistake");
    FOR_KW = Keyword("for");
    SOFT_KW = Keyword("soft");
    LAYOUT_KW = Keyword("layout");
    VOLATILE_KW = Keyword("volatile");
    LEFT_KW = Keyword("left");
    RIGHT_KW = Keyword("right");
    NONE_KW = Keyword("none");
    PREFIX_KW = Keyword("prefix");
    POSTFIX_KW = Keyword("postfix");
    TRAILING_KW = Keyword("trailing");
    ALSO_KW = Keyword("also");
    HIGHLIGHT_KW = Keyword("highlight");
    SYMBOL_KW = Keyword("symbol");

    FILE = Node("File");
    HEADER = Node("Header");
    EXTENSIONS = Node("Extensions");
    EXTENDS = Node("Extends");
    PREFIXED = Node("Prefixed");
    CODE = Node("Code");
    REMOVE = Node("Remove");
    ENTRY = Node("Entry");
    FILES = Node("Files");
    ENCODING = Node("Encoding");
    BACKEND = Node("Backend");
    LOOKAHEAD = Node("Lookahead");
    IGNORE_CASE = Node("IgnoreCase");
    START = Node("Start");
    FLAGS = Node("Flags");
    FRAGMENT = Node("Fragment");
    TOKEN = Node("Token");
    UNTIL = Node("Until");
    AT_START = Node("AtStart");
    NOT_BEFORE = Node("NotBefore");
    ASKED = Node("Asked");
    NESTED = Node("Nested");
    CONTINUES_LINE = Node("ContinuesLine");
    MODE_CHANGE = Node("ModeChange");
    STANDS_FOR = Node("StandsFor");
    MODE = Node("Mode");
    SOFT = Node("Soft");
    MISTAKE = Node("Mistake");
    MEANT = Node("Meant");
    LAYOUT = Node("Layout");
    RULE = Node("Rule");
    LEVELS = Node("Levels");
    LEVEL = Node("Level");
    BASE_LINES = Node("BaseLines");
    HIGHLIGHT = Node("Highlight");
    SYMBOL = Node("Symbol");
    TARGET = Node("Target");

    CHOICE = Node("Choice");
    WRAP = Node("Wrap");
    SEQUENCE = Node("Sequence");
    SEPARATED = Node("Separated");
    LABELLED = Node("Labelled");
    AHEAD = Node("Ahead");
    REPEAT = Node("Repeat");
    GROUP = Node("Group");
    REFERENCE = Node("Reference");
    TEXT = Node("Text");
    CHECK = Node("Check");
    WORD = Node("Word");
    IF = Node("If");
    WITH = Node("With");
}

/// What `word` means at the start of a line of `operators`, if it can stand there.
pub(super) fn placement(word: Kind) -> Option<Placement> {
    Some(match word {
        LEFT_KW => Placement::Tighter(Fixity::Left),
        RIGHT_KW => Placement::Tighter(Fixity::Right),
        NONE_KW => Placement::Tighter(Fixity::None),
        PREFIX_KW => Placement::Tighter(Fixity::Prefix),
        POSTFIX_KW => Placement::Tighter(Fixity::Postfix),
        TRAILING_KW => Placement::Tighter(Fixity::Trailing),
        ALSO_KW => Placement::Also,
        _ => return None,
    })
}

pub(super) fn is_keyword(kind: Kind) -> bool {
    LanguageTables::of(language()).info(kind).stands_for == Some(NAME)
}

/// Whether a token of this kind can be a name.
pub(super) fn is_name(kind: Kind) -> bool {
    kind == NAME || is_keyword(kind)
}

pub(super) fn language() -> &'static Language {
    static LANGUAGE: OnceLock<Language> = OnceLock::new();
    LANGUAGE.get_or_init(|| tables().into_language())
}

fn tables() -> LanguageTables {
    let mut tables = LanguageTables::new("sipha", SPECS.iter().map(|&(_, spec)| spec.info()));
    let lexemes =
        SPECS.iter().filter_map(|&(kind, spec)| Some(Lexeme::plain(kind, spec.matcher()?)));
    let lexicon = Lexicon {
        kinds: &tables.kinds,
        fragments: Vec::new(),
        lexemes: lexemes.collect(),
        mode_count: 1,
        initial_mode: ModeId::MAIN,
        ignore_case: false,
    };
    let mut faults = Vec::new();
    tables.lexer = lexer::build(&lexicon, &mut faults);
    debug_assert_eq!(faults, []);

    tables.extensions = vec!["sipha".to_owned()];
    tables.labels = vec![NAME_LABEL.to_owned()];
    tables.brackets = vec![
        (OPEN_PAREN, CLOSE_PAREN),
        (OPEN_BRACE, CLOSE_BRACE),
        (OPEN_ANGLE, CLOSE_ANGLE),
        (OPEN_BRACKET, CLOSE_BRACKET),
    ];
    let name = Label::from_index(0);
    let role =
        |(class, kind, label): (&str, Kind, Label)| Role { class: class.to_owned(), kind, label };
    let named =
        [("function", RULE), ("constant", TOKEN), ("constant", FRAGMENT), ("namespace", MODE)];
    tables.symbols = named.map(|(class, kind)| role((class, kind, name))).into();
    let highlights = [
        ("string", LITERAL, Label::NONE),
        ("string", DESCRIPTION, Label::NONE),
        ("regexp", PATTERN, Label::NONE),
        ("number", NUMBER, Label::NONE),
        ("property", LABELLED, name),
        ("type", WRAP, name),
        ("type", LEVEL, name),
    ];
    tables.highlights = tables.symbols.iter().cloned().chain(highlights.map(role)).collect();
    tables
}

impl Spec {
    fn info(self) -> KindInfo {
        let literal = |text: &str| KindInfo {
            literal: Some(text.to_owned()),
            ..KindInfo::new(text, Class::Token)
        };
        match self {
            Self::Trivia(name, _) => KindInfo::new(name, Class::Trivia),
            Self::Token(name, description, _) => KindInfo {
                description: Some(description.to_owned()),
                ..KindInfo::new(name, Class::Token)
            },
            Self::Sign(text) => literal(text),
            Self::Keyword(text) => KindInfo { stands_for: Some(NAME), ..literal(text) },
            Self::Node(name) => KindInfo::new(name, Class::Node),
        }
    }

    fn matcher(self) -> Option<Matcher> {
        match self {
            Self::Trivia(_, pattern) | Self::Token(_, _, pattern) => {
                Some(Matcher::Pattern(Text::nowhere(pattern)))
            }
            Self::Sign(text) | Self::Keyword(text) => Some(Matcher::Literal(Text::nowhere(text))),
            Self::Node(_) => None,
        }
    }
}
