//! Measures sipha beside its peers.
//!
//! A timed [`Row`] compares two [`Trial`]s, each one contestant doing one task on one input. The
//! table that the binary prints and the criterion benchmarks are both made from [`rows`].
//! [`draw_charts`] draws some of the same rows.
//! [`Recovery`] makes a second table, of what parsers do with broken text.
//!
//! | to add | edit |
//! | --- | --- |
//! | a row | `rows.rs` |
//! | a peer | a file in `contestants/` |
//! | a language | `language.rs`, and each peer that parses it |
//! | an input | `source.rs` |
//! | a way of editing | `script/`, and `Task` in `trial.rs` |

mod chart;
mod contestants;
mod files;
mod generate;
mod input;
mod language;
mod measure;
mod peak;
mod recovery;
mod row;
mod rows;
mod script;
mod source;
mod table;
mod trial;
mod workload;

pub use chart::draw_charts;
pub use input::Input;
pub use language::Language;
pub use measure::{Measurement, Results};
pub use peak::peak_bytes;
pub use recovery::{RECOVERY_HEAD, recovery_lines};
pub use row::Row;
pub use rows::rows;
pub use source::{Corpus, Source};
pub use table::{TABLE_HEAD, table_line};
pub use trial::Trial;
pub use workload::Workload;
