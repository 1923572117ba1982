//! The steps from an archive to a load file.

use crate::error::Error;
use crate::linked::Linked;
use crate::program::Program;
use crate::{assemble, banks, emit, optimise, select};

/// Links a static library that rustc built for `msp430-none-elf`.
pub fn link(archive: &[u8]) -> Result<Linked, Error> {
    let program = Program::load(archive)?;
    let mut functions = select::functions(&program)?;
    optimise::all(&program, &mut functions);
    let assembly_bytes = assemble::measure(&emit::assembly(&program))?;
    let banks = banks::share_out(&program, functions, assembly_bytes)?;
    assemble::assemble(&emit::source(&program, &banks)?)
}
