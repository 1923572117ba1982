//! Writes one face's outline file.

use crate::error::Error;
use crate::font::{Font, Glyph, from_mac_roman};
use crate::hints::{Hints, Measures, coordinate};
use crate::points::{Contour, contours};
use crate::sharing::{are_alike, body_and_marks};
use crate::stems::{ACROSS, UP};
use iigs_disk::{File, file_type};
use kurbo::{Affine, BezPath, Rect};
use print_outline::format::{
    self, FIRST_CODE, FIRST_GLYPH, GlyphHeader, Header, INDEX, MOST_POINTS, ORIGIN, SMALLEST_EM,
    point,
};
use std::collections::BTreeMap;
use stylewriter_page::layout::SAMPLE;
use toolbox_sys::far::bytes_of;

const USUAL_EM: u16 = 1000;
/// In units. The driver slants a glyph by moving its points left and right, and none may go below 0.
const ROOM_TO_SLANT: f64 = 128.0;
/// In units: room for hints, and for the control points of parabolas.
const MARGIN: f64 = 16.0;

/// One style of a typeface, converted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Face {
    /// Bold and italic, as QuickDraw's bits.
    pub style: u8,
    pub bytes: Vec<u8>,
    /// The characters that were too large or too intricate.
    pub left_out: Vec<char>,
}

/// A glyph in units.
struct Scaled {
    path: BezPath,
    contours: Vec<Contour>,
    advance: u16,
}

impl Scaled {
    /// `None` if the format cannot hold it.
    fn new(glyph: &Glyph, em: u16) -> Option<Self> {
        let lowest = MARGIN - f64::from(ORIGIN);
        let highest = f64::from(point::COORDINATE - ORIGIN) - MARGIN;
        let room = Rect::new(lowest + ROOM_TO_SLANT, lowest, highest, highest);
        let path = Affine::scale(em.into()) * &glyph.path;
        let advance = (glyph.advance * f64::from(em)).round();
        let is_small =
            path.elements().len() <= 2 * MOST_POINTS && advance <= point::COORDINATE.into();
        if !is_small || !room.contains_rect(path.control_box()) {
            return None;
        }
        let contours = contours(&path);
        let is_simple = contours.iter().flatten().count() <= MOST_POINTS;
        is_simple.then_some(Self {
            path,
            contours,
            advance: advance as u16,
        })
    }
}

impl Face {
    pub(crate) fn new(font: &Font, is_supplied: bool) -> Result<Self, Error> {
        let scale = |em: u16| {
            let scaled = font
                .glyphs
                .iter()
                .filter_map(|(&code, glyph)| Some((code, Scaled::new(glyph, em)?)));
            (em, BTreeMap::from_iter(scaled))
        };
        let [coarse, fine] = [SMALLEST_EM, USUAL_EM].map(scale);
        let (em, glyphs) = if coarse.1.len() > fine.1.len() {
            coarse
        } else {
            fine
        };
        if glyphs.values().all(|glyph| glyph.contours.is_empty()) {
            return Err(if font.glyphs.len() > glyphs.len() {
                Error::damaged("every glyph is too large or too intricate")
            } else {
                Error::NoLetters
            });
        }
        let measures = Measures::of(
            &glyphs
                .iter()
                .map(|(&code, glyph)| (code, (&glyph.path, &glyph.contours[..])))
                .collect(),
        );
        let mut bytes = index_and_glyphs(&glyphs, &measures);
        let length =
            u16::try_from(bytes.len()).map_err(|_| Error::TooLarge(bytes.len().div_ceil(1024)))?;
        let heights = || {
            glyphs
                .values()
                .flat_map(|glyph| glyph.contours.iter().flatten())
                .map(|point| point.at[UP])
        };
        let advance = |code: &u8| glyphs.get(code).map_or(em / 2, |glyph| glyph.advance);
        let mut header = Header {
            signature: format::SIGNATURE,
            version: format::VERSION,
            length,
            checksum: 0,
            em,
            hairline: measures.hairline() as u16,
            sample_width: SAMPLE.iter().map(advance).sum(),
            ascent: heights().fold(0, i32::max) as u16,
            descent: -heights().fold(0, i32::min) as u16,
            is_supplied: is_supplied.into(),
        };
        bytes[..INDEX.into()].copy_from_slice(bytes_of(&header));
        let words = bytes[Header::SUMMED.into()..].as_chunks().0.iter();
        header.checksum = format::checksum(words.copied().map(u16::from_le_bytes));
        bytes[..INDEX.into()].copy_from_slice(bytes_of(&header));
        let left_out = font
            .glyphs
            .keys()
            .copied()
            .filter(|code| !glyphs.contains_key(code));
        Ok(Self {
            style: font.style,
            bytes,
            left_out: from_mac_roman(&Vec::from_iter(left_out)).chars().collect(),
        })
    }

    /// With its path on a startup disk, for the IIGS's family of that name.
    pub fn file(&self, family: &[u8]) -> (String, File) {
        let mut path = format!("{}/", format::FOLDER);
        format::file_name(family, self.style, &mut |letter| path.push(letter.into()));
        (path, File::new(file_type::BINARY, 0, &self.bytes[..]))
    }
}

/// With room for the header.
fn index_and_glyphs(glyphs: &BTreeMap<u8, Scaled>, measures: &Measures) -> Vec<u8> {
    let mut bytes = vec![0; FIRST_GLYPH.into()];
    let mut bodies: Vec<(Vec<Contour>, u16)> = Vec::new();
    for (&code, glyph) in glyphs {
        let mut add = |contours: &[Contour], base: u16| {
            add_glyph(&mut bytes, glyph, contours, base, measures)
        };
        let (body, marks) = body_and_marks(&glyph.contours);
        let fits = |known: &[Contour]| known.iter().chain(&marks).flatten().count() <= MOST_POINTS;
        // No two ASCII characters are one letter, however alike they look.
        let is_same = |(known, _): &&(Vec<Contour>, u16)| {
            !code.is_ascii() && are_alike(known, &body) && fits(known)
        };
        let known = bodies.iter().find(is_same);
        let offset = match known {
            Some(&(_, base)) => add(&marks, base),
            None => {
                let base = add(&body, 0);
                bodies.push((body, base));
                if marks.is_empty() {
                    base
                } else {
                    add(&marks, base)
                }
            }
        };
        let entry = usize::from(INDEX + 2 * u16::from(code - FIRST_CODE));
        bytes[entry..][..2].copy_from_slice(&offset.to_le_bytes());
    }
    bytes
}

/// Adds some of a glyph's contours, and returns their offset.
fn add_glyph(
    bytes: &mut Vec<u8>,
    glyph: &Scaled,
    contours: &[Contour],
    base: u16,
    measures: &Measures,
) -> u16 {
    // A file that outgrows 16 bits is refused afterwards.
    let offset = bytes.len() as u16;
    bytes.extend(bytes_of(&GlyphHeader {
        advance: glyph.advance,
        base,
        points: contours.iter().flatten().count() as u16,
    }));
    let hints = [ACROSS, UP].map(|axis| Hints::new(contours, &glyph.path, measures, axis));
    for axis in &hints {
        bytes.extend([axis.stems.len() as u8, axis.blends.len() as u8]);
        bytes.extend(axis.stems.iter().flat_map(bytes_of));
        bytes.extend(axis.blends.as_flattened());
    }
    for (number, contour) in contours.iter().enumerate() {
        for (index, spot) in contour.iter().enumerate() {
            let flags = [!spot.is_on_curve, index + 1 == contour.len()];
            for axis in [ACROSS, UP] {
                let (at, shift) = hints[axis].points[number][index];
                let word = coordinate(at).min(point::COORDINATE)
                    | (u16::from(flags[axis]) * point::FLAG)
                    | u16::from(shift) << point::BITS_UNDER_SHIFT;
                bytes.extend(word.to_le_bytes());
            }
        }
    }
    offset
}
