//! The lexical half of a grammar: its tokens, and the patterns that match them.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::{HookCall, HookId, Text, TokenId};
use crate::diagnostic::Span;
use crate::id::define_id;

#[derive(Debug)]
pub(crate) struct Token {
    /// The declared name, or else the literal's text.
    pub name: Text,
    pub origin: Origin,
    /// Set if one literal is all that the token matches.
    pub literal: Option<Literal>,
    pub docs: Vec<String>,
    pub description: Option<String>,
    pub is_skipped: bool,
    /// It competes only where the parser can take it.
    pub is_contextual: bool,
    /// Set if the lexer matches it, but hands over another token.
    pub sequel: Option<Sequel>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sequel {
    /// `-> as Name`: its text is a token of that kind.
    As(TokenId),
    /// `-> more`: its text begins the next token.
    More,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Named by `token`, `skip` or `layout`.
    Declared,
    /// Known only by its literal.
    Literal,
    /// Added by Ellone, under an UpperCamelCase name that yields to the user's names.
    Builtin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal {
    pub text: String,
    pub ignores_case: bool,
}

impl Literal {
    /// The same for all literals that match the same texts: `"SELECT"i` and `"select"i` are one token.
    pub(crate) fn key(&self) -> Self {
        if !self.ignores_case {
            return self.clone();
        }
        let text = self.matched_characters().map(|cases| cases[0]).collect();
        Self { text, ignores_case: true }
    }

    /// As an `.ll1` file has it.
    pub(crate) fn quoted(&self) -> String {
        format!("{:?}{}", self.text, if self.ignores_case { "i" } else { "" })
    }

    /// For each character of the text, the characters that it matches, in ascending order.
    pub(crate) fn matched_characters(&self) -> impl Iterator<Item = Vec<char>> {
        self.text.chars().map(|character| {
            if self.ignores_case { letter_cases(character) } else { vec![character] }
        })
    }
}

/// A character in all its cases, in ascending order. They never cross the border of ASCII, so
/// that `"ask"i` does not match the long s or the Kelvin sign.
pub(crate) fn letter_cases(character: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
    class.case_fold_simple();
    let cases = class.iter().flat_map(|range| range.start()..=range.end());
    cases.filter(|case| case.is_ascii() == character.is_ascii()).collect()
}

impl TokenId {
    /// The end of the input: `$` in the textbook.
    pub(crate) const END: Self = Self(0);
    /// Text that no pattern matches.
    pub(crate) const UNKNOWN: Self = Self(1);
    /// A leading U+FEFF that no pattern matches. It is skipped.
    pub(crate) const BYTE_ORDER_MARK: Self = Self(2);
}

impl Token {
    /// Whether a rule can take it.
    pub(crate) fn is_seen_by_rules(&self) -> bool {
        self.origin != Origin::Builtin && !self.is_skipped && self.sequel.is_none()
    }

    /// How messages name it: its description, its literal in backticks, or its name.
    pub(crate) fn display_name(&self) -> String {
        match (&self.description, &self.literal) {
            (Some(description), _) => description.clone(),
            (None, Some(literal)) => format!("`{}`", printable(&literal.text)),
            (None, None) => self.name.text.clone(),
        }
    }

    /// What a parser's errors call it. Their readers do not know the grammar.
    pub(crate) fn readable_name(&self) -> String {
        match (&self.description, &self.literal) {
            (None, None) => super::noun_phrase(&self.name.text),
            _ => self.display_name(),
        }
    }
}

/// The text with what cannot be seen, or would reorder the line, escaped.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// A token in a `soft`, `split` or precedence declaration, and where it stands there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ListedToken {
    pub token: TokenId,
    pub span: Span,
}

/// Everything that the lexer is built from.
#[derive(Debug)]
pub(crate) struct Lexicon {
    /// The first is `main`, which holds all that is declared outside a `mode` block.
    pub modes: Vec<Mode>,
    pub start_mode: ModeId,
    /// Skipped patterns that are tried once, at the start of the input: `@start skip`.
    pub prologue: Vec<Pattern>,
    pub soft_keywords: Vec<ListedToken>,
    /// The literal tokens of `split` declarations.
    pub splits: Vec<ListedToken>,
    pub layout: Option<Layout>,
    /// It says `ordered tokens;`, so a literal has no right of way over an earlier pattern.
    pub is_ordered: bool,
    /// The tokens have no patterns: the user brings a lexer.
    pub is_external: bool,
    /// Built in and skipped: a token that a hook has hidden. Set if the lexer has any hook.
    pub hidden: Option<TokenId>,
}

define_id!(ModeId => Lexicon.modes: Mode);

#[derive(Debug)]
pub(crate) struct Mode {
    pub name: Text,
    /// In the order of their declarations.
    pub patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub token: TokenId,
    /// The whole token, or the opener of an `until`.
    pub matcher: Matcher,
    pub until: Option<Until>,
    /// What must come after the whole token.
    pub before: Option<Before>,
    /// They are followed in this order.
    pub transitions: Vec<Transition>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Matcher {
    Literal(Literal),
    /// Valid UTF-8, with fragments filled in, and with no anchor but the end of the input. Only the
    /// pattern's own groups capture, and those that mark a [`Recursion`] or a [`HookCall`].
    Regex(Hir),
}

/// What a group stands for in a pattern that contains itself. It has the number of a fragment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recursion {
    /// The group holds the fragment.
    Body(usize),
    /// The group stands for the body around it. What it holds is of no account.
    Call(usize),
}

impl Recursion {
    /// No name that an author can give a group begins like this.
    pub(crate) fn group_name(self) -> String {
        match self {
            Self::Body(fragment) => format!("={fragment}"),
            Self::Call(fragment) => format!("&{fragment}"),
        }
    }

    pub(crate) fn of_group(name: Option<&str>) -> Option<Self> {
        let (sign, number) = name?.split_at_checked(1)?;
        match sign {
            "=" => number.parse().ok().map(Self::Body),
            "&" => number.parse().ok().map(Self::Call),
            _ => None,
        }
    }
}

impl Matcher {
    /// Whether any part of its regular expression passes the test.
    pub(crate) fn has_part(&self, test: impl Fn(&HirKind) -> bool) -> bool {
        let Self::Regex(hir) = self else { return false };
        let mut pending = vec![hir];
        while let Some(part) = pending.pop() {
            if test(part.kind()) {
                return true;
            }
            pending.extend(part.kind().subs());
        }
        false
    }

    pub(crate) fn is_recursive(&self) -> bool {
        self.has_part(|part| match part {
            HirKind::Capture(group) => Recursion::of_group(group.name.as_deref()).is_some(),
            _ => false,
        })
    }

    pub(crate) fn has_predicate(&self) -> bool {
        self.has_part(|part| match part {
            HirKind::Capture(group) => HookCall::of_group(group.name.as_deref()).is_some(),
            _ => false,
        })
    }

    pub(crate) fn is_lazy(&self) -> bool {
        self.has_part(|part| matches!(part, HirKind::Repetition(repetition) if !repetition.greedy))
    }

    pub(crate) fn sees_the_end(&self) -> bool {
        self.has_part(|part| matches!(part, HirKind::Look(_)))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Before {
    /// Sorted, inclusive ranges.
    pub characters: Vec<(char, char)>,
    pub allows_end: bool,
}

impl Pattern {
    /// What the DFA has to check. After an opener, that is the closer's work.
    pub(crate) fn look(&self) -> Option<&Before> {
        if self.until.is_none() { self.before.as_ref() } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Until {
    /// May hold `$1`.
    pub closer: Text,
    pub is_nested: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transition {
    Push(ModeId),
    Pop,
    Switch(ModeId),
    /// An action, which may change the mode too.
    Do(HookId),
}

#[derive(Debug)]
pub(crate) struct Layout {
    pub newline: TokenId,
    /// Without it only line ends count.
    pub indentation: Option<Indentation>,
    pub brackets: Vec<BracketPair>,
    /// Built in and skipped: a line end that does not count. `main` has its pattern.
    pub line_break: TokenId,
    /// Built in: a dedent to no open level.
    pub bad_dedent: TokenId,
    /// Built in: indentation whose depth depends on the width of a tab.
    pub bad_tabs: TokenId,
    pub span: Span,
}

/// The tokens that begin and end an indented block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Indentation {
    pub indent: TokenId,
    pub dedent: TokenId,
}

/// Between these, line ends do not count.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BracketPair {
    pub opener: TokenId,
    pub closer: TokenId,
}
