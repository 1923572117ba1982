//! Keeps a copy of a pixel map, and has the picture take a marker in its place.

use crate::error::Error;
use crate::map::{Map, Marker};
use crate::page::Page;
use print_front::bottleneck::Drawing;
use print_read::PixelMap;
use toolbox_sys::memory::block_move;
use toolbox_sys::quickdraw::{DirectPage, Port};

pub fn keep(page: &mut Page, source: &PixelMap) -> Result<Marker, Error> {
    let geometry = &page.geometry;
    let mut part = source.part;
    // A byte to either side tells a dither from an edge.
    let first = geometry.bytes_of(part.left).saturating_sub(1);
    let end = (geometry.bytes_of(part.right - 1) + 2).min(geometry.bytes_of(source.width - 1) + 1);
    let row_bytes = end - first;
    let rows = part.height() as u16;
    part.offset(
        -(first as i16) * if geometry.is_640 { 4 } else { 2 },
        -part.top,
    );
    let map = page
        .store
        .add(size_of::<Map>() as u32 + u32::from(row_bytes) * u32::from(rows))?;
    map.get().write(Map {
        part,
        row_bytes,
        first_column: source.first_column,
    });
    let mut from = source.row(source.part.top as u16).plus(first);
    let mut to = Map::rows(map);
    for _ in 0..rows {
        block_move(from, to, row_bytes.into());
        from = from.plus(source.stride);
        to = to.plus(row_bytes);
    }
    page.has_maps = true;
    Ok(Marker::new(map))
}

/// `marker` must stay where it is until the call has been passed on.
pub fn substitute(call: &Drawing, marker: &Marker, map: &PixelMap) {
    let inputs = call.inputs();
    let location = marker.location(call.port().get(Port::LOCATION).scb);
    inputs.set(DirectPage::SOURCE, location);
    inputs.set(DirectPage::SOURCE_RECT, location.bounds);
    inputs.set(DirectPage::TARGET_RECT, map.target);
}
