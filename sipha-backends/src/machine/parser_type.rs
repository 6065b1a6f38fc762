//! What the public types of all the backends have in common.

/// Defines the public type of the backend `$backend`, with all but its `parse_with_session`.
macro_rules! parser_type {
    ($(#[$docs:meta])* $name:ident for $backend:ident; $(#[$new_docs:meta])* new) => {
        $(#[$docs])*
        pub struct $name<K = sipha_core::Kind> {
            pub(crate) compiled: $crate::machine::Compiled<$backend>,
            kinds: std::marker::PhantomData<fn() -> K>,
        }

        impl $name {
            $(#[$new_docs])*
            pub fn new(grammar: &sipha_grammar::Grammar) -> Result<Self, sipha_grammar::GrammarError> {
                let (language, program) = $crate::compile::Checker::new(grammar).finish(grammar)?;
                Ok(Self::of($crate::machine::Compiled::new(language, program)))
            }
        }

        impl<K: sipha_core::SyntaxKind> $name<K> {
            pub(crate) fn of(compiled: $crate::machine::Compiled<$backend>) -> Self {
                Self { compiled, kinds: std::marker::PhantomData }
            }

            /// The kind of the root that the grammar's default entry makes.
            pub fn entry(&self) -> K {
                K::from_kind(self.compiled.entries()[0].kind)
            }

            /// The kinds, labels and lexer of its grammar.
            pub fn language(&self) -> &sipha_core::Language {
                self.compiled.language()
            }

            /// The same parser, with another type for the same kinds.
            pub fn cast<Other: sipha_core::SyntaxKind>(&self) -> $name<Other> {
                $name::of(self.compiled.clone())
            }
        }

        impl<K> Clone for $name<K> {
            fn clone(&self) -> Self {
                Self { compiled: self.compiled.clone(), kinds: std::marker::PhantomData }
            }
        }

        impl<K> std::fmt::Debug for $name<K> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.compiled.debug(stringify!($name), f)
            }
        }
    };
}
pub(crate) use parser_type;
