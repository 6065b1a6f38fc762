//! Trees are lossless, diagnostics render, and backends agree on the text that they accept.
//!
//! The first byte picks the language, and the rest is the text.

#![no_main]

use sipha::render::Renderer;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [language, text @ ..] = data else { return };
    let text = &*String::from_utf8_lossy(text);
    let mut verdicts = sipha_fuzz::parsers(*language).iter().map(|parser| {
        let parse = parser.parse(text);
        assert_eq!(parse.tree().text(), text);
        for diagnostic in parse.diagnostics() {
            assert!(!Renderer::new("input").diagnostic(parse.tree(), &diagnostic).is_empty());
        }
        (!parse.has_errors()).then(|| parse.tree().sexp().to_string())
    });
    let first = verdicts.next().expect("some backend takes the language");
    verdicts.for_each(|verdict| assert_eq!(verdict, first, "the backends disagree"));
});
