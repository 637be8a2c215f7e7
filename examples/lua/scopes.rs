//! Follows Lua's scopes with a visitor, to find the variable that each name stands for.

use std::ops::Range;

use crate::ast::{self, Visitor};
use crate::{Child, Node, Token};

/// It borrows from the source, and not from the tree.
#[derive(Default)]
pub struct Scopes<'src> {
    pub locals: Vec<Local<'src>>,
    pub mentions: Vec<Mention<'src>>,
    /// The indices of the locals that are in scope.
    open: Vec<usize>,
    /// How many of them there were when each open block began.
    blocks: Vec<usize>,
}

pub struct Local<'src> {
    pub name: &'src str,
    /// The bytes in which it can be used.
    pub scope: Range<usize>,
    /// It is the `self` of a method, which nothing declares.
    pub is_implied: bool,
}

/// A name that declares, reads or assigns a variable.
#[derive(Clone, Copy)]
pub struct Mention<'src> {
    pub name: Token<'src>,
    /// Its index among the locals. A global has none.
    pub local: Option<usize>,
    pub is_assigned: bool,
}

impl<'t, 'src> Visitor<'t, &'src str> for Scopes<'src> {
    fn enter_block(&mut self, block: ast::Block<'t, &'src str>) {
        self.blocks.push(self.open.len());
        let start = block.node().previous_sibling().map_or(0, |opener| opener.span().end);
        let Some(owner) = block.node().parent() else { return };
        if let Some(numeric) = ast::NumericFor::cast(owner) {
            self.declare([numeric.name()], start);
        } else if let Some(generic) = ast::GenericFor::cast(owner) {
            self.declare(generic.namelist().name(), start);
        } else if let Some(body) = ast::Funcbody::cast(owner) {
            let function = owner.parent().and_then(ast::Function::cast);
            if function.is_some_and(|function| function.funcname().method().is_some()) {
                self.add_local(Local { name: "self", scope: start..usize::MAX, is_implied: true });
            }
            if let Some(ast::Parlist::Namelist(parameters)) = body.parlist() {
                self.declare(parameters.namelist().name(), start);
            }
        }
    }

    fn leave_block(&mut self, block: ast::Block<'t, &'src str>) {
        // The condition after `until` still sees the block's locals.
        if block.node().parent().and_then(ast::Repeat::cast).is_none() {
            // A block that is still being typed has no end.
            self.close_block(match block.node().next_sibling() {
                Some(Child::Token(closer)) if !closer.is_missing() => closer.span().start,
                _ => usize::MAX,
            });
        }
    }

    fn leave_repeat(&mut self, repeat: ast::Repeat<'t, &'src str>) {
        self.close_block(repeat.span().end);
    }

    // A local begins after its statement, but a local function sees itself.
    fn leave_local(&mut self, local: ast::Local<'t, &'src str>) {
        self.declare(local.attnamelist().name(), local.span().end);
    }

    fn enter_local_function(&mut self, function: ast::LocalFunction<'t, &'src str>) {
        self.declare([function.name()], function.name().span().end);
    }

    fn enter_var(&mut self, var: ast::Var<'t, &'src str>) {
        if let ast::Var::Name(var) = var {
            self.mention(var.name(), var.node().parent().and_then(ast::Varlist::cast).is_some());
        }
    }

    fn enter_funcname(&mut self, name: ast::Funcname<'t, &'src str>) {
        if let Some(first) = name.path().next() {
            self.mention(first, first.span() == name.span());
        }
    }
}

impl<'src> Scopes<'src> {
    pub fn of(root: Node<'_, &'src str>) -> Self {
        let mut scopes = Self::default();
        scopes.visit(root);
        scopes
    }

    fn declare(&mut self, names: impl IntoIterator<Item = Token<'src>>, start: usize) {
        for name in names.into_iter().filter(|name| !name.is_missing()) {
            self.add_local(Local {
                name: name.text(),
                scope: start..usize::MAX,
                is_implied: false,
            });
            self.mention(name, false);
        }
    }

    fn add_local(&mut self, local: Local<'src>) {
        self.open.push(self.locals.len());
        self.locals.push(local);
    }

    fn mention(&mut self, name: Token<'src>, is_assigned: bool) {
        if !name.is_missing() {
            let mut open = self.open.iter().copied();
            let local = open.rfind(|&index| self.locals[index].name == name.text());
            self.mentions.push(Mention { name, local, is_assigned });
        }
    }

    fn close_block(&mut self, end: usize) {
        for index in self.open.drain(self.blocks.pop().unwrap_or(0)..) {
            self.locals[index].scope.end = end;
        }
    }
}
