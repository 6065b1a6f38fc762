//! Failures, grouped by their cause.

use std::cmp::Reverse;
use std::collections::HashMap;

use sipha::syntax::{Diagnostic, DiagnosticCode};
use sipha::syntax::{GreenNode, Kind};
use sipha_backends::inspect::{FirstError, PartId};

use crate::output::excerpt;
use crate::output::tree::line_and_column;

/// What the failures of a group have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cause {
    /// The innermost open rule, and the innermost that makes a node.
    pub rule: Option<PartId>,
    pub node: Option<PartId>,
    pub code: DiagnosticCode,
    /// In both, [`Kind::END`] is the end of the text.
    pub found: Kind,
    pub expected: Vec<Kind>,
}

impl Cause {
    /// Whether it is a token that is wrong in any rule.
    pub fn is_lexical(&self) -> bool {
        use DiagnosticCode::{BadIndentation, MalformedToken, UnclosedToken};
        matches!(self.code, BadIndentation | MalformedToken | UnclosedToken)
    }
}

/// The first error of one file. It keeps nothing of the tree.
pub struct Example {
    pub file: String,
    pub bytes: u32,
    pub diagnostic: Diagnostic,
    pub line: u32,
    pub column: u32,
    /// The line, before and after the error.
    pub excerpt: [String; 2],
}

pub struct Group {
    pub cause: Cause,
    /// In the order of the arguments.
    pub files: Vec<String>,
    /// That of the shortest file.
    pub example: Example,
}

#[derive(Default)]
pub struct Causes {
    groups: Vec<Group>,
    indices: HashMap<Cause, usize>,
}

pub fn describe(file: String, tree: &GreenNode, error: FirstError) -> (Cause, Example) {
    let FirstError { diagnostic, rule, node, .. } = error;
    let expected = diagnostic.expected().chain(diagnostic.expects_end().then_some(Kind::END));
    let (code, found) = (diagnostic.code(), diagnostic.found().unwrap_or(Kind::END));
    let mut cause = Cause { rule, node, code, found, expected: expected.collect() };
    if cause.is_lexical() {
        (cause.rule, cause.node) = (None, None);
    }
    let start = diagnostic.range().start();
    let ((line, column), excerpt) = (line_and_column(tree, start), excerpt::around(tree, start));
    (cause, Example { file, bytes: tree.len().into(), diagnostic, line, column, excerpt })
}

impl Causes {
    pub fn add(&mut self, cause: Cause, example: Example) {
        let file = example.file.clone();
        match self.indices.get(&cause).map(|&index| &mut self.groups[index]) {
            Some(group) => {
                group.files.push(file);
                if example.bytes < group.example.bytes {
                    group.example = example;
                }
            }
            None => {
                self.indices.insert(cause.clone(), self.groups.len());
                self.groups.push(Group { cause, files: vec![file], example });
            }
        }
    }

    /// The most frequent first, and among equals those with the shortest examples.
    pub fn into_groups(mut self) -> Vec<Group> {
        self.groups.sort_by_key(|it| (Reverse(it.files.len()), it.example.bytes));
        self.groups
    }
}
