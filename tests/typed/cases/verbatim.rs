// These shadow the names that the generated file uses or exports.
struct Result<T>(T);
#[allow(hidden_glob_reexports)]
struct Token(usize);
struct Option;
struct Vec;
struct Range;
struct Ok;
mod core {}

#[derive(Debug, PartialEq)]
enum Sign {
    Minus,
}

struct Scratch<'a>(&'a mut String);

fn beside(text: &str) -> usize {
    text.len()
}

fn is_long(mut ahead: Ahead<'_>) -> bool {
    ahead.next().is_some_and(|token| token.text().len() > 3)
}

pub fn check() {
    let _ = (Option, Vec, Range, Ok);
    let mut text = String::new();
    let ctx = &mut Scratch(&mut text);
    assert_eq!(evaluate("", ctx).unwrap(), ('}', "{", "}\""));
    assert_eq!(evaluate_lines("", ctx).unwrap(), "one\n      two {{ three {% four %}");
    assert_eq!(evaluate_paths("abc", ctx).unwrap().0.0, 8);
    assert_eq!(evaluate_sign("a", ctx).unwrap(), Sign::Minus);
    assert_eq!(evaluate_awkward("a b c d e", ctx).unwrap(), r#"a ("b", "c", "d", "e")"#);
    assert_eq!(evaluate_captured(" @a", ctx).unwrap(), "1..3 of  @a");
    assert!(evaluate_guarded("long", ctx).unwrap() && !evaluate_guarded("no", ctx).unwrap());
    assert_eq!(text, "!");
}
