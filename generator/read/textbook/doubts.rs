//! Nearly any line is a valid production, so these checks look for what its author cannot have meant.

use super::lines::{Line, Opening, Word, WordKind};
use super::{Heads, Production};
use crate::diagnostic::Diagnostic;
use crate::grammar::printable;
use crate::hash::HashSet;

const ARROW_CHARACTERS: [char; 4] = ['-', '=', ':', '>'];
const EPSILON_LOOK_ALIKES: [&str; 5] = ["∈", "€", "Є", "є", "Λ"];

/// A line above the first production is a title, unless it is a production with a bad arrow.
/// `used` has the words of all productions.
pub(super) fn check_title(
    line: &Line,
    heads: &Heads,
    used: &HashSet<&str>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let has_bad_arrow = line.words.get(1).is_some_and(is_like_an_arrow);
    let has_bar = line.words.iter().any(|word| word.kind == WordKind::Bar);
    let has_nonterminal = line.words.iter().any(|word| heads.rule_of(word).is_some());
    let begins_with_used = line.words.first().is_some_and(|word| used.contains(word.text.as_str()));

    if has_bad_arrow && (has_bar || heads.is_empty() || begins_with_used) {
        diagnostics.push(not_a_production(line));
    } else if (has_bad_arrow || has_bar) && has_nonterminal {
        diagnostics.push(
            Diagnostic::warning("this line has no arrow, so it is read as a title")
                .at(line.span)
                .help("if it is a production, write `->` after its nonterminal"),
        );
    }
}

fn is_like_an_arrow(word: &Word) -> bool {
    word.kind == WordKind::Bare && word.text.trim_matches(ARROW_CHARACTERS).is_empty()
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

/// Reports each unquoted word that becomes a literal token, but was hardly meant as one.
pub(super) fn check_literals(
    productions: &[Production],
    heads: &Heads,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_letter = |spelling: &str| spelling.trim_end_matches('\'').chars().count() == 1;
    let has_letter_heads = heads.spellings().all(is_letter);
    let has_angled_heads = heads.spellings().any(|spelling| spelling.starts_with('<'));
    let has_spaces = productions.iter().any(|production| production.words.len() > 1);

    let mut seen = HashSet::default();
    for production in productions {
        let is_alone = production.words.len() == 1;
        for word in production.words {
            let is_unquoted_literal =
                word.kind != WordKind::Quoted && heads.rule_of(word).is_none();
            if !is_unquoted_literal || !seen.insert(&word.text) {
                continue;
            }

            let is_run = has_letter_heads && is_run_of_letters(word, heads);
            if is_run && !has_spaces {
                diagnostics.push(looks_compact(word));
                return;
            }

            let doubt = if is_run {
                "if it is several symbols, put spaces between them or use `--compact`"
            } else if word.kind == WordKind::Angled && has_angled_heads {
                "it has no rule"
            } else if word.text == "//" && !is_alone {
                "a comment must have a line of its own"
            } else if is_alone && EPSILON_LOOK_ALIKES.contains(&word.text.as_str()) {
                "the empty string is written `ε`"
            } else {
                continue;
            };
            diagnostics.push(doubtful_literal(word, doubt));
        }
    }
}

/// Like `aBa`: it has capitals, and each of them, with its primes, is a nonterminal.
fn is_run_of_letters(word: &Word, heads: &Heads) -> bool {
    if word.kind != WordKind::Bare {
        return false;
    }

    let mut has_capital = false;
    for (start, capital) in word.text.match_indices(char::is_uppercase) {
        let after_primes = word.text[start + capital.len()..].trim_start_matches('\'');
        let end = word.text.len() - after_primes.len();
        if !heads.contains(&word.text[start..end]) {
            return false;
        }
        has_capital = true;
    }
    has_capital
}

fn doubtful_literal(word: &Word, doubt: &str) -> Diagnostic {
    let text = printable(&word.text);
    Diagnostic::warning(format!("`{text}` is read as one literal token"))
        .label(word.span, doubt)
        .help(format!("if that is right, write `'{text}'`"))
}

fn looks_compact(word: &Word) -> Diagnostic {
    let message =
        "this grammar looks compact: read it with `--compact`, or put spaces between its symbols";
    Diagnostic::error(message).label(word.span, "this would be one token")
}
