//! Support for the tests that run 65816 code.

pub mod cpu;
pub mod gsos;
pub mod harness;
pub mod pdf;
pub mod print_record;
pub mod programs;
pub mod random_pages;
pub mod twins;
