//! Exact cases and seeded properties for each module. The IIGS wraps silently where a host's test
//! build panics, so the extreme cases also show that nothing overflows.

mod coverage;
mod geometry;
mod glyph;
mod halftone;
mod layout;
mod palette;
mod record;
mod samples;
mod smoothing;
mod stretch;
mod tones;
mod tracing;
