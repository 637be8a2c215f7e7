//! Writes the lexer's section of the generated file: each DFA as direct code, and what drives it.

mod machine;
mod scanner;
mod shapes;
mod statements;
mod titles;

use askama::Template;

use super::format::pretty;
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Pattern, Sequel, TokenId, Transition};
use crate::lexer::{self, Automaton, Closer, Keywords, Lexer, Program, Step};
use crate::names::Names;
use machine::Machine;
use scanner::{Accept, Uses};
use statements::{Function, Signature, byte_literal};
use titles::{Namer, Subject, Title};

/// The parts of the engine that a lexer uses.
#[derive(Clone, Copy)]
pub(super) struct Parts {
    /// All tokens are read before parsing.
    pub stored: bool,
    pub skip: bool,
    pub keywords: bool,
    pub dictionary: bool,
    pub recursion: bool,
    pub until: bool,
    pub trail: bool,
    pub modes: bool,
    pub split: bool,
}

/// A parser that reads ahead without a bound would lex the same tokens again and again.
pub(super) fn render(loaded: &Loaded, reads_ahead: bool) -> Result<(String, Parts), Diagnostic> {
    let Loaded { grammar, lexer, names, .. } = loaded;
    let mut section = Section {
        grammar,
        lexer,
        names,
        reads_ahead,
        uses: Uses::default(),
        entries: Vec::new(),
        functions: Vec::new(),
        keywords: Vec::new(),
        closers: Vec::new(),
        programs: Vec::new(),
    };
    if !grammar.lexicon.is_external {
        let mut namer = Namer::default();
        let automata = lexer.modes.iter().chain(&lexer.prologue);
        for (automaton, patterns) in automata.zip(lexer::pattern_sets(grammar)) {
            section.add(automaton, patterns, &mut namer);
        }
    }
    Ok((pretty(&super::render(&section)?)?, section.parts()))
}

#[derive(Template)]
#[template(path = "lexer/section.rs.j2", escape = "none")]
struct Section<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    names: &'a Names,
    reads_ahead: bool,
    uses: Uses,
    /// The function that reads a token in each mode, and then that of the prologue.
    entries: Vec<Signature>,
    functions: Vec<Function>,
    keywords: Vec<KeywordTable<'a>>,
    closers: Vec<NamedCloser<'a>>,
    programs: Vec<NamedProgram<'a>>,
}

struct KeywordTable<'a> {
    name: String,
    table: &'a Keywords,
}

struct NamedCloser<'a> {
    name: String,
    /// The text of its `until` pattern.
    pattern: String,
    closer: &'a Closer,
}

struct NamedProgram<'a> {
    name: String,
    mode: usize,
    /// The text of the pattern that needs it.
    pattern: String,
    program: &'a Program,
}

/// Characters outside ASCII that the patterns do not tell apart.
struct WideRun {
    start: u32,
    stand_in: u32,
}

impl<'a> Section<'a> {
    fn add(&mut self, automaton: &'a Automaton, patterns: &[Pattern], namer: &mut Namer) {
        let accepts = self.add_tables(automaton, patterns, namer);
        let first = self.next_entry_title(namer);
        let alphabet = &self.lexer.alphabet;
        let machine = Machine::new(automaton, alphabet);
        let recursive = automaton.recursion.as_ref().map_or(0, |program| program.cause);
        let subject =
            Subject { grammar: self.grammar, names: self.names, alphabet, patterns, recursive };
        let titles = titles::titles(&machine, &subject, first, namer);
        let functions = scanner::functions(&machine, alphabet, &accepts, titles, &mut self.uses);
        self.entries.push(functions[0].signature.clone());
        self.functions.extend(functions);
    }

    /// Adds an automaton's keywords and closers, and returns what a match of each pattern does.
    fn add_tables(
        &mut self,
        automaton: &'a Automaton,
        patterns: &[Pattern],
        namer: &mut Namer,
    ) -> Vec<Accept> {
        let names = self.names;
        let mut constant =
            |token, suffix| namer.fresh(&format!("{}_{suffix}", names.token(token))).to_uppercase();
        let first_table = self.keywords.len();
        for table in &automaton.keywords {
            self.keywords.push(KeywordTable { name: constant(table.name, "words"), table });
        }

        let mut accepts = Vec::new();
        for (outcome, pattern) in automaton.outcomes.iter().zip(patterns) {
            let kind = names.token(outcome.token).to_owned();
            let mut accept = Accept { kind, keywords: None, closer: None };
            if let Some(closer) = &outcome.closer {
                let name = constant(outcome.token, "closer");
                let pattern = titles::source(self.grammar, pattern);
                accept.closer = Some(name.clone());
                self.closers.push(NamedCloser { name, pattern, closer });
            } else {
                let mut tables = self.keywords[first_table..].iter();
                let own = tables.find(|keywords| keywords.table.name == outcome.token);
                accept.keywords = own.map(|keywords| keywords.name.clone());
            }
            accepts.push(accept);
        }

        if let Some(program) = &automaton.recursion {
            let cause = &patterns[program.cause];
            self.programs.push(NamedProgram {
                name: constant(cause.token, "patterns"),
                mode: self.entries.len(),
                pattern: titles::source(self.grammar, cause),
                program,
            });
            let kind = names.token(TokenId::END).to_owned();
            accepts.push(Accept { kind, keywords: None, closer: None });
        }
        accepts
    }

    fn next_entry_title(&self, namer: &mut Namer) -> Title {
        let (stem, place) = match self.grammar.lexicon.modes.get(self.entries.len()) {
            Some(_) if self.lexer.modes.len() == 1 => ("scan".to_owned(), String::new()),
            Some(mode) => {
                let name = &mode.name.text;
                (format!("scan_in_{name}"), format!(", in the mode `{name}`"))
            }
            None => ("scan_prologue".to_owned(), ", which is the start of the input".to_owned()),
        };
        Title { name: namer.fresh(&stem), docs: vec![format!("Reads the token at `at`{place}.")] }
    }

    fn parts(&self) -> Parts {
        let lexicon = &self.grammar.lexicon;
        let until = !self.closers.is_empty();
        let trail = self.uses.watched_states > 0;
        let modes = self.lexer.modes.len() > 1;
        let split = !self.lexer.pieces.is_empty();
        let has_layout = lexicon.layout.is_some();
        let recursion = !self.programs.is_empty();
        let has_sequels = self.grammar.tokens.iter().any(|token| token.sequel.is_some());
        let depends_on_earlier_tokens =
            modes || trail || has_layout || split || recursion || has_sequels;
        let is_perfect = |keywords: &KeywordTable| keywords.table.multiplier.is_some();
        Parts {
            stored: self.reads_ahead || lexicon.is_external || depends_on_earlier_tokens,
            skip: self.uses.runs || until || has_layout,
            keywords: self.keywords.iter().any(is_perfect),
            dictionary: !self.keywords.iter().all(is_perfect),
            recursion,
            until,
            trail,
            modes,
            split,
        }
    }

    fn prologue(&self) -> Option<&Signature> {
        self.entries.get(self.lexer.modes.len())
    }

    /// The tokens that have `more`.
    fn beginnings(&self) -> Vec<String> {
        let tokens = self.grammar.tokens().filter(|(_, token)| token.sequel == Some(Sequel::More));
        tokens.map(|(id, _)| self.kind(&id)).collect()
    }

    /// The tokens that have `as`, each with the one that it becomes.
    fn renamings(&self) -> Vec<(TokenId, TokenId)> {
        let mut renamings = Vec::new();
        for (id, token) in self.grammar.tokens() {
            if let Some(Sequel::As(target)) = token.sequel {
                renamings.push((id, target));
            }
        }
        renamings
    }

    /// The modes that have an empty token, each with it.
    fn empty_tokens(&self) -> Vec<(usize, TokenId)> {
        let modes = self.lexer.modes.iter().enumerate();
        modes.filter_map(|(mode, automaton)| Some((mode, automaton.empty_token?))).collect()
    }

    fn kind(&self, token: &TokenId) -> String {
        format!("TokenKind::{}", self.names.token(*token))
    }

    fn wide_runs(&self) -> Vec<WideRun> {
        let alphabet = &self.lexer.alphabet;
        let stand_in = |class| alphabet.stand_in(class).into();
        let runs = alphabet.wide_runs();
        runs.map(|run| WideRun { start: run.start, stand_in: stand_in(run.class) }).collect()
    }
}
