//! `ellone parse`

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::arguments::{Input, read_input};
use super::messages::to_json;
use super::terminal::to_stderr;
use super::trees::{self, Format, token_name};
use super::{Failure, GrammarArgs, InputArgs, MessageFormat, parallel, stdout};
use crate::diagnostic::{Diagnostic, Source, one_line, one_of};
use crate::grammar::{Grammar, RuleId};
use crate::interpret::{Arena, Interpreter, SyntaxError};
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
}

/// What is the same for every input.
struct Job<'a> {
    args: &'a Args,
    messages: MessageFormat,
    grammar: &'a Grammar,
    interpreter: Interpreter<'a>,
    rule: RuleId,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let (loaded, table, rule) = args.grammar.run(messages, |text, options, d| {
        let mut loaded = pipeline::load(text, options, d)?;
        let rule = match make_entry(&mut loaded.grammar, args.rule.as_deref()) {
            Ok(rule) => rule,
            Err(failure) => return Some(Err(failure)),
        };
        let (table, _) =
            pipeline::build_parser(&loaded, d).map_err(|errors| d.extend(errors)).ok()?;
        Some(Ok((loaded, table, rule)))
    })??;
    let (grammar, arena) = (&loaded.grammar, Arena::new());
    let interpreter = Interpreter::new(&arena, &loaded, &table)
        .map_err(|error| args.grammar.refuse(messages, grammar, error))?;
    let job = Job { args, messages, grammar, interpreter, rule };
    if args.files.len() > 1 { job.many_files() } else { job.one_input() }
}

/// Any rule that makes a node can be tried out, whether it is `pub` or not.
fn make_entry(grammar: &mut Grammar, name: Option<&str>) -> Result<RuleId, Failure> {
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
    grammar[id].is_entry = true;
    Ok(id)
}

impl Job<'_> {
    fn one_input(&self) -> Result<(), Failure> {
        let (file, text) = (self.args.files.first().cloned(), self.args.text.clone());
        let input = InputArgs { file, text }.read(self.messages)?;
        let (mut out, mut errors) = (stdout(), String::new());
        let written = self.parse(&input, &mut out, &mut errors).and_then(|()| out.flush());
        to_stderr(&errors);
        match written.map_err(Failure::from) {
            Ok(()) | Err(Failure::ClosedPipe) if !errors.is_empty() => Err(Failure::Reported),
            result => result,
        }
    }

    /// One bad file does not stop the others. The worst decides the exit status.
    fn many_files(&self) -> Result<(), Failure> {
        let mut out = stdout();
        let (mut has_errors, mut unread) = (false, 0);
        let work = |path: &PathBuf| self.parse_file(path);
        let written = parallel::for_each(&self.args.files, work, |result, progress| {
            let (tree, errors) = result.unwrap_or_else(|message| {
                unread += 1;
                (Vec::new(), self.messages.render_bare(&message))
            });
            if !(tree.is_empty() && errors.is_empty()) {
                progress.hide();
            }
            has_errors |= !errors.is_empty();
            let written = out.write_all(&tree).and_then(|()| out.flush());
            to_stderr(&errors);
            written
        });
        match written.map_err(Failure::from) {
            Ok(()) if unread > 0 => {
                let total = self.args.files.len();
                Err(Failure::Usage(format!("{unread} of {total} files could not be read")))
            }
            Ok(()) | Err(Failure::ClosedPipe) if has_errors => Err(Failure::Reported),
            result => result,
        }
    }

    /// What to print on standard output and on standard error, or why the file cannot be read.
    fn parse_file(&self, path: &std::path::Path) -> Result<(Vec<u8>, String), String> {
        let (mut tree, mut errors) = (Vec::new(), String::new());
        match read_input(path).map_err(|error| error.message().to_owned())? {
            (name, Ok(text)) => {
                let input = Input { name, text };
                self.parse(&input, &mut tree, &mut errors).map_err(|error| error.to_string())?;
            }
            (name, Err(it)) => errors = self.messages.render(&name, &it.text, &[*it.diagnostic]),
        }
        Ok((tree, errors))
    }

    fn parse(&self, input: &Input, out: &mut impl Write, messages: &mut String) -> io::Result<()> {
        let Args { recovery, format, ref files, .. } = *self.args;
        let parsed = self.interpreter.parse(&input.text, self.rule, recovery);
        let (tree, errors) = parsed.expect("`make_entry` has made the rule an entry");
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

    fn render(&self, input: &Input, errors: &[SyntaxError]) -> String {
        let diagnostics: Vec<_> = errors.iter().map(diagnostic).collect();
        if self.messages != MessageFormat::Json || errors.is_empty() {
            return self.messages.render(&input.name, &input.text, &diagnostics);
        }
        let source = Source::new(&input.name, &input.text);
        let line = |(error, diagnostic): (&SyntaxError, _)| {
            let expected = error.expected().iter().map(|kind| token_name(&self.grammar[kind.id()]));
            let edits = error
                .edits()
                .iter()
                .map(|(at, text)| json!({ "span": [at.start, at.end], "text": text }));
            let mut object = to_json(diagnostic, &source);
            object["expected"] = expected.collect();
            object["edits"] = edits.collect();
            format!("{object}\n")
        };
        errors.iter().zip(&diagnostics).map(line).collect()
    }
}

fn diagnostic(error: &SyntaxError) -> Diagnostic {
    let diagnostic = Diagnostic::error(error.message()).at(error.span().into());
    match error.opener() {
        Some(opener) => diagnostic.label(opener.into(), "opened here"),
        None => diagnostic,
    }
}
