//! Plays the editor for `ellone lsp`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::cli::Folder;

/// So that a missing message fails a test, and does not hang it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub folder: Folder,
    pub server: Child,
    output: Receiver<Value>,
    texts: BTreeMap<String, String>,
    /// Counts both versions and requests.
    number: i32,
    /// The parameters of the notifications that have not been looked at.
    pub published: Vec<Value>,
    /// The server's requests.
    pub requests: Vec<Value>,
}

impl Client {
    pub fn new(folder: Folder) -> Self {
        let mut server = folder
            .command(&["lsp", "--stdio"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = read(&mut stdout) {
                let _ = sender.send(message);
            }
        });
        let mut client = Self {
            folder,
            server,
            output,
            texts: BTreeMap::new(),
            number: 0,
            published: Vec::new(),
            requests: Vec::new(),
        };
        let capabilities =
            json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
        client
            .request(
                "initialize",
                json!({ "capabilities": capabilities, "rootUri": client.uri("") }),
            )
            .unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        url::Url::from_file_path(self.folder.path(name)).unwrap().into()
    }

    /// Opens the file, or changes it.
    pub fn write(&mut self, name: &str, text: &str) {
        self.number += 1;
        let document = json!({ "uri": self.uri(name), "languageId": "ellone", "version": self.number, "text": text });
        let method = if self.texts.insert(name.into(), text.into()).is_some() {
            "didChange"
        } else {
            "didOpen"
        };
        self.published.clear();
        let parameters = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.notify(&format!("textDocument/{method}"), parameters);
    }

    /// Waits until the file has so many messages, and gives each as `[TEXT] first line`.
    pub fn messages(&mut self, name: &str, count: usize) -> Vec<String> {
        loop {
            let has_them = |published: &&Value| {
                published["uri"] == self.uri(name)
                    && published["diagnostics"].as_array().unwrap().len() == count
            };
            if let Some(published) = self.published.iter().rfind(has_them) {
                let show = |message: &Value| {
                    let first_line = message["message"].as_str().unwrap().lines().next().unwrap();
                    format!("[{}] {first_line}", self.text_in(name, &message["range"]))
                };
                return published["diagnostics"].as_array().unwrap().iter().map(show).collect();
            }
            self.receive();
        }
    }

    /// A request about the place where `needle` first begins.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        needle: &str,
        mut parameters: Value,
    ) -> Result<Value, String> {
        let before = &self.texts[name][..self.texts[name].find(needle).unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        parameters["range"] = json!({ "start": position, "end": position });
        parameters["position"] = position;
        parameters["textDocument"] = json!({ "uri": self.uri(name) });
        self.request(&format!("textDocument/{method}"), parameters)
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.number += 1;
        self.send(Request::new(self.number.into(), method.into(), parameters).into());
        loop {
            if let Some(response) = self.receive() {
                let error = response["error"]["message"].as_str();
                return error.map_or(Ok(response["result"].clone()), |error| Err(error.into()));
            }
        }
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    pub fn text_in(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    /// The file's text after the edits.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        for edit in edits.as_array().unwrap().iter().rev() {
            let range =
                offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| self.folder.read(name))
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    /// Sends a body that need not be JSON.
    pub fn send_body(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    /// Gives a response, and keeps a notification.
    pub fn receive(&mut self) -> Option<Value> {
        let message = self.output.recv_timeout(PATIENCE);
        let message =
            message.unwrap_or_else(|error| panic!("{error}, after {:#?}", self.published));
        match (message.get("method"), message.get("id")) {
            (None, _) => return Some(message),
            (Some(_), None) => self.published.push(message["params"].clone()),
            (Some(_), Some(_)) => self.requests.push(message),
        }
        None
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The end of its input ends it, with its children.
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}

/// `Message` cannot hold the response to a request that had no id.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let header = output.lines().next()?.ok()?;
    let mut body =
        vec![0; "\r\n".len() + header.strip_prefix("Content-Length: ")?.parse::<usize>().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub fn file_name(uri: &Value) -> &str {
    uri.as_str().unwrap().rsplit('/').next().unwrap()
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units = Vec::from_iter(text[start..].encode_utf16().take(character));
    start + String::from_utf16(&units).unwrap().len()
}
