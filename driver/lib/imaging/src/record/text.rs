//! StdText while a page is recorded: notes where the application's own font puts each letter.

use super::fonts::Fonts;
use super::view::View;
use crate::error::Error;
use crate::page::Page;
use crate::text::list::{FIRST_LETTER, LETTER_BYTES, MARKER_BYTES, MOST_LETTERS, Run};
use crate::text::strike::FontView;
use print_front::bottleneck::Drawing;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::{DirectPage, Port, text_verb};
use toolbox_sys::{Far, Point, Rect, add_long, hot};

/// Moves the pen past the text. If any of it can be seen, it joins the page's list, and its marker
/// the picture.
pub fn record(
    drawing: &mut Drawing,
    view: &View,
    fonts: &mut Fonts,
    page: &mut Page,
) -> Result<Option<Far<Run>>, Error> {
    let (text, length) = drawing.text();
    let count = length.min(MOST_LETTERS);
    let place = page.texts.reserve(count)?;
    let port = drawing.port();
    let (pen, font) = (
        port.get(Port::PEN),
        FontView::at(port.get(Port::FONT).read()),
    );
    let measured =
        copy_letters(text, count, &font, place).wrapping_add(add_extras(count, port, place)) as i16;
    let mut run = Run {
        font: font.id,
        count,
        width: measured,
        ..Run::ZERO
    };
    run.font.style |= port.get(Port::TEXT_FACE) as u8;

    // QuickDraw is spared measuring the run again, unless a style, an extra or a font flag makes
    // its width QuickDraw's to tell.
    let is_own_width = (port.get(Port::TEXT_FACE) | port.get(Port::FONT_FLAGS)) == 0
        && (port.get(Port::CHAR_EXTRA) | port.get(Port::SPACE_EXTRA)) == 0;
    if is_own_width && count == length {
        port.set(
            Port::PEN,
            Point {
                h: pen.h.wrapping_add(measured),
                ..pen
            },
        );
    } else {
        let picture = port.get(Port::PICTURE_SAVE);
        port.set(Port::PICTURE_SAVE, 0);
        drawing.pass_on();
        port.set(Port::PICTURE_SAVE, picture);
    }
    if count == 0 {
        return Ok(None);
    }
    // Whatever the pen moved beyond the letters' own widths is the style's doing.
    if count == length {
        run.width = port.get(Port::PEN).h.wrapping_sub(pen.h);
        run.style_extra = run
            .width
            .wrapping_sub(measured)
            .wrapping_add(count as i16 / 2)
            .max(0)
            / count as i16;
    }
    let strike = &font.strike;
    run.cell = Rect::new(
        pen.v - strike.ascent,
        pen.h,
        pen.v + strike.descent,
        pen.h.saturating_add(run.width.max(1)),
    );
    run.bounds = run.cell;
    let overhang = strike.height / 2 + 2;
    run.bounds.grow(overhang, overhang);
    if page.style.contains(Style::NO_LINE_LAYOUT) {
        run.bounds.right = run.bounds.right.saturating_add(run.width / 2);
    }
    if view.clip.is_empty() || !run.bounds.overlaps(&view.clip) {
        return Ok(None);
    }
    let mut start = Rect::new(pen.v, pen.h, pen.v, pen.h);
    for rect in [&mut run.cell, &mut run.bounds, &mut start] {
        view.to_band(&page.geometry, rect);
    }
    run.pen = Point {
        v: start.top,
        h: start.left,
    };
    run.reach = page.geometry.horizontal.pixels(strike.widest + overhang);
    let letters = (0..count).map(|index| place.byte(FIRST_LETTER + index * LETTER_BYTES));
    // QuickDraw's measuring may have moved the font.
    let font = if is_own_width {
        font
    } else {
        FontView::at(port.get(Port::FONT).read())
    };
    let known = fonts.identify(port, &font, letters, &mut page.store)?;
    (run.own_font, run.sample_width) = (known.own, known.sample_width);
    page.texts.keep(place, &run);
    record_marker(drawing, place, pen);
    Ok(Some(place))
}

fn record_marker(drawing: &mut Drawing, run: Far<Run>, start: Point) {
    let (inputs, port) = (drawing.inputs(), drawing.port());
    let end = port.get(Port::PEN);
    port.set(Port::PEN, start);
    inputs.set(DirectPage::VERB, text_verb::COUNTED);
    inputs.set(DirectPage::TEXT, Far::to(&run).cast());
    inputs.set(DirectPage::TEXT_LENGTH, MARKER_BYTES);
    drawing.pass_on();
    port.set(Port::PEN, end);
}

/// Stores each letter with the sum of the widths before it. Returns their whole width.
fn copy_letters(text: Far, count: u16, font: &FontView, run: Far<Run>) -> u16 {
    hot();
    let (mut at, mut offset) = (FIRST_LETTER, 0_u16);
    for index in 0..count {
        let code = text.byte(index);
        run.set_word(at, code.into());
        run.set_word(at + 1, offset);
        at += LETTER_BYTES;
        offset = offset.wrapping_add(font.width(code));
    }
    offset
}

/// Moves each letter by the port's CharExtra and SpaceExtra. Returns what they add in all.
fn add_extras(count: u16, port: Far<Port>, run: Far<Run>) -> u16 {
    let (letter_extra, space_extra) = (
        port.get(Port::CHAR_EXTRA) as u32,
        port.get(Port::SPACE_EXTRA) as u32,
    );
    let (mut at, mut extra) = (FIRST_LETTER, 0x8000);
    for _ in 0..if letter_extra | space_extra == 0 {
        0
    } else {
        count
    } {
        run.set_word(at + 1, run.word(at + 1).wrapping_add((extra >> 16) as u16));
        extra = add_long(extra, letter_extra);
        if run.byte(at) == b' ' {
            extra = add_long(extra, space_extra);
        }
        at += LETTER_BYTES;
    }
    (extra >> 16) as u16
}
