//! Why a page could not be recorded or rendered.

use crate::sink::Halt;
use toolbox_sys::catch_panic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    OutOfMemory,
    /// QuickDraw refused it.
    BadPicture,
    Panic,
    /// By the sink.
    Halted,
}

impl From<Halt> for Error {
    fn from(_: Halt) -> Self {
        Self::Halted
    }
}

impl Error {
    /// For a call that says only whether it got its memory.
    pub(crate) fn unless_allocated(succeeded: bool) -> Result<(), Self> {
        if succeeded {
            Ok(())
        } else {
            Err(Self::OutOfMemory)
        }
    }

    /// For a QuickDraw error code.
    pub(crate) fn of_tool(code: u16) -> Self {
        const MEMORY_MANAGER: u16 = 2;
        if code >> 8 == MEMORY_MANAGER {
            Self::OutOfMemory
        } else {
            Self::BadPicture
        }
    }
}

/// QuickDraw cannot be stopped half way, so the first error or panic in a bottleneck waits in
/// `outcome` until it has returned.
pub fn attempt(outcome: &mut Result<(), Error>, step: &mut dyn FnMut() -> Result<(), Error>) {
    if outcome.is_ok() {
        *outcome = Err(Error::Panic);
        catch_panic(&mut || *outcome = step());
    }
}
