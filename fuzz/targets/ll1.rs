//! The reader of `.ll1` files, with decoding and the checks.

#![no_main]

use ellone::unstable::Notation;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ellone_fuzz::read(bytes, Notation::Guessed));
