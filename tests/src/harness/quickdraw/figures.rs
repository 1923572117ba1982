//! The shapes that the harness can hand to a driver's bottlenecks, but cannot draw.

use super::picture::input;
use super::{Rect, Verb, port};
use crate::harness::Machine;
use crate::harness::heap::Use;
use crate::harness::memory::little_endian;

/// Each is its place in a table of bottlenecks. Its comment says what its details are.
#[derive(Clone, Copy, Debug)]
pub enum Figure {
    /// The height and the width of its corners.
    RoundRect = 0x0C,
    Oval = 0x10,
    /// The angle that it covers, and the one that it starts at.
    Arc = 0x14,
    /// Its points.
    Polygon = 0x18,
    /// Its rows.
    Region = 0x1C,
}

impl Machine {
    pub(in crate::harness) fn draw_figure(
        &mut self,
        figure: Figure,
        verb: Verb,
        bounds: Rect,
        details: &[u16],
    ) -> Result<(), u16> {
        let bounds = bounds.to_bytes();
        let details = little_endian(details);
        let size = 2 + bounds.len() + details.len();
        let outline = [&little_endian(&[size as u16])[..], &bounds, &details].concat();
        let handle = self.allocate(&outline, Use::Shown);
        let memory = &mut self.board.memory;
        memory.set_word(input::VERB, verb as u16);
        memory.set_bytes(input::SHAPE, &bounds);
        match figure {
            Figure::RoundRect => memory.set_bytes(input::CORNER, &details),
            Figure::Oval => {}
            Figure::Arc => memory.set_bytes(input::ANGLES, &details),
            Figure::Polygon => memory.set_long(input::POLYGON, handle),
            Figure::Region => memory.set_long(input::REGION, handle),
        }
        let outcome = self.call_bottleneck(figure as u32);
        self.dispose(handle, Use::Shown);
        outcome
    }

    /// A figure that is passed on to QuickDraw needs no drawing if it can neither show nor be recorded.
    pub(super) fn is_unseen_figure(&self, place: u32) -> bool {
        let memory = self.memory();
        let port = self.current_port();
        (Figure::RoundRect as u32..=Figure::Region as u32).contains(&place)
            && Rect::read(memory, port + port::BOUNDS).height() == 0
            && memory.pointer(port + port::PICTURE_SAVE) == 0
    }
}
