//! Turns no_std Rust into a relocatable OMF load file of native 65816 code.
//!
//! rustc has no 65816 target, so it compiles for the MSP430 and this crate retargets the result:
//!
//! | Step | Modules |
//! |---|---|
//! | run cargo | `cargo` |
//! | keep what `start` reaches | `program`, `assembly` |
//! | decode, and find which flags are read | `msp430`, `flags` |
//! | choose 65816 instructions | `select`, `ir` |
//! | improve them | `optimise`, `liveness`, `values`, `peephole`, `forward` |
//! | share them out among banks, and shrink each | `banks`, `loops`, `outline`, `hops` |
//! | assemble, and find the relocations | `spell`, `emit`, `assemble` |
//! | write | [`omf`] |

mod assemble;
mod assembly;
mod banks;
mod cargo;
mod emit;
mod error;
mod flags;
mod forward;
mod hops;
mod ir;
mod link;
mod linked;
mod liveness;
mod loops;
mod msp430;
mod optimise;
mod outline;
mod peephole;
mod program;
mod select;
mod spell;
mod tool;
mod values;

pub mod omf;

pub use cargo::Build;
pub use error::Error;
pub use link::link;
pub use linked::{Linked, Symbol};
