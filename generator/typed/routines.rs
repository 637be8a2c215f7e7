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

use super::holdings::{Element, Holder, HolderKey, Holding, holdings, unanimous};
use super::problems::Problem;
use super::rust::{Code, Rust, RustAction, span_in};
use super::shape::{Cardinality, ChildKind, Count, Shape};
use super::splice::{Child, Splicer};
use super::tasks::{Action, Extent, Held, Parameter, Task, ValueStack};
use super::tuples::{self, Tuple};
use crate::grammar::{AlternativeId, Grammar, RuleId, Text, TokenId};
use crate::sorted::SortedMap;

/// As the name of a parameter, each would be a pattern.
const PRELUDE_VARIANTS: [&str; 4] = ["Some", "None", "Ok", "Err"];

pub(super) struct Routines {
    /// For each rule with a value, the first rule with the same type.
    pub owners: SortedMap<RuleId, RuleId>,
    /// `@error` alternatives have none, since they are never evaluated.
    pub routines: SortedMap<AlternativeId, Routine>,
    pub actions: SortedMap<AlternativeId, Action>,
    pub fallbacks: SortedMap<RuleId, Action>,
}

/// The tasks of one alternative.
pub(super) struct Routine {
    /// Those of its action, or the one value that it passes through.
    pub parameters: Vec<Parameter>,
    pub before: Vec<Task>,
    pub operands: Shape<Operand>,
    pub after: Vec<Task>,
}

pub(super) struct Operand {
    pub child: Child,
    /// What becomes of the child once it has been evaluated.
    pub after: Vec<Task>,
}

/// Returns `None` for a grammar without types and actions.
pub(super) fn plan(
    splicer: &Splicer<'_>,
    rust: &Rust,
    problems: &mut Vec<Problem>,
) -> Option<Routines> {
    let grammar = splicer.grammar;
    let mut owners = SortedMap::new();
    let mut by_type = SortedMap::new();
    for (id, rule) in grammar.rules() {
        if let Some(fallback) = rule.fallback.as_ref().filter(|_| !grammar.has_value(id)) {
            problems.push(Problem::FallbackWithoutValue(fallback.span));
        }
        if grammar.has_value(id) {
            let key = rust.types.get(&id).map_or("()", |written| written.code.key.as_str());
            owners.insert(id, *by_type.entry(key).or_insert(id));
        }
    }
    if owners.is_empty() {
        return None;
    }
    let unit = by_type.get("()").copied();
    let actions = SortedMap::new();
    let mut planner = Planner { splicer, grammar, rust, owners, unit, actions, problems };
    let mut routines = SortedMap::new();
    for (id, alternative) in grammar.alternatives() {
        if alternative.error.is_none() {
            let mut routine = planner.routine(id);
            if rust.fallbacks.contains_key(&alternative.rule) {
                routine.before.insert(0, Task::Protect);
                routine.after.push(Task::Fallback(alternative.rule));
            }
            routines.insert(id, routine);
        }
    }
    let fallbacks =
        grammar.rules().filter_map(|(id, _)| Some((id, planner.fallback(id)?))).collect();
    Some(Routines { owners: planner.owners, routines, actions: planner.actions, fallbacks })
}

struct Planner<'a> {
    splicer: &'a Splicer<'a>,
    grammar: &'a Grammar,
    rust: &'a Rust,
    owners: SortedMap<RuleId, RuleId>,
    /// The owner of the type `()`.
    unit: Option<RuleId>,
    actions: SortedMap<AlternativeId, Action>,
    problems: &'a mut Vec<Problem>,
}

/// How an alternative comes by its value.
#[derive(Default)]
struct Recipe {
    parameters: Vec<Parameter>,
    tuples: Vec<Tuple>,
    /// `None` if there is nothing to run.
    code: Option<Code>,
}

impl Planner<'_> {
    fn routine(&mut self, id: AlternativeId) -> Routine {
        let mut shape = self.splicer.operands(id);
        let Some(result) = self.stack_of(ChildKind::Rule(self.grammar[id].rule)) else {
            return self.gather(&shape, &[]);
        };
        let recipe = if let Some(text) = &self.grammar[id].action {
            self.written(id, text, &mut shape)
        } else if result.owner != self.unit {
            self.pass_through(id, &mut shape, result)
        } else {
            return Routine { after: vec![Task::Unit(result)], ..self.gather(&shape, &[]) };
        };
        let mut routine = self.gather(&shape, &recipe.parameters);
        if let Some(code) = recipe.code {
            let extent = self.extent(id, &code);
            if extent == Extent::Begun {
                routine.before.push(Task::Begin);
            }
            routine.after.push(Task::Act(id));
            // Without a label too, the value depends on the symbol that tells the alternative.
            for operand in routine.operands.first_required_mut() {
                if self.owner_of(operand.child.kind).is_none()
                    && !operand.after.contains(&Task::Show)
                {
                    operand.after.insert(0, Task::Show);
                }
            }
            let Recipe { parameters, tuples, .. } = recipe;
            self.actions.insert(id, Action { code, parameters, result, extent, tuples });
        }
        routine
    }

    fn fallback(&mut self, rule: RuleId) -> Option<Action> {
        let text = self.grammar[rule].fallback.as_ref()?;
        let written = self.rust.fallbacks.get(&rule)?;
        self.check_names(written, text, &[]);
        self.check_question_mark(rule, written, text);
        Some(Action {
            code: written.code.clone(),
            parameters: Vec::new(),
            result: self.stack_of(ChildKind::Rule(rule))?,
            extent: Extent::Unused,
            tuples: Vec::new(),
        })
    }

    /// The routine that fills the stacks of these parameters, and drops all other values.
    fn gather(&self, shape: &Shape<Child>, parameters: &[Parameter]) -> Routine {
        let mut before = Vec::new();
        for parameter in parameters {
            if parameter.cardinality != Cardinality::One
                && let Some(stack) = parameter.stack
            {
                before.push(Task::Open(stack));
            }
        }
        let operands = shape.replace(&|child| Shape::Leaf(self.operand(child, parameters)));
        Routine { parameters: parameters.to_vec(), before, operands, after: Vec::new() }
    }

    fn operand(&self, child: &Child, parameters: &[Parameter]) -> Operand {
        let mut after = Vec::new();
        let mut taker = None;
        let holders = parameters.iter().filter(|parameter| child.is_held_by(&parameter.key()));
        if holders.clone().any(|parameter| matches!(parameter.held, Held::Element(_))) {
            after.push(Task::Show);
        }
        for stack in holders.filter_map(|parameter| parameter.stack) {
            if stack.owner.is_some() {
                taker.get_or_insert(stack);
            } else {
                after.push(Task::Keep(stack));
            }
        }
        if let Some(from) = self.stack_of(child.kind) {
            match taker {
                Some(to) if to == from => {}
                Some(to) => after.push(Task::Move { from, to }),
                None => after.push(Task::Drop(from)),
            }
        }
        Operand { child: child.clone(), after }
    }

    /// Only the labels that the action mentions become its parameters.
    fn written(&mut self, id: AlternativeId, text: &Text, shape: &mut Shape<Child>) -> Recipe {
        let Some(action) = self.rust.actions.get(&id) else { return Recipe::default() };
        let mut labels = Vec::new();
        for holding in holdings(shape) {
            if let HolderKey::Label(name) = holding.key {
                labels.push(name.clone());
            }
        }
        let words = &action.code.words;
        let tuples = tuples::divide(shape, &labels, words, &|kind| self.owner_of(kind));
        let members = || tuples.iter().flat_map(|tuple| &tuple.members);
        let last = shape.last_mut().cloned();
        let mut parameters = Vec::new();
        let mut stacks = StackCounts::default();
        for holding in holdings(shape) {
            let HolderKey::Label(name) = holding.key else { continue };
            if !words.contains(name) && members().all(|member| member.label != *name) {
                continue;
            }
            let Some(held) = self.held(name, &holding) else { continue };
            let cardinality = holding.cardinality(shape);
            let is_last = last.as_ref().is_some_and(|child| child.is_held_by(holding.key));
            let stack = match held {
                Held::Value(owner) => Some(stacks.next_of(Some(owner))),
                Held::Element(_) if is_last && cardinality == Cardinality::One => None,
                Held::Element(_) => Some(stacks.next_of(None)),
            };
            parameters.push(Parameter { name: name.clone(), held, cardinality, stack });
        }
        self.check_moves(shape, &parameters);
        self.check_names(action, text, &labels);
        self.check_question_mark(self.grammar[id].rule, action, text);
        Recipe { parameters, tuples, code: Some(action.code.clone()) }
    }

    /// Returns `None` for a label that cannot be a parameter.
    fn held(&mut self, name: &str, holding: &Holding<'_>) -> Option<Held> {
        if PRELUDE_VARIANTS.contains(&name) {
            self.problems.push(Problem::UnusableLabel(name.to_owned(), holding.span));
            return None;
        }
        let element = holding.element();
        match unanimous(holding.kinds().map(|kind| self.owner_of(kind))) {
            Some(Some(owner)) => Some(Held::Value(owner)),
            Some(None) => Some(Held::Element(element)),
            None if matches!(element, Element::Union(_)) => Some(Held::Element(element)),
            None => {
                self.problems.push(Problem::MixedLabel(name.to_owned(), holding.span));
                None
            }
        }
    }

    /// A value is moved, so only one parameter can have it.
    fn check_moves(&mut self, shape: &Shape<Child>, parameters: &[Parameter]) {
        let takers = parameters.iter().filter(|parameter| matches!(parameter.held, Held::Value(_)));
        let keys: Vec<HolderKey> = takers.map(Parameter::key).collect();
        for child in shape.leaves() {
            let mut holders = child.holders.iter().filter(|holder| keys.contains(&holder.key));
            if let Some(outer) = holders.next()
                && let Some(inner) = holders.next()
            {
                self.problems.push(Problem::SharedValue { outer: outer.span, inner: inner.span });
                return;
            }
        }
    }

    fn check_names(&mut self, action: &RustAction, text: &Text, labels: &[String]) {
        for mention in action.variables.free(&self.rust.imports) {
            let is_given = match mention.name.as_str() {
                "span" | "source" => true,
                "ctx" => self.grammar.context.is_some(),
                _ => false,
            };
            if !is_given && !labels.contains(&mention.name) {
                self.problems.push(Problem::UnknownLabel {
                    name: mention.name.clone(),
                    span: span_in(text, mention.range.clone()),
                    labels: labels.to_vec(),
                });
            }
        }
    }

    fn check_question_mark(&mut self, rule: RuleId, action: &RustAction, text: &Text) {
        let Some(range) = action.variables.question_mark.clone() else { return };
        // In a rule of such a type, `?` has somewhere to go.
        let rule_type = self.grammar[rule].value_type.as_ref();
        let is_fallible = rule_type.is_some_and(|written| {
            written.text.contains("Option") || written.text.contains("Result")
        });
        if self.grammar.error.is_none() && !is_fallible {
            self.problems.push(Problem::NoErrorType(span_in(text, range)));
        }
    }

    /// Lets the value of the one typed symbol stay where it is. If its type is spelled
    /// differently, an action hands it on, so that rustc compares the types.
    fn pass_through(
        &mut self,
        id: AlternativeId,
        shape: &mut Shape<Child>,
        result: ValueStack,
    ) -> Recipe {
        let Some(owner) = self.only_type(id, shape) else { return Recipe::default() };
        let stack = ValueStack::first_of(owner);
        let parameter = Parameter {
            name: "value".to_owned(),
            held: Held::Value(owner),
            cardinality: Cardinality::One,
            stack: Some(stack),
        };
        let span = self.grammar[id].body.span;
        let holder = Holder::new(parameter.key(), span);
        *shape = shape.replace(&|child| {
            let is_typed = self.type_of(child).is_some();
            let holders = if is_typed { vec![holder.clone()] } else { Vec::new() };
            Shape::Leaf(Child { holders, ..*child })
        });
        let code = (stack != result).then(|| Code::giving(&parameter.name, span.start));
        Recipe { parameters: vec![parameter], tuples: Vec::new(), code }
    }

    /// The type of the one typed child. Any other number of them needs an action.
    fn only_type(&mut self, id: AlternativeId, shape: &Shape<Child>) -> Option<RuleId> {
        let count = shape.count(&|child| self.type_of(child).is_some());
        let owner = unanimous(shape.leaves().filter_map(|child| self.type_of(child)));
        if count == Count::ONE && owner.is_some() {
            return owner;
        }
        let is_undefined = |child: &Child| child.kind == ChildKind::Token(TokenId::UNKNOWN);
        if !shape.leaves().any(is_undefined) {
            let has_values = count.max > 0;
            self.problems.push(Problem::MissingAction { alternative: id, has_values });
        }
        None
    }

    fn extent(&self, id: AlternativeId, code: &Code) -> Extent {
        let alternative = &self.grammar[id];
        let needs_span = self.grammar.error.is_some() || code.words.contains("span");
        if !needs_span {
            Extent::Unused
        } else if !self.grammar[alternative.rule].is_inline {
            Extent::Node
        } else if self.splicer.is_single(&alternative.body) {
            Extent::LastChild
        } else {
            Extent::Begun
        }
    }

    /// The owner of the child's type, unless that is `()`.
    fn type_of(&self, child: &Child) -> Option<RuleId> {
        let owner = self.owner_of(child.kind);
        if owner == self.unit { None } else { owner }
    }

    fn owner_of(&self, kind: ChildKind) -> Option<RuleId> {
        let ChildKind::Rule(rule) = kind else { return None };
        self.owners.get(&rule).copied()
    }

    /// Where a child leaves its value.
    fn stack_of(&self, kind: ChildKind) -> Option<ValueStack> {
        self.owner_of(kind).map(ValueStack::first_of)
    }
}

/// How many stacks of each owner one action has taken.
#[derive(Default)]
struct StackCounts {
    taken: SortedMap<Option<RuleId>, usize>,
}

impl StackCounts {
    fn next_of(&mut self, owner: Option<RuleId>) -> ValueStack {
        let taken = self.taken.entry(owner).or_default();
        let stack = ValueStack { owner, number: *taken };
        *taken += 1;
        stack
    }
}

impl Parameter {
    pub(super) fn key(&self) -> HolderKey {
        HolderKey::Label(self.name.clone())
    }
}
