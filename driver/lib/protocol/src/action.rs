//! What the sender asks of whoever drives it.

/// Sixtieths of a second. They wrap after 18 minutes, so only differences mean anything.
pub type Ticks = u16;
pub const SECOND: Ticks = 60;

/// The most bytes in a reply, which is a printer's name.
pub const LONGEST_REPLY: usize = 12;

/// What to do next, and when to call again. Calling early or late does no harm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Drop unread input, and send these few bytes. Call again with what comes, up to `replies`
    /// bytes. The receiver holds only three, so a longer reply needs prompt attention.
    Send {
        bytes: &'static [u8],
        replies: u8,
    },
    /// Send these at 230,400 baud, and go back to 57,600.
    SendFast(&'static [u8]),
    /// A reply is still awaited. One that `is_late` no longer needs prompt attention.
    Listen {
        replies: u8,
        is_late: bool,
    },
    /// Start to send this stretch of the queue, and call again when it has gone.
    Burst {
        start: u16,
        end: u16,
    },
    /// Call again after this long.
    Rest(Ticks),
    /// All that was asked for is done.
    Idle,
    /// Ask the user to put this right, and then call `mended` or `cancel`.
    Help(Need),
    Stopped(Stop),
}

/// What a person at the printer can put right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Paper,
    ReadyLight,
    DoorShut,
    Ink,
    Cartridge,
    JamCleared,
    LargerPaper,
}

/// The needs that every [`Operator`](crate::Operator) is told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    OutOfPaper,
    /// The Ready light is off, or the door is open.
    NotReady,
}

/// Why a job cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// By the operator, or by not meeting a [`Need`].
    Cancelled,
    /// Nothing answered at the start.
    NoPrinter,
    /// The printer fell silent, or stopped taking data without saying why.
    Lost,
    /// It reports a fault of its own, which the operator cannot mend.
    Broken,
    /// It has to be reset, which loses the sheet. The session is sound: begin the page again.
    ResendPage,
}
