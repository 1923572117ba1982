//! Writes a run of text, and the glyphs that it is the first to use.

use crate::glyphs::PdfGlyphs;
use crate::output::Pdf;
use print_imaging::{Error, GlyphMaker};
use print_pdf::text::{Identity, MOST_LETTERS, Run};
use print_read::{Background, Clip, Colours, Text};
use stylewriter_page::layout::{Letter, SAMPLE};
use toolbox_sys::Rect;
use toolbox_sys::quickdraw::mode;

/// A glyph's dots to a pixel. A font gets about 60 to its size or more: with fewer, rounding shows in
/// its stems, and the Font Manager offers a small, thin strike in place of its largest.
fn fineness(size: u8, largest_glyph: i16) -> u8 {
    match (largest_glyph, size) {
        (97.., _) => 1,
        (49.., _) => 2,
        (_, 14..) => 4,
        (_, 12..) => 5,
        (_, 10..) => 6,
        _ => 7,
    }
}

/// `glyph_maker` has chosen the text's font, and returned `checksum`.
pub fn write(
    pdf: &mut Pdf,
    text: &Text,
    clip: &Clip,
    colours: &Colours,
    glyph_maker: &mut GlyphMaker,
    checksum: u32,
) -> Result<(), Error> {
    let fineness = fineness(text.font.size, text.height.max(text.widest));
    let mut run = Run {
        letters: &[],
        cell: text.cell,
        baseline: text.baseline,
        identity: Identity {
            font: text.font,
            checksum,
            fineness,
        },
        sample_width: (glyph_maker.sample_width() + SAMPLE.len() as u16 * text.style_extra)
            .saturating_sub(text.squeeze(SAMPLE.len() as u16)),
        mode: match text.background {
            Background::Clear => text.mode | mode::FORE_COPY,
            _ => text.mode,
        },
        fore: text.fore,
        back: text.back,
    };
    let mut glyphs = PdfGlyphs::new(glyph_maker, fineness);
    // Each letter has the colours of what lies under its foot.
    let table_for = |letter: &Letter| {
        let v = text.baseline;
        let h = letter.left.wrapping_add(i16::from(letter.width / 2));
        colours.at(Rect::new(v.wrapping_sub(1), h, v, h.wrapping_add(1)), clip)
    };
    let mut rest = text.letters();
    while let Some(first) = rest.first() {
        let mut length = rest.len();
        if length > MOST_LETTERS {
            let last_space = rest[..MOST_LETTERS].iter().rposition(|at| at.code == b' ');
            length = last_space.map_or(MOST_LETTERS, |space| space + 1);
        }
        let table = table_for(first);
        if !colours.are_uniform() {
            let is_alike = |letter: &&Letter| core::ptr::eq(table_for(letter), table);
            length = rest[..length].iter().take_while(is_alike).count();
        }
        (run.letters, rest) = rest.split_at(length);
        run.cell.left = first.left;
        run.cell.right = rest.first().map_or(text.cell.right, |next| next.left);
        if text.may_show(&run.cell, clip) {
            let colours = print_pdf::Colours {
                table: *table,
                is_640: colours.is_640,
            };
            pdf.text(&run, &colours, &mut glyphs);
            glyphs.outcome?;
        }
    }
    Ok(())
}
