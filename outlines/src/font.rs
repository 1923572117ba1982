//! Reads a font's glyphs for Mac Roman.

use crate::error::Error;
use iigs_text::mac_roman;
use kurbo::{Affine, BezPath};
use print_outline::format::FIRST_CODE;
use skrifa::attribute::{Style, Weight};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::raw::ps::{agl, cff::CffFontRef};
use skrifa::raw::{FileRef, TableProvider};
use skrifa::{FontRef, MetadataProvider};
use std::collections::BTreeMap;
use toolbox_sys::font::style;

/// In ems.
pub struct Glyph {
    pub path: BezPath,
    pub advance: f64,
}

pub struct Font {
    /// Bold and italic, as QuickDraw's bits.
    pub style: u8,
    pub glyphs: BTreeMap<u8, Glyph>,
}

#[derive(Default)]
struct PathPen(BezPath);

impl PathPen {
    fn into_glyph(self, advance: f32, em: f64) -> Glyph {
        Glyph {
            path: Affine::scale(1.0 / em) * self.0,
            advance: f64::from(advance) / em,
        }
    }
}

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.0.quad_to((cx, cy), (x, y));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.0.curve_to((cx0, cy0), (cx1, cy1), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}

/// For a family's name, which the IIGS keeps in Mac Roman.
pub fn from_mac_roman(text: &[u8]) -> String {
    String::from_utf16_lossy(&Vec::from_iter(
        text.iter().copied().map(mac_roman::to_unicode),
    ))
}

fn codes() -> impl Iterator<Item = u8> {
    const DELETE: u8 = 0x7F;
    (FIRST_CODE..=u8::MAX).filter(|&code| code != DELETE)
}

/// The characters that a font may have for `code`, the best first.
fn characters(code: u8) -> impl Iterator<Item = u32> {
    let character = u32::from(mac_roman::to_unicode(code));
    let look_alike = match character {
        0x00A0 => Some(0x0020),
        0x03A9 => Some(0x2126),
        0x2206 => Some(0x0394),
        _ => None,
    };
    [character].into_iter().chain(look_alike)
}

pub fn read_all(file: &[u8]) -> Result<Vec<Font>, Error> {
    match file.get(..4).unwrap_or_default() {
        b"\0\x01\0\0" | b"true" | b"OTTO" | b"ttcf" => {}
        b"wOFF" | b"wOF2" => return Err(Error::OtherFormat("a WOFF web font")),
        [b'%', b'!', ..] | [0x80, 1, ..] => return Err(Error::OtherFormat("a Type 1 font")),
        _ => return Err(Error::NotAFont),
    }
    let mut fonts: Vec<Font> = Vec::new();
    for font in FileRef::new(file).map_err(Error::damaged)?.fonts() {
        let font = font.map_err(Error::damaged)?;
        let style = style_of(&font);
        if fonts.iter().all(|earlier| earlier.style != style) {
            let glyphs = read_glyphs(&font)?;
            fonts.push(Font { style, glyphs });
        }
    }
    if fonts.is_empty() {
        return Err(Error::NoLetters);
    }
    Ok(fonts)
}

fn style_of(font: &FontRef) -> u8 {
    let attributes = font.attributes();
    let is_bold = attributes.weight >= Weight::SEMI_BOLD;
    let is_italic = attributes.style != Style::Normal;
    u8::from(is_bold) * style::BOLD + u8::from(is_italic) * style::ITALIC
}

fn read_glyphs(font: &FontRef) -> Result<BTreeMap<u8, Glyph>, Error> {
    let tables = font.table_directory().table_records().iter();
    if let Some(table) = tables
        .map(|record| record.tag())
        .find(|&tag| font.table_data(tag).is_none())
    {
        return Err(Error::Damaged(format!("its {table} table is cut off")));
    }
    let em = font.head().map_err(Error::damaged)?.units_per_em();
    if em == 0 {
        return Err(Error::damaged("its em has no units"));
    }
    font.cmap().and(font.hmtx()).map_err(Error::damaged)?;
    let outlines = font.outline_glyphs();
    outlines.format().ok_or(Error::NoOutlines)?;
    let map = font.charmap();
    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let mut glyphs = BTreeMap::new();
    for code in codes() {
        // A symbol font has its pictures at the codes themselves.
        let id = match map.is_symbol() {
            true => map.map(code),
            false => characters(code).find_map(|character| map.map(character)),
        };
        let Some(id) = id.filter(|id| id.to_u32() != 0) else {
            continue;
        };
        let fault = |cause: &str| Error::Damaged(format!("the glyph for ${code:02X} {cause}"));
        let outline = outlines.get(id).ok_or_else(|| fault("cannot be found"))?;
        let mut pen = PathPen::default();
        let settings = DrawSettings::unhinted(Size::unscaled(), LocationRef::default());
        let drawn = outline.draw(settings, &mut pen);
        drawn.map_err(|cause| fault(&format!("cannot be read: {cause}")))?;
        let advance = metrics.advance_width(id).unwrap_or_default();
        glyphs.insert(code, pen.into_glyph(advance, em.into()));
    }
    Ok(glyphs)
}

/// A compact font on its own, as a PDF would hold it. Its glyphs are found by their names.
pub fn read_bare_cff(data: &[u8], style: u8) -> Option<Font> {
    let font = CffFontRef::new(data, 0, None).ok()?;
    let subfont = font.subfont(0, &[]).ok()?;
    let mut ids = BTreeMap::new();
    for (id, name) in font.charset()?.iter() {
        let name = str::from_utf8(font.string(name)?).ok()?;
        ids.extend(agl::name_to_char(name).map(|character| (u32::from(character), id)));
    }
    let mut glyphs = BTreeMap::new();
    for code in codes() {
        if let Some(&id) = characters(code).find_map(|character| ids.get(&character)) {
            let mut pen = PathPen::default();
            let advance = font.draw(&subfont, id, &[], None, &mut pen).ok()??;
            glyphs.insert(code, pen.into_glyph(advance, font.upem().into()));
        }
    }
    Some(Font { style, glyphs })
}
