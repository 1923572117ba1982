//! More ways that a real printer may behave, which [`Temperament`](super::Temperament) has no room for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// At its second block it cleans its head for 26 seconds, busy and printing nothing.
    CleansInsidePage,
    /// The latest 2 KB of rows stay in the buffer until more, or a `$0C`, follow them.
    KeepsLastRows,
    /// Once told to clean its head it stays busy. `!1` gains $08 when it has finished.
    BusyAfterCleaning,
    /// `!1` has $08 whether or not all is printed.
    AlwaysSaysAllPrinted,
    /// At any block once the stream has departed from lpstyl's, it stops until it is reset. It is
    /// then not busy, and has $80 in `!2`.
    StopsUnlessLpstyl,
    /// The same, but it stays busy.
    HangsUnlessLpstyl,
    /// The same, but it reports an error.
    FailsUnlessLpstyl,
}
