//! StdPixels in a band. Each row of a pixel map is enlarged once, and then copied to all the band
//! rows that it covers: by QuickDraw, if that takes a transfer mode or a clip that is no rectangle.

use super::buffer::{Band, WIDEST_ROW_BYTES};
use crate::error::Error;
use crate::map::{Map, Marker};
use crate::page::Page;
use crate::sink::RowSink;
use print_front::bottleneck::Drawing;
use stylewriter_page::record::Style;
use stylewriter_page::stretch::{Edges, Fine};
use stylewriter_raster::SourceRow;
use toolbox_sys::quickdraw::{DirectPage, LocInfo, Port, Region, mode};
use toolbox_sys::{Far, Rect};

/// Band pixels to a source pixel.
fn step(target: i16, source: i16) -> Fine {
    ((u32::from(target as u16) << 16) / u32::from(source as u16)) as Fine
}

/// Where source pixel `index` starts, if the first starts at `origin`.
fn position(origin: i16, index: i16, step: Fine) -> Fine {
    (Fine::from(origin) << 16).wrapping_add(step.wrapping_mul(index.into()))
}

/// How many whole source pixels fit in `distance`.
fn pixels_in(distance: i16, step: Fine) -> i16 {
    ((u32::from(distance as u16) << 16) / step as u32) as i16
}

pub fn play(
    page: &Page,
    buffer: &Band,
    coloured_edges: &Edges,
    drawing: &mut Drawing,
    target: &Rect,
    sink: &mut impl RowSink,
) -> Result<(), Error> {
    let inputs = drawing.inputs();
    let is_640 = page.geometry.is_640;
    let Some(map) = Marker::find(&inputs.get(DirectPage::SOURCE)) else {
        drawing.pass_on();
        return Ok(());
    };
    let Map {
        part: from,
        row_bytes,
        first_column,
    } = map.get().read();
    let mask = inputs.get(DirectPage::REGION_C);
    let transfer_mode = inputs.get(DirectPage::TRANSFER_MODE);
    let band = buffer.location;
    let mut visible = *target;
    visible.intersect(&band.bounds);
    let port = drawing.port();
    let mut is_plain_copy = transfer_mode == mode::COPY;
    for region in [port.get(Port::CLIP), port.get(Port::VISIBLE), mask] {
        if !region.is_null() {
            let region = region.read().read();
            visible.intersect(&region.bounds);
            is_plain_copy &= usize::from(region.size) == size_of::<Region>();
        }
    }
    if visible.is_empty() {
        return Ok(());
    }
    let across = step(target.width(), from.width());
    let down = step(target.height(), from.height());

    // The source bytes that reach the band, and where the first of them starts in it.
    let byte_at = |h: i16| {
        page.geometry
            .bytes_of(from.left + pixels_in(h - target.left, across))
    };
    let first_byte = byte_at(visible.left);
    let last_byte = byte_at(visible.right).min(row_bytes - 1);
    let pixels_per_byte = if is_640 { 4 } else { 2 };
    let skipped = first_byte as i16 * pixels_per_byte - from.left;
    let mut source = SourceRow {
        bytes: Far::NULL,
        count: last_byte + 1 - first_byte,
        first: u16::from(first_byte == 0),
        last: row_bytes - first_byte,
        index_mask: u16::MAX,
        is_640: is_640.into(),
        start: position(target.left - band.bounds.left, skipped, across),
        step: if is_640 { across * 2 } else { across },
    };
    let edges = match () {
        _ if !is_640 || page.style.contains(Style::NO_PIXEL_SCALING) => {
            &const { Edges::of_values(false) }
        }
        _ if transfer_mode == mode::COPY => coloured_edges,
        _ => &const { Edges::of_values(true) },
    };
    let shifted = (is_640 && first_column % 2 != 0).then(|| edges.at_odd_column());
    let edges = shifted.as_ref().unwrap_or(edges);
    let mut row = [0; WIDEST_ROW_BYTES as usize];
    let mut v = pixels_in(visible.top - target.top, down);
    let mut bottom = position(target.top, v, down) + 0x8000;
    let mut to = Rect {
        bottom: visible.top,
        ..visible
    };
    while to.bottom < visible.bottom && v < from.height() {
        let offset = u32::from(v as u16) * u32::from(row_bytes);
        let bytes = Map::rows(map).plus_long(offset).plus(first_byte).minus(1);
        v += 1;
        bottom += down;
        to.top = to.bottom;
        to.bottom = ((bottom >> 16) as i16).min(visible.bottom);
        if to.top >= to.bottom {
            to.bottom = to.top;
            continue;
        }
        let above = source.bytes;
        source.bytes = bytes;
        if above.is_null() || !source.is_like(above) {
            source.enlarge(&mut row[..band.row_bytes.into()], edges);
        }
        sink.pause();
        // A band of a detailed map can take many seconds.
        sink.check()?;
        if is_plain_copy {
            buffer.copy_row(&page.geometry, Far::to(row.as_ptr()), &to);
            continue;
        }
        // With no bytes from one row to the next, every row of this map is the same one.
        inputs.set(
            DirectPage::SOURCE,
            LocInfo {
                pixels: Far::to(row.as_ptr()),
                row_bytes: 0,
                ..band
            },
        );
        inputs.set(DirectPage::SOURCE_RECT, to);
        inputs.set(DirectPage::TARGET, band);
        inputs.set(DirectPage::TARGET_RECT, to);
        inputs.set(DirectPage::REGION_C, mask);
        inputs.set(DirectPage::TRANSFER_MODE, transfer_mode);
        drawing.pass_on();
    }
    Ok(())
}
