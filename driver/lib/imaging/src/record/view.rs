//! What of the page a drawing can reach.

use stylewriter_page::geometry::Geometry;
use toolbox_sys::Rect;

/// The part of the application's coordinates that a drawing can show in.
pub struct View {
    pub port_rect: Rect,
    pub clip: Rect,
    pub clip_is_rect: bool,
}

impl View {
    /// The port's rectangle moves with SetOrigin.
    pub fn to_band(&self, geometry: &Geometry, rect: &mut Rect) {
        geometry.to_band(rect, &self.port_rect);
    }
}
