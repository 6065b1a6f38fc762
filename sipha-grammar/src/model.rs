//! A grammar as its author wrote it.

/// Where an operator stands, and how it chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    /// Between operands; `a - b - c` is `(a - b) - c`.
    Left,
    /// Between operands; `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// Between operands; `a < b < c` is an error.
    None,
    /// Before its operand.
    Prefix,
    /// After its operand.
    Postfix,
}
