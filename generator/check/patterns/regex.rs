//! One regex, as regex-syntax reads it.
//!
//! regex-syntax does not know `(?&Digit)`, so it is handed `(?:Digit)`, which keeps every offset.
//! The body of that group can then be replaced by the fragment's syntax tree. A predicate,
//! `(?{name})`, is read in the same way.

use std::slice;

use regex_syntax::ast::{self, AssertionKind, Ast, GroupKind};
use regex_syntax::hir::{self, Hir};

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{HookCall, Literal, Recursion, Text};
use crate::sorted::SortedSet;

/// How deep the syntax tree of a pattern may be, with its fragments. Later stages recurse on it.
pub(super) const MAX_DEPTH: u32 = 128;
/// What [`either`] adds to the depth: an alternation, and a group around each branch.
const DEPTH_OF_CHOICE: u32 = 2;

const REFERENCE_OPENER: &str = "(?&";
const PREDICATE_OPENER: &str = "(?{";
const GROUP_OPENER: &str = "(?:";

/// A pattern with its fragments filled in.
#[derive(Clone)]
pub(super) struct Tree {
    pub ast: Ast,
    pub depth: u32,
    /// What a copy of it takes from the budget.
    pub size: usize,
    /// The fragments that it calls, and that stand around it.
    pub calls: SortedSet<usize>,
}

/// Each reference to a fragment becomes a group, which [`reference`] knows again.
pub(super) fn parse(regex: &Text) -> Result<Ast, Diagnostic> {
    let openers = [REFERENCE_OPENER, PREDICATE_OPENER].map(|it| regex.text.match_indices(it));
    let candidates = openers.into_iter().flatten().map(|(start, _)| start).collect();
    let mut ast = parse_with_groups_at(&candidates, regex)?;

    // In a class or after a backslash, `(?&` is ordinary text, and must be put back.
    let mut references = SortedSet::new();
    for_each_node(&mut ast, |node| {
        if reference(node, regex).or_else(|| predicate(node, regex)).is_some() {
            references.insert(node.span().start.offset);
        }
    });
    if references == candidates { Ok(ast) } else { parse_with_groups_at(&references, regex) }
}

fn parse_with_groups_at(references: &SortedSet<usize>, regex: &Text) -> Result<Ast, Diagnostic> {
    let mut text = regex.text.clone();
    for &start in references {
        text.replace_range(start..start + REFERENCE_OPENER.len(), GROUP_OPENER);
    }

    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_DEPTH).build();
    parser.parse(&text).map_err(|error| match error.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => too_deep(regex.span),
        kind => Diagnostic::error(format!("bad pattern: {kind}")).at(place(error.span(), regex)),
    })
}

/// The fragment's name, if the node was written `(?&Name)`.
pub(super) fn reference(node: &Ast, regex: &Text) -> Option<Text> {
    enclosed(node, regex, REFERENCE_OPENER, ")")
}

/// The hook's name with any `!`, if the node was written `(?{name})`.
pub(super) fn predicate(node: &Ast, regex: &Text) -> Option<Text> {
    enclosed(node, regex, PREDICATE_OPENER, "})")
}

fn enclosed(node: &Ast, regex: &Text, opener: &str, closer: &str) -> Option<Text> {
    let Ast::Group(group) = node else { return None };
    let written = &regex.text[group.span.start.offset..group.span.end.offset];
    let name = written.strip_prefix(opener)?.strip_suffix(closer)?;
    Some(Text { text: name.to_owned(), span: place(&group.span, regex) })
}

/// The error for a node that has no meaning in a token.
pub(super) fn unsupported(node: &Ast, regex: &Text) -> Option<Diagnostic> {
    let Ast::Assertion(assertion) = node else { return None };
    if assertion.kind == AssertionKind::EndText {
        return None;
    }
    let error = Diagnostic::error(r"a pattern cannot hold a word boundary, or any anchor but `\z`")
        .note("a token begins where the last one ended, and is as long as it can be")
        .help(r"the characters themselves are written `\^`, `\$`, `<` and `>`");
    Some(error.at(place(node.span(), regex)))
}

pub(super) fn translate(ast: &Ast, regex: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<Hir> {
    let error = match hir::translate::Translator::new().translate(&regex.text, ast) {
        Ok(hir) => return Some(hir),
        Err(error) => error,
    };
    // The offsets of a fragment's nodes count in the fragment's own text.
    let has_fragments = regex.text.contains(REFERENCE_OPENER);
    let span = if has_fragments { regex.span } else { place(error.span(), regex) };
    diagnostics.push(Diagnostic::error(format!("bad pattern: {}", error.kind())).at(span));
    None
}

/// `(?i)` would fold more than a literal does, so `"ok"i` is spelled out as `[Oo][Kk]`.
pub(super) fn of_literal(literal: &Literal) -> String {
    if !literal.ignores_case {
        return format!("(?:{})", regex_syntax::escape(&literal.text));
    }

    let mut classes = String::new();
    for cases in literal.matched_characters() {
        let escaped = regex_syntax::escape(&String::from_iter(&cases));
        let class = if cases.len() == 1 { escaped } else { format!("[{escaped}]") };
        classes.push_str(&class);
    }
    // The flags of the pattern that uses the fragment must not fold it again.
    format!("(?u-i:{classes})")
}

/// The choice between a fragment's patterns. Its groups do not capture, so `$1` never means one.
pub(super) fn either(trees: Vec<Tree>) -> Tree {
    let span = *trees[0].ast.span();
    let depth = DEPTH_OF_CHOICE + trees.iter().map(|tree| tree.depth).max().unwrap_or(0);
    let size = trees.iter().map(|tree| tree.size).sum();
    let calls = trees.iter().flat_map(|tree| &tree.calls).copied().collect();
    let non_capturing = GroupKind::NonCapturing(ast::Flags { span, items: Vec::new() });

    let mut branches = Vec::new();
    for tree in trees {
        let group = ast::Group { span, kind: non_capturing.clone(), ast: Box::new(tree.ast) };
        branches.push(Ast::group(group));
    }
    let mut ast = ast::Alternation { span, asts: branches }.into_ast();

    for_each_node(&mut ast, |node| {
        if let Ast::Group(group) = node
            && group.is_capturing()
            && !is_marker(group)
        {
            group.kind = non_capturing.clone();
        }
    });
    Tree { ast, depth, size, calls }
}

/// Makes the tree the body of the fragment that it calls.
pub(super) fn enclose(tree: Tree, fragment: usize) -> Tree {
    let span = *tree.ast.span();
    let kind = marker(Recursion::Body(fragment).group_name(), span);
    let ast = Ast::group(ast::Group { span, kind, ast: Box::new(tree.ast) });
    Tree { ast, depth: tree.depth + 1, ..tree }
}

/// The empty group that stands for a predicate.
pub(super) fn ask(call: HookCall, span: ast::Span) -> Ast {
    let kind = marker(call.group_name(), span);
    Ast::group(ast::Group { span, kind, ast: Box::new(Ast::empty(span)) })
}

pub(super) fn marker(name: String, span: ast::Span) -> GroupKind {
    // The pattern's own groups count from 1.
    let name = ast::CaptureName { span, name, index: 0 };
    GroupKind::CaptureName { starts_with_p: false, name }
}

fn is_marker(group: &ast::Group) -> bool {
    let GroupKind::CaptureName { name, .. } = &group.kind else { return false };
    let name = Some(name.name.as_str());
    Recursion::of_group(name).is_some() || HookCall::of_group(name).is_some()
}

pub(super) fn children(node: &mut Ast) -> &mut [Ast] {
    match node {
        Ast::Group(group) => slice::from_mut(&mut *group.ast),
        Ast::Repetition(repetition) => slice::from_mut(&mut *repetition.ast),
        Ast::Alternation(alternation) => &mut alternation.asts,
        Ast::Concat(concat) => &mut concat.asts,
        _ => &mut [],
    }
}

/// In no particular order.
fn for_each_node(root: &mut Ast, mut visit: impl FnMut(&mut Ast)) {
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        visit(node);
        pending.extend(children(node));
    }
}

/// Where a part of the regex stands in the grammar.
fn place(span: &ast::Span, regex: &Text) -> Span {
    // A regex that was translated from another notation has only a place as a whole.
    if regex.span.range().len() != regex.text.len() {
        return regex.span;
    }
    Span::from(span.start.offset..span.end.offset).shifted(regex.span.start)
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message =
        format!("with its fragments, this pattern nests deeper than the limit of {MAX_DEPTH}");
    Diagnostic::error(message).at(span)
}
