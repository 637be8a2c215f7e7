//! The grammar as its author wrote it, with every name resolved. Every part keeps its span.

mod flags;
mod hooks;
mod nouns;
mod spacing;
mod tokens;
mod uses;

use std::{iter, slice};

pub(crate) use flags::*;
pub(crate) use hooks::*;
pub(crate) use nouns::noun_phrase;
pub(crate) use spacing::Spacing;
pub(crate) use tokens::*;

use crate::diagnostic::{Sources, Span};
use crate::id::define_id;

#[derive(Debug)]
pub(crate) struct Grammar {
    /// The text that all spans point into.
    pub source: Sources,
    pub notation: Notation,
    /// A warning says that its author may have meant another grammar.
    #[cfg(feature = "unstable")]
    pub is_in_doubt: bool,
    /// Begins with [`TokenId::END`], [`TokenId::UNKNOWN`] and [`TokenId::BYTE_ORDER_MARK`].
    pub tokens: Vec<Token>,
    /// Never empty. The first is the start rule.
    pub rules: Vec<Rule>,
    pub alternatives: Vec<Alternative>,
    /// Loosest first.
    pub precedence: Vec<Level>,
    pub lexicon: Lexicon,
    /// Whole `use` declarations, each with its `;`.
    pub uses: Vec<Text>,
    pub context: Option<Text>,
    pub error: Option<Text>,
    pub hooks: Vec<Hook>,
    pub hooks_file: Option<HooksFile>,
    /// What the hooks stand for, if this is a `.g4` file.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "`ellone hooks` prints it"))]
    pub foreign_code: Vec<ForeignCode>,
}

define_id!(TokenId => Grammar.tokens: Token);
define_id!(RuleId => Grammar.rules: Rule);
define_id!(AlternativeId => Grammar.alternatives: Alternative);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Ll1,
    Textbook,
    #[cfg(feature = "antlr")]
    Antlr,
}

/// A name, a message or a piece of Rust, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Rule {
    /// Of an instance, it has the arguments that are no flags: `list<Name>`.
    pub name: Text,
    /// What its names in Rust are made of: `list_Name`.
    pub identifier: String,
    pub instance: Option<Instance>,
    /// The names of its flags. All their values share this one rule.
    pub flags: Vec<String>,
    /// Where it begins after its attributes: at `pub`, `inline` or its name.
    pub start: usize,
    /// The lines of its doc comment, without `///`.
    pub docs: Vec<String>,
    pub description: Option<String>,
    /// The start rule, or a `pub` one. Never inline: it makes the root node.
    pub is_entry: bool,
    /// Makes no node. Every cycle of rules has a member that is not inline.
    pub is_inline: bool,
    /// Where trees part in this rule, the one that a backtracking parser finds first is meant.
    pub is_ordered: bool,
    pub value_type: Option<Text>,
    pub alternatives: Vec<AlternativeId>,
    pub phrases: Vec<Phrase>,
    /// The block that gives its value where recovery has invented all of it.
    pub fallback: Option<Text>,
}

/// Where a rule that was written with parameters comes from.
#[derive(Debug)]
pub(crate) struct Instance {
    /// The name before the `<`.
    pub written_name: String,
    /// The first place that asked for it.
    pub used_at: Span,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub rule: RuleId,
    /// Its `#name`.
    pub name: Option<Text>,
    pub body: Expr,
    /// The text of its `@error`.
    pub error: Option<Text>,
    /// A Rust block, with its braces.
    pub action: Option<Text>,
    /// Where its `@right` stands.
    pub right: Option<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// `prefer` is where its `@prefer` stands.
    Token {
        token: TokenId,
        prefer: Option<Span>,
    },
    /// With a value for each of the rule's flags.
    Rule(RuleId, Vec<Flag>),
    /// `.`, or `~( … )` with the tokens that it leaves out.
    AnyToken {
        except: Vec<TokenId>,
    },
    /// `$`. It takes nothing, and makes no leaf.
    End,
    /// `@adjacent`, `@same_line` or `@new_line`. It takes nothing either.
    Spacing(Spacing),
    /// Empty for `ε`.
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// A lazy option or loop takes as little as it can. It stands only in an ordered rule.
    Optional {
        item: Box<Expr>,
        is_lazy: bool,
    },
    Repeat {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        at_least_one: bool,
        is_lazy: bool,
    },
    Labelled {
        label: Text,
        item: Box<Expr>,
        /// It is written `label+:`, and so may stand several times in a row.
        is_list: bool,
    },
    /// `&( … )` or `!( … )`. Guards stand only at the start of a sequence.
    Guard {
        negated: bool,
        body: Box<Expr>,
    },
    /// `&{ name }` or `!{ name }`: a guard that asks the user's code.
    Predicate(HookCall),
    /// `@when(name)` or `@do(name)`. It takes nothing, and may stand anywhere.
    Hook(HookCall),
    /// `@if(flag)` or `@if(!flag)`, with the index of one of the rule's flags. It stands where a guard can.
    Condition {
        negated: bool,
        flag: usize,
    },
}

/// One line of the `precedence` block.
#[derive(Debug)]
pub(crate) struct Level {
    pub fixity: Fixity,
    pub tokens: Vec<ListedToken>,
    /// Those that it names. They have this level whatever their tokens.
    pub alternatives: Vec<AlternativeId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fixity {
    Left,
    Right,
    None,
    Prefix,
    Postfix,
}

/// A phrase-level message: the grammar's own text for an error in a rule.
#[derive(Debug)]
pub(crate) struct Phrase {
    pub place: Place,
    /// The tokens found there. Empty stands for all.
    pub found: Vec<TokenId>,
    pub message: Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// `@missing`: where the rule should begin.
    Start,
    /// `@unexpected`: inside the rule, or where it could go on.
    Inside,
}

impl Expr {
    /// The expressions directly inside this one.
    pub(crate) fn parts(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let main_parts: &[Expr] = match &self.kind {
            ExprKind::Token { .. }
            | ExprKind::Rule(..)
            | ExprKind::AnyToken { .. }
            | ExprKind::End
            | ExprKind::Spacing(_)
            | ExprKind::Condition { .. }
            | ExprKind::Hook(_)
            | ExprKind::Predicate(_) => &[],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Optional { item: part, .. }
            | ExprKind::Repeat { item: part, .. }
            | ExprKind::Labelled { item: part, .. }
            | ExprKind::Guard { body: part, .. } => slice::from_ref(part),
        };
        let separator = match &self.kind {
            ExprKind::Repeat { separator, .. } => separator.as_deref(),
            _ => None,
        };
        main_parts.iter().chain(separator)
    }

    /// Whether it derives a sentence. `leaf_derives` answers for each token, rule, guard and so on.
    pub(crate) fn derives(&self, leaf_derives: &dyn Fn(&ExprKind) -> bool) -> bool {
        match &self.kind {
            ExprKind::Sequence(parts) => parts.iter().all(|part| part.derives(leaf_derives)),
            ExprKind::Choice(branches) => {
                branches.iter().any(|branch| branch.derives(leaf_derives))
            }
            ExprKind::Optional { .. } | ExprKind::Repeat { at_least_one: false, .. } => true,
            ExprKind::Labelled { item, .. } | ExprKind::Repeat { item, .. } => {
                item.derives(leaf_derives)
            }
            leaf => leaf_derives(leaf),
        }
    }

    pub(crate) fn is_lazy(&self) -> bool {
        match self.kind {
            ExprKind::Optional { is_lazy, .. } | ExprKind::Repeat { is_lazy, .. } => is_lazy,
            _ => false,
        }
    }

    /// This expression and all below it, in the order written.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.parts().rev());
            Some(expr)
        })
    }
}

impl Rule {
    /// Without any arguments.
    pub(crate) fn written_name(&self) -> &str {
        self.instance.as_ref().map_or(&self.name.text, |instance| &instance.written_name)
    }
}

impl RuleId {
    pub(crate) const START: Self = Self(0);
}

impl Grammar {
    /// Sets and verdicts would be taken for those of the grammar that was meant.
    #[cfg(feature = "unstable")]
    pub(crate) fn refuse_doubt(&self) -> Result<(), crate::diagnostic::Diagnostic> {
        if !self.is_in_doubt {
            return Ok(());
        }
        let message =
            "there are no sets and no verdict while the reading of the grammar is in doubt";
        Err(crate::diagnostic::Diagnostic::error(message).help("settle what the warnings ask"))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.rules().filter(|(_, rule)| rule.is_entry).map(|(id, _)| id)
    }

    /// What `~( … )` matches.
    pub(crate) fn tokens_except(&self, except: &[TokenId]) -> Vec<TokenId> {
        let seen = self.tokens().filter(|(_, token)| token.is_seen_by_rules());
        seen.map(|(id, _)| id).filter(|id| !except.contains(id)).collect()
    }

    /// For each token, whether a rule names it.
    pub(crate) fn named_tokens(&self) -> Vec<bool> {
        let mut is_named = vec![false; self.tokens.len()];
        for expr in self.expressions() {
            if let ExprKind::Token { token, .. } = expr.kind {
                is_named[token.index()] = true;
            }
        }
        is_named
    }

    /// Whether the rule has a type, or has actions and so the type `()`.
    pub(crate) fn has_value(&self, rule: RuleId) -> bool {
        let has_action = |&id: &AlternativeId| self[id].action.is_some();
        self[rule].value_type.is_some() || self[rule].alternatives.iter().any(has_action)
    }

    /// Whether the rule has a value, but no node to show where each of its alternatives ends.
    pub(crate) fn has_inline_value(&self, rule: RuleId) -> bool {
        self[rule].is_inline && self.has_value(rule)
    }

    pub(crate) fn has_ordered_rule(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_ordered)
    }

    /// Every expression in every alternative.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.alternatives.iter().flat_map(|alternative| alternative.body.descendants())
    }

    pub(crate) fn has_spacing(&self) -> bool {
        self.expressions().any(|expr| matches!(expr.kind, ExprKind::Spacing(_)))
    }

    /// The kind that the parser gets for a match of this token.
    pub(crate) fn handed_over_as(&self, token: TokenId) -> TokenId {
        match self[token].sequel {
            Some(Sequel::As(target)) => target,
            _ => token,
        }
    }

    pub(crate) fn is_contextual(&self, token: TokenId) -> bool {
        self[self.handed_over_as(token)].is_contextual
    }

    pub(crate) fn indentation(&self) -> Option<Indentation> {
        self.lexicon.layout.as_ref()?.indentation
    }

    /// What a node of this alternative is called in the tree.
    pub(crate) fn node_name(&self, id: AlternativeId) -> &str {
        let alternative = &self[id];
        match &alternative.name {
            Some(name) => &name.text,
            None => self[alternative.rule].written_name(),
        }
    }
}
