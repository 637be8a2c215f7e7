//! Names the function of each action, after what its alternative says and not after its place.
//!
//! ```text
//! expr = a:expr "+" b:expr #add     value = "true" | …     member = key ":" value
//! expr_add                          value_true             member
//! ```

use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::names::{Names, Scope, snake_case};
use crate::sorted::SortedMap;
use crate::typed::{ChildKind, Types, namesake};

#[derive(Default)]
pub(super) struct ActionNames {
    pub actions: SortedMap<AlternativeId, String>,
    pub fallbacks: SortedMap<RuleId, String>,
}

/// No word of a name begins with a digit, so none is that of a guard, such as `guard_0`.
pub(super) fn action_names(grammar: &Grammar, types: &Types, names: &Names) -> ActionNames {
    let mut scope = Scope::new("_action", &[]);
    let mut functions = ActionNames::default();
    let Some(plan) = &types.evaluator else { return functions };
    for &id in plan.actions.keys() {
        functions.actions.insert(id, scope.claim(&wish(grammar, names, id)));
    }
    for &rule in plan.fallbacks.keys() {
        let wish = format!("{}_fallback", snake_case(&grammar[rule].identifier));
        functions.fallbacks.insert(rule, scope.claim(&wish));
    }
    functions
}

fn wish(grammar: &Grammar, names: &Names, id: AlternativeId) -> String {
    let rule = &grammar[grammar[id].rule];
    let stem = snake_case(&rule.identifier);
    if let Some(name) = &grammar[id].name {
        return format!("{stem}_{}", snake_case(&name.text));
    }
    if rule.alternatives.len() == 1 {
        return stem;
    }
    let mark = match namesake(grammar, id) {
        ChildKind::Token(token) => names.token(token),
        ChildKind::Rule(other) => &grammar[other].identifier,
        ChildKind::End => "empty",
    };
    format!("{stem}_{}", snake_case(mark))
}
