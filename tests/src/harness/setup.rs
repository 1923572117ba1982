//! The choices that make one emulated IIGS differ from another.

use super::Port;
use virtual_printer::{Config, Model};

/// Cycles a second.
pub const NORMAL_SPEED: u64 = 2_800_000;

#[derive(Clone, Debug)]
pub struct Setup {
    /// Decides where the driver, its stack and every block lie.
    pub seed: u64,
    pub printer: Config,
    /// Where the cable is plugged in.
    pub cable: Port,
    pub port_driver: &'static str,
    pub port_driver_is_safe: bool,
    pub card: Option<Port>,
    pub appletalk: Option<Port>,
    /// False if AppleTalk is on, but GS/OS has no driver for it.
    pub has_appletalk_driver: bool,
    /// Another program has its bits of SerFlag set.
    pub claimed: Option<Port>,
    pub rom: u8,
    pub cycles_per_second: u64,
    /// The application calls with interrupts masked.
    pub is_masked: bool,
    /// Cycles from one interrupt of some other device to its next.
    pub other_interrupts: Option<u64>,
    pub free_memory: u32,
    pub is_640: bool,
    /// Bytes leave as fast as they are written, so that no cycle goes on waiting for the line.
    pub has_instant_line: bool,
    /// Writing a byte does not clear the transmit interrupt, as in KEGS.
    pub has_sticky_interrupt: bool,
    /// Time jumps ahead while the line is quiet and the driver only watches the clock.
    pub skips_waits: bool,
    /// A call that takes more emulated seconds than this has hung.
    pub patience: u64,
}

impl Setup {
    pub fn new(model: Model) -> Self {
        Self {
            seed: 1,
            printer: Config::new(model),
            cable: Port::Printer,
            port_driver: "Printer",
            port_driver_is_safe: true,
            card: None,
            appletalk: None,
            has_appletalk_driver: true,
            claimed: None,
            rom: 3,
            cycles_per_second: NORMAL_SPEED,
            is_masked: false,
            other_interrupts: None,
            free_memory: 2 << 20,
            is_640: true,
            has_instant_line: false,
            has_sticky_interrupt: false,
            skips_waits: true,
            patience: 200,
        }
    }
}
