//! What a thread has answered at its open tests. Threads share what they answered before they parted.

use super::alloc::vec::Vec;

/// All answers since the search began, as the number of the last entry.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct History(u32);

/// The answers that lead from one history to a later one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Stretch {
    pub from: History,
    pub to: History,
}

#[derive(Clone, Copy)]
struct Entry {
    earlier: History,
    /// `YES`, `NO`, or an index of `Histories::stretches`.
    content: u32,
}

const YES: u32 = u32::MAX;
const NO: u32 = u32::MAX - 1;

#[derive(Default)]
pub(crate) struct Histories {
    entries: Vec<Entry>,
    stretches: Vec<Stretch>,
}

impl Histories {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.stretches.clear();
    }

    #[inline]
    pub fn add_answer(&mut self, earlier: History, answer: bool) -> History {
        self.add(earlier, if answer { YES } else { NO })
    }

    /// Adds what another thread has answered in a call, in one step however much that is.
    pub fn add_stretch(&mut self, earlier: History, stretch: Stretch) -> History {
        if stretch.from == stretch.to {
            return earlier;
        }
        self.stretches.push(stretch);
        self.add(earlier, self.stretches.len() as u32 - 1)
    }

    #[inline]
    fn add(&mut self, earlier: History, content: u32) -> History {
        self.entries.push(Entry { earlier, content });
        History(self.entries.len() as u32)
    }

    /// Appends the answers of a stretch, in the order in which they were given.
    pub fn list(&self, mut rest: Stretch, answers: &mut Vec<bool>) {
        let first = answers.len();
        let mut outer = Vec::new();
        loop {
            if rest.from == rest.to {
                let Some(next) = outer.pop() else { break };
                rest = next;
                continue;
            }
            let entry = self.entries[rest.to.0 as usize - 1];
            rest.to = entry.earlier;
            match self.stretches.get(entry.content as usize) {
                Some(&inner) => outer.push(core::mem::replace(&mut rest, inner)),
                None => answers.push(entry.content == YES),
            }
        }
        answers[first..].reverse();
    }
}
