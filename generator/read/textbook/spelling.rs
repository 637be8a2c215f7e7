//! Undoes what typesetting does to a symbol: `𝐸′` is `E'`, and `–` is `-`.

pub(super) fn plain(symbol: &str) -> String {
    let mut text = String::new();
    for c in symbol.chars() {
        match c {
            '’' | '‘' | '′' | '´' | 'ʹ' | 'ʼ' => text.push('\''),
            '″' => text.push_str("''"),
            '‴' => text.push_str("'''"),
            '“' | '”' => text.push('"'),
            '‐'..='―' | '−' => text.push('-'),
            '∗' => text.push('*'),
            '⟨' | '〈' if symbol.chars().count() > 2 => text.push('<'),
            '⟩' | '〉' if symbol.chars().count() > 2 => text.push('>'),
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
                let mut letters = ('A'..='Z').chain('a'..='z');
                text.extend(letters.nth((c as usize - '𝐀' as usize) % 52));
            }
            _ => text.push(c),
        }
    }
    text
}
