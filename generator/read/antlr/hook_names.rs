//! Names a hook after the words of the code that it stands for.
//!
//! ```text
//! {this.isType()}?  is_type        {!this.n("get")}?  !n_get        {this.depth++;}  depth_up
//! ```

use heck::ToSnakeCase;

use super::syntax::Code;
use crate::grammar::WATCHER;
use crate::hash::{HashMap, HashSet};

const MOST_WORDS: usize = 10;
/// They only say whose method is called.
const RECEIVERS: [&str; 2] = ["this", "self"];
/// The methods that the type has anyway.
const RESERVED: [&str; 5] = [WATCHER, "clone", "default", "eq", "ne"];
/// A longer sign comes before those that it begins with.
const SIGNS: [(&str, &str); 13] = [
    ("&&", "and"),
    ("||", "or"),
    ("==", "is"),
    ("!=", "is_not"),
    ("<=", "at_most"),
    (">=", "at_least"),
    ("++", "up"),
    ("--", "down"),
    ("->", ""),
    ("!", "not"),
    ("-", "minus"),
    ("<", "below"),
    (">", "above"),
];

#[derive(Default)]
pub(super) struct HookNames {
    by_code: HashMap<Key, String>,
    taken: HashSet<String>,
}

/// What makes two pieces of code one hook.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    is_lexical: bool,
    is_action: bool,
    code: String,
}

impl HookNames {
    pub(super) fn name(&mut self, code: &mut Code, is_lexical: bool) {
        let mut text = code.text.trim().trim_end_matches(';');
        if let Some(rest) =
            text.strip_prefix('!').filter(|rest| !code.is_action && is_operand(rest))
        {
            code.negated = true;
            text = rest;
        }
        let key = Key { is_lexical, is_action: code.is_action, code: without_spaces(text) };
        let name = self.by_code.entry(key).or_insert_with(|| {
            let stem = stem(text);
            let numbered = (2..).map(|number| format!("{stem}_{number}"));
            let mut names = std::iter::once(stem.clone()).chain(numbered);
            names.find(|name| self.taken.insert(name.clone())).unwrap_or_default()
        });
        code.hook.clone_from(name);
    }
}

/// Whether a `!` before the code negates all of it.
fn is_operand(code: &str) -> bool {
    let mut depth = 0;
    code.trim().replace("->", ".").chars().all(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth > 0 || character.is_alphanumeric() || "_.$)".contains(character)
    })
}

/// Those between quotes stay.
fn without_spaces(code: &str) -> String {
    let mut quote = None;
    let counts = |&character: &char| {
        if matches!(character, '"' | '\'') && quote.is_none_or(|open| open == character) {
            quote = quote.xor(Some(character));
        }
        quote.is_some() || !character.is_whitespace()
    };
    code.chars().filter(counts).collect()
}

fn stem(mut code: &str) -> String {
    let mut words = Vec::new();
    while let Some(first) = code.chars().next().filter(|_| words.len() < MOST_WORDS) {
        let is_in_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
        let word = code.split(|character| !is_in_word(character)).next().unwrap_or_default();
        let (length, word) = match SIGNS.iter().find(|(sign, _)| code.starts_with(sign)) {
            Some(&(sign, name)) => (sign.len(), name),
            None => (word.len().max(first.len_utf8()), word),
        };
        if !RECEIVERS.contains(&word) {
            words.extend(Some(word.to_snake_case()).filter(|word| !word.is_empty()));
        }
        code = &code[length..];
    }
    let name = words.join("_");
    let is_usable =
        syn::parse_str::<syn::Ident>(&name).is_ok() && !RESERVED.contains(&name.as_str());
    if is_usable { name } else { format!("code_{name}").trim_end_matches('_').to_owned() }
}
