//! A line, a rectangle, an oval, an arc, a polygon or a region.

use crate::clip::Clip;
use crate::paint::Paint;
use heapless::Vec;
use print_front::bottleneck::Drawing;
use stylewriter_page::palette::Palette;
use toolbox_sys::quickdraw::{DirectPage, Port, Region, bottleneck as kind, verb};
use toolbox_sys::{Handle, Point, Rect};

/// In pixels. A frame that is no taller is not worth taking as four sides.
const SMALL_FRAME: i16 = 24;

#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Outline {
    /// From the top left corner to the bottom right one, whichever way that is.
    Line(Rect),
    Rect,
    /// With the size of the oval that rounds its corners.
    RoundRect(Point),
    Oval,
    /// In degrees, clockwise from the top.
    Arc {
        start: i16,
        extent: i16,
    },
    Polygon(Handle<Region>),
    Region(Handle<Region>),
}

#[non_exhaustive]
pub struct Shape {
    pub outline: Outline,
    /// The rectangle that a rectangle, an oval or an arc fills.
    pub bounds: Rect,
    /// The pen's size, if only the shape's edge is drawn.
    pub pen: Option<Point>,
    /// They hold all that it draws within the clip. There is at least one, and none is empty.
    pub parts: Vec<Rect, 4>,
    pub paint: Paint,
}

impl Shape {
    pub(crate) const NONE: Self = Self {
        outline: Outline::Rect,
        bounds: Rect::ZERO,
        pen: None,
        parts: Vec::new(),
        paint: Paint::NONE,
    };

    /// Returns its verb.
    pub(crate) fn read(&mut self, call: &Drawing, clip: &Clip, palette: &Palette) -> u16 {
        let inputs = call.inputs();
        let mut action = inputs.get(DirectPage::VERB);
        self.outline = match call.kind {
            kind::LINE => {
                action = verb::FRAME;
                Outline::Line(inputs.get(DirectPage::SHAPE))
            }
            kind::RECT => Outline::Rect,
            kind::ROUND_RECT => Outline::RoundRect(inputs.get(DirectPage::CORNER)),
            kind::OVAL => Outline::Oval,
            kind::ARC => Outline::Arc {
                start: inputs.get(DirectPage::START_ANGLE),
                extent: inputs.get(DirectPage::ARC_ANGLE),
            },
            kind::POLYGON => Outline::Polygon(inputs.get(DirectPage::REGION_A)),
            _ => Outline::Region(inputs.get(DirectPage::REGION_C)),
        };
        self.bounds = call.bounds();
        self.pen = (action == verb::FRAME).then(|| call.port().get(Port::PEN_SIZE));
        self.find_parts(clip);
        self.paint.read(inputs, action, &clip.frame, palette);
        action
    }

    fn find_parts(&mut self, clip: &Clip) {
        self.parts.clear();
        if self.pen.is_some_and(|pen| pen.v <= 0 || pen.h <= 0) {
            return;
        }
        let all = self.bounds;
        let hole = self.hole();
        let mut add = |mut part: Rect| {
            part.intersect(&clip.bounds);
            if !part.is_empty() {
                // There is room for four.
                let _ = self.parts.push(part);
            }
        };
        match hole {
            None => add(all),
            Some(hole) => {
                add(Rect::new(all.top, all.left, hole.top, all.right));
                add(Rect::new(hole.top, all.left, hole.bottom, hole.left));
                add(Rect::new(hole.top, hole.right, hole.bottom, all.right));
                add(Rect::new(hole.bottom, all.left, all.bottom, all.right));
            }
        }
    }

    /// A rectangle inside a frame that the frame does not touch.
    fn hole(&self) -> Option<Rect> {
        let pen = self.pen?;
        let mut hole = self.bounds;
        let width = hole.width();
        let height = hole.height();
        let (across, down) = match self.outline {
            Outline::Rect => (0, 0),
            _ if height <= SMALL_FRAME => return None,
            Outline::RoundRect(corner) => (corner.h.min(width), corner.v.min(height)),
            Outline::Oval => (width, height),
            _ => return None,
        };
        // At 45 degrees an oval has come in by 15% of its size.
        let inset = |size: i16| {
            if size > 0 {
                (size >> 3) + (size >> 5) + 3
            } else {
                0
            }
        };
        let across = inset(across).saturating_add(pen.h);
        let down = inset(down).saturating_add(pen.v);
        (across < width >> 1 && down < height >> 1).then(|| {
            hole.grow(-across, -down);
            hole
        })
    }

    /// Whether it hides all that lies in its one part.
    pub fn is_opaque_rect(&self, clip: &Clip) -> bool {
        matches!(self.outline, Outline::Rect)
            && self.pen.is_none()
            && clip.region.is_null()
            && self.paint.is_opaque()
    }
}
