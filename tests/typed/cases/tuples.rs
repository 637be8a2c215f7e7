pub fn check() {
    assert_eq!((evaluate("8 - 3 + 2").unwrap(), evaluate_eagerly("8 - 3 + 2").unwrap()), (7, 7));
    let cases = [
        ("pairs 1:2, 3:4", "[(1, 2), (3, 4)]"),
        ("triples a + 2 b = - 3", "a12b-13"),
        ("one - , 2 3 z", "(-1, None, [2, 3])z"),
        ("option + 2", "Some((1, Some(2)))"),
        ("option -", "Some((-1, None))"),
        ("option", "None"),
        ("list 1, 2, 3", "[1, 2, 3]"),
        ("tokens a 1 b 2", "4"),
        ("groups + 1, - 2; x, y", "[(1, 1), (-1, 2)]y"),
    ];
    for (source, value) in cases {
        assert_eq!(evaluate_shapes(source).unwrap(), value);
        assert_eq!(evaluate_shapes_eagerly(source).unwrap(), value);
    }
}
