thread_local! {
    /// How many values are alive, and the most that have been.
    static ALIVE: std::cell::Cell<(usize, usize)> = const { std::cell::Cell::new((0, 0)) };
}

struct Counted(());

impl Counted {
    fn new() -> Self {
        let (now, most) = ALIVE.get();
        ALIVE.set((now + 1, most.max(now + 1)));
        Self(())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let (now, most) = ALIVE.get();
        ALIVE.set((now - 1, most));
    }
}

/// Both functions give the same result, which is returned, and run the same actions.
macro_rules! agreed {
    ($late:ident, $eager:ident, $source:expr) => {{
        let (mut late_log, mut eager_log) = (Vec::new(), Vec::new());
        let result = $eager($source, &mut eager_log);
        assert_eq!(format!("{result:?}"), format!("{:?}", $late($source, &mut late_log)));
        assert_eq!(eager_log, late_log);
        result.unwrap()
    }};
}

pub fn check() {
    values();
    views();
    errors();
    a_loop_forgets_what_nobody_wants();
    deep_input();
}

fn values() {
    agreed!(evaluate, evaluate_eagerly, "let let = let + 2 * 3; { let a = 1 { } ? 1 2 };");
    assert_eq!(agreed!(evaluate_sum, evaluate_sum_eagerly, "<<9 - 1>> >> 1 + 1"), 2);
    assert_eq!(agreed!(evaluate_sides, evaluate_sides_eagerly_, "1 :"), (Some(1), None));
    assert_eq!(agreed!(evaluate_sides, evaluate_sides_eagerly_, ": 2"), (None, Some(2)));
    assert!(agreed!(evaluate_sides_eagerly, evaluate_sides_eagerly_eagerly, "!"));
}

fn views() {
    let found = agreed!(evaluate_views, evaluate_views_eagerly, "@ a.let(1), % %, # 1 b.c, # 2 !,");
    let path = r#"(path "a" "." "let" "(" (sum "1") ")") 2..10"#;
    assert_eq!(found, [path, "13..13 12..15", "b.c", "!"]);
}

fn errors() {
    let run = |source| {
        let mut log = Vec::new();
        (evaluate_eagerly(source, &mut log).unwrap_err(), log)
    };
    let broken = "let a = 1; let b = ; let c = 3";
    let (Error::Syntax(errors), log) = run(broken) else { panic!() };
    assert_eq!(errors.to_string(), parse(broken).unwrap_err().to_string());
    assert_eq!((errors.len(), log), (2, vec!["a is 1".to_owned()]));

    let (error, log) = run("let a = 1; let b = 99999999999999999999; let c = 3;");
    assert!(matches!(error, Error::Action { span, .. } if span == (19..39)));
    assert_eq!(log, ["a is 1"]);
    assert!(matches!(run("let b = 99999999999999999999; let").0, Error::Syntax(_)));
}

fn a_loop_forgets_what_nobody_wants() {
    ALIVE.set((0, 0));
    evaluate_eagerly(&"{ ? 1 2 ? 3 4 };".repeat(10_000), &mut Vec::new()).unwrap();
    assert_eq!(ALIVE.get(), (0, 3));
}

/// The descent back end hands each of these over at another level of precedence.
fn deep_input() {
    const DEPTH: usize = 20_000;
    for (opener, closer, value) in
        [("<", "> ", 1), ("1 * <", "> + 1", DEPTH + 1), ("0 + <", "> * 1", 1)]
    {
        let source = opener.repeat(DEPTH) + "1" + &closer.repeat(DEPTH);
        assert_eq!(evaluate_sum_eagerly(&source, &mut Vec::new()).unwrap(), value as i64);
    }
}
