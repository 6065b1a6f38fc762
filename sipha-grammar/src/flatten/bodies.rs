//! Puts in what each `@base` of an override stands for.

use hashbrown::{HashMap, HashSet};
use sipha_core::TextRange;

use crate::model::{
    Body, Declaration, Declarations, Docs, Expr, Form, Item, KindRef, Level, Located, Placement,
    Rule, Text,
};
use crate::{GrammarCode, GrammarDiagnostic, limits};

type Outcome<T> = Result<T, Box<GrammarDiagnostic>>;

pub(super) struct Bodies {
    /// Every name that either grammar has, so that a new one hides none.
    names: HashSet<String>,
    /// How often a new name was taken already.
    clashes: usize,
    /// The literal of each token that names one.
    literals: HashMap<String, String>,
    new_rules: Vec<Rule>,
    /// The expressions that have been copied.
    size: usize,
}

impl Bodies {
    pub fn new(base: &Declarations, own: &Declarations) -> Self {
        let (mut names, mut literals) = (HashSet::new(), HashMap::new());
        for (rule, _) in base.rules().chain(own.rules()) {
            let all = [&rule.name].into_iter().chain(&rule.parameters).chain(mentions(rule));
            names.extend(all.map(|name| name.value.clone()));
        }
        for (token, ..) in base.tokens().chain(own.tokens()) {
            let Some(name) = &token.name else { continue };
            names.insert(name.value.clone());
            literals.extend(token.literal().map(|text| (name.value.clone(), text.value.clone())));
        }
        Self { names, clashes: 0, literals, new_rules: Vec::new(), size: 0 }
    }

    /// The rules that hold the `operators` for which some `@base` stands.
    pub fn into_new_rules(self) -> impl Iterator<Item = Item> {
        self.new_rules.into_iter().map(|rule| {
            let range = rule.name.range;
            Item::new(Docs::new(), Located { value: Declaration::Rule(rule), range })
        })
    }

    /// Completes `new`, which overrides `old`.
    pub fn inherit(&mut self, new: &mut Rule, old: &Rule) -> Outcome<()> {
        new.description = new.description.take().or_else(|| old.description.clone());
        if let Some(stray) = new.body.levels().iter().flat_map(|it| uses(&it.operator)).next() {
            let help = "for the base's operators, write `@base;` as a line of its own";
            return Err(GrammarCode::Misplaced
                .at(stray, "`@base` cannot stand in an operator", help)
                .into());
        }
        if uses(new.body.main()).next().is_none() && new.base_lines.is_empty() {
            return Ok(());
        }
        new.volatile |= old.volatile;
        let inherited = self.share_parameters(new, old)?;
        new.body = match (&new.body, inherited) {
            (Body::Plain(whole), inherited) if matches!(whole.form(), Form::Base) => inherited,
            (Body::Plain(expr), Body::Plain(inherited)) => {
                Body::Plain(self.fill(expr, &inherited)?)
            }
            (Body::Plain(expr), operators) => {
                let call = self.call_of(operators, new, old.name.range);
                Body::Plain(self.fill(expr, &call)?)
            }
            (Body::Operators { atom, .. }, inherited) => Body::Operators {
                atom: self.fill(atom, inherited.main())?,
                levels: self.levels(new, inherited.levels())?,
            },
        };
        new.base_lines.clear();
        Ok(())
    }

    /// The body of `old` with the parameters of `new`. One of those is renamed if it would hide a rule
    /// or a token that the body uses.
    fn share_parameters(&mut self, new: &mut Rule, old: &Rule) -> Outcome<Body> {
        if new.parameters.len() != old.parameters.len() {
            let message =
                format!("`{}` uses `@base`, so it needs as many parameters as it had", new.name);
            let fault =
                GrammarCode::ArgumentCount.at(new.name.range, message, "give it the base's");
            return Err(fault.with_label(old.name.range, "first declared here").into());
        }
        let bound: HashSet<&Text> = old.parameters.iter().collect();
        let free: HashSet<&Text> = mentions(old).filter(|name| !bound.contains(name)).collect();
        let written = new.parameters.clone();
        for parameter in new.parameters.iter_mut().filter(|it| free.contains(&**it)) {
            parameter.value = self.fresh(&parameter.value);
        }
        new.body = renamed(&new.body, &written, &new.parameters);
        Ok(renamed(&old.body, &old.parameters, &new.parameters))
    }

    /// A call of a new rule with `body`. Operators are the whole body of a rule, so they cannot be put
    /// into an expression.
    fn call_of(&mut self, body: Body, caller: &Rule, range: TextRange) -> Expr {
        let name = Text { value: self.fresh(&format!("base_{}", caller.name)), range };
        let argument = |it: &Text| Expr::new(Form::Name(it.clone(), Vec::new()), it.range);
        let call = Form::Name(name.clone(), caller.parameters.iter().map(argument).collect());
        self.new_rules.push(Rule { name, body, ..caller.clone() });
        Expr::new(call, uses(caller.body.main()).next().unwrap_or(range))
    }

    fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while !self.names.insert(name.clone()) {
            self.clashes += 1;
            name = format!("{wanted}_{}", self.clashes);
        }
        name
    }

    /// `expr` with `inherited` for each `@base`.
    fn fill(&mut self, expr: &Expr, inherited: &Expr) -> Outcome<Expr> {
        self.size = self.size.saturating_add(uses(expr).count().saturating_mul(inherited.size()));
        if self.size > limits::EXPRESSIONS {
            let message =
                format!("with `@base` put in, the rules have over {} parts", limits::EXPRESSIONS);
            let help = "write `@base` once in each override";
            return Err(GrammarCode::Limit.at(expr.range(), message, help).into());
        }
        let filled =
            replaced(expr, &|part| matches!(part.form(), Form::Base).then(|| inherited.clone()));
        match filled.form() {
            Form::TooDeep => Err(GrammarDiagnostic::too_deep(expr.range()).into()),
            _ => Ok(filled),
        }
    }

    /// The lines of `rule`, with those of `inherited` where it asks for them.
    fn levels(&self, rule: &Rule, mut inherited: &[Level]) -> Outcome<Vec<Level>> {
        let (own, mut done, mut levels) = (rule.body.levels(), 0, Vec::new());
        for Located { value: line, range } in &rule.base_lines {
            let count = match &line.through {
                Some(last) => self.count_through(last, inherited)?,
                None if inherited.is_empty() => {
                    let message = "the base has no more lines of operators here";
                    return Err(GrammarCode::Misplaced
                        .at(*range, message, "remove this line")
                        .into());
                }
                None => inherited.len(),
            };
            levels.extend(own[done..line.position].iter().chain(&inherited[..count]).cloned());
            (done, inherited) = (line.position, &inherited[count..]);
        }
        levels.extend_from_slice(&own[done..]);
        Ok(levels)
    }

    /// How many of `lines` there are up to the end of the first level that has `last`.
    fn count_through(&self, last: &KindRef, lines: &[Level]) -> Outcome<usize> {
        let literal_of = |name: &Text| self.literals.get(&name.value);
        let is_last = |part: &Expr| match (part.form(), last) {
            (Form::Name(found, _), KindRef::Name(wanted))
            | (Form::Literal(found), KindRef::Literal(wanted)) => found == wanted,
            (Form::Name(name, _), KindRef::Literal(text))
            | (Form::Literal(text), KindRef::Name(name)) => literal_of(name) == Some(&text.value),
            _ => false,
        };
        let found = lines.iter().position(|line| {
            matches!(last, KindRef::Name(node) if *node == line.node)
                || line.operator.descendants().any(is_last)
        });
        let Some(index) = found else {
            let message = format!("none of the base's remaining operators has `{last}`");
            let help = "name a token or a node of one of its lines, in the order of those lines";
            return Err(GrammarCode::UndefinedName.at(last.text().range, message, help).into());
        };
        let same_level = lines[index + 1..].iter().take_while(|it| it.placement == Placement::Also);
        Ok(index + 1 + same_level.count())
    }
}

/// Where `expr` has `@base`.
fn uses(expr: &Expr) -> impl Iterator<Item = TextRange> {
    expr.descendants().filter(|part| matches!(part.form(), Form::Base)).map(Expr::range)
}

/// The rules, tokens and parameters that `rule` names.
fn mentions(rule: &Rule) -> impl Iterator<Item = &Text> {
    rule.body.expressions().flat_map(Expr::descendants).filter_map(|part| match part.form() {
        Form::Name(name, _) => Some(name),
        _ => None,
    })
}

fn renamed(body: &Body, from: &[Text], to: &[Text]) -> Body {
    let names: HashMap<&Text, &Text> = from.iter().zip(to).collect();
    let rename = |expr: &Expr| {
        replaced(expr, &|part| {
            let Form::Name(name, arguments) = part.form() else { return None };
            let name = Text { value: names.get(name)?.value.clone(), range: name.range };
            Some(Expr::new(Form::Name(name, arguments.clone()), part.range()))
        })
    };
    match body {
        Body::Plain(expr) => Body::Plain(rename(expr)),
        Body::Operators { atom, levels } => {
            let levels =
                levels.iter().map(|it| Level { operator: rename(&it.operator), ..it.clone() });
            Body::Operators { atom: rename(atom), levels: levels.collect() }
        }
    }
}

/// `expr`, with what `replace` gives in the place of a part.
pub(super) fn replaced(expr: &Expr, replace: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
    replace(expr)
        .unwrap_or_else(|| Expr::new(expr.form().map(|it| replaced(it, replace)), expr.range()))
}
