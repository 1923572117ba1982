//! What the drivers and the init say to the user.

#![no_std]

mod alert;
#[cfg(feature = "stylewriter")]
mod needs;
mod pascal_text;
mod text_screen;

pub use alert::{Alert, has_room_for_window, with_arrow};
#[cfg(feature = "stylewriter")]
pub use needs::of_need;
/// The name that programs may know it by.
pub use pascal_text::PascalText as Line;
pub use pascal_text::PascalText;
pub use text_screen::TextScreen;
