//! StdPixels while a page is recorded: keeps the pixels that can show, and records a marker.

use super::view::View;
use crate::error::Error;
use crate::map::{Map, Marker};
use crate::page::Page;
use print_front::bottleneck::Drawing;
use toolbox_sys::Rect;
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{DirectPage, LocInfo, Port};

/// Returns how many of the page's pixels the map covers.
pub fn record(drawing: &mut Drawing, view: &View, page: &mut Page) -> Result<u32, Error> {
    let inputs = drawing.inputs();
    let source = inputs.get(DirectPage::SOURCE);
    let Some((part, target)) = drawing.visible_pixels(&view.clip) else {
        return Ok(0);
    };
    let mut seen = inputs.get(DirectPage::TARGET_RECT);
    seen.intersect(&view.clip);
    let marker = keep(page, &source, part)?;
    let location = marker.location(drawing.port().get(Port::LOCATION).scb);
    inputs.set(DirectPage::SOURCE, location);
    inputs.set(DirectPage::SOURCE_RECT, location.bounds);
    inputs.set(DirectPage::TARGET_RECT, target);
    drawing.pass_on();
    page.has_maps = true;
    Ok(seen.area())
}

fn keep(page: &mut Page, source: &LocInfo, mut part: Rect) -> Result<Marker, Error> {
    let geometry = &page.geometry;
    part.offset(
        source.bounds.left.wrapping_neg(),
        source.bounds.top.wrapping_neg(),
    );
    // A byte to either side tells a dither from an edge.
    let first = geometry.bytes_of(part.left).saturating_sub(1);
    let end = (geometry.bytes_of(part.right - 1) + 2)
        .min(geometry.bytes_of(source.bounds.width() - 1) + 1);
    let (row_bytes, rows) = (end - first, part.height() as u16);
    let mut from = source
        .pixels
        .plus_long(u32::from(part.top as u16) * u32::from(source.row_bytes))
        .plus(first);
    part.offset(
        -(first as i16) * if geometry.is_640 { 4 } else { 2 },
        -part.top,
    );

    let map = page
        .store
        .add(size_of::<Map>() as u32 + u32::from(row_bytes) * u32::from(rows))?;
    map.get().write(Map { part, row_bytes });
    let mut to = Map::rows(map);
    for _ in 0..rows {
        block_move(from, to, row_bytes.into());
        (from, to) = (from.plus(source.row_bytes), to.plus(row_bytes));
    }
    Ok(Marker::new(map))
}
