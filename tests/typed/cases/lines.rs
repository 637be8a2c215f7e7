pub fn check() {
    let block = "a:\n  (x, (y)) = (1,\n2)\n  b:\n    (x, 4, -5)\n";
    assert_eq!(agreed(&block.repeat(1_000)), Ok(2_007_000));

    // One decision looks past several batches.
    let names = "x, ".repeat(5_000);
    assert_eq!(agreed(&format!("({names}x) = 1\n")), Ok(5_001_001));
    assert_eq!(agreed(&format!("({names}7)\n")), Ok(7));

    for mistake in ["- 5\n", "(x\ny\n", "a:\n    x\n  y\n"] {
        assert!(agreed(&(block.repeat(500) + mistake + block)).is_err());
    }
}

fn agreed(source: &str) -> Result<usize, String> {
    let (mut late_log, mut eager_log) = (Vec::new(), Vec::new());
    let result = evaluate_eagerly(source, &mut eager_log).map_err(|error| error.to_string());
    assert_eq!(result, evaluate(source, &mut late_log).map_err(|error| error.to_string()));
    assert!(result.is_err() || eager_log == late_log);
    result
}
