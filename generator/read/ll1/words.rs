//! An `.ll1` file as a list of all its words and comments, for the formatter and the editor.

use pest::Parser as _;
use pest::iterators::Pairs;

use super::pairs::{Pair, is_word, parts, span};
use super::{Parser, Rule, broken, report_forgotten_semicolons};
use crate::diagnostic::{Diagnostic, Span};

/// They may stand before the name that a declaration defines.
const MODIFIERS: [&str; 6] = ["pub", "inline", "override", "token", "skip", "fragment"];

/// Only white space lies between two words, unless a declaration is broken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub span: Span,
    pub role: Role,
    pub begins: Option<Part>,
    /// Where its declaration begins. A line of a block is one too, and a comment has none.
    pub declaration: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Comment,
    Keyword,
    /// `left`, `prefix` and the like.
    Fixity,
    Attribute,
    Definition(Kind),
    /// Of a rule, a token or a parameter.
    Mention,
    ModeMention,
    NodeMention,
    /// Or the name of a hook. Neither refers to anything in the grammar.
    Label,
    Literal,
    Pattern,
    Type,
    /// Any other piece of Rust.
    Rust,
    Mark(Mark),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Rule,
    Token,
    Fragment,
    Mode,
    Parameter,
    /// The `#name` of an alternative.
    Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// `=` or `|=`.
    Defines,
    /// Between the alternatives of a declaration, and not of a group.
    Bar,
    Semicolon,
    OpenBlock,
    CloseBlock,
    /// It belongs to the word after it.
    Prefix,
    /// It belongs to the word before it.
    Suffix,
    /// It joins both.
    Joint,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Declaration,
    /// A later attribute, or the declaration proper.
    AfterAttribute,
    /// The `#name` after an alternative.
    NodeName,
    /// An action, an `@error` or a `@right`.
    Ending,
}

/// Of a broken declaration it gives the names, literals and comments.
pub(crate) fn read(source: &str, diagnostics: &mut Vec<Diagnostic>) -> Vec<Word> {
    broken::parse(source, diagnostics, |pairs, broken, diagnostics| {
        let mut reader = Reader { source, words: Vec::new(), begins: None };
        for pair in &pairs {
            report_forgotten_semicolons(pair, diagnostics);
            reader.add(pair, [Rule::file; 2], 0);
        }
        reader.add_loose_words(source.len());
        for &span in broken {
            guess_declaration(&mut reader.words, span, source);
        }
        reader.words
    })
}

struct Reader<'a> {
    source: &'a str,
    words: Vec<Word>,
    /// What the next word begins.
    begins: Option<Part>,
}

impl Reader<'_> {
    /// The parent comes first of the `ancestors`.
    fn add(&mut self, pair: &Pair, ancestors: [Rule; 2], mut declaration: usize) {
        let [parent, _] = ancestors;
        match pair.as_rule() {
            Rule::declaration
            | Rule::mode_token
            | Rule::level
            | Rule::layout_token
            | Rule::brackets => {
                declaration = pair.as_span().start();
                self.begins = Some(Part::Declaration);
            }
            _ if matches!(parent, Rule::declaration | Rule::mode_token) => {
                self.begins.get_or_insert(Part::AfterAttribute);
            }
            Rule::node_name if parent == Rule::alternative => self.begins = Some(Part::NodeName),
            Rule::action | Rule::error_note | Rule::at_right => self.begins = Some(Part::Ending),
            _ => {}
        }

        if !is_word(pair) {
            for part in parts(pair) {
                self.add(&part, [pair.as_rule(), parent], declaration);
            }
            return;
        }
        let span = span(pair);
        self.add_loose_words(span.start);
        let role = role(pair, ancestors);
        self.words.push(Word {
            span,
            role,
            begins: self.begins.take(),
            declaration: Some(declaration),
        });
    }

    /// Those between the last word and `end`.
    fn add_loose_words(&mut self, end: usize) {
        let start = self.words.last().map_or(0, |word| word.span.end);
        let gap = &self.source[start..end];
        if gap.trim().is_empty() {
            return;
        }
        for pair in Parser::parse(Rule::loose_words, gap).into_iter().flat_map(Pairs::flatten) {
            let role = match pair.as_rule() {
                Rule::comment => Role::Comment,
                Rule::literal => Role::Literal,
                Rule::name if gap[..pair.as_span().start()].ends_with('@') => Role::Attribute,
                Rule::name => Role::Mention,
                _ => continue,
            };
            let span = span(&pair).shifted(start);
            self.words.push(Word { span, role, begins: None, declaration: None });
        }
    }
}

fn role(pair: &Pair, [parent, grandparent]: [Rule; 2]) -> Role {
    match pair.as_rule() {
        Rule::name => match parent {
            Rule::rule => Role::Definition(Kind::Rule),
            Rule::token | Rule::layout_token => Role::Definition(Kind::Token),
            Rule::fragment => Role::Definition(Kind::Fragment),
            Rule::mode => Role::Definition(Kind::Mode),
            Rule::parameters => Role::Definition(Kind::Parameter),
            Rule::node_name if grandparent == Rule::level => Role::NodeMention,
            Rule::node_name => Role::Definition(Kind::Node),
            Rule::transition => Role::ModeMention,
            Rule::label | Rule::hook | Rule::hook_call => Role::Label,
            _ => Role::Mention,
        },
        Rule::literal => Role::Literal,
        Rule::regex => Role::Pattern,
        Rule::rust_type => Role::Type,
        Rule::block | Rule::final_type | Rule::use_tree => Role::Rust,
        Rule::fixity => Role::Fixity,
        _ if pair.as_str().starts_with('@') => Role::Attribute,
        _ if pair.as_str().starts_with(char::is_alphabetic) => Role::Keyword,
        other => Role::Mark(mark(other, parent)),
    }
}

fn mark(sign: Rule, parent: Rule) -> Mark {
    match sign {
        Rule::equals | Rule::bar_equals => Mark::Defines,
        Rule::bar if matches!(parent, Rule::rule | Rule::token | Rule::fragment) => Mark::Bar,
        Rule::semicolon => Mark::Semicolon,
        Rule::open_brace => Mark::OpenBlock,
        Rule::close_brace => Mark::CloseBlock,
        Rule::open if matches!(parent, Rule::group | Rule::except) => Mark::Prefix,
        Rule::hash | Rule::and | Rule::not | Rule::tilde => Mark::Prefix,
        Rule::close | Rule::close_angle | Rule::comma => Mark::Suffix,
        Rule::question | Rule::star | Rule::plus | Rule::lazy => Mark::Suffix,
        Rule::open | Rule::open_angle | Rule::colon | Rule::plus_colon => Mark::Joint,
        _ => Mark::Other,
    }
}

/// The declaration that is being typed still defines its name.
fn guess_declaration(words: &mut [Word], broken: Span, source: &str) {
    let first = words.partition_point(|word| word.span.start < broken.start);
    let inside = words[first..].iter_mut().take_while(|word| word.span.start < broken.end);
    let mut kind = Some(Kind::Rule);
    for word in inside.filter(|word| word.role != Role::Comment) {
        word.declaration = Some(broken.start);
        let (Some(defined), Role::Mention) = (kind, word.role) else { continue };
        let text = &source[word.span.range()];
        if source[word.span.end..].trim_start().starts_with(['=', '<', '-']) {
            word.role = Role::Definition(defined);
            kind = None;
        } else if MODIFIERS.contains(&text) {
            word.role = Role::Keyword;
            kind = Some(match text {
                "token" | "skip" => Kind::Token,
                "fragment" => Kind::Fragment,
                _ => Kind::Rule,
            });
        } else {
            kind = None;
        }
    }
}
