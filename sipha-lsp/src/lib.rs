//! A language server for any sipha grammar.
//!
//! ```no_run
//! use sipha::{Grammar, Parser};
//!
//! fn main() -> Result<std::process::ExitCode, Box<dyn std::error::Error>> {
//!     let grammar = Grammar::parse("grammar sum; token N = /[0-9]+/; Sum = N % '+';")?;
//!     Ok(sipha_lsp::Server::new(Parser::new(&grammar)?).run()?)
//! }
//! ```
//!
//! It speaks version 3.17 of the Language Server Protocol: incremental sync, diagnostics with quick
//! fixes, semantic tokens, document symbols, folding and selection ranges, and keyword completion.

mod bases;
mod client;
mod connection;
mod coordinates;
mod diagnostic;
mod features;
mod languages;
mod open_document;
mod paths;
mod protocol;
mod settings;
mod workspace;

use std::fmt;
use std::io::{self, BufRead, Write};
use std::path::Path;
use std::process::ExitCode;

use sipha::incremental::IncrementalStats;
use sipha::syntax::SyntaxKind;
use sipha::{ParseOptions, Parser};

use crate::connection::Connection;
use crate::languages::Languages;
use crate::settings::Settings;

/// A language server, ready for one client. It answers each message in turn, on the calling thread.
///
/// Its callbacks may borrow for `'a`. It is [`Send`], so it can be made on one thread and run on
/// another.
#[must_use = "a server does nothing until it is run"]
pub struct Server<'a> {
    settings: Settings<'a>,
}

impl<'a> Server<'a> {
    /// A server that reads every document with `parser`.
    pub fn new<K: SyntaxKind>(parser: Parser<K>) -> Self {
        Self::of(Languages::only(parser.cast()))
    }

    /// A server for several languages, and for `.sipha` files.
    ///
    /// When a document is opened, `find` is given its language id, and if it has no parser for
    /// that, its extension without the dot. So a language need not be loaded before it is used.
    ///
    /// ```
    /// use sipha_languages::{Bundled, by_extension, by_name};
    ///
    /// let find = |name: &str| by_name(name).or(by_extension(name)).map(Bundled::parser);
    /// let server = sipha_lsp::Server::with_languages(find);
    /// # fn is_send(_: impl Send) {}
    /// # is_send(server);
    /// ```
    pub fn with_languages(find: impl FnMut(&str) -> Option<Parser> + Send + 'a) -> Self {
        Self::of(Languages::Several(Box::new(find)))
    }

    fn of(languages: Languages<'a>) -> Self {
        let observer = Box::new(|_: &str, _: &IncrementalStats| {});
        let (by_path, bundled) = (Box::new(|_: &Path| None), Box::new(|_: &str| None));
        let options = ParseOptions::default();
        Self { settings: Settings { languages, by_path, bundled, options, observer } }
    }

    /// Asks `find` first for the parser of each document, with its path. That is how a file's name, such
    /// as `tsconfig.json`, can outrank its language id and its extension.
    pub fn with_paths(self, find: impl FnMut(&Path) -> Option<Parser> + Send + 'a) -> Self {
        Self { settings: Settings { by_path: Box::new(find), ..self.settings } }
    }

    /// Asks `find` for the text of the bundled grammar that a `.sipha` file names, as in `extends lua`.
    /// A base that is a file needs no such help.
    pub fn with_bases(self, find: impl FnMut(&str) -> Option<String> + Send + 'a) -> Self {
        Self { settings: Settings { bundled: Box::new(find), ..self.settings } }
    }

    /// Parses with `options`, such as those of [`ParseOptions::from_env`].
    pub fn with_options(self, options: ParseOptions) -> Self {
        Self { settings: Settings { options, ..self.settings } }
    }

    /// Calls `observer` after each edit, with the URI of the document and what the edit cost.
    pub fn on_edit(self, observer: impl FnMut(&str, &IncrementalStats) + Send + 'a) -> Self {
        Self { settings: Settings { observer: Box::new(observer), ..self.settings } }
    }

    /// [Serves](Self::serve) the client on standard input and output.
    ///
    /// # Errors
    ///
    /// If one of the two fails.
    pub fn run(self) -> io::Result<ExitCode> {
        self.serve(io::stdin().lock(), io::stdout().lock())
    }

    /// Answers the messages of `input` on `output`, until `exit` or the end of `input`.
    ///
    /// The result is the status that the protocol gives the process: success if the client asked
    /// for `shutdown` first, and failure if not.
    ///
    /// # Errors
    ///
    /// If a stream fails. A bad message is no error: it gets a reply, and the server goes on.
    pub fn serve(self, mut input: impl BufRead, mut output: impl Write) -> io::Result<ExitCode> {
        Connection::new(self.settings, &mut output).serve(&mut input)
    }
}

impl fmt::Debug for Server<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Server").field("options", &self.settings.options).finish_non_exhaustive()
    }
}
