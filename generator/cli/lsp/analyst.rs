//! The server's child process. It reads one `Job`, runs the passes, and writes a `Report` a line.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, TextEdit};
use serde::{Deserialize, Serialize};

use super::positions::Positions;
use super::uris;
use crate::builder::input::{self, Unread, identity};
use crate::cli::Failure;
use crate::compiled::Loaded;
use crate::diagnostic::{Diagnostic, Severity, Sources, in_order};
use crate::workbench::{self, Form};
use crate::{pipeline, read};

/// With more steps of look-ahead, the search for fixes and warnings is too long to wait for.
const MANY_STEPS: usize = 200_000;

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub root: PathBuf,
    /// The texts of the open files.
    pub open: BTreeMap<PathBuf, String>,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Report {
    /// The messages of the quick passes, which find all but the conflicts.
    First(Vec<Message>),
    /// Those and the conflicts, without their fixes. Only a grammar that takes long gets this.
    Verdict(Vec<Message>),
    /// What a hover shows of each rule.
    Facts(BTreeMap<String, String>),
    /// All that `ellone check` says.
    Last(Vec<Message>),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Message {
    pub file: PathBuf,
    pub diagnostic: lsp_types::Diagnostic,
    pub fix: Option<Fix>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

pub(super) fn run() -> Result<(), Failure> {
    let job: Job = serde_json::from_reader(io::stdin().lock()).map_err(io::Error::from)?;
    let sources = match job.sources() {
        Ok(sources) => sources,
        Err(unread) => return send(&Report::Last(job.unread(unread))),
    };
    let options = read::Options::for_path(&job.root);

    let mut diagnostics = Vec::new();
    let loaded = pipeline::load(&sources, options, &mut diagnostics);
    send(&Report::First(messages(&sources, &diagnostics)))?;
    match &loaded {
        Some(loaded) => analyse(loaded, &sources, &mut diagnostics)?,
        None => {
            diagnostics.clear();
            pipeline::load_for_parser(&sources, options, &mut diagnostics);
        }
    }
    send(&Report::Last(messages(&sources, &diagnostics)))
}

fn analyse(
    loaded: &Loaded,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<(), Failure> {
    let grammar = &loaded.grammar;
    if let Ok(plain) = workbench::plain(grammar, Form::Written) {
        send(&Report::Facts(workbench::facts::facts(&plain)))?;
    }
    let judged = pipeline::judge(loaded);
    if let Ok(rewritten) = &judged
        && rewritten.resolved.steps > MANY_STEPS
    {
        let so_far = [&diagnostics[..], &rewritten.verdict.diagnostics(grammar)].concat();
        send(&Report::Verdict(messages(sources, &so_far)))?;
    }
    let finished = pipeline::finish_parser(loaded, judged, diagnostics);
    pipeline::or_report(finished, diagnostics);
    Ok(())
}

fn send(report: &Report) -> Result<(), Failure> {
    let line = serde_json::to_string(report).map_err(io::Error::from)?;
    Ok(writeln!(io::stdout(), "{line}")?)
}

impl Job {
    fn sources(&self) -> Result<Sources, Unread> {
        let exists = |path: &Path| self.open.contains_key(&identity(path)) || path.is_file();
        input::sources_from(&self.root, &exists, &mut |path| match self.open.get(&identity(path)) {
            Some(text) => Ok(text.clone()),
            None => input::text_of(path, &mut |_, _| {}),
        })
    }

    fn unread(&self, unread: Unread) -> Vec<Message> {
        match unread {
            Unread::Io(error) => vec![Message::about_file(&self.root, error.message())],
            Unread::NotText(path, reason) => messages(
                &Sources::new(&path.to_string_lossy(), &reason.text),
                &[*reason.diagnostic],
            ),
        }
    }
}

fn messages(sources: &Sources, diagnostics: &[Diagnostic]) -> Vec<Message> {
    let mut messages = Vec::new();
    for (file, own) in sources.by_file(diagnostics) {
        let path = identity(file.name.as_ref());
        let positions = Positions::new(file.text);
        messages
            .extend(in_order(&own).map(|diagnostic| Message::new(diagnostic, &path, &positions)));
    }
    messages
}

impl Message {
    pub(super) fn about_file(file: &Path, text: &str) -> Self {
        Self::new(&Diagnostic::error(text), file, &Positions::new(""))
    }

    pub(super) fn is_error(&self) -> bool {
        self.diagnostic.severity == Some(DiagnosticSeverity::ERROR)
    }

    fn new(diagnostic: &Diagnostic, file: &Path, positions: &Positions) -> Self {
        let others = diagnostic.labels.iter().skip(1).map(|label| DiagnosticRelatedInformation {
            location: Location { uri: uris::of(file), range: positions.range(label.span) },
            message: if label.text.is_empty() {
                "also here".to_owned()
            } else {
                label.text.clone()
            },
        });
        let converted = lsp_types::Diagnostic {
            range: positions.range(diagnostic.span()),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            }),
            source: Some("ellone".to_owned()),
            message: diagnostic.without_source(),
            related_information: Some(others.collect()),
            ..Default::default()
        };

        let mut fix = None;
        if !diagnostic.edits.is_empty() {
            let title = diagnostic.help.as_deref().unwrap_or_default().split_whitespace();
            let edits = diagnostic.edits.iter().map(|edit| positions.edit(edit)).collect();
            fix = Some(Fix { title: Vec::from_iter(title).join(" "), edits });
        }
        Self { file: file.to_owned(), diagnostic: converted, fix }
    }
}
