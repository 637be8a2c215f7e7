//! Words the refusals that need no example: cycles and limits.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId};
use crate::lower::{Bnf, Role};
use crate::rewrite::{Cycle, CycleKind, Excess, MAX_RECURSION_SYMBOLS};
use crate::sorted::sort;
use crate::table::{MAX_INVENTION, MAX_ROWS, TooLarge};

/// The most rules that one message names.
const MAX_NAMED_RULES: usize = 8;

pub(crate) fn refuse_cycles(
    grammar: &Grammar,
    bnf: &Bnf,
    cycles: &[Cycle],
) -> Result<(), Vec<Diagnostic>> {
    let errors: Vec<_> = cycles.iter().map(|cycle| refuse_cycle(grammar, bnf, cycle)).collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn refuse_cycle(grammar: &Grammar, bnf: &Bnf, cycle: &Cycle) -> Diagnostic {
    let mut rules: Vec<_> =
        cycle.path.iter().map(|&id| grammar[bnf[id].rule].name.text.as_str()).collect();
    rules.dedup();
    let rule = rules[0];
    let path = if rules.len() == 1 { format!("{rule} -> {rule}") } else { rules.join(" -> ") };
    let is_loop = cycle.path.iter().all(|&id| bnf[id].role == Role::Group);

    match cycle.kind {
        CycleKind::ReadsNothing if is_loop => {
            let reason = "a loop in it can go round without reading a token";
            Diagnostic::error(format!("`{rule}` is ambiguous: {reason}"))
                .label(bnf[cycle.path[0]].span, "what this repeats can be empty")
                .help("make the repeated part match at least one token")
        }
        CycleKind::ReadsNothing => {
            let reason = "it can derive itself without reading a token";
            Diagnostic::error(format!("`{rule}` is ambiguous: {reason} ({path})"))
                .label(cycle.span, "everything beside this can be empty")
                .note("a sentence has one more tree for each time round the cycle")
                .help("make one step of the cycle match at least one token")
        }
        CycleKind::Hidden(before) => {
            let message =
                format!("`{rule}` is left-recursive behind something that can be empty ({path})");
            let help = "write the alternative twice: once without the first part, \
                and once with a part that is not empty";
            Diagnostic::error(message)
                .label(cycle.span, "this leads back to the rule")
                .label(before, "and this can come before it without reading a token")
                .note("no look-ahead can tell how many times it was empty")
                .help(help)
        }
        CycleKind::ThroughGuard => {
            Diagnostic::error(format!("a guard in `{rule}` needs its own answer ({path})"))
                .label(cycle.span, "this leads back to the guard without reading a token")
        }
    }
}

pub(crate) fn too_recursive(grammar: &Grammar, bnf: &Bnf, excess: Excess) -> Vec<Diagnostic> {
    let mut rules = Vec::from_iter(excess.members.iter().map(|&id| bnf[id].rule));
    sort(&mut rules);
    rules.dedup();
    let (named, others) = rules.split_at(rules.len().min(MAX_NAMED_RULES));
    let mut names: Vec<_> =
        named.iter().map(|&rule| format!("`{}`", grammar[rule].name.text)).collect();
    if !others.is_empty() {
        names.push(format!("{} more rules", others.len()));
    }

    let message = format!(
        "removing left recursion from {} is past the limit of {MAX_RECURSION_SYMBOLS} symbols",
        names.join(", ")
    );
    let mut error = Diagnostic::error(message);
    for &rule in named {
        error = error.at(grammar[rule].name.span);
    }
    vec![error]
}

pub(crate) fn too_large(grammar: &Grammar, excess: TooLarge) -> Vec<Diagnostic> {
    vec![match excess {
        TooLarge::Rows => Diagnostic::error(format!(
            "the table is past the limit of {MAX_ROWS} rows, or of as many cases in a row"
        ))
        .at(grammar[RuleId::START].name.span),
        TooLarge::Invention(rule) => {
            let name = &grammar[rule].name;
            Diagnostic::error(format!(
                "the shortest derivation of `{}` is past the limit of {MAX_INVENTION} symbols",
                name.text
            ))
            .at(name.span)
            .note("error recovery may have to invent it")
        }
    }]
}
