//! What can be wrong with labels, types and actions, and how to say it.

use super::automaton::MAX_STEPS;
use super::limits::{MAX_DEPTH, MAX_SPLICED};
use super::scan::MAX_TOKENS;
use crate::diagnostic::{Diagnostic, Edit, Span};
use crate::grammar::{AlternativeId, Grammar, RuleId};

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Use,
    Type,
    Action,
    Path,
}

pub(super) enum Problem {
    InvalidRust { piece: Piece, message: String, span: Span },
    StrayLifetime(Span),
    NoErrorType(Span),
    FallbackWithoutValue(Span),
    RepeatedLabel { name: String, first: Span, second: Span },
    UnknownLabel { name: String, span: Span, labels: Vec<String> },
    UnusableLabel(String, Span),
    MixedLabel(String, Span),
    SharedValue { outer: Span, inner: Span },
    MissingAction { alternative: AlternativeId, has_values: bool },
    Indistinct { alternative: AlternativeId, guard: Span },
    RustTooLong(Piece, Span),
    SplicedTooLarge(RuleId),
    SplicedTooDeep(RuleId),
    TooIntricate(AlternativeId),
    NoThread(std::io::Error),
}

impl Problem {
    pub(super) fn is_limit(&self) -> bool {
        matches!(self, Self::SplicedTooLarge(_) | Self::SplicedTooDeep(_) | Self::TooIntricate(_))
    }

    pub(super) fn word(self, grammar: &Grammar) -> Diagnostic {
        let error = Diagnostic::error;
        let rule_of = |id: AlternativeId| &grammar[grammar[id].rule].name.text;
        match self {
            Self::InvalidRust { piece, message, span } => {
                error(format!("this {} is not valid Rust: {message}", piece.name())).at(span)
            }
            Self::StrayLifetime(span) => error(
                "this type needs the lifetime `'src`, `'static` or that of the context".into(),
            )
            .at(span)
            .help("a value borrows from the source as `&'src str` does")
            .note("the context may declare one more lifetime: `context &'arena Arena;`"),
            Self::NoErrorType(span) => {
                error("this action uses `?`, but the grammar has no error type".into())
                    .at(span)
                    .help("declare one: `error MyError;`")
            }
            Self::FallbackWithoutValue(span) => {
                error("this rule has a `@fallback`, but no value".into())
                    .at(span)
                    .help("give the rule a type: `rule -> Type = …;`")
            }
            Self::RepeatedLabel { name, first, second } => error(format!(
                "the label `{name}` is repeated"
            ))
            .at(second)
            .label(first, "first used here")
            .help("rename one of them, or write each as `label+:item` to gather them in a list"),
            Self::UnknownLabel { name, span, labels } => unknown_label(&name, span, &labels),
            Self::UnusableLabel(name, span) => {
                error(format!("the label `{name}` cannot be a Rust variable"))
                    .at(span)
                    .help("rename it")
            }
            Self::MixedLabel(name, span) => {
                error(format!("the label `{name}` holds values of different types"))
                    .at(span)
                    .help("label each symbol by itself, or move the group into a rule with a type")
            }
            Self::SharedValue { outer, inner } => {
                error("two labels of this action hold the same value".into())
                    .at(inner)
                    .label(outer, "this one holds it too")
                    .help("a value is moved, so use only one of them")
            }
            Self::MissingAction { alternative, has_values } => {
                missing_action(grammar, alternative, has_values)
            }
            Self::Indistinct { alternative, guard } => {
                let rule = rule_of(alternative);
                error(format!("the same children of `{rule}` fit different labels or actions"))
                    .at(grammar[alternative].body.span)
                    .label(guard, "the tree does not record what a guard chose")
                    .help("move the guarded part into a rule of its own that is not `inline`")
            }
            Self::RustTooLong(piece, span) => error(format!(
                "this {} is over the limit of {MAX_TOKENS} Rust tokens",
                piece.name()
            ))
            .at(span)
            .help("move the code into a module of your own"),
            Self::SplicedTooLarge(rule) => {
                error(format!("inline rules add more than the limit of {MAX_SPLICED} symbols"))
                    .label(grammar[rule].name.span, "the limit is passed in this rule")
                    .help("remove `inline` from a rule that is used many times")
            }
            Self::SplicedTooDeep(rule) => {
                error(format!("inline rules nest deeper than the limit of {MAX_DEPTH} levels"))
                    .label(grammar[rule].name.span, "the limit is passed in this rule")
                    .help("remove `inline` from a rule in the chain")
            }
            Self::TooIntricate(alternative) => {
                let rule = rule_of(alternative);
                error(format!("telling the children of `{rule}` apart takes more than the limit of {MAX_STEPS} steps"))
                    .at(grammar[alternative].body.span)
                    .help("move part of it into a rule of its own that is not `inline`")
            }
            Self::NoThread(cause) => {
                error(format!("cannot start a thread to check the grammar: {cause}"))
            }
        }
    }
}

fn missing_action(grammar: &Grammar, id: AlternativeId, has_values: bool) -> Diagnostic {
    let rule = &grammar[grammar[id].rule];
    let why = if has_values {
        "a value passes through only from exactly one typed symbol"
    } else {
        "nothing here has a value that could pass through"
    };
    Diagnostic::error(format!("this alternative of `{}` is missing an action", rule.name.text))
        .label(grammar[id].body.span, why)
        .label(rule.value_type.as_ref().unwrap_or(&rule.name).span, "it must give this type")
        .help("add `=> { … }` after it")
}

fn unknown_label(name: &str, span: Span, labels: &[String]) -> Diagnostic {
    let note = if labels.is_empty() {
        "this alternative has no labels".to_owned()
    } else {
        format!("this alternative has `{}`", labels.join("`, `"))
    };
    let error = Diagnostic::error(format!("unknown label `{name}`")).at(span).note(note);
    if name == "ctx" {
        error.help("declare its type: `context MyContext;`")
    } else if let Some(label) = mistyped_as(name, labels) {
        error.fix(format!("did you mean `{label}`?"), [Edit::replace(span, label)])
    } else {
        error.help(format!(
            "write `{name}:` before a symbol; if it is a function, import it with `use`"
        ))
    }
}

/// The label that `name` may be a slip for.
fn mistyped_as<'a>(name: &str, labels: &'a [String]) -> Option<&'a String> {
    /// With slips any denser, the two are different words.
    const LETTERS_PER_SLIP: usize = 3;
    let slips = |label: &str| strsim::damerau_levenshtein(label, name);
    let nearest = labels.iter().min_by_key(|label| slips(label))?;
    (slips(nearest) * LETTERS_PER_SLIP <= name.len()).then_some(nearest)
}

impl Piece {
    fn name(self) -> &'static str {
        match self {
            Self::Use => "`use` declaration",
            Self::Type => "type",
            Self::Action => "action",
            Self::Path => "path",
        }
    }
}
