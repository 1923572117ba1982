//! Check Printer's page: a ruler along each edge of the printable area, and a patch of each ink.

use crate::report;
use crate::text::Text;
use stylewriter_protocol::model::Printer;
use toolbox_sys::Rect;
use toolbox_sys::font::{FontId, family, install_font, style};
use toolbox_sys::quickdraw::{self as qd, frame_rect, move_to, paint_rect, pen_normal};

/// Their entries in the colour table, and their colours.
const INKS: [(u16, u16, &[u8]); 4] = [
    (0, 0x000, b"Black"),
    (1, 0x0FF, b"Cyan"),
    (2, 0xF0F, b"Magenta"),
    (3, 0xFF0, b"Yellow"),
];
const LEFT: i16 = 44;
const LINE_PITCH: i16 = 16;
/// Under the patches.
const WAY_BASELINE: i16 = 178;
const PATCH_PITCH: i16 = 56;
const ADVICE: [&[u8]; 3] = [
    b"Measure from each edge of the paper",
    b"to the frame. It should be 1/4 inch.",
    b"The rulers are in inches.",
];

/// `dpi` is across and down. `way` names the way that the page is sent.
pub fn draw(page: Rect, dpi: [u16; 2], printer: Option<Printer>, way: &[u8]) {
    let font = FontId {
        family: family::HELVETICA,
        style: style::PLAIN,
        size: 12,
    };
    // If the family is not installed, the Font Manager stands another in.
    let _ = install_font(font, 0);
    frame_rect(&page);
    ticks(page.right, dpi[0], &|h, length, label| {
        paint_rect(&Rect::new(0, h, length, h + 1));
        paint_rect(&Rect::new(page.bottom - length, h, page.bottom, h + 1));
        write(h - 3, 28, label);
        write(h - 3, page.bottom - 19, label);
    });
    ticks(page.bottom, dpi[1], &|v, length, label| {
        paint_rect(&Rect::new(v, 0, v + 1, length));
        paint_rect(&Rect::new(v, page.right - length, v + 1, page.right));
        write(19, v + 4, label);
        write(page.right - 33, v + 4, label);
    });
    if let Some(printer) = printer {
        write(
            LEFT,
            48,
            report::name(&mut Text::default(), printer).bytes(),
        );
    }
    for (line, advice) in (4..).zip(ADVICE) {
        write(LEFT, line * LINE_PITCH, advice);
    }
    write(LEFT, WAY_BASELINE, way);
    patches(printer.is_some_and(|printer| printer.has_colour));
}

/// Gives `mark` the place, the length and any number of each eighth of an inch.
fn ticks(size: i16, dpi: u16, mark: &dyn Fn(i16, i16, &[u8])) {
    for eighth in 1_u16.. {
        let at = (eighth * dpi / 8) as i16;
        let mut label = Text::default();
        if at >= size {
            return;
        }
        if eighth % 8 == 0 && at < size - 36 {
            label.number(eighth / 8);
        }
        mark(
            at,
            4 + 4 * eighth.trailing_zeros().min(3) as i16,
            label.bytes(),
        );
    }
}

fn patches(has_colour: bool) {
    let mut table = [0; 16];
    qd::get_color_table(0, &mut table);
    let inks = &INKS[..if has_colour { 4 } else { 1 }];
    for &(entry, colour, name) in inks {
        table[usize::from(entry)] = colour;
        let left = LEFT + entry as i16 * PATCH_PITCH;
        qd::set_solid_pen_pat(entry);
        paint_rect(&Rect::new(108, left, 144, left + PATCH_PITCH - 8));
        write(left, 158, name);
    }
    qd::set_color_table(0, &table);
    pen_normal();
}

fn write(h: i16, baseline: i16, text: &[u8]) {
    if !text.is_empty() {
        move_to(h, baseline);
        qd::draw(text);
    }
}
