//! What the program that runs the server has chosen.

use sipha::ParseOptions;
use sipha::incremental::IncrementalStats;

use crate::languages::Languages;

/// Is told the URI of a document, and what an edit of it cost.
type Observer<'a> = Box<dyn FnMut(&str, &IncrementalStats) + Send + 'a>;

pub struct Settings<'a> {
    pub languages: Languages<'a>,
    pub options: ParseOptions,
    pub observer: Observer<'a>,
}
