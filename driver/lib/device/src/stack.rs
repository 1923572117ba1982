//! A machine stack of the driver's own.
//!
//! GS/OS calls a driver on a stack of 512 bytes, just above its direct page. Printing, with a tool
//! call and an interrupt on top, can take all of that.

use core::cell::Cell;
use toolbox_sys::memory::{Attributes, HANDLE_OWNER, dispose_handle, find_handle, new_handle};
use toolbox_sys::{Far, Handle, Shared};

toolbox_sys::assembly!("stack.s");

/// Two pages, and the start of a third for the entry's direct page.
const BYTES: u16 = 0x250;

unsafe extern "C" {
    #[expect(improper_ctypes, reason = "the assembly only passes the pointer on")]
    fn call_on_stack(top: u16, work: &mut &mut dyn FnMut()) -> u16;
}

#[unsafe(no_mangle)]
extern "C" fn run_on_stack(_stack: Far, _page: u16, work: &mut &mut dyn FnMut()) -> u16 {
    work();
    0
}

pub struct Stack(Shared<Cell<Handle>>);

impl Stack {
    pub const fn none() -> Self {
        Self(Shared::new(Cell::new(Far::NULL)))
    }

    pub fn is_held(&self) -> bool {
        !self.0.get().is_null()
    }

    /// False if bank 0 has no room.
    pub fn hold(&self) -> bool {
        if !self.is_held() {
            let owner = find_handle(Far::to(self).cast()).word(HANDLE_OWNER);
            let attributes = Attributes::DIRECT_PAGE.bits();
            self.0
                .set(new_handle(BYTES.into(), owner, attributes, Far::NULL).unwrap_or_default());
        }
        self.is_held()
    }

    pub fn free(&self) {
        if let Some(handle) = self.0.take().non_null() {
            dispose_handle(handle);
        }
    }

    /// Runs `work` on this stack, and returns false if it panicked.
    ///
    /// # Safety
    /// The stack must be held and not in use, and must not be freed meanwhile.
    pub unsafe fn run(&self, mut work: &mut dyn FnMut()) -> bool {
        let top = self.0.get().read().address() as u16 + BYTES - 1;
        // SAFETY: passed on from the caller.
        unsafe { call_on_stack(top, &mut work) == 0 }
    }
}
