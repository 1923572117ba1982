//! PDF.RS.

mod destinations;
mod job;
mod judge;
mod pages;
mod shortages;
mod stacks;
mod troubles;
