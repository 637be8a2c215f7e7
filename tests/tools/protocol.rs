//! `ellone lsp` with the URIs, the files and the messages that editors really have.

use serde_json::{Value, json};

use crate::cli::Folder;
use crate::client::Client;

/// The first line of each message that the server then has for exactly this URI.
fn open(client: &mut Client, uri: &str, text: &str) -> Vec<String> {
    let document = json!({ "uri": uri, "languageId": "ellone", "version": 1, "text": text });
    client.published.clear();
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    loop {
        if let Some(published) = client.published.iter().find(|published| published["uri"] == uri) {
            let line =
                |it: &Value| it["message"].as_str().unwrap().lines().next().unwrap().to_owned();
            return published["diagnostics"].as_array().unwrap().iter().map(line).collect();
        }
        client.receive();
    }
}

#[test]
#[cfg(unix)]
fn a_uri_may_be_spelled_in_any_way() {
    let mut client = Client::new(Folder::new().with("[é]/base.ll1", "atom = 'a';"));
    let folder = client.folder.path("[é]").display().to_string();
    let uris = [
        format!("file://{folder}/a.ll1"),
        format!("file:{folder}/b.ll1"),
        format!("file://localhost{folder}/c.ll1"),
        format!("git:{folder}/a.ll1?%7B%22ref%22%3A%22HEAD%22%7D"),
        format!("untitled:{folder}/d.ll1"),
    ];
    for uri in uris {
        let messages = open(&mut client, &uri, "import 'base.ll1'; s = atom t;");
        assert_eq!(messages, ["undefined rule or token `t`"], "{uri}");
    }
    for (number, text) in ["s = t;", "grammar G;\ns : t ;"].into_iter().enumerate() {
        let messages = open(&mut client, &format!("untitled:Untitled-{number}"), text);
        assert!(messages[0].contains("undefined"), "{messages:?}");
    }
}

#[test]
#[cfg(unix)]
fn an_older_version_does_not_stand_for_its_file() {
    let mut client = Client::new(Folder::new().with("base.ll1", "atom = 'a';"));
    let older = client.uri("base.ll1").replace("file://", "git:");
    open(&mut client, &older, "old = 'a';");
    let main = client.uri("main.ll1");
    assert_eq!(open(&mut client, &main, "import 'base.ll1'; s = atom;"), [""; 0]);
}

#[test]
#[cfg(unix)]
fn a_file_under_a_link_may_be_new_or_moved() {
    let mut client = Client::new(Folder::new().with("real/keep", ""));
    std::os::unix::fs::symlink("real", client.folder.path("link")).unwrap();
    client.write("link/new.ll1", "s = t;");
    client.messages("link/new.ll1", 1);
    client.folder.write("link/new.ll1", "s = t;");
    client.write("link/new.ll1", "s = 't';");
    client.messages("link/new.ll1", 0);

    client.write("link/new.ll1", "s = t;");
    client.messages("link/new.ll1", 1);
    std::fs::rename(client.folder.path("real/new.ll1"), client.folder.path("moved.ll1")).unwrap();
    let closed = json!({ "textDocument": { "uri": client.uri("link/new.ll1") } });
    client.notify("textDocument/didClose", closed);
    client.messages("link/new.ll1", 0);
    client.write("moved.ll1", "s = 't';");
    client.messages("moved.ll1", 0);
    assert!(client.published.iter().all(|published| published["diagnostics"] == json!([])));
}

#[test]
fn a_change_on_the_disk_is_noticed() {
    let mut client = Client::new(Folder::new().with("base.ll1", "atom = 'a';"));
    client.write("main.ll1", "import 'base.ll1'; s = atom;");
    client.messages("main.ll1", 0);
    let registration = &client.requests[0]["params"]["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");

    client.folder.write("base.ll1", "unit = 'a';");
    let changes = json!({ "changes": [{ "uri": client.uri("base.ll1"), "type": 2 }] });
    client.notify("workspace/didChangeWatchedFiles", changes);
    client.messages("main.ll1", 1);

    client.published.clear();
    client.folder.write("base.ll1", "atom = 'a';");
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": client.uri("main.ll1") } }),
    );
    client.messages("main.ll1", 0);
}

#[test]
fn edits_have_the_line_ends_of_their_file() {
    let mut client = Client::new(Folder::new());
    client.write("g.ll1", "e=e'+'e|t;t='n';\r\n");
    client.messages("g.ll1", 1);
    let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
    let formatting = client.ask("formatting", "g.ll1", "", options).unwrap();
    let fixes = client.ask("codeAction", "g.ll1", "", json!({ "context": { "diagnostics": [] } }));
    for edits in [&formatting, &fixes.unwrap()[0]["edit"]["changes"][client.uri("g.ll1")]] {
        let text = client.edited("g.ll1", edits);
        assert!(text.lines().count() > 1 && !text.replace("\r\n", "").contains('\n'), "{text:?}");
    }
}

#[test]
fn a_malformed_message_ends_nothing() {
    let mut client = Client::new(Folder::new());
    for (body, code) in [("{\"id\": 1, ", -32700), ("[]", -32600)] {
        client.send_body(body);
        let response = std::iter::repeat_with(|| client.receive()).flatten().next().unwrap();
        assert_eq!((&response["id"], &response["error"]["code"]), (&Value::Null, &json!(code)));
    }

    let document = json!({ "uri": client.uri("g.ll1"), "languageId": "ellone", "version": 1, "text": "s = '§' t;" });
    let message =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    client.send_body(&message.to_string().replace('§', r"\ud83d\ud83d\ude00\udc00\\\\ud800"));
    while client.published.is_empty() {
        client.receive();
    }
    let start = &client.published[0]["diagnostics"][0]["range"]["start"];
    assert_eq!(start["character"], r"s = '....\\ud800' ".len());
}
