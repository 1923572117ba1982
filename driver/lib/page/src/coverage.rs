//! Notes which parts of the canvas QuickDraw draws on, so that the rest costs nothing.

use core::ops::Range;
use toolbox_sys::Rect;

/// The canvas is worked through in strips of this many rows.
pub const STRIP_ROWS: u16 = 32;
/// Enough for US Legal paper.
pub const MOST_STRIPS: usize = 152;
/// A strip is 15 zones wide.
pub const ZONE_BYTES: u16 = 24;
const ZONE_DOTS: i16 = ZONE_BYTES as i16 * 8;

/// For each strip, a bit for each zone, from bit 0 at the left.
pub struct Coverage([u16; MOST_STRIPS]);

impl Coverage {
    pub const NOTHING: Self = Self([0; MOST_STRIPS]);

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    /// The strips that a rectangle on the canvas touches, and its zones.
    fn footprint(rect: &Rect) -> (Range<usize>, u16) {
        let mut zones = 0;
        let mut zone = 1_u16;
        let mut left = 0;
        while left < rect.right && zone != 0x8000 {
            left += ZONE_DOTS;
            if left > rect.left {
                zones |= zone;
            }
            zone <<= 1;
        }
        let end = (rect.bottom.max(0) as u16).div_ceil(STRIP_ROWS);
        let strips =
            usize::from(rect.top.max(0) as u16 / STRIP_ROWS)..usize::from(end).min(MOST_STRIPS);
        (strips, zones)
    }

    fn strips_under(&self, rect: &Rect) -> (&[u16], u16) {
        let (strips, zones) = Self::footprint(rect);
        (self.0.get(strips).unwrap_or_default(), zones)
    }

    pub fn mark(&mut self, rect: &Rect) {
        let (strips, zones) = Self::footprint(rect);
        let strips = self.0.get_mut(strips).unwrap_or_default();
        strips.iter_mut().for_each(|strip| *strip |= zones);
    }

    /// Marks only the zones that `rect` covers whole. It lies on the canvas.
    pub fn mark_covered(&mut self, rect: &Rect) {
        let mut core = *rect;
        core.grow(1 - ZONE_DOTS, 1 - STRIP_ROWS as i16);
        if !core.is_empty() {
            self.mark(&core);
        }
    }

    /// Marks all that `other` has marked.
    pub fn include(&mut self, other: &Self) {
        for (strip, zones) in self.0.iter_mut().zip(&other.0) {
            *strip |= zones;
        }
    }

    /// Whether anything marked is near `rect`.
    pub fn may_touch(&self, rect: &Rect) -> bool {
        let (strips, zones) = self.strips_under(rect);
        strips.iter().any(|strip| strip & zones != 0)
    }

    /// Whether all the zones that `rect` touches are marked.
    pub fn holds(&self, rect: &Rect) -> bool {
        let (strips, zones) = self.strips_under(rect);
        strips.iter().all(|strip| strip & zones == zones)
    }

    pub fn is_empty(&self) -> bool {
        self.first_strip().is_none()
    }

    pub fn first_strip(&self) -> Option<u16> {
        self.0
            .iter()
            .position(|&zones| zones != 0)
            .map(|strip| strip as u16)
    }

    /// The marked stretches of a strip.
    pub fn stretches(&self, strip: u16, canvas_bytes: u16) -> Stretches {
        Stretches {
            zones: self.zones(strip),
            at: 0,
            end: canvas_bytes,
        }
    }

    /// The stretches of a strip that are not marked.
    pub fn gaps(&self, strip: u16, canvas_bytes: u16) -> Stretches {
        let mut gaps = self.stretches(strip, canvas_bytes);
        gaps.zones = !gaps.zones;
        gaps
    }

    /// The marked stretches of a strip, less what `other` has marked.
    pub fn stretches_outside(&self, other: &Self, strip: u16, canvas_bytes: u16) -> Stretches {
        let mut stretches = self.stretches(strip, canvas_bytes);
        stretches.zones &= !other.zones(strip);
        stretches
    }

    pub fn zones(&self, strip: u16) -> u16 {
        self.0.get(usize::from(strip)).copied().unwrap_or(0)
    }
}

/// Yields the start and the end, in canvas bytes, of each run of marked zones.
pub struct Stretches {
    zones: u16,
    at: u16,
    end: u16,
}

impl Iterator for Stretches {
    type Item = (u16, u16);

    fn next(&mut self) -> Option<Self::Item> {
        // The commonest gap is the whole strip.
        if self.zones == u16::MAX {
            self.zones = 0;
            return Some((0, self.end));
        }
        let mut start = self.at;
        while self.zones != 0 {
            let is_marked = self.zones & 1 != 0;
            self.zones >>= 1;
            self.at += ZONE_BYTES;
            if !is_marked {
                start = self.at;
            } else if self.zones & 1 == 0 {
                return (start < self.end).then(|| (start, self.at.min(self.end)));
            }
        }
        None
    }
}
