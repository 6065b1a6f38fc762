//! Rules with their options and operators, before they have names.

use super::expr::kind_ref;
use super::{Expr, add_docs};
use crate::model::{
    BaseLines, Body, Declaration, Docs, Fixity, KindRef, Level, Located, Placement, Rule, Text,
};

/// A rule that is more than an expression.
///
/// ```
/// # use sipha_grammar::{Grammar, builder::*};
/// let path = RuleDef::new(name("NAME"))
///     .operator(Fixity::Postfix, "Field", literal(".").then(name("NAME")))
///     .also("Call", literal("()"));
/// let grammar = Grammar::builder("paths").rule("Path", path).build()?;
/// assert!(grammar.to_string().contains("also Call = '()';"));
/// # Ok::<(), sipha_grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct RuleDef {
    docs: Docs,
    main: Expr,
    levels: Vec<Level>,
    base_lines: Vec<Located<BaseLines>>,
    parameters: Vec<Text>,
    description: Option<String>,
    volatile: bool,
}

impl RuleDef {
    /// A rule that matches `body`. If it is given operators, that is their atom.
    pub fn new(body: Expr) -> Self {
        Self {
            docs: Docs::new(),
            main: body,
            levels: Vec::new(),
            base_lines: Vec::new(),
            parameters: Vec::new(),
            description: None,
            volatile: false,
        }
    }

    /// `left Node = …;` and the like: a level of operators, tighter than those before it.
    pub fn operator(self, fixity: Fixity, node: &str, operator: Expr) -> Self {
        self.add(Placement::Tighter(fixity), node, operator)
    }

    /// `also Node = …;`: more operators on the last level, which make another node.
    pub fn also(self, node: &str, operator: Expr) -> Self {
        self.add(Placement::Also, node, operator)
    }

    /// `@base through X;`: the base's next levels, up to the first that mentions the token or makes the
    /// node `last`, which is a [`literal`](super::literal) or a [`name`](super::name).
    pub fn base_through(self, last: Expr) -> Self {
        self.inherit(Some(kind_ref(last)))
    }

    /// `@base;`: the rest of the base's levels.
    pub fn base_rest(self) -> Self {
        self.inherit(None)
    }

    /// Documents the operator that was added last, or the rule if none has been yet.
    pub fn doc(mut self, text: &str) -> Self {
        add_docs(self.levels.last_mut().map_or(&mut self.docs, |level| &mut level.docs), text);
        self
    }

    /// `rule<a, b>`: gives it parameters, which [`call`](super::call) fills.
    pub fn parameters(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.parameters.extend(names.into_iter().map(|name| Text::nowhere(name.as_ref())));
        self
    }

    /// What messages call it.
    pub fn description(self, description: &str) -> Self {
        Self { description: Some(description.to_owned()), ..self }
    }

    /// `volatile`: its text is parsed again after every edit.
    pub fn volatile(self) -> Self {
        Self { volatile: true, ..self }
    }

    fn inherit(mut self, through: Option<KindRef>) -> Self {
        self.base_lines.push(Located::nowhere(BaseLines { position: self.levels.len(), through }));
        self
    }

    fn add(mut self, placement: Placement, node: &str, Expr(operator): Expr) -> Self {
        let node = Text::nowhere(node);
        self.levels.push(Level { docs: Docs::new(), placement, node, operator });
        self
    }

    pub(super) fn declare(self, name: &str) -> (Docs, Declaration) {
        let Self { docs, main: Expr(main), levels, base_lines, parameters, description, volatile } =
            self;
        let name = Text::nowhere(name);
        let body = if levels.is_empty() && base_lines.is_empty() {
            Body::Plain(main)
        } else {
            Body::Operators { atom: main, levels }
        };
        (
            docs,
            Declaration::Rule(Rule { name, parameters, description, volatile, body, base_lines }),
        )
    }
}

impl From<Expr> for RuleDef {
    fn from(body: Expr) -> Self {
        Self::new(body)
    }
}
