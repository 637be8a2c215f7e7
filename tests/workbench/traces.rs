//! The three methods of `trace`.

use crate::{assert_has, exercise, json, read, run, run_with};

/// Each step's action, with the body of its production.
fn actions(grammar: &str, line: &str, input: &str) -> String {
    let trace = json(grammar, &format!("trace {line}"), &["--text", input]);
    let steps =
        trace["steps"].as_array().unwrap().iter().zip(trace["productions"].as_array().unwrap());
    let actions = steps.map(|(step, production)| {
        let body = production["body"].as_array().into_iter().flatten();
        let words = [&step["action"]].into_iter().chain(body).map(|word| word.as_str().unwrap());
        Vec::from_iter(words).join(" ")
    });
    Vec::from_iter(actions).join(", ")
}

#[test]
fn backtracking_shows_what_it_undoes() {
    assert_eq!(
        actions(&exercise("backtrack"), "--method backtrack", "c a d"),
        "derive c A d, match, derive a b, match, mismatch, backtrack a b, derive a, match, match, accept"
    );
    let errors = run(&exercise("backtrack"), "trace --method backtrack --text cabb").failure(1);
    assert_has(&errors, "<text>:1:4");
    let errors =
        run(&exercise("left-recursive-indirect"), "trace --method backtrack --text b").failure(1);
    assert_has(&errors, "`S` is left-recursive (S → A → S)");
}

#[test]
fn shift_reduce_gives_the_rightmost_derivation() {
    assert_eq!(
        actions(&exercise("shift-reduce-nested"), "--method shift-reduce", "( ( a ) )"),
        "shift, shift, shift, reduce a, shift, reduce ( S ), shift, reduce ( S ), accept"
    );
    let text =
        run(&exercise("shift-reduce-flat"), "trace --method shift-reduce --text abywx").success();
    assert_has(&text, "  S\n⇒ A y B\n⇒ A y w x\n⇒ a b y w x\n");
}

#[test]
fn shift_reduce_names_its_conflicts() {
    let trace =
        |grammar: &str, input| run_with(grammar, "trace --method shift-reduce --text", &[input]);
    let sum = exercise("ambiguous-sum");
    assert_has(&trace(&sum, "n + n + n").failure(1), "error: shift/reduce conflict on `+`");
    assert_has(&trace(&sum, "n + n").failure(0), "warning: shift/reduce conflict on `+`");
    assert_has(
        &trace("S -> A | B\nA -> a\nB -> a", "a").failure(1),
        "reduce/reduce conflict on `$`",
    );
    // LALR(1) would merge the two states after `c`.
    trace("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c", "b c e").success();
}

#[test]
fn the_predictive_parser_never_chooses_silently() {
    let errors = run(&exercise("left-recursive"), "trace --text id").failure(1);
    assert_has(&errors, "left recursion");
    assert_eq!(
        actions(&exercise("needs-two-tokens"), "--rewrite", "a a b"),
        "derive B A', derive a B, match, derive, derive C, derive a b, match, match, accept"
    );
    let dangling = exercise("dangling-else");
    let input = "if expr then if expr then other else other";
    assert!(actions(&dangling, "--method ll", input).ends_with("match, conflict"));
    let preferred = dangling.replace("else", "@prefer else");
    assert!(
        actions(&preferred, "--method ll", input).ends_with("derive other, match, derive, accept")
    );
}

#[test]
fn a_real_grammar_goes_the_way_of_its_parser() {
    let grammar = r#"e = e op e | "1"; inline op = "-" | "^"; precedence { left "-"; right "^"; }"#;
    assert_eq!(
        actions(grammar, "--method shift-reduce", "1-1^1"),
        "shift, reduce 1, shift, reduce -, shift, reduce 1, shift, reduce ^, shift, reduce 1, \
         reduce e op e, reduce e op e, accept"
    );
    assert!(
        actions(grammar, "--method ll", "1-1-1")
            .starts_with("derive e op e, derive e op e, derive 1")
    );
    assert_eq!(
        actions(grammar, "--method ll", "1?-"),
        "derive e op e, derive 1, match, skip-input, derive -, match, skip-top, end"
    );
    let python = "match = 1\nmatch match:\n    case [a]:\n        pass\n";
    assert_has(
        &run_with(&read("grammars/python.ll1"), "trace --text", &[python]).success(),
        "accept",
    );
}

#[test]
fn after_an_error_each_step_is_still_the_tables() {
    let grammar = r#"skip S = " "; e = e "+" t | t; t = t "*" f | f; f = "(" e ")" | "n";"#;
    let table = json(grammar, "table", &[]);
    for input in ["( n + * n )", "n n + ) n", "* ( + n", "n + ( n * ) + n (", ") n ? + n"] {
        let trace = json(grammar, "trace", &["--text", input]);
        for (number, step) in trace["steps"].as_array().unwrap().iter().enumerate() {
            let top = step["stack"].as_array().unwrap().last().unwrap().as_str().unwrap();
            let Some(row) = table["table"].get(top) else { continue };
            let token = &step["input"][0];
            let is_synch = table["synch"][top].as_array().unwrap().contains(token);
            match row.get(token.as_str().unwrap()).and_then(|cell| cell.as_array()) {
                Some(cell) => assert!(cell.contains(&trace["productions"][number]["body"])),
                None if is_synch => assert_eq!(step["action"], "skip-top", "{input}"),
                None => assert_eq!(step["action"], "skip-input", "{input}"),
            }
        }
    }
}

#[test]
fn soft_keywords_and_split_tokens_are_what_the_parser_makes_of_them() {
    let grammar = r#"token Name = /[a-z]+/; soft "of"; split ">>";
        s = t (">>" "of")?; t = Name ("<" t ">")?;"#;
    for method in ["ll", "backtrack", "shift-reduce", "ll --rewrite"] {
        let line = format!("trace --method {method} --text of<a<b>>>>of");
        assert_has(&run(grammar, &line).success(), "of < a < b > > >> of $");
    }
}
