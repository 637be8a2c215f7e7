//! The readers are committed, so that users need not compile pest's generator. After an edit of a
//! `.pest` file, `UPDATE_EXPECT=1 cargo test -p readers` refreshes them.

#[test]
fn the_committed_readers_are_fresh() {
    for name in ["antlr", "ll1", "textbook"] {
        let fresh = std::fs::read_to_string(format!("{}/{name}.rs", env!("OUT_DIR"))).unwrap();
        let committed = format!("../../generator/read/{name}/generated.rs");
        expect_test::expect_file![committed].assert_eq(&fresh);
    }
}
