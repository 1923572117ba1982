//! Plays the page's picture into bands: stretches of the page, in QuickDraw's own pixels.

mod buffer;
mod hatching;
mod lettering;
mod pixels;
mod player;

pub use buffer::Band;
pub use player::{Player, ensure_headroom};
