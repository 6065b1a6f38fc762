//! The README and the pages of the book as documentation, so that `cargo test` runs their Rust.
//!
//! This crate is never published, so no package has to carry the book.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("src/introduction.md")]
mod introduction {}

#[cfg(doctest)]
#[doc = include_str!("src/tutorial.md")]
mod tutorial {}

#[cfg(doctest)]
#[doc = include_str!("src/notation.md")]
mod notation {}

#[cfg(doctest)]
#[doc = include_str!("src/rust.md")]
mod rust {}

#[cfg(doctest)]
#[doc = include_str!("src/trees.md")]
mod trees {}

#[cfg(doctest)]
#[doc = include_str!("src/queries.md")]
mod queries {}

#[cfg(doctest)]
#[doc = include_str!("src/backends.md")]
mod backends {}

#[cfg(doctest)]
#[doc = include_str!("src/errors.md")]
mod errors {}

#[cfg(doctest)]
#[doc = include_str!("src/incremental.md")]
mod incremental {}

#[cfg(doctest)]
#[doc = include_str!("src/extending.md")]
mod extending {}

#[cfg(doctest)]
#[doc = include_str!("src/testing.md")]
mod testing {}

#[cfg(doctest)]
#[doc = include_str!("src/editors.md")]
mod editors {}

#[cfg(doctest)]
#[doc = include_str!("src/command.md")]
mod command {}

#[cfg(doctest)]
#[doc = include_str!("src/limits.md")]
mod limits {}

#[cfg(doctest)]
#[doc = include_str!("src/architecture.md")]
mod architecture {}
