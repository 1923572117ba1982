//! Records and colour tables that several tests use.

use stylewriter_page::geometry::Geometry;
use stylewriter_page::palette::Palette;
use stylewriter_page::record::validate;
use toolbox_sys::print::PrintRecord;
use toolbox_sys::quickdraw::ColourTable;

/// QuickDraw's standard tables.
pub const TABLE_320: ColourTable = [
    0x000, 0x777, 0x841, 0x72C, 0x00F, 0x080, 0xF70, 0xD00, 0xFA9, 0xFF0, 0x0E0, 0x4DF, 0xDAF,
    0x78F, 0xCCC, 0xFFF,
];
pub const TABLE_640: ColourTable = [
    0x000, 0xF00, 0x0F0, 0xFFF, 0x000, 0x00F, 0xFF0, 0xFFF, 0x000, 0xF00, 0x0F0, 0xFFF, 0x000,
    0x00F, 0xFF0, 0xFFF,
];

pub fn greys() -> ColourTable {
    std::array::from_fn(|index| index as u16 * 0x111)
}

pub fn palette(table: &ColourTable, is_640: bool) -> Palette {
    let mut palette = Palette::EMPTY;
    palette.set(table, is_640);
    palette
}

pub fn record(style: u16, paper_type: u16, is_640: bool) -> PrintRecord {
    let mut record = PrintRecord::ZERO;
    validate(&mut record, is_640);
    record.style = style;
    record.paper_type = paper_type;
    validate(&mut record, is_640);
    record
}

/// Each paper and screen mode, with each mixture of quality, orientation, height and size.
pub fn every_record() -> impl Iterator<Item = PrintRecord> {
    (0x40..0x50).flat_map(|style| {
        (0..5).flat_map(move |paper| [false, true].map(|is_640| record(style, paper, is_640)))
    })
}

pub fn geometry(record: &PrintRecord) -> Geometry {
    let mut geometry = Geometry::EMPTY;
    geometry.set(record, None);
    geometry
}
