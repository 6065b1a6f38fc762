//! What is wrong with a grammar, as values.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashSet;
use sipha_core::TextRange;

/// Whether a fault keeps a grammar from being used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar cannot be used.
    Error,
    /// The grammar works, but a part of it has no effect.
    Warning,
}

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $severity:ident;)*) => {
        /// The sort of fault that a [`GrammarDiagnostic`] reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum GrammarCode {
            $($(#[$doc])* $variant,)*
        }

        impl GrammarCode {
            /// The code as messages show it, such as `undefined-name`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    /// The text is not in the notation.
    Syntax = "syntax", Error;
    /// A name is used but not declared.
    UndefinedName = "undefined-name", Error;
    /// Something is declared twice.
    Duplicate = "duplicate", Error;
    /// A name is reserved, or is not a word.
    InvalidName = "invalid-name", Error;
    /// A name or a construct stands where it has no meaning.
    Misplaced = "misplaced", Error;
    /// A rule is given too few or too many arguments.
    ArgumentCount = "argument-count", Error;
    /// The first rule cannot be the entry, or there is none.
    InvalidEntry = "invalid-entry", Error;
    /// A pattern or a closer is malformed.
    InvalidPattern = "invalid-pattern", Error;
    /// A pattern looks at the text around its match.
    LookAround = "look-around", Error;
    /// A token can match the empty text.
    EmptyToken = "empty-token", Error;
    /// A repetition can go round without consuming a token.
    EmptyLoop = "empty-loop", Error;
    /// A rule calls itself before it consumes a token, which the backend cannot run.
    LeftRecursion = "left-recursion", Error;
    /// The next tokens do not settle a choice.
    Conflict = "conflict", Error;
    /// The grammar uses something that only a backtracking backend can run.
    NeedsBacktracking = "needs-backtracking", Error;
    /// No finite text matches a rule.
    EndlessRule = "endless-rule", Error;
    /// The grammar is over one of the stated limits.
    Limit = "limit", Error;
    /// The lexer never makes a token, because others always win.
    HiddenToken = "hidden-token", Warning;
    /// No rule uses a token.
    UnusedToken = "unused-token", Warning;
    /// No pattern uses a fragment.
    UnusedFragment = "unused-fragment", Warning;
    /// The lexer never enters a mode.
    UnusedMode = "unused-mode", Warning;
    /// The entry never leads to a rule.
    UnusedRule = "unused-rule", Warning;
    /// An alternative is never taken, because of an earlier one or of a greedy repetition.
    HiddenAlternative = "hidden-alternative", Warning;
}

impl GrammarCode {
    /// Whether the message may differ between copies of one part of a rule.
    fn is_per_copy(self) -> bool {
        matches!(
            self,
            Self::Conflict | Self::HiddenAlternative | Self::LeftRecursion | Self::EndlessRule
        )
    }
}

impl fmt::Display for GrammarCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// One fault in a grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GrammarDiagnostic {
    code: GrammarCode,
    range: TextRange,
    message: String,
    labels: Vec<(TextRange, String)>,
    help: Option<String>,
}

impl GrammarDiagnostic {
    #[doc(hidden)]
    pub fn new(code: GrammarCode, range: TextRange, message: impl Into<String>) -> Self {
        Self { code, range, message: message.into(), labels: Vec::new(), help: None }
    }

    #[doc(hidden)]
    pub fn with_label(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.labels.push((range, message.into()));
        self
    }

    #[doc(hidden)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The report that `what` is declared at `again` as well as at `first`.
    pub(crate) fn duplicate(what: &str, again: TextRange, first: TextRange) -> Self {
        Self::new(GrammarCode::Duplicate, again, format!("{what} is declared twice"))
            .with_label(first, "first declared here")
            .with_help("rename or remove one of them")
    }

    /// The report of an expression that is over [`limits::NESTING`](crate::limits::NESTING).
    pub(crate) fn too_deep(range: TextRange) -> Self {
        let message = format!("this expression nests more than {} deep", crate::limits::NESTING);
        Self::new(GrammarCode::Limit, range, message)
            .with_help("move the inner part into a rule of its own")
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// Whether this keeps the grammar from being used.
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// The sort of fault.
    pub fn code(&self) -> GrammarCode {
        self.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the grammar's text. It is empty and at 0 for a grammar that has no text.
    pub fn range(&self) -> TextRange {
        self.range
    }

    /// Other places that have a part in the fault, each with a remark.
    pub fn labels(&self) -> impl Iterator<Item = (TextRange, &str)> {
        self.labels.iter().map(|(range, message)| (*range, message.as_str()))
    }

    /// How to mend it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl fmt::Display for GrammarDiagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Why a grammar cannot be used: all of its faults, with its text.
///
/// It displays as one `line:column: message` line for each fault.
#[derive(Clone, PartialEq, Eq)]
pub struct GrammarError {
    diagnostics: Vec<GrammarDiagnostic>,
    text: Option<Arc<str>>,
}

impl GrammarError {
    #[doc(hidden)]
    pub fn new(mut diagnostics: Vec<GrammarDiagnostic>, text: Option<&str>) -> Self {
        // `+`, `%` and parameters copy a part of a rule, and analysis finds its fault in each copy.
        // The briefest report has the shortest example.
        let mut seen = HashSet::new();
        diagnostics.sort_by_key(|it| {
            (it.range.start(), it.code.is_per_copy().then_some(it.message.len()))
        });
        diagnostics.retain(|it| {
            let has_copies = it.code.is_per_copy() && !it.range.is_empty();
            let places: Vec<TextRange> = it.labels().map(|(range, _)| range).collect();
            seen.insert((it.code, it.range, places, (!has_copies).then(|| it.message.clone())))
        });
        Self { diagnostics, text: text.map(Arc::from) }
    }

    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[GrammarDiagnostic] {
        &self.diagnostics
    }

    /// The text that their ranges refer to, if the grammar has one.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut places = self.text().map(Places::new);
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            if let Some(places) = &mut places {
                let (line, column) = places.advance_to(diagnostic.range.start().into());
                write!(f, "{line}:{column}: ")?;
            }
            let prefix = if diagnostic.is_error() { "" } else { "warning: " };
            write!(f, "{prefix}{diagnostic}")?;
        }
        Ok(())
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the faults, not the whole text.
impl fmt::Debug for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for GrammarError {}

/// Finds the lines and columns of ascending offsets in one pass.
struct Places<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Places<'a> {
    fn new(text: &'a str) -> Self {
        let offset = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
        Self { text, offset, line: 1, column: 1 }
    }

    fn advance_to(&mut self, target: usize) -> (usize, usize) {
        let mut rest = self.text[self.offset..].chars();
        while self.offset < target
            && let Some(character) = rest.next()
        {
            self.offset += character.len_utf8();
            match character {
                '\r' if rest.as_str().starts_with('\n') => {}
                '\r' | '\n' => (self.line, self.column) = (self.line + 1, 1),
                _ => self.column += 1,
            }
        }
        (self.line, self.column)
    }
}
