//! Writes the lexer's section of the generated file: each DFA as direct code, and what drives it.

mod machine;
mod scanner;
mod shapes;
mod statements;
mod titles;

use askama::Template;

use super::format::pretty;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Pattern, TokenId, Transition};
use crate::lexer::{self, Automaton, Closer, Keywords, Lexer};
use crate::names::Names;
use machine::Machine;
use scanner::{Accept, Uses};
use statements::{Function, Signature, byte_literal};
use titles::{Namer, Subject, Title};

/// What the parser asks of the lexer.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    /// It looks at tokens after the current one.
    pub peeks: bool,
    /// It goes back, or shows the tokens ahead to the user's code.
    pub guards: bool,
}

pub(crate) fn render(
    grammar: &Grammar,
    lexer: &Lexer,
    names: &Names,
    needs: Needs,
) -> Result<String, Diagnostic> {
    let mut section = Section {
        grammar,
        lexer,
        names,
        needs,
        uses: Uses::default(),
        entries: Vec::new(),
        functions: Vec::new(),
        keywords: Vec::new(),
        closers: Vec::new(),
    };
    if !grammar.lexicon.is_external {
        let mut namer = Namer::default();
        let automata = lexer.modes.iter().chain(&lexer.prologue);
        for (automaton, patterns) in automata.zip(lexer::pattern_sets(grammar)) {
            section.add(automaton, patterns, &mut namer);
        }
    }
    let failure =
        |error: askama::Error| Diagnostic::error(format!("cannot write the lexer: {error}"));
    let generated = pretty(&section.render().map_err(failure)?)?;
    Ok(format!("// ---- The lexer ----\n\n{generated}{}", section.run_time().concat()))
}

#[derive(Template)]
#[template(path = "lexer/section.rs.j2", escape = "none")]
struct Section<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    names: &'a Names,
    needs: Needs,
    uses: Uses,
    /// The function that reads a token in each mode, and then that of the prologue.
    entries: Vec<Signature>,
    functions: Vec<Function>,
    keywords: Vec<(String, &'a Keywords)>,
    /// The name, the pattern's text and the closer of each `until`.
    closers: Vec<(String, String, &'a Closer)>,
}

impl<'a> Section<'a> {
    fn add(&mut self, automaton: &'a Automaton, patterns: &[Pattern], namer: &mut Namer) {
        let Self { grammar, names, .. } = *self;
        let mut constant =
            |token, suffix| namer.fresh(&format!("{}_{suffix}", names.token(token))).to_uppercase();
        let tables = self.keywords.len();
        self.keywords.extend(automaton.keywords.iter().map(|it| (constant(it.name, "words"), it)));
        let mut accepts = Vec::new();
        for (outcome, pattern) in automaton.outcomes.iter().zip(patterns) {
            let closer = outcome.closer.as_ref().map(|closer| {
                let name = constant(outcome.token, "closer");
                self.closers.push((name.clone(), titles::source(grammar, pattern), closer));
                name
            });
            let table = self.keywords[tables..].iter().find(|it| it.1.name == outcome.token);
            let keywords = table.filter(|_| closer.is_none()).map(|it| it.0.clone());
            accepts.push(Accept { kind: names.token(outcome.token).to_owned(), keywords, closer });
        }

        let (stem, place) = match grammar.lexicon.modes.get(self.entries.len()) {
            Some(_) if !self.has_modes() => ("scan".to_owned(), String::new()),
            Some(mode) => (
                format!("scan_in_{}", mode.name.text),
                format!(", in the mode `{}`", mode.name.text),
            ),
            None => ("scan_prologue".to_owned(), ", which is the start of the input".to_owned()),
        };
        let docs = vec![format!("Reads the token at `at`{place}.")];
        let first = Title { name: namer.fresh(&stem), docs };
        let alphabet = &self.lexer.alphabet;
        let machine = Machine::new(automaton, alphabet);
        let titles =
            titles::titles(&machine, &Subject { grammar, names, alphabet, patterns }, first, namer);
        let functions = scanner::functions(&machine, alphabet, &accepts, titles, &mut self.uses);
        self.entries.push(functions[0].signature.clone());
        self.functions.extend(functions);
    }

    /// The run-time files that this lexer uses, each after a blank line.
    fn run_time(&self) -> Vec<&'static str> {
        macro_rules! file {
            ($name:literal) => {
                concat!("\n", include_str!(concat!("../../../templates/runtime/lexer/", $name)))
            };
        }
        let (lexicon, uses) = (&self.grammar.lexicon, &self.uses);
        let files = [
            (!self.is_stored(), file!("stream.rs")),
            (self.is_stored(), file!("stored.rs")),
            (lexicon.is_external, file!("external.rs")),
            (!lexicon.is_external, file!("scan.rs")),
            (uses.runs || !self.closers.is_empty() || lexicon.layout.is_some(), file!("skip.rs")),
            (!self.keywords.is_empty(), file!("keywords.rs")),
            (!self.closers.is_empty(), file!("until.rs")),
            (uses.watched_states > 0, file!("trail.rs")),
            (self.has_modes(), file!("modes.rs")),
            (lexicon.layout.is_some(), file!("layout.rs")),
            (lexicon.layout.is_some(), file!("indentation.rs")),
            (!self.lexer.pieces.is_empty(), file!("split.rs")),
        ];
        files.into_iter().filter_map(|(is_used, file)| is_used.then_some(file)).collect()
    }

    /// Whether all tokens are read before parsing, since reading one depends on those before it.
    fn is_stored(&self) -> bool {
        let lexicon = &self.grammar.lexicon;
        self.needs.guards
            || self.has_modes()
            || self.uses.watched_states > 0
            || lexicon.is_external
            || lexicon.layout.is_some()
            || !self.lexer.pieces.is_empty()
    }

    fn has_modes(&self) -> bool {
        self.lexer.modes.len() > 1
    }

    fn prologue(&self) -> Option<&Signature> {
        self.entries.get(self.lexer.modes.len())
    }

    /// Each mode, token and what it does to the mode.
    fn transitions(&self) -> Vec<(usize, TokenId, Transition)> {
        let modes = self.lexer.modes.iter().enumerate();
        modes
            .flat_map(|(mode, automaton)| {
                automaton
                    .transitions
                    .iter()
                    .map(move |(&token, &transition)| (mode, token, transition))
            })
            .collect()
    }

    fn kind(&self, token: &TokenId) -> String {
        format!("TokenKind::{}", self.names.token(*token))
    }

    /// Where each run of characters outside ASCII begins, and what stands in for its class.
    fn wide_runs(&self) -> impl Iterator<Item = (u32, u32)> {
        let alphabet = &self.lexer.alphabet;
        alphabet.wide_runs().map(|run| (run.start, alphabet.stand_in(run.class).into()))
    }
}
