//! Has the system call `spinwriter_tick` sixty times a second.

use gsos_device::Error;
use toolbox_sys::Far;
use toolbox_sys::misc::{ENABLE_VERTICAL_BLANKING, del_heart_beat, int_source, set_heart_beat};

toolbox_sys::assembly!("heartbeat.s");

unsafe extern "C" {
    fn heartbeat_task();
}

pub struct Heartbeat {
    is_running: bool,
}

impl Heartbeat {
    pub const STOPPED: Self = Self { is_running: false };

    pub fn start(&mut self) -> Result<(), Error> {
        set_heart_beat(Far::to_code(heartbeat_task)).map_err(|_| Error::NoResources)?;
        self.is_running = true;
        int_source(ENABLE_VERTICAL_BLANKING);
        Ok(())
    }

    pub fn stop(&mut self) {
        if core::mem::take(&mut self.is_running) {
            del_heart_beat(Far::to_code(heartbeat_task));
        }
    }
}
