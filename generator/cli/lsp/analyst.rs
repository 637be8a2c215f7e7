//! The server's child process. It reads one `Job`, runs the passes, and writes a `Report` a line.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, TextEdit};
use serde::{Deserialize, Serialize};

use super::documents::Document;
use super::positions::Positions;
use super::uris::{self, identity};
use crate::builder::input::{self, Unread};
use crate::cli::Failure;
use crate::compiled::Loaded;
use crate::diagnostic::{Diagnostic, Severity, Sources, in_order};
use crate::pipeline;
use crate::workbench::{self, Form};

/// With more steps of look-ahead, the search for fixes and warnings is too long to wait for.
const MANY_STEPS: usize = 200_000;

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    root: Text,
    imports: Vec<Text>,
}

#[derive(Serialize, Deserialize)]
struct Text {
    uri: String,
    text: String,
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
    pub uri: String,
    pub diagnostic: lsp_types::Diagnostic,
    pub fix: Option<Fix>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

pub(super) fn run() -> Result<(), Failure> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let files = Files::new(serde_json::from_str(&line).map_err(io::Error::from)?);
    // A server that is killed cannot end this process, but it leaves the input at its end.
    std::thread::Builder::new().spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(0)
    })?;

    let sources = match files.sources() {
        Ok(sources) => sources,
        Err(unread) => return send(&Report::Last(files.unread(unread))),
    };
    let options = files.root.options();

    let mut diagnostics = Vec::new();
    let loaded = pipeline::load(&sources, options, &mut diagnostics);
    send(&Report::First(files.messages(&sources, &diagnostics)))?;
    match &loaded {
        Some(loaded) => analyse(loaded, &files, &sources, &mut diagnostics)?,
        None => {
            diagnostics.clear();
            pipeline::load_for_parser(&sources, options, &mut diagnostics);
        }
    }
    send(&Report::Last(files.messages(&sources, &diagnostics)))
}

fn analyse(
    loaded: &Loaded,
    files: &Files,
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
        send(&Report::Verdict(files.messages(sources, &so_far)))?;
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
    /// For the files of a grammar, of which the first is the root.
    pub(super) fn new(files: &[Rc<Document>]) -> Self {
        let text = |file: &Rc<Document>| Text { uri: file.uri.clone(), text: file.text.clone() };
        Self { root: text(&files[0]), imports: files[1..].iter().map(text).collect() }
    }
}

/// The texts of a job, by the files that they stand for.
struct Files {
    root: Document,
    by_identity: BTreeMap<PathBuf, Text>,
}

impl Files {
    fn new(job: Job) -> Self {
        let root = Document::new(job.root.uri.clone(), None, &job.root.text);
        let keyed = |text: Text| (identity(&uris::place(&text.uri).path), text);
        Self { root, by_identity: job.imports.into_iter().chain([job.root]).map(keyed).collect() }
    }

    fn get(&self, path: &Path) -> Option<&Text> {
        self.by_identity.get(&identity(path))
    }

    /// An import that the server could not read is read again, to tell why.
    fn sources(&self) -> Result<Sources, Unread> {
        let exists = |path: &Path| self.get(path).is_some() || path.is_file();
        let mut text_of = |path: &Path| match self.get(path) {
            Some(known) => Ok(known.text.clone()),
            None => input::text_of(path, &mut |_, _| {}),
        };
        input::sources_from(&self.root.place.path, self.root.options(), &[], &exists, &mut text_of)
    }

    fn unread(&self, unread: Unread) -> Vec<Message> {
        match unread {
            Unread::Io(error) => vec![Message::about_file(&self.root.uri, error.message())],
            Unread::NotText(path, reason) => self.messages(
                &Sources::new(&path.to_string_lossy(), &reason.text),
                &[*reason.diagnostic],
            ),
        }
    }

    fn messages(&self, sources: &Sources, diagnostics: &[Diagnostic]) -> Vec<Message> {
        let mut messages = Vec::new();
        for (file, own) in sources.by_file(diagnostics) {
            let path = identity(file.name.as_ref());
            let uri = self.get(&path).map_or_else(|| uris::of(&path), |known| known.uri.clone());
            let positions = Positions::new(file.text);
            messages.extend(in_order(&own).map(|it| Message::new(it, &uri, &positions)));
        }
        messages
    }
}

impl Message {
    pub(super) fn about_file(uri: &str, text: &str) -> Self {
        Self::new(&Diagnostic::error(text), uri, &Positions::new(""))
    }

    pub(super) fn is_error(&self) -> bool {
        self.diagnostic.severity == Some(DiagnosticSeverity::Error)
    }

    fn new(diagnostic: &Diagnostic, uri: &str, positions: &Positions) -> Self {
        let others = diagnostic.labels.iter().skip(1).map(|label| DiagnosticRelatedInformation {
            location: Location { uri: uri.into(), range: positions.range(label.span) },
            message: if label.text.is_empty() {
                "also here".to_owned()
            } else {
                label.text.clone()
            },
        });
        let converted = lsp_types::Diagnostic {
            range: positions.range(diagnostic.span()),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning => DiagnosticSeverity::Warning,
                Severity::Note => DiagnosticSeverity::Information,
            }),
            source: Some("ellone".to_owned()),
            message: diagnostic.without_source().into(),
            related_information: Some(others.collect()),
            ..Default::default()
        };

        let mut fix = None;
        if !diagnostic.edits.is_empty() {
            let title = diagnostic.help.as_deref().unwrap_or_default().split_whitespace();
            let edits = diagnostic.edits.iter().map(|edit| positions.edit(edit)).collect();
            fix = Some(Fix { title: Vec::from_iter(title).join(" "), edits });
        }
        Self { uri: uri.to_owned(), diagnostic: converted, fix }
    }
}
