//! The playground: a page on which to try a grammar, and the server behind it.
//!
//! The page owns all that a user typed, and sends whole texts. What the server keeps between
//! requests is only a cache, so a lost request, a dropped session or a restart cannot put the two
//! out of step. Every offset that passes between them counts UTF-16 code units, as the page does.
//!
//! A request goes through `server`, `http`, `guards` and then `assets` or `api`.

mod api;
mod assets;
mod edits;
mod examples;
mod grammar;
mod guards;
mod http;
mod input;
pub mod limits;
mod marks;
mod offsets;
mod outline;
mod server;
mod sessions;

pub use self::api::Api;
pub use self::examples::Example;
pub use self::server::Server;
