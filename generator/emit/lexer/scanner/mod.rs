//! Writes the states of a machine as functions.
//!
//! Of a state's edges, the one with the most code behind it falls out of the `match`, and the others
//! return or continue. So a long pattern reads downwards, and code nests only logarithmically.

mod exits;

use super::machine::{Machine, Shape, State};
use super::steps::{Block, Function, Offset, Reader, Run, Signature, Step, Test, Value};
use super::titles::Title;
use crate::lexer::{Alphabet, CharSet, Dfa};

/// A state whose edges have more ranges outside ASCII than this reads classes from a table.
const MAX_WIDE_RANGES: usize = 16;
/// A function is always inlined if, with all that it calls, it has at most this many states.
const MAX_INLINED_WEIGHT: usize = 100;

/// What the code for a match of a pattern names.
pub(super) struct Accept {
    pub kind: String,
    pub keywords: Option<String>,
    pub closer: Option<String>,
}

/// What the functions of all modes use of the run-time code.
#[derive(Default)]
pub(super) struct Uses {
    pub runs: bool,
    pub texts: bool,
    pub endings: bool,
    pub chars: bool,
    pub classes: bool,
    pub next_char: bool,
    pub no_match: bool,
    pub watched_states: usize,
}

/// The functions of a machine in the order of their states, so that the first reads a whole token.
pub(super) fn functions(
    machine: &Machine,
    alphabet: &Alphabet,
    accepts: &[Accept],
    mut titles: Vec<Option<Title>>,
    uses: &mut Uses,
) -> Vec<Function> {
    let count = machine.states.len();
    let mut callees = vec![None; count];
    let mut watch_numbers = vec![0; count];
    for state in (0..count).filter(|&state| machine.states[state].is_watched) {
        watch_numbers[state] = uses.watched_states;
        uses.watched_states += 1;
    }
    let mut functions = Vec::new();
    for component in &machine.components {
        for &state in &component.members {
            let Some(Title { name, docs }) = titles[state].take() else { continue };
            let is_switch = component.shape == Shape::Switch;
            let members = if is_switch { &component.members[..] } else { &[state] };
            let backs_up = |&it: &usize| {
                machine.states[it].accepts.is_none() && machine.states[it].may_have_match
            };
            let signature = Signature {
                name,
                is_first: state == Dfa::START,
                takes_longest: members.iter().any(backs_up),
                takes_state: is_switch,
                ..Signature::default()
            };
            let body = Block(Vec::new());
            let function = Function {
                signature,
                docs,
                moves: false,
                assigns_longest: false,
                is_small: false,
                body,
            };
            let (callees_so_far, watch_numbers) = (&callees[..], &watch_numbers[..]);
            let mut writer = Writer {
                machine,
                alphabet,
                accepts,
                callees: callees_so_far,
                watch_numbers,
                uses,
                function,
                path: Vec::new(),
                weight: 0,
            };
            let mut body = if is_switch { writer.switch(members) } else { writer.entry(state) };
            body.end_function();
            let Writer { function, weight, .. } = writer;
            let is_small = weight <= MAX_INLINED_WEIGHT;
            let callee = (function.signature.clone(), if is_small { weight } else { 1 });
            members.iter().for_each(|&member| callees[member] = Some(callee.clone()));
            functions.push((state, Function { body, is_small, ..function }));
        }
    }
    functions.sort_by_key(|function| function.0);
    functions.into_iter().map(|function| function.1).collect()
}

/// The variable `longest`, which holds the match to fall back on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Longest {
    Absent,
    Fixed,
    Mutable,
}

/// A state whose code is being written, and what jumps back to it.
struct Open {
    state: usize,
    is_head: bool,
    needs_label: bool,
}

struct Writer<'a> {
    machine: &'a Machine,
    alphabet: &'a Alphabet,
    accepts: &'a [Accept],
    /// For each state whose function is written, its signature and how much it adds to a caller.
    callees: &'a [Option<(Signature, usize)>],
    watch_numbers: &'a [usize],
    uses: &'a mut Uses,
    function: Function,
    /// The states of the current component that lead to the current state.
    path: Vec<Open>,
    weight: usize,
}

impl Writer<'_> {
    fn entry(&mut self, state: usize) -> Block {
        let has_longest = self.function.signature.takes_longest;
        self.block(state, if has_longest { Longest::Fixed } else { Longest::Absent })
    }

    fn switch(&mut self, members: &[usize]) -> Block {
        let has_longest = self.function.signature.takes_longest;
        let longest = if has_longest { Longest::Mutable } else { Longest::Absent };
        let cases = members.iter().map(|&member| (member, self.block(member, longest))).collect();
        let declaration =
            self.function.assigns_longest.then_some(Step::DeclareLongest { has_longest });
        Block(declaration.into_iter().chain([Step::Switch { cases }]).collect())
    }

    /// The code of a state and of all that stands in it.
    fn block(&mut self, first: usize, mut longest: Longest) -> Block {
        let (mut steps, mut starts, mut next) = (Vec::new(), Vec::new(), Some(first));
        while let Some(state) = next {
            if let Shape::Unfolded { carries_match } = self.machine.shape(state) {
                if carries_match && longest != Longest::Mutable {
                    self.uses.no_match |= longest == Longest::Absent;
                    steps.push(Step::DeclareLongest { has_longest: longest != Longest::Absent });
                    longest = Longest::Mutable;
                }
                starts.push(steps.len());
                self.path.push(Open { state, is_head: false, needs_label: false });
            }
            next = self.state(state, &mut longest, &mut steps);
        }
        while let Some((start, open)) =
            starts.pop().and_then(|start| Some((start, self.path.pop()?)))
        {
            if open.is_head {
                let mut body = Block(steps.split_off(start));
                body.end_loop();
                steps.push(Step::Loop {
                    label: open.needs_label.then_some(open.state),
                    body: body.fold_repeats(),
                });
            }
        }
        Block(steps).fold_repeats()
    }

    /// Writes one state. Returns the state that its code falls through to.
    fn state(
        &mut self,
        number: usize,
        longest: &mut Longest,
        steps: &mut Vec<Step>,
    ) -> Option<usize> {
        let state = &self.machine.states[number];
        self.weight += 1;
        let run = (!state.run.is_empty()).then(|| Run::new(&self.alphabet.bytes(&state.run)));
        self.uses.runs |= run.is_some();
        self.function.moves |= run.is_some();
        if state.is_watched && *longest != Longest::Absent {
            let exit = self.failure(state, *longest);
            steps.push(Step::Watch { number: self.watch_numbers[number], run, exit });
        } else {
            steps.extend(run.map(Step::Skip));
        }

        let may_overrun =
            self.machine.successors(number).any(|to| self.machine.states[to].accepts.is_none());
        let exit = match state.accepts {
            Some(pattern) if may_overrun => {
                let is_declared = *longest == Longest::Mutable;
                self.function.assigns_longest |= is_declared;
                steps.push(Step::Remember {
                    value: self.matched(pattern, Offset::Here),
                    is_declared,
                });
                *longest = if is_declared { Longest::Mutable } else { Longest::Fixed };
                self.close(state, Value::Longest)
            }
            Some(_) => self.success(state, Offset::Here),
            None => self.failure(state, *longest),
        };
        if state.edges.is_empty() && number != Dfa::START {
            steps.push(Step::Return(exit));
            return None;
        }
        let Some((text, end)) = self.only_text(number) else {
            return self.dispatch(number, exit, *longest, steps);
        };
        self.uses.texts = true;
        if exit == Value::Unknown
            && self.machine.states[end].is_leaf()
            && let Value::Token { kind, .. } = self.success(&self.machine.states[end], Offset::Here)
        {
            self.uses.endings = true;
            steps.push(Step::Return(Value::Text { kind, text, at: Offset::Here }));
            return None;
        }
        self.function.moves = true;
        steps.push(Step::Expect { text, exit });
        if self.stands_after(number, end) {
            return Some(end);
        }
        steps.extend(self.jump(number, end, Offset::Here, *longest).0);
        None
    }

    /// The text of two or more characters that must follow a state, and the state after it.
    fn only_text(&self, first: usize) -> Option<(String, usize)> {
        let (mut text, mut number) = (String::new(), first);
        while let [(to, classes)] = &self.machine.states[number].edges[..]
            && let [class] = classes[..]
            && let Some(c) = self.alphabet.only_char(class).filter(char::is_ascii)
            && self.machine.shape(number) == Shape::Straight
        {
            text.push(c);
            number = *to;
            let State { accepts, run, is_function, .. } = &self.machine.states[number];
            if accepts.is_some() || !run.is_empty() || *is_function {
                break;
            }
        }
        (text.len() > 1).then_some((text, number))
    }

    fn dispatch(
        &mut self,
        from: usize,
        exit: Value,
        longest: Longest,
        steps: &mut Vec<Step>,
    ) -> Option<usize> {
        let (machine, alphabet) = (self.machine, self.alphabet);
        let edges = &machine.states[from].edges;
        let reader = self.reader(edges);
        let is_inside = |to: usize| machine.states[to].component == machine.states[from].component;
        let inlined = machine.successors(from).filter(|&to| self.stands_after(from, to));
        let heaviest = inlined.max_by_key(|&to| (is_inside(to), machine.states[to].weight));
        let heaviest = heaviest.filter(|_| from != Dfa::START);

        let mut arms = Vec::new();
        for (to, classes) in edges {
            // The first character is the hottest path, so ASCII gets an arm of its own there.
            let ascii =
                classes.partition_point(|&class| from == Dfa::START && alphabet.is_ascii(class));
            for classes in
                [&classes[..ascii], &classes[ascii..]].into_iter().filter(|it| !it.is_empty())
            {
                let is_ascii = classes.iter().all(|&class| alphabet.is_ascii(class));
                let offset = if is_ascii { Offset::NextByte } else { Offset::NextChar };
                self.uses.next_char |= !is_ascii;
                let block = match heaviest {
                    Some(heaviest) if heaviest == *to => Block(self.advance(offset)),
                    _ => self.jump(from, *to, offset, longest),
                };
                arms.push((Test::new(&self.readings(classes, reader), reader), block));
            }
        }
        steps.push(Step::Match { reader, arms, otherwise: Block(vec![Step::Return(exit)]) });
        heaviest
    }

    fn reader(&mut self, edges: &[(usize, Vec<usize>)]) -> Reader {
        if edges.iter().all(|edge| self.alphabet.takes_wide_alike(&edge.1)) {
            return Reader::Byte;
        }
        let ranges = edges.iter().flat_map(|edge| self.alphabet.union(&edge.1));
        let has_many = ranges.filter(|range| !range.1.is_ascii()).count() > MAX_WIDE_RANGES;
        self.uses.chars = true;
        self.uses.classes |= has_many;
        if has_many { Reader::Class } else { Reader::Char }
    }

    /// What a reader returns for the characters of these classes.
    fn readings(&self, classes: &[usize], reader: Reader) -> CharSet {
        match reader {
            Reader::Byte => self.alphabet.bytes(classes),
            Reader::Char => self.alphabet.union(classes),
            Reader::Class => self.alphabet.stand_ins(classes),
        }
    }

    /// Whether the code of `to` is written out where `from` leads to it.
    fn stands_after(&self, from: usize, to: usize) -> bool {
        let states = &self.machine.states;
        if states[from].component == states[to].component {
            self.machine.shape(to) != Shape::Switch && self.path.iter().all(|open| open.state != to)
        } else {
            !states[to].is_function && !states[to].is_leaf()
        }
    }

    fn advance(&mut self, offset: Offset) -> Vec<Step> {
        self.function.moves |= offset != Offset::Here;
        if offset == Offset::Here { Vec::new() } else { vec![Step::Advance(offset)] }
    }

    /// Goes on at `offset` in the state `to`.
    fn jump(&mut self, from: usize, to: usize, offset: Offset, longest: Longest) -> Block {
        let state = &self.machine.states[to];
        let rest = if self.stands_after(from, to) {
            let mut block = self.block(to, longest);
            if let [Step::Return(Value::Text { at, .. })] = &mut block.0[..] {
                *at = offset;
                return block;
            }
            block.0
        } else if state.is_leaf() {
            return Block(vec![Step::Return(self.success(state, offset))]);
        } else if let Some((callee, weight)) = self.callees[to]
            .clone()
            .filter(|_| self.machine.states[from].component != state.component)
        {
            let has_longest = longest != Longest::Absent;
            self.weight += weight;
            self.function.signature.takes_start |= callee.takes_start;
            self.function.signature.takes_trail |= callee.takes_trail;
            self.uses.no_match |= callee.takes_longest && !has_longest;
            return Block(vec![Step::Return(Value::Call {
                callee,
                state: to,
                at: offset,
                has_longest,
            })]);
        } else if let Some(depth) = self.path.iter().position(|open| open.state == to) {
            // Any state in between may turn out to head a loop.
            let has_inner_loop =
                self.path[depth + 1..].iter().any(|open| self.may_head_loop(open.state, depth));
            let open = &mut self.path[depth];
            open.is_head = true;
            open.needs_label |= has_inner_loop;
            vec![Step::Continue(has_inner_loop.then_some(to))]
        } else {
            vec![Step::Goto(to)]
        };
        Block(self.advance(offset).into_iter().chain(rest).collect())
    }

    /// Whether a state lies on a cycle that avoids the path up to `depth`.
    fn may_head_loop(&self, head: usize, depth: usize) -> bool {
        let states = &self.machine.states;
        let mut seen: Vec<usize> = self.path[..=depth].iter().map(|open| open.state).collect();
        let mut pending: Vec<usize> = self.machine.successors(head).collect();
        while let Some(state) = pending.pop() {
            if states[state].component == states[head].component && !seen.contains(&state) {
                seen.push(state);
                pending.extend(self.machine.successors(state));
            }
        }
        seen.contains(&head)
    }
}
