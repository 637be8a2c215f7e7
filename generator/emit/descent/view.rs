//! Hands the functions to their templates.

use askama::Template;

use super::{Arm, Function, Plan, Statement, Variable, visit};
use crate::analyse::TokenSet;
use crate::diagnostic::Diagnostic;
use crate::emit::lexer::Parts;
use crate::emit::vocabulary::{NamedSet, Vocabulary, is_huge};
use crate::emit::{docs, format, notation};
use crate::lower::Role;
use crate::table::{RowId, Test};

/// So many functions are laid out at a time, since their syntax tree is forty times their text.
const BATCH: usize = 100;
/// What the template has around them.
const BEFORE_FUNCTIONS: &str = "Parser<'_, O> {\n";
const AFTER_FUNCTIONS: &str = "    }\n}\n";

pub(in crate::emit) fn render(
    words: &Vocabulary,
    plan: &Plan,
    parts: Parts,
) -> Result<String, Diagnostic> {
    let functions = functions(words, plan, parts)?;
    let mut patterns = Vec::new();
    let mut predicates = Vec::new();
    for NamedSet { name, tokens } in &words.sets {
        let pattern = |indent| (name.as_str(), format::fill(&words.tokens(tokens), " | ", indent));
        if !is_huge(tokens) && functions.contains(&format!("{name}!")) {
            patterns.push(pattern(4));
        } else if is_huge(tokens) && functions.contains(&format!("among::{name}(")) {
            predicates.push(pattern(12));
        }
    }
    Ok(crate::emit::render(&Patterns { patterns, predicates })? + &functions)
}

/// Each batch is laid out in a module of its own, and its functions then join those of the first.
fn functions(words: &Vocabulary, plan: &Plan, parts: Parts) -> Result<String, Diagnostic> {
    let mut module = String::new();
    for batch in Vec::from_iter(&plan.functions).chunks(BATCH) {
        let text = format::pretty(&crate::emit::render(&Functions { words, plan, parts, batch })?)?;
        match text.split_once(BEFORE_FUNCTIONS) {
            Some((_, rest)) if module.ends_with(AFTER_FUNCTIONS) => {
                module.truncate(module.len() - AFTER_FUNCTIONS.len());
                module.push('\n');
                module.push_str(rest);
            }
            _ => module.push_str(&text),
        }
    }
    Ok(module)
}

/// The sets that the functions share, as macros, since they stand in patterns.
#[derive(Template)]
#[template(path = "parser/patterns.rs.j2", escape = "none")]
struct Patterns<'a> {
    /// Each name, with its pattern.
    patterns: Vec<(&'a str, String)>,
    /// The same for the huge sets, which are functions.
    predicates: Vec<(&'a str, String)>,
}

#[derive(Template)]
#[template(path = "parser/descent.rs.j2", escape = "none")]
struct Functions<'a> {
    words: &'a Vocabulary<'a>,
    plan: &'a Plan,
    parts: Parts,
    batch: &'a [(&'a RowId, &'a Function)],
}

impl Functions<'_> {
    fn docs(&self, id: &RowId) -> String {
        let grammar = self.words.grammar;
        let row = &self.words.table[*id];
        let rule = docs::code(&grammar[row.rule].name.text);
        let summary = match row.role {
            Role::Rule => return docs::block(&notation::rule(grammar, row.rule)),
            Role::Operand(level) => format!("{rule}, without the operators below level {level}."),
            Role::Group => format!("A part of {rule}."),
            Role::Seed => format!("The alternatives of {rule} that are not left-recursive."),
            Role::Tail => format!("The rest of {rule}, after what has been read."),
            Role::Hook(call) => format!("{}.", docs::code(&self.words.grammar.written_call(call))),
            Role::Spacing(spacing) => format!("{}.", docs::code(spacing.written())),
            Role::Alias(token) => format!(
                "{}, or a token that may stand for it.",
                docs::code(&grammar[token].name.text)
            ),
        };
        format!("/// {summary}\n")
    }

    /// The names of a function's marks. Those that only an error production wanted are not used.
    fn parameters(&self, id: &RowId, function: &Function) -> Vec<String> {
        let count = self.words.table[*id].parameters;
        if function.checks_depth {
            return (0..count).map(|index| variable(&index)).collect();
        }
        let mut names = vec![String::from("_"); count];
        visit(&function.body, &mut |statement| {
            for used in statement.variables() {
                if let Some(name) = names.get_mut(*used) {
                    *name = variable(used);
                }
            }
        });
        names
    }

    fn body<'a>(&'a self, function: &'a Function) -> BlockView<'a> {
        BlockView {
            words: self.words,
            plan: self.plan,
            function,
            statements: &function.body,
            is_body: true,
        }
    }
}

#[derive(Template, Clone, Copy)]
#[template(path = "parser/block.rs.j2", escape = "none")]
struct BlockView<'a> {
    words: &'a Vocabulary<'a>,
    plan: &'a Plan,
    function: &'a Function,
    statements: &'a [Statement],
    /// It is a whole function's, and so has a value.
    is_body: bool,
}

impl<'a> BlockView<'a> {
    fn inner(&self, statements: &'a [Statement]) -> String {
        Self { statements, is_body: false, ..*self }.to_string()
    }

    /// What follows an arm's condition, which may have eaten the token.
    fn consequence(&self, arm: &'a Arm) -> String {
        match self.eaten(arm) {
            Some(_) => self.inner(&arm.body[1..]),
            None => self.inner(&arm.body),
        }
    }

    /// The token, if `eat` can both test it and take it.
    fn eaten(&self, arm: &Arm) -> Option<String> {
        let is_plain = arm.tests.is_empty()
            && self.level(arm).is_none()
            && arm.body.first() == Some(&Statement::Bump);
        if is_plain { self.only(&arm.on) } else { None }
    }

    fn pattern(&self, tokens: &TokenSet) -> String {
        match self.words.set_name(tokens) {
            Some(name) => format!("{name}!()"),
            None => self.words.tokens(tokens).join(" | "),
        }
    }

    /// The set's name, if a function tests for it.
    fn huge(&self, tokens: &TokenSet) -> Option<&str> {
        if is_huge(tokens) { self.words.set_name(tokens) } else { None }
    }

    /// The token's name, if the set has just one.
    fn only(&self, tokens: &TokenSet) -> Option<String> {
        let mut tokens = tokens.iter();
        let first = tokens.next()?;
        if tokens.next().is_none() { Some(self.words.token(&first)) } else { None }
    }

    /// An operator's level, if some caller leaves it out.
    fn level(&self, arm: &Arm) -> Option<u32> {
        arm.level.filter(|&level| level < self.function.highest_min)
    }

    fn is_labelled(&self, label: &usize, body: &[Statement]) -> bool {
        let mut is_target = false;
        visit(body, &mut |statement| is_target |= *statement == Statement::Continue(*label));
        is_target
    }

    /// Whether the block can be a match arm without braces.
    fn is_expression(&self, block: &[Statement]) -> bool {
        let [only] = block else { return false };
        only.blocks().is_empty() && !matches!(only, Statement::Mark(_) | Statement::Report(_))
    }

    fn only_fails(&self, block: &[Statement]) -> bool {
        block == [Statement::Fail]
    }

    fn ends_in_value(&self) -> bool {
        self.is_body
            && matches!(self.statements.last(), Some(Statement::Call(..) | Statement::Expect(_)))
    }

    fn variable(&self, index: &Variable) -> String {
        variable(index)
    }
}

fn variable(index: &Variable) -> String {
    if *index == 0 { "start".into() } else { format!("start{}", index + 1) }
}
