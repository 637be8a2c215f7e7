struct Local(usize);

fn beside() -> usize {
    2
}

pub fn check() {
    assert_eq!(evaluate("").unwrap(), [10, 2, 1, 12]);
    assert_eq!(evaluate_quoted("").unwrap(), ["self::a", "super::a", "self::a", "self"]);
    assert_eq!(evaluate_called_and_quoted("").unwrap(), (2, "self::beside()"));
    assert_eq!(evaluate_module_in_macro("").unwrap(), 22);
    assert_eq!(evaluate_imported("").unwrap().0, 3);
    assert_eq!(evaluate_module("").unwrap(), module_path!());
}
