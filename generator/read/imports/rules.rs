//! Joins the rules of a grammar's files, and carries out their `|=` and `override`.

use crate::diagnostic::Diagnostic;
use crate::hash::HashMap;
use crate::read::{File, Rule, RuleRole};

/// Where a rule is among the joined ones.
struct Entry {
    index: usize,
    /// The file that first defined it.
    home: usize,
    /// The file whose definition counts.
    owner: usize,
}

/// Takes the rules out of the files, which each come after those that they import.
///
/// The start rule comes first. It is the first new rule of the file that was opened first and has
/// one. `turn_of_file` tells that order, by an offset in the file.
pub(super) fn join(
    files: &mut [File],
    turn_of_file: impl Fn(usize) -> Option<usize>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let mut rules: Vec<Rule> = Vec::new();
    let mut entries: HashMap<String, Entry> = HashMap::default();
    let mut starts = Vec::new();
    for (number, file) in files.iter_mut().enumerate() {
        let first_new = rules.len();
        for mut rule in std::mem::take(&mut file.rules) {
            rule.is_ordered |= file.is_ordered && rule.role != RuleRole::Extension;
            let imported = entries.get_mut(&rule.name.text).filter(|entry| entry.home != number);
            match (rule.role, imported) {
                (RuleRole::Definition, None) => {
                    let entry = Entry { index: rules.len(), home: number, owner: number };
                    entries.entry(rule.name.text.clone()).or_insert(entry);
                    rules.push(rule);
                }
                (RuleRole::Definition, Some(entry)) => {
                    diagnostics.push(defined_again(&rule, &rules[entry.index]));
                    extend(&mut rules[entry.index], rule);
                }
                (RuleRole::Extension, Some(entry)) => {
                    diagnostics.extend(other_parameters(&rule, &rules[entry.index]));
                    extend(&mut rules[entry.index], rule);
                }
                (RuleRole::Override, Some(entry)) => {
                    if entry.owner == number {
                        diagnostics.push(overridden_twice(&rule, &rules[entry.index]));
                    }
                    entry.owner = number;
                    rules[entry.index] = rule;
                }
                (RuleRole::Extension | RuleRole::Override, None) => {
                    diagnostics.push(not_imported(&rule));
                    match entries.get(&rule.name.text) {
                        Some(entry) => extend(&mut rules[entry.index], rule),
                        None => rules.push(rule),
                    }
                }
            }
        }
        starts.extend(rules.get(first_new).map(|rule| (turn_of_file(rule.start), first_new)));
    }
    rules.rotate_left(starts.iter().min().map_or(0, |&(_, start)| start));
    rules
}

fn extend(rule: &mut Rule, extension: Rule) {
    rule.alternatives.extend(extension.alternatives);
    rule.phrases.extend(extension.phrases);
    rule.docs.extend(extension.docs);
    rule.is_ordered |= extension.is_ordered;
    rule.fallback = extension.fallback.or(rule.fallback.take());
    rule.description = extension.description.or(rule.description.take());
}

fn defined_again(rule: &Rule, imported: &Rule) -> Diagnostic {
    Diagnostic::error(format!("`{}` is defined in another file too", rule.name.text))
        .at(rule.name.span)
        .label(imported.name.span, "first defined here")
        .help("write `override` before it to replace that rule, or `|=` to add to it")
}

/// The added alternatives use the imported rule's parameters, so they must call them the same.
fn other_parameters(rule: &Rule, imported: &Rule) -> Option<Diagnostic> {
    let names = |rule: &Rule| Vec::from_iter(rule.parameters.iter().map(|name| name.text.clone()));
    if names(rule) == names(imported) {
        return None;
    }
    let error =
        Diagnostic::error(format!("`|=` must repeat the parameters of `{}`", rule.name.text));
    Some(error.at(rule.name.span).label(imported.name.span, "defined here"))
}

fn overridden_twice(rule: &Rule, first: &Rule) -> Diagnostic {
    Diagnostic::error(format!("this file overrides `{}` twice", rule.name.text))
        .at(rule.name.span)
        .label(first.name.span, "first here")
}

fn not_imported(rule: &Rule) -> Diagnostic {
    let verb = if rule.role == RuleRole::Extension { "add to" } else { "override" };
    Diagnostic::error(format!("there is no imported rule `{}` to {verb}", rule.name.text))
        .at(rule.name.span)
        .help("import the file that has it, or define it here with a plain `=`")
}
