//! Watches GS/OS's entries for OSShutdown, while there are pages in the file.
//!
//! By the time that GS/OS gives notice of a shutdown, it reads no more files.

use core::cell::Cell;
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::{Far, Shared};

const JUMP_LONG: u32 = 0x5C;

/// A head that another program has since hooked has to stay, and only passes calls on.
static IS_HOOKED: Shared<[Cell<bool>; 2]> = Shared::new([const { Cell::new(false) }; 2]);

unsafe extern "C" {
    fn inline_call_head();
    fn stack_call_head();
}

pub fn set(is_wanted: bool) {
    let heads = [
        (0xE1_00A8, inline_call_head as unsafe extern "C" fn()),
        (0xE1_00B0, stack_call_head),
    ];
    for ((address, head), is_hooked) in heads.into_iter().zip(IS_HOOKED.iter()) {
        // SAFETY: each entry is one long jump.
        let (entry, next): (Far<u32>, Far<u32>) = (unsafe { Far::at(address) }, Far::to_code(head));
        let ours = next.plus(4).address() << 8 | JUMP_LONG;
        without_interrupts(|| {
            if is_wanted && !is_hooked.get() && entry.read() & 0xFF == JUMP_LONG {
                next.write(entry.read());
                entry.write(ours);
                is_hooked.set(true);
            } else if !is_wanted && entry.read() == ours {
                entry.write(next.read());
                is_hooked.set(false);
            }
        });
    }
}
