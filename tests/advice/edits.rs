//! Applies the edits in JSON messages to a file's bytes, as an editor would.

use serde_json::Value;

use crate::command::{Folder, utf16};

type Encode = fn(&str) -> Vec<u8>;

/// What `ellone check` says of a file.
pub fn messages(name: &str, file: &[u8]) -> Vec<Value> {
    let outcome = Folder::new().with(name, file).run(&["check", name, "--message-format", "json"]);
    assert!(matches!(outcome.code, Some(0 | 1)), "{outcome:?}");
    outcome.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn edited(file: &[u8], message: &Value, encode: Encode) -> Vec<u8> {
    let mut file = file.to_vec();
    for edit in message["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = [0, 1].map(|index| edit["span"][index].as_u64().unwrap() as usize);
        file.splice(start..end, encode(edit["text"].as_str().unwrap()));
    }
    file
}

pub fn utf8(text: &str) -> Vec<u8> {
    text.into()
}

/// Applies the edits of the first error until there is none, and then those of the first warning
/// that has some.
pub fn follow(grammar: &str) -> String {
    const MAX_ROUNDS: usize = 8;
    let mut file = utf8(grammar);
    for _ in 0..MAX_ROUNDS {
        let messages = messages("g.ll1", &file);
        let error = messages.iter().find(|message| message["severity"] == "error");
        let has_edits = |message: &&Value| message["edits"] != Value::Array(Vec::new());
        let Some(message) = error.or_else(|| messages.iter().find(has_edits)) else {
            return String::from_utf8(file).unwrap();
        };
        assert!(has_edits(&message), "{}\n{message}", String::from_utf8_lossy(&file));
        file = edited(&file, message, utf8);
    }
    panic!("the advice leads nowhere:\n{grammar}\n{}", String::from_utf8_lossy(&file));
}

/// Grammars before and after the first message's edits.
const FIXES: &[[&str; 2]] = &[
    ["// é 𝔸\ns = \"é\"\n  nmae;\nname = \"x\";\n", "// é 𝔸\ns = \"é\"\n  name;\nname = \"x\";\n"],
    ["\ns = \"a\" @prefer  \"b\";\n", "\ns = \"a\" \"b\";\n"],
    [
        "e = e \"+\" e | \"n\";\nprecedence {\n  postfix \"n\";\n  left \"+\";\n}\n",
        "e = e \"+\" e | \"n\";\nprecedence {\n  left \"+\";\n}\n",
    ],
    [
        "token N = /n/;\ns -> u8 = count:N => { cuont.len() as u8 };\n",
        "token N = /n/;\ns -> u8 = count:N => { count.len() as u8 };\n",
    ],
    [
        "fragment Digit = /[0-9]/;\ntoken N = /(?&Digit)(?&Digti)+/;\ns = N;\n",
        "fragment Digit = /[0-9]/;\ntoken N = /(?&Digit)(?&Digit)+/;\ns = N;\n",
    ],
    [
        "e = e \"é\" e\n  | \"n\";\n",
        "e = e \"é\" e\n  | \"n\";\n\nprecedence {\n  left \"é\";\n}\n",
    ],
    ["s = \"a\u{A0}b\";\n", "s = \"a b\";\n"],
];

#[test]
fn edits_count_the_bytes_of_the_file_as_it_is_saved() {
    let forms: [(&str, &str, Encode); 7] = [
        ("", "\n", utf8),
        ("\u{FEFF}", "\r\n", utf8),
        ("", "\r", utf8),
        ("", "\r\r\n", utf8),
        ("\u{FEFF}", "\r\n", |text| utf16(text, u16::to_le_bytes)),
        ("\u{FEFF}", "\n", |text| utf16(text, u16::to_be_bytes)),
        ("", "\n", |text| utf16(text, u16::to_le_bytes)),
    ];
    for [before, after] in FIXES {
        for (mark, line_end, encode) in forms {
            let save = |text: &str| encode(&format!("{mark}{}", text.replace('\n', line_end)));
            let file = save(before);
            let message = &messages("g.ll1", &file)[0];
            assert!(edited(&file, message, encode) == save(after), "{before:?}: {message}");
        }
        assert_eq!(messages("g.ll1", after.as_bytes()), [] as [Value; 0], "{after}");
    }
}
