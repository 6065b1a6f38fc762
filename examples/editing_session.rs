//! Types a statement into a long Lua file, key by key, and prints how much each reparse reuses.
//!
//! `cargo run --example editing_session`

use std::error::Error;

use sipha::Document;
use sipha::incremental::TextEdit;
use sipha::syntax::TextSize;
use sipha_languages::lua;

/// Runs the session.
pub fn main() -> Result<(), Box<dyn Error>> {
    let function = |n| format!("function f{n}(x)\n  return x * {n}\nend\n");
    let text: String = (0..2000).map(function).collect();
    let mut document = Document::new(lua::parser(), &text)?;

    // A clone of the tree is a snapshot. It shares all that the edits leave alone.
    let snapshot = document.tree().clone();

    let mut cursor = TextSize::try_from(text.find("return x * 1000").ok_or("no such line")?)?;
    println!("key    reused   of bytes  lexed  first error");
    for key in "x = g(x); ".chars() {
        let outcome = document.edit(&[TextEdit::insert(cursor, key.to_string())])?;
        cursor += TextSize::of(key);

        let stats = outcome.stats();
        let error = document.diagnostics().next().map(|it| it.message()).unwrap_or_default();
        let (reused, total, lexed) = (stats.reused_bytes, stats.total_bytes, stats.lexed_bytes);
        println!("{key:?} {reused:>9} {total:>10} {lexed:>6}  {error}");
        if cfg!(feature = "incremental") {
            assert!(reused > total / 10 * 9);
        }
    }

    // The text was broken on the way, and the result is still exactly that of a fresh parse.
    assert_eq!(document.diagnostics().len(), 0);
    assert_eq!(document.tree(), lua::parser().parse(&document.text()).tree());

    // With two texts and no list of edits, `diff` finds one. Here it undoes the typing.
    document.edit(&TextEdit::diff(&document.text(), &text))?;
    assert_eq!(document.tree(), &snapshot);
    Ok(())
}
