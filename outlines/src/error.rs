//! Why a font cannot be converted.

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("it is {0}. Convert it to TrueType or OpenType first")]
    OtherFormat(&'static str),
    #[error("it is not a TrueType or OpenType font")]
    NotAFont,
    #[error("it is damaged: {0}")]
    Damaged(String),
    #[error("it has no outlines, only bitmaps or colour pictures")]
    NoOutlines,
    #[error("it has none of the IIGS's letters, which are those of Mac Roman")]
    NoLetters,
    #[error("its outlines are too intricate: they need {0} KB, and the limit is 64")]
    TooLarge(usize),
}

impl Error {
    pub(crate) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}
