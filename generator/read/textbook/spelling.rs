//! Undoes what typesetting does to a character: `𝐸′` is `E'`, and `–` is `-`.

const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

pub(super) fn push_plain(text: &mut String, character: char) {
    match character {
        '’' | '‘' | '′' | '´' | 'ʹ' | 'ʼ' => text.push('\''),
        '″' => text.push_str("''"),
        '‴' => text.push_str("'''"),
        '“' | '”' => text.push('"'),
        '‐'..='―' | '−' => text.push('-'),
        '∗' => text.push('*'),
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
        // The full-width forms, which are in the order of ASCII.
        '！'..='～' => text.push(char::from(b'!' + (character as u32 - '！' as u32) as u8)),
        _ => text.push(character),
    }
}
