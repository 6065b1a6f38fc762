//! What rustdoc does not check of the README and the book.

mod blocks;
mod links;
mod outputs;
mod page;
