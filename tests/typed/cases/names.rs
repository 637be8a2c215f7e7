pub fn check() {
    let methods = "T0 T1 T2 T3 T4 T5 T6 T7 T8 T9 T0 T1 T2 T3";
    let source =
        format!("end S1 1 3 4 5 6 7 8 9 9 A B C D G H I {methods} */\"\\{{{{{{%\n\u{202E} E1 F1");
    let tree = parse(&source).unwrap();
    let root: ast::Resilient<'_> = tree.ast();
    let option: ast::OptionView<'_> = root.option();
    assert_eq!([root.r#type().text(), root.self_().text(), option.text()], ["end", "S1", ""]);
    assert_eq!([root.crate_().text(), root.r#box().text(), root.node_().text()], ["1", "5", "8"]);
    assert_eq!([root.foo_bar().text(), root.foo_bar2().text()], ["C", "D"]);
    assert_eq!(
        [root.grosse().text(), root.vyrazhenie().text(), root.u5f0f().text()],
        ["G", "H", "I"]
    );
    assert_eq!([root.end().kind(), root.eof().kind()], [TokenKind::EndToken, TokenKind::Eof]);

    let view = root.methods();
    let tokens = [view.span_(), view.new(), view.r#fn(), view.self_(), view.text_()];
    assert_eq!(tokens.map(|token| token.text()), ["T0", "T3", "T1", "T2", "T3"]);
    let marks: Vec<_> = root.leaks().mark().map(|mark| mark.text()).collect();
    assert_eq!(marks, ["*/", "\"", "\\", "{{", "{%", "\n", "\u{202E}"]);
    assert!(parse_type("self").is_ok() && parse_self("S2").is_ok());
}
