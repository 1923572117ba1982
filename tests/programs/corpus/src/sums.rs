//! 32-bit sums and their carries, in the many shapes that the linker's peepholes may meet.

use crate::Hash;
use core::hint::black_box;
use toolbox_sys::{add_long, hot};

/// Each is a function of its own, so that LLVM chooses its registers afresh.
macro_rules! shapes {
    ($name:ident($x:ident, $y:ident, $word:ident): $($shape:expr,)*) => {
        pub fn $name(a: u64, b: u64) -> u64 {
            let shapes: &[fn(u32, u32, u16) -> u32] = &[$(|$x, $y, $word| {
                let _ = ($x, $y, $word);
                $shape
            }),*];
            let mut hash = Hash(0);
            let x = a as u32;
            let y = b as u32;
            let word = (a >> 32) as u16;
            // Random inputs seldom have a low word that only just carries, or only just does not.
            for y in [y, x.wrapping_neg(), !x, y & 0xFFFF_0000, y | 0xFFFF] {
                for shape in black_box(shapes) {
                    hash.add(shape(x, y, word).into());
                }
            }
            hash.0
        }
    };
}

fn join(high: u16, low: u16) -> u32 {
    u32::from(high) << 16 | u32::from(low)
}

shapes! { long_additions(x, y, word):
    add_long(x, y),
    add_long(y, x),
    add_long(x, x),
    add_long(x, x.rotate_left(16)),
    add_long(join(word, word), join(word, word)),
    add_long(x, join(word, x as u16)),
    add_long(x, join(x as u16, word)),
    add_long(x, word.into()),
    add_long(word.into(), y),
    add_long(x, i32::from(word as i16) as u32),
    add_long(x, 0) ^ add_long(0, y),
    add_long(x, 1) ^ add_long(y, u32::MAX),
    add_long(x, 0x8000) ^ add_long(y, 0x1_0000),
    add_long(x, y) >> 16,
    add_long(x, y) & 0xFFFF,
    add_long(x, y) ^ x ^ y.rotate_left(1),
    add_long(add_long(x, y), add_long(y, word.into())),
    add_long(x, y).wrapping_add(x),
    if add_long(x, y) == 0 { 7 } else { x },
    if (add_long(x, y) as i32) < 0 { x } else { y },
    if word < x as u16 { add_long(x, y) } else { add_long(y, 2) },
    u32::from(word < y as u16) ^ add_long(x, y),
    (0..word & 15).fold(x, |sum, _| add_long(sum, y)),
    {
        hot();
        (0..word & 7).fold((x, y), |(sum, step), _| (add_long(sum, step), add_long(step, sum))).0
    },
}

shapes! { plain_sums(x, y, word):
    x.wrapping_add(y),
    x.wrapping_add(x),
    x.wrapping_add(x.rotate_left(16)),
    x.wrapping_add(word.into()),
    x.wrapping_add(y & 0xFFFF),
    x.wrapping_add(y << 16),
    x.wrapping_add_signed((word as i16).into()),
    u32::from(x as u16) + u32::from(y as u16),
    u32::from(x as u16) + u32::from(y as u16) + u32::from(word),
    x.wrapping_add(1) ^ y.wrapping_add(2),
    x.wrapping_add(0x8000) ^ y.wrapping_add(0xFFFF),
    x.wrapping_add(0x1234_5678) ^ y.wrapping_sub(1),
    x.wrapping_add(y) >> 16,
    x.wrapping_add(y) ^ x ^ y.rotate_left(1),
    x.wrapping_add(y).wrapping_add(word.into()),
    x.wrapping_sub(y),
    x.wrapping_sub(word.into()),
    x.wrapping_add(y).wrapping_sub(join(word, word)),
    (0..word & 15).fold(x, |sum, _| black_box(sum).wrapping_add(y)),
    {
        let mut table = black_box([x, y, !x, word.into()]);
        let index = usize::from(word & 3);
        table[index] = table[index].wrapping_add(table[3 - index]);
        table[0] = table[0].wrapping_add(table[index]);
        black_box(&table).iter().fold(0, |sum, &entry| entry.wrapping_add(sum))
    },
}

shapes! { carries(x, y, word):
    x.overflowing_add(y).1.into(),
    x.checked_add(y).unwrap_or(word.into()),
    x.saturating_add(word.into()),
    (x as i32).saturating_add(y as i32) as u32,
    ((u64::from(x) + u64::from(y) + u64::from(word)) >> 8) as u32,
    {
        let (low, carry) = (x as u16).overflowing_add(y as u16);
        join(word.wrapping_add(carry.into()), low)
    },
    {
        let (low, carry) = (x as u16).overflowing_add(y as u16);
        join(low.wrapping_add(carry.into()), word)
    },
    {
        let (low, carry) = (x as u16).overflowing_add(y as u16);
        join((y as u16).wrapping_add(carry.into()), low ^ u16::from(carry))
    },
    {
        let (low, borrow) = (x as u16).overflowing_sub(y as u16);
        join(word.wrapping_sub(borrow.into()), low)
    },
    {
        let (low, carry) = (x as u16).overflowing_add(y as u16);
        let (high, carry) = word.overflowing_add(carry.into());
        if carry { low.into() } else { join(high, low) }
    },
    {
        let (low, carry) = (x as u8).overflowing_add(y as u8);
        join(word.wrapping_add(carry.into()), low.into())
    },
    // These look like carries, and are not.
    {
        let low = (x as u16).wrapping_add(y as u16);
        join(word.wrapping_add((low < word).into()), low)
    },
    {
        let low = (x as u16).wrapping_add(y as u16);
        join(word.wrapping_add((low <= y as u16).into()), low)
    },
    {
        let low = (x as u16).wrapping_add(y as u16);
        join(word.wrapping_add(((low as i16) < y as i16).into()), low)
    },
}

/// LLVM now and then tests the carry where it lies, in the status register.
#[cfg(target_arch = "msp430")]
pub fn tested_carry(a: u64, b: u64) -> u64 {
    let mut result = a as u16;
    // SAFETY: only the named register and the flags change.
    unsafe {
        core::arch::asm!(
            "cmp {1}, {0}", "bit #1, r2", "jne 2f", "inv {0}", "2:",
            inout(reg) result, in(reg) b as u16, options(nostack, nomem)
        );
    }
    result.into()
}

#[cfg(not(target_arch = "msp430"))]
pub fn tested_carry(a: u64, b: u64) -> u64 {
    let a = a as u16;
    let b = b as u16;
    if a >= b { a } else { !a }.into()
}
