//! Control flow, memory and libraries.

use crate::Hash;
use core::hint::black_box;

fn bytes(a: u64, b: u64) -> [u8; 16] {
    (u128::from(a) << 64 | u128::from(b)).to_le_bytes()
}

fn hash_of(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let mut hash = Hash(0);
    bytes.into_iter().for_each(|byte| hash.add(byte.into()));
    hash.0
}

pub fn matches(a: u64, b: u64) -> u64 {
    let mut total = a as u16;
    for byte in bytes(a, b) {
        total = match byte % 12 {
            0 => total.wrapping_add(7),
            1 => total ^ 0x5A5A,
            2 | 9 => total.rotate_left(3),
            3 => total / 3,
            4 => total.wrapping_mul(byte.into()),
            5 => !total,
            6 => continue,
            7 if byte > 240 => break,
            _ => [3, 1, 4, 1, 5, 9, 2, 6][usize::from(total & 7)] + (total >> 1),
        };
    }
    total.into()
}

pub fn slices(a: u64, b: u64) -> u64 {
    let mut data = bytes(a, b);
    let cut = usize::from(data[0] & 7);
    let count = usize::from(data[1] & 7);
    let mut hash = Hash(data[..cut].cmp(&data[8..8 + count]) as u64);
    hash.add((data[..cut] == data[8..8 + cut]).into());
    data.copy_within(cut..cut + count, 3);
    data[cut..].reverse();
    data[12..12 + count / 2].fill(a as u8);
    hash.add(hash_of(data));
    data.rotate_left(cut);
    data[count..].sort_unstable();
    hash.add(data.windows(2).filter(|pair| pair[0] < pair[1]).count() as u64);
    hash.add(
        data.iter()
            .rposition(|&byte| byte & 1 == 1)
            .map_or(99, |at| at as u64),
    );
    hash.0 ^ hash_of(data)
}

/// Loops that LLVM runs from a negative index up to zero, and offsets of every size.
pub fn negative_indexes(a: u64, b: u64) -> u64 {
    static TABLE: [u16; 600] = {
        let mut table = [0; 600];
        let mut index = 0;
        while index < 600 {
            table[index] = (index as u16).wrapping_mul(40_503);
            index += 1;
        }
        table
    };
    let middle = black_box(&TABLE[300..]).as_ptr();
    let step = isize::from(a as i8);
    // SAFETY: every index is within 300 of the table's middle.
    let near = unsafe {
        [
            *middle.offset(step),
            *middle.offset(step - 150),
            *middle.offset(step - 1),
            *middle.add(290),
        ]
    };
    let far = TABLE[(400 + step) as usize] ^ TABLE[usize::from(b as u8) + 340];
    let sum = TABLE[560..]
        .iter()
        .fold(far, |sum, &word| sum.rotate_left(1) ^ word);
    hash_of(near.into_iter().chain([sum]).flat_map(u16::to_le_bytes))
}

#[inline(never)]
fn many(a: u8, b: u32, c: i16, d: u64, e: i8, f: [u16; 3], g: u16) -> u64 {
    let local = black_box([g, f[1], c as u16]);
    d.wrapping_add(u64::from(a) * u64::from(b))
        ^ (i64::from(e) << 20) as u64
        ^ u64::from(local[usize::from(a % 3)] ^ f[2])
}

#[inline(never)]
fn leaf_with_stack_arguments(a: u16, b: u16, c: u16, d: u16, e: u16, f: u16) -> u16 {
    (a ^ b).wrapping_add(c ^ d).wrapping_sub(e) ^ f.swap_bytes()
}

pub fn stack_arguments(a: u64, b: u64) -> u64 {
    let [p, q, r, s] = [0, 16, 32, 48].map(|shift| (a >> shift) as u16);
    let leaf = leaf_with_stack_arguments(p, q, r, s, b as u16, (b >> 16) as u16);
    many(
        a as u8,
        (a >> 8) as u32,
        b as i16,
        b,
        (b >> 9) as i8,
        [p, q, r],
        leaf,
    )
}

pub fn function_pointers(a: u64, b: u64) -> u64 {
    let table: [fn(u32, u32) -> u32; 4] = [
        u32::wrapping_add,
        u32::wrapping_mul,
        u32::rotate_right,
        |x, y| x ^ !y,
    ];
    bytes(a, b)
        .iter()
        .fold(a as u32, |total, &byte| {
            black_box(table[usize::from(byte & 3)])(total, byte.into())
        })
        .into()
}

trait Shape {
    fn area(&self) -> u32;
    fn grow(&mut self, by: u8);
}

struct Square(u16);
struct Strip(u8, u16);

impl Shape for Square {
    fn area(&self) -> u32 {
        u32::from(self.0).pow(2)
    }

    fn grow(&mut self, by: u8) {
        self.0 = self.0.saturating_add(by.into());
    }
}

impl Shape for Strip {
    fn area(&self) -> u32 {
        u32::from(self.0) * u32::from(self.1)
    }

    fn grow(&mut self, by: u8) {
        self.0 = self.0.wrapping_add(by);
    }
}

pub fn trait_objects(a: u64, b: u64) -> u64 {
    let mut square = Square(a as u16);
    let mut strip = Strip(b as u8, (b >> 8) as u16);
    let shapes: [&mut dyn Shape; 2] = black_box([&mut square, &mut strip]);
    let mut hash = Hash(0);
    for byte in a.to_le_bytes() {
        let shape = &mut *shapes[usize::from(byte & 1)];
        shape.grow(byte);
        hash.add(shape.area().into());
    }
    hash.0
}

pub fn collections(a: u64, b: u64) -> u64 {
    let mut list: heapless::Vec<i16, 10> = heapless::Vec::new();
    let mut queue: heapless::Deque<u8, 5> = heapless::Deque::new();
    for byte in bytes(a, b) {
        if queue.push_back(byte).is_err() {
            let oldest = queue
                .pop_front()
                .map_or(0, |oldest| i16::from(oldest as i8) * 3);
            let _ = list.insert(list.len() / 2, oldest);
        }
    }
    list.retain(|&item| item % 5 != 0);
    hash_of(list.iter().flat_map(|item| item.to_le_bytes()).chain(queue))
}

struct Text(heapless::String<96>);

impl ufmt::uWrite for Text {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<(), ()> {
        self.0.push_str(text).map_err(drop)
    }
}

pub fn formatting(a: u64, b: u64) -> u64 {
    let mut text = Text(heapless::String::new());
    let written = ufmt::uwrite!(
        text,
        "{} {} {:x} {:?} {}",
        a as i16,
        b as u32,
        a as u16,
        Some(b as i8),
        a as i64
    );
    let parsed = text
        .0
        .split(' ')
        .nth(1)
        .and_then(|word| word.parse::<u32>().ok());
    hash_of(text.0.bytes()) ^ u64::from(written.is_ok()) ^ parsed.map_or(1, u64::from)
}

pub fn recursion(a: u64, b: u64) -> u64 {
    fn walk(depth: u8, seed: u16) -> u16 {
        let local = black_box([seed, seed >> 3]);
        if depth == 0 {
            seed
        } else {
            walk(depth - 1, local[1] ^ 77).wrapping_sub(walk(depth / 2, !local[0]))
        }
    }
    walk(a as u8 % 7, b as u16).into()
}

/// Operations straight on memory, in both sizes.
pub fn fields(a: u64, b: u64) -> u64 {
    struct Fields {
        bytes: [u8; 4],
        signed: i8,
        word: u16,
        long: i32,
    }
    #[inline(never)]
    fn mix(to: &mut Fields, from: &Fields) {
        to.bytes[0] = to.bytes[0].wrapping_add(from.bytes[1]);
        to.bytes[1] ^= from.bytes[0];
        to.bytes[2] &= !from.bytes[3];
        to.bytes[3] |= 0x41;
        to.signed = if to.signed < from.signed {
            to.signed >> 1
        } else {
            to.signed.wrapping_sub(1)
        };
        to.word = to.word.wrapping_add(1) & !from.word;
        to.long = if to.bytes[0] > from.bytes[2] {
            to.long >> 1
        } else {
            to.long.wrapping_sub(from.long)
        };
    }
    let [mut first, mut second] = [a, b].map(|n| Fields {
        bytes: (n as u32).to_le_bytes(),
        signed: n as i8,
        word: (n >> 40) as u16,
        long: (n >> 32) as i32,
    });
    mix(black_box(&mut first), &second);
    mix(black_box(&mut second), &first);
    let all = |f: Fields| {
        f.bytes
            .into_iter()
            .chain([f.signed as u8])
            .chain(f.word.to_le_bytes())
            .chain(f.long.to_le_bytes())
    };
    hash_of(all(first).chain(all(second)))
}
