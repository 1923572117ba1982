//! Turns outlines into runs of dots. It uses only integers, and runs on a host too.
//!
//! | Step | Module |
//! |---|---|
//! | what is in an outline file | [`format`] |
//! | scale a letter, and fit its stems to whole dots | `letter`, `axis`, giving an `outline` |
//! | make a line's, an oval's or a polygon's outline | `contours` |
//! | find the dots inside any outline | `crossings` |
//!
//! Places are in eighths of a dot. A dot is inked if its centre is inside the outline.

#![no_std]
#![forbid(unsafe_code)]

mod axis;
mod contours;
mod crossings;
pub mod format;
mod letter;
mod outline;

pub use contours::Contours;
pub use crossings::{Crossings, Rule};
pub use letter::{Letter, Size};
pub use outline::{Outline, Pen, Spot, follow};
