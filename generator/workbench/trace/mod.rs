//! `ellone trace`

mod automaton;
mod backtrack;
mod predictive;
mod problems;
pub(super) mod record;
mod replay;
mod shift_reduce;
pub(super) mod show;

use self::automaton::Automaton;
use self::predictive::Predictive;
use self::record::{MAX_STEPS, Stop, Trace, Word};
use self::replay::Parsed;
use self::show::View;
use super::document::Format;
use super::plain::{Plain, START};
use super::subject::{Subject, ViewArgs};
use super::table::conflicts::{Corners, conflicts};
use crate::cli::{Failure, GrammarArgs, Input, InputArgs, MessageFormat};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Notation, TokenId};
use crate::lower::{Claim, Kind};
use crate::table::MAX_ROWS;

/// The most symbols in the stacks and inputs of all steps, as JSON.
const MAX_JSON_SYMBOLS: usize = 20_000_000;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    input: InputArgs,

    /// Which parser to show
    #[arg(long, value_enum, default_value_t)]
    method: Method,

    #[command(flatten)]
    view: ViewArgs,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Method {
    /// Predictive, with synch recovery
    #[default]
    Ll,
    /// Top-down by trial
    Backtrack,
    /// Bottom-up, by an LR(1) automaton
    ShiftReduce,
}

pub(super) struct Tracer<'a> {
    pub subject: &'a Subject,
    pub plain: &'a Plain<'a>,
    pub input: &'a Input,
    pub method: Method,
    /// At a conflict, go the generated parser's way. That takes the grammar as it is written.
    pub follows_parser: bool,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let subject = &Subject::open(&args.grammar, messages)?;
    let (plain, input) = (&subject.plain(args.view.rewrite)?, &args.input.read(messages)?);
    // An exercise asks what the method can do by itself, unless it says how to settle a conflict.
    let mut symbols = plain.rules.bnf.nonterminals.iter().flat_map(|it| it.symbols());
    let is_exercise = plain.grammar.notation == Notation::Textbook
        && !symbols.any(|it| matches!(it.kind, Kind::Token(_, Claim::Preferred(_))));
    let follows_parser = !is_exercise && !args.view.rewrite;
    let tracer = Tracer { subject, plain, input, method: args.method, follows_parser };
    let trace = tracer.trace()?;
    let view = tracer.view(&trace);
    match args.view.format {
        Format::Json if view.json_size() > MAX_JSON_SYMBOLS => {
            let message =
                format!("as JSON the trace is past the limit of {MAX_JSON_SYMBOLS} symbols");
            return Err(tracer.refuse(&[Diagnostic::error(message)]));
        }
        Format::Json => view.print_json()?,
        format => view.document(format).print(format)?,
    }
    tracer.report_errors(&trace)
}

impl Tracer<'_> {
    pub(super) fn trace(&self) -> Result<Trace, Failure> {
        let (plain, mut words) = (self.plain, self.words()?);
        let lexer = &self.subject.loaded.lexer;
        let has_aliases = !lexer.soft.is_empty() || !lexer.splits.is_empty();
        let parser = (self.follows_parser || has_aliases).then(|| self.subject.parser()).flatten();
        let parsed = parser.and_then(|it| Parsed::new(plain, &it, &self.input.text, &words));
        parsed.iter().for_each(|parsed| words.clone_from(&parsed.words));
        let parsed = parsed.filter(|_| self.follows_parser);
        let mut trace = match self.method {
            Method::Ll | Method::Backtrack => Trace::top_down(words),
            Method::ShiftReduce => Trace { words, ..Trace::default() },
        };
        let outcome = match self.method {
            Method::Ll => self.predict(parsed, &mut trace)?,
            Method::Backtrack => {
                let corners = Corners::new(plain);
                if let Some(recursion) = corners.recursion(plain) {
                    return Err(self
                        .subject
                        .refuse(problems::left_recursion(plain, &corners, recursion)));
                }
                backtrack::run(plain, &mut trace)
            }
            Method::ShiftReduce => self.shift_and_reduce(parsed, &mut trace),
        };
        match outcome {
            Err(Stop::Limit) => Err(self.refuse(&[problems::past_limit(&trace, self.method)])),
            Ok(()) | Err(Stop::Stuck) => Ok(trace),
        }
    }

    pub(super) fn view<'a>(&'a self, trace: &'a Trace) -> View<'a> {
        View { plain: self.plain, trace, text: &self.input.text, method: self.method }
    }

    pub(super) fn errors(&self, trace: &Trace) -> Vec<Diagnostic> {
        problems::errors(&self.view(trace))
    }

    pub(super) fn report_errors(&self, trace: &Trace) -> Result<(), Failure> {
        if trace.is_accepted() { Ok(()) } else { Err(self.refuse(&self.errors(trace))) }
    }

    fn words(&self) -> Result<Vec<Word>, Failure> {
        let (lexer, text) = (self.subject.lexer()?, &self.input.text);
        let tokens = lexer.tokenize(text).map(|it| Word { token: it.kind().id(), span: it.span() });
        let mut words =
            Vec::from_iter(tokens.filter(|it| !self.plain.grammar[it.token].is_skipped));
        // As in the engine, a run of text that matches nothing is one token.
        words.dedup_by(|next, kept| {
            let is_run = [kept.token, next.token] == [TokenId::UNKNOWN; 2]
                && kept.span.end == next.span.start;
            kept.span.end = if is_run { next.span.end } else { kept.span.end };
            is_run
        });
        words.push(Word { token: TokenId::END, span: text.len()..text.len() });
        if words.len() > MAX_STEPS {
            return Err(self.refuse(&[problems::past_limit(&Trace::top_down(words), self.method)]));
        }
        Ok(words)
    }

    fn predict(
        &self,
        parsed: Option<Parsed>,
        trace: &mut Trace,
    ) -> Result<Result<(), Stop>, Failure> {
        let (plain, corners) = (self.plain, Corners::new(self.plain));
        let conflicts = conflicts(plain, &corners);
        let table_says_all = conflicts.is_empty()
            && plain.rules.guarded.is_empty()
            && plain.grammar.alternatives.iter().all(|it| it.error.is_none());
        if let Some(parsed) = parsed.filter(|_| !table_says_all) {
            return Ok(parsed.run(plain, trace));
        }
        let to_settle = if corners.recursion(plain).is_none() { &conflicts[..] } else { &[] };
        let Some(predictive) = Predictive::new(plain, to_settle) else {
            let message = format!(
                "the table is past the limit of {MAX_ROWS} rows, or of as many cases in a row"
            );
            return Err(self
                .subject
                .refuse(Diagnostic::error(message).at(plain.rules.bnf[START].span)));
        };
        Ok(predictive.run(plain, &self.subject.interpreter(&predictive.table)?, trace))
    }

    fn shift_and_reduce(&self, parsed: Option<Parsed>, trace: &mut Trace) -> Result<(), Stop> {
        let mut automaton = Automaton::new(self.plain);
        let script = parsed.map(|it| it.bottom_up(self.plain)).unwrap_or_default();
        shift_reduce::run(self.plain, &mut automaton, &script, trace)?;
        if script.is_empty() {
            let warn = |(token, actions): (_, Vec<_>)| {
                problems::unmet_conflict(self.plain, token, &actions)
            };
            let conflicts = shift_reduce::conflicts(&mut automaton);
            self.subject.report(&Vec::from_iter(conflicts.into_iter().map(warn)));
        }
        Ok(())
    }

    fn refuse(&self, errors: &[Diagnostic]) -> Failure {
        self.subject.messages.report(&self.input.name, &self.input.text, errors);
        Failure::Reported
    }
}
