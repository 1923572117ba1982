//! The one place that knows what a QuickDraw call means. A [`Reader`] turns each call of a
//! bottleneck into a [`Shape`], a [`Text`] or a [`PixelMap`], and hands that to a [`Consumer`].
//!
//! | Question | Module |
//! |---|---|
//! | Where can it show? | `clip` |
//! | Which pattern, and is that a flat colour? | `paint` |
//! | Where is each letter, and does it continue the last run? | `text`, `spacing`, `font` |
//! | Does a text's white background cover anything? | `ground` |
//! | In the screen's colours, or as ink on paper? | `colours`, `backdrop` |
//!
//! Coordinates are the application's, unless they are said to be on the page.

#![no_std]

mod backdrop;
mod clip;
mod colours;
mod font;
mod ground;
mod paint;
mod pixel_map;
mod reader;
mod shape;
mod spacing;
mod text;

pub use clip::Clip;
pub use colours::Colours;
pub use font::FontView;
pub use paint::{Paint, Shade};
pub use pixel_map::PixelMap;
pub use reader::{Consumer, Reader};
pub use shape::{Outline, Shape};
pub use text::{Background, Text};
