//! `ellone hooks`

use std::path::PathBuf;

use askama::Template;

use super::arguments::LibraryArgs;
use super::import::hand_over;
use super::{Failure, GrammarArgs, MessageFormat};
use crate::diagnostic::{LineIndex, Severity, Span};
use crate::grammar::{Binding, Grammar, HookRole, WATCHER, printable};
use crate::names::identifier;
use crate::pipeline;

/// A method's comment lists so many of the places that call it.
const MOST_PLACES: usize = 5;

#[derive(clap::Args)]
pub(super) struct Args {
    /// An `.ll1` file, or ANTLR's `.g4` file
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    grammar: PathBuf,
    /// Where to write the file [default: standard output]
    #[arg(short, long, value_name = "FILE.rs")]
    output: Option<PathBuf>,

    #[command(flatten)]
    libraries: LibraryArgs,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let grammar = GrammarArgs::of(&args.grammar, &args.libraries).run(
        messages,
        |sources, options, diagnostics| {
            let mut sources = sources.clone();
            sources.add_hooks("", "struct Hooks;", "");
            let mut all = Vec::new();
            let grammar = pipeline::read_grammar(&sources, options, &mut all);
            diagnostics.extend(all.into_iter().filter(|it| it.severity == Severity::Error));
            grammar
        },
    )?;
    hand_over(&format!("{}\n", Start::new(&grammar)), args.output.as_deref(), &args.grammar)
}

#[derive(Template)]
#[template(path = "hooks/start.rs.j2", escape = "none")]
struct Start {
    grammar_file: String,
    methods: Vec<Method>,
}

struct Method {
    name: String,
    role: HookRole,
    /// Where it is called, and the code that stands there.
    comment: Vec<String>,
}

impl Start {
    fn new(grammar: &Grammar) -> Self {
        let sources = &grammar.source;
        let file_name = |index| {
            printable(sources.file(index).name.rsplit(['/', '\\']).next().unwrap_or_default())
        };
        let lines = Vec::from_iter(sources.files().map(|file| LineIndex::new(file.text)));
        let place = |span: Span| {
            let index = sources.index_at(span.start);
            let line = lines[index].position(span.start - sources.file(index).start).line;
            format!("{}:{line}", file_name(index))
        };

        let watchers = grammar.foreign_code.iter().filter(|it| it.hook == WATCHER);
        let watchers = watchers.map(|it| (WATCHER, HookRole::Watcher, it.code.span));
        let missing = grammar.hooks.iter().filter(|hook| matches!(hook.binding, Binding::Missing));
        let mut hooks = Vec::from_iter(
            missing.map(|it| (it.name.text.as_str(), it.role, it.name.span)).chain(watchers),
        );
        hooks.sort_by_key(|&(_, role, span)| (!role.is_in_lexer(), span));

        let mut methods: Vec<Method> = Vec::new();
        for (name, role, span) in hooks {
            let mut comment = Vec::new();
            for written in
                grammar.foreign_code.iter().filter(|it| it.hook == name).take(MOST_PLACES)
            {
                let code = written.code.text.replace('\t', "    ");
                let code = code.lines().map(|line| printable(line.trim_end()));
                comment.extend(
                    format!("{}: {}", place(written.code.span), Vec::from_iter(code).join("\n"))
                        .lines()
                        .map(str::to_owned),
                );
            }
            if comment.is_empty() {
                comment.push(place(span));
            }
            if methods.iter().all(|method| method.name != name) {
                methods.push(Method { name: name.to_owned(), role, comment });
            }
        }
        Self { grammar_file: file_name(0), methods }
    }
}

impl Method {
    fn signature(&self) -> String {
        self.role.signature(&identifier(&self.name))
    }
}
