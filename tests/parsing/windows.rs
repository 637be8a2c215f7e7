//! Errors in long inputs, where the tree is built in stretches between them.

use ellone::Recovery;

use crate::support::{self, Case, Outcome};

const LISTS: &str = r#"
    skip Space = /\s+/;
    list = "[" item ** "," "]";
    item = "x" | "{" item ** "," "}" | "old" @error("`old` is gone");"#;

/// More tokens than a trial of a repair parses.
const FAR: usize = 20_000;

fn items(count: usize) -> String {
    "x, ".repeat(count)
}

fn places(outcome: &Outcome) -> Vec<&str> {
    outcome.errors.iter().map(|error| error.split(" @ ").next().unwrap()).collect()
}

#[test]
fn errors_far_apart_leave_the_rest_of_the_tree_as_it_was() {
    let far = items(FAR);
    let broken = format!("[x x,\n{far}\n{{x x, x}},\n{far}\nold,\n{far}\nx");
    let mended = format!("[x, x,\n{far}\n{{x, x, x}},\n{far}\nx,\n{far}\nx]");
    let outcomes = support::agree(&[Case::new(LISTS, Recovery::Repair, [broken, mended])], &[]);
    let [broken, mended] = &outcomes[0][..] else { panic!() };

    let expected = [
        "1:4: expected `,` before `x`",
        "3:4: expected `,` before `x`",
        "5:1: `old` is gone",
        "7:2: missing `]` to close the `[` on line 1",
    ];
    assert_eq!(places(broken), expected);
    let shape = |tree: &str| tree.replace(|character| !"()".contains(character), "");
    assert!(shape(&broken.tree) == shape(&mended.tree));
}

#[test]
fn errors_close_together_are_each_reported() {
    let stretch = format!("{}x\n", items(1_000));
    let input = format!("[{}x]", stretch.repeat(80));
    let cases = [Recovery::Repair, Recovery::Synch].map(|way| Case::new(LISTS, way, [&input]));
    for outcomes in support::agree(&cases, &[]) {
        let lines = places(&outcomes[0]).into_iter().map(|place| place.split(':').next().unwrap());
        let lines = Vec::from_iter(lines.map(|line| line.parse::<usize>().unwrap()));
        assert_eq!(lines.len(), 80);
        assert!(lines.iter().enumerate().all(|(index, &line)| line.abs_diff(index + 1) <= 1));
    }
}

#[test]
fn a_closer_that_was_lost_far_back_is_placed_by_indentation() {
    let later = "  x,\n".repeat(FAR);
    let input =
        format!("[\n  {{\n    {{\n      x\n    ,\n{}    x\n  }}\n]", later.replace("  ", "    "));
    let outcomes = support::agree(&[Case::new(LISTS, Recovery::Repair, [input])], &[]);
    assert_eq!(places(&outcomes[0][0]), ["4:8: missing `}` to close the `{` on line 3"]);
}

#[test]
fn an_error_deep_in_a_nest_keeps_the_nest() {
    let nest = |inner: &str| format!("[{}{inner}{}]", "{".repeat(3 * FAR), "}".repeat(3 * FAR));
    let inputs = [nest("x x"), nest("x, x"), format!("[{}", "{".repeat(3 * FAR))];
    let outcomes = support::agree(&[Case::new(LISTS, Recovery::Repair, inputs)], &[]);
    let [broken, mended, unclosed] = &outcomes[0][..] else { panic!() };
    assert_eq!(broken.errors.len(), 1);
    assert!(broken.tree.replace(r#""""#, r#"",""#) == mended.tree);
    assert_eq!(unclosed.errors.len(), 1);
    assert_eq!(unclosed.tree.matches("(item").count(), 3 * FAR);
}
