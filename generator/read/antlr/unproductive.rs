//! ANTLR takes a rule that derives no sentence. Here every rule needs a derivation, which recovery may
//! have to invent, so such a rule gets one that no input has.
//!
//! ```text
//! list: item list;      becomes      list = item list | Impossible;   token Impossible = nothing;
//! ```

use super::vocabulary::Vocabulary;
use crate::diagnostic::Diagnostic;
use crate::grammar::Text;
use crate::graph;
use crate::hash::HashMap;
use crate::read::{Alternative, Expr, ExprKind, Mention, Rule};

pub(super) fn tolerate(
    rules: &mut [Rule],
    vocabulary: &mut Vocabulary,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let unproductive = unproductive_cycles(rules);
    let Some(&first) = unproductive.first() else { return };
    let token = vocabulary.fresh_name("Impossible");
    vocabulary.voids.insert(token.clone(), rules[first].name.span);

    for index in unproductive {
        let Text { text, span } = rules[index].name.clone();
        let warning = Diagnostic::warning(format!(
            "the rule `{text}` derives no sentence, so it never matches"
        ));
        diagnostics.push(warning.label(span, "each alternative needs a rule that never ends"));

        let mention = Mention::Name(Text { text: token.clone(), span });
        let body = Expr { kind: ExprKind::Mention { mention, prefer: None }, span };
        rules[index].alternatives.push(Alternative::new(body));
    }
}

/// The rules that derive no sentence through their own recursion.
fn unproductive_cycles(rules: &[Rule]) -> Vec<usize> {
    let names = rules.iter().map(|rule| rule.name.text.as_str());
    let indices: HashMap<&str, usize> = names.zip(0..).collect();
    let rule_of = |expr: &Expr| match &expr.kind {
        ExprKind::Mention { mention: Mention::Name(name), .. } => {
            indices.get(name.text.as_str()).copied()
        }
        _ => None,
    };

    let mut uses = Vec::from_iter(
        rules.iter().map(|rule| Vec::from_iter(rule.expressions().filter_map(rule_of))),
    );
    let is_productive = graph::least_fixed_point(&uses, |rule, is_productive| {
        let is_endless = |expr: &Expr| rule_of(expr).is_some_and(|used| !is_productive[used]);
        rules[rule].alternatives.iter().any(|alternative| ends(&alternative.body, &is_endless))
    });
    for used in &mut uses {
        used.retain(|&rule| !is_productive[rule]);
    }
    graph::cycles(&uses).into_iter().flatten().collect()
}

/// Like `grammar::Expr::derives`, but on what was read. The rules must be mended before their names
/// are resolved, because `ellone import` prints them in this form.
fn ends(expr: &Expr, is_endless: &dyn Fn(&Expr) -> bool) -> bool {
    match &expr.kind {
        ExprKind::Choice(branches) => branches.iter().any(|branch| ends(branch, is_endless)),
        ExprKind::Optional { .. } | ExprKind::Repeat { at_least_one: false, .. } => true,
        _ => !is_endless(expr) && expr.parts().all(|part| ends(part, is_endless)),
    }
}
