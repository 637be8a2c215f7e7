//! A grammar file as it was written. Both notations are read into these types.

use crate::diagnostic::{Sources, Span};
use crate::grammar::{
    Fixity, ForeignCode, HooksFile, Literal, Notation, Place, Spacing, Text, Until,
};

/// Each list is in the order of the file. Once its imports are joined to it, it has all that they have.
#[derive(Debug)]
pub(crate) struct File {
    pub source: Sources,
    pub notation: Notation,
    /// A warning says that its author may have meant another grammar.
    #[cfg_attr(not(feature = "unstable"), allow(dead_code, reason = "the workbench asks"))]
    pub is_in_doubt: bool,
    /// The input may end in a `$`, which is skipped.
    pub has_end_marker: bool,
    /// The path in each `import`.
    pub imports: Vec<Text>,
    pub rules: Vec<Rule>,
    /// It says `ordered;`.
    pub is_ordered: bool,
    /// It says `ordered tokens;`.
    pub has_ordered_tokens: bool,
    pub tokens: Vec<Token>,
    pub fragments: Vec<Fragment>,
    /// The subject of each token and fragment that has `override` before it.
    pub overrides: Vec<Span>,
    pub modes: Vec<Mode>,
    pub precedence: Vec<Level>,
    pub soft_keywords: Vec<Mention>,
    pub splits: Vec<Mention>,
    pub contextual: Vec<Contextual>,
    pub layout: Option<Layout>,
    pub uses: Vec<Text>,
    pub context: Option<Text>,
    pub error: Option<Text>,
    pub hooks: Option<HooksFile>,
    pub foreign_code: Vec<ForeignCode>,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Text,
    /// Where it begins after its attributes: at `pub`, `inline` or its name.
    pub start: usize,
    pub role: RuleRole,
    pub parameters: Vec<Text>,
    pub docs: Vec<String>,
    pub description: Option<String>,
    pub is_pub: bool,
    pub is_inline: bool,
    pub is_ordered: bool,
    pub value_type: Option<Text>,
    pub alternatives: Vec<Alternative>,
    pub phrases: Vec<Phrase>,
    pub fallback: Option<Text>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RuleRole {
    Definition,
    /// `|=` adds its alternatives to an imported rule.
    Extension,
    /// It takes the place of an imported rule.
    Override,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub body: Expr,
    pub name: Option<Text>,
    pub error: Option<Text>,
    pub action: Option<Text>,
    /// Its `@right`.
    pub right: Option<Text>,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Mention { mention: Mention, prefer: Option<Span> },
    AnyToken { except: Vec<Mention> },
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional { item: Box<Expr>, is_lazy: bool },
    Repeat { item: Box<Expr>, separator: Option<Box<Expr>>, at_least_one: bool, is_lazy: bool },
    Labelled { label: Text, item: Box<Expr>, is_list: bool },
    Guard { negated: bool, body: Box<Expr> },
    Predicate { negated: bool, function: Text },
    Hook { is_action: bool, negated: bool, name: Text },
    Instance(Instance),
    Condition { negated: bool, flag: Text },
    Spacing(Spacing),
}

/// `name<a, b>`
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub name: Text,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Mention(Mention),
    Instance(Instance),
    Group(Group),
}

/// An argument in parentheses.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub body: Expr,
    pub text: String,
    /// Every name and literal in it.
    pub mentions: Vec<Mention>,
    /// How deep brackets nest in it, its own included.
    pub depth: usize,
}

/// How the text refers to a rule or a token.
#[derive(Clone, Debug)]
pub(crate) enum Mention {
    Name(Text),
    Literal(Literal, Span),
    /// `$`.
    End(Span),
}

#[derive(Debug)]
pub(crate) struct Phrase {
    pub place: Place,
    pub found: Vec<Mention>,
    pub message: Text,
}

/// A `token` or `skip` declaration.
#[derive(Debug)]
pub(crate) struct Token {
    /// Its name, or the literal that it declares.
    pub subject: Mention,
    pub docs: Vec<String>,
    pub description: Option<String>,
    pub is_skipped: bool,
    /// Where its `@start` stands.
    pub start: Option<Span>,
    /// An index into [`File::modes`], if it is declared in a `mode` block.
    pub mode: Option<usize>,
    /// A declared literal is its own pattern.
    pub patterns: Vec<Pattern>,
    /// It has no `=`, so the user's lexer makes it.
    pub is_external: bool,
    pub transitions: Vec<Transition>,
    pub sequel: Option<Sequel>,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub matcher: Matcher,
    pub until: Option<Until>,
    pub before: Option<Before>,
    pub span: Span,
}

/// `before X` or `not before X`.
#[derive(Debug)]
pub(crate) struct Before {
    pub character: Matcher,
    pub negated: bool,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Contextual {
    /// Empty stands for all.
    pub tokens: Vec<Mention>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Matcher {
    Literal(Literal),
    /// What stands between the slashes.
    Regex(Text),
}

#[derive(Debug)]
pub(crate) struct Transition {
    pub kind: TransitionKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TransitionKind {
    Push(Text),
    Pop,
    Switch(Text),
    Do(Text),
}

#[derive(Debug)]
pub(crate) enum Sequel {
    As(Mention),
    More(Span),
}

#[derive(Debug)]
pub(crate) struct Fragment {
    pub name: Text,
    /// Those of a fragment in a `.g4` file, which `ellone import` prints.
    #[cfg(feature = "unstable")]
    pub docs: Vec<String>,
    pub matchers: Vec<Matcher>,
}

#[derive(Debug)]
pub(crate) struct Mode {
    pub name: Text,
    pub is_start: bool,
}

#[derive(Debug)]
pub(crate) struct Level {
    pub fixity: Fixity,
    pub operators: Vec<Mention>,
    /// The `#name`s of alternatives, without the `#`.
    pub names: Vec<Text>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Layout {
    pub newline: Option<Text>,
    pub indent: Option<Text>,
    pub dedent: Option<Text>,
    /// Openers and closers by turns.
    pub brackets: Vec<Mention>,
    /// The word `layout`.
    pub span: Span,
}

impl File {
    pub(super) fn new(source: &Sources, notation: Notation) -> Self {
        Self {
            source: source.clone(),
            notation,
            is_in_doubt: false,
            has_end_marker: false,
            imports: Vec::new(),
            rules: Vec::new(),
            is_ordered: false,
            has_ordered_tokens: false,
            tokens: Vec::new(),
            fragments: Vec::new(),
            overrides: Vec::new(),
            modes: Vec::new(),
            precedence: Vec::new(),
            soft_keywords: Vec::new(),
            splits: Vec::new(),
            contextual: Vec::new(),
            layout: None,
            uses: Vec::new(),
            context: None,
            error: None,
            hooks: None,
            foreign_code: Vec::new(),
        }
    }
}

impl Rule {
    pub(super) fn new(name: Text) -> Self {
        Self {
            start: name.span.start,
            name,
            role: RuleRole::Definition,
            parameters: Vec::new(),
            docs: Vec::new(),
            description: None,
            is_pub: false,
            is_inline: false,
            is_ordered: false,
            value_type: None,
            alternatives: Vec::new(),
            phrases: Vec::new(),
            fallback: None,
        }
    }
}

impl Alternative {
    pub(super) fn new(body: Expr) -> Self {
        Self { body, name: None, error: None, action: None, right: None }
    }
}

impl Mention {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Name(name) => name.span,
            Self::Literal(_, span) | Self::End(span) => *span,
        }
    }
}

impl Sequel {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::As(target) => target.span(),
            Self::More(span) => *span,
        }
    }
}

#[cfg(feature = "antlr")]
impl Rule {
    /// Every expression in it.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let mut pending =
            Vec::from_iter(self.alternatives.iter().map(|alternative| &alternative.body));
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.parts());
            Some(expr)
        })
    }
}

#[cfg(feature = "antlr")]
impl Expr {
    /// The expressions directly inside this one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        let (main_parts, separator): (&[Expr], _) = match &self.kind {
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => (parts, None),
            ExprKind::Repeat { item, separator, .. } => {
                (std::slice::from_ref(item), separator.as_deref())
            }
            ExprKind::Optional { item, .. }
            | ExprKind::Labelled { item, .. }
            | ExprKind::Guard { body: item, .. } => (std::slice::from_ref(item), None),
            ExprKind::Mention { .. }
            | ExprKind::AnyToken { .. }
            | ExprKind::Predicate { .. }
            | ExprKind::Hook { .. }
            | ExprKind::Instance(_)
            | ExprKind::Spacing(_)
            | ExprKind::Condition { .. } => (&[], None),
        };
        main_parts.iter().chain(separator)
    }
}
