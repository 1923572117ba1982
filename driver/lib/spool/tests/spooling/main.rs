//! Pages go through the queue to a virtual printer, as the driver and the init would pass them.

mod cautious;
mod properties;
mod usual;
mod world;
