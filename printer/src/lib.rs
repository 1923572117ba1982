//! Virtual printers: bytes in, pages out.
