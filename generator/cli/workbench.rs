//! The subcommands that show the workbench's documents: each reads, calls the workbench, and writes.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use super::arguments::{DASH, GrammarArgs};
use super::input::Input;
use super::terminal::{is_stdout_coloured, print};
use super::workbench_arguments::{
    Command, LexerArgs, ReportArgs, RewriteArgs, SampleArgs, SampleFormat, SetsArgs, TableArgs,
    TraceArgs,
};
use super::{Failure, MessageFormat, stdout};
use crate::builder::output;
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::workbench::document::{Document, Format};
use crate::workbench::sample::Sampler;
use crate::workbench::sets::UnknownSymbol;
use crate::workbench::trace::Refusal;
use crate::workbench::{Form, Plain, Subject, automata, report, rewrite, sets, table, trace};
use crate::{Error, pipeline};

pub(super) fn run(command: &Command, messages: MessageFormat) -> Result<(), Failure> {
    match command {
        Command::Sets(args) => show_sets(args, messages),
        Command::Table(args) => show_table(args, messages),
        Command::Trace(args) => show_trace(args, messages),
        Command::Rewrite(args) => show_rewrite(args, messages),
        Command::Lexer(args) => show_lexer(args, messages),
        Command::Sample(args) => show_samples(args, messages),
        Command::Report(args) => write_report(args, messages),
    }
}

fn show_sets(args: &SetsArgs, messages: MessageFormat) -> Result<(), Failure> {
    let file = GrammarFile::open(&args.grammar, messages)?;
    let plain = file.plain(args.view.form())?;
    let format = args.view.document_format();

    if let Some(text) = &args.of {
        let symbols = sets::read_symbols(&plain, text, args.grammar.compact).map_err(
            |UnknownSymbol(word)| {
                Failure::Usage(format!("`{word}` in `--of` is no symbol of this grammar"))
            },
        )?;
        return match format {
            Some(format) => print_document(&sets::first_document(&plain, &symbols), format),
            None => print_json(sets::first_json(&plain, &symbols)),
        };
    }

    let mut additions = None;
    if args.steps {
        additions = Some(sets::additions(&plain).map_err(|error| file.refuse(error))?);
    }
    match format {
        Some(format) => print_document(&sets::document(&plain, additions.as_deref()), format),
        None => print_json(sets::json(&plain, additions.as_deref())),
    }
}

fn show_table(args: &TableArgs, messages: MessageFormat) -> Result<(), Failure> {
    let file = GrammarFile::open(&args.grammar, messages)?;
    let plain = file.plain(args.view.form())?;
    match args.view.document_format() {
        Some(format) => print_document(&table::document(&file.subject(), &plain, format), format),
        None => print_json(table::json(&file.subject(), &plain)),
    }
}

fn show_trace(args: &TraceArgs, messages: MessageFormat) -> Result<(), Failure> {
    let file = GrammarFile::open(&args.grammar, messages)?;
    let plain = file.plain(args.view.form())?;
    let input = args.input.read(messages)?;
    let refuse = |refusal| file.refuse_trace(&input, refusal);

    let options = trace::Options::usual(&plain, args.method.into());
    let traced = trace::trace(&file.subject(), &plain, &input.text, options).map_err(refuse)?;
    file.report(&traced.warnings);
    match args.view.document_format() {
        Some(format) => print_document(&traced.document(format), format)?,
        None => print_json(traced.json().map_err(refuse)?)?,
    }
    if traced.is_accepted() { Ok(()) } else { Err(input.refuse(messages, &traced.errors())) }
}

fn show_rewrite(args: &RewriteArgs, messages: MessageFormat) -> Result<(), Failure> {
    let file = GrammarFile::open(&args.grammar, messages)?;
    let grammar = &file.loaded.grammar;
    let rewritten = rewrite::rewrite(grammar).map_err(|error| file.refuse(error))?;
    let changes = if args.steps { rewritten.show_changes(grammar) } else { String::new() };
    print(changes + &rewritten.show(grammar))
}

fn show_lexer(args: &LexerArgs, messages: MessageFormat) -> Result<(), Failure> {
    let file = GrammarFile::open(&args.grammar, messages)?;
    let graph = automata::graph(&file.loaded, args.automaton.into());
    print(graph.map_err(|error| file.refuse(error))?)
}

/// Writes each sentence as it is drawn, since there may be any number of them.
fn show_samples(args: &SampleArgs, messages: MessageFormat) -> Result<(), Failure> {
    let file = GrammarFile::open(&args.grammar, messages)?;
    let subject = file.subject();
    let plain = crate::workbench::plain_of_any_size(&file.loaded.grammar);
    let mut sampler = Sampler::new(&subject, &plain, args.seed, args.count)
        .map_err(|error| file.refuse(error))?;

    let mut out = stdout();
    for sentence in &mut sampler {
        let text = match sentence {
            Ok(text) => text,
            Err(error) => {
                out.flush()?;
                return Err(file.refuse(error));
            }
        };
        match args.format {
            SampleFormat::Text if text.contains('\n') => {
                writeln!(out, "{}\n---", text.strip_suffix('\n').unwrap_or(&text))?
            }
            SampleFormat::Text => writeln!(out, "{text}")?,
            SampleFormat::Json => writeln!(out, "{}", serde_json::Value::from(text))?,
        }
    }
    out.flush()?;
    file.report(&sampler.warnings());
    Ok(())
}

fn write_report(args: &ReportArgs, messages: MessageFormat) -> Result<(), Failure> {
    let is_stdout = args.output == Path::new(DASH);
    if !is_stdout && holds_other_than_a_report(&args.output)? {
        return Err(output::not_ours(&args.output).into());
    }
    let file = GrammarFile::open(&args.grammar, messages)?;
    let subject = file.subject();
    let has_input = args.input.file.is_some() || args.input.text.is_some();
    // A stepper needs the table, but the diagrams are worth having without it.
    let plain = if has_input { file.plain(Form::Written)? } else { file.plain_of_any_size()? };
    let title = args.grammar.grammar.file_name().unwrap_or_default().to_string_lossy();
    let write_page = |traced| {
        let page = report::page(&title, &subject, &plain, traced);
        if is_stdout { print(page) } else { Ok(output::write(&args.output, &page, None)?) }
    };

    if !has_input {
        return write_page(None);
    }
    let input = args.input.read(messages)?;
    let traced = trace::trace(&subject, &plain, &input.text, report::TRACE_OPTIONS)
        .map_err(|refusal| file.refuse_trace(&input, refusal))?;
    write_page(Some(&traced))?;
    if traced.is_accepted() { Ok(()) } else { Err(input.refuse(messages, &traced.errors())) }
}

fn holds_other_than_a_report(path: &Path) -> Result<bool, Error> {
    if !path.is_file() {
        return Ok(false);
    }
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(report::HEADER.len() as u64).read_to_end(&mut start))
        .map_err(|error| Error::io("read", path, &error))?;
    Ok(!start.is_empty() && start != report::HEADER.as_bytes())
}

fn print_document(document: &Document, format: Format) -> Result<(), Failure> {
    print(document.render(format, is_stdout_coloured()))
}

fn print_json(json: impl std::fmt::Display) -> Result<(), Failure> {
    print(format_args!("{json}\n"))
}

/// A loaded grammar, and the way to report on it.
struct GrammarFile<'a> {
    args: &'a GrammarArgs,
    messages: MessageFormat,
    loaded: Loaded,
}

impl<'a> GrammarFile<'a> {
    fn open(args: &'a GrammarArgs, messages: MessageFormat) -> Result<Self, Failure> {
        let loaded = args.run(messages, pipeline::load)?;
        Ok(Self { args, messages, loaded })
    }

    fn subject(&self) -> Subject<'_> {
        Subject::new(&self.loaded)
    }

    fn plain(&self, form: Form) -> Result<Plain<'_>, Failure> {
        crate::workbench::plain(&self.loaded.grammar, form).map_err(|error| self.refuse(error))
    }

    fn plain_of_any_size(&self) -> Result<Plain<'_>, Failure> {
        self.loaded.grammar.refuse_doubt().map_err(|error| self.refuse(error))?;
        Ok(crate::workbench::plain_of_any_size(&self.loaded.grammar))
    }

    fn report(&self, diagnostics: &[Diagnostic]) {
        self.args.report(self.messages, &self.loaded.grammar.source, diagnostics);
    }

    fn refuse(&self, error: Diagnostic) -> Failure {
        self.args.refuse(self.messages, &self.loaded.grammar, error)
    }

    fn refuse_trace(&self, input: &Input, refusal: Refusal) -> Failure {
        match refusal {
            Refusal::Grammar(error) => self.refuse(error),
            Refusal::Input(error) => input.refuse(self.messages, &[error]),
        }
    }
}
