//! The error codes that a driver returns.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Error {
    BadRequest = 0x20,
    BadCode = 0x21,
    BadParameter = 0x22,
    NotOpen = 0x23,
    AlreadyOpen = 0x24,
    /// What SOS called [`Error::NoResources`].
    SosNoResources = 0x25,
    NoResources = 0x26,
    InputOutput = 0x27,
    NoDevice = 0x28,
    Busy = 0x29,
    OffLine = 0x2F,
    OutOfMemory = 0x54,
}
