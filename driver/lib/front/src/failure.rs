//! Why a job ends early, what the user is told, and the error that the application sees.

use core::cell::Cell;
use print_words::Alert;
use toolbox_sys::Shared;
use toolbox_sys::desktop::{Event, Modifiers, event, get_os_event};

/// What PrError returns. It is apart from the job, so that an idle procedure can set it.
static ERROR: Shared<Cell<u16>> = Shared::new(Cell::new(0));

static HAS_KEY: Shared<Cell<bool>> = Shared::new(Cell::new(false));

pub fn error() -> u16 {
    ERROR.get()
}

pub fn set_error(error: u16) {
    ERROR.set(error);
    HAS_KEY.set(false);
}

/// Since the error was last set.
pub fn was_cancelled_by_key() -> bool {
    HAS_KEY.get()
}

/// By the application's setting an error, or by Command-period.
pub fn is_cancelled() -> bool {
    let mut key = Event::ZERO;
    let has_key = error() == 0
        && get_os_event(event::KEY_DOWN_MASK, &mut key)
        && key.message as u8 == b'.'
        && Modifiers::from_bits_retain(key.modifiers).contains(Modifiers::COMMAND);
    HAS_KEY.set(HAS_KEY.get() || has_key);
    has_key || error() != 0
}

pub struct Failure {
    pub code: u16,
    pub alert: Option<Alert>,
}

pub type Outcome<T = ()> = Result<T, &'static Failure>;

/// Declares failures, each with its error and the message, if any, of its alert.
#[macro_export]
macro_rules! failures {
    ($($name:ident = $code:ident $($message:literal)?;)+) => {$(
        pub static $name: $crate::failure::Failure = $crate::failure::Failure {
            code: toolbox_sys::print::error::$code,
            alert: $crate::failures!($($message)?),
        };
    )+};
    () => { None };
    ($message:literal) => { Some($crate::alert!(stop $message)) };
}

failures! {
    CANCELLED = ABORTED;
    NO_RECORD = NO_PRINT_RECORD;
    NO_DOCUMENT = BOZO;
    OUT_OF_MEMORY = OUT_OF_MEMORY "There is not enough memory to print this page.";
    BAD_PICTURE = ABORTED "QuickDraw could not draw this page.";
}

impl Failure {
    pub fn show(&self, subject: &[u8]) {
        if let Some(alert) = &self.alert {
            alert.show(subject);
        }
    }

    /// Tells the user and sets the error, unless the application has set one of its own.
    pub fn report(&self, subject: &[u8]) {
        self.show(subject);
        if error() == 0 {
            set_error(self.code);
        }
    }
}
