//! Writes the lexer's section of the generated file: each DFA as direct code or a table, and what drives it.

mod contest;
mod machine;
mod scanner;
mod shapes;
mod statements;
mod tabled;
mod titles;

use askama::Template;

use super::format::pretty;
use super::hooks::HookWords;
use crate::analyse::TokenSet;
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Pattern, Sequel, TokenId, Transition};
use crate::lexer::{
    self, Automaton, Closer, Contest, EmptyToken, Keywords, Lexer, Part, Program, Rival, Step,
};
use crate::names::Names;
use crate::sorted::SortedMap;
use crate::table::Enclosure;
use contest::{ContestView, RivalView};
use machine::Machine;
use scanner::{Accept, Uses};
use statements::{Function, Signature, byte_literal};
use tabled::{MOST_STATES_AS_CODE, Tabled, Tables};
use titles::{Namer, Subject, Title};

/// The parts of the engine that a lexer uses.
#[derive(Clone, Copy, Default)]
pub(super) struct Parts {
    /// Tokens are read before the parser needs them.
    pub stored: bool,
    /// Of valid input, only a few are stored at a time.
    pub batched: bool,
    pub dfa: bool,
    pub skip: bool,
    pub keywords: bool,
    pub dictionary: bool,
    pub recursion: bool,
    pub until: bool,
    pub trail: bool,
    pub modes: bool,
    pub split: bool,
    /// The lexer asks what the parser can take.
    pub guide: bool,
    pub hooks: bool,
    /// Some of those are predicates.
    pub questions: bool,
}

pub(super) fn render(
    Compiled { loaded, table, .. }: &Compiled,
) -> Result<(String, Parts), Diagnostic> {
    let Loaded { grammar, lexer, names, .. } = loaded;
    let mut section = Section {
        grammar,
        lexer,
        names,
        enclosures: &table.enclosures,
        predecessors: &table.predecessors,
        reads_ahead: table.has_guards() || table.looks_far(),
        hooks: HookWords { loaded },
        uses: Uses::default(),
        namer: Namer::default(),
        entries: Vec::new(),
        contests: Vec::new(),
        functions: Vec::new(),
        tables: Vec::new(),
        keywords: Vec::new(),
        closers: Vec::new(),
        programs: Vec::new(),
    };
    if !grammar.lexicon.is_external {
        let automata = lexer.modes.iter().chain(&lexer.prologue);
        for (automaton, patterns) in automata.zip(lexer::pattern_sets(grammar)) {
            section.add_mode(automaton, patterns);
        }
    }
    let code = pretty(&super::render(&section)?)?;
    let tables = super::render(&Tables { tables: &section.tables })?;
    Ok((code + &tables, section.parts()))
}

#[derive(Template)]
#[template(path = "lexer/section.rs.j2", escape = "none")]
struct Section<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    names: &'a Names,
    enclosures: &'a [Enclosure],
    predecessors: &'a SortedMap<TokenId, TokenSet>,
    /// A parser that reads ahead without a bound would lex the same tokens again and again.
    reads_ahead: bool,
    hooks: HookWords<'a>,
    uses: Uses,
    namer: Namer,
    /// What reads a token in each mode, and then in the prologue.
    entries: Vec<Entry>,
    /// For each of those, what is called instead if it has contextual tokens.
    contests: Vec<Option<ContestView>>,
    functions: Vec<Function>,
    tables: Vec<Tabled>,
    keywords: Vec<KeywordTable<'a>>,
    closers: Vec<NamedCloser<'a>>,
    programs: Vec<NamedProgram<'a>>,
}

/// The call that runs an automaton from its start.
#[derive(Clone, Template)]
#[template(path = "lexer/entry.rs.j2", escape = "none")]
struct Entry {
    signature: Signature,
    /// The patterns that it may hand over to.
    program: Option<String>,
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
    fn add_mode(&mut self, automaton: &'a Automaton, patterns: &[Pattern]) {
        let index = self.entries.len();
        let (stem, place) = match self.grammar.lexicon.modes.get(index) {
            Some(_) if self.lexer.modes.len() == 1 => ("scan".to_owned(), String::new()),
            Some(mode) => {
                let name = &mode.name.text;
                (format!("scan_in_{name}"), format!(", in the mode `{name}`"))
            }
            None => ("scan_prologue".to_owned(), ", which is the start of the input".to_owned()),
        };
        let contest = self.lexer.contests.get(index).and_then(Option::as_ref);
        let contest = contest.map(|contest| self.add_contest(contest, &stem, &place));
        let entry = match &contest {
            Some(contest) => contest.common.clone(),
            None => {
                self.add(automaton, patterns, &stem, format!("Reads the token at `at`{place}."))
            }
        };
        self.entries.push(entry);
        self.contests.push(contest);
    }

    fn add_contest(&mut self, contest: &'a Contest, stem: &str, place: &str) -> ContestView {
        let name = self.namer.fresh(stem);
        let Part { automaton, patterns } = &contest.common;
        let summary = format!("Reads the token at `at`{place}, among those that need no context.");
        let common = self.add(automaton, patterns, &format!("{stem}_common"), summary);
        let rivals = contest.rivals.iter().map(|rival| self.add_rival(rival)).collect();
        let first_bytes = contest::first_bytes(contest, &self.lexer.alphabet);
        ContestView { name, place: place.to_owned(), common, rivals, first_bytes }
    }

    fn add_rival(&mut self, rival: &'a Rival) -> RivalView {
        let Rival { token, wanted, needs_gap, part, closer } = rival;
        let name = self.names.token(*token);
        let first_function = self.functions.len();
        let summary = format!("Reads a `{name}` at `at`, if there is one.");
        let entry = self.add(&part.automaton, &part.patterns, &format!("try_{name}"), summary);
        // It is called for several first bytes.
        if let Some(function) = self.functions.get_mut(first_function) {
            function.is_inlined = false;
        }
        let closer = closer.as_ref().map(|closer| self.add_closer(&part.patterns[0], closer));
        RivalView {
            entry,
            wanted: *wanted,
            needs_gap: *needs_gap,
            closer,
            is_skipped: self.grammar[*token].is_skipped,
        }
    }

    /// Adds an automaton's functions. The first is named after `stem`.
    fn add(
        &mut self,
        automaton: &'a Automaton,
        patterns: &[Pattern],
        stem: &str,
        summary: String,
    ) -> Entry {
        let mut accepts = self.add_tables(automaton, patterns);
        let mut program_name = None;
        let mut recursive = 0;
        if let Some(program) = &automaton.recursion {
            recursive = program.cause;
            let name = self.constant(patterns[recursive].token, "patterns");
            let pattern = titles::source(self.grammar, &patterns[recursive]);
            program_name = Some(name.clone());
            self.programs.push(NamedProgram { name, pattern, program });
            let kind = self.names.token(TokenId::END).to_owned();
            accepts.push(Accept { kind, keywords: None, closer: None, gives_back: false });
        }

        let name = self.namer.fresh(stem);
        let alphabet = &self.lexer.alphabet;
        let dfa = automaton.asking.as_ref().unwrap_or(&automaton.dfa_without_keywords);
        if automaton.asking.is_some() || dfa.states().len() > MOST_STATES_AS_CODE {
            let table =
                Tabled::new(name.clone(), summary, dfa, accepts, self.hooks, &mut self.uses);
            let takes_ask = !table.questions.is_empty();
            let signature =
                Signature { name, takes_trail: true, takes_ask, ..Signature::default() };
            self.tables.push(table);
            return Entry { signature, program: program_name };
        }

        let first = Title { name, docs: vec![summary] };
        let machine = Machine::new(automaton, alphabet);
        let subject =
            Subject { grammar: self.grammar, names: self.names, alphabet, patterns, recursive };
        let titles = titles::titles(&machine, &subject, first, &mut self.namer);
        let functions = scanner::functions(&machine, alphabet, &accepts, titles, &mut self.uses);
        let signature = functions[0].signature.clone();
        self.functions.extend(functions);
        Entry { signature, program: program_name }
    }

    /// Adds an automaton's keywords and closers, and returns what a match of each pattern does.
    fn add_tables(&mut self, automaton: &'a Automaton, patterns: &[Pattern]) -> Vec<Accept> {
        let first_table = self.keywords.len();
        for table in &automaton.keywords {
            let name = self.constant(table.name, "words");
            self.keywords.push(KeywordTable { name, table });
        }

        let mut accepts = Vec::new();
        for (outcome, pattern) in automaton.outcomes.iter().zip(patterns) {
            let kind = self.names.token(outcome.token).to_owned();
            let mut accept =
                Accept { kind, keywords: None, closer: None, gives_back: outcome.gives_back };
            if let Some(closer) = &outcome.closer {
                accept.closer = Some(self.add_closer(pattern, closer));
            } else {
                let mut tables = self.keywords[first_table..].iter();
                let own = tables.find(|keywords| keywords.table.name == outcome.token);
                accept.keywords = own.map(|keywords| keywords.name.clone());
            }
            accepts.push(accept);
        }
        accepts
    }

    /// Returns its name.
    fn add_closer(&mut self, pattern: &Pattern, closer: &'a Closer) -> String {
        let name = self.constant(pattern.token, "closer");
        let pattern = titles::source(self.grammar, pattern);
        self.closers.push(NamedCloser { name: name.clone(), pattern, closer });
        name
    }

    fn constant(&mut self, token: TokenId, suffix: &str) -> String {
        self.namer.fresh(&format!("{}_{suffix}", self.names.token(token))).to_uppercase()
    }

    /// Whether some part of the lexer can run out of a limit.
    fn has_limits(&self) -> bool {
        let Parts { recursion, guide, hooks, .. } = self.parts();
        recursion || guide || hooks || self.can_stall()
    }

    /// Whether a match can be empty.
    fn can_stall(&self) -> bool {
        !self.empty_tokens().is_empty() || !self.last_tokens().is_empty()
    }

    fn parts(&self) -> Parts {
        let lexicon = &self.grammar.lexicon;
        let until = !self.closers.is_empty();
        let dfa = !self.tables.is_empty();
        let trail = self.uses.watched_states > 0 || dfa;
        let hooks = lexicon.hidden.is_some();
        let modes = self.lexer.modes.len() > 1 || hooks || self.can_stall();
        let split = !self.lexer.pieces.is_empty();
        let has_layout = lexicon.layout.is_some();
        let recursion = !self.programs.is_empty();
        let guide = self.lexer.is_guided();
        let has_sequels = self.grammar.tokens.iter().any(|token| token.sequel.is_some());
        let depends_on_earlier_tokens =
            modes || trail || has_layout || split || recursion || has_sequels || guide;
        let is_perfect = |keywords: &KeywordTable| keywords.table.multiplier.is_some();
        let stored = self.reads_ahead || lexicon.is_external || depends_on_earlier_tokens;
        Parts {
            stored,
            // A hook may ask for all the tokens before it.
            batched: stored && !(lexicon.is_external || guide) && self.grammar.hooks.is_empty(),
            dfa,
            skip: self.uses.runs || until || has_layout,
            keywords: self.keywords.iter().any(is_perfect),
            dictionary: !self.keywords.iter().all(is_perfect),
            recursion,
            until,
            trail,
            modes,
            split,
            guide,
            hooks,
            questions: self.entries.iter().any(|entry| entry.signature.takes_ask),
        }
    }

    /// Where `follow` has the modes.
    fn modes(&self) -> &'static str {
        if self.grammar.lexicon.hidden.is_some() { "draft.plain.modes" } else { "modes" }
    }

    fn prologue(&self) -> Option<&Entry> {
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

    /// Each with its mode.
    fn empty_tokens(&self) -> Vec<(usize, &EmptyToken)> {
        let modes = self.lexer.modes.iter().enumerate();
        modes
            .flat_map(|(mode, it)| it.empty_tokens.iter().map(move |empty| (mode, empty)))
            .collect()
    }

    /// The modes in which the end of the input is a token after `more`, each with it.
    fn last_tokens(&self) -> Vec<(usize, TokenId)> {
        let modes = self.lexer.modes.iter().enumerate();
        modes.filter_map(|(mode, automaton)| Some((mode, automaton.last_token?))).collect()
    }

    fn kind(&self, token: &TokenId) -> String {
        format!("kind::{}", self.names.token(*token))
    }

    /// The tokens that have the same predecessors, and those, each as a pattern.
    fn successions(&self) -> Vec<(String, String)> {
        let mut groups: SortedMap<Vec<TokenId>, Vec<TokenId>> = SortedMap::new();
        for (&token, predecessors) in self.predecessors {
            groups.entry(predecessors.iter().collect()).or_default().push(token);
        }
        let pattern = |tokens: &[TokenId]| {
            Vec::from_iter(tokens.iter().map(|token| self.kind(token))).join(" | ")
        };
        groups
            .iter()
            .map(|(predecessors, tokens)| (pattern(tokens), pattern(predecessors)))
            .collect()
    }

    fn wide_runs(&self) -> Vec<WideRun> {
        let alphabet = &self.lexer.alphabet;
        let stand_in = |class| alphabet.stand_in(class).into();
        let runs = alphabet.wide_runs();
        runs.map(|run| WideRun { start: run.start, stand_in: stand_in(run.class) }).collect()
    }
}
