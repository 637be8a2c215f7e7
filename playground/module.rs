//! The module's exports. src/worker.ts writes a request where `reserve` says, calls `answer`, and
//! reads that many bytes at `address`.

use std::cell::RefCell;

use ellone::unstable::Playground;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static PLAYGROUND: RefCell<Playground> = RefCell::default();
}

#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    address()
}

#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    let request = String::from_utf8(BUFFER.take()).unwrap_or_default();
    let answer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&request));
    let length = answer.len();
    BUFFER.set(answer.into_bytes());
    length
}

#[unsafe(no_mangle)]
extern "C" fn address() -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}
