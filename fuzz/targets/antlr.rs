//! The reader of `.g4` files, with decoding and the checks, and `ellone import`.

#![no_main]

use ellone::unstable::{self, Notation};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ellone_fuzz::read(bytes, Notation::Antlr);

    let original = unstable::read(bytes, Notation::Antlr);
    if let Ok(imported) = unstable::import(&[("grammar", &original.text)])
        && !original.short.contains("error: ")
    {
        let reading = unstable::read(imported.as_bytes(), Notation::Guessed);
        assert!(!reading.short.contains("error: "), "{imported}{}", reading.human);
    }
});
