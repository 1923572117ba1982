//! Holds each assembly loop to its twin in Rust and to its speed, and the drivers to their budgets.

mod budgets;
mod coding;
mod cycles;
mod far;
mod ink;
mod outlines;
mod rig;
mod rows;
mod slabs;
mod stretch;
