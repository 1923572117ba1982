//! Reads a shape or a pixel map from QuickDraw's direct page, and writes it.

use crate::output::Pdf;
use print_front::bottleneck::Drawing;
use print_pdf::pixels::Map;
use print_pdf::{Clip, Colours, Pen, shapes};
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{DirectPage, Port, Region, bottleneck as kind, mode, verb};
use toolbox_sys::{Far, Handle, Point};

fn words_of(outline: Handle<Region>) -> impl Fn(u16) -> i16 {
    move |at| outline.read().word(2 * at) as i16
}

/// Sets the clip. False if nothing can show.
pub fn clip(pdf: &mut Pdf, port: Far<Port>) -> bool {
    let (region, frame) = (port.get(Port::CLIP), port.get(Port::RECT));
    let (Region { size, mut bounds }, words) = (region.read().read(), words_of(region));
    bounds.intersect(&frame);
    if !bounds.is_empty() {
        pdf.canvas.clip(&Clip {
            origin: Point {
                v: frame.top,
                h: frame.left,
            },
            bounds,
            region: (usize::from(size) > size_of::<Region>()).then_some(&words),
        });
    }
    !bounds.is_empty()
}

pub fn shape(pdf: &mut Pdf, drawing: &Drawing, colours: &Colours) {
    let (inputs, port) = (drawing.inputs(), drawing.port());
    let verb = if drawing.kind == kind::LINE {
        verb::FRAME
    } else {
        inputs.get(DirectPage::VERB)
    };
    let (rect, size) = (inputs.get(DirectPage::SHAPE), port.get(Port::PEN_SIZE));
    let line_end = Point {
        v: rect.bottom,
        h: rect.right,
    };
    if drawing.kind == kind::LINE {
        port.set(Port::PEN, line_end);
    }
    let frame = (verb == verb::FRAME).then_some(size);
    if frame.is_some() && (size.v <= 0 || size.h <= 0) || !clip(pdf, port) {
        return;
    }
    let (mode, pattern) = match verb {
        verb::ERASE => (mode::COPY, port.get(Port::BACK_PATTERN)),
        verb::INVERT => (mode::XOR, [0xFFFF; 16]),
        verb::FILL => (mode::COPY, inputs.field(DirectPage::FILL_PATTERN).read()),
        _ => (port.get(Port::PEN_MODE), port.get(Port::PEN_PATTERN)),
    };
    pdf.take_up(
        &Pen {
            mode,
            mask: port.get(Port::PEN_MASK),
            pattern,
        },
        colours,
    );
    let canvas = &mut pdf.canvas;
    match drawing.kind {
        kind::LINE => {
            let start = Point {
                v: rect.top,
                h: rect.left,
            };
            shapes::line(canvas, start, line_end, size);
        }
        kind::RECT => shapes::rounded(canvas, &rect, Point::ZERO, frame),
        kind::ROUND_RECT => shapes::rounded(canvas, &rect, inputs.get(DirectPage::CORNER), frame),
        kind::OVAL => shapes::arc(canvas, &rect, 0, 360, frame),
        kind::ARC => shapes::arc(
            canvas,
            &rect,
            inputs.get(DirectPage::START_ANGLE),
            inputs.get(DirectPage::ARC_ANGLE),
            frame,
        ),
        kind::POLYGON => {
            shapes::polygon(canvas, &words_of(inputs.get(DirectPage::REGION_A)), frame)
        }
        _ => shapes::region(canvas, &words_of(inputs.get(DirectPage::REGION_C)), frame),
    }
}

pub fn pixels(pdf: &mut Pdf, drawing: &Drawing, colours: &Colours) {
    let (inputs, port) = (drawing.inputs(), drawing.port());
    let (source, mask) = (
        inputs.get(DirectPage::SOURCE),
        inputs.get(DirectPage::REGION_C),
    );
    let (mode, mask_size) = (
        inputs.get(DirectPage::TRANSFER_MODE),
        mask.read().get(Region::SIZE),
    );
    let Some((mut part, target)) = drawing.visible_pixels(&port.get(Port::RECT)) else {
        return;
    };
    if !clip(pdf, port) {
        return;
    }
    part.offset(
        source.bounds.left.wrapping_neg(),
        source.bounds.top.wrapping_neg(),
    );
    let read = |row: u16, first: u16, into: &mut [u8]| {
        let start = source
            .pixels
            .plus_long(u32::from(row) * u32::from(source.row_bytes));
        block_move(
            start.plus(first),
            Far::to(into.as_mut_ptr()),
            into.len() as u32,
        );
    };
    let (words, is_masked) = (
        words_of(mask),
        usize::from(mask_size) > size_of::<Region>()
            || !mask.read().get(Region::BOUNDS).contains(&target),
    );
    let shift = target
        .left
        .wrapping_sub(port.get(Port::RECT).left)
        .wrapping_sub(part.left);
    let map = Map {
        read: &read,
        row_bytes: (source.bounds.width() as u16).div_ceil(if colours.is_640 { 4 } else { 2 }),
        part,
        target,
        first_column: shift as u16,
        mode,
        mask: is_masked.then_some(&words),
    };
    pdf.pixels(&map, colours);
}
