//! Tests of all that reads a tree. They pack trees themselves, in ways that no parse would choose.

mod changes;
mod depth;
mod diagnostics;
mod diff;
mod lines;
mod navigation;
mod output;
mod plain;
mod sharing;
