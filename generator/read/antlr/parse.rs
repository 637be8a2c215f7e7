//! From the text of one file to its [`Unit`].

use pest::Parser as _;

use super::characters::{self, Set};
use super::syntax::{
    self, Alternative, Code, Command, Element, ElementKind, Times, Unit, UnitKind,
};
use super::{Parser, Rule, comments, errors};
use crate::diagnostic::{Diagnostic, SourceFile, Span};
use crate::grammar::Text;
use crate::read::pairs::{child, children, has_child, parts};

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// `entry` is `Rule::file`, or `Rule::head` to leave out the rules. `None` after a syntax error.
pub(super) fn unit(
    file: SourceFile,
    entry: Rule,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Unit> {
    let mut pairs = match Parser::parse(entry, file.text) {
        Ok(pairs) => pairs,
        Err(error) => {
            diagnostics.push(errors::syntax_error(file, &error));
            return None;
        }
    };
    let comments = comments::find(file, pairs.clone());
    let mut reader = Reader { start: file.start, dropped: Vec::new(), diagnostics };
    let mut unit = reader.header(&pairs.next()?);
    unit.comments = comments;

    let mut mode = None;
    for pair in pairs {
        match pair.as_rule() {
            Rule::options => reader.options(&pair, &mut unit),
            Rule::imports => {
                let names =
                    children(&pair, Rule::import).filter_map(|import| parts(&import).next_back());
                unit.imports.extend(names.map(|name| reader.text(&name)));
            }
            Rule::tokens => unit.tokens.extend(reader.names(&pair)),
            Rule::channels => unit.channels.extend(reader.names(&pair)),
            Rule::named_action => unit.members.push(reader.span(&pair)),
            Rule::mode => mode = reader.names(&pair).pop(),
            Rule::rule => {
                let docs = comments::take_docs(&mut unit.comments, file, reader.span(&pair).start);
                unit.rules.push(reader.rule(&pair, docs, mode.clone()));
            }
            _ => {}
        }
    }
    unit.dropped = reader.dropped;
    Some(unit)
}

struct Reader<'a> {
    /// Where the file begins among all the sources.
    start: usize,
    dropped: Vec<Span>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn header(&self, header: &Pair) -> Unit {
        let kind = if has_child(header, Rule::kw_lexer) {
            UnitKind::Lexer
        } else if has_child(header, Rule::kw_parser) {
            UnitKind::Parser
        } else {
            UnitKind::Combined
        };
        Unit {
            kind,
            name: self.name(header),
            vocabulary: None,
            super_class: None,
            ignores_case: false,
            imports: Vec::new(),
            tokens: Vec::new(),
            channels: Vec::new(),
            rules: Vec::new(),
            dropped: Vec::new(),
            members: Vec::new(),
            comments: Vec::new(),
        }
    }

    /// The other options are about the code that ANTLR generates.
    fn options(&mut self, block: &Pair, unit: &mut Unit) {
        unit.vocabulary = self.option(block, "tokenVocab").or(unit.vocabulary.take());
        unit.super_class = self.option(block, "superClass").or(unit.super_class.take());
        unit.ignores_case = self.ignores_case(block).unwrap_or(unit.ignores_case);
    }

    /// The value that a block of options, or of settings, gives to a name. It has no quotes.
    fn option(&self, block: &Pair, name: &str) -> Option<Text> {
        let is_wanted =
            |entry: &Pair| has_child(entry, Rule::equals) && self.name(entry).text == name;
        let entry = parts(block).rfind(is_wanted)?;
        let Text { text, span } = self.text(&parts(&entry).nth(2)?);
        Some(Text { text: text.trim_matches('\'').to_owned(), span })
    }

    fn ignores_case(&mut self, options: &Pair) -> Option<bool> {
        let value = self.option(options, "caseInsensitive")?;
        let answer = value.text.parse().ok();
        if answer.is_none() {
            let error = Diagnostic::error("`caseInsensitive` is `true` or `false`");
            self.diagnostics.push(error.at(value.span));
        }
        answer
    }

    fn rule(&mut self, pair: &Pair, docs: Vec<String>, mode: Option<Text>) -> syntax::Rule {
        let is_fragment = has_child(pair, Rule::kw_fragment);
        let mut rule =
            syntax::Rule { docs, is_fragment, mode, ..syntax::Rule::new(self.name(pair)) };
        for part in parts(pair) {
            match part.as_rule() {
                Rule::options => rule.ignores_case = self.ignores_case(&part),
                Rule::alternative => rule.alternatives.extend(self.alternative(&part)),
                Rule::named_action => match self.name(&part).text.as_str() {
                    "init" if !rule.is_lexical() => rule.init = self.code(&part),
                    "after" if !rule.is_lexical() => rule.after = self.code(&part),
                    _ => self.drop_code(&part),
                },
                Rule::arguments | Rule::signature | Rule::handler => self.drop_code(&part),
                _ => {}
            }
        }
        rule
    }

    fn alternative(&mut self, pair: &Pair) -> Option<Alternative> {
        let sequence = child(pair, Rule::sequence)?;
        let settings = parts(&sequence).next().filter(|first| first.as_rule() == Rule::settings);
        let associativity = settings.and_then(|settings| self.option(&settings, "assoc"));

        let mut commands = Vec::new();
        for command in children(pair, Rule::command) {
            let argument = parts(&command).nth(2).map(|argument| self.text(&argument));
            commands.push(Command {
                name: self.name(&command),
                argument,
                span: self.span(&command),
            });
        }
        Some(Alternative {
            body: self.sequence(&sequence),
            name: self.names(pair).pop(),
            right: associativity.filter(|value| value.text == "right"),
            commands,
        })
    }

    fn sequence(&mut self, pair: &Pair) -> Element {
        let mut elements = Vec::new();
        for part in parts(pair) {
            match part.as_rule() {
                Rule::code | Rule::predicate => elements.extend(self.code(&part)),
                Rule::element => elements.extend(self.element(&part)),
                _ => {}
            }
        }
        Element { kind: ElementKind::Sequence(elements), span: self.span(pair) }
    }

    /// None for an action that is empty.
    fn code(&self, pair: &Pair) -> Option<Element> {
        let is_action = pair.as_rule() != Rule::predicate;
        let braces = child(pair, Rule::code).map_or(pair.as_str(), |code| code.as_str());
        let text = braces[1..braces.len() - 1].to_owned();
        let is_idle = is_action && text.trim().is_empty();
        let code = Code { is_action, text, hook: String::new(), negated: false };
        (!is_idle).then(|| Element { kind: ElementKind::Code(code), span: self.span(pair) })
    }

    /// An atom, with its label and its operator.
    fn element(&mut self, pair: &Pair) -> Option<Element> {
        let mut element = self.atom(&parts(pair).find(|part| part.as_rule() != Rule::label)?)?;
        if let Some(value) = child(pair, Rule::settings).and_then(|it| self.option(&it, "assoc")) {
            let warning =
                Diagnostic::warning("`assoc` has no effect after a symbol").at(value.span);
            self.diagnostics.push(warning.help("move it to the start of the alternative"));
        }
        if let Some(label) = child(pair, Rule::label) {
            let span = Span { start: self.span(&label).start, end: element.span.end };
            let is_list = has_child(&label, Rule::plus_equals);
            let kind = ElementKind::Labelled {
                label: self.name(&label),
                item: Box::new(element),
                is_list,
            };
            element = Element { kind, span };
        }

        let times = parts(pair).find_map(|part| match part.as_rule() {
            Rule::question => Some(Times::AtMostOnce),
            Rule::star => Some(Times::Any),
            Rule::plus => Some(Times::AtLeastOnce),
            _ => None,
        });
        let Some(times) = times else { return Some(element) };
        let is_lazy = has_child(pair, Rule::lazy);
        let kind = ElementKind::Repeat { item: Box::new(element), times, is_lazy };
        Some(Element { kind, span: self.span(pair) })
    }

    /// `None` after an error.
    fn atom(&mut self, pair: &Pair) -> Option<Element> {
        let kind = match pair.as_rule() {
            Rule::literal => {
                let written = self.text(pair);
                let codes = self.report(characters::literal(&written))?;
                ElementKind::Literal { written: written.text, codes }
            }
            Rule::set => ElementKind::Set(self.report(Set::in_brackets(&self.text(pair)))?),
            Rule::range => {
                let ends = Vec::from_iter(children(pair, Rule::literal).map(|end| self.text(&end)));
                ElementKind::Set(self.report(Set::between(&ends[0], &ends[1]))?)
            }
            Rule::dot => ElementKind::Any,
            Rule::not => ElementKind::Not(Box::new(self.atom(&parts(pair).next_back()?)?)),
            Rule::group => {
                for action in children(pair, Rule::named_action) {
                    self.drop_code(&action);
                }
                ElementKind::Choice(
                    children(pair, Rule::sequence).map(|part| self.sequence(&part)).collect(),
                )
            }
            Rule::call => {
                self.drop_code(&child(pair, Rule::arguments)?);
                ElementKind::Name(self.name(pair))
            }
            _ => ElementKind::Name(self.text(pair)),
        };
        Some(Element { kind, span: self.span(pair) })
    }

    fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    fn drop_code(&mut self, pair: &Pair) {
        self.dropped.push(self.span(pair));
    }

    /// The first name among the pair's parts.
    fn name(&self, pair: &Pair) -> Text {
        self.text(child(pair, Rule::name).as_ref().unwrap_or(pair))
    }

    fn names(&self, pair: &Pair) -> Vec<Text> {
        children(pair, Rule::name).map(|name| self.text(&name)).collect()
    }

    fn text(&self, pair: &Pair) -> Text {
        let span = span_in_file(pair);
        Text { text: pair.get_input()[span.range()].to_owned(), span: span.shifted(self.start) }
    }

    fn span(&self, pair: &Pair) -> Span {
        span_in_file(pair).shifted(self.start)
    }
}

/// From the pair's first word to its last. pest's own span may take in the gaps around them.
fn span_in_file(pair: &Pair) -> Span {
    let mut words = parts(pair).flatten().filter(is_word).map(|word| word.as_span());
    let whole = pair.as_span();
    match words.next() {
        Some(first) => Span { start: first.start(), end: words.next_back().unwrap_or(first).end() },
        None if is_word(pair) => Span { start: whole.start(), end: whole.end() },
        None => Span::empty_at(whole.start()),
    }
}

/// Whether the pair is one word, mark or piece of code.
pub(super) fn is_word(pair: &Pair) -> bool {
    pair.as_rule() != Rule::sequence && !pair.as_str().is_empty() && parts(pair).is_empty()
}
