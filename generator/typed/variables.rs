//! Looks through the user's Rust for names that nothing declares.
//!
//! Only rustc knows every name in scope, so this errs on the side of silence.

use std::ops::Range;

use proc_macro2::{Ident, TokenTree};
use syn::visit::{self, Visit};

use super::scan::plain;
use crate::sorted::{SortedSet, sort_by_key};

/// The names that `use` declarations bring in.
#[derive(Debug, Default)]
pub(crate) struct Imports {
    pub names: SortedSet<String>,
    pub has_glob: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Variables {
    mentions: Vec<Mention>,
    declared: Imports,
    /// The enums and modules that the action declares.
    pub namespaces: SortedSet<String>,
    /// The first `?` that would leave the action.
    pub(super) question_mark: Option<Range<usize>>,
}

#[derive(Debug)]
pub(super) struct Mention {
    pub name: String,
    pub range: Range<usize>,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    /// The `a` of `a + 1` or `a.b`, which is no function.
    Operand,
    /// The `f` of `x.map(f)`, which may well be one.
    MethodArgument,
    Other,
}

impl Variables {
    pub(super) fn of(action: &syn::Block) -> Self {
        let mut variables = Self::default();
        variables.visit_block(action);
        sort_by_key(&mut variables.mentions, |mention| mention.range.start);
        variables
    }

    /// The first mention of each name that can only be meant as a label.
    pub(super) fn free(&self, imports: &Imports) -> Vec<&Mention> {
        let has_glob = imports.has_glob || self.declared.has_glob;
        let mut free = Vec::new();
        let mut seen = SortedSet::new();
        for mention in &self.mentions {
            let name = &mention.name;
            let is_declared = imports.names.contains(name) || self.declared.names.contains(name);
            if !is_declared && !mention.may_be_function(has_glob) && seen.insert(name) {
                free.push(mention);
            }
        }
        free
    }

    fn mention(&mut self, expr: &syn::Expr, role: Role) {
        let Some(word) = variable(expr) else { return self.visit_expr(expr) };
        self.mentions.push(Mention { name: plain(word), range: word.span().byte_range(), role });
    }

    /// Visits code that a `?` leaves instead of the action.
    fn enclosed(&mut self, visit: impl FnOnce(&mut Self)) {
        let question_mark = self.question_mark.take();
        visit(self);
        self.question_mark = question_mark;
    }
}

impl Mention {
    fn may_be_function(&self, has_glob: bool) -> bool {
        // Functions rarely have names of one letter, and labels often do.
        let is_word = self.name.len() > 1;
        match self.role {
            Role::Operand => false,
            Role::MethodArgument => is_word && self.name != "ctx",
            Role::Other => has_glob && is_word || self.name == "drop",
        }
    }
}

/// The word, if the expression is one that is spelled like a variable.
fn variable(expr: &syn::Expr) -> Option<&Ident> {
    let syn::Expr::Path(syn::ExprPath { path, qself: None, .. }) = expr else { return None };
    let word = path.get_ident()?;
    plain(word).starts_with(|c: char| c.is_lowercase() || c == '_').then_some(word)
}

impl Visit<'_> for Variables {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        use syn::Expr;
        match expr {
            _ if variable(expr).is_some() => self.mention(expr, Role::Other),
            Expr::Call(call) if variable(&call.func).is_some() => {
                for argument in &call.args {
                    self.visit_expr(argument);
                }
            }
            Expr::MethodCall(call) => {
                self.mention(&call.receiver, Role::Operand);
                for argument in &call.args {
                    self.mention(argument, Role::MethodArgument);
                }
            }
            Expr::Binary(binary) => {
                self.mention(&binary.left, Role::Operand);
                self.mention(&binary.right, Role::Operand);
            }
            Expr::Unary(unary) => self.mention(&unary.expr, Role::Operand),
            Expr::Field(field) => self.mention(&field.base, Role::Operand),
            Expr::Try(attempt) => {
                self.mention(&attempt.expr, Role::Operand);
                self.question_mark.get_or_insert(attempt.question_token.span.byte_range());
            }
            Expr::Closure(_) | Expr::Async(_) | Expr::TryBlock(_) => {
                self.enclosed(|this| visit::visit_expr(this, expr));
            }
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.declared.names.insert(plain(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    /// An item sees no labels, so only its name matters.
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Use(item) => self.declared.visit_item_use(item),
            syn::Item::Fn(item) => self.declared.visit_ident(&item.sig.ident),
            syn::Item::Const(item) => self.declared.visit_ident(&item.ident),
            syn::Item::Struct(item) => self.declared.visit_ident(&item.ident),
            syn::Item::Static(item) => self.declared.visit_ident(&item.ident),
            syn::Item::Enum(item) => {
                self.namespaces.insert(plain(&item.ident));
            }
            syn::Item::Mod(item) => {
                self.namespaces.insert(plain(&item.ident));
            }
            _ => {}
        }
    }

    /// A macro in the place of a statement may declare any word that it is given.
    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        let mut pending = vec![statement.mac.tokens.clone()];
        while let Some(stream) = pending.pop() {
            for tree in stream {
                match tree {
                    TokenTree::Ident(word) => self.declared.visit_ident(&word),
                    TokenTree::Group(group) => pending.push(group.stream()),
                    _ => {}
                }
            }
        }
    }
}

impl Visit<'_> for Imports {
    fn visit_ident(&mut self, word: &Ident) {
        self.names.insert(plain(word));
    }

    fn visit_use_path(&mut self, path: &syn::UsePath) {
        self.visit_use_tree(&path.tree);
    }

    fn visit_use_rename(&mut self, rename: &syn::UseRename) {
        self.visit_ident(&rename.rename);
    }

    fn visit_use_glob(&mut self, _: &syn::UseGlob) {
        self.has_glob = true;
    }
}
