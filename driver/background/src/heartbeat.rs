//! Puts the task that runs at every tick into the system's queue, and takes it out again.

use toolbox_sys::Far;
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::misc::{
    ENABLE_VERTICAL_BLANKING, del_heart_beat, get_vector, int_source, set_heart_beat, set_vector,
};

const FRAME_INTERRUPT: u16 = 0x000C;

unsafe extern "C" {
    fn heartbeat_task();
}

/// For a desktop program, whose Event Manager already has the system's queue running. It does no
/// harm if the task is there.
pub fn start() {
    keeping_vector(|| _ = set_heart_beat(Far::to_code(heartbeat_task)));
    int_source(ENABLE_VERTICAL_BLANKING);
}

pub fn stop() {
    keeping_vector(|| del_heart_beat(Far::to_code(heartbeat_task)));
}

/// SetHeartBeat rewrites the frame's vector, which a program may have hooked.
fn keeping_vector(change: fn()) {
    without_interrupts(|| {
        let handler = get_vector(FRAME_INTERRUPT);
        change();
        set_vector(FRAME_INTERRUPT, handler);
    });
}
