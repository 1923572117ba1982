//! Time in ticks, which an accelerator does not change.

use toolbox_sys::Far;
use toolbox_sys::misc::get_tick;

/// Bit 7 changes with the vertical blanking.
const VERTICAL_BLANK: u32 = 0xE0_C019;
/// Half-frames without a tick that show the system's count to have stopped.
const PATIENCE: u8 = 6;

/// The system's tick count stops while interrupts are masked, and a time-out must still end. So
/// this also counts the frames that it sees go by without a tick.
#[derive(Default)]
pub struct Clock {
    tick: u16,
    blanking: u8,
    half_frames: u8,
    missed: u16,
}

impl Clock {
    pub const fn new() -> Self {
        Self {
            tick: 0,
            blanking: 0,
            half_frames: 0,
            missed: 0,
        }
    }

    pub fn now(&mut self) -> u16 {
        // SAFETY: reading this switch changes nothing.
        let blanking = unsafe { Far::<u8>::at(VERTICAL_BLANK) }.device_byte(0) & 0x80;
        let tick = get_tick() as u16;
        if core::mem::replace(&mut self.tick, tick) != tick {
            self.half_frames = 0;
        } else if blanking != self.blanking {
            self.half_frames += 1;
            if self.half_frames == PATIENCE + 2 {
                self.half_frames = PATIENCE;
                self.missed = self.missed.wrapping_add(1);
            }
        }
        self.blanking = blanking;
        tick.wrapping_add(self.missed)
    }
}
