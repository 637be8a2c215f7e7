//! The generated Python parsers.

#![no_main]

ellone_fuzz::fuzz_parsers!("python");
