//! Starts and cancels the analyses, and keeps what they have reported.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::rc::Rc;

use crossbeam_channel::Sender;

use super::analyst::{Job, Message, Report};
use super::documents::{Document, Documents};

/// From the thread that listens to an analyst.
pub(super) struct News {
    run: u64,
    /// Nothing when the analyst has ended.
    report: Option<Report>,
}

/// One for each open file that no other open file imports.
pub(super) struct Analyses {
    by_root: BTreeMap<String, Analysis>,
    runs: u64,
    news: Sender<News>,
    /// Found at the start, since an update of Ellone would hide it later.
    program: PathBuf,
}

#[derive(Default)]
struct Analysis {
    /// As they were when it began. The first is the root.
    files: Vec<Rc<Document>>,
    run: u64,
    analyst: Option<Analyst>,
    /// They outlast an edit, until newer ones come.
    messages: Vec<Message>,
    facts: BTreeMap<String, String>,
    /// The messages are about the text as it is now.
    is_current: bool,
    /// The quick passes found an error last time.
    was_unloadable: bool,
    /// An analysis has come to its end, and the last that did gave no warning.
    had_no_warning: bool,
}

/// To drop it is to cancel it.
struct Analyst(Child);

impl Drop for Analyst {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Analyses {
    pub(super) fn new(news: Sender<News>) -> Self {
        let program = std::env::current_exe().unwrap_or_else(|_| "ellone".into());
        Self { by_root: BTreeMap::new(), runs: 0, news, program }
    }

    /// Starts over with each grammar whose files are no longer as its analysis has seen them.
    pub(super) fn update(&mut self, documents: &Documents) {
        let roots = roots(documents);
        self.by_root.retain(|root, _| roots.contains_key(root));
        for (root, files) in roots {
            let analysis = self.by_root.entry(root.clone()).or_default();
            if analysis.files.iter().map(contents).eq(files.iter().map(contents)) {
                continue;
            }
            self.runs += 1;
            analysis.analyst = None;
            analysis.run = self.runs;
            analysis.is_current = false;
            match start(&self.program, &Job::new(&files), self.runs, self.news.clone()) {
                Ok(analyst) => analysis.analyst = Some(analyst),
                Err(error) => {
                    let text = format!("cannot start the analysis: {error}");
                    analysis.show(vec![Message::about_file(&root, &text)]);
                }
            }
            analysis.files = files;
        }
    }

    /// Returns whether there are messages to publish.
    pub(super) fn learn(&mut self, News { run, report }: News) -> bool {
        let Some((root, analysis)) =
            self.by_root.iter_mut().find(|(_, analysis)| analysis.run == run)
        else {
            return false;
        };
        match report {
            Some(Report::Facts(facts)) => {
                analysis.facts = facts;
                return false;
            }
            Some(Report::First(messages)) => {
                let is_unloadable = messages.iter().any(Message::is_error);
                let was_unloadable = std::mem::replace(&mut analysis.was_unloadable, is_unloadable);
                // Else the conflicts would flicker with each key.
                if !is_unloadable && !was_unloadable {
                    return false;
                }
                analysis.show(messages);
            }
            Some(Report::Verdict(messages)) => {
                // Else the warnings that are yet to come would flicker.
                if !messages.iter().any(Message::is_error) && !analysis.had_no_warning {
                    return false;
                }
                analysis.show(messages);
            }
            Some(Report::Last(messages)) => {
                analysis.analyst = None;
                analysis.had_no_warning = messages.iter().all(Message::is_error);
                analysis.show(messages);
            }
            None if analysis.analyst.take().is_none() => return false,
            None => analysis.show(vec![Message::about_file(
                root,
                "the analysis has ended too early; try `ellone check`",
            )]),
        }
        true
    }

    /// By their URIs. Those of a file that several grammars import come once.
    pub(super) fn current_messages(&self) -> BTreeMap<&str, Vec<&Message>> {
        let mut by_uri: BTreeMap<&str, Vec<&Message>> = BTreeMap::new();
        for analysis in self.by_root.values().filter(|analysis| analysis.is_current) {
            let is_new = |message: &&Message| {
                !by_uri.get(&*message.uri).is_some_and(|earlier| earlier.contains(message))
            };
            for message in Vec::from_iter(analysis.messages.iter().filter(is_new)) {
                by_uri.entry(&message.uri).or_default().push(message);
            }
        }
        by_uri
    }

    /// Whether what the editor shows for this file is yet to be replaced.
    pub(super) fn is_pending(&self, uri: &str) -> bool {
        let mut pending = self.by_root.iter().filter(|(_, analysis)| !analysis.is_current);
        pending.any(|(root, analysis)| {
            root == uri || analysis.messages.iter().any(|message| message.uri == uri)
        })
    }

    /// From the document's own analysis, or else from that of an importer.
    pub(super) fn facts(&self, uri: &str, rule: &str) -> Option<&str> {
        let importer = || self.by_root.values().find(|analysis| has(&analysis.files, uri));
        self.by_root.get(uri).or_else(importer)?.facts.get(rule).map(String::as_str)
    }
}

impl Analysis {
    fn show(&mut self, messages: Vec<Message>) {
        self.messages = messages;
        self.is_current = true;
    }
}

fn contents(document: &Rc<Document>) -> (&str, Option<i32>, &str) {
    (&document.uri, document.version, &document.text)
}

fn has(files: &[Rc<Document>], uri: &str) -> bool {
    files.iter().any(|file| file.uri == uri)
}

/// Each URI with all its files. Of files that import each other, the first is the root.
fn roots(documents: &Documents) -> BTreeMap<String, Vec<Rc<Document>>> {
    let mut roots: BTreeMap<String, Vec<Rc<Document>>> = BTreeMap::new();
    for (uri, document) in &documents.open {
        if !roots.values().any(|files| has(files, uri)) {
            let files = documents.grammar_of(document);
            roots.retain(|root, _| !has(&files, root));
            roots.insert(uri.clone(), files);
        }
    }
    roots
}

fn start(program: &Path, job: &Job, run: u64, news: Sender<News>) -> io::Result<Analyst> {
    let job = serde_json::to_string(job)? + "\n";
    let mut command = Command::new(program);
    command
        .args(["lsp", "--analyst"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut analyst = Analyst(command.spawn()?);
    let pipes = analyst.0.stdin.take().zip(analyst.0.stdout.take());
    let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;

    std::thread::Builder::new().spawn(move || {
        // If that fails, the analyst has ended, and so does its output.
        // The input stays open, since its end tells the analyst that the server has gone.
        let _ = input.write_all(job.as_bytes());
        let lines = BufReader::new(output).lines().map_while(Result::ok);
        let reports = lines.map_while(|line| serde_json::from_str(&line).ok());
        for report in reports.map(Some).chain([None]) {
            let _ = news.send(News { run, report });
        }
    })?;
    Ok(analyst)
}
