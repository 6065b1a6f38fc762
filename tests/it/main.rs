//! The engine from end to end, through the public API alone.

mod broken;
mod cancellation;
mod choices;
mod chunks;
mod context;
#[path = "../../examples/custom_backend.rs"]
mod custom_backend;
mod documents;
mod driver;
mod editor;
mod endurance;
mod example_backend;
mod examples;
mod extremes;
mod files;
mod fuzzing;
mod lalr;
mod lalr_random;
mod lalr_tables;
mod lexing;
mod messages;
mod modes;
mod notation;
mod own_tokens;
#[cfg(feature = "query")]
mod queries;
mod review;
mod rules;
mod sentence_conditions;
mod sentences;
#[cfg(feature = "serde")]
mod serialization;
mod subjects;
mod threads;

// These count what is reused, and without the feature nothing is.
#[cfg(feature = "incremental")]
mod cache;
#[cfg(feature = "incremental")]
mod edit_cases;
#[cfg(feature = "incremental")]
mod edit_scripts;
#[cfg(feature = "incremental")]
mod long_lists;
#[cfg(feature = "incremental")]
mod sessions;
#[cfg(feature = "incremental")]
mod strategies;
