//! Moves spans from the text of one file to that of all the sources.
//!
//! Each type names all its fields, so that a new one cannot be forgotten.

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Text, Until};
use crate::read::{
    Alternative, Argument, Before, Contextual, Expr, ExprKind, File, Fragment, Group, Instance,
    Layout, Level, Matcher, Mention, Mode, Pattern, Phrase, Rule, Sequel, Token, Transition,
    TransitionKind,
};

pub(super) trait Shift {
    fn shift(&mut self, offset: usize);
}

/// `Type { fields with spans; the others }`
macro_rules! shift_fields {
    ($($type:ident { $($moved:ident),*; $($(#[$gate:meta])? $kept:ident),* })*) => {$(
        impl Shift for $type {
            fn shift(&mut self, offset: usize) {
                let Self { $($moved,)* $($(#[$gate])? $kept: _,)* } = self;
                $($moved.shift(offset);)*
            }
        }
    )*};
}

shift_fields! {
    File {
        imports, rules, tokens, fragments, modes, precedence, soft_keywords, splits, contextual, layout, uses,
        context, error, overrides;
        source, is_in_doubt, has_end_marker, notation, is_ordered, has_ordered_tokens, hooks,
        foreign_code
    }
    Rule {
        name, start, parameters, value_type, alternatives, phrases, fallback;
        role, docs, description, is_pub, is_inline, is_ordered
    }
    Alternative { body, name, error, action, right; }
    Expr { kind, span; }
    Instance { name, arguments, span; }
    Group { body, mentions; text, depth }
    Phrase { found, message; place }
    Token {
        subject, start, patterns, transitions, sequel;
        docs, description, is_skipped, mode, is_external
    }
    Pattern { matcher, until, before, span; }
    Before { character, span; negated }
    Contextual { tokens, span; }
    Until { closer; is_nested }
    Transition { kind, span; }
    Fragment { name, matchers; #[cfg(feature = "unstable")] docs }
    Mode { name; is_start }
    Level { operators, names, span; fixity }
    Layout { newline, indent, dedent, brackets, span; }
    Text { span; text }
    Span { start, end; }
}

impl Shift for usize {
    fn shift(&mut self, offset: usize) {
        *self += offset;
    }
}

impl<T: Shift> Shift for Option<T> {
    fn shift(&mut self, offset: usize) {
        if let Some(value) = self {
            value.shift(offset);
        }
    }
}

impl<T: Shift> Shift for Vec<T> {
    fn shift(&mut self, offset: usize) {
        for item in self {
            item.shift(offset);
        }
    }
}

impl Shift for Diagnostic {
    fn shift(&mut self, offset: usize) {
        for label in &mut self.labels {
            label.span.shift(offset);
        }
        for edit in &mut self.edits {
            edit.span.shift(offset);
        }
    }
}

impl Shift for ExprKind {
    fn shift(&mut self, offset: usize) {
        match self {
            Self::Mention { mention, prefer } => {
                mention.shift(offset);
                prefer.shift(offset);
            }
            Self::AnyToken { except } => except.shift(offset),
            Self::Sequence(parts) | Self::Choice(parts) => parts.shift(offset),
            Self::Optional { item, is_lazy: _ } | Self::Guard { body: item, negated: _ } => {
                item.shift(offset)
            }
            Self::Repeat { item, separator, at_least_one: _, is_lazy: _ } => {
                item.shift(offset);
                if let Some(separator) = separator {
                    separator.shift(offset);
                }
            }
            Self::Labelled { label, item, is_list: _ } => {
                label.shift(offset);
                item.shift(offset);
            }
            Self::Predicate { function, negated: _ } => function.shift(offset),
            Self::Hook { name, .. } => name.shift(offset),
            Self::Instance(instance) => instance.shift(offset),
            Self::Condition { flag, negated: _ } => flag.shift(offset),
            Self::Spacing(_) => {}
        }
    }
}

impl Shift for Argument {
    fn shift(&mut self, offset: usize) {
        match self {
            Self::Mention(mention) => mention.shift(offset),
            Self::Group(group) => group.shift(offset),
            Self::Instance(instance) => instance.shift(offset),
        }
    }
}

impl Shift for Mention {
    fn shift(&mut self, offset: usize) {
        match self {
            Self::Name(name) => name.shift(offset),
            Self::Literal(_, span) | Self::End(span) => span.shift(offset),
        }
    }
}

impl Shift for Matcher {
    fn shift(&mut self, offset: usize) {
        match self {
            Self::Regex(regex) => regex.shift(offset),
            Self::Literal(_) => {}
        }
    }
}

impl Shift for TransitionKind {
    fn shift(&mut self, offset: usize) {
        match self {
            Self::Push(name) | Self::Switch(name) | Self::Do(name) => name.shift(offset),
            Self::Pop => {}
        }
    }
}

impl Shift for Sequel {
    fn shift(&mut self, offset: usize) {
        match self {
            Self::As(target) => target.shift(offset),
            Self::More(span) => span.shift(offset),
        }
    }
}
