//! The parts of the grammar that each instruction lies in.
//!
//! A scope is one copy of a part, and the scopes of a rule's code make a tree. In `A = 'x' | b 'y';`
//! with `b` inlined, the instructions of `b` lie in the rule `A`, its choice, the second alternative,
//! the item `b` and the rule `b`.

use hashbrown::HashMap;
use sipha_core::Kind;

use super::outline::{Outline, PartId, Sort};
use crate::compile::{Origin, SourceMap};
use crate::program::{Algorithm, Op, Pc, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ScopeId(usize);

pub(super) struct Scope {
    /// There is none for code that is called, and is no rule.
    pub part: Option<PartId>,
    /// The scope around it, unless it is called.
    pub parent: Option<ScopeId>,
    /// How many scopes are around it.
    pub depth: usize,
    /// For an item, the written alternatives that it is in and no decision leads to. That is so where
    /// flags leave a choice one alternative, or left recursion has been rewritten.
    pub implied: Vec<PartId>,
}

/// The instructions that settle a decision.
pub(super) struct Prediction {
    pub first: Pc,
    /// Each with its start.
    pub alternatives: Vec<(Pc, ScopeId)>,
}

pub(super) struct Scopes {
    /// Those of the map's spans, in their order, and then the ways out of loops.
    all: Vec<Scope>,
    by_pc: Vec<Option<ScopeId>>,
    predictions: Vec<Prediction>,
    /// By instruction, the index of the prediction that it is a part of.
    predicts: Vec<Option<usize>>,
    skipped: HashMap<(Pc, Kind), Pc>,
}

impl std::ops::Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.all[id.0]
    }
}

impl Scopes {
    /// The innermost scope of the instruction at `pc`, if it is in any rule.
    pub fn at(&self, pc: Pc) -> Option<ScopeId> {
        self.by_pc[pc.index()]
    }

    pub fn part_at(&self, pc: Pc) -> Option<PartId> {
        self[self.at(pc)?].part
    }

    pub fn prediction_at(&self, pc: Pc) -> Option<&Prediction> {
        self.predicts[pc.index()].map(|index| &self.predictions[index])
    }

    /// The branch that the table of `branch` skips on `token`, if it skips one.
    pub fn skipped(&self, branch: Pc, token: Kind) -> Option<Pc> {
        self.skipped.get(&(branch, token)).copied()
    }

    /// The alternatives that have any code, some of them many times.
    pub fn alternatives(&self) -> impl Iterator<Item = PartId> {
        let decided = self.predictions.iter().flat_map(|it| &it.alternatives);
        let implied = self.all.iter().flat_map(|it| &it.implied).copied();
        decided.filter_map(|&(_, scope)| self[scope].part).chain(implied)
    }

    /// `names` are those of the rules that were compiled.
    pub fn new<A: Algorithm>(
        map: SourceMap,
        program: &Program<A>,
        names: &[String],
        outline: &mut Outline,
    ) -> Self {
        let mut scopes = Self {
            all: Vec::new(),
            by_pc: vec![None; program.ops.len()],
            predictions: Vec::new(),
            predicts: vec![None; program.ops.len()],
            skipped: HashMap::new(),
        };
        let children = scopes.nest(&map);
        let outer = scopes.outer_scopes(&map, program);
        scopes.find_parts(&map, &children, &outer, names, outline);
        scopes.add_predictions(&map, &children, outline);
        Self { skipped: map.skipped, ..scopes }
    }

    /// Makes a scope of each span, and gives the children of each.
    fn nest(&mut self, map: &SourceMap) -> Vec<Vec<usize>> {
        let (mut children, mut orphans) = (Vec::new(), Vec::<usize>::new());
        for (index, span) in map.spans.iter().enumerate() {
            let own = orphans.split_off(orphans.partition_point(|&it| it < span.first_inner));
            own.iter().for_each(|&child| self.all[child].parent = Some(ScopeId(index)));
            children.push(own);
            orphans.push(index);
            self.all.push(Scope { part: None, parent: None, depth: 0, implied: Vec::new() });
            for scope in &mut self.by_pc[span.code.clone()] {
                scope.get_or_insert(ScopeId(index));
            }
        }
        for index in (0..self.all.len()).rev() {
            self.all[index].depth = self.all[index].parent.map_or(0, |it| self[it].depth + 1);
        }
        children
    }

    /// By span, the one around it in the grammar. For a node that is called, that is where its call is.
    fn outer_scopes<A: Algorithm>(
        &self,
        map: &SourceMap,
        program: &Program<A>,
    ) -> Vec<Option<usize>> {
        let calls = program.ops.iter().zip(&self.by_pc).filter_map(|(op, scope)| match op {
            Op::Call { call } => Some((call.rule, (*scope)?)),
            _ => None,
        });
        let calls: HashMap<_, ScopeId> = calls.collect();
        let outer = map.spans.iter().zip(&self.all).map(|(span, scope)| match span.origin {
            Origin::Node(number) => calls.get(&number).copied(),
            _ => scope.parent,
        });
        outer.map(|it| it.map(|it| it.0)).collect()
    }

    fn find_parts(
        &mut self,
        map: &SourceMap,
        children: &[Vec<usize>],
        outer: &[Option<usize>],
        names: &[String],
        outline: &mut Outline,
    ) {
        let outwards = |index: usize| std::iter::successors(Some(index), |&it| outer[it]);
        for (index, span) in map.spans.iter().enumerate() {
            let rule = outwards(index).find_map(|it| match map.spans[it].origin {
                Origin::Rule(id) | Origin::Inlined(id) => Some(outline.rule(&names[id.index()])),
                _ => None,
            });
            let Some(rule) = rule else { continue };
            let part = match span.origin {
                Origin::Rule(_) | Origin::Inlined(_) => rule,
                Origin::Decision(range, id) => outline.decision(range, id, rule),
                Origin::Prefixes => outline.operators(Sort::Prefixes, rule),
                Origin::Suffixes => outline.operators(Sort::Suffixes, rule),
                Origin::Lookahead(range) => outline.leaf(Sort::Lookahead, range, rule),
                Origin::Item(range) => outline.leaf(Sort::Item, range, rule),
                Origin::Alternative(_) | Origin::Node(_) | Origin::AroundOperand => continue,
            };
            self.all[index].part = Some(part);
            if outline.sort(part).is_decision() {
                let ranges = children[index].iter().filter_map(|&it| match map.spans[it].origin {
                    Origin::Alternative(range) => Some(range),
                    _ => None,
                });
                let parts = outline.alternatives(part, &ranges.collect::<Vec<_>>());
                for (&child, part) in children[index].iter().zip(parts) {
                    self.all[child].part = Some(part);
                }
            }
        }
        for (index, span) in map.spans.iter().enumerate() {
            let Some(item) = self.all[index].part else { continue };
            if matches!(span.origin, Origin::Item(_)) && !span.code.is_empty() {
                let around: Vec<PartId> =
                    outwards(index).filter_map(|it| self.all[it].part).collect();
                // An argument is written in one rule and runs in another, which says nothing of the first.
                let rule = around.iter().copied().find(|&it| outline.sort(it) == Sort::Rule);
                let is_implied =
                    |it: &PartId| Some(outline.rule_of(*it)) == rule && !around.contains(it);
                self.all[index].implied =
                    outline.alternatives_around(item).filter(is_implied).collect();
            }
        }
    }

    fn add_predictions(&mut self, map: &SourceMap, children: &[Vec<usize>], outline: &mut Outline) {
        for code in &map.predictions {
            for pc in code.rest.clone().chain([code.first.index()]) {
                self.predicts[pc] = Some(self.predictions.len());
            }
            let decision = self.at(code.first).expect("a prediction lies in its decision");
            let (Scope { part, depth, .. }, parent) = (&self[decision], Some(decision));
            let (part, depth) = (part.map(|it| outline.nothing(it)), depth + 1);
            let way_out = ScopeId(self.all.len());
            self.all.push(Scope { part, parent, depth, implied: Vec::new() });
            let scopes = children[decision.0].iter().map(|&it| ScopeId(it)).chain([way_out]);
            let alternatives: Vec<_> = code.starts.iter().copied().zip(scopes).collect();
            // What comes before an operator is emitted after its span has ended, and belongs to it.
            if matches!(map.spans[decision.0].origin, Origin::Suffixes) {
                for &(start, operator) in alternatives.iter().filter(|it| it.1 != way_out) {
                    self.by_pc[start.index()] = Some(operator);
                }
            }
            self.predictions.push(Prediction { first: code.first, alternatives });
        }
    }
}
