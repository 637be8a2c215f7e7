//! The rows that stand for no nonterminal. Each takes no token, and only checks the next one, so
//! that no engine needs an instruction for it.

use super::{Case, Op, Row, Test};
use crate::analyse::TokenSet;
use crate::grammar::{Grammar, HookCall, RuleId, Spacing, TokenId};
use crate::lower::{Bnf, Mark, Role};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// It objects to a second operator of a `none` level.
    Chain {
        level: u32,
    },
    /// It stands for `$`.
    End,
    Spacing(Spacing),
    Hook(HookCall),
}

/// Each purpose, with the first rule that needs it.
#[derive(Default)]
pub(super) struct Extras(Vec<(Purpose, RuleId)>);

/// What `Op::Report` says.
#[derive(Default)]
pub(super) struct Messages {
    pub all: Vec<String>,
}

impl Extras {
    /// The place of a purpose among the rows. It is added if it is new.
    pub(super) fn index(&mut self, purpose: Purpose, rule: RuleId) -> usize {
        if let Some(index) = self.0.iter().position(|&(known, _)| known == purpose) {
            return index;
        }
        self.0.push((purpose, rule));
        self.0.len() - 1
    }

    pub(super) fn rows(&self, grammar: &Grammar, bnf: &Bnf, messages: &mut Messages) -> Vec<Row> {
        let mut rows = Vec::new();
        for &(purpose, rule) in &self.0 {
            let mut follow = grammar.tokens().map(|(token, _)| token).collect();
            let mut role = Role::Tail;
            let cases = match purpose {
                Purpose::Chain { level } => chain_cases(grammar, bnf, level, messages),
                Purpose::End => {
                    follow = TokenSet::from_iter([TokenId::END]);
                    vec![Case { on: follow.clone(), ..Case::default() }]
                }
                Purpose::Hook(call) => {
                    role = Role::Hook(call);
                    vec![Case { tests: vec![Test::of_hook(grammar, call)], ..Case::default() }]
                }
                Purpose::Spacing(spacing) => {
                    role = Role::Spacing(spacing);
                    vec![Case { tests: vec![Test::Spacing(spacing)], ..Case::default() }]
                }
            };
            rows.push(Row {
                rule,
                role,
                #[cfg(feature = "unstable")]
                span: grammar[rule].name.span,
                parameters: 0,
                has_default: purpose != Purpose::End,
                shortest: cases.len() - 1,
                follow,
                cases,
            });
        }
        rows
    }
}

impl Messages {
    /// The index of a message, which is added if it is new.
    pub(super) fn index(&mut self, text: String) -> usize {
        if let Some(index) = self.all.iter().position(|message| *message == text) {
            return index;
        }
        self.all.push(text);
        self.all.len() - 1
    }
}

/// They report a second operator of a `none` level, which then parses as if the level were `left`.
fn chain_cases(grammar: &Grammar, bnf: &Bnf, level: u32, messages: &mut Messages) -> Vec<Case> {
    let listed = &grammar.precedence[level as usize - 1].tokens;
    let mut tokens = Vec::from_iter(listed.iter().map(|listed| listed.token));
    for token in bnf.unchained.get(&level).into_iter().flatten() {
        if !tokens.contains(token) {
            tokens.push(*token);
        }
    }
    let mut cases = Vec::new();
    for token in tokens {
        let name = grammar[token].display_name();
        let text = format!("{name} cannot be chained: it is non-associative, so group one side");
        let ops = vec![Op::Report(messages.index(text), Mark::Before(0))];
        cases.push(Case { on: TokenSet::from_iter([token]), ops, ..Case::default() });
    }
    cases.push(Case::default());
    cases
}
