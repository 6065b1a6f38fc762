//! `Serialize` for trees.
//!
//! Serde writes a nested value by recursion, so a tree is written flat, as the events of a walk.

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};
use text_size::TextRange;

use crate::{GreenNode, Kind, SyntaxNode, Walk, WalkEvent};

/// As its root [`SyntaxNode`].
impl<K> Serialize for GreenNode<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

/// A flat sequence of maps, one for each event of a [walk](SyntaxNode::walk), so that no depth can
/// overflow the stack of the writer or the reader:
///
/// ```json
/// [{"event": "enter", "kind": "Number", "range": [0, 1], "label": "value"},
///  {"event": "token", "kind": "NUMBER", "range": [0, 1], "text": "7"},
///  {"event": "leave"}]
/// ```
///
/// `"label"` and `"trivia": true` are there only where they apply.
impl<K> Serialize for SyntaxNode<'_, K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut events = Walk::<Kind>::new(self.handle(), None);
        // Some formats need the length first.
        let mut sequence = serializer.serialize_seq(Some(events.clone().count()))?;
        events.try_for_each(|event| sequence.serialize_element(&Event(event)))?;
        sequence.end()
    }
}

struct Event<'t>(WalkEvent<'t>);

impl Serialize for Event<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (event, element, text, is_trivia) = match self.0 {
            WalkEvent::Enter(node) => ("enter", node.handle(), None, false),
            WalkEvent::Token(it) => ("token", it.handle(), Some(it.text()), it.is_trivia()),
            WalkEvent::Leave(_) => return serializer.collect_map([("event", "leave")]),
        };
        let label = element.label();
        let optional = [label.is_some(), text.is_some(), is_trivia].map(usize::from);
        let mut map = serializer.serialize_map(Some(3 + optional.iter().sum::<usize>()))?;
        map.serialize_entry("event", event)?;
        map.serialize_entry("kind", element.kind_name())?;
        map.serialize_entry("range", &pair(element.place.range()))?;
        if let Some(label) = label {
            map.serialize_entry("label", label)?;
        }
        if let Some(text) = text {
            map.serialize_entry("text", text)?;
        }
        if is_trivia {
            map.serialize_entry("trivia", &true)?;
        }
        map.end()
    }
}

pub(crate) fn pair(range: TextRange) -> [u32; 2] {
    [range.start().into(), range.end().into()]
}
