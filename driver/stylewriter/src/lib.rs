//! A GS/OS Print Manager driver for Apple's StyleWriter ink-jets.
//!
//! `job` is the top level. It takes the calls of `print_front`, has `print_imaging` record each
//! page, and has `sheet` render that to the `printer`.

#![no_std]

mod alerts;
mod background;
mod dialogs;
mod job;
mod link;
mod port;
mod printer;
mod sheet;

print_front::driver!(job::Job);
