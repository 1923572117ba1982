//! More ways that a real printer may behave, which [`Temperament`](super::Temperament) has no room for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// At its second block it cleans its head for 26 seconds, busy and printing nothing.
    CleansInsidePage,
    /// The latest block stays in the buffer until another, or a `$0C`, follows it.
    KeepsLastRows,
    /// Once told to clean its head it stays busy. `!1` gains $08 when it has finished.
    BusyAfterCleaning,
    /// `!1` has $08 whether or not all is printed.
    AlwaysSaysAllPrinted,
}
