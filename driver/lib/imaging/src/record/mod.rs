//! Records a page as a picture, and notes what is drawn where.

mod figures;
pub mod fonts;
mod marks;
mod picture;
mod pixels;
mod recorder;
mod shapes;
mod text;

pub use recorder::Recorder;
