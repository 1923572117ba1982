//! The command, run as a user would.

mod command;
mod decode;
mod disk;
mod emulate;
mod emulators;
mod fetch;
mod foreign;
mod install;
mod installer;
mod kegs;
mod outlines;
mod reports;
mod serve;
mod server;
mod wine;
