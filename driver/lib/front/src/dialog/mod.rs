//! The Page Setup and Print dialogs, made of whichever choices a driver offers.

pub mod choice;
mod defaults;
mod items;
mod modal;

pub use choice::Choice;
pub use defaults::Defaults;
pub use modal::{Dialog, Purpose};
