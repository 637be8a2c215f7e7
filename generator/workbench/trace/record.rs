//! A parse, step by step.
//!
//! Each symbol that is ever on the stack is a node, which knows the one under it. So a step keeps
//! its whole stack in one index, and the nodes that last are the tree.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, START, Symbol};

pub(in crate::workbench) const MAX_STEPS: usize = 100_000;
/// The most symbols that all steps together may push.
pub(super) const MAX_NODES: usize = 10 * MAX_STEPS;

/// A token of the input.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::workbench) struct Word {
    pub token: TokenId,
    pub span: Range<usize>,
}

#[derive(Default)]
pub(in crate::workbench) struct Trace {
    /// The last is the end of the input.
    pub words: Vec<Word>,
    pub steps: Vec<Step>,
    pub nodes: Vec<Node>,
    /// Nothing if the parse stopped without a tree.
    pub root: Option<usize>,
    /// The generated parser's errors, if the steps are its own.
    pub parser_errors: Option<Vec<Diagnostic>>,
    /// The stack and the next word, after the last step.
    pub top: Option<usize>,
    pub at: usize,
}

pub(in crate::workbench) struct Step {
    /// The stack and the next word, before the action.
    pub top: Option<usize>,
    pub at: usize,
    pub action: Action,
    /// The table offered several actions, and something else chose.
    pub is_contested: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(in crate::workbench) enum Action {
    Derive(usize),
    Match,
    SkipInput,
    SkipTop,
    Mismatch,
    Undo(usize),
    Shift,
    Reduce(usize),
    Accept,
    /// The input is used up, after errors.
    End,
    /// There is no way on.
    Reject,
    /// There are these ways on, and nothing chooses.
    Conflict(Vec<Action>),
}

pub(in crate::workbench) struct Node {
    pub symbol: Symbol,
    pub below: Option<usize>,
    /// How many symbols the stack has with this one on top.
    pub height: usize,
    pub fate: Fate,
}

pub(in crate::workbench) enum Fate {
    Open,
    Children(Vec<usize>),
    Word(usize),
    Missing,
}

/// Why a parse ends early.
pub(super) enum Stop {
    /// The last step says why.
    Stuck,
    Limit,
}

impl Trace {
    pub(super) fn top_down(words: Vec<Word>) -> Self {
        let mut trace = Self { words, ..Self::default() };
        trace.push(Symbol::Nonterminal(START), Fate::Open);
        trace
    }

    pub(super) fn token(&self) -> TokenId {
        self.words[self.at].token
    }

    pub(super) fn top_symbol(&self) -> Option<Symbol> {
        self.top.map(|node| self.nodes[node].symbol)
    }

    /// The nodes of a stack, from its top down.
    pub(in crate::workbench) fn stack(&self, top: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(top, |&node| self.nodes[node].below)
    }

    pub(super) fn record(&mut self, action: Action) -> Result<(), Stop> {
        self.steps.push(Step { top: self.top, at: self.at, action, is_contested: false });
        let is_over = self.steps.len() > MAX_STEPS || self.nodes.len() > MAX_NODES;
        if is_over { Err(Stop::Limit) } else { Ok(()) }
    }

    pub(super) fn stop(&mut self, action: Action) -> Stop {
        self.record(action).err().unwrap_or(Stop::Stuck)
    }

    pub(super) fn mark_contested(&mut self, is_contested: bool) {
        self.steps.last_mut().into_iter().for_each(|step| step.is_contested = is_contested);
    }

    pub(super) fn push(&mut self, symbol: Symbol, fate: Fate) {
        let height = 1 + self.top.map_or(0, |node| self.nodes[node].height);
        self.nodes.push(Node { symbol, below: self.top, height, fate });
        self.top = Some(self.nodes.len() - 1);
    }

    fn pop(&mut self, fate: Fate) {
        if let Some(node) = self.top.map(|node| &mut self.nodes[node]) {
            (node.fate, self.top) = (fate, node.below);
        }
    }

    pub(super) fn derive(&mut self, plain: &Plain, production: usize) -> Result<(), Stop> {
        self.record(Action::Derive(production))?;
        let (body, first) = (&plain.productions[production].body, self.nodes.len());
        self.pop(Fate::Children((first..first + body.len()).rev().collect()));
        body.iter().rev().for_each(|&symbol| self.push(symbol, Fate::Open));
        Ok(())
    }

    pub(super) fn take(&mut self) -> Result<(), Stop> {
        self.record(Action::Match)?;
        self.pop(Fate::Word(self.at));
        self.at += 1;
        Ok(())
    }

    pub(super) fn skip_input(&mut self) -> Result<(), Stop> {
        self.record(Action::SkipInput)?;
        self.at += 1;
        Ok(())
    }

    pub(super) fn skip_top(&mut self) -> Result<(), Stop> {
        self.record(Action::SkipTop)?;
        self.pop(Fate::Missing);
        Ok(())
    }

    /// Ends a top-down parse that has used up its stack and its input.
    pub(super) fn finish(&mut self) -> Result<(), Stop> {
        let has_errors = self.steps.iter().any(|step| step.action.is_skip())
            || self.parser_errors.as_ref().is_some_and(|errors| !errors.is_empty());
        self.root = Some(0);
        self.record(if has_errors { Action::End } else { Action::Accept })
    }

    pub(super) fn is_accepted(&self) -> bool {
        self.steps.last().is_some_and(|step| step.action == Action::Accept)
    }

    /// The nodes under `root` in source order, each with its depth.
    pub(in crate::workbench) fn preorder(&self, root: usize) -> Vec<(usize, usize)> {
        let (mut nodes, mut pending) = (Vec::new(), vec![(root, 0)]);
        while let Some((node, depth)) = pending.pop() {
            nodes.push((node, depth));
            if let Fate::Children(children) = &self.nodes[node].fate {
                pending.extend(children.iter().rev().map(|&child| (child, depth + 1)));
            }
        }
        nodes
    }
}

impl Action {
    pub(in crate::workbench) fn is_skip(&self) -> bool {
        matches!(self, Self::SkipInput | Self::SkipTop)
    }

    pub(super) fn production(&self) -> Option<usize> {
        match *self {
            Self::Derive(it) | Self::Undo(it) | Self::Reduce(it) => Some(it),
            _ => None,
        }
    }
}
