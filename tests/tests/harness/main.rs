//! The built printer drivers in the harness. `docs/testing.md` says what the harness checks.

mod dialogs;
mod entries;
mod guards;
mod interruptions;
mod models;
mod neighbours;
mod pages;
mod pdf;
mod ports;
mod print_loop;
mod shortages;
mod speed;
mod support;
mod trials;
mod troubles;
