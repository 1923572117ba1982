//! Varied Rust that must give the same results on a host and on the 65816.
//!
//! Nothing here may depend on the width of `usize`.

#![no_std]
#![cfg_attr(target_arch = "msp430", feature(asm_experimental_arch))]

mod integers;
#[cfg(feature = "published")]
pub mod published;
mod structures;
mod sums;

use toolbox_sys::{Far, catch_panic, record};

toolbox_sys::assembly!("entry.s");

/// Mixes two inputs into a result.
pub type Case = fn(u64, u64) -> u64;

pub const CASES: [Case; 24] = [
    integers::of_u8,
    integers::of_i8,
    integers::of_u16,
    integers::of_i16,
    integers::of_u32,
    integers::of_i32,
    integers::of_u64,
    integers::of_i64,
    integers::conversions,
    integers::constants,
    structures::matches,
    structures::slices,
    structures::negative_indexes,
    structures::stack_arguments,
    structures::function_pointers,
    structures::trait_objects,
    structures::collections,
    structures::formatting,
    structures::recursion,
    structures::fields,
    sums::long_additions,
    sums::plain_sums,
    sums::carries,
    sums::tested_carry,
];

/// Two cases that only the IIGS can run follow the others.
pub const FAR_CASE: u16 = CASES.len() as u16;
pub const PANIC_CASE: u16 = FAR_CASE + 1;

/// Folds results so that any wrong bit shows.
pub(crate) struct Hash(pub u64);

impl Hash {
    #[inline(never)]
    pub fn add(&mut self, value: u64) {
        self.0 = (self.0.rotate_left(5) ^ value).wrapping_add(0x9E37_79B9);
    }
}

record! {
    /// What the caller pushed, from the top of the stack down.
    struct Frame[28] {
        0 return_address: [u16; 2],
        4 first as FIRST: [u16; 4],
        12 second as SECOND: [u16; 4],
        20 result as RESULT: [u16; 4],
    }
}

#[unsafe(no_mangle)]
extern "C" fn run_case(stack: Far<Frame>, _page: u16, case: u16) -> u16 {
    // A long return address is three bytes.
    let frame = stack.minus(1);
    let first = join(frame.get(Frame::FIRST));
    let second = join(frame.get(Frame::SECOND));
    let result = match case {
        FAR_CASE => reverse_far_bytes(first as u32, second as u16),
        PANIC_CASE => survive_panic(first as u8, second),
        #[cfg(feature = "published")]
        published::FIRST.. => published::run(case, first, second),
        _ => CASES[usize::from(case)](first, second),
    };
    frame.set(Frame::RESULT, split(result));
    0
}

/// From the lowest word up.
fn join(words: [u16; 4]) -> u64 {
    words
        .iter()
        .rev()
        .fold(0, |all, &word| all << 16 | u64::from(word))
}

fn split(value: u64) -> [u16; 4] {
    [0, 16, 32, 48].map(|shift| (value >> shift) as u16)
}

/// Reverses `count` bytes in place, and returns the sum of the words that start at each.
fn reverse_far_bytes(address: u32, count: u16) -> u64 {
    // SAFETY: the test sets this memory aside.
    let bytes: Far = unsafe { Far::at(address) };
    for low in 0..count / 2 {
        let high = bytes.plus(count - 1 - low);
        let kept = bytes.byte(low);
        bytes.set_byte(low, high.device_byte(0));
        high.write(kept);
    }
    (0..count).map(|offset| u64::from(bytes.word(offset))).sum()
}

/// `kept` if `index` is within a table of four, and its complement if indexing panicked.
fn survive_panic(index: u8, kept: u64) -> u64 {
    let finished = catch_panic(&mut || {
        core::hint::black_box(CASES[..4][usize::from(index)](kept, 1));
    });
    if finished { kept } else { !kept }
}
