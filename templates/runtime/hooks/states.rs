//! The state of the parser's hooks, as the search through the whole input sees it.
//!
//! An action changes a copy, and the thread that ran it goes on with the copy's number. So a thread
//! that goes back to a choice has the state from then. The parser itself calls none of these hooks:
//! it follows the answers of the search.

use core::cell::RefCell;

use super::ahead::Ahead;
use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::children::open_node;
use super::input::Input;
use super::lookahead::Test;
use super::map::{Key, Map};
use super::node::Children;
use super::run::Caller;
use super::token::Lexeme;

pub(crate) const HAS_STATES: bool = true;
/// A new state is compared with so many of the latest. Threads in equal states share their work.
const LATEST_COMPARED: usize = 8;

/// A hook that depends on how the input before it has been parsed.
pub(crate) struct Hook {
    pub number: u16,
    /// The answer that a predicate must give. An action has none.
    pub expected: Option<bool>,
    pub sees_children: bool,
}

/// What a grammar with such hooks tells the engine.
pub(crate) struct Stateful {
    pub new_store: fn() -> Box<dyn Store>,
    pub sees_children: bool,
}

/// The user's type.
pub(crate) trait Hooks: Clone + Default + PartialEq + 'static {
    fn ask_hook(&self, hook: u16, ahead: Ahead<'_>, children: Option<Children<'_>>) -> bool;
    fn run_hook(&mut self, hook: u16, ahead: Ahead<'_>, children: Option<Children<'_>>);
}

/// An index of the store. A search begins with the default.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct State(u32);

impl State {
    #[inline(always)]
    pub fn number(self) -> u32 {
        self.0
    }
}

/// All states so far, whatever their type.
pub(crate) trait Store {
    /// The state after a hook. None if it is a predicate that fails.
    fn call(
        &mut self,
        state: State,
        hook: &Hook,
        ahead: Ahead<'_>,
        children: Option<Children<'_>>,
    ) -> Option<State>;

    /// Runs an action on the first state itself.
    fn change_first(&mut self, hook: &Hook, ahead: Ahead<'_>);

    /// A new store that begins with the same state.
    fn copy_first(&self) -> Box<dyn Store>;
}

struct StoreOf<H> {
    states: Vec<H>,
    /// By a hook and the offset of the token after it, the state that it has last led to.
    results: Map,
}

pub(crate) fn new_store<H: Hooks>() -> Box<dyn Store> {
    Box::new(StoreOf { states: Vec::from([H::default()]), results: Map::default() })
}

impl<H: Hooks> Store for StoreOf<H> {
    fn call(
        &mut self,
        state: State,
        hook: &Hook,
        ahead: Ahead<'_>,
        children: Option<Children<'_>>,
    ) -> Option<State> {
        let old = &self.states[state.0 as usize];
        if let Some(expected) = hook.expected {
            return (old.ask_hook(hook.number, ahead, children) == expected).then_some(state);
        }
        let result = self.results.entry([hook.number.into(), 0, ahead.token(0).start]);
        let mut new = old.clone();
        new.run_hook(hook.number, ahead, children);

        let count = self.states.len();
        let latest = count.saturating_sub(LATEST_COMPARED)..count;
        let mut likely = [state.0 as usize, *result as usize].into_iter().chain(latest);
        let index = likely.find(|&index| self.states[index] == new).unwrap_or(count);
        if index == count {
            self.states.push(new);
        }
        *result = index as u32;
        Some(State(*result))
    }

    fn change_first(&mut self, hook: &Hook, ahead: Ahead<'_>) {
        self.states[0].run_hook(hook.number, ahead, None);
    }

    fn copy_first(&self) -> Box<dyn Store> {
        Box::new(Self { states: self.states[..1].to_vec(), results: Map::default() })
    }
}

/// The state that recovery's driver has come to, so that a search can begin there.
#[derive(Default)]
pub(crate) struct Past(Option<Box<dyn Store>>);

impl Clone for Past {
    fn clone(&self) -> Self {
        Self(self.0.as_ref().map(|store| store.copy_first()))
    }
}

impl Past {
    /// Runs the actions among tests that have held. Only a search can show them their children.
    pub fn pass(&mut self, tests: &[Test<'_>], input: &Input<'_>, position: usize) {
        let Some(stateful) = input.language.stateful.as_ref().filter(|it| !it.sees_children) else {
            return;
        };
        for test in tests {
            if let Test::Hook(hook @ Hook { expected: None, .. }) = test {
                let store = self.0.get_or_insert_with(stateful.new_store);
                store.change_first(
                    hook,
                    Ahead::new(input, &RefCell::new(&mut input.cursor(position)), 0),
                );
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct States {
    store: Option<Box<dyn Store>>,
    pub verdicts: Verdicts,
}

impl States {
    pub fn after(past: Past) -> Self {
        Self { store: past.0, verdicts: Verdicts::default() }
    }

    /// Runs a hook for a thread, and returns the thread's next state. None if the hook fails.
    pub fn call(&mut self, hook: &Hook, mut caller: Caller<'_, '_>) -> Option<State> {
        let (input, thread) = (caller.input, caller.thread);
        let store = self.store.get_or_insert_with(input.language.stateful.as_ref()?.new_store);
        let tree = hook.sees_children.then(|| open_node(&mut caller));
        let children = tree.as_ref().map(|(tree, index)| tree.borrowed().node(*index).children());

        let mut cursor = input.cursor(caller.start + thread.distance as usize);
        let next = cursor.current;
        let tokens = RefCell::new(&mut cursor);
        let state = store.call(thread.state, hook, Ahead::new(input, &tokens, 0), children);
        if hook.expected.is_some() {
            *self.verdicts.0.entry(key(hook, next)) |= if state.is_some() { HELD } else { FAILED };
        }
        state
    }
}

/// What the predicates have said before each token. Recovery's trials have no state, so they go by this.
#[derive(Default)]
pub(crate) struct Verdicts(Map);

const HELD: u32 = 1;
const FAILED: u32 = 2;

impl Verdicts {
    /// Whether tests hold before this token, if they are hooks that have always said the same there.
    pub fn answer(&self, tests: &[Test<'_>], next: Lexeme) -> Option<bool> {
        let mut answer = Some(true);
        for test in tests {
            let Test::Hook(hook) = test else { return None };
            match hook.expected.map_or(Some(HELD), |_| self.0.get(key(hook, next))) {
                Some(HELD) => {}
                Some(FAILED) => return Some(false),
                _ => answer = None,
            }
        }
        answer
    }

    /// Adds what they have said in another search.
    pub fn learn(&mut self, other: &Self) {
        other.0.iter().for_each(|(key, verdict)| *self.0.entry(key) |= verdict);
    }
}

fn key(hook: &Hook, next: Lexeme) -> Key {
    let question = 2 * u32::from(hook.number) + u32::from(hook.expected == Some(true));
    [question, next.kind.index() as u32, next.start]
}
