//! The engine from end to end, through the public API alone.

mod choices;
mod documents;
mod notation;
mod subjects;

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
