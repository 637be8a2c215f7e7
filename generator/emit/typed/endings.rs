//! Writes the method that ends an alternative in eager evaluation: it gathers the arguments, calls
//! the action, and puts the result in the place of the children.

use askama::Template;

use super::Model;
use super::actions::{Extra, extras};
use super::view_names::ElementType;
use crate::emit::notation;
use crate::grammar::{AlternativeId, RuleId};
use crate::typed::{
    Cardinality, ChildKind, Ending, Evaluator, Gathering, Held, Parameter, Segment, ValueStack,
};

/// Returns `None` if the alternative has no more to do than forget its children.
pub(super) fn method<'a>(
    model: &'a Model<'_>,
    plan: &'a Evaluator,
    id: AlternativeId,
) -> Option<Method<'a>> {
    let Ending { rule, parameters, gathering } = &plan.eager.endings[&id];
    let owner = plan.owners.get(rule).copied();
    if owner.is_none() && !plan.eager.keeps_node(id) {
        return None;
    }
    let is_kept = plan.eager.kept.contains(&ChildKind::Rule(*rule));
    let arguments = Vec::from_iter(parameters.iter().map(|parameter| argument(model, parameter)));
    let value = match plan.actions.get(&id) {
        Some(action) => {
            Value::Action { function: model.action(id), extras: extras(&model.types.rust, action) }
        }
        None if owner.is_none() => Value::None,
        None if parameters.is_empty() => Value::Unit,
        None => Value::PassedThrough,
    };
    let result = owner.filter(|_| is_kept).map(|owner| model.stack(ValueStack::first_of(owner)));
    let steps = match gathering {
        _ if matches!(value, Value::PassedThrough) && is_kept && sole_value(gathering) == owner => {
            Steps::InPlace
        }
        Gathering::Nothing { drops_values } => Steps::Nothing { drops_values: *drops_values },
        Gathering::Counted(segments) => counted(model, segments, &arguments),
        Gathering::Matched(_) => Steps::Matched,
    };
    Some(Method {
        heading: notation::alternative(model.grammar, id),
        alternative: model.names.alternative(id),
        is_inline: model.grammar[*rule].is_inline,
        steps,
        arguments,
        value,
        result,
        is_fallible: model.grammar.error.is_some(),
        is_kept,
        is_viewed: plan.eager.viewed.contains(rule),
        has_views: !plan.eager.viewed.is_empty(),
    })
}

#[derive(Template)]
#[template(path = "typed/ending.rs.j2", escape = "none")]
pub(super) struct Method<'a> {
    heading: String,
    pub alternative: &'a str,
    pub is_inline: bool,
    steps: Steps,
    arguments: Vec<Argument<'a>>,
    value: Value<'a>,
    /// The stack for the value, unless that is dropped.
    result: Option<String>,
    is_fallible: bool,
    is_kept: bool,
    is_viewed: bool,
    has_views: bool,
}

enum Value<'a> {
    None,
    Unit,
    /// That of the one argument.
    PassedThrough,
    Action {
        function: String,
        extras: Vec<Extra<'a>>,
    },
}

struct Argument<'a> {
    /// Ends in `_`, as no other variable does.
    variable: String,
    source: Source<'a>,
    cardinality: Cardinality,
}

enum Source<'a> {
    LastToken,
    Stack(String),
    Child(ElementType<'a>),
}

enum Steps {
    /// The value that is passed through can stay on its stack.
    InPlace,
    Nothing {
        drops_values: bool,
    },
    Counted {
        /// If there is a segment of no fixed length, how many children the others have.
        fixed_children: Option<usize>,
        /// The last comes first, as it does on the stacks.
        takes: Vec<Take>,
    },
    Matched,
}

/// What is done with a segment. Its place and length may use the variable `others`.
struct Take {
    argument: Option<usize>,
    /// Where it has values that no argument takes.
    discarded: Option<String>,
    place: String,
    length: String,
}

/// The owner of the one value among the children.
fn sole_value(gathering: &Gathering) -> Option<RuleId> {
    let Gathering::Counted(segments) = gathering else { return None };
    let values = Vec::from_iter(segments.iter().filter(|segment| segment.owner.is_some()));
    match values[..] {
        [&Segment { parameter: Some(_), owner, length: Some(1) }] => owner,
        _ => None,
    }
}

fn argument<'a>(model: &'a Model<'_>, parameter: &Parameter) -> Argument<'a> {
    let source = match parameter.held {
        _ if parameter.is_last_token() => Source::LastToken,
        Held::Value(owner) => Source::Stack(model.stack(ValueStack::first_of(owner))),
        Held::Element(element) => Source::Child(model.views.element(element)),
    };
    Argument {
        variable: format!("{}_", parameter.name),
        source,
        cardinality: parameter.cardinality,
    }
}

fn counted(model: &Model<'_>, segments: &[Segment], arguments: &[Argument<'_>]) -> Steps {
    let mut takes = Vec::new();
    let mut fixed = 0;
    let mut has_others = false;
    for &Segment { parameter, owner, length } in segments {
        let place = match (has_others, fixed) {
            (false, _) => fixed.to_string(),
            (true, 0) => "others".to_owned(),
            (true, _) => format!("others + {fixed}"),
        };
        let is_taken = parameter.is_some_and(|index| arguments[index].is_value());
        let discarded = owner.filter(|_| !is_taken);
        takes.push(Take {
            argument: parameter,
            discarded: discarded.map(|owner| model.stack(ValueStack::first_of(owner))),
            place,
            length: length.map_or("others".to_owned(), |length| length.to_string()),
        });
        fixed += length.unwrap_or(0);
        has_others |= length.is_none();
    }
    takes.reverse();
    Steps::Counted { fixed_children: has_others.then_some(fixed), takes }
}

impl Argument<'_> {
    fn is_gathered(&self) -> bool {
        !matches!(self.source, Source::LastToken)
    }

    /// Whether it takes a value off a stack.
    fn is_value(&self) -> bool {
        matches!(self.source, Source::Stack(_))
    }
}

impl Method<'_> {
    fn is_in_place(&self) -> bool {
        matches!(self.steps, Steps::InPlace)
    }

    fn has_action(&self) -> bool {
        matches!(self.value, Value::Action { .. })
    }
}
