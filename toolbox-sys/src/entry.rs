//! What code that the system calls needs: assembly, statics, callbacks and panics.
//!
//! An entry is a few lines of assembly around the linker's `ENTER` macro, which makes a direct page
//! on the machine stack and calls a Rust function. Entries can nest, and interrupt each other.

use crate::Far;
use core::cell::Cell;
use core::ops::Deref;

crate::assembly!("entry.s");

/// Links a ca65 file, or `source = TEXT`, into the program. Its procedures can be declared `extern "C"`, and can name
/// whatever is `#[unsafe(no_mangle)]`. Those that nothing uses are left out.
#[macro_export]
macro_rules! assembly {
    ($file:literal) => {
        $crate::assembly!(source = include_str!($file));
    };
    (source = $source:expr) => {
        #[cfg(target_arch = "msp430")]
        const _: () = {
            #[used]
            #[unsafe(link_section = ".iigs.assembly")]
            static SOURCE: [u8; $source.len()] = *$source.as_bytes().first_chunk().unwrap();
        };
    };
}

/// The linker's panics never get here, but a no_std program must have a handler.
#[cfg(target_arch = "msp430")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

/// Lets a `Cell` or a `RefCell` be a static. The IIGS has one thread; what an interrupt handler
/// shares must be touched inside [`without_interrupts`].
#[repr(transparent)]
pub struct Shared<T>(T);

// SAFETY: there is one thread.
unsafe impl<T> Sync for Shared<T> {}

impl<T> Shared<T> {
    pub const fn new(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// Hands a `&mut T` to a callback that the system makes during a tool call.
pub struct Loan<T>(Shared<Cell<*mut T>>);

impl<T> Loan<T> {
    pub const fn none() -> Self {
        Self(Shared::new(Cell::new(core::ptr::null_mut())))
    }

    /// While `during` runs, [`Loan::with`] can use `value`.
    pub fn lend<R>(&self, value: &mut T, during: impl FnOnce() -> R) -> R {
        let outer = self.0.replace(value);
        let result = during();
        self.0.set(outer);
        result
    }

    /// `None` if nothing is lent, or an outer `with` is using it.
    pub fn with<R>(&self, body: impl FnOnce(&mut T) -> R) -> Option<R> {
        let lent = self.0.replace(core::ptr::null_mut());
        // SAFETY: `lend` holds the only other reference and does not use it, and the cell is empty
        // while this one lives.
        let result = unsafe { lent.as_mut() }.map(body);
        self.0.set(lent);
        result
    }

    /// Forgets a loan that a panic cut short.
    pub fn cancel(&self) {
        self.0.set(core::ptr::null_mut());
    }
}

/// Runs `body`, and returns false if it panicked. A panic drops nothing, so whatever must be given
/// back has to live outside `body`.
pub fn catch_panic(mut body: &mut dyn FnMut()) -> bool {
    extern "C" fn run(body: &mut &mut dyn FnMut()) -> u16 {
        body();
        0
    }
    unsafe extern "C" {
        #[expect(improper_ctypes, reason = "the assembly only passes the pointer on")]
        safe fn catch_panic(
            body: &mut &mut dyn FnMut(),
            run: extern "C" fn(&mut &mut dyn FnMut()) -> u16,
        ) -> u16;
    }
    catch_panic(&mut body, run) == 0
}

unsafe extern "C" {
    safe fn disable_interrupts() -> u16;
    safe fn restore_interrupts(status: u16);
    fn call_with_page(procedure: Far, page: u16, bank: u16) -> u16;
}

/// Runs `body` with interrupts masked.
#[inline]
pub fn without_interrupts<R>(body: impl FnOnce() -> R) -> R {
    let status = disable_interrupts();
    let result = body();
    restore_interrupts(status);
    result
}

/// The registers of whoever called an entry.
#[derive(Clone, Copy, Default)]
pub struct Caller {
    pub page: u16,
    pub bank: u8,
}

impl Caller {
    /// From the arguments that `ENTER` passes.
    pub fn new<T>(stack: Far<T>, page: u16) -> Self {
        const SAVED_BANK: u16 = 6;
        Self {
            page,
            bank: stack.minus(SAVED_BANK).byte(0),
        }
    }

    /// Its direct page, as a record.
    pub fn page<T>(self) -> Far<T> {
        // SAFETY: a direct page is in bank 0, and its owner handed it over.
        unsafe { Far::at(self.page.into()) }
    }
}

/// Calls a procedure that takes nothing on the stack and ends with `rtl`, with the direct page
/// and the data bank that `caller` had. Returns its accumulator.
///
/// # Safety
/// There must be such a procedure at that address.
pub unsafe fn call_far(procedure: Far, caller: Caller) -> u16 {
    // SAFETY: passed on from the caller.
    unsafe { call_with_page(procedure, caller.page, caller.bank.into()) }
}

/// Makes `main` the entry of a GS/OS application, which quits when it returns.
///
/// ```ignore
/// toolbox_sys::application!(main);
/// fn main() {}
/// ```
#[macro_export]
macro_rules! application {
    ($main:path) => {
        #[cfg(target_arch = "msp430")]
        const _: () = {
            const START: &[u8; 46] = b".proc start\n jmp start_application\n.endproc\n\n\n";
            #[used]
            #[unsafe(link_section = ".iigs.assembly")]
            static SOURCE: [u8; 46] = *START;
        };

        #[unsafe(no_mangle)]
        extern "C" fn application_main() -> u16 {
            $main();
            0
        }
    };
}
