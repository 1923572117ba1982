//! Records a page as a picture, and notes what is drawn where.

pub mod fonts;
mod marks;
mod pixels;
mod recorder;
mod text;
mod view;

pub use recorder::Recorder;
