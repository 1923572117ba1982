//! Turns rustc's MSP430 output into 65816 OMF load files.
