//! Turns text from the grammar into doc comments that hold no doctest and draw no warning.
//!
//! `comment` and `block` return whole `///` lines, each with its line end.

/// The user's doc comment. Emphasis, lists and code stay; links and HTML become plain text.
pub(crate) fn comment(lines: &[String]) -> String {
    let lines: Vec<String> = lines.iter().flat_map(|it| it.split('\n')).map(visible).collect();
    let mut lines = lines.iter().map(|line| line.trim_end()).peekable();
    let (mut text, mut list_indent, mut follows_blank) = (String::new(), 0, false);
    while let Some(line) = lines.next() {
        let content = line.trim_start();
        if let Some(fence) = opening_fence(content) {
            let code = lines.by_ref().take_while(|line| !line.trim_start().starts_with(fence));
            text += &block(&unindent(code.collect()));
            list_indent = 0;
        } else if content.is_empty() {
            text += if follows_blank || text.is_empty() { "" } else { "///\n" };
            list_indent = 0;
        } else if follows_blank && line.starts_with("    ") {
            let rest = std::iter::from_fn(|| lines.next_if(|line| line.starts_with("    ")));
            text += &block(&unindent([line].into_iter().chain(rest).collect()));
        } else if let Some((marker, item)) = list_item(content) {
            text += &format!("/// {marker} {}\n", prose(item));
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
    let fence = "`".repeat(longest_backticks(text).max(2) + 1);
    let line = |line| format!("/// {}", visible(line)).trim_end().to_owned() + "\n";
    format!("/// {fence}text\n{}/// {fence}\n", text.lines().map(line).collect::<String>())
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
    let escape = |c: char| match c {
        '\t' => "    ".to_owned(),
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => c.escape_default().to_string(),
        _ if c.is_control() => c.escape_default().to_string(),
        _ => c.to_string(),
    };
    line.chars().map(escape).collect()
}

fn longest_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// The run of `c` that the text begins with.
fn leading(text: &str, c: char) -> &str {
    &text[..text.len() - text.trim_start_matches(c).len()]
}

fn opening_fence(line: &str) -> Option<&str> {
    let fence = ['`', '~'].map(|c| leading(line, c)).into_iter().find(|run| run.len() >= 3)?;
    (fence.starts_with('~') || !line[fence.len()..].contains('`')).then_some(fence)
}

fn unindent(lines: Vec<&str>) -> String {
    let filled = lines.iter().filter(|line| !line.is_empty());
    let indent = filled.map(|line| leading(line, ' ').len()).min().unwrap_or(0);
    lines.iter().map(|line| line.get(indent..).unwrap_or("")).collect::<Vec<_>>().join("\n")
}

fn list_item(line: &str) -> Option<(&str, &str)> {
    let (marker, item) = line.split_once(' ')?;
    is_list_marker(marker).then(|| (marker, item.trim_start()))
}

fn is_list_marker(word: &str) -> bool {
    let is_number = |it: &str| it.len() < 4 && it.parse::<u16>().is_ok() && !it.starts_with('+');
    matches!(word, "-" | "*" | "+") || word.strip_suffix(['.', ')']).is_some_and(is_number)
}

/// One line of a paragraph, which opens no block, link or HTML tag.
fn prose(line: &str) -> String {
    let (mut text, mut rest) = (String::new(), line);
    let word = line.split(' ').next().unwrap_or(line);
    let after_digits = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if is_list_marker(word) || matches!(after_digits, "." | ")") || word.starts_with(['>', '~']) {
        let (digits, tail) = line.split_at(word.len() - after_digits.len());
        (text, rest) = (format!("{digits}\\"), tail);
    }
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some(span) = code_span(rest) {
            length = span.len();
            text += span;
        } else if rest.starts_with("http://") || rest.starts_with("https://") {
            let url = rest.split([' ', '<', '>', '`']).next().unwrap_or(rest);
            let url = url.trim_end_matches(['.', ',', ';', ')']);
            length = url.len();
            text += &format!("<{url}>");
        } else {
            text += if "[]<`\\".contains(c) { "\\" } else { "" };
            text.push(c);
        }
        rest = &rest[length..];
    }
    text
}

/// The inline code that the text begins with, if it is closed on this line.
fn code_span(text: &str) -> Option<&str> {
    let opener = Some(leading(text, '`')).filter(|it| !it.is_empty())?;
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
