//! The generated Lua parsers.

#![no_main]

ellone_fuzz::fuzz_parsers!("lua");
