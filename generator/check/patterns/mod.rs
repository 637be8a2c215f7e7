//! Turns written patterns into matchers, and fills in their fragments.

mod before;
mod budget;
mod folding;
mod recursion;
mod regex;

use regex_syntax::ast::Ast;

use self::budget::Budget;
use self::regex::{MAX_DEPTH, Tree, too_deep};
use super::hooks::Hooks;
use super::misnamed::{defined_twice, undefined};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{HookCall, HookRole, Matcher, Notation, Recursion, Text};
use crate::hash::HashMap;
use crate::read::{self, File, Fragment, Mention};
use crate::sorted::SortedSet;

/// Looking for the nearest spelling reads every fragment, so it ends after this many messages.
const MAX_MESSAGES_WITH_SUGGESTIONS: usize = 100;

pub(super) struct Patterns<'a> {
    pub hooks: &'a mut Hooks,
    /// Those that are declared as such, and then one for each token that a pattern can use.
    fragments: Vec<Definition<'a>>,
    declared_count: usize,
    /// The first fragment of each name.
    indices: HashMap<&'a str, usize>,
    expansions: Vec<Expansion>,
    is_used: Vec<bool>,
    /// The number of fragments that are being expanded.
    nesting: u32,
    budget: Budget,
    has_unread_pattern: bool,
}

#[derive(Clone)]
struct Definition<'a> {
    name: &'a Text,
    matchers: Vec<&'a read::Matcher>,
}

/// How far the filling in of a fragment's own fragments has come.
enum Expansion {
    Waiting,
    UnderWay,
    Done(Tree),
    /// The reason has been reported.
    Failed,
}

impl<'a> Patterns<'a> {
    /// Reads and checks all fragments, whether they are used or not.
    pub(super) fn new(
        file: &'a File,
        hooks: &'a mut Hooks,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let declared_count = file.fragments.len();
        let mut fragments = Vec::new();
        for Fragment { name, matchers, .. } in &file.fragments {
            fragments.push(Definition { name, matchers: matchers.iter().collect() });
        }
        fragments.extend(file.tokens.iter().filter_map(as_fragment));

        let mut indices = HashMap::default();
        let mut is_used = vec![false; fragments.len()];
        for (index, Definition { name, .. }) in fragments.iter().enumerate() {
            let first = *indices.entry(name.text.as_str()).or_insert(index);
            if first != index && index < declared_count {
                diagnostics.push(defined_twice(&name.text, name.span, fragments[first].name.span));
                // One message about it is enough.
                is_used[index] = true;
            }
        }

        let mut patterns = Self {
            hooks,
            expansions: fragments.iter().map(|_| Expansion::Waiting).collect(),
            fragments,
            declared_count,
            indices,
            is_used,
            nesting: 0,
            budget: Budget::default(),
            has_unread_pattern: false,
        };
        for index in 0..declared_count {
            if matches!(patterns.expansions[index], Expansion::Waiting) {
                patterns.expand(index, diagnostics);
            }
        }
        patterns
    }

    pub(super) fn compile(
        &mut self,
        pattern: &read::Pattern,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Matcher> {
        let matcher = match &pattern.matcher {
            read::Matcher::Literal(literal) => Matcher::Literal(literal.clone()),
            read::Matcher::Regex(written) => {
                let tree = self.read(written, diagnostics)?;
                Matcher::Regex(regex::translate(&tree.ast, written, diagnostics)?)
            }
        };

        if matches!(&matcher, Matcher::Regex(hir) if recursion::is_left_recursive(hir)) {
            let message = "this pattern comes back to itself before it has matched a character";
            let help = "write what repeats as a loop, with `*` or `+`";
            diagnostics.push(Diagnostic::error(message).at(pattern.span).help(help));
            return None;
        }
        if pattern.until.is_some()
            && (matcher.is_recursive() || matcher.sees_the_end() || matcher.has_predicate())
        {
            let message =
                r"the opener of an `until` cannot contain itself, or hold `\z` or a predicate";
            diagnostics.push(Diagnostic::error(message).at(pattern.span));
            return None;
        }

        let has_group =
            matches!(&matcher, Matcher::Regex(hir) if hir.properties().explicit_captures_len() > 0);
        if let Some(until) = &pattern.until
            && until.closer.text.contains("$1")
            && !has_group
        {
            let message = "`$1` stands for the opener's first group, but the opener has none";
            diagnostics.push(Diagnostic::error(message).at(until.closer.span));
            return None;
        }
        Some(matcher)
    }

    pub(super) fn report_unused(&self, notation: Notation, diagnostics: &mut Vec<Diagnostic>) {
        // A pattern that could not be read may be the one that uses it.
        if self.has_unread_pattern {
            return;
        }
        let declared = &self.fragments[..self.declared_count];
        for (Definition { name, .. }, &is_used) in declared.iter().zip(&self.is_used) {
            if !is_used {
                let message = format!("the fragment `{}` is never used", name.text);
                let help = match notation {
                    #[cfg(feature = "antlr")]
                    Notation::Antlr => "use it in a lexer rule, or remove it".to_owned(),
                    _ => format!("a pattern uses it as `(?&{})`", name.text),
                };
                diagnostics.push(Diagnostic::warning(message).at(name.span).help(help));
            }
        }
    }

    fn expand(&mut self, index: usize, diagnostics: &mut Vec<Diagnostic>) -> Option<Tree> {
        self.expansions[index] = Expansion::UnderWay;
        self.nesting += 1;

        let Definition { name, matchers } = self.fragments[index].clone();
        let mut trees = Vec::new();
        for matcher in &matchers {
            if let Some(tree) = self.read_branch(matcher, name.span, diagnostics) {
                trees.push(tree);
            }
        }

        self.nesting -= 1;
        if trees.len() < matchers.len() {
            self.expansions[index] = Expansion::Failed;
            return None;
        }
        let mut tree = regex::either(trees);
        if tree.calls.remove(&index) {
            tree = regex::enclose(tree, index);
        }
        // A tree that calls the fragments around it is of no use elsewhere.
        self.expansions[index] =
            if tree.calls.is_empty() { Expansion::Done(tree.clone()) } else { Expansion::Waiting };
        Some(tree)
    }

    /// One of the patterns of the fragment whose name stands at `name`.
    fn read_branch(
        &mut self,
        matcher: &read::Matcher,
        name: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Tree> {
        match matcher {
            read::Matcher::Literal(literal) => {
                self.read(&Text { text: regex::of_literal(literal), span: name }, diagnostics)
            }
            read::Matcher::Regex(written) => {
                let tree = self.read(written, diagnostics)?;
                // Only here can a mistake be shown in the fragment's own text.
                regex::translate(&tree.ast, written, diagnostics)?;
                Some(tree)
            }
        }
    }

    /// The regex with its fragments filled in.
    fn read(&mut self, written: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<Tree> {
        let Some(mut tree) = self.parse(written, diagnostics) else {
            self.has_unread_pattern = true;
            return None;
        };
        let is_sound = self.fill_in(&mut tree, written, diagnostics);
        if tree.depth > MAX_DEPTH {
            diagnostics.push(too_deep(written.span));
            return None;
        }
        self.budget.spend(budget::cost_of_folding(&tree.ast), written.span, diagnostics)?;
        if is_sound { Some(tree) } else { None }
    }

    fn parse(&mut self, written: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<Tree> {
        let size = budget::cost_of_text(&written.text);
        self.budget.spend(size, written.span, diagnostics)?;
        match regex::parse(written) {
            Ok(ast) => Some(Tree { ast, depth: 0, size, calls: SortedSet::new() }),
            Err(error) => {
                diagnostics.push(error);
                None
            }
        }
    }

    /// Replaces each reference, and measures the tree. Returns whether nothing was wrong with it.
    fn fill_in(
        &mut self,
        tree: &mut Tree,
        written: &Text,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> bool {
        let mut is_sound = true;
        let mut pending = vec![(&mut tree.ast, 1)];
        while let Some((node, depth)) = pending.pop() {
            tree.depth = tree.depth.max(depth);
            if let Some(error) = regex::unsupported(node, written) {
                diagnostics.push(error);
                is_sound = false;
            }

            if let Some(mut name) = regex::predicate(node, written) {
                let negated = name.text.starts_with('!');
                name.text = name.text[usize::from(negated)..].trim().to_owned();
                let hook = self.hooks.resolve(&name, HookRole::TokenPredicate, diagnostics);
                *node = regex::ask(HookCall { hook, negated }, *node.span());
                continue;
            }
            let Some(name) = regex::reference(node, written) else {
                for child in regex::children(node).iter_mut().rev() {
                    pending.push((child, depth + 1));
                }
                continue;
            };
            let (Some(index), Ast::Group(group)) = (self.find(&name, diagnostics), node) else {
                is_sound = false;
                continue;
            };
            if matches!(self.expansions[index], Expansion::UnderWay) {
                group.kind = regex::marker(Recursion::Call(index).group_name(), group.span);
                tree.calls.insert(index);
            } else if let Some(fragment) = self.copy(index, name.span, diagnostics) {
                tree.depth = tree.depth.max(depth + fragment.depth);
                tree.size += fragment.size;
                tree.calls.extend(fragment.calls);
                *group.ast = fragment.ast;
            } else {
                is_sound = false;
            }
        }
        is_sound
    }

    /// The fragment of this name, which then counts as used.
    fn find(&mut self, name: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<usize> {
        if let Some(&index) = self.indices.get(name.text.as_str()) {
            self.is_used[index] = true;
            return Some(index);
        }

        let suggests = diagnostics.len() < MAX_MESSAGES_WITH_SUGGESTIONS;
        let candidates = if suggests { &self.fragments[..] } else { &[] };
        let names = candidates.iter().map(|fragment| &fragment.name.text);
        let mut error = undefined("fragment", name, names);
        // The name's span is that of the whole reference.
        for edit in &mut error.edits {
            edit.text = format!("(?&{})", edit.text);
        }
        diagnostics.push(error);
        None
    }

    /// Expands the fragment for a reference at `span`, and pays for one copy of it.
    fn copy(
        &mut self,
        index: usize,
        span: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Tree> {
        if self.nesting >= MAX_DEPTH {
            diagnostics.push(too_deep(span));
            return None;
        }
        match &self.expansions[index] {
            Expansion::Done(tree) => {
                self.budget.spend(tree.size, span, diagnostics)?;
                Some(tree.clone())
            }
            Expansion::Waiting => self.expand(index, diagnostics),
            Expansion::UnderWay | Expansion::Failed => None,
        }
    }
}

/// A pattern can use a token by its name, unless that has a closer or matches nothing.
fn as_fragment(token: &read::Token) -> Option<Definition<'_>> {
    let Mention::Name(name) = &token.subject else { return None };
    if token.patterns.is_empty() || token.patterns.iter().any(|pattern| pattern.until.is_some()) {
        return None;
    }
    Some(Definition {
        name,
        matchers: token.patterns.iter().map(|pattern| &pattern.matcher).collect(),
    })
}
