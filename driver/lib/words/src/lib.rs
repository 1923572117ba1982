//! What the drivers and the init say to the user.

#![no_std]

mod alert;
mod line;
#[cfg(feature = "stylewriter")]
mod needs;
mod text_screen;

pub use alert::{Alert, has_room_for_window, with_arrow};
pub use line::Line;
#[cfg(feature = "stylewriter")]
pub use needs::of_need;
pub use text_screen::TextScreen;
