//! Resolves the names and literals in an alternative, and drops the parentheses that mean nothing.

use super::arguments::{Argument, Bindings};
use super::instances::Instances;
use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{
    Alternative, Expr, ExprKind, Flag, HookCall, HookRole, Rule, RuleId, Text, TokenId,
};
use crate::read::{self, Mention};

/// What is in error stands for this.
const UNDEFINED: ExprKind = ExprKind::Token { token: TokenId::UNKNOWN, prefer: None };

/// For the alternatives of one rule.
pub(super) struct Resolver<'a, 'file> {
    pub scope: &'a mut Scope,
    pub instances: &'a mut Instances<'file>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    pub id: RuleId,
    pub rule: &'a Rule,
    pub bindings: &'a Bindings,
}

impl Resolver<'_, '_> {
    pub(super) fn alternative(&mut self, written: &read::Alternative) -> Alternative {
        let body = if self.rule.is_ordered {
            self.ordered_body(&written.body)
        } else {
            self.expr(&written.body)
        };
        check_guards(&body, true, self.diagnostics);
        if self.rule.instance.is_some() {
            self.instances.charge(self.rule, &body);
        }
        Alternative {
            rule: self.id,
            name: written.name.clone(),
            body,
            error: written.error.clone(),
            action: written.action.clone(),
            right: written.right.as_ref().map(|right| right.span),
        }
    }

    /// The order does not bound an operand in a group, so the parentheses of `e "=" (e)` mean something.
    fn ordered_body(&mut self, written: &read::Expr) -> Expr {
        let read::ExprKind::Sequence(written_parts) = &written.kind else {
            return self.expr(written);
        };
        let mut parts = self.all(written_parts);
        if let [_, .., group @ read::Expr { kind: read::ExprKind::Sequence(_), .. }] =
            &written_parts[..]
            && let Some(last) = parts.pop_if(|last| ends_in(last, self.id))
        {
            parts.push(Expr { kind: ExprKind::Choice(vec![last]), span: group.span });
        }
        flat_sequence(parts, written.span)
    }

    fn all(&mut self, written: &[read::Expr]) -> Vec<Expr> {
        written.iter().map(|part| self.expr(part)).collect()
    }

    fn boxed(&mut self, written: &read::Expr) -> Box<Expr> {
        Box::new(self.expr(written))
    }

    fn expr(&mut self, written: &read::Expr) -> Expr {
        use read::ExprKind as Written;

        let kind = match &written.kind {
            Written::Mention { mention, prefer } => {
                return self.symbol(&self.bindings.argument(mention), written.span, *prefer);
            }
            Written::Instance(instance) => match self.bindings.instance(instance, self.diagnostics)
            {
                Some(argument) => return self.symbol(&argument, written.span, None),
                None => UNDEFINED,
            },
            Written::Condition { negated, flag } => self.condition(flag, *negated),
            Written::Spacing(spacing) => ExprKind::Spacing(*spacing),
            Written::AnyToken { except } => {
                let tokens = except.iter().filter_map(|token| self.token(token));
                ExprKind::AnyToken { except: tokens.collect() }
            }
            Written::Sequence(parts) => return flat_sequence(self.all(parts), written.span),
            Written::Choice(branches) => ExprKind::Choice(self.all(branches)),
            Written::Optional { item, is_lazy } => {
                ExprKind::Optional { item: self.boxed(item), is_lazy: *is_lazy }
            }
            Written::Repeat { item, separator, at_least_one, is_lazy } => ExprKind::Repeat {
                item: self.boxed(item),
                separator: separator.as_deref().map(|separator| self.boxed(separator)),
                at_least_one: *at_least_one,
                is_lazy: *is_lazy,
            },
            Written::Labelled { label, item, is_list } => ExprKind::Labelled {
                label: label.clone(),
                item: self.boxed(item),
                is_list: *is_list,
            },
            Written::Guard { negated, body } => {
                ExprKind::Guard { negated: *negated, body: self.boxed(body) }
            }
            Written::Predicate { negated, function } => {
                let hook = self.scope.hooks.guard(function, self.diagnostics);
                ExprKind::Predicate(HookCall { hook, negated: *negated })
            }
            &Written::Hook { is_action, negated, ref name } => {
                let hooks = &mut self.scope.hooks;
                let hook = if is_action {
                    hooks.action(name, self.diagnostics)
                } else {
                    Some(hooks.resolve(name, HookRole::Predicate, self.diagnostics))
                };
                hook.map_or(ExprKind::Sequence(Vec::new()), |hook| {
                    ExprKind::Hook(HookCall { hook, negated })
                })
            }
        };
        Expr { kind, span: written.span }
    }

    /// What stands at `span` has been found to mean this.
    fn symbol(&mut self, argument: &Argument, span: Span, prefer: Option<Span>) -> Expr {
        let kind = match argument {
            Argument::Group(group) => {
                self.diagnostics.extend(prefer.map(read::misplaced_prefer));
                let Self { scope, instances, diagnostics, id, rule, .. } = self;
                let bindings = &group.bindings();
                let mut inner = Resolver { scope, instances, diagnostics, id: *id, rule, bindings };
                return inner.expr(&group.written.body);
            }
            Argument::Flag(_) => {
                let error = Diagnostic::error("a flag matches no text").at(span);
                self.diagnostics
                    .push(error.help("test it with `@if`, or hand it on to another rule"));
                UNDEFINED
            }
            Argument::Instance(instance) => {
                match self.instances.request(
                    instance,
                    span,
                    self.rule,
                    self.scope,
                    self.diagnostics,
                ) {
                    Some(rule) => ExprKind::Rule(rule, argument.flags()),
                    None => UNDEFINED,
                }
            }
            Argument::Mention(mention) => match self.scope.resolve(mention, self.diagnostics) {
                Some(Meaning::Token(TokenId::END)) => ExprKind::End,
                Some(Meaning::Token(token)) => ExprKind::Token { token, prefer },
                Some(Meaning::Rule(rule)) => ExprKind::Rule(rule, Vec::new()),
                Some(Meaning::Template(template)) => {
                    self.diagnostics.push(self.instances.miscounted(template, 0, mention.span()));
                    UNDEFINED
                }
                None => UNDEFINED,
            },
        };

        match (prefer, &kind) {
            (Some(prefer), ExprKind::End) => self.diagnostics.push(read::misplaced_prefer(prefer)),
            (Some(prefer), ExprKind::Rule(..)) => {
                self.diagnostics.push(
                    read::misplaced_prefer(prefer)
                        .label(span, "this is a rule")
                        .help("move it into the rule, before the token that is in doubt"),
                );
            }
            _ => {}
        }
        Expr { kind, span }
    }

    fn token(&mut self, written: &Mention) -> Option<TokenId> {
        if let Argument::Mention(mention) = self.bindings.argument(written) {
            return self.scope.resolve_token(&mention, self.diagnostics);
        }
        self.diagnostics.push(Diagnostic::error("only a token can stand here").at(written.span()));
        None
    }

    fn condition(&mut self, name: &Text, negated: bool) -> ExprKind {
        if let Some(&Argument::Flag(Flag::Own(flag))) = self.bindings.get(&name.text) {
            return ExprKind::Condition { negated, flag };
        }
        let error =
            Diagnostic::error(format!("`{}` is no flag of `{}`", name.text, self.rule.name.text));
        self.diagnostics.push(
            error.at(name.span).note("a flag is a parameter that is given `true` or `false`"),
        );
        ExprKind::Sequence(Vec::new())
    }
}

fn ends_in(expr: &Expr, rule: RuleId) -> bool {
    match &expr.kind {
        ExprKind::Rule(called, _) => *called == rule,
        ExprKind::Labelled { item, .. } => ends_in(item, rule),
        ExprKind::Sequence(parts) => parts.last().is_some_and(|last| ends_in(last, rule)),
        _ => false,
    }
}

/// `a (b c)` is `a b c`, and a sequence of one part is that part, unless it is a guard.
fn flat_sequence(nested: Vec<Expr>, span: Span) -> Expr {
    let mut parts = Vec::new();
    for part in nested {
        match part.kind {
            ExprKind::Sequence(inner) => parts.extend(inner),
            _ => parts.push(part),
        }
    }

    match &parts[..] {
        [only] if !is_guard(only) => parts.remove(0),
        _ => Expr { kind: ExprKind::Sequence(parts), span },
    }
}

/// A guard decides whether a branch is taken, so it stands where one begins.
fn check_guards(expr: &Expr, begins_branch: bool, diagnostics: &mut Vec<Diagnostic>) {
    if is_guard(expr) && !begins_branch {
        let what =
            if matches!(expr.kind, ExprKind::Condition { .. }) { "`@if`" } else { "a guard" };
        let message =
            format!("{what} must stand at the start of an alternative, an option or a loop");
        diagnostics.push(Diagnostic::error(message).at(expr.span));
    }

    match &expr.kind {
        ExprKind::Sequence(parts) => {
            let leading_guards = parts.iter().take_while(|part| is_guard(part)).count();
            for (index, part) in parts.iter().enumerate() {
                let is_at_start = index == 0 || index < leading_guards;
                check_guards(part, begins_branch && is_at_start, diagnostics);
            }
        }
        ExprKind::Labelled { item, .. } => check_guards(item, begins_branch, diagnostics),
        _ => {
            for part in expr.parts() {
                check_guards(part, true, diagnostics);
            }
        }
    }
}

fn is_guard(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Guard { .. } | ExprKind::Predicate { .. } | ExprKind::Condition { .. }
    )
}
