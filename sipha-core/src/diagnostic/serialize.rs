//! `Serialize` for diagnostics and their fixes.

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::tree::serialize::pair;
use crate::{Diagnostic, DiagnosticLabel, Fix, TextEdit};

/// A map of `code`, `range`, `message`, `expected`, `found`, `labels`, `fix` and `fixes`. Kinds go by name.
impl<K> Serialize for Diagnostic<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = |kind| self.language().kind_name(kind);
        let mut map = serializer.serialize_map(Some(8))?;
        map.serialize_entry("code", self.code().as_str())?;
        map.serialize_entry("range", &pair(self.range()))?;
        map.serialize_entry("message", &self.message())?;
        map.serialize_entry("expected", &self.expected_kinds().map(name).collect::<Vec<_>>())?;
        map.serialize_entry("found", &self.found_kind().map(name))?;
        map.serialize_entry("labels", self.labels())?;
        map.serialize_entry("fix", &self.fix())?;
        map.serialize_entry("fixes", self.fixes())?;
        map.end()
    }
}

/// A map of `range` and `message`.
impl Serialize for DiagnosticLabel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("range", &pair(self.range()))?;
        map.serialize_entry("message", self.message())?;
        map.end()
    }
}

/// A map of `message` and `edits`.
impl Serialize for Fix {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(2))?;
        map.serialize_entry("message", self.message())?;
        map.serialize_entry("edits", self.edits())?;
        map.end()
    }
}

/// A map of `start`, `end` and `text`, as `sipha replay` reads it.
impl Serialize for TextEdit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let [start, end] = pair(self.range);
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("start", &start)?;
        map.serialize_entry("end", &end)?;
        map.serialize_entry("text", &self.text)?;
        map.end()
    }
}
