//! Spells any text as an ASCII identifier: `<=` is `LessEqual`, `größe` is `Grosse`.
//!
//! Rust takes other letters too, but warns about look-alikes, and only a whole crate can allow that.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Each entry is some characters, a colon, and the word for any of them.
const SYMBOLS: &str = "+:plus -−–:minus *∗:star /:slash \\:backslash %:percent ^:caret &:amp \
    |:pipe ~:tilde !:bang ?:question =:equal <:less >:greater (:l_paren ):r_paren [:l_bracket \
    ]:r_bracket {:l_brace }:r_brace .:dot ,:comma ;:semicolon ::colon @:at #:hash $:dollar \
    _:underscore \":quote ':apostrophe `:backtick \n:newline \r:carriage_return \t:tab →:arrow \
    ×:times ÷:divide ≤:less_equal ≥:greater_equal ≠:not_equal ¬:not ∧:and ∨:or €:euro \
    α:alpha β:beta γ:gamma δ:delta ε:epsilon ζ:zeta η:eta θ:theta ι:iota κ:kappa λ:lambda μ:mu \
    ν:nu ξ:xi ο:omicron π:pi ρ:rho σς:sigma τ:tau υ:upsilon φ:phi χ:chi ψ:psi ω:omega";

/// The same for letters, which stay part of their word.
const LETTERS: &str = "àáâãäåāăąа:a б:b çćčц:c ďđðд:d èéêëēėęěеёэє:e ф:f ğгґ:g х:h ìíîïīıиіїй:i \
    к:k łľл:l м:m ñńňн:n òóôõöøōőо:o п:p řр:r śşšșс:s ţťțт:t ùúûüūůűу:u в:v ýÿы:y źżžз:z æ:ae \
    œ:oe ß:ss þ:th ж:zh ч:ch шщ:sh ю:yu я:ya ъь:";

/// A name in the grammar as the name of a type or a variant.
pub(crate) fn camel_case(name: &str) -> String {
    name_words(name).to_upper_camel_case()
}

/// A name in the grammar as the name of a function. No word of it begins with a digit.
pub(crate) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for word in name_words(name).to_snake_case().split('_') {
        let is_number = word.starts_with(|first: char| first.is_ascii_digit());
        if !snake.is_empty() && !is_number {
            snake.push('_');
        }
        snake.push_str(word);
    }
    snake
}

/// A literal token as the name of a variant.
pub(super) fn literal(text: &str) -> String {
    match text {
        "->" => "Arrow".to_owned(),
        "=>" => "FatArrow".to_owned(),
        _ => words(text).to_upper_camel_case(),
    }
}

fn name_words(name: &str) -> String {
    let in_angles = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    let trimmed = in_angles.unwrap_or(name).trim_matches(['_', ' ']);
    let bare = if trimmed.is_empty() { name } else { trimmed };
    words(&bare.replace(['\'', '’', '′'], "_prime"))
}

/// ASCII words with spaces between them. The first begins with a letter.
fn words(text: &str) -> String {
    let first = text.find(char::is_alphanumeric).unwrap_or(text.len());
    let last = text.rfind(char::is_alphanumeric).unwrap_or(0);

    let mut words = String::new();
    for (at, character) in text.char_indices() {
        match character {
            _ if character.is_ascii_alphanumeric() => words.push(character),
            '_' | '-' | ' ' if (first..last).contains(&at) => words.push(' '),
            ' ' => words.push_str(" space "),
            _ => words.push_str(&spell(character)),
        }
    }
    if !words.trim_start().starts_with(|first: char| first.is_ascii_alphabetic()) {
        words.insert(0, 'n');
    }
    words
}

/// A letter as ASCII letters, and anything else as a word between spaces.
fn spell(character: char) -> String {
    let lower = character.to_lowercase().next().unwrap_or(character);
    if let Some(letters) = look_up(LETTERS, lower) {
        return if character == lower { letters.to_owned() } else { letters.to_upper_camel_case() };
    }
    match look_up(SYMBOLS, lower) {
        Some(word) => format!(" {word} "),
        None => format!(" u{:x} ", u32::from(character)),
    }
}

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    let mut entries = table.split(' ').filter_map(|entry| entry.rsplit_once(':'));
    entries.find(|(characters, _)| characters.contains(character)).map(|(_, word)| word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_get_readable_names() {
        let texts = ["if", "(", "<=", "::", "_", "\n", "else if", "#if", "0", "λ", "\u{202e}", "é"];
        let names =
            "If LParen LessEqual ColonColon Underscore Newline ElseIf HashIf N0 Lambda U202e E";
        assert_eq!(texts.map(literal).join(" "), names);
    }

    #[test]
    fn names_become_ascii() {
        let texts = ["E''", "<if stmt>", "größe", "Терм", "_a__b_", "x_2", "1st", "_", "ь", "式"];
        let names = "e_prime_prime if_stmt grosse term a_b x2 n1st underscore n u5f0f";
        assert_eq!(texts.map(snake_case).join(" "), names);
    }
}
