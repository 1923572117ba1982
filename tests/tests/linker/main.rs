//! The same Rust must give the same results on the host and on the 65816.

mod banks;
mod cases;
mod one_bank;
