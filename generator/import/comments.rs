//! Gives each comment to the declaration or the alternative that it stood with.

use super::declarations::{Comment, Declaration};
use crate::diagnostic::{Sources, Span};
use crate::grammar::Text;

/// Those that belong to no declaration.
#[derive(Default)]
pub(super) struct Comments {
    /// From before the first file's `grammar` line.
    pub preface: Vec<Comment>,
    /// From after the last declaration.
    pub afterword: Vec<Comment>,
}

/// Where a declaration's name or one of its branches stood.
struct Anchor {
    span: Span,
    declaration: usize,
    branch: Option<usize>,
}

/// `comments` are in the order of the sources. `header` is the place of the first `grammar` line.
pub(super) fn attach(
    comments: Vec<Text>,
    sources: &Sources,
    header: usize,
    declarations: &mut [Declaration],
) -> Comments {
    let anchors = anchors(declarations);
    for declaration in declarations.iter_mut() {
        declaration.is_set_apart =
            declaration.origin.is_some_and(|origin| follows_blank_line(sources, origin));
    }

    let mut loose = Comments::default();
    for Text { text, span } in comments {
        let has_blank_line_after = begins_with_blank_line(&sources[span.end..]);
        let comment = Comment { text, has_blank_line_after };
        let next = anchors.partition_point(|anchor| anchor.span.start <= span.start);
        let previous = anchors[..next].last();
        let previous = previous.filter(|anchor| is_in_one_file(sources, anchor.span, span));

        if span.start < header {
            loose.preface.push(comment);
        } else if let Some(anchor) = previous
            && !begins_its_line(sources, span.start)
        {
            let branches = &mut declarations[anchor.declaration].branches;
            branches[anchor.branch.unwrap_or(0)].beside.push(comment);
        } else if let Some(anchor) = previous
            && anchors.get(next).is_none_or(|next| next.branch.is_none())
            && sources.get(anchor.span.end..span.start).is_some_and(|gap| !gap.contains(';'))
        {
            declarations[anchor.declaration].last_comments.push(comment);
        } else if let Some(anchor) =
            previous.filter(|anchor| span.start < anchor.span.end).or(anchors.get(next))
        {
            let declaration = &mut declarations[anchor.declaration];
            match anchor.branch {
                Some(branch) => declaration.branches[branch].above.push(comment),
                None => {
                    if declaration.comments.is_empty() {
                        declaration.is_set_apart = follows_blank_line(sources, span.start);
                    }
                    declaration.comments.push(comment);
                }
            }
        } else {
            loose.afterword.push(comment);
        }
    }
    loose
}

/// In the order of the sources.
fn anchors(declarations: &[Declaration]) -> Vec<Anchor> {
    let mut anchors = Vec::new();
    for (declaration, Declaration { origin, branches, .. }) in declarations.iter().enumerate() {
        let Some(origin) = *origin else { continue };
        anchors.push(Anchor { span: Span::empty_at(origin), declaration, branch: None });
        for (index, branch) in branches.iter().enumerate() {
            anchors.push(Anchor { span: branch.span, declaration, branch: Some(index) });
        }
    }
    anchors.sort_by_key(|anchor| anchor.span.start);
    anchors
}

fn is_in_one_file(sources: &Sources, first: Span, second: Span) -> bool {
    sources.index_at(first.start) == sources.index_at(second.start)
}

fn begins_its_line(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with('\n')
}

/// Whether a blank line stands before the word at `offset`, or before its `fragment`.
fn follows_blank_line(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end().strip_suffix("fragment").unwrap_or(&text[..offset]);
    let gap = &before[before.trim_end().len()..];
    gap.matches('\n').count() > 1
}

fn begins_with_blank_line(text: &str) -> bool {
    let gap = &text[..text.len() - text.trim_start().len()];
    gap.matches('\n').count() > 1
}
