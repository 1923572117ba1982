//! Boots GS/OS in MAME with a virtual printer attached.
