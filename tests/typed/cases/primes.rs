pub fn check() {
    let tree = parse("id + ( id )").unwrap();
    let ast::T::Id(first) = tree.ast().t() else { panic!("{tree}") };
    let ast::EPrime::Plus(rest) = tree.ast().e_prime() else { panic!("{tree}") };
    assert_eq!((first.id().span(), rest.t().text()), (0..2, "( id )"));
    assert!(matches!(rest.e_prime(), ast::EPrime::Empty(_)));
}
