//! `ellone fmt`

use std::fs;
use std::path::Path;

use fastrand::Rng;

use crate::cli::{Folder, utf16};
use crate::support::{self, cases};

/// Nothing if the text is refused.
fn formatted(text: &str) -> Option<String> {
    let folder = Folder::new().with("g.ll1", text);
    let outcome = folder.run(&["fmt", "g.ll1"]);
    let written = folder.read("g.ll1");
    if outcome.code != Some(0) {
        assert_eq!((outcome.code, written.as_str()), (Some(1), text));
        assert!(!outcome.stderr.contains("fault in Ellone"), "{text}");
        return None;
    }
    let bare = |text: &str| text.replace(char::is_whitespace, "");
    assert!(bare(&written) == bare(text), "more than white space has changed in\n{text}");
    assert_eq!(
        folder.run(&["fmt", "g.ll1", "--check"]).code,
        Some(0),
        "a second run changes\n{written}"
    );
    Some(written)
}

#[test]
fn the_style() {
    cases::check_grammars("tests/tools/style.txt", |_, grammar| formatted(grammar).unwrap());
}

#[test]
fn our_own_grammars_are_formatted() {
    let folders = ["grammars", "demo-calculator/src", "examples", "templates"];
    let files = folders.iter().flat_map(|folder| support::files_below(folder, "ll1"));
    let files = files.chain(
        ["benches/grammars", "playground/examples"]
            .iter()
            .flat_map(|folder| support::files(folder, "ll1")),
    );
    support::run(Folder::new().command(&["fmt", "--check"]).args(files));
}

#[test]
fn the_grammars_of_the_tests_change_only_in_white_space() {
    for folder in ["tests", "fuzz/seeds"] {
        support::files_below(folder, "ll1").iter().for_each(|path| assert_stable(path));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn so_do_real_grammars() {
    support::files("../shared/data/lalr", "ll1").iter().for_each(|path| assert_stable(path));
}

fn assert_stable(path: &Path) {
    assert!(formatted(&fs::read_to_string(path).unwrap()).is_some(), "{}", path.display());
}

#[test]
fn comments_and_line_breaks_may_stand_anywhere() {
    const WORDS: &str = r#"use a::b ; @describe ( "d" ) token A = /a/ | "b" until "c" -> push m , more ;
        mode m { @start skip B = /b/ ; } ; precedence { left "+" # n ; prefix A ; } soft "x" "y" ;
        pub r < p , q > -> T = & ( A ) x : ( A | ) * ? # n => {1} | @if ( ! p ) l +: r < A , q > ** "," @right | ;
        s |= a_long_name_of_a_rule another_long_name_of_a_rule | a_third_long_name_of_a_rule ? and_the_fourth
        | a_fifth_long_name_of_a_rule ( a_sixth_long_name_of_a_rule | the_seventh_long_name_of_a_rule ) + ;"#;
    const GAPS: [&str; 6] = ["\n", "\n\n\n", " // c\n", "\n/// d\n", " /* e */ ", "\n/* f\n */\n"];
    let mut rng = Rng::with_seed(1);
    let mut taken = 0;
    for round in 0..150 {
        let mut gap =
            || if rng.usize(..2 + round / 4) == 0 { GAPS[rng.usize(..GAPS.len())] } else { " " };
        let text = String::from_iter(WORDS.split_whitespace().flat_map(|word| [word, gap()]));
        taken += usize::from(formatted(&text).is_some());
    }
    assert!(taken > 140, "only {taken} were taken");
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        |text| utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes),
    ];
    for encode in encodings {
        let folder = Folder::new().with("g.ll1", encode("s='é'\n|t;\n"));
        folder.run(&["fmt", "g.ll1"]).success();
        assert_eq!(fs::read(folder.path("g.ll1")).unwrap(), encode("s\n  = 'é'\n  | t\n  ;\n"));
        folder.run(&["fmt", "g.ll1", "--check"]).success();
    }
}

#[test]
fn a_bad_file_stays_as_it_is_and_stops_no_other() {
    let folder =
        Folder::new().with("broken.ll1", "s=(;").with("open.ll1", "s=a").with("good.ll1", "s=a;");
    assert!(folder.run(&["fmt", "good.ll1", "--check"]).failure(1).contains("not formatted"));
    assert_eq!(folder.read("good.ll1"), "s=a;");

    let errors =
        folder.run(&["fmt", "absent.ll1", "broken.ll1", "open.ll1", "good.ll1"]).failure(2);
    assert!(
        ["absent.ll1", "broken.ll1", "missing `;`"].iter().all(|part| errors.contains(part)),
        "{errors}"
    );
    assert_eq!(
        ["broken.ll1", "open.ll1", "good.ll1"].map(|name| folder.read(name)),
        ["s=(;", "s=a", "s = a;\n"]
    );
}

#[test]
fn other_notations_stay_as_they_are() {
    for (name, text) in
        [("g.bnf", "S ->  a"), ("g.ll1", "S ->  a"), ("G.g4", "grammar G; s :  'a';")]
    {
        let folder = Folder::new().with(name, text);
        assert!(folder.run(&["fmt", name]).failure(0).contains("only the `.ll1` notation"));
        assert_eq!(folder.read(name), text);
    }
}
