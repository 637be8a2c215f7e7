//! The commands on grammars that have hooks, and the examples in docs/hooks.md.

use std::process::Command;

use expect_test::expect;

use crate::cli::{Folder, outcome};
use crate::support;

fn script() -> Folder {
    Folder::new()
        .with("Script.g4", support::read("tests/hooks/Script.g4"))
        .with("script.rs", support::read("tests/hooks/script.rs"))
}

/// The errors of a command, one a line.
fn errors(folder: &Folder, line: &str) -> String {
    let words = Vec::from_iter(line.split(' ').chain(["--message-format", "short"]));
    folder.run(&words).failure(1)
}

#[test]
fn the_page_is_true() {
    let page = support::read("docs/hooks.md");
    let block = |tag: &str| page.split("```").find_map(|block| block.strip_prefix(tag)).unwrap();
    let folder = Folder::new().with("Units.g4", block("g4\n")).with("hooks.rs", block("rust\n"));
    let folder = folder.with("input.txt", block("text\n"));
    let actual = folder.rerun_transcripts(&page);
    expect_test::expect_file![support::path("docs/hooks.md")].assert_eq(&actual);

    let main = r#"mod parser; fn main() { print!("{}", parser::parse("unit m; 2 m;").unwrap()); }"#;
    let files =
        [("main.rs".into(), main.into()), ("parser.rs".into(), folder.read("src/parser.rs"))];
    let tree = support::run(&mut Command::new(support::compile(&files, &[])));
    assert!(tree.contains(r#"(term "2" "m")"#), "{tree}");
}

#[test]
fn parse_tokens_and_test_run_the_hooks() {
    let folder = script().with("Script.tests", support::read("tests/hooks/Script.tests"));
    let tested = folder.run(&["test", "Script.g4", "--hooks", "script.rs"]);
    assert_eq!((tested.code, tested.stderr.as_str()), (Some(0), ""));

    let tokens = folder.run(&["tokens", "Script.g4", "--hooks", "script.rs", "--text", "a\n #b"]);
    expect![[r##"
        1:1      NAME             "a"
        1:2      NEWLINE          "\n "
        2:2      INDENT           ""
        2:2      Hidden           "#"  skipped
        2:3      NAME             "b"
        2:4      NEWLINE          ""
        2:4      DEDENT           ""
    "##]]
    .assert_eq(&tokens.stdout);
    assert!(tokens.failure(1).contains("this comment is never closed"));

    expect![[r#"
        <text>:1:3: error: missing `}` to close the `{` on line 1
    "#]]
    .assert_eq(&errors(&folder, "parse Script.g4 --hooks script.rs --format none --text {a"));
}

#[test]
fn an_imported_grammar_gives_the_same_parser() {
    let folder = script().with("script.tests", support::read("tests/hooks/Script.tests"));
    assert_eq!(folder.run(&["import", "Script.g4", "-o", "script.ll1"]).code, Some(0));
    expect![[r##"
        // Each piece of code in it is of another kind.

        // As in ANTLR, the earlier alternative wins, and so does the earlier token.
        ordered;
        ordered tokens;

        // The hooks stand for this code:
        //   on_token: superClass = ScriptBase
        //   is_strict: {this.isStrict()}?
        //   strict_true: { this.strict = true; }
        //   is_before: {!this.isBefore('.')}?
        //   is_regex_possible: {this.isRegexPossible()}?
        //   open_text: {this.openText();}
        //   is_in_text: {this.isInText()}?
        //   close_text: {this.closeText();}
        //   depth_up: {this.depth++;}
        //   depth_down: {this.depth--;}
        //   read_comment: {this.readComment();}
        //   is_no_stop: {this.isNoStop()}?
        //   on_newline: {this.onNewline();}
        //   next_say: {this.next("say")}?
        //   are_distinct: {this.areDistinct()}?

        file = line* $;

        line = statement NEWLINE (INDENT line+ DEDENT)? | NEWLINE;

        statement
          = @when(next_say) NAME value  #say
          | LET NAME                    #let
          | value+ @when(are_distinct)  #list
          ;

        value
          = NAME
          | NUMBER
          | REGEX
          | COMMENT_MARK
          | "/"
          | ".."
          | "{" value* "}"
          | TEXT_START value* TEXT_END
          ;

        token LET = /let(?{is_strict})/;
        skip PRAGMA = "%strict" -> do strict_true;
        token NAME = /[a-z]+/;
        token NUMBER = /[0-9]+(?:\.(?{!is_before})[0-9]*)?/;
        token REGEX = /\/[^*\/\n](?{is_regex_possible})[^\/\n]*\//;
        token TEXT_START = "${" -> do open_text;
        token TEXT_END = /(?{is_in_text})\}/ -> do close_text;
        token OPEN = "{" -> do depth_up;
        token CLOSE = "}" -> do depth_down;
        token COMMENT_MARK__1 = "#" -> do read_comment, as COMMENT_MARK;
        token COMMENT_MARK__2 = "@" -> as COMMENT_MARK;
        skip NESTED = /(?s)\/\*(?:(?&NESTED)|(?{is_no_stop}).)*?\*\//;
        token NEWLINE = /\n */ -> do on_newline;
        skip SPACE = / +/;
        token COMMENT_MARK = nothing;
        token DEDENT = nothing;
        token INDENT = nothing;
    "##]]
    .assert_eq(&folder.read("script.ll1"));
    assert_eq!(folder.run(&["check", "script.ll1"]).code, Some(0));
    let tested = folder.run(&["test", "script.ll1", "--hooks", "script.rs"]);
    assert_eq!((tested.code, tested.stderr.as_str()), (Some(0), ""));
}

#[test]
fn code_runs_in_the_less_usual_places() {
    let folder = Folder::new();
    for name in ["Nest.g4", "NestLexer.g4", "Nest.tests", "nest.rs"] {
        folder.write(name, support::read(&format!("tests/hooks/{name}")));
    }
    let tested = folder.run(&["test", "Nest.g4", "--hooks", "nest.rs"]);
    assert_eq!((tested.code, tested.stderr.as_str()), (Some(0), ""));

    let start = folder.run(&["hooks", "Nest.g4"]).success();
    assert!(start.contains("{this.one();} runs once for each token"), "{start}");
    assert_eq!(start.matches("{ this.enter(); }").count(), 2, "{start}");
}

#[test]
fn a_rule_stays_one_token_if_it_is_lazy_or_has_too_many_ways() {
    let grammar = format!(
        "lexer grammar L; A: 'a' {} {{a();}}; C: '<' TEXT ('>' | EOF {{c();}}); fragment TEXT: .*?;",
        "('b' {b();})? ".repeat(40)
    );
    let imported = Folder::new().with("L.g4", grammar).run(&["import", "L.g4"]).stdout;
    for part in [
        "-> do b, do a;",
        r"token C = /<(?&TEXT)(?:>|\z)/ -> do c;",
        "{a();}\n",
        "{b();} runs once for each token",
        "{c();} runs once for each token",
    ] {
        assert!(imported.contains(part), "{part} is not in {imported}");
    }
}

#[test]
fn code_is_refused_without_hooks() {
    let folder =
        script().with("g.ll1", "s = 'a' @when(p) @do(q);").with("idle.ll1", "s = 'a' @do(q);");
    assert!(folder.run(&["check", "Script.g4"]).failure(1).contains("`ellone hooks`"));
    expect![[r#"
        Script.g4:4:24: error: this `superClass` cannot run, and it may change the tokens or the parse
        Script.g4:10:7: error: this predicate cannot run, and the parser would differ without it
        Script.g4:12:14: error: this predicate cannot run, and the parser would differ without it
        Script.g4:16:20: error: this predicate cannot run, and the tokens would differ without it
        Script.g4:17:24: error: this action cannot run, and it may change the tokens
        Script.g4:19:26: error: this predicate cannot run, and the tokens would differ without it
        Script.g4:20:26: error: this predicate cannot run, and the tokens would differ without it
        Script.g4:21:19: error: this action cannot run, and it may change the tokens
        Script.g4:22:14: error: this predicate cannot run, and the tokens would differ without it
        Script.g4:22:37: error: this action cannot run, and it may change the tokens
        Script.g4:23:18: error: this action cannot run, and it may change the tokens
        Script.g4:24:18: error: this action cannot run, and it may change the tokens
        Script.g4:25:20: error: this action cannot run, and it may change the tokens
        Script.g4:26:29: error: this predicate cannot run, and the tokens would differ without it
        Script.g4:27:24: error: this action cannot run, and it may change the tokens
    "#]].assert_eq(&errors(&folder, "check Script.g4"));
    expect![[r#"
        g.ll1:1:15: error: `p` is a hook, so the grammar needs a hooks file
    "#]]
    .assert_eq(&errors(&folder, "generate g.ll1"));
    expect![[r#"
        g.ll1:1:15: error: `p` is a hook in Rust, which this command cannot run as it is
    "#]]
    .assert_eq(&errors(&folder, "parse g.ll1 --text a"));

    let idle = folder.run(&["parse", "idle.ll1", "--text", "a"]);
    assert!(
        idle.code == Some(0) && idle.stderr.contains("each `@do` is dropped"),
        "{}",
        idle.stderr
    );
}

#[test]
fn a_method_that_is_not_written_does_not_pass() {
    let folder = script();
    assert_eq!(folder.run(&["hooks", "Script.g4", "-o", "start.rs"]).code, Some(0));
    let unwritten = errors(&folder, "generate Script.g4 --hooks start.rs");
    assert_eq!(
        unwritten.matches("is not written yet").count(),
        folder.read("start.rs").matches("pub fn").count()
    );

    let before = folder.read("script.rs");
    folder.run(&["hooks", "Script.g4", "-o", "script.rs"]).failure(2);
    assert_eq!(folder.read("script.rs"), before);
}

#[test]
fn a_method_must_fit_its_hook() {
    let grammar =
        "token A = /a(?{a})/ -> do b; s = A @when(c) @when(d) @when(e) @when(f) @do(g) @when(h);";
    let hooks = "pub struct Hooks;\nimpl Hooks {
pub fn a(ahead: Ahead) -> bool { true }
pub fn b(token: &Draft) { token.skip() }
fn c() -> bool { true }
pub fn d(&mut self) -> bool { true }
pub fn e(&self) { }
pub fn f(count: usize) -> bool { true }
pub fn g(&mut self) -> bool { true }
}";
    let folder = Folder::new().with("g.ll1", grammar).with("h.rs", hooks);
    expect![[r#"
        g.ll1:1:85: error: the hooks file has no method `h`
        h.rs:3:10: error: `a` is a predicate in a pattern, so it can take only `progress: Progress<'_>`
        h.rs:4:10: error: `b` is an action of a token, so it can take only `token: &mut Draft<'_>`
        h.rs:5:4: error: `c` is a predicate in a rule, so it must be `pub`
        h.rs:6:8: error: `d` is a predicate in a rule, so it cannot change the state: write `&self`
        h.rs:7:8: error: `e` is a predicate in a rule, so it must return `bool`
        h.rs:8:10: error: `f` is a predicate in a rule, so it can take only `ahead: &Ahead<'_>` or `children: Children<'_>`
        h.rs:9:8: error: `g` is an action in a rule, so it can return nothing
    "#]].assert_eq(&errors(&folder, "check g.ll1 --hooks h.rs"));

    let folder = folder.with("empty.rs", "").with("open.rs", "pub struct Hooks;\nimpl Hooks {");
    expect![[r#"
        empty.rs:1:1: error: a hooks file must declare `pub struct Hooks`
    "#]]
    .assert_eq(&errors(&folder, "check g.ll1 --hooks empty.rs"));
    expect![[r#"
        open.rs:2:12: error: this is not Rust: a bracket, a quote or a comment is left unmatched
    "#]]
    .assert_eq(&errors(&folder, "check g.ll1 --hooks open.rs"));
}

#[test]
fn a_token_that_a_hook_may_change_is_not_unused() {
    let grammar = "token ACTS = 'a' -> do act; token IS_NAMED = 'b'; token IDLE = 'c'; s = 'd';";
    let hooks = "pub struct Hooks; impl Hooks {
        pub fn act(token: &mut Draft) { token.skip() }
        pub fn on_token(token: &mut Draft) { if token.kind() == TokenKind::IsNamed { token.skip() } }
    }";
    let folder = Folder::new().with("g.ll1", grammar).with("h.rs", hooks);
    let checked = folder.run(&["check", "g.ll1", "--hooks", "h.rs", "--message-format", "short"]);
    expect![[r#"
        g.ll1:1:57: warning: the token `IDLE` is never used
    "#]]
    .assert_eq(&checked.stderr);
}

#[test]
fn a_predicate_looks_back_on_the_tokens_as_a_repair_has_left_them() {
    let grammar = "skip Space = /\\s+/; s = ('(' 'a' ')' @when(ends_line))*;";
    let hooks = "#[derive(Default)] pub struct Hooks;
        impl Hooks { pub fn ends_line(ahead: &super::Ahead) -> bool { ahead.gap(0).contains('\\n') } }";
    let folder = Folder::new().with("g.ll1", grammar).with("h.rs", hooks);
    let folder = folder.with("input", "()\n(a)\n(a)\n(a a)\n(a)\n(a)\n");
    expect![[r#"
        input:1:2: error: missing `a`
        input:4:4: error: expected `)`, found `a`
    "#]]
    .assert_eq(&errors(&folder, "parse g.ll1 --hooks h.rs --format none input"));
}

#[test]
fn a_predicate_of_antlr_right_after_a_token_chooses_nothing() {
    let grammar = "grammar G; s : (late | early | 'a' 'b' | 'c' 'b') EOF ; a : 'a' ;
        late : a {this.no()}? 'b' ; early : 'c'+ {this.no()}? 'b' ;";
    let hooks = "#[derive(Default)] pub struct Hooks; impl Hooks { pub fn no() -> bool { false } }";
    let folder = Folder::new().with("G.g4", grammar).with("h.rs", hooks);
    let parsed =
        folder.run(&["parse", "G.g4", "--hooks", "h.rs", "--format", "sexpr", "--text", "cb"]);
    assert_eq!(parsed.stdout, "(s \"c\" \"b\")\n");

    let demanded = errors(&folder, "parse G.g4 --hooks h.rs --format none --text ab");
    assert_eq!(demanded, "<text>:1:2: error: the predicate `no` does not hold here\n");
    assert_eq!(folder.run(&["import", "G.g4", "-o", "g.ll1"]).code, Some(0));
    assert_eq!(errors(&folder, "parse g.ll1 --hooks h.rs --format none --text ab"), demanded);
}

#[test]
fn what_cannot_keep_the_state_is_refused() {
    let hooks = "pub struct Hooks; impl Hooks { pub fn p(&self) -> bool { true } pub fn q(&mut self) { run() } }";
    let folder = Folder::new()
        .with("h.rs", hooks)
        .with("guard.ll1", "s = &(t) t | 'b' @do(q); t = 'a' @when(p);")
        .with("g.ll1", "s = 'a' @do(q) @when(p);");
    expect![[r#"
        guard.ll1:1:7: error: a guard cannot look through a predicate that needs the state or the children
    "#]].assert_eq(&errors(&folder, "check guard.ll1 --hooks h.rs"));
    expect![[r#"
        g.ll1:1:13: error: panic mode cannot keep the state or the children that this hook needs
    "#]]
    .assert_eq(&errors(&folder, "generate g.ll1 --hooks h.rs --recovery synch"));
}

#[test]
fn failures_of_the_hooks_point_into_their_file() {
    let hooks = |body| {
        format!(
            "#[derive(Default)]\npub struct Hooks;\nimpl Hooks {{\npub fn p() -> bool {{ {body} }}\n}}\n"
        )
    };
    let folder = Folder::new().with("g.ll1", "s = 'a' @when(p);").with("wrong.rs", hooks("1"));
    let wrong = folder.run(&["parse", "g.ll1", "--hooks", "wrong.rs", "--text", "a"]).failure(1);
    assert!(wrong.contains("wrong.rs:4:") && wrong.contains("the hooks do not compile"), "{wrong}");

    let folder = folder.with("panics.rs", hooks("println!(\"asked\"); todo!()"));
    let arguments = ["parse", "g.ll1", "--hooks", "panics.rs", "--text", "a"];
    let missing =
        outcome(folder.command(&arguments).env("RUSTC", "no-such-compiler"), b"").failure(2);
    assert!(missing.contains("needs the Rust compiler"), "{missing}");

    let panicked = folder.run(&arguments).failure(1);
    for part in ["asked", "panics.rs:4:", "a hook has ended the parser"] {
        assert!(panicked.contains(part), "{panicked}");
    }
    // The program has been kept.
    let again =
        outcome(folder.command(&arguments).env("RUSTC", "no-such-compiler"), b"").failure(1);
    assert!(again.contains("asked"), "{again}");
}

#[test]
fn a_lexer_whose_hooks_make_no_progress_ends_at_its_limit() {
    let hooks = "#[derive(Default)] pub struct Hooks;
        impl Hooks { pub fn on_token(token: &mut super::Draft) { token.set_length(0) } }";
    let folder = Folder::new().with("g.ll1", "s = 'a'*;").with("h.rs", hooks);
    let errors = errors(&folder, "parse g.ll1 --hooks h.rs --format none --text a");
    assert!(errors.contains("limit of 10,000 empty tokens"), "{errors}");
}
