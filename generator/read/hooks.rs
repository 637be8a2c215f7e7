//! Finds the methods of a hooks file, and what each asks to be shown.
//!
//! It goes by Rust's tokens and brackets alone. rustc finds the other mistakes, and places them better.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::diagnostic::{Diagnostic, SourceFile, Span};
use crate::grammar::{Body, HooksFile, Method, Parameter, Passing, Subject, Text};

const TYPE_NAME: &str = "Hooks";
const SUBJECTS: [Subject; 4] =
    [Subject::Ahead, Subject::Children, Subject::Progress, Subject::Draft];

pub(super) fn read(file: SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Option<HooksFile> {
    let span = |range: Range<usize>| Span::from(range).shifted(file.start);
    let stream = match file.text.parse::<TokenStream>() {
        Ok(stream) => stream,
        Err(error) => {
            let message = "this is not Rust: a bracket, a quote or a comment is left unmatched";
            diagnostics.push(Diagnostic::error(message).at(span(error.span().byte_range())));
            return None;
        }
    };
    let items = Vec::from_iter(stream.clone());
    if !items.windows(2).any(|pair| is(&pair[0], "struct") && is(&pair[1], TYPE_NAME)) {
        let error =
            Diagnostic::error("a hooks file must declare `pub struct Hooks`").at(span(0..0));
        diagnostics.push(error.help("`ellone hooks GRAMMAR` writes a file to start from"));
        return None;
    }
    let mut methods = Vec::new();
    for window in items.windows(3) {
        if let [keyword, name, TokenTree::Group(block)] = window
            && is(keyword, "impl")
            && is(name, TYPE_NAME)
        {
            let trees = Vec::from_iter(block.stream());
            let members = trees.split_inclusive(|tree| is(tree, ";") || braces(tree).is_some());
            methods.extend(members.filter_map(|member| method(member, file.start)));
        }
    }
    Some(HooksFile {
        span: span(0..file.text.len()),
        methods,
        long_literals: long_literals(stream),
    })
}

/// None if this member of an `impl` block is something else.
fn method(member: &[TokenTree], offset: usize) -> Option<Method> {
    let keyword = member.iter().position(|tree| is(tree, "fn"))?;
    let [name, signature @ .., body] = &member[keyword + 1..] else { return None };
    let list = signature.iter().find_map(|tree| match tree {
        TokenTree::Group(list) => Some(Vec::from_iter(list.stream())),
        _ => None,
    })?;
    let mut receiver = None;
    let mut parameters = Vec::new();
    for written in list.split(|tree| is(tree, ",")).filter(|written| !written.is_empty()) {
        if written.iter().any(|tree| is(tree, "self")) {
            receiver = Some(passing(written));
        } else {
            parameters.push(parameter(written, offset));
        }
    }
    let text = name.to_string().trim_start_matches("r#").to_owned();
    Some(Method {
        name: Text { text, span: span_of(name, name, offset) },
        is_public: member[..keyword].iter().any(|tree| is(tree, "pub")),
        receiver,
        parameters,
        has_result: signature.iter().any(|tree| is(tree, "-")),
        body: match braces(body)?.stream().into_iter().next() {
            None => Body::Empty,
            Some(first) if is(&first, "compile_error") => Body::Unwritten,
            Some(_) => Body::Written,
        },
    })
}

fn parameter(written: &[TokenTree], offset: usize) -> Parameter {
    let colon = written.iter().position(|tree| is(tree, ":")).unwrap_or(0);
    let its_type = &written[colon..];
    let is_named =
        |subject: &Subject| its_type.iter().any(|tree| is(tree, &format!("{subject:?}")));
    Parameter {
        subject: SUBJECTS.into_iter().find(is_named),
        passing: passing(its_type),
        span: span_of(&written[0], &written[written.len() - 1], offset),
    }
}

fn passing(written: &[TokenTree]) -> Passing {
    let has = |word| written.iter().any(|tree| is(tree, word));
    match (has("&"), has("mut")) {
        (false, _) => Passing::Value,
        (true, false) => Passing::Shared,
        (true, true) => Passing::Mutable,
    }
}

fn long_literals(stream: TokenStream) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut pending = vec![stream];
    while let Some(stream) = pending.pop() {
        for tree in stream {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Literal(literal) if literal.to_string().contains('\n') => {
                    found.push(literal.span().byte_range());
                }
                _ => {}
            }
        }
    }
    found
}

/// Whether the tree is this word or sign.
fn is(tree: &TokenTree, text: &str) -> bool {
    match tree {
        TokenTree::Ident(word) => word == text,
        TokenTree::Punct(sign) => text.chars().eq([sign.as_char()]),
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    }
}

fn braces(tree: &TokenTree) -> Option<&Group> {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        _ => None,
    }
}

fn span_of(first: &TokenTree, last: &TokenTree, offset: usize) -> Span {
    Span::from(first.span().byte_range().start..last.span().byte_range().end).shifted(offset)
}
