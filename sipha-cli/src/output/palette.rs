//! Colour on a terminal.

use std::env;
use std::fmt::{self, Display};
use std::io::IsTerminal;

use clap::ColorChoice;

/// Each has its parameter of the terminal's "select graphic rendition".
#[derive(Clone, Copy)]
pub enum Color {
    Red = 31,
    Green = 32,
    Yellow = 33,
    Blue = 34,
    Magenta = 35,
    Cyan = 36,
    Faint = 90,
}

/// Whether a stream takes colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    Plain,
    Colored,
}

impl Palette {
    pub fn of(stream: &impl IsTerminal, choice: ColorChoice) -> Self {
        let is_colored = match choice {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                stream.is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|term| term != "dumb")
                    && anstyle_query::windows::enable_ansi_colors() != Some(false)
            }
        };
        if is_colored { Self::Colored } else { Self::Plain }
    }

    /// `text` must be safe to print.
    pub fn paint(self, color: Color, text: impl Display) -> impl Display {
        fmt::from_fn(move |f| match self {
            Self::Plain => text.fmt(f),
            Self::Colored => write!(f, "\x1b[{}m{text}\x1b[0m", color as u8),
        })
    }

    /// The word "error", as the library's diagnostics have it.
    pub fn error(self) -> &'static str {
        match self {
            Self::Plain => "error",
            Self::Colored => "\x1b[1;91merror\x1b[0m",
        }
    }
}
