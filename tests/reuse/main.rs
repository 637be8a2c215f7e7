//! Parameters, flags and imports.

#[path = "../cli/support.rs"]
mod cli;
mod imports;
mod random;
#[path = "../support/mod.rs"]
mod support;

use cli::Folder;
use ellone::Recovery;
use support::cases;

#[test]
fn trees() {
    cases::check("tests/reuse/trees.txt", Recovery::Repair, cases::trees_and_errors);
}

#[test]
fn errors() {
    cases::check_messages("tests/reuse/errors.txt", true);
}

/// With so many conflicts, one last trial orders all their rules together.
#[test]
fn a_fix_for_many_instances_edits_each_rule_once_and_in_order() {
    let mut grammar = "s = early".to_owned();
    let mut rules = String::new();
    for index in 0..20 {
        grammar += &format!(" 'x{index}' r{index}<'a'> ',' r{index}<'b'>");
        rules += &format!("r{index}<x> = x 'y'? | x;\n");
    }
    grammar += &format!(";\n{rules}early = 'c' | 'c';");
    let errors = support::try_grammar(&grammar).err().unwrap();
    assert!(
        errors.contains("@ordered r19<x>") && !errors.contains("@ordered @ordered"),
        "{errors}"
    );
}

/// Each grammar on the page begins with a comment that names its file.
#[test]
fn the_page_is_true() {
    let mut folder = Folder::new();
    let page = support::read("docs/reuse.md");
    for grammar in page.split("```").filter_map(|block| block.strip_prefix("ll1\n")) {
        folder = folder.with(&grammar.lines().next().unwrap()["// ".len()..], grammar);
    }
    let actual = folder.rerun_transcripts(&page);
    expect_test::expect_file![support::path("docs/reuse.md")].assert_eq(&actual);
}

#[test]
fn the_workbench_shows_instances_as_rules_that_can_be_read_back() {
    let grammar = "s = list<e<true>, ','> ';' list<e<false>, '+'> never<false>?;
        list<x, between> = x ++ between;
        e<nests> = @if(nests) '(' e<nests> ')' #group | 'x';
        never<on> = @if(on) 'y';";
    let folder = Folder::new().with("g.ll1", grammar);
    folder.write("plain.ll1", folder.run(&["rewrite", "g.ll1"]).success());
    for sample in folder.run(&["sample", "g.ll1", "--count", "10"]).success().lines() {
        folder.run(&["parse", "plain.ll1", "--text", sample]).success();
        folder.run(&["trace", "g.ll1", "--text", sample]).success();
    }
    // This one has a conflict, so its trace follows the parser's tree.
    folder.write(
        "far.ll1",
        "s = e<true> ';' e<false>; e<p> = @if(p) '(' e<p> ')' | e<p> '!' | 'x' | 'y' $;",
    );
    for method in ["ll", "shift-reduce"] {
        folder.run(&["trace", "far.ll1", "--text", "(x!);y", "--method", method]).success();
    }
    for command in ["sets", "table"] {
        assert!(folder.run(&[command, "g.ll1"]).success().contains("e_false"));
    }
    folder.run(&["report", "g.ll1", "-o", "report.html"]).success();
    assert!(
        folder.run(&["parse", "g.ll1", "--rule", "e", "--text", "x"]).failure(2).contains("flags")
    );
}
