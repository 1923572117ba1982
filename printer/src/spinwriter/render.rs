//! Draws a typed sheet as dots.

use ab_glyph::{Font, FontRef, point};

use super::TypedSheet;
use crate::{Page, Paper};

const DPI: usize = 360;
/// A dot is inked if the character covers this much of it.
const INK_THRESHOLD: f32 = 0.5;

impl TypedSheet {
    /// The whole sheet at 360 dpi, in DejaVu Sans Mono. The page has no margins of its own.
    pub fn to_page(&self, paper: Paper) -> Page {
        let font = FontRef::try_from_slice(dejavu::sans_mono::regular())
            .expect("the built-in font is valid");
        let dots = |inches: f64| (inches * DPI as f64).round() as f32;
        // ab_glyph scales by the height of a line, not by the em.
        let em = font
            .units_per_em()
            .expect("the built-in font has an em size");
        let scale = dots(self.type_size()) * font.height_unscaled() / em;

        let (width, height) = paper.dots(DPI);
        let mut rows = vec![vec![0_u8; width.div_ceil(8)]; height];
        for strike in &self.strikes {
            let (x, y) = strike.inches_on_paper();
            let glyph = font.glyph_id(strike.character.into());
            let Some(outline) =
                font.outline_glyph(glyph.with_scale_and_position(scale, point(dots(x), dots(y))))
            else {
                continue;
            };
            let corner = outline.px_bounds().min;
            outline.draw(|across, down, coverage| {
                let x = corner.x + across as f32;
                let y = corner.y + down as f32;
                let is_on_paper =
                    (0.0..width as f32).contains(&x) && (0.0..height as f32).contains(&y);
                if is_on_paper && coverage >= INK_THRESHOLD {
                    rows[y as usize][x as usize / 8] |= 0x80 >> (x as usize % 8);
                }
            });
        }
        let mut page = Page::new(DPI, (0, 0), width, false);
        rows.iter().for_each(|row| page.push_row(row));
        page
    }
}
