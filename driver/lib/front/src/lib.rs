//! What every Print Manager driver shares. A driver implements [`Driver`], and names itself with
//! [`driver!`].
//!
//! | Part | Modules |
//! |---|---|
//! | the Print Manager's calls, and the print loop's states | `calls`, `print_loop`, `document` |
//! | the way in from QuickDraw | [`bottleneck`] |
//! | errors | [`failure`] |
//! | what the user sees | [`dialog`], `status`, `boxes` |

#![no_std]

pub mod bottleneck;
mod boxes;
mod calls;
pub mod dialog;
mod document;
mod driver;
pub mod failure;
mod print_loop;
mod status;

pub use calls::Front;
pub use document::Document;
pub use driver::{Driver, SAME_JOB};
pub use print_words::{Alert, Line, PascalText, alert, has_room_for_window, with_arrow};
pub use status::StatusBox;

toolbox_sys::assembly!("entry.s");

/// Makes the program a Print Manager driver, whose state is one static of this type.
#[macro_export]
macro_rules! driver {
    ($driver:ty) => {
        static FRONT: $crate::Front<$driver> = $crate::Front::new();

        #[unsafe(no_mangle)]
        extern "C" fn driver_call(stack: toolbox_sys::Far, page: u16, table_offset: u16) -> u16 {
            FRONT.call(stack, page, table_offset)
        }

        #[unsafe(no_mangle)]
        extern "C" fn bottleneck(stack: toolbox_sys::Far, page: u16, kind: u16) -> u16 {
            FRONT.draw(stack, page, kind)
        }
    };
}
