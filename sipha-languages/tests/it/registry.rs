//! Looking a language up.

use sipha_languages::{all, by_extension, by_name, by_path};

#[test]
fn the_registry_agrees_with_each_grammar() {
    assert!(all().is_sorted_by_key(|bundled| bundled.name()));
    for bundled in all() {
        let parser = bundled.parser();
        assert_eq!(parser.language().name(), bundled.name());
        assert_eq!(parser.language().extensions().collect::<Vec<_>>(), bundled.extensions());
        assert_eq!(parser.language().files().collect::<Vec<_>>(), bundled.files());
    }
}

#[test]
fn lookups_ignore_letter_case() {
    for bundled in all() {
        assert_eq!(by_name(&bundled.name().to_uppercase()), Some(bundled));
        for extension in bundled.extensions().iter().filter(|_| bundled.name() != "luajit") {
            assert_eq!(by_extension(&extension.to_uppercase()), Some(bundled));
            assert_eq!(by_path(format!("a/b.{extension}")), Some(bundled));
        }
        for pattern in bundled.files() {
            assert_eq!(by_path(pattern.replace('*', "a").to_uppercase()), Some(bundled));
        }
    }
    assert!(by_name("").or(by_extension(".json")).is_none());
}
