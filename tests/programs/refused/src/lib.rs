//! Programs that the linker must refuse, one for each feature.

#![no_std]
#![cfg_attr(target_arch = "msp430", feature(asm_experimental_arch))]

use core::hint::black_box;

toolbox_sys::application!(main);

fn main() {
    black_box(culprit(black_box(3)));
}

#[inline(never)]
fn culprit(input: u16) -> u16 {
    #[cfg(feature = "floats")]
    black_box(f32::from(input) * 1.5);

    #[cfg(feature = "huge")]
    {
        static TABLES: ([u8; 30_000], u8) = ([1; 30_000], 0);
        static SECOND: [u8; 30_000] = [2; 30_000];
        static LARGEST: [u8; 31_000] = [3; 31_000];
        black_box((&TABLES, &SECOND, &LARGEST));
    }

    // SAFETY: the program is never run.
    #[cfg(all(feature = "relocation", target_arch = "msp430"))]
    unsafe {
        core::arch::asm!(".long abort");
    }

    // SAFETY: the program is never run.
    #[cfg(all(feature = "instruction", target_arch = "msp430"))]
    unsafe {
        core::arch::asm!("dadd r12, r13");
    }
    input
}
