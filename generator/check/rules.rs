//! Declares the rules, and makes an instance of a rule with parameters for each use that needs one.

use super::arguments::Bindings;
use super::expressions::Resolver;
use super::instance_types::fill_in_type;
use super::instances::{Instances, Request};
use super::scope::{Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alternative, AlternativeId, Instance, Phrase, Rule, RuleId};
use crate::read::{self, File};

/// `None` if the instances are past a limit.
pub(super) fn resolve(
    file: &File,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<(Vec<Rule>, Vec<Alternative>)> {
    let mut rules = Vec::new();
    let mut bodies = Vec::new();
    for (index, written) in file.rules.iter().enumerate() {
        if written.parameters.is_empty() {
            let id = declare(file, written, &mut rules, scope, diagnostics);
            bodies.push(Body { written, id, bindings: Bindings::default() });
        } else {
            scope.define(&written.name, Meaning::Template(index), diagnostics);
        }
    }

    let mut instances = Instances::new(file, rules.len(), diagnostics);
    let mut alternatives = Vec::new();
    let mut resolved = Vec::new();
    // The latest instance goes first, so that those without end soon meet their limit.
    let mut pending = Vec::from_iter(bodies.into_iter().rev());
    while let Some(body) = pending.pop() {
        let Body { written, id, bindings } = &body;
        let rule = &mut rules[id.index()];
        let mut resolver =
            Resolver { scope, instances: &mut instances, diagnostics, id: *id, rule, bindings };
        let own = Vec::from_iter(
            written.alternatives.iter().map(|written| resolver.alternative(written)),
        );
        for alternative in own {
            rule.alternatives.push(AlternativeId::new(alternatives.len()));
            alternatives.push(alternative);
        }

        for request in instances.take_requests(diagnostics)? {
            let id = RuleId::new(rules.len());
            rules.push(instance(file, &request, scope, diagnostics));
            pending.push(Body { written: request.template, id, bindings: request.bindings });
        }
        resolved.push(body);
    }
    instances.report_unused(diagnostics);

    // After all alternatives, so that a literal's token is placed at its first use in one of them.
    for Body { written, id, .. } in resolved {
        for phrase in &written.phrases {
            rules[id.index()].phrases.push(resolve_phrase(phrase, scope, diagnostics));
        }
    }

    for rule in rules.iter_mut().filter(|rule| !rule.is_ordered) {
        let count = diagnostics.len();
        reject_what_needs_order(rule, &alternatives, diagnostics);
        // It was meant to be, so its ambiguities would only be the same mistake again.
        rule.is_ordered = diagnostics.len() > count;
    }

    check_entries(&mut rules, diagnostics);
    Some((rules, alternatives))
}

/// The alternatives that are written for a rule.
struct Body<'a> {
    written: &'a read::Rule,
    id: RuleId,
    bindings: Bindings,
}

/// A second definition is an error, but its alternatives join the first so that they are checked.
fn declare(
    file: &File,
    written: &read::Rule,
    rules: &mut Vec<Rule>,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> RuleId {
    let id = RuleId::new(rules.len());
    let earlier = scope.meaning(&written.name.text);
    scope.define(&written.name, Meaning::Rule(id), diagnostics);
    if let Some(Meaning::Rule(first)) = earlier {
        return first;
    }
    rules.push(Rule {
        is_entry: written.is_pub || id == RuleId::START,
        ..empty_rule(file, written)
    });
    id
}

fn instance(
    file: &File,
    request: &Request,
    scope: &Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Rule {
    let Request { template, bindings, used_at, .. } = request;
    let mut rule = empty_rule(file, template);
    rule.instance = Some(Instance { written_name: template.name.text.clone(), used_at: *used_at });
    rule.name.text = request.name.clone();
    rule.identifier = request.identifier.clone();
    rule.flags = bindings.flags.clone();
    if let Some(value_type) = &mut rule.value_type {
        match fill_in_type(file, &value_type.text, bindings, scope) {
            Ok(text) => value_type.text = text,
            Err(reason) => {
                let error =
                    Diagnostic::error(format!("`{}` has no type: {reason}", rule.name.text));
                diagnostics.push(error.at(value_type.span));
            }
        }
    }
    rule
}

fn empty_rule(file: &File, written: &read::Rule) -> Rule {
    Rule {
        name: written.name.clone(),
        identifier: written.name.text.clone(),
        instance: None,
        flags: Vec::new(),
        start: written.start,
        docs: written.docs.clone(),
        description: written.description.clone(),
        is_entry: false,
        is_inline: written.is_inline,
        is_ordered: written.is_ordered || file.is_ordered,
        value_type: written.value_type.clone(),
        alternatives: Vec::new(),
        phrases: Vec::new(),
        fallback: written.fallback.clone(),
    }
}

fn reject_what_needs_order(
    rule: &Rule,
    alternatives: &[Alternative],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let advice = format!("write `@ordered` before `{}`", rule.written_name());
    for id in &rule.alternatives {
        let alternative = &alternatives[id.index()];
        if let Some(span) = alternative.right {
            let error = Diagnostic::error("`@right` can stand only in an ordered rule")
                .at(span)
                .help(format!("{advice}, or give the operator a `right` line in `precedence`"));
            diagnostics.push(error);
        }
        for expr in alternative.body.descendants().filter(|expr| expr.is_lazy()) {
            let error =
                Diagnostic::error("a lazy option or loop can stand only in an ordered rule")
                    .label(expr.span, "the last `?` makes this take as little as it can")
                    .help(format!("{advice}; or, to make it optional, use parentheses: `(x+)?`"));
            diagnostics.push(error);
        }
    }
}

fn check_entries(rules: &mut [Rule], diagnostics: &mut Vec<Diagnostic>) {
    for (index, rule) in rules.iter_mut().enumerate() {
        if rule.is_entry && rule.is_inline {
            let is_start = RuleId::new(index) == RuleId::START;
            let role = if is_start { "the start rule" } else { "the `pub` rule" };
            let error =
                Diagnostic::error(format!("{role} `{}` cannot be `inline`", rule.name.text));
            diagnostics.push(error.label(rule.name.span, "this makes the root of a tree"));
            rule.is_inline = false;
        }
    }
}

fn resolve_phrase(
    written: &read::Phrase,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Phrase {
    let mut found = Vec::new();
    for mention in &written.found {
        if let Some(token) = scope.resolve_token(mention, diagnostics) {
            found.push(token);
        }
    }
    Phrase { place: written.place, found, message: written.message.clone() }
}
