//! A document's diagnostics as the client gets them, and the edits that mend it.

use lsp_types::CodeActionKind;
use serde_json::{Value, json};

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

/// A quick fix for each diagnostic that the request names, or whose place or fix it touches.
pub fn fixes(view: View<'_>, Actions { range, context }: &Actions) -> Vec<Value> {
    let kind = CodeActionKind::QUICKFIX;
    let covers_fixes = |wanted: &String| wanted.is_empty() || wanted == kind.as_str();
    if context.only.as_ref().is_some_and(|only| !only.iter().any(covers_fixes)) {
        return Vec::new();
    }
    let range = view.coordinates.offsets(*range);
    let named: Vec<_> =
        context.diagnostics.iter().map(|it| view.coordinates.offsets(it.range)).collect();
    let action = |diagnostic: &Diagnostic| {
        let fix = diagnostic.fix.as_ref()?;
        let is_touched = diagnostic.range.cover(fix.range).intersect(range).is_some();
        (is_touched || named.contains(&diagnostic.range)).then(|| {
            let edit =
                lsp_types::TextEdit::new(view.coordinates.range(fix.range), fix.text.clone());
            json!({
                "title": title(&fix.text),
                "kind": kind,
                "diagnostics": [to_json(diagnostic, view)],
                "isPreferred": true,
                "edit": { "changes": { view.uri: [edit] } },
            })
        })
    };
    view.document.diagnostics.iter().filter_map(action).collect()
}

fn title(inserted: &str) -> String {
    match inserted.trim() {
        "" => format!("Insert {inserted:?}"),
        token => format!("Insert `{token}`"),
    }
}
