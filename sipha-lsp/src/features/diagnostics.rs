//! A document's diagnostics as the client gets them, and the edits that mend it.

use lsp_types::CodeActionKind;
use serde_json::{Value, json};
use sipha::syntax::Fix;

use super::View;
use crate::diagnostic::Diagnostic;
use crate::protocol::params::Actions;

fn to_json(diagnostic: &Diagnostic, view: View<'_>) -> Value {
    let mut json = json!({
        "range": view.coordinates.range(diagnostic.range),
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "source": view.document.tree().language().name(),
        "message": diagnostic.message,
    });
    if view.client.has_related_information && !diagnostic.labels.is_empty() {
        let labels = diagnostic.labels.iter();
        json["relatedInformation"] = labels
            .map(|(range, text)| json!({ "location": view.location(*range), "message": text }))
            .collect();
    }
    json
}

pub fn all(view: View<'_>) -> Vec<Value> {
    view.document.diagnostics.iter().map(|diagnostic| to_json(diagnostic, view)).collect()
}

/// The quick fixes of each diagnostic that the request names, or whose place or fix it touches.
pub fn fixes(view: View<'_>, Actions { range, context }: &Actions) -> Vec<Value> {
    let kind = CodeActionKind::QUICKFIX;
    let covers_fixes = |wanted: &String| wanted.is_empty() || wanted == kind.as_str();
    if context.only.as_ref().is_some_and(|only| !only.iter().any(covers_fixes)) {
        return Vec::new();
    }
    let range = view.coordinates.offsets(*range);
    let named: Vec<_> =
        context.diagnostics.iter().map(|it| view.coordinates.offsets(it.range)).collect();
    let action = |(diagnostic, fix, is_first): (&Diagnostic, &Fix, bool)| {
        let place = fix.edits().iter().fold(diagnostic.range, |place, it| place.cover(it.range));
        (place.intersect(range).is_some() || named.contains(&diagnostic.range)).then(|| {
            let edits = fix.edits().iter().map(|it| {
                lsp_types::TextEdit::new(view.coordinates.range(it.range), it.text.clone())
            });
            json!({
                "title": capitalised(fix.message()),
                "kind": kind,
                "diagnostics": [to_json(diagnostic, view)],
                "isPreferred": is_first,
                "edit": { "changes": { view.uri: Vec::from_iter(edits) } },
            })
        })
    };
    let all =
        view.document.diagnostics.iter().flat_map(|it| {
            it.fixes.iter().enumerate().map(move |(index, fix)| (it, fix, index == 0))
        });
    all.filter_map(action).collect()
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
