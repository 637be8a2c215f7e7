//! The whole generator. A case is a grammar, and then inputs for it, each after a line `%%`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes).replace('\r', "");
    let mut parts = text.split("\n%%\n");
    ellone_fuzz::generate(parts.next().unwrap_or_default(), parts);
});
