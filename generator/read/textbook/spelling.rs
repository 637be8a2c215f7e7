//! Undoes what typesetting does to a word: `𝐸′` is `E'`, and `–` is `-`.

const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

pub(super) fn plain(word: &str) -> String {
    // An angle bracket that encloses nothing is a token, and stays as it is.
    let can_be_angled = word.chars().count() > "<>".len();
    let mut text = String::new();
    for character in word.chars() {
        match character {
            '’' | '‘' | '′' | '´' | 'ʹ' | 'ʼ' => text.push('\''),
            '″' => text.push_str("''"),
            '‴' => text.push_str("'''"),
            '“' | '”' => text.push('"'),
            '‐'..='―' | '−' => text.push('-'),
            '∗' => text.push('*'),
            '⟨' | '〈' if can_be_angled => text.push('<'),
            '⟩' | '〉' if can_be_angled => text.push('>'),
            // U+F065 is the epsilon of the Symbol font.
            'ϵ' | 'ɛ' | 'Ɛ' | 'ℇ' | '𝛆' | '𝛜' | '𝜀' | '𝜖' | '𝜺' | '𝝐' | '\u{F065}' => {
                text.push('ε')
            }
            '𝜆' => text.push('λ'),
            'ℎ' => text.push('h'),
            'ﬁ' => text.push_str("fi"),
            'ﬂ' => text.push_str("fl"),
            // The alphabets of an equation editor, one after the other.
            '𝐀'..='𝚣' => {
                let index = character as usize - '𝐀' as usize;
                text.push(char::from(LETTERS[index % LETTERS.len()]));
            }
            _ => text.push(character),
        }
    }
    text
}
