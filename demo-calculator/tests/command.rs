//! Runs the calculator as its user does.

use std::io::Write;
use std::process::{Command, Stdio};

/// The exit code, standard output and standard error.
fn run(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_demo-calculator"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("2*(3+4)", "14"),
        ("8-3-2", "3"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("2^-1", "0.5"),
        ("7%4/2", "1.5"),
        ("max(1, sqrt(16), 2)", "4"),
    ];
    for (expression, value) in cases {
        assert_eq!(run(&[expression], ""), (0, format!("{value}\n"), String::new()));
    }
}

#[test]
fn every_syntax_error_is_shown() {
    let errors = "\
1:6: missing operand
  (1 + * 2) * (3 4)
       ^
1:16: missing operator
  (1 + * 2) * (3 4)
                 ^
";
    assert_eq!(run(&["(1 + * 2) * (3 4)"], ""), (1, String::new(), errors.into()));
}

#[test]
fn lines_share_variables_and_outlive_an_error() {
    let error = "1:5: division by zero\n  1 + r/0\n      ^^^\n";
    assert_eq!(run(&[], "r = 3\r\n\n1 + r/0\nr * r"), (1, "3\n9\n".into(), error.into()));
}

#[test]
fn an_unfinished_line_goes_on_in_the_next() {
    assert_eq!(run(&[], "max(1 +\n\n2,\n0)\n4"), (0, "3\n4\n".into(), String::new()));
    let errors = "1:3: missing operator\n  1 2 +\n    ^\n";
    let (code, values, printed) = run(&[], "1 2 +\n5");
    assert!((code, &*values) == (1, "5\n") && printed.starts_with(errors), "{printed}");
    assert_eq!(
        run(&[], "1 +\n"),
        (1, String::new(), "1:4: missing operand\n  1 +\n     ^\n".into())
    );
}

#[test]
fn depth_and_length_cost_no_stack() {
    let count = 1_000_000;
    let input = format!("{}1\n{}7{}", "1+".repeat(count - 1), "(".repeat(count), ")".repeat(count));
    assert_eq!(run(&[], &input), (0, "1000000\n7\n".into(), String::new()));
}

#[test]
fn the_tree_is_drawn() {
    let tree = "\
Line
└─ Add
   ├─ Number
   │  └─ \"1\"
   ├─ \"+\"
   └─ Variable
      └─ \"x\"
";
    assert_eq!(run(&["--tree", "1+x"], ""), (0, tree.into(), String::new()));
}
