//! A parse step by step, by one of three methods.

mod automaton;
mod backtrack;
mod far;
mod json;
mod predictive;
mod problems;
pub(super) mod record;
mod reparse;
mod replay;
mod shift_reduce;
mod show;
mod steered;

use self::automaton::Automaton;
use self::predictive::Predictive;
use self::record::{MAX_STEPS, Stop, Trace, Word};
use self::replay::Parsed;
use super::plain::{Form, Plain, has_prefer};
use super::subject::Subject;
use super::table::conflicts::{Corners, conflicts};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Notation, TokenId};
use crate::table::Table;

#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub method: Method,
    /// At a conflict, go the generated parser's way. That takes the grammar as it is written.
    pub follows_parser: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// With synch recovery.
    Predictive,
    /// Top-down by trial.
    Backtrack,
    /// Bottom-up, by an LR(1) automaton.
    ShiftReduce,
}

/// The trace of an input, which may have errors.
pub(crate) struct Traced<'a> {
    pub(super) plain: &'a Plain<'a>,
    pub(super) text: &'a str,
    pub(super) trace: Trace,
    method: Method,
    /// They point into the grammar.
    pub warnings: Vec<Diagnostic>,
}

/// Why there is no trace, by the text that the error points into.
pub(crate) enum Refusal {
    Grammar(Diagnostic),
    Input(Diagnostic),
}

impl Options {
    /// An exercise asks what the method can do by itself, unless it says how to settle a conflict.
    pub(crate) fn usual(plain: &Plain, method: Method) -> Self {
        let nonterminals = &plain.rules.bnf.nonterminals;
        let mut symbols = nonterminals.iter().flat_map(|nonterminal| nonterminal.symbols());
        let is_exercise = plain.grammar.notation == Notation::Textbook && !symbols.any(has_prefer);
        Self { method, follows_parser: !is_exercise && plain.form == Form::Written }
    }
}

pub(crate) fn trace<'a>(
    subject: &Subject,
    plain: &'a Plain<'a>,
    text: &'a str,
    options: Options,
) -> Result<Traced<'a>, Refusal> {
    let traced = trace_once(subject, plain, text, options)?;

    // An exercise goes the parser's way too, if it is stuck and that parser looks far ahead.
    let may_follow = options.method == Method::Predictive && plain.form == Form::Written;
    if may_follow
        && !options.follows_parser
        && traced.trace.ends_in_conflict()
        && subject.table().is_ok_and(Table::looks_far)
    {
        return trace_once(subject, plain, text, Options { follows_parser: true, ..options });
    }
    Ok(traced)
}

fn trace_once<'a>(
    subject: &Subject,
    plain: &'a Plain<'a>,
    text: &'a str,
    options: Options,
) -> Result<Traced<'a>, Refusal> {
    let Options { method, follows_parser } = options;
    let past_limit = |trace: &Trace| Refusal::Input(problems::past_limit(trace, method));
    let mut words = words(subject, text).map_err(Refusal::Grammar)?;
    if let Some(limit) = subject.lexer().map_err(Refusal::Grammar)?.lexer_limit(text) {
        return Err(Refusal::Input(limit));
    }
    if words.len() > MAX_STEPS {
        return Err(past_limit(&Trace::top_down(words)));
    }

    // Only the generated parser knows what a soft keyword or a split token stands for.
    let lexer = &subject.loaded.lexer;
    let has_aliases = !lexer.soft.is_empty() || !lexer.pieces.is_empty();
    let mut guide = None;
    if (follows_parser || has_aliases)
        && let Some(parser) = subject.parser()
        && let Some(parsed) = Parsed::new(&parser, text, &words)
    {
        words.clone_from(&parsed.words);
        if follows_parser {
            guide = Some(parsed);
        }
    }

    let mut trace = match method {
        Method::Predictive | Method::Backtrack => Trace::top_down(words),
        Method::ShiftReduce => Trace { words, ..Trace::default() },
    };
    let mut warnings = Vec::new();
    let outcome = match method {
        Method::Predictive => {
            predict(subject, plain, guide, &mut trace).map_err(Refusal::Grammar)?
        }
        Method::Backtrack => {
            refuse_left_recursion(plain).map_err(Refusal::Grammar)?;
            backtrack::run(plain, &mut trace)
        }
        Method::ShiftReduce => shift_and_reduce(plain, guide, &mut trace, &mut warnings),
    };
    if let Err(Stop::Limit) = outcome {
        return Err(past_limit(&trace));
    }
    if follows_parser && method == Method::Predictive {
        far::mark(subject, plain, text, &mut trace);
    }
    Ok(Traced { plain, text, trace, method, warnings })
}

impl Traced<'_> {
    pub(crate) fn is_accepted(&self) -> bool {
        self.trace.is_accepted()
    }

    /// They point into the input.
    pub(crate) fn errors(&self) -> Vec<Diagnostic> {
        problems::errors(self)
    }
}

/// The tokens that are not skipped, and then the end.
fn words(subject: &Subject, text: &str) -> Result<Vec<Word>, Diagnostic> {
    let lexer = subject.lexer()?;
    let mut words: Vec<Word> = Vec::new();
    for lexed in lexer.tokenize(text) {
        let word = Word { token: lexed.kind().id(), span: lexed.span() };
        if subject.loaded.grammar[word.token].is_skipped {
            continue;
        }
        // As in the engine, a run of text that matches nothing is one token.
        if let Some(last) = words.last_mut()
            && last.token == TokenId::UNKNOWN
            && word.token == TokenId::UNKNOWN
            && last.span.end == word.span.start
        {
            last.span.end = word.span.end;
        } else {
            words.push(word);
        }
    }
    words.push(Word { token: TokenId::END, span: text.len()..text.len() });
    Ok(words)
}

/// The outer error says why the parse cannot begin, and the inner one why it ends early.
fn predict(
    subject: &Subject,
    plain: &Plain,
    guide: Option<Parsed>,
    trace: &mut Trace,
) -> Result<Result<(), Stop>, Diagnostic> {
    let corners = Corners::new(plain);
    let conflicts = conflicts(plain, &corners);
    let table_says_all = conflicts.is_empty()
        && plain.rules.guarded.is_empty()
        && plain.grammar.alternatives.iter().all(|alternative| alternative.error.is_none());
    if let Some(parsed) = guide
        && !table_says_all
    {
        return Ok(parsed.run(plain, trace));
    }

    let to_settle = if corners.recursion(plain).is_none() { &conflicts[..] } else { &[] };
    let predictive =
        Predictive::new(plain, to_settle).ok_or_else(|| problems::too_many_rows(plain))?;
    let engine = subject.interpreter(&predictive.table)?;
    Ok(predictive.run(plain, &engine, trace))
}

fn refuse_left_recursion(plain: &Plain) -> Result<(), Diagnostic> {
    let corners = Corners::new(plain);
    match corners.recursion(plain) {
        Some(recursion) => Err(problems::left_recursion(plain, &corners, recursion)),
        None => Ok(()),
    }
}

fn shift_and_reduce(
    plain: &Plain,
    guide: Option<Parsed>,
    trace: &mut Trace,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Stop> {
    let mut automaton = Automaton::new(plain);
    let script = guide.map(|parsed| parsed.bottom_up(plain)).unwrap_or_default();
    shift_reduce::run(plain, &mut automaton, &script, trace)?;
    if script.is_empty() {
        for conflict in shift_reduce::conflicts(&mut automaton) {
            warnings.push(problems::unmet_conflict(plain, &conflict));
        }
    }
    Ok(())
}
