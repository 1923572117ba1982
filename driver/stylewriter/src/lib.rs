//! A GS/OS Print Manager driver for Apple's StyleWriter ink-jets.
//!
//! A page flows one way:
//!
//! | Step | Module |
//! |---|---|
//! | the Print Manager's calls | `calls`, `document` |
//! | record a picture, and note its text and where it draws | `recorder`, `text::list` |
//! | play the picture into bands | `band` |
//! | draw plain text straight into one-bit strips | `text` |
//! | tone the bands, add the text, and hand on rows | `render`, `toner` |
//! | code, pace and send | `printer`, and the protocol crate |
//!
//! Everything that must be given back lives in one static `Job`, so that a panic loses nothing.

#![no_std]

mod band;
mod bottleneck;
mod calls;
mod document;
mod failure;
mod job;
mod printer;
mod recorder;
mod render;
mod text;
mod toner;
mod ui;

toolbox_sys::assembly!("entry.s");
