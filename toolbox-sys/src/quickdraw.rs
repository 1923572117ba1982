//! QuickDraw II and QuickDraw Auxiliary.

use crate::font::{Font, FontId};
use crate::{Far, Handle, Point, Rect, ToolError, record, tools};

/// In a scan-line control byte. Its low four bits choose the colour table.
pub const MODE_640: u16 = 0x80;

pub mod mode {
    pub const COPY: u16 = 0;
    pub const OR: u16 = 1;
    pub const XOR: u16 = 2;
    pub const BIC: u16 = 3;
    /// Text only: leaves the background alone.
    pub const FORE_COPY: u16 = 4;
    /// Added to a mode: inverts the source first.
    pub const NOT: u16 = 0x8000;
}

/// What a shape's bottleneck is asked to do.
pub mod verb {
    pub const FRAME: u16 = 0;
    pub const PAINT: u16 = 1;
    pub const ERASE: u16 = 2;
    pub const INVERT: u16 = 3;
    pub const FILL: u16 = 4;
}

/// How the text bottleneck gets its text.
pub mod text_verb {
    pub const CHARACTER: u16 = 0;
    pub const COUNTED: u16 = 1;
    pub const C_STRING: u16 = 2;
}

/// Places in a table of bottleneck procedures. Each entry is an address less one.
pub mod bottleneck {
    pub const TEXT: u16 = 0x00;
    pub const LINE: u16 = 0x04;
    pub const RECT: u16 = 0x08;
    pub const ROUND_RECT: u16 = 0x0C;
    pub const OVAL: u16 = 0x10;
    pub const ARC: u16 = 0x14;
    pub const POLYGON: u16 = 0x18;
    pub const REGION: u16 = 0x1C;
    pub const PIXELS: u16 = 0x20;
    pub const COMMENT: u16 = 0x24;
    pub const PUT_PICTURE: u16 = 0x34;
}

pub type Bottlenecks = [Far; 14];
pub type Pattern = [u16; 16];
/// Sixteen colours, each $0RGB.
pub type ColourTable = [u16; 16];
/// 16.16 fixed point.
pub type Fixed = i32;

pub struct Picture;

record! {
    pub struct LocInfo[16] {
        0x00 scb as SCB: u16,
        0x02 pixels as PIXELS: Far,
        0x06 row_bytes as ROW_BYTES: u16,
        0x08 bounds as BOUNDS: Rect,
    }

    /// The start of a region or of a polygon. A region of just this size is a rectangle.
    pub struct Region[10] {
        0x00 size as SIZE: u16,
        0x02 bounds as BOUNDS: Rect,
    }

    pub struct Port[0xAA] {
        0x00 location as LOCATION: LocInfo,
        0x10 rect as RECT: Rect,
        0x18 clip as CLIP: Handle<Region>,
        0x1C visible as VISIBLE: Handle<Region>,
        0x20 back_pattern as BACK_PATTERN: Pattern,
        0x40 pen as PEN: Point,
        0x44 pen_size as PEN_SIZE: Point,
        0x48 pen_mode as PEN_MODE: u16,
        0x4A pen_pattern as PEN_PATTERN: Pattern,
        0x6A pen_mask as PEN_MASK: [u16; 4],
        0x72 pen_visibility as PEN_VISIBILITY: i16,
        0x74 font as FONT: Handle<Font>,
        0x78 font_id as FONT_ID: FontId,
        0x7C font_flags as FONT_FLAGS: u16,
        0x7E text_size as TEXT_SIZE: u16,
        0x80 text_face as TEXT_FACE: u16,
        0x82 text_mode as TEXT_MODE: u16,
        0x84 space_extra as SPACE_EXTRA: Fixed,
        0x88 char_extra as CHAR_EXTRA: Fixed,
        0x8C fore_colour as FORE_COLOUR: u16,
        0x8E back_colour as BACK_COLOUR: u16,
        0x90 picture_save as PICTURE_SAVE: u32,
        0x94 region_save as REGION_SAVE: u32,
        0x98 polygon_save as POLYGON_SAVE: u32,
        0x9C procs as PROCS: Far<Bottlenecks>,
        0xA0 arc_rotation as ARC_ROTATION: u16,
        0xA2 user_field: u32,
        0xA6 system_field: u32,
    }

    /// The start of QuickDraw's direct page, where a bottleneck finds its inputs (Technical Note 34).
    pub struct DirectPage[0xE6] {
        0x00 private_0: [u16; 6],
        0x0C target as TARGET: LocInfo,
        0x1C target_rect as TARGET_RECT: Rect,
        0x24 port as PORT: Far<Port>,
        0x28 private_1: [u16; 8],
        0x38 verb as VERB: u16,
        0x3A private_2: [u16; 11],
        /// The polygon to draw.
        0x50 region_a as REGION_A: Handle<Region>,
        0x54 private_3: [u16; 14],
        /// The region to draw, or the mask of a pixel map, which is wide open if it has none.
        0x70 region_c as REGION_C: Handle<Region>,
        0x74 private_4: [u16; 25],
        /// A shape's frame, or a line's two ends.
        0xA6 shape as SHAPE: Rect,
        0xAE private_5: [u16; 15],
        /// For text, its last six bytes are the character, the length and half of the pointer.
        0xCC source as SOURCE: LocInfo,
        0xDC source_rect as SOURCE_RECT: Rect,
        0xE4 transfer_mode as TRANSFER_MODE: u16,
    }
}

impl DirectPage {
    pub const CHARACTER: crate::Field<Self, u8> = crate::Field::at(0xD6);
    pub const TEXT_LENGTH: crate::Field<Self, u16> = crate::Field::at(0xD8);
    pub const TEXT: crate::Field<Self, Far> = crate::Field::at(0xDA);
    pub const ARC_ANGLE: crate::Field<Self, i16> = crate::Field::at(0xD2);
    pub const START_ANGLE: crate::Field<Self, i16> = crate::Field::at(0xD4);
    /// Too far in for [`Far::get`]: use [`Far::field`].
    pub const FILL_PATTERN: crate::Field<Self, Pattern> = crate::Field::at(0x10E);
    /// The size of the oval that rounds a rectangle's corners.
    pub const CORNER: crate::Field<Self, Point> = crate::Field::at(0x208);
}

tools! {
    0x0604 fn qd_status() -> bool;
    0x0E04 fn set_color_table(number: u16, table: &ColourTable);
    0x0F04 fn get_color_table(number: u16, table: &mut ColourTable);
    0x1704 fn get_master_scb() -> u16;
    0x1804 fn open_port(port: Far<Port>) -> Result<(), ToolError>;
    0x1904 fn init_port(port: Far<Port>);
    0x1A04 fn close_port(port: Far<Port>);
    0x1B04 fn set_port(port: Far<Port>);
    0x1C04 fn get_port() -> Far<Port>;
    0x1D04 fn set_port_loc(location: &LocInfo);
    0x1F04 fn set_port_rect(rect: &Rect);
    0x2304 fn set_origin(h: i16, v: i16);
    0x2604 fn clip_rect(rect: &Rect);
    0x2C04 fn set_pen_size(width: i16, height: i16);
    0x2E04 fn set_pen_mode(mode: u16);
    0x3004 fn set_pen_pat(pattern: &Pattern);
    0x3604 fn pen_normal();
    0x3704 fn set_solid_pen_pat(colour: u16);
    0x3A04 fn move_to(h: i16, v: i16);
    0x3C04 fn line_to(h: i16, v: i16);
    0x4404 fn set_graf_procs(procs: Far<Bottlenecks>);
    0x5304 fn frame_rect(rect: &Rect);
    0x5404 fn paint_rect(rect: &Rect);
    0x5504 fn erase_rect(rect: &Rect);
    0x5604 fn invert_rect(rect: &Rect);
    0x5804 fn frame_oval(rect: &Rect);
    0x5904 fn paint_oval(rect: &Rect);
    0x6C04 fn rect_rgn(region: Handle<Region>, rect: &Rect);
    0x8A04 fn map_rect(rect: &mut Rect, from: &Rect, to: &Rect);
    0x8D04 fn set_std_procs(procs: Far<Bottlenecks>);
    0x8E04 fn set_cursor(cursor: Far);
    0x8F04 fn get_cursor_adr() -> Far;
    0x9404 fn set_font(font: Handle<Font>);
    0x9A04 fn set_text_face(style: u16);
    0x9C04 fn set_text_mode(mode: u16);
    0x9E04 fn set_space_extra(extra: Fixed);
    0xA004 fn set_fore_color(colour: u16);
    0xA204 fn set_back_color(colour: u16);
    0xA704 fn draw_text(text: Far, length: u16);
    0xAB04 fn text_width(text: Far, length: u16) -> i16;
    0xB704 fn open_picture(frame: &Rect) -> Result<Handle<Picture>, ToolError>;
    0xB904 fn close_picture() -> Result<(), ToolError>;
    0xBA04 fn draw_picture(picture: Handle<Picture>, target: &Rect) -> Result<(), ToolError>;
    0xBB04 fn kill_picture(picture: Handle<Picture>);
    0xCA04 fn init_cursor();
    0xCB04 fn set_buf_dims(row_bytes: u16, font_height: u16, font_extent: u16) -> Result<(), ToolError>;
    0xCD04 fn save_buf_dims(dims: &mut [u16; 4]);
    0xCE04 fn restore_buf_dims(dims: &[u16; 4]) -> Result<(), ToolError>;
    0xD404 fn set_char_extra(extra: Fixed);
    0xD604 fn pp_to_port(source: Far<LocInfo>, rect: &Rect, h: i16, v: i16, mode: u16);

    0x0912 fn copy_pixels(source: Far<LocInfo>, target: Far<LocInfo>, from: &Rect, to: &Rect, mode: u16, mask: Handle<Region>);
    0x0A12 fn wait_cursor();
}

/// One of the screen's sixteen, where it lies.
pub fn colour_table(number: u16) -> Far<ColourTable> {
    // SAFETY: the tables follow the screen's pixels and control bytes.
    unsafe { Far::at(0xE1_9E00) }.plus_in_bank((number & 15) * size_of::<ColourTable>() as u16)
}

/// Draws `text` at the pen.
pub fn draw(text: &[u8]) {
    draw_text(Far::to(text.as_ptr()), text.len() as u16);
}

/// Sets the current port's pixels, and its rectangle and both its regions to `rect`.
pub fn shape_port(port: Far<Port>, location: &LocInfo, rect: &Rect) {
    set_port_loc(location);
    set_port_rect(rect);
    rect_rgn(port.get(Port::VISIBLE), rect);
    clip_rect(rect);
}

/// The word that all of a pattern repeats, if there is one.
pub fn solid_word(pattern: Far<Pattern>) -> Option<u16> {
    crate::hot();
    let word = pattern.word(0);
    let mut offsets = (2..size_of::<Pattern>() as u16).step_by(2);
    offsets
        .all(|offset| pattern.word(offset) == word)
        .then_some(word)
}
