//! Finds where each production begins, so that each has a line of its own: its head, and its arrow.
//!
//! ```text
//! G: (1) S→aA, (2) A→b           S → aA
//!                                A → b
//! ```

use super::report::Report;
use super::vocabulary::{is_letter, is_prose};
use super::words::{Gap, Kind, Word, is_label, join_glued};
use crate::hash::{HashMap, HashSet};

/// They are arrows only in a grammar that has no other.
pub(super) const WEAK_ARROWS: [&str; 2] = [":", "="];
/// These are also tokens of many languages.
const OPERATOR_ARROWS: [&str; 2] = [":=", "=>"];
const SEPARATORS: [&str; 5] = [",", ";", ".", "、", "and"];
/// So many words before the first production are a sentence that introduces it.
const MIN_INTRODUCTION: usize = 3;

/// Makes a `:` or an `=` the arrow, if there is no other.
pub(super) fn promote_weak(lines: &mut [Vec<Word>], report: &mut Report) {
    let has_arrow = |line: &Vec<Word>| {
        first_arrow(line).is_some_and(|arrow| {
            !OPERATOR_ARROWS.contains(&line[arrow].text.as_str()) || head_start(line, arrow) == 0
        })
    };
    if lines.iter().any(has_arrow) {
        return;
    }
    let count = |sign| lines.iter().filter(|line| !weak_arrows(line, sign).is_empty()).count();
    let [colon, equals] = WEAK_ARROWS;
    let sign = if count(equals) >= count(colon) { equals } else { colon };
    for line in lines {
        for word in line.iter_mut().filter(|word| word.kind == Kind::Arrow) {
            word.kind = Kind::Bare;
        }
        for arrow in weak_arrows(line, sign) {
            line[arrow].kind = Kind::Arrow;
            report.choose(&format!("`{sign}` as the arrow"));
        }
    }
}

/// The places of the signs that follow a name which begins the line or follows a `;`.
fn weak_arrows(line: &[Word], sign: &str) -> Vec<usize> {
    let mut arrows = Vec::new();
    let mut start = 0;
    for (index, word) in line.iter().enumerate() {
        if word.is(";") {
            start = index + 1;
        } else if word.is(sign) && arrows.last().is_none_or(|&last| last < start) {
            let before = &line[start..index];
            let head = head_start(before, before.len());
            let has_head = head < before.len() && !before[head].is_number();
            if index == 0 || has_head && (head == 0 || is_numbering(&before[..head])) {
                arrows.push(index);
            }
        }
    }
    arrows
}

/// Gives each production a line that begins with its head, as one word, and its arrow.
/// A line that begins otherwise stays as it is.
pub(super) fn split(lines: Vec<Vec<Word>>, report: &mut Report) -> Vec<Vec<Word>> {
    let lines = join_lone_heads(lines);
    let names = Names::new(&lines);
    let mut split = Vec::new();
    let mut is_first = true;
    let mut is_in_braces = false;
    for line in &lines {
        let Some(arrow) = first_arrow(line) else {
            split.push(line.clone());
            continue;
        };
        let start = head_start(line, arrow);
        if start == arrow || !is_margin(&line[..start], line[start].gap, is_first) {
            split.push(line.clone());
            continue;
        }
        is_first = false;
        if start > 0 {
            report.choose("remarks left out");
            is_in_braces |= line[start - 1].is("{");
        }
        let productions = names.productions(&line[start..], arrow - start);
        if productions.len() > 1 {
            report.choose("several productions on a line");
        }
        split.extend(productions);
    }

    // `P = { S -> a }`
    if is_in_braces && let Some(last) = split.iter_mut().rfind(|line| head(line).is_some()) {
        let closer = last.iter().rposition(|word| !word.is_any(&[".", ")", ","]));
        last.truncate(closer.filter(|&index| last[index].is("}")).unwrap_or(last.len()));
    }
    split
}

/// The head of a line that [`split`] has given.
pub(super) fn head(line: &[Word]) -> Option<&Word> {
    match line {
        [head, arrow, ..] if arrow.kind == Kind::Arrow && !head.is_divider() => Some(head),
        _ => None,
    }
}

/// A head may stand on a line of its own, above its arrow.
fn join_lone_heads(lines: Vec<Vec<Word>>) -> Vec<Vec<Word>> {
    let mut joined: Vec<Vec<Word>> = Vec::new();
    for line in lines {
        match joined.last_mut() {
            Some(last) if line[0].kind == Kind::Arrow && is_lone_name(last) => last.extend(line),
            _ => joined.push(line),
        }
    }
    joined
}

fn is_lone_name(line: &[Word]) -> bool {
    head_start(line, line.len()) == 0 && !line[0].is_sign()
}

/// The arrow that comes before any bar.
fn first_arrow(line: &[Word]) -> Option<usize> {
    line.iter().position(Word::is_divider).filter(|&index| line[index].kind == Kind::Arrow)
}

/// Where the name begins that ends before `end`. It is `end` if there is none.
fn head_start(line: &[Word], end: usize) -> usize {
    let mut start = end;
    while start > 0 && (start == end || line[start].is_glued()) {
        let before = &line[start - 1];
        let is_border = match &line[start..end] {
            [] => false,
            [name] if is_letter(&name.text) => before.is_any(&[",", ";", ":", "{", "、", "."]),
            [first, ..] => before.is_any(&[",", ";"]) || first.kind == Kind::Angled,
        };
        if is_border || !matches!(before.kind, Kind::Bare | Kind::Angled) {
            break;
        }
        start -= 1;
    }
    start
}

/// Whether the words before a head are no part of the grammar.
fn is_margin(words: &[Word], gap: Gap, is_first: bool) -> bool {
    let Some(last) = words.last() else { return true };
    gap == Gap::Break
        || last.is_any(&[":", "{", ")", "."])
        || is_numbering(words)
        || is_first && words.iter().filter(|word| is_prose(word)).count() >= MIN_INTRODUCTION
}

fn is_numbering(words: &[Word]) -> bool {
    matches!(&join_glued(words)[..], [only] if is_label(&only.text))
}

/// What is known of the names before the productions are.
struct Names {
    /// Those before the first arrow of a line.
    heads: HashSet<String>,
    /// How often each name is written. In a run such as `aB`, each capital counts too.
    counts: HashMap<String, usize>,
}

impl Names {
    fn new(lines: &[Vec<Word>]) -> Self {
        let mut names = Self { heads: HashSet::default(), counts: HashMap::default() };
        for line in lines {
            let head = first_arrow(line).and_then(|arrow| name(&line[..arrow]));
            names.heads.extend(head.map(|head| head.text));
            for Word { text, .. } in line {
                let capitals = text.matches(char::is_uppercase).filter(|capital| capital != text);
                for name in capitals.chain([text.as_str()]) {
                    *names.counts.entry(name.to_owned()).or_default() += 1;
                }
            }
        }
        names
    }

    /// `line` begins with a head, which ends at `arrow`.
    fn productions(&self, line: &[Word], arrow: usize) -> Vec<Vec<Word>> {
        let is_same_arrow = |word: &Word| word.kind == Kind::Arrow && word.text == line[arrow].text;
        let is_crowded = line.iter().filter(|word| is_same_arrow(word)).count() > 2;
        let mut productions = Vec::new();
        let mut current = Vec::from_iter(name(&line[..arrow]));
        for word in &line[arrow..] {
            if current.len() > 1
                && is_same_arrow(word)
                && let Some(head) = name(&current)
                && let Some(end) = self.end_before(&current, &head, is_crowded)
            {
                current.truncate(end);
                productions.push(std::mem::replace(&mut current, vec![head]));
            }
            current.push(word.clone());
        }
        productions.push(current);
        productions
    }

    /// Where a production ends, if its last name is the head of the next. Else the arrow after that
    /// name is a token, as in `T -> int | T -> T`.
    fn end_before(&self, production: &[Word], head: &Word, is_crowded: bool) -> Option<usize> {
        let mut rest = &production[..head_start(production, production.len())];
        let mut is_set_apart = head.gap == Gap::Break;
        if let Some(label) = label_start(rest, head.gap) {
            rest = &rest[..label];
            is_set_apart = true;
        }
        let is_nonterminal = head.kind == Kind::Angled || head.text.starts_with(char::is_uppercase);
        let is_used = self.counts.get(head.text.trim_end_matches('\'')).is_some_and(|&n| n > 1);
        let is_name = is_nonterminal || is_used && !head.is_sign();
        while let [before @ .., last] = rest
            && last.is_any(&SEPARATORS)
            && is_name
        {
            rest = before;
            is_set_apart |= !last.is(".") || is_crowded;
            if !last.is("and") {
                break;
            }
        }

        let last = rest.last()?;
        let is_weak = WEAK_ARROWS.contains(&production[1].text.as_str());
        let follows_a_symbol = !last.is_divider() && (!last.is_sign() || last.is_any(&[")", "]"]));
        let is_new = !self.heads.contains(&head.text);
        let is_own = is_new || head.text == production[0].text;
        let is_likely = match head.gap {
            Gap::None => false,
            Gap::Space => {
                is_crowded && is_name && (is_new || follows_a_symbol)
                    || is_nonterminal && is_used && is_own && follows_a_symbol
            }
            Gap::Wide | Gap::Break => is_name,
        };
        (is_weak || is_set_apart || is_likely && !last.is_divider()).then_some(rest.len())
    }
}

/// Where the number begins that these words end in, such as `(2)`. A bare digit is a token.
fn label_start(words: &[Word], gap_after: Gap) -> Option<usize> {
    let length = match words {
        [.., open, number, close] if open.is("(") && number.is_number() && close.is(")") => 3,
        [.., number, end] if number.is_number() && end.is_any(&[".", ")"]) && end.is_glued() => 2,
        [.., bullet] if !bullet.text.is_ascii() && is_label(&bullet.text) => 1,
        _ => return None,
    };
    let start = words.len() - length;
    (gap_after > Gap::None || !words[start].is_glued()).then_some(start)
}

/// The name that the words end in.
fn name(words: &[Word]) -> Option<Word> {
    match &words[head_start(words, words.len())..] {
        [] => None,
        [only] => Some(only.clone()),
        parts => Some(Word::joined(parts)),
    }
}
