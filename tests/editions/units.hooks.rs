use super::{Ahead, Children, Draft, Progress, Symbols};

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    end_of_space: usize,
    units: Symbols<()>,
}

impl Hooks {
    pub fn note_space(&mut self, token: &mut Draft<'_>) {
        self.end_of_space = token.span().end;
    }

    pub fn follows_space(&self, progress: Progress<'_>) -> bool {
        self.end_of_space == progress.span().start
    }

    pub fn declare(&mut self, mut children: Children<'_>) {
        if let Some(name) = children.nth(1) {
            self.units.insert(name.text(), ());
        }
    }

    pub fn is_unit(&self, ahead: &Ahead<'_>) -> bool {
        self.units.get(ahead.text(0)).is_some()
    }

    pub fn is_short(ahead: Ahead<'_>) -> bool {
        ahead.text(0).len() == 1
    }
}
