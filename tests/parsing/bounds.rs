//! Inputs that would never end if the engine's work were not bounded.

use ellone::Recovery;

use crate::support;

fn errors(grammar: &str, input: &str, recovery: Recovery) -> Vec<String> {
    support::grammar(grammar)
        .interpret(|parser| support::interpret(parser, input, recovery).errors)
        .unwrap()
}

#[test]
fn nested_guards_are_not_exponential() {
    let grammar = r#"e = &(t "+") t "+" e | &(t "-") t "-" e | t; t = "(" e ")" | "x";"#;
    let nested = format!("{}x{}", "(".repeat(5_000), ")".repeat(5_000));
    assert_eq!(errors(grammar, &nested, Recovery::Repair), [""; 0]);
    let broken = format!("{}x+{}", "(".repeat(40), ")".repeat(40));
    assert_eq!(errors(grammar, &broken, Recovery::Repair).len(), 1);
}

#[test]
fn a_guard_in_a_loop_is_not_quadratic() {
    let grammar = r#"s = (&("x"* "!") "x" | "x")* "!"?;"#;
    assert_eq!(errors(grammar, &"x".repeat(50_000), Recovery::Repair), [""; 0]);
}

#[test]
fn after_a_thousand_errors_the_rest_is_one() {
    let grammar = r#"s = ("(" "a" "b" "c" ")")*;"#;
    let input = "(abc)(abc)(abbc)".repeat(1_200);
    for recovery in [Recovery::Repair, Recovery::Synch] {
        let errors = errors(grammar, &input.replace("bb", "b?"), recovery);
        assert_eq!(errors.len(), 1_001);
        assert!(
            errors[999].contains("expected `c`, found `?`")
                && errors[1_000].contains("too many errors"),
            "{}",
            errors[1_000]
        );
    }
}

#[test]
fn errors_in_a_long_right_recursive_list_are_all_found() {
    let input = format!("{}a.", "ab.".repeat(500)).repeat(40);
    assert_eq!(errors("S -> I S | ε\nI -> a b .", &input, Recovery::Repair).len(), 40);
}

#[test]
fn look_ahead_through_doubling_nullable_rules_ends() {
    let rules = String::from_iter((0..40).map(|n| format!("A{n} -> A{0} A{0} | ε\n", n + 1)));
    assert!(ellone::unstable::Grammar::new(&format!("{rules}A40 -> a")).is_err());
}

#[test]
fn brackets_that_never_close_are_soon_given_up() {
    let guarded = r#"e = &(t "+") t "+" e | t; t = "(" e ")" | "x";"#;
    let far = r#"s = p "=" | t ";"; p = "x" | "(" p ")"; t = "x" | "(" t ")"; ordered;"#;
    for grammar in [guarded, far] {
        assert_eq!(errors(grammar, &"(".repeat(50_000), Recovery::Repair).len(), 1);
    }
}

#[test]
fn far_look_ahead_is_not_repeated_for_each_bracket() {
    let grammar = r#"c = e "<" e | "(" c ")"; e = "x" | "(" e ")";"#;
    let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(30_000));
    for input in [format!("{open}x<x{close}"), format!("{open}x{close}<x")] {
        assert_eq!(errors(grammar, &input, Recovery::Repair), [""; 0]);
    }
}

#[test]
fn far_look_ahead_does_not_read_a_deep_stack_again_and_again() {
    let grammar = r#"s = l "b"* "!"; l = item l | item; item = "a" ("b"* "c")?; ordered;"#;
    assert_eq!(
        errors(grammar, &format!("{}!", "abbbbbc".repeat(10_000)), Recovery::Repair),
        [""; 0]
    );
}

#[test]
fn far_look_ahead_finds_the_owners_of_thousands_of_elses() {
    let grammar = r#"s = "i" s "e" s | "i" s | "x"; ordered;"#;
    let nest = format!("{}x{}", "i".repeat(2_000), "ex".repeat(1_000));
    assert_eq!(errors(grammar, &nest, Recovery::Repair), [""; 0]);
}

#[test]
fn far_look_ahead_past_its_budget_is_one_error() {
    let grammar = r#"ordered; s = e "!" | "x"+ "?"; e = "x" e e e | "x" e e | "x";"#;
    let run = |length| "x".repeat(length) + "?";
    assert_eq!(errors(grammar, &run(200), Recovery::Repair), [""; 0]);
    let errors = errors(grammar, &run(2_000), Recovery::Repair);
    assert!(errors.len() == 1 && errors[0].contains("limit of steps"), "{errors:?}");
}

#[test]
fn expected_tokens_are_exact_after_input_with_hundreds_of_readings() {
    let grammar = "ordered; s = 'b' 'b'* u?? | 'b' t | t; t = 'a'+ 'a' ++ 'a' | v ** 'b' u 'a';
        u = 'a' s | 'a' t | 'a' | 'b'; v = 'a'?;";
    let errors = errors(grammar, &format!("b{}d", "a".repeat(25)), Recovery::None);
    assert!(errors[0].contains("[`b` `a` the end of the input]"), "{errors:?}");
}

#[test]
fn expected_tokens_are_exact_deep_in_a_far_look_ahead() {
    let grammar = r#"s = a | b; a = "(" a ")" | "x"; b = "(" b "]" | "y";"#;
    let errors = errors(grammar, &format!("{}?", "(".repeat(600)), Recovery::None);
    assert!(errors[0].contains("[`(` `x` `y`]"), "{errors:?}");
}
