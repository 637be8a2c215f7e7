//! `ellone sample`
//!
//! Not every derivation is a sentence: tokens may run together, and guards, precedence and `@prefer`
//! rule some out. So each is tried on the lexer and the parser, and drawn again if it fails.

mod derive;
mod pattern;
mod spell;

use std::collections::HashSet;
use std::io::Write;

use fastrand::Rng;

use self::derive::{Derivation, Deriver, MAX_SYMBOLS};
use self::spell::Speller;
use super::plain::{Plain, START};
use super::subject::Subject;
use crate::cli::{Failure, GrammarArgs, MessageFormat, stdout};
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::interpret::{Event, Interpreter};
use crate::options::Recovery;

const USUAL_COUNT: usize = 10;
/// The most symbols that a derivation has beyond those that it needs.
const MAX_SPARE_SYMBOLS: u64 = 80;
/// How often a sentence is drawn for one production, and how often for any.
const AIMED_DRAWS: u64 = 60;
const FREE_DRAWS: u64 = 2_000;
/// After failed draws of this many symbols in all, no production is aimed at any more.
const MAX_WASTE: usize = 2_000_000;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// How many sentences [default: 10, or as many as it takes to use every alternative]
    #[arg(long, value_name = "N")]
    count: Option<usize>,

    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// How the sentences are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// Each ends with a line end. One that has line ends of its own is followed by a line `---`
    #[default]
    Text,
    /// One string a line
    Json,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let subject = Subject::open(&args.grammar, messages)?;
    let plain = subject.plain(false)?;
    let mut sampler = Sampler::new(&subject, &plain, args.seed)?;
    let (mut out, mut count) = (stdout(), 0);
    while args.count.map_or(count < USUAL_COUNT || !sampler.targets.is_empty(), |it| count < it) {
        let Some(text) = sampler.aimed().or_else(|| sampler.free()) else {
            out.flush()?;
            return Err(subject.refuse(no_sentence(&plain)));
        };
        match args.format {
            Format::Text if text.contains('\n') => {
                writeln!(out, "{}\n---", text.strip_suffix('\n').unwrap_or(&text))?
            }
            Format::Text => writeln!(out, "{text}")?,
            Format::Json => writeln!(out, "{}", serde_json::Value::from(text))?,
        }
        count += 1;
    }
    out.flush()?;
    subject.report(&sampler.warnings());
    Ok(())
}

struct Sampler<'a> {
    plain: &'a Plain<'a>,
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    lexer: Interpreter<'a>,
    parser: Option<Interpreter<'a>>,
    rng: Rng,
    /// For each production, whether a sentence could use it and none has.
    is_unused: Vec<bool>,
    /// The unused productions that are still to be aimed at, the next one last.
    targets: Vec<usize>,
    waste: usize,
}

impl<'a> Sampler<'a> {
    fn new(subject: &'a Subject, plain: &'a Plain<'a>, seed: u64) -> Result<Self, Failure> {
        let deriver = Deriver::new(plain);
        let sizes = Vec::from_iter((0..plain.productions.len()).map(|it| deriver.size_with(it)));
        let fits = |&production: &usize| sizes[production].is_some_and(|size| size <= MAX_SYMBOLS);
        let mut targets = Vec::from_iter((0..sizes.len()).filter(fits));
        if targets.is_empty() {
            return Err(subject.refuse(no_sentence(plain)));
        }
        // The way to a deep production uses others too.
        targets.sort_by_key(|&production| sizes[production]);
        Ok(Self {
            plain,
            deriver,
            speller: Speller::new(&subject.loaded),
            lexer: subject.lexer()?,
            parser: subject.parser(),
            rng: Rng::with_seed(seed),
            is_unused: sizes.iter().map(Option::is_some).collect(),
            targets,
            waste: 0,
        })
    }

    /// A sentence that uses a production for the first time.
    fn aimed(&mut self) -> Option<String> {
        while let Some(target) = self.targets.pop() {
            let draws = if self.waste > MAX_WASTE { 0 } else { AIMED_DRAWS };
            if let Some(text) = (0..draws).find_map(|draw| self.draw(Some(target), draw)) {
                return Some(text);
            }
        }
        None
    }

    fn free(&mut self) -> Option<String> {
        self.waste = 0;
        (0..FREE_DRAWS).find_map(|draw| (self.waste <= MAX_WASTE).then(|| self.draw(None, draw))?)
    }

    fn draw(&mut self, target: Option<usize>, failures: u64) -> Option<String> {
        // A smaller sentence has fewer ways to fail.
        let spare = MAX_SPARE_SYMBOLS / (1 + failures % 20);
        let spare = self.rng.u64(spare / 4..=spare);
        // Many derivations end at once, and make dull samples.
        let candidates =
            (0..3).map(|_| self.deriver.derive(&mut self.rng, target, &self.is_unused, spare));
        let derivation =
            candidates.take(if failures == 0 { 3 } else { 1 }).max_by_key(|it| it.tokens.len())?;
        let text = self.speller.spell(&mut self.rng, &derivation.tokens, failures % 4 < 3);
        let used = text.as_ref().and_then(|text| self.confirm(text, &derivation));
        let Some(used) = used.filter(|used| target.is_none_or(|it| used.contains(&it))) else {
            self.waste += derivation.tokens.len() + derivation.productions.len();
            return None;
        };
        used.into_iter().for_each(|production| self.is_unused[production] = false);
        while self.targets.pop_if(|it| !self.is_unused[*it]).is_some() {}
        text
    }

    /// The productions that a text really uses, if it is a sentence.
    fn confirm(&self, text: &str, derivation: &Derivation) -> Option<Vec<usize>> {
        let (plain, grammar) = (self.plain, self.plain.grammar);
        let tokens = self.lexer.tokenize(text).map(|it| it.kind().id());
        tokens
            .filter(|&it| !grammar[it].is_skipped)
            .eq(derivation.tokens.iter().copied())
            .then_some(())?;
        let mut used = derivation.productions.clone();
        if let Some(parser) = &self.parser {
            let (tree, errors) = parser.parse(text, RuleId::START, Recovery::None)?;
            errors.is_empty().then_some(())?;
            let alternative =
                |event| if let Event::Enter(node) = event { Some(node.kind().0) } else { None };
            let made: HashSet<_> = tree.root().walk().filter_map(alternative).collect();
            // The parser may read the same tokens by another alternative.
            used.retain(|&it| plain.node_of(it).is_none_or(|id| made.contains(&id)));
        }
        Some(used)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.parser.is_none() {
            let warning =
                Diagnostic::warning("the samples follow the rules, but no parser has checked them");
            let reason = "the grammar has no parser that the command can run";
            warnings.push(warning.at(self.plain.rules.bnf[START].span).note(reason));
        }
        let unused = Vec::from_iter((0..self.is_unused.len()).filter(|&it| self.is_unused[it]));
        if !unused.is_empty() {
            let warning = Diagnostic::warning(format!(
                "the samples leave {} of the alternatives unused",
                unused.len()
            ));
            let warning = unused
                .iter()
                .take(5)
                .fold(warning, |all, &it| all.at(self.plain.productions[it].span));
            warnings.push(match self.targets[..] {
                [] => warning.note("no sentence that was tried is parsed that way"),
                _ => warning.help("raise `--count`, or leave it out"),
            });
        }
        warnings
    }
}

fn no_sentence(plain: &Plain) -> Diagnostic {
    Diagnostic::error(format!(
        "found no sentence that parses, within the limit of {MAX_SYMBOLS} symbols"
    ))
    .at(plain.rules.bnf[START].span)
    .note("tokens may run together, or guards and `@error` may rule out the short sentences")
}

/// Draws in 32 bits, so that a seed means the same on every machine.
fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> Option<&'a T> {
    items.get(rng.u32(..items.len().max(1) as u32) as usize)
}
