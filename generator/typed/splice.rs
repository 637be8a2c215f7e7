//! Turns an alternative into the shape of its children, and notes the labels that hold each.
//!
//! ```text
//! inline sign = "+" | "-";
//! term = sign? init:("=" expr)     becomes     ("+" {sign} | "-" {sign})? "=" expr {init}
//! ```

use super::automaton::Letter;
use super::holdings::{Holder, HolderKey, Part};
use super::limits::inline_rules_bottom_up;
use super::problems::Problem;
use super::shape::{ChildKind, Count, Shape};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Expr, ExprKind, Grammar, Notation, Origin, RuleId, Text};
use crate::sorted::{SortedMap, SortedSet};

/// A union is an inline rule that matches one child of several kinds.
pub(crate) type Unions = SortedMap<RuleId, Vec<Member>>;

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub kind: ChildKind,
    /// Its `#name`.
    pub name: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Child {
    pub kind: ChildKind,
    pub is_preferred: bool,
    pub holders: Vec<Holder>,
}

impl Child {
    pub(super) fn is_held_by(&self, key: &HolderKey) -> bool {
        self.holders.iter().any(|holder| holder.key == *key)
    }

    /// The letter that reads it.
    pub(super) fn letter<T>(&self, output: T) -> Letter<T> {
        Letter { reads: Some(self.kind), is_preferred: self.is_preferred, output }
    }
}

pub(super) struct Splicer<'g> {
    pub grammar: &'g Grammar,
    pub unions: Unions,
    /// The inline rules that always match exactly one child.
    single: SortedSet<RuleId>,
}

/// What a part of an alternative takes over from the parts around it.
#[derive(Clone, Default)]
struct Inherited {
    holders: Vec<Holder>,
    /// Leave inline rules that have a value as leaves.
    stops_at_values: bool,
    hides_labels: bool,
}

impl Inherited {
    fn without_holders(&self) -> Self {
        Self { holders: Vec::new(), ..*self }
    }

    fn with_label(&self, label: &Text) -> Self {
        let mut inherited = self.clone();
        let key = HolderKey::Label(label.text.clone());
        if !self.hides_labels && self.holders.iter().all(|holder| holder.key != key) {
            inherited.holders.push(Holder::new(key, label.span));
        }
        inherited
    }

    /// Lets the name of a symbol hold it, unless something else does.
    fn hold_by_name(&mut self, kind: ChildKind, span: Span) {
        if self.holders.is_empty() {
            self.holders.push(Holder::new(HolderKey::Unlabelled(kind), span));
        }
    }
}

impl<'g> Splicer<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Result<Self, Problem> {
        let mut splicer = Self { grammar, unions: Unions::new(), single: SortedSet::new() };
        for rule in inline_rules_bottom_up(grammar)? {
            let alternatives = &grammar[rule].alternatives;
            if alternatives.iter().all(|&id| splicer.is_single(&grammar[id].body)) {
                splicer.single.insert(rule);
                let members = splicer.members(alternatives);
                if members.len() > 1 {
                    splicer.unions.insert(rule, members);
                }
            }
        }
        Ok(splicer)
    }

    /// The children that a node of this alternative has in the tree.
    pub(super) fn children(&self, id: AlternativeId) -> Shape<Child> {
        self.splice(&self.grammar[id].body, &Inherited::default())
    }

    /// The same as its action sees them: an inline rule with a value is one child.
    pub(super) fn operands(&self, id: AlternativeId) -> Shape<Child> {
        let inherited = Inherited { stops_at_values: true, ..Inherited::default() };
        self.splice(&self.grammar[id].body, &inherited)
    }

    /// Whether it always matches exactly one child.
    pub(super) fn is_single(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Token { .. } | ExprKind::AnyToken { .. } => true,
            ExprKind::Rule(rule, _) => !self.grammar[*rule].is_inline || self.single.contains(rule),
            ExprKind::Labelled { item, .. } => self.is_single(item),
            ExprKind::Choice(parts) => parts.iter().all(|part| self.is_single(part)),
            ExprKind::Sequence(parts) => {
                let matching: Vec<&Expr> = parts.iter().filter(|part| !is_guard(part)).collect();
                matches!(matching[..], [only] if self.is_single(only))
            }
            _ => false,
        }
    }

    fn members(&self, alternatives: &[AlternativeId]) -> Vec<Member> {
        let mut members = Vec::new();
        let mut seen = SortedSet::new();
        for &id in alternatives {
            let kinds: Vec<ChildKind> =
                self.children(id).leaves().map(|child| child.kind).collect();
            let name = match &self.grammar[id].name {
                Some(name) if kinds.len() == 1 => Some(&name.text),
                _ => None,
            };
            for kind in kinds {
                if seen.insert(kind) {
                    members.push(Member { kind, name: name.cloned() });
                }
            }
        }
        members
    }

    fn splice(&self, expr: &Expr, inherited: &Inherited) -> Shape<Child> {
        match &expr.kind {
            ExprKind::Token { token, prefer } => {
                let child = self.child(ChildKind::Token(*token), expr.span, inherited);
                Shape::Leaf(Child { is_preferred: prefer.is_some(), ..child })
            }
            ExprKind::Rule(rule, _) => self.rule(*rule, expr.span, inherited),
            ExprKind::AnyToken { except } => {
                // It names no token, so only a label holds it.
                let leaf = |token| {
                    let holders = inherited.holders.clone();
                    Shape::Leaf(Child {
                        kind: ChildKind::Token(token),
                        is_preferred: false,
                        holders,
                    })
                };
                Shape::Choice(self.grammar.tokens_except(except).into_iter().map(leaf).collect())
            }
            ExprKind::End | ExprKind::Spacing(_) | ExprKind::Hook(_) => Shape::EMPTY,
            ExprKind::Sequence(parts) => self.sequence(parts, inherited),
            ExprKind::Choice(parts) => {
                Shape::Choice(parts.iter().map(|part| self.splice(part, inherited)).collect())
            }
            ExprKind::Optional { item, is_lazy: true } => {
                Shape::Choice(vec![Shape::EMPTY, self.splice(item, inherited)])
            }
            ExprKind::Optional { item, .. } => {
                Shape::Choice(vec![self.splice(item, inherited), Shape::EMPTY])
            }
            ExprKind::Repeat { item, separator, at_least_one, is_lazy } => Shape::Repeat {
                body: Box::new(self.splice(item, inherited)),
                separator: Box::new(match separator {
                    Some(separator) => self.splice(separator, &inherited.without_holders()),
                    None => Shape::EMPTY,
                }),
                at_least_one: *at_least_one,
                is_lazy: *is_lazy,
            },
            ExprKind::Labelled { label, item, .. } => {
                self.splice(item, &inherited.with_label(label))
            }
            ExprKind::Guard { .. } | ExprKind::Predicate { .. } | ExprKind::Condition { .. } => {
                Shape::Guard(expr.span)
            }
        }
    }

    /// A label on a group passes over its punctuation, unless that is all there is.
    fn sequence(&self, parts: &[Expr], inherited: &Inherited) -> Shape<Child> {
        let is_mixed = !parts.iter().all(|part| self.is_punctuation(part));
        let mut shapes = Vec::new();
        for part in parts {
            if is_mixed && self.is_punctuation(part) {
                shapes.push(self.splice(part, &inherited.without_holders()));
            } else {
                shapes.push(self.splice(part, inherited));
            }
        }
        if inherited.stops_at_values {
            for holder in &inherited.holders {
                number_parts(&mut shapes, &holder.key);
            }
        }
        Shape::Sequence(shapes)
    }

    fn rule(&self, rule: RuleId, span: Span, inherited: &Inherited) -> Shape<Child> {
        let grammar = self.grammar;
        if !grammar[rule].is_inline || inherited.stops_at_values && grammar.has_value(rule) {
            return Shape::Leaf(self.child(ChildKind::Rule(rule), span, inherited));
        }
        let mut inherited = inherited.clone();
        // There a label only hands the one child to the action.
        if self.single.contains(&rule) && grammar.has_value(rule) {
            inherited.hides_labels = true;
        }
        if self.unions.contains_key(&rule) {
            inherited.hold_by_name(ChildKind::Rule(rule), span);
            for holder in &mut inherited.holders {
                holder.union.get_or_insert(rule);
            }
        }
        let bodies = grammar[rule].alternatives.iter().map(|&id| &grammar[id].body);
        Shape::Choice(bodies.map(|body| self.splice(body, &inherited)).collect())
    }

    fn child(&self, kind: ChildKind, span: Span, inherited: &Inherited) -> Child {
        let mut inherited = inherited.clone();
        if self.has_name(kind) {
            inherited.hold_by_name(kind, span);
        }
        Child { kind, is_preferred: false, holders: inherited.holders }
    }

    /// A literal has none, except that a textbook's words, such as `id`, are names.
    fn has_name(&self, kind: ChildKind) -> bool {
        let Some(id) = kind.token() else { return true };
        let token = &self.grammar[id];
        let is_word = token.name.text.starts_with(char::is_alphabetic);
        token.origin != Origin::Literal || is_word && self.grammar.notation == Notation::Textbook
    }

    fn is_punctuation(&self, expr: &Expr) -> bool {
        is_guard(expr)
            || expr.descendants().all(|expr| match expr.kind {
                ExprKind::Token { token, .. } => self.grammar[token].literal.is_some(),
                ExprKind::Rule(..) | ExprKind::AnyToken { .. } => false,
                _ => true,
            })
    }
}

/// Tells a holder in which of a sequence's parts each of its children lies, if it holds several.
fn number_parts(shapes: &mut [Shape<Child>], key: &HolderKey) {
    let count_of = |shape: &Shape<Child>| shape.count(&|child| child.is_held_by(key));
    let held = Vec::from_iter(shapes.iter_mut().filter(|shape| count_of(shape).max > 0));
    let count = held.len();
    if count < 2 {
        return;
    }
    for (index, shape) in held.into_iter().enumerate() {
        let part = Part { index, count, is_single: count_of(shape) == Count::ONE };
        *shape = shape.replace(&|child| {
            let mut child = child.clone();
            for holder in child.holders.iter_mut().filter(|holder| holder.key == *key) {
                holder.part = Some(part);
            }
            Shape::Leaf(child)
        });
    }
}

fn is_guard(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Guard { .. } | ExprKind::Predicate { .. } | ExprKind::Condition { .. }
    )
}
