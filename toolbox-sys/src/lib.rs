//! The Apple IIGS toolbox for no_std Rust.
