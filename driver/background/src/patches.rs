//! The init's place in front of the system's entries for tool calls and GS/OS calls.
//!
//! Nothing is owed to a patch: if another program drops one, pages only go more slowly or a
//! question comes later. One that another program has since patched over stays, and passes calls on.

use core::cell::Cell;
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::{Far, Shared};

/// A long jump, as one instruction.
type Jump = u32;
const JUMP_LONG: Jump = 0x5C;

unsafe extern "C" {
    fn inline_call_head();
    fn stack_call_head();
    fn tool_call_head();
}

/// Two of the system's jumps, which are patched and put back together.
struct Patch {
    jumps: [Far<Jump>; 2],
    /// Where each leads while it is patched, and where our code keeps what it held.
    heads: [Far; 2],
    saved: [Far<Jump>; 2],
}

impl Patch {
    fn set(&self, is_in_place: &Cell<bool>, is_wanted: bool) {
        without_interrupts(|| {
            let present = self.jumps.map(Far::read);
            let ours = self.heads.map(|head| head.address() << 8 | JUMP_LONG);
            let are_jumps = present.iter().all(|jump| jump & 0xFF == JUMP_LONG);
            if is_wanted && !is_in_place.get() && are_jumps {
                for index in 0..2 {
                    self.saved[index].write(present[index]);
                    self.jumps[index].write(ours[index]);
                }
                is_in_place.set(true);
            } else if !is_wanted && present == ours {
                for index in 0..2 {
                    self.jumps[index].write(self.saved[index].read());
                }
                is_in_place.set(false);
            }
        });
    }
}

fn jumps_at(addresses: [u32; 2]) -> [Far<Jump>; 2] {
    // SAFETY: each of the system's entries is one long jump.
    addresses.map(|address| unsafe { Far::at(address) })
}

/// Watches for OSShutdown. By the time that GS/OS gives notice of that, it reads no more files.
/// This is in place from start-up, since a program that patched first would drop it on leaving.
pub fn watch_for_shutdown(is_wanted: bool) {
    static IS_IN_PLACE: Shared<Cell<bool>> = Shared::new(Cell::new(false));
    let saved: [Far<Jump>; 2] = [
        Far::to_code(inline_call_head),
        Far::to_code(stack_call_head),
    ];
    let patch = Patch {
        jumps: jumps_at([0xE1_00A8, 0xE1_00B0]),
        heads: saved.map(|jump| jump.plus(4).cast()),
        saved,
    };
    patch.set(&IS_IN_PLACE, is_wanted);
}

/// Has each tool call send the bytes that are due. Nothing has to wait for those, so they cost the
/// program far less than the heartbeat's. The header is Technical Note 87's.
pub fn send_in_tool_calls(is_wanted: bool) {
    const ORIGINALS: u16 = 8;
    const HEADS: [u16; 2] = [0x11, 0x15];
    /// The instructions that mark a header: `rtl`, `phk` and `pea`.
    const MARK: (u16, u32) = (0x10, 0xF4_4B6B);
    static IS_IN_PLACE: Shared<Cell<bool>> = Shared::new(Cell::new(false));
    if is_wanted == IS_IN_PLACE.get() {
        return;
    }
    let header: Far<Jump> = Far::to_code(tool_call_head);
    let patch = Patch {
        jumps: jumps_at([0xE1_0000, 0xE1_0004]),
        heads: HEADS.map(|offset| header.plus(offset).cast()),
        saved: [header, header.plus(4)],
    };
    patch.set(&IS_IN_PLACE, is_wanted);
    if is_wanted && IS_IN_PLACE.get() {
        // SAFETY: the code that the entry led to is only read.
        let earlier = unsafe { Far::<Jump>::at(header.read() >> 8) }.minus(HEADS[0]);
        let is_header = earlier.plus(MARK.0).read() & 0xFF_FFFF == MARK.1;
        let originals: Far<[Jump; 2]> = if is_header {
            earlier.plus(ORIGINALS).cast()
        } else {
            header.cast()
        };
        header.plus(ORIGINALS).cast().write(originals.read());
    }
}
