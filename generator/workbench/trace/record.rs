//! A parse, step by step.
//!
//! Each symbol that is ever on the stack is a node, which knows the one under it. So a step keeps
//! its whole stack in one index, and the nodes that last are the tree.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, PlainSymbol, START};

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
    /// How many tokens the generated parser looks at, if it decides here by looking far ahead.
    pub far: Option<usize>,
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
    pub symbol: PlainSymbol,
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

/// A node as an outline of the tree has it.
#[derive(Clone, Copy)]
pub(in crate::workbench) struct Outlined {
    pub node: usize,
    pub depth: usize,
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
        trace.push(PlainSymbol::Nonterminal(START), Fate::Open);
        trace
    }

    pub(super) fn token(&self) -> TokenId {
        self.words[self.at].token
    }

    pub(super) fn top_symbol(&self) -> Option<PlainSymbol> {
        self.symbol(self.top)
    }

    /// The symbol on top of a stack.
    pub(in crate::workbench) fn symbol(&self, top: Option<usize>) -> Option<PlainSymbol> {
        top.map(|node| self.nodes[node].symbol)
    }

    pub(super) fn height(&self, top: Option<usize>) -> usize {
        top.map_or(0, |node| self.nodes[node].height)
    }

    /// The symbols of a stack, from its top down.
    pub(super) fn symbols(&self, top: Option<usize>) -> impl Iterator<Item = PlainSymbol> {
        self.stack(top).map(|node| self.nodes[node].symbol)
    }

    /// The nodes of a stack, from its top down.
    pub(super) fn stack(&self, top: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(top, |&node| self.nodes[node].below)
    }

    pub(super) fn record(&mut self, action: Action) -> Result<(), Stop> {
        self.steps.push(Step {
            top: self.top,
            at: self.at,
            action,
            is_contested: false,
            far: None,
        });
        let is_over = self.steps.len() > MAX_STEPS || self.nodes.len() > MAX_NODES;
        if is_over { Err(Stop::Limit) } else { Ok(()) }
    }

    pub(super) fn stop(&mut self, action: Action) -> Stop {
        self.record(action).err().unwrap_or(Stop::Stuck)
    }

    pub(super) fn mark_contested(&mut self, is_contested: bool) {
        if let Some(step) = self.steps.last_mut() {
            step.is_contested = is_contested;
        }
    }

    pub(super) fn push(&mut self, symbol: PlainSymbol, fate: Fate) {
        let height = 1 + self.height(self.top);
        self.nodes.push(Node { symbol, below: self.top, height, fate });
        self.top = Some(self.nodes.len() - 1);
    }

    fn pop(&mut self, fate: Fate) {
        if let Some(top) = self.top {
            self.nodes[top].fate = fate;
            self.top = self.nodes[top].below;
        }
    }

    pub(super) fn derive(&mut self, plain: &Plain, production: usize) -> Result<(), Stop> {
        self.record(Action::Derive(production))?;
        let body = &plain.productions[production].body;
        // The last symbol is pushed first.
        let children = (self.nodes.len()..self.nodes.len() + body.len()).rev().collect();
        self.pop(Fate::Children(children));
        for &symbol in body.iter().rev() {
            self.push(symbol, Fate::Open);
        }
        Ok(())
    }

    pub(super) fn take(&mut self) -> Result<(), Stop> {
        self.record(Action::Match)?;
        self.pop(Fate::Word(self.at));
        self.pass_word();
        Ok(())
    }

    /// A `$` in a rule matches the end of the input, and leaves it there.
    pub(super) fn pass_word(&mut self) {
        if self.token() != TokenId::END {
            self.at += 1;
        }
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

    pub(super) fn ends_in_conflict(&self) -> bool {
        self.steps.last().is_some_and(|step| matches!(step.action, Action::Conflict(_)))
    }

    /// The nodes under `root`, in source order.
    pub(in crate::workbench) fn preorder(&self, root: usize) -> Vec<Outlined> {
        let mut outline = Vec::new();
        let mut pending = vec![Outlined { node: root, depth: 0 }];
        while let Some(parent) = pending.pop() {
            outline.push(parent);
            if let Fate::Children(children) = &self.nodes[parent.node].fate {
                let depth = parent.depth + 1;
                pending.extend(children.iter().rev().map(|&node| Outlined { node, depth }));
            }
        }
        outline
    }
}

impl Action {
    fn is_skip(&self) -> bool {
        matches!(self, Self::SkipInput | Self::SkipTop)
    }

    pub(super) fn production(&self) -> Option<usize> {
        match *self {
            Self::Derive(production) | Self::Undo(production) | Self::Reduce(production) => {
                Some(production)
            }
            _ => None,
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Derive(_) => "derive",
            Self::Match => "match",
            Self::SkipInput => "skip-input",
            Self::SkipTop => "skip-top",
            Self::Mismatch => "mismatch",
            Self::Undo(_) => "backtrack",
            Self::Shift => "shift",
            Self::Reduce(_) => "reduce",
            Self::Accept => "accept",
            Self::End => "end",
            Self::Reject => "reject",
            Self::Conflict(_) => "conflict",
        }
    }
}
