//! The accents that a device can draw.

/// Those that fit above a small letter, in two rows of dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accent {
    Grave,
    Acute,
    Circumflex,
    Tilde,
    Dieresis,
    Ring,
    Caron,
}
