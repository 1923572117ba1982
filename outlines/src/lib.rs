//! Makes the outline files that the printer drivers draw letters from.
//!
//! | Step | Module |
//! |---|---|
//! | read a font's Mac Roman glyphs | `font` |
//! | turn each into points, with parabolas for its curves | `points` |
//! | find the letters that accents share | `sharing` |
//! | find its stems | `stems` |
//! | decide how they are fitted to the dots | `hints` |
//! | write the file, in `print_outline`'s format | `encode` |

mod encode;
mod error;
mod font;
mod hints;
mod points;
mod sharing;
mod stems;
mod supplied;

pub use encode::Face;
pub use error::Error;
pub use font::from_mac_roman;
pub use print_outline::format::FOLDER;
pub use supplied::{is_users_face, supplied_faces, supplied_files};

/// The faces in a TrueType or OpenType file. Of a collection's, the first in each style is taken.
pub fn convert(font_file: &[u8]) -> Result<Vec<Face>, Error> {
    let fonts = font::read_all(font_file)?;
    fonts.iter().map(|font| Face::new(font, false)).collect()
}
