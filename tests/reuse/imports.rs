//! Grammars of several files.

use expect_test::expect;

use crate::cli::Folder;

const BASE: &str = r#"
token Name = /[a-z]+/;
token Spare = /[0-9]+/;
skip Space = / +/;
e = e "+" e #add | e "^" e #power | Name;
precedence { left "+"; right "^"; }
"#;

fn tree(folder: &Folder, input: &str) -> String {
    let arguments = ["parse", "main.ll1", "--format", "sexpr", "--text", input];
    folder.run(&arguments).success().trim_end().to_owned()
}

fn errors(folder: &Folder) -> String {
    folder.run(&["check", "main.ll1", "--message-format", "short"]).failure(1).replace('\\', "/")
}

fn dialect(text: &str) -> Folder {
    Folder::new().with("base.ll1", BASE).with("main.ll1", text)
}

#[test]
fn a_dialect_places_its_operators() {
    let extension = r#"import "base.ll1"; e |= e "*" e #times;"#;
    let tightest = dialect(&format!(r#"{extension} precedence {{ left "*"; }}"#));
    assert!(tree(&tightest, "a * b ^ c").starts_with("(power"));
    let between = dialect(&format!(r#"{extension} precedence {{ left "*"; right "^"; }}"#));
    assert!(tree(&between, "a * b ^ c").starts_with("(times"));
    assert!(tree(&between, "a * b + c").starts_with("(add"));
}

#[test]
fn tokens_rank_by_where_the_import_stands() {
    let rest = "s = hex | e; hex = Hex; override e = Name;";
    let dialect =
        |text: &str| dialect(text).with("base.ll1", "token Name = /[a-z]+/; e = Name Name;");
    let first = dialect(&format!("token Hex = /[a-f_]+/; import 'base.ll1'; {rest}"));
    assert_eq!(tree(&first, "face"), r#"(s (hex "face"))"#);
    let last = dialect(&format!("import 'base.ll1'; token Hex = /[a-f_]+/; {rest}"));
    assert_eq!(tree(&last, "face"), r#"(s (e "face"))"#);

    for (folder, node) in [(first, "hex"), (last, "e")] {
        folder.write("main.ll1", folder.run(&["rewrite", "main.ll1"]).success());
        let outcome = folder.run(&["parse", "main.ll1", "--format", "sexpr", "--text", "face"]);
        assert!(outcome.stdout.starts_with(&format!("(s ({node} ")), "{outcome:?}");
    }
}

#[test]
fn a_token_or_a_fragment_is_overridden_in_its_rank() {
    let base = "token Name = /(?&Letter)+/; fragment Letter = /[a-z]/; token Hex = /[0-9a-f]+/;
        skip Space = / +/; s = (name | Hex)+; name = Name;";
    let dialect =
        |text: &str| dialect(&format!("import 'base.ll1'; {text}")).with("base.ll1", base);
    let names = r#"(s (name "Ab") (name "face") "1")"#;
    assert_eq!(tree(&dialect("override token Name = /[A-Za-z]+/;"), "Ab face 1"), names);
    assert_eq!(tree(&dialect("override fragment Letter = /[A-Za-z]/;"), "Ab face 1"), names);
    assert_eq!(tree(&dialect("override skip Space = /[ _]+/;"), "1_2"), r#"(s "1" "2")"#);

    let unknown = errors(&dialect("override token Word = /x/;"));
    assert!(unknown.contains("there is no imported token to override"), "{unknown}");
    let twice = errors(&dialect("override token Hex = /1/; override token Hex = /2/;"));
    assert!(twice.contains("no imported token"), "{twice}");
}

#[test]
fn imports_may_declare_a_token_alike_and_else_need_an_override() {
    let files = |main: &str, name: &str| {
        Folder::new()
            .with("main.ll1", format!("import 'a.ll1'; import 'b.ll1'; {main} s = a | '/' b;"))
            .with("a.ll1", "token Name = /[a-z]+/; skip ' '; a = Name;")
            .with("b.ll1", format!("token Name={name}; skip \" \"; b = Name;"))
    };
    assert_eq!(tree(&files("", "/[a-z]+/"), "/ x"), r#"(s "/" (b "x"))"#);
    assert!(errors(&files("", "/[A-Z]+/")).contains("`Name` is defined twice"));
    let settled = files("override token Name = /[0-9]/;", "/[A-Z]+/");
    assert_eq!(tree(&settled, "1"), r#"(s (a "1"))"#);
}

#[test]
fn a_file_is_read_once_by_whatever_path() {
    let folder = Folder::new()
        .with("main.ll1", "import 'parts/list.ll1'; import 'more.ll1';")
        .with("parts/list.ll1", "import '../base.ll1'; list = e ++ ',';")
        .with("more.ll1", "import './base.ll1'; e |= nil; nil = '?';")
        .with("base.ll1", BASE);
    assert_eq!(tree(&folder, "a, ?"), r#"(list (e "a") "," (e (nil "?")))"#);
}

#[test]
fn modes_parameters_and_order_cross_files() {
    let library = "ordered; token '<' -> push tag; mode tag { token '>' -> pop; }
        tag<x> = '<' x* x* '>';";
    let main = "import 'tags.ll1'; mode tag { token Bit = /[01]/; } s = tag<Bit>; tag<x> |= '!';";
    let folder = Folder::new().with("tags.ll1", library).with("main.ll1", main);
    assert_eq!(tree(&folder, "<01>"), r#"(s (tag "<" "0" "1" ">"))"#);
    assert_eq!(tree(&folder, "!"), r#"(s (tag "!"))"#);

    folder.write("main.ll1", "import 'tags.ll1'; s = 'a'* 'a'*;");
    assert!(errors(&folder).contains("ambiguous"));
}

#[test]
fn the_words_stay_usable_as_names() {
    let folder =
        Folder::new().with("main.ll1", "s = import override; import = 'a'; override = import 'b';");
    assert_eq!(tree(&folder, "aab"), r#"(s (import "a") (override (import "a") "b"))"#);
}

#[test]
fn a_change_to_any_file_makes_the_parser_stale() {
    let folder = dialect("import 'base.ll1';");
    folder.run(&["generate", "main.ll1", "-o", "parser.rs"]).success();
    folder.write("base.ll1", BASE.replace("a-z", "A-Z"));
    let check = folder.run(&["generate", "main.ll1", "-o", "parser.rs", "--check"]);
    assert!(check.failure(1).contains("stale"));
}

#[test]
fn advice_is_tried_on_all_the_files() {
    let folder = Folder::new()
        .with("main.ll1", "import 'names.ll1';\ne = e '+' e | Name;\n")
        .with("names.ll1", "token Name = /[a-z]+/;\n");
    let message = folder.run(&["check", "main.ll1", "--message-format", "json"]).failure(1);
    let message: serde_json::Value = message.parse().unwrap();
    let edit = &message["edits"][0];
    let mut text = folder.read("main.ll1");
    text.insert_str(edit["span"][0].as_u64().unwrap() as usize, edit["text"].as_str().unwrap());
    folder.write("main.ll1", text);
    assert!(tree(&folder, "a+b+c").starts_with("(e (e (e"));
}

#[test]
fn each_mistake_is_placed_in_its_file() {
    let of_rules =
        "import 'base.ll1';\ns = e;\ne = 'x';\nt |= 'y';\noverride u = 'z';\ninline e |= '!';";
    expect![[r#"
        main.ll1:3:1: error: `e` is defined in another file too
        main.ll1:4:1: error: there is no imported rule `t` to add to
        main.ll1:4:1: warning: the rule `t` is never used
        main.ll1:5:10: error: there is no imported rule `u` to override
        main.ll1:5:10: warning: the rule `u` is never used
        main.ll1:6:10: error: `|=` only adds alternatives, so it follows the name and its parameters alone
    "#]].assert_eq(&errors(&dialect(of_rules)));

    let folder = Folder::new()
        .with(
            "main.ll1",
            "import 'a.ll1';\nimport 'gone.ll1';\nimport 'G.g4';\nimport 'sub/bad.ll1';",
        )
        .with("a.ll1", "import 'main.ll1';")
        .with("G.g4", "grammar G;")
        .with("sub/bad.ll1", "\nt = ( 'a';");
    expect![[r#"
        main.ll1:2:8: error: there is no file `gone.ll1`
        main.ll1:3:8: error: only a file in `.ll1` notation can be imported
        a.ll1:1:8: error: the imports go round in a cycle: `main.ll1` leads here
        sub/bad.ll1:2:10: error: expected a symbol, `|` or `)`, found `;`
    "#]]
    .assert_eq(&errors(&folder));

    let folder = Folder::new()
        .with("main.ll1", "import 'a.ll1';\ncontext u8;\ns = t;")
        .with("a.ll1", "context u16;\ntoken T = /[z-a]/;\nt = T missing;");
    expect![[r#"
        main.ll1:2:9: error: there can be only one `context` type
        a.ll1:2:13: error: bad pattern: invalid character class range, the start must be <= the end
        a.ll1:3:7: error: undefined rule or token `missing`
    "#]]
    .assert_eq(&errors(&folder));
}
