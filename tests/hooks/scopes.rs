use super::{Ahead, Child, Children, SharedStack, Symbols, TokenKind};

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    are_types: Symbols<bool>,
    outer: SharedStack<Symbols<bool>>,
}

impl Hooks {
    pub fn is_type(&self, ahead: &Ahead<'_>) -> bool {
        self.are_types.get(ahead.text(0)) == Some(&true)
    }

    pub fn declare_type(&mut self, ahead: Ahead<'_>) {
        self.are_types.insert(ahead.text(-1), true);
    }

    pub fn declare_variable(&mut self, children: Children<'_>) {
        for child in children {
            match child {
                Child::Token(name) if name.kind() == TokenKind::Name => {
                    self.are_types.insert(name.text(), false);
                }
                _ => {}
            }
        }
    }

    pub fn enter(&mut self) {
        self.outer.push(self.are_types.clone());
    }

    pub fn leave(&mut self) {
        self.are_types = self.outer.pop().unwrap_or_default();
    }
}
