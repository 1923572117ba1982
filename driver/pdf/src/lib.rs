//! A GS/OS Print Manager driver that writes PDF, to a file or through a port driver.
//!
//! `job` is the top level, and takes the calls of `print_front`. `filing` opens and closes the file at
//! the `destination`. `page` has `print_read` read each drawing. `drawings` and `lettering` hand it to
//! `print_pdf`, which writes to the `output`.

#![no_std]

mod alerts;
mod destination;
mod dialogs;
mod drawings;
mod filing;
mod glyphs;
mod job;
mod lettering;
mod output;
mod page;
mod path;
mod standard_file;

print_front::driver!(job::Job);
