//! A GS/OS Print Manager driver that writes PDF, to a file or through a port driver.
//!
//! `job` is the top level. It takes the calls of `print_front`, and has `drawings` and `lettering`
//! hand each drawing to `print_pdf`, which writes to the `output`.

#![no_std]

mod alerts;
mod backdrop;
mod dialogs;
mod drawings;
mod job;
mod lettering;
mod output;
mod path;
mod standard_file;

print_front::driver!(job::Job);
