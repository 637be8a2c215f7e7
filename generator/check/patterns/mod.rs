//! Turns written patterns into matchers, and fills in their fragments.

mod budget;
mod folding;
mod regex;

use std::collections::HashMap;

use regex_syntax::ast::Ast;

use self::budget::Budget;
use self::regex::{MAX_DEPTH, Tree, too_deep};
use super::misnamed::{defined_twice, undefined};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Matcher, Text};
use crate::read::{self, Fragment};

/// Looking for the nearest spelling reads every fragment, so it ends after this many messages.
const MAX_MESSAGES_WITH_SUGGESTIONS: usize = 100;

pub(super) struct Patterns<'a> {
    fragments: &'a [Fragment],
    /// The first fragment of each name.
    indices: HashMap<&'a str, usize>,
    expansions: Vec<Expansion>,
    is_used: Vec<bool>,
    /// The number of fragments that are being expanded.
    nesting: u32,
    budget: Budget,
    has_unread_pattern: bool,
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
    pub(super) fn new(fragments: &'a [Fragment], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut indices = HashMap::new();
        let mut is_used = vec![false; fragments.len()];
        for (index, Fragment { name, .. }) in fragments.iter().enumerate() {
            let first = *indices.entry(name.text.as_str()).or_insert(index);
            if first != index {
                diagnostics.push(defined_twice(&name.text, name.span, fragments[first].name.span));
                // One message about it is enough.
                is_used[index] = true;
            }
        }

        let mut patterns = Self {
            fragments,
            indices,
            expansions: fragments.iter().map(|_| Expansion::Waiting).collect(),
            is_used,
            nesting: 0,
            budget: Budget::default(),
            has_unread_pattern: false,
        };
        for index in 0..fragments.len() {
            patterns.expand(index, diagnostics);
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

    pub(super) fn report_unused(&self, diagnostics: &mut Vec<Diagnostic>) {
        // A pattern that could not be read may be the one that uses it.
        if self.has_unread_pattern {
            return;
        }
        for (Fragment { name, .. }, &is_used) in self.fragments.iter().zip(&self.is_used) {
            if !is_used {
                let message = format!("the fragment `{}` is never used", name.text);
                let help = format!("a pattern uses it as `(?&{})`", name.text);
                diagnostics.push(Diagnostic::warning(message).at(name.span).help(help));
            }
        }
    }

    fn expand(&mut self, index: usize, diagnostics: &mut Vec<Diagnostic>) {
        if !matches!(self.expansions[index], Expansion::Waiting) {
            return;
        }
        self.expansions[index] = Expansion::UnderWay;
        self.nesting += 1;

        let Fragment { name, matchers } = &self.fragments[index];
        let mut trees = Vec::new();
        for matcher in matchers {
            if let Some(tree) = self.read_branch(matcher, name.span, diagnostics) {
                trees.push(tree);
            }
        }

        self.nesting -= 1;
        self.expansions[index] = if trees.len() == matchers.len() {
            Expansion::Done(regex::either(trees))
        } else {
            Expansion::Failed
        };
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
            Ok(ast) => Some(Tree { ast, depth: 0, size }),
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

            let Some(name) = regex::reference(node, written) else {
                for child in regex::children(node).iter_mut().rev() {
                    pending.push((child, depth + 1));
                }
                continue;
            };
            if let Some(fragment) = self.use_fragment(&name, diagnostics)
                && let Ast::Group(group) = node
            {
                tree.depth = tree.depth.max(depth + fragment.depth);
                tree.size += fragment.size;
                *group.ast = fragment.ast.clone();
            } else {
                is_sound = false;
            }
        }
        is_sound
    }

    /// Finds and expands the fragment, and pays for one copy of it.
    fn use_fragment(&mut self, name: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<&Tree> {
        let Some(&index) = self.indices.get(name.text.as_str()) else {
            let suggests = diagnostics.len() < MAX_MESSAGES_WITH_SUGGESTIONS;
            let candidates = if suggests { self.fragments } else { &[] };
            let names = candidates.iter().map(|fragment| &fragment.name.text);
            let mut error = undefined("fragment", name, names);
            // The name's span is that of the whole reference.
            for edit in &mut error.edits {
                edit.text = format!("(?&{})", edit.text);
            }
            diagnostics.push(error);
            return None;
        };
        self.is_used[index] = true;
        if self.nesting >= MAX_DEPTH {
            diagnostics.push(too_deep(name.span));
            return None;
        }

        self.expand(index, diagnostics);
        match &self.expansions[index] {
            Expansion::Done(tree) => {
                self.budget.spend(tree.size, name.span, diagnostics)?;
                Some(tree)
            }
            Expansion::Failed => None,
            Expansion::Waiting | Expansion::UnderWay => {
                let message = format!("the fragment `{}` contains itself", name.text);
                let help = "a pattern cannot recurse: use a rule, or `until … nested`";
                diagnostics.push(Diagnostic::error(message).at(name.span).help(help));
                None
            }
        }
    }
}
