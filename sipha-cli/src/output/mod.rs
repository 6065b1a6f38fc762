//! What several subcommands print. Users' text stays text in all of it.

pub mod console;
pub mod excerpt;
pub mod highlight;
pub mod html;
pub mod json;
pub mod palette;
pub mod parts;
pub mod table;
pub mod tree;
pub mod wording;
