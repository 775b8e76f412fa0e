//! The entry point for `cargo fuzz`.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| cedola_fuzz::check(input));
