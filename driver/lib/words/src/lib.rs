//! What the drivers and the init say to the user.

#![no_std]

mod alert;
mod line;
mod needs;

pub use alert::{Alert, with_arrow};
pub use line::Line;
pub use needs::of_need;
