//! The built printer drivers in the harness. `docs/testing.md` says what the harness checks.

mod defaults;
mod dialogs;
mod entries;
mod guards;
mod interruptions;
mod models;
mod neighbours;
mod outlines;
mod pages;
mod pdf;
mod ports;
mod print_loop;
mod shortages;
mod speed;
mod support;
mod trials;
mod troubles;
