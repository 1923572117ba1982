//! Other printers' languages, which a IIGS sends when the wrong driver is chosen.

const ESCAPE: u8 = 0x1B;
/// A language shows within this many bytes.
pub const SAMPLE: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    ImageWriter,
    Epson,
    Pcl,
    PostScript,
    Pdf,
    Text,
}

impl Language {
    /// Of a stream that starts like this.
    pub fn of(start: &[u8]) -> Option<Self> {
        let start = &start[..start.len().min(SAMPLE)];
        // Control-D and Control-T are for a LaserWriter, and nulls are padding.
        let first = start
            .iter()
            .position(|byte| !b"\0\x04\x14\r\n".contains(byte))?;
        if start[first..].starts_with(b"%PDF-") {
            return Some(Self::Pdf);
        } else if start[first..].starts_with(b"%!") {
            return Some(Self::PostScript);
        }
        let mut parts = start[first..].split(|&byte| byte == ESCAPE);
        let text = parts.next()?;
        if !text
            .iter()
            .all(|byte| matches!(byte & 0x7F, 0x07..) && *byte != 0xFF)
        {
            return None;
        }
        let has_words = start.iter().any(|byte| b" \r\n".contains(&(byte & 0x7F)));
        parts
            .find_map(Self::of_escape)
            .or((has_words && text.len() > 3).then_some(Self::Text))
    }

    /// A Spinwriter takes any text and shares many escapes, so only sure signs count: an
    /// ImageWriter's reset, and its line spacing.
    pub fn foreign_to_spinwriter(start: &[u8]) -> Option<Self> {
        let escapes = || start.split(|&byte| byte == ESCAPE).skip(1);
        let is_imagewriter = escapes().any(|escape| escape == b"c")
            && escapes().any(|escape| matches!(escape, [b'T', b'0'..=b'9', b'0'..=b'9', ..]));
        is_imagewriter.then_some(Self::ImageWriter)
    }

    /// `None` for a sequence that several have.
    fn of_escape(sequence: &[u8]) -> Option<Self> {
        match sequence {
            [b'%', b'-', ..] | [b'&' | b'*' | b'(', b'a'..=b'z', ..] => Some(Self::Pcl),
            [
                b'G' | b'S' | b'F' | b'H' | b'T' | b'L' | b'V' | b'g',
                b'0'..=b'9',
                b'0'..=b'9',
                ..,
            ]
            | [b'?' | b'c']
            | [b'?' | b'c', b' ' | b'\r' | b'\n', ..]
            | [b'N' | b'n' | b'q' | b'o' | b'f'] => Some(Self::ImageWriter),
            [b'@' | b'*' | b'2' | b'3' | b'J' | b'x', ..] | [b'K' | b'L' | b'Y', _, 0..=8, ..] => {
                Some(Self::Epson)
            }
            _ => None,
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::ImageWriter | Self::Epson => "prn",
            Self::Pcl => "pcl",
            Self::PostScript => "ps",
            Self::Pdf => "pdf",
            Self::Text => "txt",
        }
    }

    /// What it is, and what to do about it.
    pub fn complaint(self) -> String {
        const CHOOSE: &str = "On the IIGS, choose StyleWriter.RS in the DC Printer control panel";
        let (what, advice) = match self {
            Self::ImageWriter => ("for an ImageWriter", CHOOSE),
            Self::Epson => ("for an Epson", CHOOSE),
            Self::Pcl => ("PCL, for an HP printer", CHOOSE),
            Self::PostScript => ("PostScript", CHOOSE),
            Self::Pdf => ("a PDF", "It needs no decoding"),
            Self::Text => (
                "plain text",
                "To make pages of it, as from PR#1, add --model spinwriter",
            ),
        };
        format!("this is {what}, which a StyleWriter cannot print. {advice}")
    }
}
