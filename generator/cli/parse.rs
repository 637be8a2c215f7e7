//! `ellone parse`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::input::Input;
use super::messages::to_json;
use super::runner::{self, Runner};
use super::terminal::to_stderr;
use super::trees::{self, Format};
use super::{Failure, GrammarArgs, InputArgs, MessageFormat, parallel, profile, stdout};
use crate::compiled::Compiled;
use crate::diagnostic::{Diagnostic, Source, one_line, one_of};
use crate::grammar::{Grammar, RuleId};
use crate::interpret::{Arena, Profile, Profiler, SyntaxError};
use crate::workbench::labels::token_name;
use crate::{Recovery, pipeline};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The inputs; `-` is standard input [default: -]
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// The input itself, in place of a file
    #[arg(long, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,

    /// The rule to start from [default: the first]
    #[arg(long)]
    rule: Option<String>,

    /// What to do after a syntax error
    #[arg(long, value_enum, default_value_t)]
    recovery: Recovery,

    /// How to print the tree
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Show on standard error which lines of the grammar look ahead, and how far
    #[arg(long, conflicts_with = "hooks")]
    profile: bool,
}

/// What is the same for every input.
struct Job<'a> {
    args: &'a Args,
    messages: MessageFormat,
    grammar: &'a Grammar,
    runner: &'a Runner<'a>,
    profiler: Option<Profiler<'a>>,
    rule: RuleId,
}

/// A grammar whose parser can start from the rule that was asked for.
struct Parser {
    compiled: Compiled,
    rule: RuleId,
}

/// What to print about one of several files.
#[derive(Default)]
struct FileOutput {
    tree: Vec<u8>,
    errors: String,
    profile: Profile,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let Parser { mut compiled, rule } = build_parser(args, messages)?;
    runner::prepare(&mut compiled);
    let grammar = &compiled.loaded.grammar;
    let arena = Arena::new();
    let runner = Runner::new(&arena, &compiled, args.recovery, &args.grammar, messages)?;
    let mut profiler = None;
    if let (true, Runner::Interpreter(interpreter, _)) = (args.profile, &runner) {
        profiler = Some(Profiler::new(interpreter, &compiled.table, &grammar.source));
    }
    let job = Job { args, messages, grammar, runner: &runner, profiler, rule };

    let mut total = Profile::default();
    let outcome =
        if args.files.len() > 1 { job.many_files(&mut total) } else { job.one_input(&mut total) };
    if total.inputs > 0 {
        to_stderr(&profile::render(&total, messages, &grammar.source));
    }
    outcome
}

fn build_parser(args: &Args, messages: MessageFormat) -> Result<Parser, Failure> {
    // A bad `--rule` is a result of the passes, so that it is shown after their diagnostics.
    args.grammar.run(messages, |sources, options, diagnostics| {
        let mut loaded = pipeline::load_for_parser(sources, options, diagnostics)?;
        let rule = match make_entry(&mut loaded.grammar, args.rule.as_deref()) {
            Ok(rule) => rule,
            Err(failure) => return Some(Err(failure)),
        };
        let built = pipeline::build_parser(&loaded, diagnostics);
        let (table, _) = pipeline::or_report(built, diagnostics)?;
        Some(Ok(Parser { compiled: Compiled { loaded, table }, rule }))
    })?
}

/// Any rule that makes a node can be tried out, whether it is `pub` or not.
pub(super) fn make_entry(grammar: &mut Grammar, name: Option<&str>) -> Result<RuleId, Failure> {
    let Some(name) = name else { return Ok(RuleId::START) };
    let Some((id, rule)) = grammar.rules().find(|(_, rule)| rule.name.text == name) else {
        let entries: Vec<_> =
            grammar.entries().map(|id| format!("`{}`", grammar[id].name.text)).collect();
        return Err(Failure::Usage(format!(
            "the grammar has no rule `{name}`; try {}",
            one_of(&entries)
        )));
    };
    if rule.is_inline {
        return Err(Failure::Usage(format!("the rule `{name}` is inline, so it makes no tree")));
    }
    if !rule.flags.is_empty() {
        return Err(Failure::Usage(format!(
            "the rule `{name}` needs flags; name a rule that gives them"
        )));
    }
    grammar[id].is_entry = true;
    Ok(id)
}

impl Job<'_> {
    fn one_input(&self, total: &mut Profile) -> Result<(), Failure> {
        let input_args =
            InputArgs { file: self.args.files.first().cloned(), text: self.args.text.clone() };
        let input = input_args.read(self.messages)?;
        total.add(self.profile(&input));

        let mut out = stdout();
        let mut errors = String::new();
        let written = self.parse(&input, &mut out, &mut errors).and_then(|()| out.flush());
        to_stderr(&errors);
        match written.map_err(Failure::from) {
            Ok(()) | Err(Failure::ClosedPipe) if !errors.is_empty() => Err(Failure::Reported),
            result => result,
        }
    }

    /// One bad file does not stop the others. The worst decides the exit status.
    fn many_files(&self, total: &mut Profile) -> Result<(), Failure> {
        let mut out = stdout();
        let mut has_errors = false;
        let mut unread = 0;
        let work = |path: &PathBuf| self.parse_file(path);
        let written = parallel::for_each(&self.args.files, work, |result, progress| {
            let FileOutput { tree, errors, profile } = result.unwrap_or_else(|message| {
                unread += 1;
                FileOutput { errors: self.messages.render_bare(&message), ..FileOutput::default() }
            });
            total.add(profile);
            if !tree.is_empty() || !errors.is_empty() {
                progress.hide();
            }
            has_errors |= !errors.is_empty();
            let written = out.write_all(&tree).and_then(|()| out.flush());
            to_stderr(&errors);
            written
        });

        match written.map_err(Failure::from) {
            Ok(()) if unread > 0 => {
                let count = self.args.files.len();
                Err(Failure::Usage(format!("{unread} of {count} files could not be read")))
            }
            Ok(()) | Err(Failure::ClosedPipe) if has_errors => Err(Failure::Reported),
            result => result,
        }
    }

    /// Fails with the reason why the file cannot be read.
    fn parse_file(&self, path: &Path) -> Result<FileOutput, String> {
        let mut output = FileOutput::default();
        match Input::read(path).map_err(|error| error.message().to_owned())? {
            Ok(input) => {
                let written = self.parse(&input, &mut output.tree, &mut output.errors);
                written.map_err(|error| error.to_string())?;
                output.profile = self.profile(&input);
            }
            Err(not_text) => output.errors = not_text.render(self.messages),
        }
        Ok(output)
    }

    /// Leaves the syntax errors in `messages`, even if the tree cannot be written.
    fn parse(&self, input: &Input, out: &mut impl Write, messages: &mut String) -> io::Result<()> {
        let Args { recovery, format, ref files, .. } = *self.args;
        let (tree, errors) = match self.runner.parse(&input.text, self.rule) {
            Ok(parsed) => parsed,
            Err(reason) => {
                *messages = self.messages.render(&input.name, "", &[Diagnostic::error(reason)]);
                return Ok(());
            }
        };
        *messages = self.render(input, &errors);
        // Without recovery there is nothing to show of a broken input.
        if recovery == Recovery::None && !errors.is_empty() {
            return Ok(());
        }
        if format == Format::Tree && files.len() > 1 {
            writeln!(out, "==> {} <==", one_line(&input.name))?;
        }
        trees::write(out, format, self.grammar, tree.root(), &input.name)
    }

    /// Empty without `--profile`.
    fn profile(&self, input: &Input) -> Profile {
        let Some(profiler) = &self.profiler else { return Profile::default() };
        let profile = profiler.profile(&input.name, &input.text, self.rule);
        profile.expect("`make_entry` has made the rule an entry")
    }

    fn render(&self, input: &Input, errors: &[SyntaxError]) -> String {
        if self.messages == MessageFormat::Json && !errors.is_empty() {
            let source = Source::new(&input.name, &input.text);
            return errors
                .iter()
                .map(|error| format!("{}\n", self.error_json(error, &source)))
                .collect();
        }
        let diagnostics: Vec<_> = errors.iter().map(diagnostic).collect();
        self.messages.render(&input.name, &input.text, &diagnostics)
    }

    /// A syntax error has more to say than other diagnostics.
    fn error_json(&self, error: &SyntaxError, source: &Source) -> Value {
        let expected = error.expected().iter().map(|kind| token_name(&self.grammar[kind.id()]));
        let mut edits = Vec::new();
        for (span, text) in error.edits() {
            edits.push(json!({ "span": [span.start, span.end], "text": text }));
        }

        let mut object = to_json(&diagnostic(error), source);
        // The edits come last.
        if let Some(keys) = object.as_object_mut() {
            keys.shift_remove("edits");
        }
        object["expected"] = expected.collect();
        object["edits"] = edits.into();
        object
    }
}

pub(super) fn diagnostic(error: &SyntaxError) -> Diagnostic {
    let diagnostic = Diagnostic::error(error.message()).at(error.span().into());
    match error.opener() {
        Some(opener) => diagnostic.label(opener.into(), "opened here"),
        None => diagnostic,
    }
}
