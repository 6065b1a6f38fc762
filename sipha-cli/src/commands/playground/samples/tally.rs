use std::collections::HashMap;

/// How often each word occurs.
pub fn tally<'a>(words: &[&'a str]) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    for word in words.iter().filter(|it| !it.is_empty()) {
        *counts.entry(*word).or_default() += 1;
    }
    counts
}
