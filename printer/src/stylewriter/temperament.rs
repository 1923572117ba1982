//! Ways that a real printer has been seen, or is said, to behave. A driver must print under all.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temperament {
    /// `!1` has its busy bit from a reset on, and says that all is printed only after a `$0C`.
    BusyUntilFormFeed,
    /// Silent at first, and after a page that a reset cut short, until the next reset.
    AsleepUntilReset,
    /// A second reset within 10 seconds switches it off.
    DarkAfterTwoResets,
    /// Deaf after a reset: for 8 seconds on a I, and 3 on the rest.
    SlowToWake,
    NoReplyToR,
    /// `!2` always has $80, which means nothing.
    Harmless80,
    /// It stops once inside its first page, not busy and with $80 in `!2`, until `!S` or a reset.
    StoppedWith80,
    /// The same, but only a reset cures it.
    StuckWith80,
    /// It hears nothing at 57,600 baud until it is reset at 230,400.
    LeftAt230400,
}

impl Temperament {
    pub const ALL: [Self; 9] = [
        Self::BusyUntilFormFeed,
        Self::AsleepUntilReset,
        Self::DarkAfterTwoResets,
        Self::SlowToWake,
        Self::NoReplyToR,
        Self::Harmless80,
        Self::StoppedWith80,
        Self::StuckWith80,
        Self::LeftAt230400,
    ];
}
