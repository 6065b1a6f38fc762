//! The sorts of fault that a grammar can have.

use std::fmt;

#[derive(PartialEq)]
pub(super) enum Severity {
    Error,
    Warning,
}

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $severity:ident;)*) => {
        /// The sorts of [`GrammarDiagnostic`](crate::GrammarDiagnostic). Unlike the wording, they
        /// are stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum GrammarCode {
            $($(#[$doc])* $variant,)*
        }

        impl GrammarCode {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The code as messages show it, such as `undefined-name`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub(super) fn severity(self) -> Severity {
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
    /// A rule calls itself at both ends of an alternative, so it nests to the right whatever the order.
    BothEnds = "both-ends", Warning;
    /// No rule tests a flag.
    UnusedFlag = "unused-flag", Warning;
    /// A grammar's file or its base cannot be found or read.
    Unreadable = "unreadable", Error;
    /// A grammar extends itself, directly or through others.
    BaseCycle = "base-cycle", Error;
}

impl GrammarCode {
    pub(crate) fn is_warning(self) -> bool {
        self.severity() == Severity::Warning
    }

    /// Whether it says that nothing uses a declaration.
    pub(crate) fn is_unused(self) -> bool {
        self.as_str().starts_with("unused-")
    }

    /// Whether the message may differ between copies of one part of a rule.
    pub(super) fn is_per_copy(self) -> bool {
        matches!(
            self,
            Self::Conflict
                | Self::BothEnds
                | Self::HiddenAlternative
                | Self::LeftRecursion
                | Self::EndlessRule
        )
    }
}

impl fmt::Display for GrammarCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
