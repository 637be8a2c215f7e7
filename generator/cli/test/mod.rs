//! `ellone test`

mod cases;
mod coverage;
mod results;

use std::collections::BTreeMap;
use std::path::PathBuf;

use self::cases::Case;
use self::coverage::Coverage;
use super::parse::make_entry;
use super::runner::{self, Runner};
use super::text_file::TextFile;
use super::{Failure, GrammarArgs, MessageFormat, print};
use crate::compiled::Compiled;
use crate::diagnostic::{Diagnostic, Edit, Span};
use crate::grammar::RuleId;
use crate::interpret::{Arena, Interpreter};
use crate::{Recovery, pipeline};

const EXTENSION: &str = "tests";

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The files of cases [default: the grammar's name, with `.tests`]
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// Write what the grammar gives now into the files, as what is expected
    #[arg(long)]
    update: bool,

    /// List the alternatives that no case reaches
    #[arg(long, conflicts_with = "hooks")]
    coverage: bool,
}

struct Suite<'a> {
    file: &'a TextFile,
    cases: Vec<Case<'a>>,
}

/// The rules that the cases start from, by their names.
type Entries<'a> = BTreeMap<&'a str, RuleId>;

struct Tester<'a> {
    runner: Runner<'a>,
    entries: Entries<'a>,
    coverage: Option<Coverage<'a>>,
}

/// A case whose result is not the expected one.
struct Difference<'a> {
    case: &'a Case<'a>,
    /// The result that is written there, without the remarks after it. It may be empty.
    expected: Span,
    found: String,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let default = [args.grammar.grammar.with_extension(EXTENSION)];
    let paths = if args.files.is_empty() { &default[..] } else { &args.files };
    let files =
        paths.iter().map(|path| TextFile::read(path, messages)).collect::<Result<Vec<_>, _>>()?;
    let mut suites = Vec::new();
    for file in &files {
        let cases = cases::read(&file.text).map_err(|error| file.refuse(messages, &[error]))?;
        suites.push(Suite { file, cases });
    }

    let (mut compiled, entries) = build_parser(&args.grammar, &suites, messages)?;
    runner::prepare(&mut compiled);
    let loaded = &compiled.loaded;
    let grammar = &loaded.grammar;

    let arena = Arena::new();
    let runner = Runner::new(&arena, &compiled, Recovery::Repair, &args.grammar, messages)?;
    let covering_table;
    let mut tester = Tester { runner, entries, coverage: None };
    if args.coverage {
        covering_table = pipeline::table_for_coverage(loaded).map_err(|errors| {
            args.grammar.report(messages, &grammar.source, &errors);
            Failure::Reported
        })?;
        let interpreter = Interpreter::new(&arena, loaded, &covering_table)
            .map_err(|error| args.grammar.refuse(messages, grammar, error))?;
        tester.coverage = Some(Coverage::new(grammar, interpreter));
    }

    let mut differing = 0;
    for Suite { file, cases } in &suites {
        let mut differences = Vec::new();
        for case in cases {
            let stopped =
                |reason| file.refuse(messages, &[Diagnostic::error(reason).at(case.heading)]);
            differences.extend(tester.run(case, &file.text).map_err(stopped)?);
        }
        differing += differences.len();
        if !args.update {
            file.report(
                messages,
                &Vec::from_iter(differences.iter().map(|one| one.error(&file.text))),
            );
        } else if !differences.is_empty() {
            file.replace(&Edit::apply_all(
                &Vec::from_iter(differences.iter().map(Difference::edit)),
                &file.text,
            ))?;
        }
    }

    let passed = suites.iter().map(|suite| suite.cases.len()).sum::<usize>() - differing;
    let mut summary = format!(
        "{passed} passed, {differing} {}\n",
        if args.update { "updated" } else { "failed" }
    );
    if let Some(coverage) = &tester.coverage {
        let (warnings, line) = coverage.report();
        args.grammar.report(messages, &grammar.source, &warnings);
        summary += &line;
    }
    let printed = print(summary);
    if differing > 0 && !args.update { Err(Failure::Reported) } else { printed }
}

fn build_parser<'a>(
    args: &GrammarArgs,
    suites: &[Suite<'a>],
    messages: MessageFormat,
) -> Result<(Compiled, Entries<'a>), Failure> {
    let mut loaded = args.run(messages, pipeline::load_for_parser)?;
    let mut entries = Entries::new();
    for Suite { file, cases } in suites {
        for (name, span) in cases.iter().filter_map(|case| case.rule) {
            match make_entry(&mut loaded.grammar, Some(name)) {
                Ok(rule) => entries.insert(name, rule),
                Err(Failure::Usage(reason)) => {
                    return Err(file.refuse(messages, &[Diagnostic::error(reason).at(span)]));
                }
                Err(failure) => return Err(failure),
            };
        }
    }

    let mut diagnostics = Vec::new();
    let built = pipeline::build_parser(&loaded, &mut diagnostics);
    let built = pipeline::or_report(built, &mut diagnostics);
    args.report(messages, &loaded.grammar.source, &diagnostics);
    let (table, _) = built.ok_or(Failure::Reported)?;
    Ok((Compiled { loaded, table }, entries))
}

impl Tester<'_> {
    fn run<'c>(
        &mut self,
        case: &'c Case<'c>,
        file_text: &str,
    ) -> Result<Option<Difference<'c>>, String> {
        let rule = case.rule.map_or(RuleId::START, |(name, _)| self.entries[name]);
        let (tree, errors) = self.runner.parse(case.input, rule)?;
        if let Some(coverage) = &mut self.coverage {
            coverage.add(case.input, rule, &errors);
        }
        let found = results::show(&tree, &errors);
        let written = results::written(&file_text[case.below.range()], &found);
        if results::are_same(written, &found) {
            return Ok(None);
        }
        let expected = Span::from(0..written.len()).shifted(case.below.start);
        Ok(Some(Difference { case, expected, found }))
    }
}

impl Difference<'_> {
    fn error(&self, file_text: &str) -> Diagnostic {
        let Self { case, expected, found } = self;
        // What is no result may be meant as one.
        let shown = if expected.range().is_empty() { case.below } else { *expected };
        let expected = file_text[shown.range()].trim();
        let mut error =
            Diagnostic::error(format!("the case `{}` has no expected result", case.title));
        if !expected.is_empty() {
            error = Diagnostic::error(format!("the case `{}` gives another result", case.title));
            error = error.note(format!("expected\n{expected}"));
        }
        error
            .at(case.heading)
            .note(format!("found\n{found}"))
            .help("if that is right, `--update` accepts it")
    }

    fn edit(&self) -> Edit {
        let dashes =
            if self.case.has_dashes { String::new() } else { format!("\n{}", self.case.dashes()) };
        Edit::replace(self.expected, format!("{dashes}\n{}", self.found))
    }
}
