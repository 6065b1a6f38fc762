//! How large a grammar may be. Each limit is far above what a real language needs, and keeps the
//! time, memory and stack that any grammar can cost within bounds.

/// The bytes of a grammar's text, with those of its bases.
pub(crate) const GRAMMAR_BYTES: usize = 1 << 20;

/// The bases of a grammar: its own, that one's, and so on.
pub(crate) const BASES: usize = 16;

/// How long a chain of rules may be in which each goes because `remove` took the one before.
pub(crate) const REMOVAL_ROUNDS: usize = 64;

/// How deep an expression may nest, with its arguments put in. This bounds every recursion over
/// expressions.
pub(crate) const NESTING: usize = 64;

/// The kinds of tokens and nodes together.
pub const KINDS: usize = 4096;

/// The distinct labels.
pub const LABELS: usize = 4096;

/// The levels of one `operators` rule.
pub(crate) const OPERATOR_LEVELS: usize = 256;

/// The tokens that `lookahead` may ask for.
pub(crate) const LOOKAHEAD: u8 = 8;

/// The flags that rules inherit.
pub(crate) const FLAGS: usize = 32;

/// The parameters of one rule.
pub(crate) const PARAMETERS: usize = 64;

/// The distinct uses of rules with parameters.
pub(crate) const INSTANCES: usize = 4096;

/// The expressions in one argument, with the arguments of the caller put in.
pub(crate) const ARGUMENT_SIZE: usize = 1024;

/// The expressions of all rules, with parameters and repetitions spelled out.
pub(crate) const EXPRESSIONS: usize = 1 << 19;

/// The modes of the lexer.
pub(crate) const MODES: usize = 256;

/// The token declarations and literals of all modes together.
pub(crate) const PATTERNS: usize = 8192;

/// The parts of all patterns together, with their fragments put in. A Unicode class counts as 256.
pub(crate) const PATTERN_SIZE: usize = 1 << 19;

/// How deep groups, classes, repetitions and fragments may nest in one pattern.
pub(crate) const PATTERN_NESTING: usize = 64;

/// The heap that all patterns together may take, as a nondeterministic automaton.
pub(crate) const NFA_BYTES: usize = 8 << 20;

/// The same for the pattern of `encoding`.
pub(crate) const ENCODING_NFA_BYTES: usize = 1 << 20;

/// The states of the lexer's automaton, before equal ones are merged. Each takes 512 bytes.
pub(crate) const LEXER_STATES: usize = 60_000;

/// The steps that building the lexer's automaton may take.
pub(crate) const LEXER_STEPS: usize = 50_000_000;

/// The rules that one cycle of left recursion may go through.
pub(crate) const LEFT_RECURSIVE_RULES: usize = 16;

/// The steps that working out lookahead beyond one token may take, for all decisions together.
pub(crate) const LOOKAHEAD_STEPS: usize = 5_000_000;

/// The entries of a backend's prediction tables: one for each decision and kind of token.
pub const TABLE_ENTRIES: usize = 1 << 24;
