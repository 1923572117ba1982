//! The one thing that the language can refuse.

/// A control list that was refused, with nothing changed. It is the guide's error $22.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadParameter;
