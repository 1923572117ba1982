//! Where a page has pixel maps. They keep the screen's colours, so what is drawn on them must too.

use print_front::bottleneck::Drawing;
use toolbox_sys::Rect;
use toolbox_sys::quickdraw::{Port, bottleneck as kind};

/// The latest maps' places on the page.
pub struct Backdrop([Rect; 8]);

impl Backdrop {
    pub const BARE: Self = Self([Rect::ZERO; 8]);

    /// A picture that comes in bands becomes one place.
    pub fn add(&mut self, drawing: &Drawing) {
        let mut place = place_of(drawing);
        let latest = self.0[0];
        if latest.contains(&place) {
            return;
        }
        if (latest.left, latest.right) == (place.left, place.right)
            && place.top <= latest.bottom
            && latest.top <= place.bottom
        {
            place.include(&latest);
        } else {
            self.0.copy_within(..7, 1);
        }
        self.0[0] = place;
    }

    pub fn lies_under(&self, drawing: &Drawing) -> bool {
        !self.0[0].is_empty() && {
            let place = place_of(drawing);
            self.0.iter().any(|map| map.contains(&place))
        }
    }
}

/// A text is taken to be where it starts.
fn place_of(drawing: &Drawing) -> Rect {
    let port = drawing.port();
    let mut place = if drawing.kind == kind::TEXT {
        let pen = port.get(Port::PEN);
        Rect::new(pen.v.wrapping_sub(1), pen.h, pen.v, pen.h.wrapping_add(1))
    } else {
        let mut bounds = drawing.bounds();
        bounds.intersect(&port.get(Port::CLIP).read().read().bounds);
        bounds
    };
    let frame = port.get(Port::RECT);
    place.offset(frame.left.wrapping_neg(), frame.top.wrapping_neg());
    place
}
