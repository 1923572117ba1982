//! The choices that the user has saved as the defaults.
//!
//! Their file has 32 bytes: `DEF1`, and then a byte for the paper and one for each key from A to Z.
//! That is 0 if no default has been saved for the key's choice, and otherwise its button, from 1.

use super::choice::{Choice, Setting};
use core::cell::Cell;
use print_words::{Alert, alert};
use toolbox_sys::file::{self, File, file_type};
use toolbox_sys::print::PrintRecord;
use toolbox_sys::{Far, Shared};

const SIGNATURE: [u8; 4] = *b"DEF1";
type Contents = [u8; 32];

/// It has no signature until the file has been looked for.
static SAVED: Shared<Cell<Contents>> = Shared::new(Cell::new([0; 32]));
static NOT_SAVED: Alert = alert!(stop "The defaults could not be saved. The startup disk may be locked, full or missing.");

pub struct Defaults {
    path: fn() -> Far,
    choices: &'static [&'static Choice],
}

impl Defaults {
    /// `choices` are those that a print record holds.
    pub const fn new(path: fn() -> Far, choices: &'static [&'static Choice]) -> Self {
        Self { path, choices }
    }

    /// A file that is missing or is not one of these counts as having no defaults.
    fn saved(&self) -> &'static [Cell<u8>; 32] {
        let saved = SAVED.as_array_of_cells();
        if saved[0].get() == 0 {
            let mut contents: Contents = [0; 32];
            let into = Far::to(contents.as_mut_ptr());
            let read = File::with((self.path)(), |file| file.read(into, 32));
            if read.is_err() || !contents.starts_with(&SIGNATURE) {
                contents.fill(0);
                contents[..4].copy_from_slice(&SIGNATURE);
            }
            SAVED.set(contents);
        }
        saved
    }

    fn slot(&self, choice: &Choice) -> &'static Cell<u8> {
        &self.saved()[(SIGNATURE.len() + usize::from(choice.key)) % 32]
    }

    /// `None` if none has been saved.
    pub fn button(&self, choice: &Choice) -> Option<u16> {
        let button = u16::from(self.slot(choice).get()).wrapping_sub(1);
        (button < choice.buttons()).then_some(button)
    }

    pub(crate) fn apply(&self, record: &mut PrintRecord) {
        for choice in self.choices {
            if let Some(button) = self.button(choice) {
                choice.set(record, button);
            }
        }
    }

    /// Other choices keep the defaults that they have.
    pub(crate) fn save(&self, choices: &[&Choice], record: &PrintRecord) {
        for choice in choices {
            if !matches!(choice.setting, Setting::Pages) {
                self.slot(choice).set(choice.get(record) as u8 + 1);
            }
        }
        let path = (self.path)();
        // It may be there already, and any other failure shows below.
        let _ = file::create(path, file_type::BINARY);
        if File::with(path, |file| file.write(Far::to(SAVED.as_ptr()).cast(), 32)).is_err() {
            NOT_SAVED.show(b"\0");
        }
    }
}
