//! Why a grammar gets no parser.

use std::error::Error;
use std::fmt;

use sipha::grammar::GrammarError;

/// Why a grammar gets no parser.
#[derive(Debug)]
pub enum Refusal {
    /// No backend would take it.
    Grammar(GrammarError),
    /// A rule has a form that productions cannot express.
    Unsupported { rule: String, form: &'static str },
    /// It is not LALR(1): after a text that starts as `example` does, `token` has two actions.
    Conflict { example: String, token: String, actions: [String; 2] },
    /// Building its tables would go over the [`Budget`].
    TooLarge,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Grammar(error) => error.fmt(f),
            Self::Unsupported { rule, form } => {
                write!(f, "`{rule}` has {form}, which an LALR(1) parser cannot run")
            }
            Self::Conflict { example, token, actions: [one, other] } => {
                match example.as_str() {
                    "" => write!(f, "conflict on {token} at the start of the text")?,
                    _ => write!(f, "conflict on {token} after `{example}`")?,
                }
                write!(f, ": the parser could\n  {one}\n  or {other}")
            }
            Self::TooLarge => f.write_str("the grammar is too large for LALR(1) tables"),
        }
    }
}

impl Error for Refusal {}

/// The steps that building the tables may still take. A short grammar can have exponentially many
/// states, so the size of the grammar is no bound.
pub struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Self(50_000_000)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Refusal> {
        self.0 = self.0.checked_sub(steps).ok_or(Refusal::TooLarge)?;
        Ok(())
    }
}
