//! Every operation on every width of integer.

use crate::Hash;
use core::hint::black_box;

macro_rules! operations {
    ($($name:ident: $integer:ty,)*) => {$(
        pub fn $name(a: u64, b: u64) -> u64 {
            let (a, b, shift) = (a as $integer, b as $integer, b as u32);
            let mut hash = Hash(0);
            let mut add = |value: $integer| hash.add(value as u64);
            add(a.wrapping_add(b));
            add(a.wrapping_sub(b));
            add(a.wrapping_mul(b));
            add(a.checked_div(b).unwrap_or(1));
            add(a.checked_rem(b).unwrap_or(2));
            add(a & b ^ (a | !b));
            add(a & !b);
            add(a.wrapping_neg());
            add(a.wrapping_shl(shift));
            add(a.wrapping_shr(shift));
            add(a.rotate_left(shift));
            add(a >> 1 ^ a >> 3 ^ a << 2 ^ a >> 7);
            add(a.saturating_add(b));
            add(a.saturating_sub(b));
            add(a.checked_mul(b).unwrap_or(3));
            add(a.checked_add(b).unwrap_or(4));
            add(a.min(b));
            add(a.max(b));
            add(a.abs_diff(b) as $integer);
            add(a.swap_bytes());
            add(a.leading_zeros() as $integer);
            add(a.trailing_zeros() as $integer);
            add(a.count_ones() as $integer);
            add(a.cmp(&b) as $integer);
            for test in [a == b, a != b, a < b, a <= b, a > b, a >= b, a & b == 0, a & 4 != 0, a < 100, a > 1] {
                add(black_box(test) as $integer);
            }
            add(if a < b { a ^ 5 } else if a == b { 6 } else { b.wrapping_add(7) });
            hash.0
        }
    )*};
}

operations! {
    of_u8: u8,
    of_i8: i8,
    of_u16: u16,
    of_i16: i16,
    of_u32: u32,
    of_i32: i32,
    of_u64: u64,
    of_i64: i64,
}

pub fn conversions(a: u64, b: u64) -> u64 {
    let mut hash = Hash(0);
    hash.add(black_box(a as i8) as u64);
    hash.add(black_box(a as i16) as i32 as u32 as u64);
    hash.add((i32::from(a as i16) * i32::from(b as i16)) as u64);
    hash.add(u64::from(u16::from(a as u8) * u16::from(b as u8)));
    hash.add(u8::try_from(a as i16).map_or(999, u64::from));
    hash.add(i16::try_from(b as i32).map_or(999, |small| small as u64));
    hash.add((a as i16).clamp(-300, 500) as u64);
    hash.add(u64::from((a as u16).reverse_bits()));
    hash.add(((u128::from(a) * u128::from(b)) >> 61) as u64);
    hash.0
}

/// LLVM, and the linker after it, treat constants specially.
pub fn constants(a: u64, _: u64) -> u64 {
    let mut hash = Hash(0);
    let word = a as u16;
    let signed = a as i16;
    let byte = a as i8;
    macro_rules! with_each {
        ($($constant:literal)*) => {$(
            hash.add(word.wrapping_mul($constant as i16 as u16).into());
            hash.add((word / ($constant as i16 as u16)).into());
            hash.add(signed.wrapping_rem($constant) as u64);
            hash.add(black_box(signed).wrapping_add($constant) as u64);
            if black_box(signed) < $constant { hash.add(1) }
            if black_box(byte) >= ($constant as i16 as i8) { hash.add(2) }
            if black_box(word) & ($constant as i16 as u16) == 0 { hash.add(3) }
        )*};
    }
    with_each!(1 2 3 4 6 10 24 255 256 368 32767 -2 -128 -32767);
    hash.0
}
