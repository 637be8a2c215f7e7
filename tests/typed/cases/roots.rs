fn beside() -> usize {
    2
}

pub fn check() {
    use crate::outside::Event::{Early, Late};
    assert!(matches!(evaluate("x"), Ok((Early, Late, 2))));
}
