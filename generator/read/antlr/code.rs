//! Code in ANTLR's target language cannot run. Actions are dropped. What would change the parse, a
//! predicate or a `superClass`, is refused, or else left for the author of an imported grammar to write.

use heck::ToSnakeCase;

use super::assemble::Assembly;
use super::syntax::{self, ElementKind};
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Text;
use crate::hash::{HashMap, HashSet};
use crate::read::{Alternative, Expr, ExprKind, Mention, Rule};

/// Of a file's actions, a warning points at so many.
const MAX_ACTIONS_SHOWN: usize = 3;

/// A piece of code that decides what is parsed.
pub(crate) struct Obstacle {
    pub kind: ObstacleKind,
    #[cfg_attr(not(feature = "unstable"), expect(dead_code, reason = "`ellone import` prints it"))]
    pub code: String,
    pub span: Span,
}

pub(crate) enum ObstacleKind {
    /// It has become a guard that calls the function with this path.
    ParserPredicate {
        #[cfg_attr(
            not(feature = "unstable"),
            expect(dead_code, reason = "`ellone import` prints it")
        )]
        function: String,
    },
    LexerPredicate,
    SuperClass,
}

pub(super) fn warn_of_actions(assembly: &Assembly, diagnostics: &mut Vec<Diagnostic>) {
    for unit in assembly.units.iter().filter(|unit| !unit.actions.is_empty()) {
        let message = match unit.actions.len() {
            1 => "an action in this file is dropped, since it cannot run".to_owned(),
            count => format!("{count} actions in this file are dropped, since they cannot run"),
        };
        let mut warning = Diagnostic::warning(message)
            .note("the parser is as if they were not there, also if they set a token's text, type or channel")
            .help("do their work in a visitor, or run `ellone import` and write them in Rust");
        for &span in unit.actions.iter().take(MAX_ACTIONS_SHOWN) {
            warning = warning.at(span);
        }
        diagnostics.push(warning);
    }
}

pub(super) fn obstacles(assembly: &Assembly, guards: &Guards) -> Vec<Obstacle> {
    let mut obstacles = Vec::new();
    for Text { text, span } in assembly.units.iter().filter_map(|unit| unit.super_class.clone()) {
        obstacles.push(Obstacle { kind: ObstacleKind::SuperClass, code: text, span });
    }
    for (code, span) in assembly.parser_rules.iter().flat_map(predicates) {
        let kind =
            ObstacleKind::ParserPredicate { function: guards.functions[call(code).1].path() };
        obstacles.push(Obstacle { kind, code: call(code).1.to_owned(), span });
    }
    for (code, span) in assembly.lexer_rules.iter().flat_map(predicates) {
        obstacles.push(Obstacle {
            kind: ObstacleKind::LexerPredicate,
            code: code.to_owned(),
            span,
        });
    }
    obstacles
}

impl Obstacle {
    pub(super) fn refusal(&self) -> Diagnostic {
        let (message, help) = match self.kind {
            ObstacleKind::ParserPredicate { .. } => (
                "this predicate cannot run, and the parser would differ without it",
                "run `ellone import`: it makes a guard of the predicate, which calls a Rust function of yours",
            ),
            ObstacleKind::LexerPredicate => (
                "this predicate cannot run, and the tokens would differ without it",
                "run `ellone import`, and say the same with patterns and modes, or bring your own lexer",
            ),
            ObstacleKind::SuperClass => (
                "this `superClass` cannot run, and it may change the tokens or the parse",
                "remove the option if the class only serves actions; else run `ellone import`, and write its work anew",
            ),
        };
        Diagnostic::error(message).at(self.span).help(help)
    }
}

fn predicates(rule: &syntax::Rule) -> impl Iterator<Item = (&str, Span)> {
    rule.elements().filter_map(|element| match &element.kind {
        ElementKind::Predicate(code) => Some((code.as_str(), element.span)),
        _ => None,
    })
}

/// The functions that the parser's predicates become.
pub(super) struct Guards {
    /// By their code, without a leading `!`.
    functions: HashMap<String, Function>,
}

struct Function {
    name: String,
    /// The names of the inline rules that hold its guard, and its negation.
    rules: [String; 2],
}

impl Function {
    fn path(&self) -> String {
        format!("crate::predicates::{}", self.name)
    }

    fn guard(&self, negated: bool, span: Span) -> ExprKind {
        ExprKind::Predicate { negated, function: Text { text: self.path(), span } }
    }
}

impl Guards {
    pub(super) fn new(assembly: &Assembly, vocabulary: &mut Vocabulary) -> Self {
        let mut functions = HashMap::default();
        let mut names = HashSet::default();
        for rule in &assembly.parser_rules {
            for (code, _) in predicates(rule) {
                let (_, code) = call(code);
                if functions.contains_key(code) {
                    continue;
                }
                let mut name = function_name(code, &rule.name.text);
                if !names.insert(name.clone()) {
                    name = format!("{name}_{}", functions.len() + 1);
                }
                let rules =
                    ["if", "unless"].map(|word| vocabulary.fresh_name(&format!("{word}_{name}")));
                functions.insert(code.to_owned(), Function { name, rules });
            }
        }
        Self { functions }
    }

    /// A guard, or the name of an inline rule that begins with one.
    pub(super) fn expr(&self, code: &str, span: Span, begins_branch: bool) -> ExprKind {
        let (negated, code) = call(code);
        let function = &self.functions[code];
        if begins_branch {
            return function.guard(negated, span);
        }
        let name = Text { text: function.rules[usize::from(negated)].clone(), span };
        ExprKind::Mention { mention: Mention::Name(name), prefer: None }
    }

    /// The inline rules that these rules use.
    pub(super) fn rules(&self, users: &[Rule]) -> Vec<Rule> {
        let mut unused = HashMap::default();
        for function in self.functions.values() {
            unused.extend(function.rules.iter().zip([(function, false), (function, true)]));
        }

        let mut rules = Vec::new();
        for expr in users.iter().flat_map(Rule::expressions) {
            if let ExprKind::Mention { mention: Mention::Name(name), .. } = &expr.kind
                && let Some((function, negated)) = unused.remove(&name.text)
            {
                let guard = Expr { kind: function.guard(negated, name.span), span: name.span };
                let body = Expr { kind: ExprKind::Sequence(vec![guard]), span: name.span };
                rules.push(Rule {
                    is_inline: true,
                    alternatives: vec![Alternative::new(body)],
                    ..Rule::new(name.clone())
                });
            }
        }
        rules
    }
}

/// Whether the code is the negation of one call, and the code without that.
fn call(code: &str) -> (bool, &str) {
    match code.strip_prefix('!') {
        Some(rest) if called_name(rest).is_some() => (true, rest.trim_start()),
        _ => (false, code),
    }
}

/// The `isType` of `this.isType()`.
fn called_name(code: &str) -> Option<&str> {
    let path = code.trim().strip_suffix("()")?;
    let is_path = path
        .chars()
        .all(|character| character.is_ascii_alphanumeric() || "_.->$".contains(character));
    let name = path.rsplit(['.', '>', '$']).next()?;
    if is_path && name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        Some(name)
    } else {
        None
    }
}

/// After the method that the code calls, or else after its rule.
fn function_name(code: &str, rule: &str) -> String {
    match called_name(code).map(str::to_snake_case) {
        // A word by itself may be one of Rust's.
        Some(name) if name.contains('_') => name,
        Some(word) => format!("{word}_holds"),
        None => format!("{}_holds", rule.to_snake_case()),
    }
}
