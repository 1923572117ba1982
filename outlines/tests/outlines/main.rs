//! Fonts are converted, and their letters drawn as the drivers draw them.

mod conversion;
mod damage;
mod dots;
mod fitting;
mod judged;
