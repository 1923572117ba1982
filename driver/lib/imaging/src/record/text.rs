//! Puts a run of text in the page's list, and its address in the picture.

use super::fonts::Fonts;
use super::picture::OpenPicture;
use crate::error::Error;
use crate::list::{FIRST_LETTER, LETTER_BYTES, MARKER_BYTES, Run};
use crate::page::Page;
use print_front::bottleneck::Drawing;
use print_read::{Clip, FontView, Text};
use stylewriter_page::layout::Letter;
use stylewriter_page::record::Style;
use toolbox_sys::quickdraw::{DirectPage, Port, text_verb};
use toolbox_sys::{Far, Point, Rect, hot};

/// Takes the run's font, and returns the run's place. Nothing may join the list until `end`.
pub fn begin(
    text: &Text,
    clip: &Clip,
    call: &mut Drawing,
    fonts: &mut Fonts,
    picture: &OpenPicture,
    page: &mut Page,
) -> Result<Far<Run>, Error> {
    let inputs = call.inputs();
    let port = call.port();
    let run = page.items.reserve_run(match text.letters().len() {
        1 => Text::MOST_LETTERS,
        count => count,
    } as u16)?;
    let font = FontView::at(port.get(Port::FONT).read());
    let codes = text.letters().iter().map(|letter| letter.code);
    let known = fonts.identify(port, &font, codes, &mut page.store)?;
    run.set(Run::OWN_FONT, known.own);
    run.set(Run::SAMPLE_WIDTH, known.sample_width);
    inputs.set(DirectPage::VERB, text_verb::COUNTED);
    inputs.set(DirectPage::TEXT, Far::to(&run).cast());
    inputs.set(DirectPage::TEXT_LENGTH, MARKER_BYTES);
    picture.add(call, clip).map(|()| run)
}

pub fn end(place: Far<Run>, text: &Text, clip: &Clip, page: &mut Page) {
    let left = text.cell.left;
    let overhang = text.height / 2 + 2;
    copy_letters(text.letters(), left, place);
    let mut run = Run {
        cell: text.cell,
        own_font: place.get(Run::OWN_FONT),
        font: text.font,
        sample_width: place.get(Run::SAMPLE_WIDTH),
        count: text.letters().len() as u16,
        style_extra: text.style_extra as i16,
        width: text.cell.width(),
        reach: page.geometry.horizontal.pixels(text.widest + overhang),
        ..Run::ZERO
    };
    run.cell.right = left.saturating_add(run.width.max(1));
    run.bounds = run.cell;
    run.bounds.grow(overhang, overhang);
    if page.style.contains(Style::NO_LINE_LAYOUT) {
        run.bounds.right = run.bounds.right.saturating_add(run.width / 2);
    }
    let mut start = Rect::new(text.baseline, left, text.baseline, left);
    for rect in [&mut run.cell, &mut run.bounds, &mut start] {
        page.geometry.to_band(rect, &clip.frame);
    }
    run.pen = Point {
        v: start.top,
        h: start.left,
    };
    place.write(run);
    page.items
        .keep(place, FIRST_LETTER + run.count * LETTER_BYTES);
}

#[inline(never)]
fn copy_letters(letters: &[Letter], left: i16, run: Far<Run>) {
    hot();
    let mut at = FIRST_LETTER;
    for letter in letters {
        run.set_word(at, letter.code.into());
        run.set_word(at + 1, letter.left.wrapping_sub(left) as u16);
        at += LETTER_BYTES;
    }
}
