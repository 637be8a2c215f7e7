//! Turns text from the grammar into doc comments that hold no doctest and draw no warning.
//!
//! `comment` and `block` return whole `///` lines, each with its line end.

/// The fewest backticks or tildes that open a code block.
const SHORTEST_FENCE: usize = 3;
/// What begins each line of a code block that has no fence.
const CODE_INDENT: &str = "    ";
/// A longer number is taken for prose, such as a year, and not for an item of a list.
const LONGEST_ITEM_NUMBER: usize = 3;

/// The user's doc comment. Emphasis, lists and code stay; links and HTML become plain text.
pub(crate) fn comment(lines: &[String]) -> String {
    let lines: Vec<String> = lines.iter().flat_map(|text| text.split('\n')).map(visible).collect();
    let mut lines = lines.iter().map(|line| line.trim_end()).peekable();

    let mut text = String::new();
    let mut list_indent = 0;
    let mut follows_blank = false;
    while let Some(line) = lines.next() {
        let content = line.trim_start();
        if let Some(fence) = opening_fence(content) {
            let code = lines.by_ref().take_while(|line| !line.trim_start().starts_with(fence));
            text += &block(&unindent(code.collect()));
            list_indent = 0;
        } else if content.is_empty() {
            if !follows_blank && !text.is_empty() {
                text += "///\n";
            }
            list_indent = 0;
        } else if follows_blank && line.starts_with(CODE_INDENT) {
            let mut code = vec![line];
            while let Some(line) = lines.next_if(|line| line.starts_with(CODE_INDENT)) {
                code.push(line);
            }
            text += &block(&unindent(code));
        } else if let Some((marker, item)) = content.split_once(' ')
            && is_list_marker(marker)
        {
            text += &format!("/// {marker} {}\n", prose(item.trim_start()));
            list_indent = marker.len() + 1;
        } else {
            text += &format!("/// {:list_indent$}{}\n", "", prose(content));
        }
        follows_blank = content.is_empty();
    }
    text
}

/// Text, such as a rule, in a code block.
pub(crate) fn block(text: &str) -> String {
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_backticks(text) + 1));
    let mut lines = String::new();
    for line in text.lines() {
        lines += format!("/// {}", visible(line)).trim_end();
        lines.push('\n');
    }
    format!("/// {fence}text\n{lines}/// {fence}\n")
}

/// Text as inline code, for use within one line of a comment.
pub(crate) fn code(text: &str) -> String {
    let text = visible(&text.replace('\t', "\\t"));
    let fence = "`".repeat(longest_backticks(&text) + 1);
    let padding = if fence.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

/// Escapes what would end the line or reorder it.
pub(crate) fn visible(line: &str) -> String {
    let mut text = String::new();
    for character in line.chars() {
        let breaks_or_reorders =
            matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character == '\t' {
            text += "    ";
        } else if breaks_or_reorders || character.is_control() {
            text.extend(character.escape_default());
        } else {
            text.push(character);
        }
    }
    text
}

fn longest_backticks(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}

/// The run of `character` that the text begins with.
fn leading(text: &str, character: char) -> &str {
    &text[..text.len() - text.trim_start_matches(character).len()]
}

fn opening_fence(line: &str) -> Option<&str> {
    let tildes = leading(line, '~');
    if tildes.len() >= SHORTEST_FENCE {
        return Some(tildes);
    }
    let backticks = leading(line, '`');
    let is_inline_code = line[backticks.len()..].contains('`');
    if backticks.len() >= SHORTEST_FENCE && !is_inline_code { Some(backticks) } else { None }
}

fn unindent(lines: Vec<&str>) -> String {
    let filled = lines.iter().filter(|line| !line.is_empty());
    let indent = filled.map(|line| leading(line, ' ').len()).min().unwrap_or(0);
    lines.iter().map(|line| line.get(indent..).unwrap_or("")).collect::<Vec<_>>().join("\n")
}

fn is_list_marker(word: &str) -> bool {
    let Some(number) = word.strip_suffix(['.', ')']) else {
        return matches!(word, "-" | "*" | "+");
    };
    (1..=LONGEST_ITEM_NUMBER).contains(&number.len())
        && number.bytes().all(|byte| byte.is_ascii_digit())
}

/// One line of a paragraph, which opens no block, link or HTML tag.
fn prose(line: &str) -> String {
    let mut text = String::new();
    let mut rest = line;

    let word = line.split(' ').next().unwrap_or(line);
    let after_digits = word.trim_start_matches(|character: char| character.is_ascii_digit());
    let opens_block =
        is_list_marker(word) || matches!(after_digits, "." | ")") || word.starts_with(['>', '~']);
    if opens_block {
        let digits = word.len() - after_digits.len();
        text = format!("{}\\", &line[..digits]);
        rest = &line[digits..];
    }

    while let Some(character) = rest.chars().next() {
        let mut length = character.len_utf8();
        if let Some(span) = code_span(rest) {
            length = span.len();
            text += span;
        } else if rest.starts_with("http://") || rest.starts_with("https://") {
            let url = rest.split([' ', '<', '>', '`']).next().unwrap_or(rest);
            let url = url.trim_end_matches(['.', ',', ';', ')']);
            length = url.len();
            text += &format!("<{url}>");
        } else {
            if "[]<`\\".contains(character) {
                text.push('\\');
            }
            text.push(character);
        }
        rest = &rest[length..];
    }
    text
}

/// The inline code that the text begins with, if it is closed on this line.
fn code_span(text: &str) -> Option<&str> {
    let opener = leading(text, '`');
    if opener.is_empty() {
        return None;
    }

    let mut end = opener.len();
    loop {
        end += text[end..].find('`')?;
        let run = leading(&text[end..], '`');
        end += run.len();
        if run == opener {
            return Some(&text[..end]);
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    #[test]
    fn markdown_that_would_warn_or_run_is_defused() {
        let text = "A `[list]` of <T> [x] at https://example.org.\n- one\nmore\n\n    code\n```\nfn\u{202e}";
        expect![[r#"
            /// A `[list]` of \<T> \[x\] at <https://example.org>.
            /// - one
            ///   more
            ///
            /// ```text
            /// code
            /// ```
            /// ```text
            /// fn\u{202e}
            /// ```
        "#]]
        .assert_eq(&super::comment(&[text.to_owned()]));
    }
}
