//! A predicate right after a token takes part in none of ANTLR's choices. It is a demand: the parse
//! is chosen without it, and has an error if it fails.
//!
//! ```text
//! s : NAME {this.isOf()}? e ;      s = NAME demand_is_of e;
//!                                  inline demand_is_of = @when(is_of) | @when(!is_of) @error("…");
//! ```

use super::syntax::{self, Code, Element, ElementKind, is_token_name};
use crate::diagnostic::Span;
use crate::grammar::Text;
use crate::hash::{HashMap, HashSet};
use crate::read::{Alternative, Expr, ExprKind, Rule};

#[derive(Default)]
pub(super) struct Demands {
    pub rules: Vec<Rule>,
    /// By the offset of each such predicate, the name of the rule that stands for it.
    pub names: HashMap<usize, String>,
}

pub(super) fn find(rules: &[syntax::Rule]) -> Demands {
    let mut demands = Demands::default();
    if rules.iter().flat_map(syntax::Rule::code).all(|(code, _)| code.is_action) {
        return demands;
    }
    let closed = rules_that_end_in_tokens(rules);
    let mut taken = HashSet::from_iter(rules.iter().map(|rule| rule.name.text.clone()));
    let mut by_call = HashMap::default();
    for element in rules.iter().flat_map(syntax::Rule::elements) {
        let ElementKind::Sequence(parts) = &element.kind else { continue };
        let mut follows_token = false;
        for part in parts {
            match &part.kind {
                ElementKind::Code(code) if follows_token && !code.is_action => {
                    let name = by_call.entry((&code.hook, code.negated)).or_insert_with(|| {
                        let rule = rule(code, part.span, &mut taken);
                        let name = rule.name.text.clone();
                        demands.rules.push(rule);
                        name
                    });
                    demands.names.insert(part.span.start, name.clone());
                }
                ElementKind::Code(_) => {}
                _ => follows_token = ends_in_token(part, &closed),
            }
        }
    }
    demands
}

/// A left-recursive rule is none of them, since it ends in the choice whether to go on.
fn rules_that_end_in_tokens(rules: &[syntax::Rule]) -> HashSet<&str> {
    let mut closed = HashSet::default();
    loop {
        let count = closed.len();
        // Most rules use only later ones.
        for syntax::Rule { name, alternatives, .. } in rules.iter().rev() {
            let is_closed = |body: &Element| {
                let first = body.descendants().find(|element| element.parts().is_empty());
                let is_left_recursive = first.is_some_and(
                    |it| matches!(&it.kind, ElementKind::Name(own) if own.text == name.text),
                );
                !is_left_recursive && ends_in_token(body, &closed)
            };
            if alternatives.iter().all(|alternative| is_closed(&alternative.body)) {
                closed.insert(name.text.as_str());
            }
        }
        if closed.len() == count {
            return closed;
        }
    }
}

/// Whether each way through the element takes a token after its last choice.
fn ends_in_token(element: &Element, closed: &HashSet<&str>) -> bool {
    match &element.kind {
        ElementKind::Name(name) => is_token_name(&name.text) || closed.contains(&*name.text),
        ElementKind::Sequence(parts) => parts
            .iter()
            .rfind(|part| !matches!(part.kind, ElementKind::Code(_)))
            .is_some_and(|last| ends_in_token(last, closed)),
        ElementKind::Choice(choices) => choices.iter().all(|it| ends_in_token(it, closed)),
        ElementKind::Labelled { item, .. } => ends_in_token(item, closed),
        ElementKind::Repeat { .. } | ElementKind::Code(_) => false,
        ElementKind::Literal { .. }
        | ElementKind::Set(_)
        | ElementKind::Any
        | ElementKind::Not(_) => true,
    }
}

fn rule(Code { hook, negated, .. }: &Code, span: Span, taken: &mut HashSet<String>) -> Rule {
    let text = |text| Text { text, span };
    let (word, sign) = if *negated { ("not_", "!") } else { ("", "") };
    let mut name = format!("demand_{word}{hook}");
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    let when = |negated| {
        let kind = ExprKind::Hook { is_action: false, negated, name: text(hook.clone()) };
        Alternative::new(Expr { kind, span })
    };
    let error = Some(text(format!("the predicate `{sign}{hook}` does not hold here")));
    let alternatives = vec![when(*negated), Alternative { error, ..when(!negated) }];
    Rule { is_inline: true, alternatives, ..Rule::new(text(name)) }
}
