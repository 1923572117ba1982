//! Support for the tests that run 65816 code.

pub mod cpu;
pub mod programs;
