//! The driver against the guide: its sample programs, its rules, and what it leaves to us.

mod calls;
mod commands;
mod encodings;
mod paper;
mod pscreen;
mod samples;
mod sheets;
