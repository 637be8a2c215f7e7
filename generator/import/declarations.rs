//! Spells each rule, token and fragment, as a head and its alternatives.

use super::expressions::{self, Phrase};
use crate::diagnostic::Span;
use crate::read::{File, Fragment, Matcher, Rule, Sequel, Token, Transition, TransitionKind};

pub(super) struct Declaration {
    /// Where its name stands in the sources, unless the reader has made it up.
    pub origin: Option<usize>,
    pub is_rule: bool,
    /// An index into [`File::modes`].
    pub mode: Option<usize>,
    /// A blank line stood before it, or before its comments.
    pub is_set_apart: bool,
    pub comments: Vec<Comment>,
    pub docs: Vec<String>,
    /// All before the `=`.
    pub head: String,
    pub branches: Vec<Branch>,
    /// What follows a `->`.
    pub commands: Vec<String>,
    /// Those between the last branch and the `;`.
    pub last_comments: Vec<Comment>,
}

/// An alternative, or a pattern.
pub(super) struct Branch {
    pub span: Span,
    pub phrase: Phrase,
    /// Its `@right`, its `@error` and its `#name`.
    pub marks: Vec<String>,
    pub above: Vec<Comment>,
    pub beside: Vec<Comment>,
}

pub(super) struct Comment {
    /// With its slashes.
    pub text: String,
    pub has_blank_line_after: bool,
}

/// The start rule comes first.
pub(super) fn of(file: &File) -> Vec<Declaration> {
    let rules = file.rules.iter().map(rule);
    rules.chain(file.tokens.iter().map(token)).chain(file.fragments.iter().map(fragment)).collect()
}

fn rule(rule: &Rule) -> Declaration {
    let mut branches = Vec::new();
    for alternative in &rule.alternatives {
        let mut branch = Branch::new(alternative.body.span, expressions::phrase(&alternative.body));
        if alternative.right.is_some() {
            branch.marks.push("@right".to_owned());
        }
        if let Some(message) = &alternative.error {
            branch.marks.push(format!("@error({:?})", message.text));
        }
        if let Some(name) = &alternative.name {
            branch.marks.push(format!("#{}", name.text));
        }
        branches.push(branch);
    }

    let name = &rule.name;
    let (modifier, origin) = match rule {
        // ANTLR has no such rules: this one holds a guard or a predicate.
        Rule { is_inline: true, .. } => ("inline ", None),
        Rule { is_pub: true, .. } => ("pub ", Some(name.span.start)),
        _ => ("", Some(name.span.start)),
    };
    let head = format!("{modifier}{}", name.text);
    Declaration { is_rule: true, ..Declaration::new(head, origin, &rule.docs, branches) }
}

fn token(token: &Token) -> Declaration {
    let keyword = if token.is_skipped { "skip" } else { "token" };
    let head = format!("{keyword} {}", expressions::mention(&token.subject));
    let span = token.subject.span();
    if token.patterns.is_empty() {
        let nothing = Branch::new(span, Phrase::Word("nothing".to_owned()));
        return Declaration::new(head, None, &token.docs, vec![nothing]);
    }

    let branches = token.patterns.iter().map(|pattern| branch(&pattern.matcher, pattern.span));
    let mut commands = Vec::from_iter(token.transitions.iter().map(transition));
    commands.extend(token.sequel.as_ref().map(sequel));
    let declaration = Declaration::new(head, Some(span.start), &token.docs, branches.collect());
    Declaration { mode: token.mode, commands, ..declaration }
}

fn fragment(Fragment { name, docs, matchers }: &Fragment) -> Declaration {
    let mut branches = Vec::new();
    // A literal has no span of its own.
    let mut span = name.span;
    for matcher in matchers {
        if let Matcher::Regex(regex) = matcher {
            span = regex.span;
        }
        branches.push(branch(matcher, span));
    }
    Declaration::new(format!("fragment {}", name.text), Some(name.span.start), docs, branches)
}

fn branch(matcher: &Matcher, span: Span) -> Branch {
    let word = match matcher {
        Matcher::Literal(literal) => literal.quoted(),
        Matcher::Regex(regex) => format!("/{}/", regex.text),
    };
    Branch::new(span, Phrase::Word(word))
}

fn transition(transition: &Transition) -> String {
    match &transition.kind {
        TransitionKind::Push(mode) => format!("push {}", mode.text),
        TransitionKind::Do(hook) => format!("do {}", hook.text),
        TransitionKind::Pop => "pop".to_owned(),
        TransitionKind::Switch(mode) => format!("switch {}", mode.text),
    }
}

fn sequel(sequel: &Sequel) -> String {
    match sequel {
        Sequel::As(target) => format!("as {}", expressions::mention(target)),
        Sequel::More(_) => "more".to_owned(),
    }
}

impl Declaration {
    fn new(head: String, origin: Option<usize>, docs: &[String], branches: Vec<Branch>) -> Self {
        Self {
            origin,
            is_rule: false,
            mode: None,
            is_set_apart: false,
            comments: Vec::new(),
            docs: docs.to_vec(),
            head,
            branches,
            commands: Vec::new(),
            last_comments: Vec::new(),
        }
    }
}

impl Branch {
    fn new(span: Span, phrase: Phrase) -> Self {
        Self { span, phrase, marks: Vec::new(), above: Vec::new(), beside: Vec::new() }
    }
}
