//! The Unicode properties in ANTLR's sets, as classes of regex-syntax.
//!
//! ```text
//! \p{L}  stays        \p{Blank}  becomes  [\p{Zs}\t]        \P{InThai}  becomes  [^\u{E00}-\u{E7F}]
//! ```

use std::sync::LazyLock;

use unicode_blocks::{self as blocks, UnicodeBlock};

use crate::diagnostic::Diagnostic;
use crate::grammar::printable;

/// No text holds a surrogate.
const NOTHING: &str = r"\P{Any}";
/// Every block begins at a multiple of this.
const BLOCK_ALIGNMENT: usize = 16;
const BLOCK_PREFIXES: [&str; 3] = ["in", "block=", "blk="];

/// What regex-syntax lacks, or reads in another way: POSIX's names, and those that ANTLR has made up.
const OWN_PROPERTIES: [(&str, &str); 16] = [
    ("Alnum", r"\p{Alphabetic}\p{Nd}"),
    ("Blank", r"\p{Zs}\t"),
    ("Graph", r"\p{Any}--[\p{White_Space}\p{Cc}\p{Cn}]"),
    ("Print", r"\p{Any}--[\p{Zl}\p{Zp}\p{Cc}\p{Cn}]"),
    ("XDigit", r"\p{Hex_Digit}\p{Nd}"),
    ("Control", r"\p{C}"),
    ("Cs", NOTHING),
    ("Surrogate", NOTHING),
    ("gc=Cs", NOTHING),
    ("General_Category=Surrogate", NOTHING),
    ("EP", r"\p{Extended_Pictographic}"),
    ("EmojiPresentation=EmojiDefault", r"\p{Emoji}&&\p{Emoji_Presentation}"),
    ("EmojiPresentation=TextDefault", r"\p{Emoji}--\p{Emoji_Presentation}"),
    ("EmojiPresentation=Text", r"\P{Emoji}"),
    ("EmojiRK", r"\p{Regional_Indicator}*#0-9©®™〰〽"),
    ("EmojiNRK", r"\p{Emoji}--[\p{Regional_Indicator}*#0-9©®™〰〽]"),
];

/// The usual other names of blocks, as far as they do more than shorten each word.
const BLOCK_ALIASES: [(&str, UnicodeBlock); 12] = [
    ("ASCII", blocks::BASIC_LATIN),
    ("Latin_1", blocks::LATIN_1_SUPPLEMENT),
    ("Greek", blocks::GREEK_AND_COPTIC),
    ("Cyrillic_Supplementary", blocks::CYRILLIC_SUPPLEMENT),
    ("Diacriticals", blocks::COMBINING_DIACRITICAL_MARKS),
    ("Combining_Marks_For_Symbols", blocks::COMBINING_DIACRITICAL_MARKS_FOR_SYMBOLS),
    ("Punctuation", blocks::GENERAL_PUNCTUATION),
    ("CJK", blocks::CJK_UNIFIED_IDEOGRAPHS),
    ("Jamo", blocks::HANGUL_JAMO),
    ("Hangul", blocks::HANGUL_SYLLABLES),
    ("Private_Use", blocks::PRIVATE_USE_AREA),
    ("PUA", blocks::PRIVATE_USE_AREA),
];

static BLOCKS: LazyLock<Vec<UnicodeBlock>> = LazyLock::new(|| {
    let starts = ('\0'..=char::MAX).step_by(BLOCK_ALIGNMENT);
    let mut all = Vec::from_iter(starts.filter_map(blocks::find_unicode_block));
    all.dedup();
    all.extend([
        blocks::HIGH_SURROGATES,
        blocks::HIGH_PRIVATE_USE_SURROGATES,
        blocks::LOW_SURROGATES,
    ]);
    all
});

/// The class for `\p{name}`, or for `\P{name}` if it is negated.
pub(super) fn class(name: &str, is_negated: bool) -> Result<String, Diagnostic> {
    let bracketed = |members: &str| format!("[{}{members}]", if is_negated { "^" } else { "" });
    if let Some((_, members)) = OWN_PROPERTIES.iter().find(|(own, _)| words(own) == words(name)) {
        return Ok(bracketed(members));
    }
    let class = format!(r"\{}{{{name}}}", if is_negated { 'P' } else { 'p' });
    let is_plain = name
        .chars()
        .all(|character| character.is_ascii_alphanumeric() || "_-=. ".contains(character));
    if is_plain && regex_syntax::parse(&class).is_ok() {
        return Ok(class);
    }

    let lower = name.to_ascii_lowercase();
    let Some(block) = BLOCK_PREFIXES.iter().find_map(|prefix| block(lower.strip_prefix(prefix)?))
    else {
        let message = format!("`{}` is not a Unicode property that Ellone knows", printable(name));
        let help = "general categories, scripts, binary properties and blocks are known; \
            give a block its full name, as in `InGeneral_Punctuation`";
        return Err(Diagnostic::error(message).help(help));
    };
    let range = format!(r"\u{{{:X}}}-\u{{{:X}}}", block.start(), block.end());
    Ok(bracketed(if char::from_u32(block.start()).is_some() { &range } else { NOTHING }))
}

/// A name of several words may shorten each, as `Latin_Ext_A` does, if only one block then fits.
fn block(name: &str) -> Option<UnicodeBlock> {
    let wanted = words(name);
    let mut named = BLOCKS.iter().map(|&block| (block.name(), block)).chain(BLOCK_ALIASES);
    if let Some((_, block)) = named.find(|(own, _)| words(own).concat() == wanted.concat()) {
        return Some(block);
    }
    let fits = |block: &&UnicodeBlock| {
        let own = words(block.name());
        let shortens =
            |(own, it): (&String, &String)| own == it || it.len() > 1 && own.starts_with(it);
        own.len() == wanted.len() && own.iter().zip(&wanted).all(shortens)
    };
    match Vec::from_iter(BLOCKS.iter().filter(fits))[..] {
        [&only] if wanted.len() > 1 => Some(only),
        _ => None,
    }
}

fn words(name: &str) -> Vec<String> {
    name.split(['_', '-', ' ']).map(str::to_ascii_lowercase).collect()
}
