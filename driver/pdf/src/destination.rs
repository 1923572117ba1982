//! Where the user wants the PDF.

use crate::path::Path;
use crate::standard_file;
use core::cell::Cell;
use print_front::failure::Outcome;
use toolbox_sys::Shared;
use toolbox_sys::misc::get_tick;

/// In ticks. Nothing tells a driver that a job was given up after its Print dialog, so a choice lapses.
const CHOICE_LASTS: u32 = 60 * 60;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    /// The next free name in the folder Printed.
    Printed,
    ChosenFile,
    Port,
}

/// The Print dialog opens with the last choice.
pub static DESTINATION: Shared<Cell<Destination>> = Shared::new(Cell::new(Destination::Printed));

/// The Print dialog's choice, until a document takes it.
pub struct Request {
    made_at: Option<u32>,
    pub path: Path,
}

impl Request {
    pub const NONE: Self = Self {
        made_at: None,
        path: Path::NONE,
    };

    pub fn forget_choice(&mut self) {
        self.made_at = None;
    }

    /// Asks for the file's name, if one is needed. False if the user cancels.
    pub fn confirm(&mut self) -> Outcome<bool> {
        let is_sure =
            DESTINATION.get() != Destination::ChosenFile || standard_file::choose(&mut self.path)?;
        self.made_at = is_sure.then(get_tick);
        Ok(is_sure)
    }

    pub fn take(&mut self) -> Option<Destination> {
        let age = get_tick().wrapping_sub(self.made_at.take()?);
        (age < CHOICE_LASTS).then(|| DESTINATION.get())
    }
}
