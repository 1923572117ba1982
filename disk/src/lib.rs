//! ProDOS disk images.
