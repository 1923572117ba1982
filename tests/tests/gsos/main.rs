//! The driver on real GS/OS in MAME. Each test starts a IIGS, so each needs Apple's files:
//!
//!     cargo test -p iigs-tests --test gsos -- --ignored

mod alert_layout;
mod alerts;
mod applications;
mod background;
mod both_drivers;
mod cautious;
mod check_printer;
mod cursors;
mod dialogs;
mod figures;
mod fonts;
mod machines;
mod mischief;
mod neighbours;
mod orientation;
mod outlines;
mod pdf;
mod pixel_maps;
mod print_loop;
mod record;
mod reference;
mod releases;
mod samples;
mod screen;
mod shapes;
mod text_layout;
mod text_paths;
mod tidiness;
mod tones;
