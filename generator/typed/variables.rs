//! Looks through the user's Rust for names that nothing declares.
//!
//! Only rustc knows every name in scope, so this errs on the side of silence.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::{Ident, TokenTree};
use syn::visit::{self, Visit};

/// The names that `use` declarations bring in.
#[derive(Debug, Default)]
pub(crate) struct Imports {
    pub names: BTreeSet<String>,
    pub has_glob: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Variables {
    mentions: Vec<Mention>,
    declared: Imports,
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
        variables.mentions.sort_by_key(|mention| mention.range.start);
        variables
    }

    /// The first mention of each name that can only be meant as a label.
    pub(super) fn free<'a>(&'a self, imports: &'a Imports) -> impl Iterator<Item = &'a Mention> {
        let has_glob = imports.has_glob || self.declared.has_glob;
        let mut seen = BTreeSet::new();
        self.mentions.iter().filter(move |Mention { name, role, .. }| {
            let may_be_function = match role {
                Role::Operand => false,
                Role::MethodArgument => name.len() > 1 && name != "ctx",
                Role::Other => has_glob && name.len() > 1 || name == "drop",
            };
            let is_declared = imports.names.contains(name) || self.declared.names.contains(name);
            !may_be_function && !is_declared && seen.insert(name)
        })
    }

    fn mention(&mut self, expr: &syn::Expr, role: Role) {
        match variable(expr) {
            Some(word) => {
                self.mentions.push(Mention {
                    name: plain(word),
                    range: word.span().byte_range(),
                    role,
                });
            }
            None => self.visit_expr(expr),
        }
    }

    /// Visits code that a `?` leaves instead of the action.
    fn enclosed(&mut self, visit: impl FnOnce(&mut Self)) {
        let question_mark = self.question_mark.take();
        visit(self);
        self.question_mark = question_mark;
    }
}

fn variable(expr: &syn::Expr) -> Option<&Ident> {
    let syn::Expr::Path(syn::ExprPath { path, qself: None, .. }) = expr else { return None };
    path.get_ident().filter(|word| plain(word).starts_with(|c: char| c.is_lowercase() || c == '_'))
}

fn plain(word: &Ident) -> String {
    word.to_string().trim_start_matches("r#").to_owned()
}

impl Visit<'_> for Variables {
    fn visit_expr(&mut self, expr: &syn::Expr) {
        use syn::Expr;
        match expr {
            _ if variable(expr).is_some() => self.mention(expr, Role::Other),
            Expr::Call(call) if variable(&call.func).is_some() => {
                call.args.iter().for_each(|argument| self.visit_expr(argument));
            }
            Expr::MethodCall(call) => {
                self.mention(&call.receiver, Role::Operand);
                call.args.iter().for_each(|argument| self.mention(argument, Role::MethodArgument));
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
            syn::Item::Static(item) => self.declared.visit_ident(&item.ident),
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

/// Finds the lifetimes in a type that are neither `'src` nor `'static`.
pub(super) struct Lifetimes {
    /// Whether `'_` will do.
    pub may_elide: bool,
    pub strays: Vec<Range<usize>>,
}

impl Visit<'_> for Lifetimes {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        let name = &lifetime.ident;
        if !(name == "src" || name == "static" || name == "_" && self.may_elide) {
            self.strays.push(lifetime.apostrophe.byte_range().start..name.span().byte_range().end);
        }
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        if reference.lifetime.is_none() {
            self.strays.push(reference.and_token.span.byte_range());
        }
        visit::visit_type_reference(self, reference);
    }

    // These three may declare or elide lifetimes of their own.
    fn visit_type_fn_ptr(&mut self, _: &syn::TypeFnPtr) {}

    fn visit_trait_bound(&mut self, _: &syn::TraitBound) {}

    fn visit_expr(&mut self, _: &syn::Expr) {}
}
