//! The language server, as an editor meets it.

use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::harness::{Row, Trial};
use crate::{data, process};

const URI: &str = "untitled:grammar.ll1";

/// A name, what is added to the grammar, and whether that has an error.
const EDITS: [(&str, &str, bool); 4] = [
    ("no-mistake", "// A comment.", false),
    ("syntax-error", "pub extra = ( ;", true),
    ("undefined-name", "pub extra = extre;", true),
    ("ambiguity", r#"pub extra = extra extra | ";";"#, true),
];

pub fn delay() -> Result<Vec<Trial>> {
    let trial = |language: &'static str| {
        let row = |(name, addition, is_wrong)| {
            Row::outside(name, move || {
                let grammar = grammar(language)?;
                let mut editor = Editor::open(&grammar)?;
                let start = Instant::now();
                editor.edit(&format!("{grammar}{addition}"))?;
                ensure!(editor.messages()?.is_empty() != is_wrong, "the messages are wrong");
                Ok(start.elapsed().as_secs_f64())
            })
        };
        Trial::new(language, EDITS.map(row).into())
    };
    Ok(vec![trial("lua"), trial("javascript")])
}

/// Each edit brings a new name and a request, and one in a hundred is waited for.
pub fn memory() -> Result<Vec<Trial>> {
    let row = |(name, count)| {
        Row::outside(name, move || {
            let grammar = grammar("lua")?;
            let mut editor = Editor::open(&grammar)?;
            for number in 1..=count {
                editor.edit(&format!("{grammar}pub extra{number} = missing{number};"))?;
                editor.request(
                    "textDocument/documentSymbol",
                    json!({ "textDocument": { "uri": URI } }),
                )?;
                if number % 100 == 0 {
                    editor.edit(&grammar)?;
                    editor.messages()?;
                }
            }
            editor.resident_bytes()
        })
    };
    Ok(vec![Trial::new("lua", [("1000-edits", 1_000), ("10000-edits", 10_000)].map(row).into())])
}

fn grammar(language: &str) -> Result<String> {
    Ok(std::fs::read_to_string(data::repository().join(format!("grammars/{language}.ll1")))?)
}

struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: i32,
}

impl Editor {
    /// Returns when the first analysis is over.
    fn open(grammar: &str) -> Result<Self> {
        let target = data::repository().join("target");
        let mut cargo = Command::new(env!("CARGO"));
        process::output(
            cargo
                .current_dir(data::repository())
                .args(["build", "--release", "--target-dir"])
                .arg(&target),
        )?;

        let mut command = Command::new(target.join("release/ellone"));
        let mut server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) =
            server.stdin.take().zip(server.stdout.take()).context("the server has no pipes")?;
        let mut editor = Self { server, input, output: BufReader::new(output), version: 0 };
        editor.request("initialize", json!({ "capabilities": {} }))?;
        editor.notify("initialized", json!({}))?;
        let document = json!({ "uri": URI, "languageId": "ellone", "version": 0, "text": grammar });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }))?;
        editor.messages()?;
        Ok(editor)
    }

    fn edit(&mut self, text: &str) -> Result<()> {
        self.version += 1;
        let document = json!({ "uri": URI, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        )
    }

    /// The first that are published for the latest version.
    fn messages(&mut self) -> Result<Vec<Value>> {
        loop {
            if let Message::Notification(Notification { params, .. }) = self.read()?
                && params["version"] == self.version
            {
                return params["diagnostics"]
                    .as_array()
                    .cloned()
                    .context("the messages are no list");
            }
        }
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<()> {
        Message::from(Request::new(self.version.into(), method.into(), parameters))
            .write(&mut self.input)?;
        while !matches!(self.read()?, Message::Response(_)) {}
        Ok(())
    }

    fn notify(&mut self, method: &str, parameters: Value) -> Result<()> {
        Ok(Message::from(Notification::new(method.into(), parameters)).write(&mut self.input)?)
    }

    fn read(&mut self) -> Result<Message> {
        Message::read(&mut self.output)?.context("the server has ended")
    }

    /// On Linux.
    fn resident_bytes(&self) -> Result<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id()))?;
        let line = status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))
            .context("no resident size is given")?;
        Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0)
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
