pub struct Count<const N: usize>;
pub struct Letter<const C: char>;

const TWO: usize = 2;

fn trim(text: &str) -> &str {
    text.trim()
}

pub fn check() {
    let ctx = &mut trim;
    assert_eq!(evaluate("", ctx).unwrap(), [1; 4]);
    assert_eq!(evaluate_compared("", ctx).unwrap(), [0; 4]);
    assert_eq!(evaluate_nested("", ctx).unwrap(), [[0; 4]]);
    let _: Count<3> = evaluate_braced("", ctx).unwrap();
    let _: (Letter<'>'>, Letter<'<'>, Letter<'"'>) = evaluate_lettered("", ctx).unwrap();
    assert_eq!(evaluate_quoted("", ctx).unwrap(), [0; 12]);
    assert_eq!(evaluate_commented("", ctx).unwrap(), None);
    assert!(evaluate_foreign("", ctx).unwrap().is_none());
    assert_eq!(evaluate_bound("", ctx).unwrap().count(), 3);
    let _: Count<1> = evaluate_by_macro("", ctx).unwrap();
    assert_eq!(evaluate_own_module("", ctx).unwrap(), [0; 2]);
}
