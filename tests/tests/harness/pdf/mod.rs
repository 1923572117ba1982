//! PDF.RS.

mod destinations;
mod job;
mod judge;
mod pages;
mod stacks;
mod troubles;
