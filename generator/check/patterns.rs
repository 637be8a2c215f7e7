//! Parses regexes, and fills in their fragments.
//!
//! regex-syntax does not know `(?&Digit)`, so it is handed `(?:Digit)`, which keeps every offset.
//! The body of that group is then replaced by the fragment's syntax tree.

use std::collections::{BTreeSet, HashMap};

use regex_syntax::ast::{self, Ast, GroupKind};
use regex_syntax::hir::{self, Hir};

use super::folding::folded_characters;
use super::scope::{defined_twice, undefined};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Matcher, Text};
use crate::read::{self, Fragment};

/// How deep the syntax tree of a pattern may be, with its fragments.
const MAX_DEPTH: u32 = 128;
/// The size of all patterns together, with their fragments: see [`size`].
const MAX_SIZE: usize = 1_000_000;
/// Ignoring the case of this many characters of a class takes as long as reading one of a pattern.
const FOLDED_PER_CHARACTER: usize = 20;

pub(super) struct Patterns<'a> {
    fragments: &'a [Fragment],
    indices: HashMap<&'a str, usize>,
    states: Vec<State>,
    is_used: Vec<bool>,
    /// The number of fragments that are being expanded.
    nesting: u32,
    size: usize,
    has_unread_pattern: bool,
}

enum State {
    Waiting,
    Expanding,
    Done(Option<Tree>),
}

/// A pattern with its fragments filled in.
struct Tree {
    ast: Ast,
    depth: u32,
    size: usize,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(fragments: &'a [Fragment], d: &mut Vec<Diagnostic>) -> Self {
        let mut indices = HashMap::new();
        let mut is_used = Vec::new();
        for (index, Fragment { name, .. }) in fragments.iter().enumerate() {
            let first = *indices.entry(name.text.as_str()).or_insert(index);
            if first != index {
                d.push(defined_twice(&name.text, name.span, fragments[first].name.span));
            }
            is_used.push(first != index);
        }
        let states = fragments.iter().map(|_| State::Waiting).collect();
        let mut patterns = Self {
            fragments,
            indices,
            states,
            is_used,
            nesting: 0,
            size: 0,
            has_unread_pattern: false,
        };
        (0..fragments.len()).for_each(|index| patterns.expand(index, d));
        patterns
    }

    pub(super) fn compile(
        &mut self,
        pattern: &read::Pattern,
        d: &mut Vec<Diagnostic>,
    ) -> Option<Matcher> {
        let (matcher, groups) = match &pattern.matcher {
            read::Matcher::Literal(literal) => (Matcher::Literal(literal.clone()), 0),
            read::Matcher::Regex(regex) => {
                let hir = translate(&self.parse(regex, d)?.ast, regex, d)?;
                let groups = hir.properties().explicit_captures_len();
                (Matcher::Regex(hir), groups)
            }
        };
        if let Some(until) = &pattern.until
            && until.closer.text.contains("$1")
            && groups == 0
        {
            let message = "`$1` stands for the opener's first group, but the opener has none";
            d.push(Diagnostic::error(message).at(until.closer.span));
            return None;
        }
        Some(matcher)
    }

    pub(super) fn report_unused(&self, d: &mut Vec<Diagnostic>) {
        // A pattern that could not be read may be the one that uses it.
        if self.has_unread_pattern {
            return;
        }
        for (Fragment { name, .. }, _) in
            self.fragments.iter().zip(&self.is_used).filter(|it| !it.1)
        {
            let warning =
                Diagnostic::warning(format!("the fragment `{}` is never used", name.text));
            d.push(warning.at(name.span).help(format!("a pattern uses it as `(?&{})`", name.text)));
        }
    }

    fn expand(&mut self, index: usize, d: &mut Vec<Diagnostic>) {
        if !matches!(self.states[index], State::Waiting) {
            return;
        }
        self.states[index] = State::Expanding;
        self.nesting += 1;
        let Fragment { name, matchers } = &self.fragments[index];
        let trees: Vec<_> = (matchers.iter())
            .map(|matcher| match matcher {
                read::Matcher::Literal(it) => self.parse(&as_regex(it, name.span), d),
                read::Matcher::Regex(regex) => {
                    self.parse(regex, d).filter(|tree| translate(&tree.ast, regex, d).is_some())
                }
            })
            .collect();
        self.nesting -= 1;
        self.states[index] = State::Done(trees.into_iter().collect::<Option<_>>().map(either));
    }

    fn parse(&mut self, regex: &Text, d: &mut Vec<Diagnostic>) -> Option<Tree> {
        let size = size(&regex.text);
        let ast = (self.spend(size, regex.span, d))
            .and_then(|()| parse_with_references(regex).map_err(|error| d.push(error)).ok());
        self.has_unread_pattern |= ast.is_none();
        let mut tree = Tree { ast: ast?, depth: 0, size };
        let mut is_sound = true;
        visit(&mut tree.ast, 1, &mut |node, depth| {
            tree.depth = tree.depth.max(depth);
            if let Some(problem) = unsupported(node) {
                d.push(problem.at(place(node.span(), regex)));
                is_sound = false;
            }
            let Some(name) = reference(node, regex) else { return true };
            match (self.fragment(&name, d), node) {
                (Some(fragment), Ast::Group(group)) => {
                    tree.depth = tree.depth.max(depth + fragment.depth);
                    tree.size += fragment.size;
                    *group.ast = fragment.ast.clone();
                }
                _ => is_sound = false,
            }
            false
        });
        if tree.depth > MAX_DEPTH {
            d.push(too_deep().at(regex.span));
            return None;
        }
        self.spend(folded_characters(&tree.ast) / FOLDED_PER_CHARACTER, regex.span, d)?;
        is_sound.then_some(tree)
    }

    fn fragment(&mut self, name: &Text, d: &mut Vec<Diagnostic>) -> Option<&Tree> {
        let Some(&index) = self.indices.get(name.text.as_str()) else {
            let known = self.fragments.iter().map(|fragment| &fragment.name.text);
            d.push(undefined(
                "fragment",
                name,
                known.take(if d.len() < 100 { usize::MAX } else { 0 }),
            ));
            return None;
        };
        self.is_used[index] = true;
        if self.nesting >= MAX_DEPTH {
            d.push(too_deep().at(name.span));
            return None;
        }
        self.expand(index, d);
        match &self.states[index] {
            State::Done(tree) => self.spend(tree.as_ref()?.size, name.span, d)?,
            _ => {
                let error =
                    Diagnostic::error(format!("the fragment `{}` contains itself", name.text));
                d.push(
                    error
                        .at(name.span)
                        .help("a pattern cannot recurse: use a rule, or `until … nested`"),
                );
            }
        }
        match &self.states[index] {
            State::Done(tree) => tree.as_ref(),
            _ => None,
        }
    }

    /// Counts toward [`MAX_SIZE`]. Only the first excess is reported.
    fn spend(&mut self, size: usize, span: Span, d: &mut Vec<Diagnostic>) -> Option<()> {
        let was_within = self.size <= MAX_SIZE;
        self.size = self.size.saturating_add(size);
        if was_within && self.size > MAX_SIZE {
            let message = format!(
                "with their fragments, the patterns exceed the limit of {MAX_SIZE} characters"
            );
            d.push(Diagnostic::error(message).at(span).note(format!(
                "a Unicode class counts as 100, and under `(?i)` any class counts as one more \
                 for every {FOLDED_PER_CHARACTER} characters in it"
            )));
        }
        (self.size <= MAX_SIZE).then_some(())
    }
}

/// The length of the pattern, where a Unicode class counts for its hundreds of ranges.
fn size(regex: &str) -> usize {
    let is_class = |pair: &&[u8]| pair[0] == b'\\' && b"pPwWdD".contains(&pair[1]);
    regex.len() + 100 * regex.as_bytes().windows(2).filter(is_class).count()
}

/// `(?i)` would fold more than a literal does, so `"ok"i` is spelled out as `[Oo][Kk]`.
fn as_regex(literal: &Literal, span: Span) -> Text {
    if !literal.ignores_case {
        return Text { text: format!("(?:{})", regex_syntax::escape(&literal.text)), span };
    }
    let mut classes = String::new();
    for cases in literal.matched_characters() {
        let escaped = regex_syntax::escape(&String::from_iter(&cases));
        classes += &if cases.len() == 1 { escaped } else { format!("[{escaped}]") };
    }
    // The flags of the pattern that uses the fragment must not fold it again.
    Text { text: format!("(?u-i:{classes})"), span }
}

/// The choice between a fragment's patterns. Its groups do not capture, so `$1` never means one.
fn either(trees: Vec<Tree>) -> Tree {
    let span = *trees[0].ast.span();
    let depth = 2 + trees.iter().map(|tree| tree.depth).max().unwrap_or(0);
    let size = trees.iter().map(|tree| tree.size).sum();
    let plain = || GroupKind::NonCapturing(ast::Flags { span, items: Vec::new() });
    let group =
        |tree: Tree| Ast::group(ast::Group { span, kind: plain(), ast: Box::new(tree.ast) });
    let mut ast =
        ast::Alternation { span, asts: trees.into_iter().map(group).collect() }.into_ast();
    visit(&mut ast, 0, &mut |node, _| {
        if let Ast::Group(group) = node
            && group.is_capturing()
        {
            group.kind = plain();
        }
        true
    });
    Tree { ast, depth, size }
}

fn parse_with_references(regex: &Text) -> Result<Ast, Diagnostic> {
    let parse = |references: &BTreeSet<usize>| {
        let mut text = regex.text.clone();
        references.iter().for_each(|&start| text.replace_range(start + 2..start + 3, ":"));
        let ast = ast::parse::ParserBuilder::new().nest_limit(MAX_DEPTH).build().parse(&text);
        ast.map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => too_deep().at(regex.span),
            kind => {
                Diagnostic::error(format!("bad pattern: {kind}")).at(place(error.span(), regex))
            }
        })
    };
    let candidates = regex.text.match_indices("(?&").map(|(start, _)| start).collect();
    let mut ast = parse(&candidates)?;
    // In a class or after a backslash, `(?&` is ordinary text, and must be put back.
    let mut references = BTreeSet::new();
    visit(&mut ast, 0, &mut |node, _| {
        references.extend(reference(node, regex).map(|_| node.span().start.offset));
        true
    });
    if references == candidates { Ok(ast) } else { parse(&references) }
}

/// The fragment's name, if the node was written `(?&Name)`.
fn reference(node: &Ast, regex: &Text) -> Option<Text> {
    let Ast::Group(group) = node else { return None };
    let written = &regex.text[group.span.start.offset..group.span.end.offset];
    let name = written.strip_prefix("(?&")?.strip_suffix(')')?;
    Some(Text { text: name.to_owned(), span: place(&group.span, regex) })
}

/// Calls `enter` with each node and its depth, and goes into the node if that returns true.
fn visit(root: &mut Ast, depth: u32, enter: &mut dyn FnMut(&mut Ast, u32) -> bool) {
    let mut stack = vec![(root, depth)];
    while let Some((node, depth)) = stack.pop() {
        if !enter(node, depth) {
            continue;
        }
        let children = match node {
            Ast::Group(group) => std::slice::from_mut(&mut *group.ast),
            Ast::Repetition(repetition) => std::slice::from_mut(&mut *repetition.ast),
            Ast::Alternation(alternation) => &mut alternation.asts[..],
            Ast::Concat(concat) => &mut concat.asts[..],
            _ => &mut [],
        };
        stack.extend(children.iter_mut().rev().map(|child| (child, depth + 1)));
    }
}

fn unsupported(node: &Ast) -> Option<Diagnostic> {
    match node {
        Ast::Assertion(_) => Some(
            Diagnostic::error("a pattern cannot hold an anchor or a word boundary")
                .note("a token begins where the last one ended, and is as long as it can be")
                .help(r"the characters themselves are written `\^`, `\$`, `<` and `>`"),
        ),
        Ast::Repetition(repetition) if !repetition.greedy => Some(
            Diagnostic::error("a repetition cannot be lazy, because the longest match wins")
                .help("to stop at the first closer, write `\"/*\" until \"*/\"`"),
        ),
        _ => None,
    }
}

fn translate(ast: &Ast, regex: &Text, d: &mut Vec<Diagnostic>) -> Option<Hir> {
    let result = hir::translate::Translator::new().translate(&regex.text, ast);
    let report = |error: hir::Error| {
        // The offsets of a fragment's nodes count in the fragment's own text.
        let span = if regex.text.contains("(?&") { regex.span } else { place(error.span(), regex) };
        d.push(Diagnostic::error(format!("bad pattern: {}", error.kind())).at(span));
    };
    result.map_err(report).ok()
}

fn place(span: &ast::Span, regex: &Text) -> Span {
    Span::from(span.start.offset..span.end.offset).shifted(regex.span.start)
}

fn too_deep() -> Diagnostic {
    Diagnostic::error(format!(
        "with its fragments, this pattern nests deeper than the limit of {MAX_DEPTH}"
    ))
}
