//! Input on which the lexer runs out of a limit.

use ellone::Recovery;

use crate::support::{self, Case};

#[test]
fn the_one_error_names_the_limit() {
    // Each mode enters the next one twice.
    let mode = |index| {
        format!("mode m{index} {{ skip E{index} = /()/ -> switch m{0}, push m{0}; }}", index + 1)
    };
    let doubling = format!(
        "ordered tokens; s = 'a' B; skip E = /()/ -> push m0; token B = /b/; {} mode m15 {{ skip Leave = /()/ -> pop; }}",
        String::from_iter((0..15).map(mode))
    );
    let limits = [
        (
            r"token G = /\[((?&G)|[^\]])*\]/; s = G;",
            "[".repeat(2_000) + &"]".repeat(2_000),
            "limit of steps for tokens that contain themselves",
        ),
        (
            "contextual Long; token Long = /a*b/; s = ('a' | Long)*;",
            "a".repeat(9_000),
            "limit of bytes in failed scans",
        ),
        (&doubling, "a?".to_owned(), "limit of 10,000 empty tokens"),
    ];
    let cases = limits.each_ref().map(|it| Case::new(it.0, Recovery::Repair, [&it.1]));
    for (outcomes, (_, _, limit)) in support::agree(&cases, &[]).iter().zip(limits) {
        let errors = &outcomes[0].errors;
        assert!(errors.len() == 1 && errors[0].contains(limit), "{limit}: {errors:?}");
    }
}
