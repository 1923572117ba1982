//! Pages go through the queue to a virtual printer, as the driver and the init would pass them.

mod cautious;
mod usual;
mod world;
