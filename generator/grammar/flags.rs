//! Works out the versions of each rule: one for each setting of its flags that is used.
//!
//! ```text
//! s = e<true> e<false>;   e<x> = a | @if(x) b;      e has two versions:   a | b   and   a
//! ```

use super::{AlternativeId, Expr, ExprKind, Grammar, RuleId};
use crate::graph;
use crate::hash::HashMap;

/// What a use gives for a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Fixed(bool),
    /// The user hands on its own flag of this index.
    Own(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Version {
    pub rule: RuleId,
    pub setting: Vec<bool>,
}

pub(crate) struct Versions {
    /// Each rule's first version has the rule's index. The others follow.
    pub all: Vec<Version>,
    indices: HashMap<Version, usize>,
    /// Whether each derives a sentence. Without any flags, none is in doubt.
    pub is_productive: Vec<bool>,
}

impl Versions {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        // A rule with flags exists only because it is used, so `explore` fills in its setting.
        let all =
            Vec::from_iter(grammar.rules().map(|(rule, _)| Version { rule, setting: Vec::new() }));
        let is_productive = vec![true; all.len()];
        let mut versions = Self { all, indices: HashMap::default(), is_productive };
        if grammar.rules.iter().all(|rule| rule.flags.is_empty()) {
            return versions;
        }

        let calls = versions.explore(grammar);
        versions.is_productive = graph::least_fixed_point(&calls, |index, known| {
            let Version { rule, setting } = &versions.all[index];
            let derives =
                |&id: &AlternativeId| versions.derives_given(&grammar[id].body, setting, known);
            grammar[*rule].alternatives.iter().any(derives)
        });
        versions
    }

    /// The index of the version that a use means, in a version with this setting.
    pub(crate) fn called(&self, rule: RuleId, flags: &[Flag], setting: &[bool]) -> usize {
        if flags.is_empty() {
            return rule.index();
        }
        self.indices[&Version::called(rule, flags, setting)]
    }

    /// Whether the flags leave the expression a sentence.
    pub(crate) fn derives(&self, expr: &Expr, setting: &[bool]) -> bool {
        self.indices.is_empty() || self.derives_given(expr, setting, &self.is_productive)
    }

    fn derives_given(&self, expr: &Expr, setting: &[bool], is_productive: &[bool]) -> bool {
        expr.derives(&|leaf| match leaf {
            ExprKind::Condition { negated, flag } => setting[*flag] != *negated,
            ExprKind::Rule(rule, flags) => is_productive[self.called(*rule, flags, setting)],
            ExprKind::Guard { body, negated: false } => {
                self.derives_given(body, setting, is_productive)
            }
            _ => true,
        })
    }

    /// Adds the versions that the rules without flags lead to. Returns those that each calls.
    fn explore(&mut self, grammar: &Grammar) -> Vec<Vec<usize>> {
        let mut is_placed = Vec::from_iter(grammar.rules.iter().map(|rule| rule.flags.is_empty()));
        let mut pending =
            Vec::from_iter((0..is_placed.len()).rev().filter(|&index| is_placed[index]));
        let mut calls = vec![Vec::new(); self.all.len()];
        while let Some(caller) = pending.pop() {
            let Version { rule, setting } = self.all[caller].clone();
            for expr in
                grammar[rule].alternatives.iter().flat_map(|&id| grammar[id].body.descendants())
            {
                let ExprKind::Rule(rule, flags) = &expr.kind else { continue };
                let version = Version::called(*rule, flags, &setting);
                if !flags.is_empty() && !self.indices.contains_key(&version) {
                    let index = if is_placed[rule.index()] { self.all.len() } else { rule.index() };
                    is_placed[rule.index()] = true;
                    self.place(version, index);
                    calls.resize(self.all.len(), Vec::new());
                    pending.push(index);
                }
                calls[caller].push(self.called(*rule, flags, &setting));
            }
        }
        calls
    }

    fn place(&mut self, version: Version, index: usize) {
        self.indices.insert(version.clone(), index);
        match self.all.get_mut(index) {
            Some(first) => *first = version,
            None => self.all.push(version),
        }
    }
}

impl Version {
    fn called(rule: RuleId, flags: &[Flag], setting: &[bool]) -> Self {
        let value = |flag: &Flag| match *flag {
            Flag::Fixed(value) => value,
            Flag::Own(index) => setting[index],
        };
        Self { rule, setting: flags.iter().map(value).collect() }
    }
}
