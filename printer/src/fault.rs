use std::fmt;

/// Bytes that a real printer would choke on, or that no working driver is known to send.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// Where in the stream it is, counting from 0.
    pub offset: u64,
    pub reason: String,
}

impl Fault {
    pub(crate) fn new(offset: u64, reason: impl Into<String>) -> Self {
        Self {
            offset,
            reason: reason.into(),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "offset {}: {}", self.offset, self.reason)
    }
}

impl std::error::Error for Fault {}
