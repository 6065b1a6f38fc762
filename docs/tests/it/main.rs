//! What rustdoc does not check of the README and the book, and that the code has the shape they give.

mod blocks;
mod links;
mod module_graph;
mod modules;
mod outputs;
mod page;
mod recipes;
