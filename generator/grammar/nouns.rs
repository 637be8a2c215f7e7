//! Makes English of the name of a token or a rule.

/// Words that begin with a vowel letter, and sound as if they did not.
const CONSONANT_SOUNDS: [&str; 6] = ["unar", "uni", "ur", "us", "uu", "one"];

/// `StringLiteral`, `STRING_LITERAL` and `string_literal` are all "a string literal".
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
    if words.chars().count() < 2 {
        return name.to_owned();
    }
    if is_plural(&words) {
        return words;
    }
    let has_vowel_sound = words.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !CONSONANT_SOUNDS.iter().any(|start| words.starts_with(start));
    format!("{} {words}", if has_vowel_sound { "an" } else { "a" })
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
        assert_eq!(noun_phrase("A"), "A");
        assert_eq!(noun_phrase("type_arguments"), "type arguments");
        assert_eq!(noun_phrase("class"), "a class");
    }
}
