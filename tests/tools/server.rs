//! `ellone lsp`

use std::collections::{BTreeMap, BTreeSet};

use expect_test::expect;
use serde_json::{Value, json};

use crate::cli::Folder;
use crate::client::{Client, file_name};

const BASE: &str = r#"fragment Digit = /[0-9]/;
/// In base ten.
token Number = /(?&Digit)+[(?&Digit)]?/;
/// The least thing.
///
/// It may nest.
@describe("an atom")
atom = Number | "😀" list<atom> ")";
inline list<item> = item ** ",";
"#;
const MAIN: &str = "import \"base.ll1\";\r\nsum = \"é😀\" atom | sum \"+\" sum #add;\r\nprecedence { left #add; }\r\n";

/// main.ll1 is open. Two other files import base.ll1, and one has nothing to do with it.
fn project() -> Client {
    let folder = Folder::new()
        .with("base.ll1", BASE)
        .with("other.ll1", "import 'base.ll1'; sum = atom;")
        .with("alone.ll1", "atom = 'a';");
    let mut client = Client::new(folder);
    client.write("main.ll1", MAIN);
    client
}

fn renamed(
    client: &mut Client,
    name: &str,
    needle: &str,
    new_name: &str,
) -> Result<BTreeMap<String, String>, String> {
    let answer = client.ask("rename", name, needle, json!({ "newName": new_name }))?;
    let edited = |(uri, edits): (&String, &Value)| {
        let name = file_name(&json!(uri)).to_owned();
        let text = client.edited(&name, edits);
        (name, text)
    };
    Ok(answer["changes"].as_object().unwrap().iter().map(edited).collect())
}

#[test]
fn messages_have_their_places_and_their_fixes() {
    let mut client = project();
    client.messages("main.ll1", 0);
    client.write("main.ll1", &MAIN.replace("😀\" atom", "😀\" atmo"));
    assert_eq!(client.messages("main.ll1", 1), ["[atmo] undefined rule or token `atmo`"]);
    let fixes = client
        .ask("codeAction", "main.ll1", "atmo", json!({ "context": { "diagnostics": [] } }))
        .unwrap();
    assert_eq!(fixes[0]["title"], "did you mean `atom`?");
    assert_eq!(
        client.edited("main.ll1", &fixes[0]["edit"]["changes"][client.uri("main.ll1")]),
        MAIN
    );

    client.write("main.ll1", "a = 'é' );\nb = 'b';\nc = '😀' ** ;\n");
    let messages = client.messages("main.ll1", 2);
    assert!(
        messages[0].starts_with("[)] expected") && messages[1].starts_with("[;] expected"),
        "{messages:?}"
    );
}

#[test]
fn an_import_is_read_as_the_editor_has_it() {
    let mut client = project();
    client.write("base.ll1", &BASE.replace("atom = Number", "atom = Nomber"));
    assert!(client.messages("base.ll1", 1)[0].starts_with("[Nomber]"));
    client.write("base.ll1", &BASE.replace("atom", "unit"));
    assert!(client.messages("main.ll1", 1)[0].starts_with("[atom]"));
    client.published.clear();
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("base.ll1") } }),
    );
    client.messages("main.ll1", 0);
}

#[test]
fn definitions_and_references_cross_imports() {
    let mut client = project();
    let mut places = |method, needle| {
        let found = client
            .ask(method, "main.ll1", needle, json!({ "context": { "includeDeclaration": false } }))
            .unwrap();
        let show = |place: &Value| {
            format!("{}:{}", file_name(&place["uri"]), place["range"]["start"]["line"])
        };
        Vec::from_iter(found.as_array().unwrap().iter().map(show)).join(" ")
    };
    assert_eq!(places("definition", "atom"), "base.ll1:7");
    assert_eq!(places("definition", "add; }"), "main.ll1:1");
    assert_eq!(places("references", "atom"), "base.ll1:7 main.ll1:1 other.ll1:0");
    assert_eq!(places("references", "sum"), "main.ll1:1 main.ll1:1");
}

#[test]
fn a_rename_changes_all_that_has_the_meaning_and_nothing_else() {
    let mut client = project();
    let files = renamed(&mut client, "main.ll1", "atom", "unit").unwrap();
    assert_eq!(Vec::from_iter(files.keys()), ["base.ll1", "main.ll1", "other.ll1"]);
    assert_eq!(files["base.ll1"], BASE.replace("atom =", "unit =").replace("<atom", "<unit"));
    assert_eq!(files["main.ll1"], MAIN.replace("atom", "unit"));

    client.write("base.ll1", BASE);
    let files = renamed(&mut client, "base.ll1", "Digit", "Figure").unwrap();
    assert_eq!(files["base.ll1"], BASE.replacen("Digit", "Figure", 2));

    let generic = "a<x> -> Vec<x, x::Y> = x:x;\nb<x> = x; x = 'x'; c = a<x>;";
    client.write("generic.ll1", generic);
    let files = renamed(&mut client, "generic.ll1", "x>", "y").unwrap();
    assert_eq!(files["generic.ll1"], "a<y> -> Vec<y, x::Y> = x:y;\nb<x> = x; x = 'x'; c = a<x>;");
}

#[test]
fn a_rename_that_could_do_harm_is_refused() {
    let mut client = project();
    for (new_name, reason) in [
        ("Number", "taken"),
        ("sum", "taken"),
        ("a b", "not a name"),
        ("", "not a name"),
        ("true", "flag"),
    ] {
        assert!(
            renamed(&mut client, "main.ll1", "atom", new_name).unwrap_err().contains(reason),
            "{new_name}"
        );
    }
    client.write("hidden.ll1", "a<x> = x b; b = 'b';");
    assert!(renamed(&mut client, "hidden.ll1", "b;", "x").unwrap_err().contains("taken"));
    assert!(renamed(&mut client, "hidden.ll1", "x>", "b").unwrap_err().contains("taken"));
    client.folder.write("other.ll1", "import 'base.ll1'; sum = (atom;");
    assert!(renamed(&mut client, "main.ll1", "atom", "unit").unwrap_err().contains("syntax error"));
}

#[test]
fn a_hover_has_the_docs_the_sets_and_an_example() {
    let mut client = project();
    client.messages("main.ll1", 0);
    client.write("base.ll1", BASE);
    let mut hover = |name, needle| {
        let answer = client.ask("hover", name, needle, json!({})).unwrap();
        format!("{}\n", answer["contents"]["value"].as_str().unwrap())
    };
    expect![[r#"
        `atom`

        The least thing.

        It may nest.

        ```text
        FIRST    Number "😀"
        FOLLOW   "+" ")" "," $
        Example  1
        ```
        `list`

        ```text
        FIRST    Number "😀" ε
        FOLLOW   ")"
        Example  ε
        ```
        `Number`

        In base ten.

        ```text
        token Number = /(?&Digit)+[(?&Digit)]?/;
        ```
    "#]]
    .assert_eq(
        &(hover("main.ll1", "atom") + &hover("base.ll1", "list") + &hover("base.ll1", "Number |")),
    );
}

#[test]
#[ignore = "slow: it analyses the JavaScript grammar several times"]
fn a_large_grammar_gets_its_conflicts_before_their_fixes() {
    let grammar = include_str!("../../grammars/javascript.ll1");
    let mut client = Client::new(Folder::new());
    client.write("large.ll1", &format!("{grammar}pub extra = extra extra | ';';"));
    while client.published.len() < 2 {
        client.receive();
    }
    let message = |turn: usize| client.published[turn]["diagnostics"][0]["message"].to_string();
    let (first, last) = (message(0), message(1));
    assert!(first.contains("ambiguous") && !first.contains("help"), "{first}");
    assert!(last.contains("ambiguous") && last.contains("help"), "{last}");
}

#[test]
fn completion_works_in_a_broken_declaration() {
    let mut client = project();
    let mut offered = |text: &str| {
        client.write(
            "main.ll1",
            &format!("import 'base.ll1';\n{text}§\nlast = atom;\nmode inner {{ token A = 'a'; }}"),
        );
        let items = client.ask("completion", "main.ll1", "§", json!({})).unwrap();
        Vec::from_iter(items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap()))
            .join(" ")
    };
    assert_eq!(offered("sum = (at"), "A Number atom last list sum");
    assert_eq!(offered("token B = /(?&"), "A B Digit Number");
    assert_eq!(offered("token B = 'b' -> push "), "inner");
    assert_eq!(offered("// at"), "");
    assert!(offered("@").contains("describe") && offered("pre").contains("precedence"));
}

#[test]
fn completion_offers_the_keywords_of_the_notation() {
    let mut client = project();
    // Each stands in one kind of place only, which completion does not tell from others.
    let mut offered = BTreeSet::from(["nothing", "tokens"].map(String::from));
    for text in ["§", "@§", "token A = /a/ §"] {
        client.write("main.ll1", text);
        let items = client.ask("completion", "main.ll1", "§", json!({})).unwrap();
        let items = items.as_array().unwrap().iter();
        offered.extend(items.map(|item| item["label"].as_str().unwrap().to_owned()));
    }

    let notation = crate::support::read("generator/read/ll1/ll1.pest");
    let is_keyword_rule = |line: &&str| {
        ["kw_", "at_", "fixity ", "spacing "].iter().any(|name| line.starts_with(name))
    };
    let rules = notation.lines().filter(is_keyword_rule);
    let literals = rules.flat_map(|rule| rule.split('"').skip(1).step_by(2));
    let keywords = literals.map(|literal| literal.trim_start_matches('@').to_owned());
    assert_eq!(offered, keywords.filter(|keyword| !keyword.is_empty()).collect());
}

#[test]
fn the_outline_the_colours_and_the_formatting() {
    let mut client = project();
    let outline = client.ask("documentSymbol", "main.ll1", "", json!({})).unwrap();
    assert_eq!(
        (&outline[0]["name"], &outline[0]["children"][0]["name"]),
        (&json!("sum"), &json!("add"))
    );
    assert_eq!(client.text_in("main.ll1", &outline[0]["range"]), MAIN.lines().nth(1).unwrap());

    let options = json!({ "options": { "tabSize": 8, "insertSpaces": false } });
    client.write("short.ll1", "/* a\n😀 */ s=\"😀\" T;\ntoken T;\n");
    let tokens = client.ask("semanticTokens/full", "short.ll1", "", json!({})).unwrap();
    let expected = [
        [0, 0, 4, 0],
        [1, 0, 5, 0],
        [0, 6, 1, 3],
        [0, 2, 4, 9],
        [0, 5, 1, 4],
        [1, 0, 5, 1],
        [0, 6, 1, 4],
    ];
    assert_eq!(tokens["data"], json!(expected.map(|token| [&token[..], &[0]].concat()).concat()));
    let edits = client.ask("formatting", "short.ll1", "", options.clone()).unwrap();
    assert_eq!(client.edited("short.ll1", &edits), "/* a\n😀 */\ns = \"😀\" T;\ntoken T;\n");

    client.write("short.ll1", "s=(;");
    assert_eq!(client.ask("formatting", "short.ll1", "", options), Ok(Value::Null));
}

#[test]
#[cfg(target_os = "linux")]
fn an_answer_does_not_wait_for_an_analysis_and_an_edit_cancels_it() {
    let mut client = Client::new(Folder::new());
    // Advice on a conflict in a large grammar takes seconds.
    let slow = crate::support::read("grammars/javascript.ll1") + "pub sum = sum '+' sum | ';';";
    client.write("g.ll1", &slow);
    assert!(client.ask("definition", "g.ll1", "module_item*", json!({})).unwrap()[0].is_object());
    assert!(client.published.is_empty(), "{:?}", client.published);

    let analysts = children(client.server.id());
    assert_eq!(analysts.len(), 1);
    client.write("g.ll1", "s = t;");
    client.messages("g.ll1", 1);
    assert!(!children(client.server.id()).contains(&analysts[0]));
}

#[test]
fn an_analyst_ends_when_its_server_has_gone() {
    use std::io::Write;
    use std::process::Stdio;

    let slow = crate::support::read("grammars/javascript.ll1") + "pub sum = sum '+' sum | ';';";
    let job = json!({ "root": { "uri": "untitled:g.ll1", "text": slow }, "imports": [] });
    let folder = Folder::new();
    let mut command = folder.command(&["lsp", "--analyst"]);
    let mut analyst = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(analyst.stdin.take().unwrap(), "{job}").unwrap();
    let output = analyst.wait_with_output().unwrap();
    assert!(output.status.success());
    assert!(!String::from_utf8_lossy(&output.stdout).contains(r#"{"Last":"#));
}

#[cfg(target_os = "linux")]
fn children(parent: u32) -> Vec<std::path::PathBuf> {
    let is_child = |process: &std::path::PathBuf| {
        let status = std::fs::read_to_string(process.join("status"));
        status.is_ok_and(|status| status.contains(&format!("PPid:\t{parent}\n")))
    };
    std::fs::read_dir("/proc")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(is_child)
        .collect()
}

#[test]
fn no_request_ends_the_server() {
    let mut client = project();
    let text = format!("{BASE}mode m {{ token A = 'é' -> pop; }} @x /* ");
    let context = json!({ "context": { "triggerKind": 1, "diagnostics": [] } });
    for (cut, _) in text.char_indices().step_by(3) {
        let text = format!("{}§{}", &text[..cut], if cut % 2 == 0 { &text[cut..] } else { "" });
        client.write("cut.ll1", &text);
        for method in [
            "completion",
            "hover",
            "definition",
            "documentSymbol",
            "semanticTokens/full",
            "codeAction",
        ] {
            client.ask(method, "cut.ll1", "§", context.clone()).unwrap();
        }
    }
    let far = json!({ "textDocument": { "uri": client.uri("main.ll1") }, "position": { "line": 99, "character": 99 } });
    assert_eq!(client.request("textDocument/hover", far), Ok(Value::Null));
    assert!(client.request("textDocument/hover", json!([1])).is_err());
    assert!(client.request("unknown", json!({})).is_err());
    client.notify("textDocument/didChange", json!({}));

    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}
