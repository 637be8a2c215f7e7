//! Turns LaTeX into the text that it would set.
//!
//! ```text
//! $E &\to \mathbf{id}\, E^{\prime} \mid \epsilon$       E → id E' | ε
//! ```

use super::vocabulary::is_listed;
use super::words::{BREAK, is_production};

const ARROWS: &str = "to rightarrow longrightarrow Rightarrow Longrightarrow mapsto longmapsto \
    implies rarr coloneqq Coloneqq";
/// Each command, and then what it sets.
const SYMBOLS: &str = "mid | vert | textbar | | | epsilon ε varepsilon ε lambda λ Lambda Λ in ∈ \
    emptyset ∅ varnothing ∅ phi φ alpha α beta β gamma γ delta δ sigma σ vdash ⊢ dashv ⊣ cdot · \
    times × div ÷ ast * star * land ∧ wedge ∧ lor ∨ vee ∨ neg ¬ lnot ¬ cup ∪ cap ∩ lt < gt > \
    textless < textgreater > le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ uparrow ↑ dots … ldots … cdots … \
    prime ' backslash \\ lbrace { rbrace } { { } } $ $ # # & & % % _ _";
const SPACES: [&str; 5] = [",", ";", ":", " ", "space"];
const WIDE_SPACES: [&str; 2] = ["quad", "qquad"];
const LINE_ENDS: [&str; 4] = ["\\", "newline", "cr", "item"];
/// They only change how something looks.
const STYLES: &str =
    "! left right big Big bigl bigr bigm middle displaystyle bf rm tt it sf nonumber notag";
/// Their argument is set apart from its neighbours.
const FONTS: &str = "text textbf textit textrm textsf texttt mathbf mathit mathrm mathsf mathtt \
    mbox emph boldsymbol bm operatorname underline";
/// Their arguments are not part of the grammar.
const SETTINGS: &str = "begin end tag label hspace vspace phantom color";

pub(super) fn is_latex(source: &str) -> bool {
    source.lines().any(|line| {
        let line = line.trim();
        let arrow = first_arrow(line).filter(|&start| line[start..].starts_with('\\'));
        let is_math = line.starts_with('$') && line.ends_with('$') || line.starts_with(r"\(");
        arrow.is_some_and(|start| !is_production(&line[..start]))
            || is_math && is_production(line)
            || line.contains(r"\mid ") && !line.contains('|')
            || line.starts_with(r"\begin{")
    })
}

pub(super) struct Latex {
    /// Where no `$` comes before the first arrow, one is a symbol of the grammar.
    has_dollar_math: bool,
    is_in_math: bool,
    /// For each open brace, whether it holds the argument of a font.
    braces: Vec<bool>,
}

impl Latex {
    pub(super) fn new(source: &str) -> Self {
        let before_arrow = &source[..first_arrow(source).unwrap_or(source.len())];
        Self { has_dollar_math: before_arrow.contains('$'), is_in_math: false, braces: Vec::new() }
    }

    /// If `rest` begins with markup, adds what that sets to `text`, and gives its length.
    pub(super) fn markup(&mut self, rest: &str, text: &mut String) -> Option<usize> {
        let after = rest.get(1..)?;
        match rest.as_bytes()[0] {
            b'\\' => return self.command(rest, text),
            b'$' if self.has_dollar_math => {
                let length = if after.starts_with('$') { "$$".len() } else { "$".len() };
                self.is_in_math = !self.is_in_math;
                if self.is_in_math {
                    open_math(&rest[length..], text);
                }
                return Some(length);
            }
            b'{' => self.braces.push(false),
            b'}' => {
                if self.braces.pop() == Some(true) && !after.starts_with(['\'', '^', '_']) {
                    text.push(' ');
                }
            }
            b'&' | b'~' => text.push(' '),
            b'^' if after.starts_with(['{', '\\', '\'', '*', '+']) => {}
            _ => return None,
        }
        Some(1)
    }

    /// An unknown command stays as it is.
    fn command(&mut self, rest: &str, text: &mut String) -> Option<usize> {
        let name = command(rest);
        let after = &rest[r"\".len() + name.len()..];
        let mut left = after;
        if is_listed(ARROWS, name) {
            text.push('→');
        } else if let Some(symbol) = symbol(name) {
            text.push_str(symbol);
        } else if SPACES.contains(&name) {
            text.push(' ');
        } else if WIDE_SPACES.contains(&name) {
            text.push('\t');
        } else if LINE_ENDS.contains(&name) {
            text.push('\n');
        } else if is_listed(FONTS, name) {
            left = after.trim_start_matches(' ').strip_prefix('{')?;
            self.braces.push(true);
            if !text.ends_with(['_', '<']) {
                text.push(' ');
            }
        } else if is_listed(SETTINGS, name) {
            left = after_arguments(after, name == "begin");
            text.push(' ');
        } else if name == "langle" {
            text.push('<');
            left = after.trim_start_matches(' ');
        } else if name == "rangle" {
            text.push('>');
        } else if matches!(name, "(" | "[") {
            open_math(after, text);
        } else if !matches!(name, ")" | "]") && !is_listed(STYLES, name) {
            return None;
        }
        Some(rest.len() - left.len())
    }
}

/// Mathematics that has a production of its own is set apart from what comes before it.
fn open_math(rest: &str, text: &mut String) {
    let ends_math = |&(start, sign): &(usize, &str)| {
        sign != r"\" || matches!(command(&rest[start..]), "(" | ")" | "[" | "]")
    };
    let end = rest.match_indices(['$', '\n', '\\']).find(ends_math);
    let math = rest[..end.map_or(rest.len(), |(start, _)| start)].trim_start();
    if first_arrow(math).is_some_and(|start| start > 0) {
        text.push(BREAK);
    }
}

fn first_arrow(text: &str) -> Option<usize> {
    text.char_indices().map(|(start, _)| start).find(|&start| {
        let rest = &text[start..];
        ["→", "->", "::="].iter().any(|arrow| rest.starts_with(arrow))
            || rest.starts_with('\\') && is_listed(ARROWS, command(rest))
    })
}

/// The name of the command that `text` begins with: its letters, or else one character.
fn command(text: &str) -> &str {
    let after = &text[r"\".len()..];
    let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
    &after[..letters.max(after.chars().next().map_or(0, char::len_utf8))]
}

/// An environment such as `array` has a second argument.
fn after_arguments(text: &str, may_have_two: bool) -> &str {
    fn after_one(text: &str) -> Option<&str> {
        let inside = text.strip_prefix('{')?;
        inside[inside.find(['{', '}'])?..].strip_prefix('}')
    }
    let rest = after_one(text).unwrap_or(text);
    after_one(rest).filter(|_| may_have_two).unwrap_or(rest)
}

fn symbol(name: &str) -> Option<&'static str> {
    let mut words = SYMBOLS.split(' ');
    loop {
        let (command, symbol) = (words.next()?, words.next()?);
        if command == name {
            return Some(symbol);
        }
    }
}
