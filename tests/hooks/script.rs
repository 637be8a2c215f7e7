use super::{Ahead, Children, Draft, Progress, TokenKind};

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    is_strict: bool,
    last: Option<TokenKind>,
    depth: usize,
    /// The depth of braces at which each open text began.
    texts: Vec<usize>,
    indents: Vec<usize>,
}

impl Hooks {
    pub fn on_token(&mut self, token: &mut Draft<'_>) {
        if token.kind() == TokenKind::End {
            if self.last != Some(TokenKind::Newline) {
                token.insert_before(TokenKind::Newline);
            }
            self.indents.drain(..).for_each(|_| token.insert_before(TokenKind::Dedent));
        } else if !token.kind().is_skipped() {
            self.last = Some(token.kind());
        }
    }

    pub fn on_newline(&mut self, token: &mut Draft<'_>) {
        let width = token.text().len() - 1;
        if width > self.indents.last().copied().unwrap_or(0) {
            self.indents.push(width);
            token.insert_after(TokenKind::Indent);
        }
        while self.indents.last().is_some_and(|&indent| indent > width) {
            self.indents.pop();
            token.insert_after(TokenKind::Dedent);
        }
    }

    pub fn read_comment(&mut self, token: &mut Draft<'_>) {
        match token.after().find('#') {
            Some(length) => token.set_length(length + 2),
            None => token.report("this comment is never closed"),
        }
        token.skip();
    }

    pub fn strict_true(&mut self) {
        self.is_strict = true;
    }

    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    pub fn is_before(progress: Progress<'_>) -> bool {
        progress.char(0) == Some('.')
    }

    pub fn is_no_stop(progress: &Progress<'_>) -> bool {
        !progress.after().starts_with('!')
    }

    pub fn is_regex_possible(&self) -> bool {
        self.last != Some(TokenKind::Number)
    }

    pub fn open_text(&mut self) {
        self.texts.push(self.depth);
    }

    pub fn is_in_text(&self, progress: Progress<'_>) -> bool {
        assert_eq!((progress.text(), progress.char(0)), ("", Some('}')));
        self.texts.last() == Some(&self.depth)
    }

    pub fn close_text(&mut self) {
        self.texts.pop();
    }

    pub fn depth_up(&mut self) {
        self.depth += 1;
    }

    pub fn depth_down(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    pub fn next_say(ahead: &Ahead<'_>) -> bool {
        ahead.text(0) == "say" && ahead.skipped(1).all(|token| token.kind() == TokenKind::Space)
    }

    pub fn are_distinct(children: Children<'_>) -> bool {
        let texts = Vec::from_iter(children.map(|child| child.text()));
        texts.windows(2).all(|pair| pair[0] != pair[1])
    }
}
