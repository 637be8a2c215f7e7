//! Nearly any line is a valid production, so these checks look for what its author cannot have meant.

use std::collections::HashSet;

use super::lines::{Kind, Line, Opening, Word};
use super::{Heads, Production};
use crate::diagnostic::Diagnostic;
use crate::grammar::printable;

/// A line above the first production is a title, unless it is a production with a bad arrow.
pub(super) fn title(line: &Line, heads: &Heads, used: &HashSet<&str>) -> Option<Diagnostic> {
    let is_mark =
        |word: &Word| word.kind == Kind::Bare && word.text.chars().all(|c| "-=:>".contains(c));
    let has_bad_arrow = line.words.get(1).is_some_and(is_mark);
    let has_bar = line.words.iter().any(|word| word.kind == Kind::Bar);
    let has_nonterminal = line.words.iter().any(|word| heads.rule_of(word).is_some());
    if has_bad_arrow && (has_bar || heads.0.is_empty() || used.contains(&*line.words[0].text)) {
        return Some(not_a_production(line));
    }
    let warning = Diagnostic::warning("this line has no arrow, so it is read as a title");
    let help = "if it is a production, write `->` after its nonterminal";
    ((has_bad_arrow || has_bar) && has_nonterminal).then(|| warning.at(line.span).help(help))
}

pub(super) fn not_a_production(line: &Line) -> Diagnostic {
    if matches!(line.opening, Opening::More) {
        return Diagnostic::error("this line continues a rule, but there is none above it")
            .at(line.span);
    }
    Diagnostic::error("this line is not a production")
        .at(line.span)
        .help("write one nonterminal, an arrow and its symbols, as in `E -> T + E | T`")
        .note("a line that continues a rule begins with `|`, and a comment with `//` or `#`")
}

pub(super) fn doubtful_symbols(productions: &[Production], heads: &Heads, d: &mut Vec<Diagnostic>) {
    let has_angled_heads = heads.0.keys().any(|head| head.starts_with('<'));
    let has_letter_heads = heads.0.keys().all(|it| it.trim_end_matches('\'').chars().count() == 1);
    let has_spaces = productions.iter().any(|production| production.words.len() > 1);
    let mut seen = HashSet::new();
    for production in productions {
        for word in production.words {
            if heads.rule_of(word).is_some()
                || word.kind == Kind::Quoted
                || !seen.insert(&word.text)
            {
                continue;
            }
            let is_alone = production.words.len() == 1;
            let help = match word.text.as_str() {
                _ if has_letter_heads && is_run_of_symbols(word, heads) => {
                    if !has_spaces {
                        return d.push(looks_compact(word));
                    }
                    "if it is several symbols, put spaces between them or use `--compact`"
                }
                _ if word.kind == Kind::Angled && has_angled_heads => "it has no rule",
                "//" if !is_alone => "a comment must have a line of its own",
                "∈" | "€" | "Є" | "є" | "Λ" if is_alone => "the empty string is written `ε`",
                _ => continue,
            };
            let text = printable(&word.text);
            let warning = Diagnostic::warning(format!("`{text}` is read as one literal token"));
            d.push(
                warning.label(word.span, help).help(format!("if that is right, write `'{text}'`")),
            );
        }
    }
}

/// Like `aBa`: it has capitals, and each of them is a nonterminal.
fn is_run_of_symbols(word: &Word, heads: &Heads) -> bool {
    let capitals = || word.text.char_indices().filter(|(_, c)| c.is_uppercase());
    let is_nonterminal = |(start, c): (usize, char)| {
        let rest = word.text[start + c.len_utf8()..].trim_start_matches('\'');
        heads.0.contains_key(&word.text[start..word.text.len() - rest.len()])
    };
    word.kind == Kind::Bare && capitals().next().is_some() && capitals().all(is_nonterminal)
}

fn looks_compact(word: &Word) -> Diagnostic {
    Diagnostic::error(
        "this grammar looks compact: read it with `--compact`, or put spaces between its symbols",
    )
    .label(word.span, "this would be one token")
}
