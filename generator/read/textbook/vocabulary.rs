//! What a reader of textbooks knows of a word by its look alone.

use super::words::{Kind, Word};

/// The tokens of textbooks that are words. Where symbols are glued, they are not runs of letters.
const TOKEN_WORDS: &str = "id num int if then else fi do od while for to of in or and not op let \
    var val end begin true false real char bool float const digit letter number name print read \
    write return other mod div eq lt gt case type void str string relop addop mulop assign ident \
    cond expr exp stmt eof until repeat array integer plus minus times sin cos";

/// Wherever they stand, they derive nothing.
const EMPTY_STRING: [&str; 3] = ["ε", "epsilon", "eps"];
/// As a whole alternative they can mean nothing else. Among other words `λ` is a token.
const SURE_EMPTY: &str = "λ Λ ∈ ∊ € Є є Ԑ ԑ ϶ ℰ Ε έ ᵋ Î lambda Lambda Epsilon EPSILON Eps EPS %empty \\epsilon \
    \\varepsilon \\lambda";
const LIKELY_EMPTY: &str = "e E empty Empty EMPTY null Null NULL";
/// Three of them are what a character becomes that was lost on the way.
const POSSIBLY_EMPTY: &str = "# ^ @ & ~ $ ? \u{FFFD} □ ∅ Ø ø φ ϕ Φ ξ nil NIL none nothing";

/// Signs of several characters, the longer first.
const OPERATORS: &str = "... ::= := <= >= == != <> && ++ -- ** << >> += -= *= -> => .. ::";

/// How surely a symbol that makes up an alternative stands for the empty string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Emptiness {
    Unlikely,
    Possible,
    Likely,
    Sure,
}

pub(super) fn is_empty_string(text: &str) -> bool {
    EMPTY_STRING.contains(&text)
}

pub(super) fn emptiness(word: &Word) -> Option<Emptiness> {
    let text = word.text.trim_start_matches('<').trim_end_matches('>');
    match word.kind {
        Kind::Bare | Kind::Angled if is_empty_string(text) || is_listed(SURE_EMPTY, text) => {
            Some(Emptiness::Sure)
        }
        Kind::Angled if text.len() > 1 && is_listed(LIKELY_EMPTY, text) => Some(Emptiness::Sure),
        Kind::Bare if is_listed(LIKELY_EMPTY, &word.text) => Some(Emptiness::Likely),
        Kind::Bare if is_listed(POSSIBLY_EMPTY, &word.text) => Some(Emptiness::Possible),
        _ => None,
    }
}

/// Whether it is a name for the empty string, as a remark would use it.
pub(super) fn names_empty(word: &Word) -> bool {
    word.text.chars().count() > 1 && emptiness(word) >= Some(Emptiness::Likely)
}

pub(super) fn is_token_word(text: &str) -> bool {
    let lower = text.to_lowercase();
    let is_empty_word = |list| lower.len() > 1 && is_listed(list, &lower);
    is_listed(TOKEN_WORDS, &lower)
        || is_empty_string(&lower)
        || [SURE_EMPTY, LIKELY_EMPTY, POSSIBLY_EMPTY].into_iter().any(is_empty_word)
}

/// Whether it looks like a word of a sentence, and not like a symbol or a run of symbols.
pub(super) fn is_prose(word: &Word) -> bool {
    let text = &word.text;
    let is_lower =
        text.chars().skip(1).all(|letter| letter.is_alphabetic() && !letter.is_uppercase());
    word.kind == Kind::Bare
        && text.starts_with(char::is_alphabetic)
        && text.chars().count() > 1
        && is_lower
        && can_be_spoken(text)
        && !is_token_word(text)
}

pub(super) fn can_be_spoken(text: &str) -> bool {
    !text.is_ascii() || text.contains(['a', 'e', 'i', 'o', 'u', 'y', 'A', 'E', 'I', 'O', 'U'])
}

/// The length of the operator that `text` begins with.
pub(super) fn operator_length(text: &str) -> Option<usize> {
    OPERATORS.split(' ').find(|operator| text.starts_with(operator)).map(str::len)
}

/// Whether it is one character, perhaps with primes.
pub(super) fn is_letter(text: &str) -> bool {
    text.trim_end_matches('\'').chars().count() == 1
}

/// Whether it is one of the words of a list, which spaces part.
pub(super) fn is_listed(list: &str, text: &str) -> bool {
    list.split(' ').any(|listed| listed == text)
}
