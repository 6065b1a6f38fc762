//! `sipha playground`, over HTTP and in a browser.

mod api;
#[cfg(unix)]
mod chromium;
mod guards;
#[cfg(unix)]
mod page;
mod served;

#[cfg(unix)]
const SCRIPT: &str = "<script>window.hacked=1</script>";
/// A file's name can hold no `/`.
#[cfg(unix)]
const HOSTILE_NAME: &str = "<script>'\"<img>.sipha";

/// A grammar with [`SCRIPT`] for a literal.
#[cfg(unix)]
fn hostile_grammar() -> String {
    format!("grammar g; skip S = /\\s+/; token W = /[a-z]+/; File = ('{SCRIPT}' W)*;")
}
