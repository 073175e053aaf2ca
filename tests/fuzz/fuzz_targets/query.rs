#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ketupa_fuzz::query(bytes));
