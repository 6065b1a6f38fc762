//! Measures sipha beside its peers.
//!
//! A timed [`Row`] compares two [`Trial`]s, each one contestant doing one task on one input. The
//! table that the binary prints and the criterion benchmarks are both made from [`rows`].
//! [`Recovery`] makes a second table, of what parsers do with broken text.
//!
//! | to add | edit |
//! | --- | --- |
//! | a row | `rows.rs` |
//! | a peer | a file in `contestants/` |
//! | a language | `language.rs`, and each peer that parses it |
//! | an input | `input.rs` |
//! | a way of editing | `script.rs`, and `Task` in `trial.rs` |

mod contestants;
mod files;
mod generate;
mod input;
mod language;
mod measure;
mod peak;
mod recovery;
mod rows;
mod script;
mod table;
mod trial;

pub use input::{Corpus, Input, Source};
pub use language::Language;
pub use measure::Measurement;
pub use peak::peak_bytes;
pub use recovery::{RECOVERY_HEAD, Recovery};
pub use rows::{Row, rows};
pub use table::{TABLE_HEAD, table_line};
pub use trial::{Trial, Workload};
