//! Goes through the tokens of a piece of Rust, those inside macros too, for its words and paths.
//!
//! Actions stay in the module that they were written for. But types and `use` declarations are also
//! copied to `action_types`, two modules below. A path that comes to the upper module by `self` or
//! `super` has further to go from there, and no other has:
//!
//! ```text
//! self::a                   super::super::a
//! mod m { super::a }        mod m { super::super::super::a }
//! mod m { self::a }         the same
//! stringify!(self::a)       the same
//! ```

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

use crate::sorted::{SortedSet, sort_by_key};

/// How many Rust tokens one action, type or `use` declaration may have.
pub(super) const MAX_TOKENS: usize = 4_000;

/// The words that no variable or item can have as its name, even with `r#`.
const NEVER_NAMES: [&str; 5] = ["_", "Self", "crate", "self", "super"];

const MOVED_SELF: &str = "super::super";
const MOVED_SUPER: &str = "super::super::super";

#[derive(Default)]
pub(super) struct Scan {
    pub words: SortedSet<String>,
    pub import_roots: SortedSet<String>,
    /// What keeps the meaning of its paths in the module `action_types`.
    pub paths: Vec<Replacement>,
    /// Each `'_`.
    pub placeholders: Vec<Range<usize>>,
    /// Each literal that spans lines.
    pub long_literals: Vec<Range<usize>>,
}

#[derive(Clone)]
pub(super) struct Replacement {
    pub range: Range<usize>,
    pub text: &'static str,
}

/// What surrounds the tokens between two brackets.
#[derive(Clone, Copy)]
struct Enclosure {
    /// How many of the piece's own modules.
    modules: usize,
    /// Where a path here sets out from: a `use` list goes on from its prefix.
    origin: Descent,
    /// A `stringify!`, where a path is only text.
    is_quoted: bool,
    /// The braces of `use { … }`, where each path is whole.
    is_bare_use_list: bool,
}

/// How far a path is below the module that the piece was written for. `None` once the rest of the
/// path does not depend on where the piece stands.
type Descent = Option<usize>;

impl Scan {
    /// Fails past [`MAX_TOKENS`].
    pub(super) fn of(tokens: TokenStream) -> Option<Self> {
        let outermost =
            Enclosure { modules: 0, origin: Some(0), is_quoted: false, is_bare_use_list: false };
        let mut scan = Self::default();
        let mut pending = vec![(tokens, outermost)];
        let mut count = 0;
        while let Some((stream, enclosure)) = pending.pop() {
            let trees: Vec<TokenTree> = stream.into_iter().collect();
            // A group counts once more, for its closing bracket.
            count += trees.len() + 1;
            if count > MAX_TOKENS {
                return None;
            }
            let mut descent = None;
            for (index, tree) in trees.iter().enumerate() {
                let before = &trees[..index];
                match tree {
                    TokenTree::Group(group) => {
                        pending.push((group.stream(), enclosure.enter(group, before, descent)));
                        descent = None;
                    }
                    TokenTree::Ident(word) if is_relative(word, before, &trees[index + 1..]) => {
                        let from = if ends_with(before, "::") { descent } else { enclosure.origin };
                        descent = from.and_then(|from| scan.follow(word, from, enclosure));
                    }
                    TokenTree::Ident(word) => {
                        scan.note(word, before, enclosure);
                        descent = None;
                    }
                    TokenTree::Literal(literal) => {
                        let text = literal.to_string();
                        scan.words.extend(captures(&text));
                        if text.contains('\n') {
                            scan.long_literals.push(literal.span().byte_range());
                        }
                    }
                    TokenTree::Punct(_) => {}
                }
            }
        }
        Some(scan)
    }

    /// Takes a path one `self` or `super` further.
    fn follow(&mut self, word: &Ident, descent: usize, enclosure: Enclosure) -> Descent {
        let text = if word == "self" {
            if descent > 0 {
                return Some(descent);
            }
            MOVED_SELF
        } else {
            if descent > 1 {
                return Some(descent - 1);
            }
            MOVED_SUPER
        };
        if !enclosure.is_quoted {
            self.paths.push(Replacement { range: word.span().byte_range(), text });
        }
        None
    }

    fn note(&mut self, word: &Ident, before: &[TokenTree], enclosure: Enclosure) {
        if let [.., apostrophe] = before
            && ends_with(before, "'")
        {
            if word == "_" {
                self.placeholders
                    .push(apostrophe.span().byte_range().start..word.span().byte_range().end);
            }
            self.words.insert(format!("'{word}"));
            return;
        }
        let is_member = ends_with(before, ".") && !ends_with(before, "..");
        if is_member || ends_with(before, "::") || NEVER_NAMES.iter().any(|never| word == never) {
            return;
        }
        if enclosure.is_bare_use_list || ends_with_word(before, "use") {
            self.import_roots.insert(plain(word));
        }
        self.words.insert(plain(word));
    }
}

impl Enclosure {
    /// `descent` is that of the path before the group.
    fn enter(self, group: &Group, before: &[TokenTree], descent: Descent) -> Self {
        let has_braces = group.delimiter() == Delimiter::Brace;
        let is_module = has_braces && ends_with_module_header(before);
        let modules = if is_module { self.modules + 1 } else { self.modules };
        let continues_path = has_braces && ends_with(before, "::");
        Self {
            modules,
            origin: if continues_path { descent } else { Some(modules) },
            is_quoted: self.is_quoted || ends_with_call_of(before, "stringify"),
            is_bare_use_list: ends_with_word(before, "use"),
        }
    }
}

/// Whether the word is a `self` or `super` that names a module in a path.
fn is_relative(word: &Ident, before: &[TokenTree], after: &[TokenTree]) -> bool {
    let goes_on = after.get(.."::".len()).is_some_and(|next| ends_with(next, "::"));
    if word == "self" {
        goes_on || ends_with_word(before, "use")
    } else if word == "super" {
        goes_on || ends_with(before, "::") || after.first().is_some_and(|next| is_word(next, "as"))
    } else {
        false
    }
}

/// `mod name`, or `mod $name` in the body of a macro.
fn ends_with_module_header(trees: &[TokenTree]) -> bool {
    let [before_name @ .., TokenTree::Ident(_)] = trees else { return false };
    match before_name {
        [before_dollar @ .., _] if ends_with(before_name, "$") => {
            ends_with_word(before_dollar, "mod")
        }
        _ => ends_with_word(before_name, "mod"),
    }
}

/// Whether the group after these tokens is given to this macro.
fn ends_with_call_of(trees: &[TokenTree], name: &str) -> bool {
    ends_with(trees, "!") && ends_with_word(&trees[..trees.len() - 1], name)
}

/// Whether the tokens end with this punctuation, written without spaces.
fn ends_with(trees: &[TokenTree], mark: &str) -> bool {
    let Some(start) = trees.len().checked_sub(mark.len()) else { return false };
    for (index, expected) in mark.char_indices() {
        let TokenTree::Punct(punct) = &trees[start + index] else { return false };
        let is_last = index + 1 == mark.len();
        if punct.as_char() != expected || !is_last && punct.spacing() != Spacing::Joint {
            return false;
        }
    }
    true
}

fn ends_with_word(trees: &[TokenTree], word: &str) -> bool {
    trees.last().is_some_and(|last| is_word(last, word))
}

fn is_word(tree: &TokenTree, word: &str) -> bool {
    matches!(tree, TokenTree::Ident(found) if found == word)
}

/// The word without any `r#`.
pub(super) fn plain(word: &Ident) -> String {
    word.to_string().trim_start_matches("r#").to_owned()
}

/// The variables that a literal would name as a format string.
fn captures(literal: &str) -> Vec<String> {
    let mut words = Vec::new();
    for after_brace in literal.split('{').skip(1) {
        if let Some((hole, _)) = after_brace.split_once('}') {
            words.extend(hole.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned));
        }
    }
    words
}

pub(super) fn replace(text: &str, replacements: &[Replacement]) -> String {
    let mut replacements = replacements.to_vec();
    sort_by_key(&mut replacements, |replacement| replacement.range.start);
    let mut text = text.to_owned();
    for replacement in replacements.into_iter().rev() {
        text.replace_range(replacement.range, replacement.text);
    }
    text
}
