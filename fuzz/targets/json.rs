//! The generated JSON parsers.

#![no_main]

ellone_fuzz::fuzz_parsers!("json");
