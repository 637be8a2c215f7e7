use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    depth: usize,
}

impl Hooks {
    pub fn if_not_mode_stack_is_empty_pop_mode(token: &mut Draft<'_>) {
        token.pop_mode();
    }

    pub fn skip(token: &mut Draft<'_>) {
        token.skip();
    }

    pub fn one(token: &mut Draft<'_>) {
        for _ in token.text().matches('1') {
            token.insert_after(TokenKind::Number);
        }
    }

    pub fn is_before_space(progress: Progress<'_>) -> bool {
        progress.after().starts_with(' ')
    }

    pub fn enter(&mut self) {
        self.depth += 1;
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn is_in_block(&self) -> bool {
        self.depth > 0
    }
}
