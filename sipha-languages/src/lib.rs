//! Grammars for sipha.

/// The text of the calc grammar.
pub const CALC: &str = include_str!("../grammars/calc.sipha");
/// The text of the JSON grammar.
pub const JSON: &str = include_str!("../grammars/json.sipha");
/// The text of the Lua grammar.
pub const LUA: &str = include_str!("../grammars/lua.sipha");
