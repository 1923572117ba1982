//! Whole jobs against the virtual printer, over a simulated line and clock.

mod bench;
mod cautious;
mod flow;
mod identity;
mod jobs;
mod pages;
mod picture;
mod quirks;
mod set_up;
mod stepping;
mod temperaments;
mod troubles;
