//! The StyleWriter wire protocol.
