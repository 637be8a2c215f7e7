//! Turns an alternative into the shape of its children, and notes the labels that hold each.
//!
//! ```text
//! inline sign = "+" | "-";
//! term = sign? init:("=" expr)     becomes     ("+" {sign} | "-" {sign})? "=" expr {init}
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::limits::inline_rules_bottom_up;
use super::problems::Problem;
use super::shape::{Shape, Symbol};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Expr, ExprKind, Grammar, Notation, Origin, RuleId};

/// The inline rules that match one child of several kinds: each kind, and its `#name` if it has one.
pub(crate) type Choices = BTreeMap<RuleId, Vec<(Symbol, Option<String>)>>;

#[derive(Clone, Debug)]
pub(super) struct Child {
    pub symbol: Symbol,
    pub is_preferred: bool,
    pub holders: Vec<Holder>,
}

/// A label that holds a child, or the name that stands in for one.
#[derive(Clone, Debug)]
pub(super) struct Holder {
    pub key: Key,
    pub span: Span,
    /// The member of [`Choices`] through which it reaches the child.
    pub choice: Option<RuleId>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Label(String),
    Symbol(Symbol),
}

/// The type that a holder gives to each of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Token,
    View(RuleId),
    Choice(RuleId),
    Node,
    Child,
}

pub(super) struct Splicer<'g> {
    pub grammar: &'g Grammar,
    pub choices: Choices,
    /// The inline rules that always match exactly one child.
    single: BTreeSet<RuleId>,
}

/// Where in an alternative the splicer is.
#[derive(Clone, Default)]
struct Place {
    holders: Vec<Holder>,
    /// Leave inline rules that have a value as leaves.
    stops_at_values: bool,
    hides_labels: bool,
}

impl<'g> Splicer<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Result<Self, Problem> {
        let mut splicer = Self { grammar, choices: Choices::new(), single: BTreeSet::new() };
        for rule in inline_rules_bottom_up(grammar)? {
            let alternatives = &grammar[rule].alternatives;
            if alternatives.iter().all(|&id| splicer.is_single(&grammar[id].body)) {
                splicer.single.insert(rule);
                let members = splicer.members(alternatives);
                splicer.choices.extend((members.len() > 1).then_some((rule, members)));
            }
        }
        Ok(splicer)
    }

    /// The children that a node of this alternative has in the tree.
    pub(super) fn children(&self, id: AlternativeId) -> Shape<Child> {
        self.splice(&self.grammar[id].body, &Place::default())
    }

    /// The same as its action sees them: an inline rule with a value is one symbol.
    pub(super) fn operands(&self, id: AlternativeId) -> Shape<Child> {
        self.splice(&self.grammar[id].body, &Place { stops_at_values: true, ..Place::default() })
    }

    /// Whether it always matches exactly one child.
    pub(super) fn is_single(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Token { .. } => true,
            ExprKind::Rule(rule) => !self.grammar[*rule].is_inline || self.single.contains(rule),
            ExprKind::Labelled { item, .. } => self.is_single(item),
            ExprKind::Choice(items) => items.iter().all(|item| self.is_single(item)),
            ExprKind::Sequence(items) => {
                let mut items = items.iter().filter(|item| !is_guard(item));
                items.next().is_some_and(|item| self.is_single(item)) && items.next().is_none()
            }
            _ => false,
        }
    }

    fn members(&self, alternatives: &[AlternativeId]) -> Vec<(Symbol, Option<String>)> {
        let (mut members, mut seen) = (Vec::new(), BTreeSet::new());
        for &id in alternatives {
            let symbols: Vec<Symbol> = self.children(id).leaves().map(|it| it.symbol).collect();
            let name = self.grammar[id].name.as_ref().filter(|_| symbols.len() == 1);
            let new = symbols.into_iter().filter(|&symbol| seen.insert(symbol));
            members.extend(new.map(|symbol| (symbol, name.map(|name| name.text.clone()))));
        }
        members
    }

    fn splice(&self, expr: &Expr, place: &Place) -> Shape<Child> {
        let unheld = || Place { holders: Vec::new(), ..*place };
        match &expr.kind {
            ExprKind::Token { token, prefer } => {
                self.leaf(Symbol::Token(*token), prefer.is_some(), expr.span, place)
            }
            ExprKind::Rule(rule) => self.rule(*rule, expr.span, place),
            ExprKind::Sequence(items) => {
                // A label on a group passes over its punctuation, unless that is all there is.
                let is_mixed = !items.iter().all(|item| self.is_punctuation(item));
                let splice = |item| match is_mixed && self.is_punctuation(item) {
                    true => self.splice(item, &unheld()),
                    false => self.splice(item, place),
                };
                Shape::Sequence(items.iter().map(splice).collect())
            }
            ExprKind::Choice(items) => {
                Shape::Choice(items.iter().map(|item| self.splice(item, place)).collect())
            }
            ExprKind::Optional(item) => Shape::Choice(vec![self.splice(item, place), Shape::EMPTY]),
            ExprKind::Repeat { item, separator, at_least_one } => Shape::Repeat {
                item: Box::new(self.splice(item, place)),
                separator: Box::new(
                    separator.as_ref().map_or(Shape::EMPTY, |it| self.splice(it, &unheld())),
                ),
                at_least_one: *at_least_one,
            },
            ExprKind::Labelled { item, .. } if place.hides_labels => self.splice(item, place),
            ExprKind::Labelled { label, item } => {
                let (mut place, key) = (place.clone(), Key::Label(label.text.clone()));
                if place.holders.iter().all(|holder| holder.key != key) {
                    place.holders.push(Holder { key, span: label.span, choice: None });
                }
                self.splice(item, &place)
            }
            ExprKind::Guard { .. } | ExprKind::Predicate { .. } => Shape::Guard(expr.span),
        }
    }

    fn rule(&self, rule: RuleId, span: Span, place: &Place) -> Shape<Child> {
        let has_value = || has_value(self.grammar, rule);
        if !self.grammar[rule].is_inline || place.stops_at_values && has_value() {
            return self.leaf(Symbol::Rule(rule), false, span, place);
        }
        let mut place = place.clone();
        // There a label only hands the one child to the action.
        place.hides_labels |= self.single.contains(&rule) && has_value();
        if self.choices.contains_key(&rule) {
            if place.holders.is_empty() {
                let key = Key::Symbol(Symbol::Rule(rule));
                place.holders.push(Holder { key, span, choice: None });
            }
            place.holders.iter_mut().for_each(|it| it.choice = it.choice.or(Some(rule)));
        }
        let alternatives = self.grammar[rule].alternatives.iter();
        Shape::Choice(alternatives.map(|&id| self.splice(&self.grammar[id].body, &place)).collect())
    }

    fn leaf(&self, symbol: Symbol, is_preferred: bool, span: Span, place: &Place) -> Shape<Child> {
        let has_name = match symbol {
            Symbol::Token(token) if self.grammar[token].origin == Origin::Literal => {
                let is_word = self.grammar[token].name.text.starts_with(char::is_alphabetic);
                is_word && self.grammar.notation == Notation::Textbook
            }
            _ => true,
        };
        let mut holders = place.holders.clone();
        if holders.is_empty() && has_name {
            holders.push(Holder { key: Key::Symbol(symbol), span, choice: None });
        }
        Shape::Leaf(Child { symbol, is_preferred, holders })
    }

    fn is_punctuation(&self, expr: &Expr) -> bool {
        is_guard(expr)
            || expr.descendants().all(|expr| match expr.kind {
                ExprKind::Token { token, .. } => self.grammar[token].literal.is_some(),
                ExprKind::Rule(_) => false,
                _ => true,
            })
    }
}

impl Child {
    pub(super) fn is_held_by(&self, key: &Key) -> bool {
        self.holders.iter().any(|holder| holder.key == *key)
    }
}

/// One holder of an alternative, with every place where it holds a child.
pub(super) struct Holding<'s> {
    pub key: &'s Key,
    pub children: Vec<(&'s Holder, Symbol)>,
}

impl Holding<'_> {
    /// The narrowest type that fits all its children.
    pub(super) fn element(&self) -> Element {
        let (holder, first) = self.children[0];
        let all = |test: &dyn Fn(Symbol) -> bool| self.children.iter().all(|it| test(it.1));
        match (holder.choice, first) {
            (Some(rule), _) if self.children.iter().all(|it| it.0.choice == holder.choice) => {
                Element::Choice(rule)
            }
            (_, Symbol::Rule(rule)) if all(&|it| it == first) => Element::View(rule),
            _ if all(&|it| matches!(it, Symbol::Token(_))) => Element::Token,
            _ if all(&|it| matches!(it, Symbol::Rule(_))) => Element::Node,
            _ => Element::Child,
        }
    }
}

/// In the order written.
pub(super) fn holdings(shape: &Shape<Child>) -> Vec<Holding<'_>> {
    let (mut holdings, mut places) = (Vec::new(), BTreeMap::new());
    for child in shape.leaves() {
        for holder in &child.holders {
            let place = *places.entry(&holder.key).or_insert_with(|| {
                holdings.push(Holding { key: &holder.key, children: Vec::new() });
                holdings.len() - 1
            });
            holdings[place].children.push((holder, child.symbol));
        }
    }
    holdings
}

/// Whether the rule has a type, or has actions and so the type `()`.
pub(super) fn has_value(grammar: &Grammar, rule: RuleId) -> bool {
    let rule = &grammar[rule];
    rule.value_type.is_some() || rule.alternatives.iter().any(|&id| grammar[id].action.is_some())
}

fn is_guard(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Guard { .. } | ExprKind::Predicate { .. })
}
