//! Plans how each alternative gathers the arguments of its action.
//!
//! Values wait on stacks. A rule leaves its value on the first stack of its type, and each further
//! label of that type has a stack of its own. Tokens and views wait as positions in the tree.
//!
//! ```text
//! call -> E = f:Name "(" head:expr rest:expr* ")" => { … }
//!
//! Open(E 1)   Name Keep(positions 0)   "("   expr   (expr Move(E 0, E 1))*   ")"   Act
//! ```

use std::collections::BTreeMap;

use super::ops::{Action, Extent, Held, Op, Parameter, Stack};
use super::problems::Problem;
use super::rust::{Code, Rust, locate};
use super::shape::{Cardinality, Count, Shape, Symbol};
use super::splice::{Child, Element, Holder, Holding, Key, Splicer, has_value, holdings};
use crate::grammar::{AlternativeId, Grammar, RuleId, Text, TokenId};

pub(super) struct Scopes {
    /// For each rule with a value, the first rule with the same type.
    pub owners: BTreeMap<RuleId, RuleId>,
    /// `@error` alternatives have none, since they are never evaluated.
    pub scopes: BTreeMap<AlternativeId, Scope>,
    pub actions: BTreeMap<AlternativeId, Action>,
}

pub(super) struct Scope {
    pub before: Vec<Op>,
    /// Each operand, and what follows it.
    pub operands: Shape<(Child, Vec<Op>)>,
    pub after: Vec<Op>,
}

/// Returns `None` for a grammar without types and actions.
pub(super) fn plan(
    splicer: &Splicer<'_>,
    rust: &Rust,
    problems: &mut Vec<Problem>,
) -> Option<Scopes> {
    let grammar = splicer.grammar;
    let mut by_type = BTreeMap::new();
    let valued = grammar.rules().map(|(id, _)| id).filter(|&id| has_value(grammar, id));
    let key = |id| rust.types.get(&id).map_or("()", |code| code.key.as_str());
    let owners = valued.map(|id| (id, *by_type.entry(key(id)).or_insert(id))).collect();
    let planner = Planner { splicer, grammar, rust, owners, unit: by_type.get("()").copied() };
    if planner.owners.is_empty() {
        return None;
    }
    let (mut scopes, mut actions) = (BTreeMap::new(), BTreeMap::new());
    for (id, _) in grammar.alternatives().filter(|(_, it)| it.error.is_none()) {
        let (scope, action) = planner.alternative(id, problems);
        scopes.insert(id, scope);
        actions.extend(action.map(|action| (id, action)));
    }
    Some(Scopes { owners: planner.owners, scopes, actions })
}

struct Planner<'a> {
    splicer: &'a Splicer<'a>,
    grammar: &'a Grammar,
    rust: &'a Rust,
    owners: BTreeMap<RuleId, RuleId>,
    /// The owner of the type `()`.
    unit: Option<RuleId>,
}

impl Planner<'_> {
    fn alternative(
        &self,
        id: AlternativeId,
        problems: &mut Vec<Problem>,
    ) -> (Scope, Option<Action>) {
        let mut shape = self.splicer.operands(id);
        let result = self.stack_of(Symbol::Rule(self.grammar[id].rule));
        let mut after = Vec::new();
        let (code, parameters) = match (&self.grammar[id].action, result) {
            (Some(text), _) => self.written(id, text, &mut shape, problems),
            (None, Some(result)) if result.owner != self.unit => {
                self.pass_through(id, &mut shape, result, problems)
            }
            (None, _) => {
                after.extend(result.map(Op::Unit));
                (None, Vec::new())
            }
        };
        let operand = |child: &Child| Shape::Leaf((child.clone(), self.ops(child, &parameters)));
        let operands = shape.replace(&operand);
        let lists = parameters.iter().filter(|it| it.cardinality != Cardinality::One);
        let mut before: Vec<Op> = lists.filter_map(|it| it.stack).map(Op::Open).collect();
        let action = code.zip(result).map(|(code, result)| {
            let extent = self.extent(id, &code);
            before.extend((extent == Extent::Begun).then_some(Op::Begin));
            after.push(Op::Act(id));
            Action { code, parameters, result, extent }
        });
        (Scope { before, operands, after }, action)
    }

    /// Only the labels that the action mentions become its parameters.
    fn written(
        &self,
        id: AlternativeId,
        text: &Text,
        shape: &mut Shape<Child>,
        problems: &mut Vec<Problem>,
    ) -> (Option<Code>, Vec<Parameter>) {
        let Some((code, _)) = self.rust.actions.get(&id) else { return (None, Vec::new()) };
        let last = shape.last_mut().cloned();
        let (mut labels, mut parameters, mut stacks) = (Vec::new(), Vec::new(), BTreeMap::new());
        for holding in holdings(shape) {
            let Key::Label(name) = holding.key else { continue };
            labels.push(name.clone());
            if !code.words.contains(name) {
                continue;
            }
            let Ok(held) = self.held(name, &holding).map_err(|it| problems.push(it)) else {
                continue;
            };
            let cardinality = shape.count(&|child| child.is_held_by(holding.key)).cardinality();
            let is_last = last.as_ref().is_some_and(|child| child.is_held_by(holding.key));
            let owner = match held {
                Held::Value(owner) => Some(Some(owner)),
                Held::Element(_) if is_last && cardinality == Cardinality::One => None,
                Held::Element(_) => Some(None),
            };
            let stack = owner.map(|owner| {
                let number = *stacks.entry(owner).and_modify(|count| *count += 1).or_insert(0);
                Stack { owner, number }
            });
            parameters.push(Parameter { name: name.clone(), held, cardinality, stack });
        }
        self.check_moves(shape, &parameters, problems);
        self.check_names(id, text, &labels, problems);
        (Some(code.clone()), parameters)
    }

    fn held(&self, name: &str, holding: &Holding<'_>) -> Result<Held, Problem> {
        let span = holding.children[0].0.span;
        if ["Some", "None", "Ok", "Err"].contains(&name) {
            return Err(Problem::UnusableLabel(name.to_owned(), span));
        }
        let owners = holding.children.iter().map(|&(_, symbol)| self.stack_of(symbol)?.owner);
        let (first, element) = (owners.clone().next().flatten(), holding.element());
        match (first, owners.clone().all(|owner| owner == first), element) {
            (Some(owner), true, _) => Ok(Held::Value(owner)),
            (None, true, _) | (_, false, Element::Choice(_)) => Ok(Held::Element(element)),
            _ => Err(Problem::MixedLabel(name.to_owned(), span)),
        }
    }

    /// A value is moved, so only one parameter can have it.
    fn check_moves(
        &self,
        shape: &Shape<Child>,
        parameters: &[Parameter],
        problems: &mut Vec<Problem>,
    ) {
        let takes_value = |key: &Key| {
            parameters.iter().any(|it| matches!(it.held, Held::Value(_)) && it.key() == *key)
        };
        problems.extend(shape.leaves().find_map(|child| {
            let mut takers = child.holders.iter().filter(|holder| takes_value(&holder.key));
            Some(Problem::SharedValue(takers.next()?.span, takers.next()?.span))
        }));
    }

    fn check_names(
        &self,
        id: AlternativeId,
        text: &Text,
        labels: &[String],
        problems: &mut Vec<Problem>,
    ) {
        let variables = &self.rust.actions[&id].1;
        let given =
            ["span", "source"].into_iter().chain(self.grammar.context.as_ref().map(|_| "ctx"));
        let is_known = |name: &String| labels.contains(name) || given.clone().any(|it| it == name);
        for mention in variables.free(&self.rust.imports).filter(|it| !is_known(&it.name)) {
            let (name, span) = (mention.name.clone(), locate(text, mention.range.clone()));
            problems.push(Problem::UnknownLabel { name, span, labels: labels.to_vec() });
        }
        // In a rule of such a type, `?` has somewhere to go.
        let rule_type = self.grammar[self.grammar[id].rule].value_type.as_ref();
        let is_fallible = rule_type
            .is_some_and(|it| ["Option", "Result"].iter().any(|word| it.text.contains(word)));
        if self.grammar.error.is_none() && !is_fallible {
            let place = variables.question_mark.clone();
            problems.extend(place.map(|range| Problem::NoErrorType(locate(text, range))));
        }
    }

    /// Lets the value of the one typed symbol stay where it is. If its type is spelled
    /// differently, an action hands it on, so that rustc compares the types.
    fn pass_through(
        &self,
        id: AlternativeId,
        shape: &mut Shape<Child>,
        result: Stack,
        problems: &mut Vec<Problem>,
    ) -> (Option<Code>, Vec<Parameter>) {
        let typed = |child: &Child| self.stack_of(child.symbol).filter(|it| it.owner != self.unit);
        let mut stacks = shape.leaves().filter_map(typed);
        let stack = stacks.next().filter(|&first| stacks.all(|stack| stack == first));
        drop(stacks);
        let count = shape.count(&|child| typed(child).is_some());
        let (Some(Stack { owner: Some(owner), .. }), Count::ONE) = (stack, count) else {
            let is_undefined = |child: &Child| child.symbol == Symbol::Token(TokenId::UNKNOWN);
            if !shape.leaves().any(is_undefined) {
                problems
                    .push(Problem::MissingAction { alternative: id, has_values: count.max > 0 });
            }
            return (None, Vec::new());
        };
        let (name, held) = ("value".to_owned(), Held::Value(owner));
        let parameter = Parameter { name, held, cardinality: Cardinality::One, stack };
        let holder =
            Holder { key: parameter.key(), span: self.grammar[id].body.span, choice: None };
        *shape = shape.replace(&|child| {
            let holders = typed(child).map(|_| holder.clone()).into_iter().collect();
            Shape::Leaf(Child { holders, ..*child })
        });
        let code = Code { text: "{ value }".to_owned(), ..Code::default() };
        ((stack != Some(result)).then_some(code), vec![parameter])
    }

    /// What becomes of a child once it has been evaluated.
    fn ops(&self, child: &Child, parameters: &[Parameter]) -> Vec<Op> {
        let holders = parameters.iter().filter(|it| child.is_held_by(&it.key()));
        let (taker, keepers): (Vec<Stack>, _) =
            holders.filter_map(|it| it.stack).partition(|stack| stack.owner.is_some());
        let moved = match (self.stack_of(child.symbol), taker.first()) {
            (Some(from), Some(&to)) => (from != to).then_some(Op::Move(from, to)),
            (from, _) => from.map(Op::Drop),
        };
        keepers.into_iter().map(Op::Keep).chain(moved).collect()
    }

    fn extent(&self, id: AlternativeId, code: &Code) -> Extent {
        let alternative = &self.grammar[id];
        if self.grammar.error.is_none() && !code.words.contains("span") {
            Extent::Unused
        } else if !self.grammar[alternative.rule].is_inline {
            Extent::Node
        } else if self.splicer.is_single(&alternative.body) {
            Extent::LastChild
        } else {
            Extent::Begun
        }
    }

    /// Where the symbol leaves its value.
    fn stack_of(&self, symbol: Symbol) -> Option<Stack> {
        let Symbol::Rule(rule) = symbol else { return None };
        Some(Stack { owner: Some(*self.owners.get(&rule)?), number: 0 })
    }
}

impl Parameter {
    fn key(&self) -> Key {
        Key::Label(self.name.clone())
    }
}
