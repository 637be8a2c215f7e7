//! Makes English of the name of a token or a rule.

/// Words that begin with a vowel letter, and sound as if they did not.
const CONSONANT_SOUNDS: [&str; 6] = ["unar", "uni", "ur", "us", "uu", "one"];

/// Longer runs of letters are several words, as in `STRINGLITERAL`, unless they end as long words do.
const LONGEST_WORD: usize = 11;
const LONG_ENDINGS: [&str; 8] = ["ion", "ions", "ment", "er", "or", "ed", "al", "ive"];
/// Such words may stand in a name. Other short ones are abbreviations.
const SHORT_WORDS: [&str; 14] =
    ["as", "at", "by", "do", "id", "if", "in", "is", "no", "of", "on", "or", "to", "up"];

/// `StringLiteral`, `STRING_LITERAL` and `string_literal` are all "a string literal".
/// A name that is not made of plain words, such as `NL` or `T_HEX_LIT`, stays as it is.
pub(crate) fn noun_phrase(name: &str) -> String {
    // The instances of a rule are all called by its name.
    let name = name.split('<').next().unwrap_or(name);
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if character == '_' { ' ' } else { character });
        previous = character;
    }
    let words = Vec::from_iter(spaced.split_whitespace()).join(" ").to_lowercase();
    if !words.split(' ').all(is_plain_word) {
        return name.to_owned();
    }
    if is_plural(&words) {
        return words;
    }
    let has_vowel_sound = words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !CONSONANT_SOUNDS.iter().any(|start| words.starts_with(start));
    format!("{} {words}", if has_vowel_sound { "an" } else { "a" })
}

fn is_plain_word(word: &str) -> bool {
    let has_vowel = word.contains(['a', 'e', 'i', 'o', 'u', 'y']) || !word.is_ascii();
    let is_one_word = word.len() <= LONGEST_WORD
        || LONG_ENDINGS.iter().any(|end| word.ends_with(end)) && !word.ends_with("literal");
    match word.chars().count() {
        ..=2 => SHORT_WORDS.contains(&word),
        _ => has_vowel && is_one_word && word.chars().all(char::is_alphabetic),
    }
}

/// "statements" is, but "class", "status", "axis" and "alias" are not.
fn is_plural(words: &str) -> bool {
    words.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|end| words.ends_with(end))
}

#[cfg(test)]
mod tests {
    use super::noun_phrase;

    #[test]
    fn names_become_nouns() {
        for name in ["StringLiteral", "STRING_LITERAL", "string_literal_", "string_literal<x>"] {
            assert_eq!(noun_phrase(name), "a string literal");
        }
        assert_eq!(noun_phrase("Identifier"), "an identifier");
        assert_eq!(noun_phrase("unaryExpression"), "a unary expression");
        for name in ["A", "NL", "T_HEX_LIT", "SEA_WS", "STRINGLITERAL", "INT32"] {
            assert_eq!(noun_phrase(name), name);
        }
        assert_eq!(noun_phrase("type_arguments"), "type arguments");
        assert_eq!(noun_phrase("class"), "a class");
    }
}
