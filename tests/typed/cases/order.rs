/// Is neither `Clone`, `Default` nor `Debug`.
struct Unique(usize);

#[derive(Debug, PartialEq)]
struct Refusal<'src>(&'src str);

fn note<'src>(log: &mut Vec<String>, text: &'src str) -> Result<Unique, Refusal<'src>> {
    log.push(text.to_owned());
    if text == "no" || text.starts_with("<bad") {
        Err(Refusal(text))
    } else {
        Ok(Unique(text.len()))
    }
}

pub fn check() {
    children_come_first();
    errors();
    labels();
    deep_and_long_input();
}

fn run(source: &str) -> (Result<(), Error<Refusal<'_>>>, String) {
    let mut log = Vec::new();
    (evaluate(source, &mut log), log.join(", "))
}

fn children_come_first() {
    assert_eq!(run("SAY [a [b] c];").1, "a, b, c, say 6");
    assert_eq!(run("SKIP [ <a [b]> c ]; SAY de;").1, "a, b, <a [b]>, c, de, say 2");
    assert_eq!(run("TRY a? TRY b!").1, "a, calm, b, loud");
    assert!(matches!(run(""), (Ok(()), log) if log.is_empty()));
    assert_eq!(evaluate_difference("8-3-(4-2)", &mut Vec::new()).unwrap(), 3);
}

fn errors() {
    for broken in ["SAY a; SAY ;", "SAY a; OLD b;"] {
        assert!(matches!(run(broken), (Err(Error::Syntax(_)), log) if log.is_empty()));
    }
    let failure = |source| match run(source) {
        (Err(Error::Action { error, span }), log) => (error.0, span, log),
        other => panic!("{other:?}"),
    };
    assert_eq!(failure("SAY [a no b];"), ("no", 7..9, "a, no".to_owned()));
    assert_eq!(failure("SAY [ <bad a> ];").1, 6..13);
    let error = evaluate_difference("1 - 99999999999999999999", &mut Vec::new());
    assert!(matches!(error, Err(Error::Action { span, .. }) if span == (4..24)));
}

fn labels() {
    let ctx = &mut Vec::new();
    let table = evaluate_table("a=1, b=(2-4) : 7 @cd @e -", ctx).unwrap();
    assert_eq!(table, (vec![("a", 1), ("b", -2)], Some(7), vec![3, 2, 24]));
    assert_eq!(evaluate_table("", ctx).unwrap(), (vec![], None, vec![]));
    assert_eq!(evaluate_far("a b c d e f!", ctx).unwrap(), (6, 0));
    assert_eq!(evaluate_far("a b c d e f.", ctx).unwrap(), (0, 6));
    assert_eq!(evaluate_grown("a b c", ctx).unwrap(), ["a", "b", "c"]);
}

fn deep_and_long_input() {
    const COUNT: usize = 1_000_000;
    let value = |source: String| evaluate_difference(&source, &mut Vec::new()).unwrap();
    assert_eq!(value("1+".repeat(COUNT - 1) + "1"), COUNT as i64);
    assert_eq!(value("(".repeat(COUNT) + "7" + &")".repeat(COUNT)), 7);
}
