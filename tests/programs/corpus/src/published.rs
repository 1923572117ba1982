//! Cases that run published crates, and the ways into them that only a IIGS has.

use crate::{CASES, Case, Hash};
use base64::Engine;
use chrono::{Datelike, NaiveDate, NaiveDateTime, TimeDelta};
use core::fmt::Write;
use core::hash::Hasher;
use sha2::Digest;
use toolbox_sys::{Far, catch_panic, record};

toolbox_sys::assembly!("published.s");

pub const PUBLISHED: [Case; 10] = [
    digest::<md5::Md5>,
    digest::<ripemd::Ripemd160>,
    digest::<sha1::Sha1>,
    digest::<sha2::Sha256>,
    digest::<sha2::Sha512>,
    sip_hash,
    checksums,
    base_64,
    dates,
    parsed_dates,
];

/// The number of the first of them. What follows says how a case is to be reached.
pub const FIRST: u16 = 0x80;
pub const THROUGH_ASSEMBLY: u16 = 0x100;
/// Gives the case's result, or its complement if the case panicked.
pub const CATCHING: u16 = 0x200;
/// Gives the interrupt handler's address. It runs the case that is in the [`Mailbox`].
pub const INTERRUPT_HANDLER: u16 = 0x400;
/// As a first input, this makes each published case panic.
pub const POISON: u64 = 0x0BAD_0BAD_0BAD_0BAD;
pub const MAILBOX: u32 = 0x7F_0000;

record! {
    pub struct Mailbox[10] {
        0 case as CASE: u16,
        /// Both inputs, and then the result.
        2 value as VALUE: [u16; 4],
    }
}

pub fn case(number: u16) -> Case {
    match number.checked_sub(FIRST) {
        Some(index) => PUBLISHED[usize::from(index)],
        None => CASES[usize::from(number)],
    }
}

unsafe extern "C" {
    safe fn through_assembly(case: u16, values: &mut [u64; 2]);
    fn interrupt_handler();
}

pub(crate) fn run(number: u16, a: u64, b: u64) -> u64 {
    let mut values = [a, b];
    let plain = number & 0xFF;
    match number - plain {
        THROUGH_ASSEMBLY => through_assembly(plain, &mut values),
        CATCHING if !catch_panic(&mut || from_assembly(plain, &mut values)) => return !a,
        CATCHING => {}
        INTERRUPT_HANDLER => return Far::<u8>::to_code(interrupt_handler).address().into(),
        _ => from_assembly(plain, &mut values),
    }
    values[0]
}

#[unsafe(no_mangle)]
extern "C" fn from_assembly(number: u16, values: &mut [u64; 2]) {
    values[0] = case(number)(values[0], values[1]);
}

#[unsafe(no_mangle)]
extern "C" fn on_interrupt() -> u16 {
    // SAFETY: the test sets this memory aside.
    let mailbox: Far<Mailbox> = unsafe { Far::at(MAILBOX) };
    let input = crate::join(mailbox.get(Mailbox::VALUE));
    let result = case(mailbox.get(Mailbox::CASE))(input, input);
    mailbox.set(Mailbox::VALUE, crate::split(result));
    0
}

/// Up to 127 bytes, made from both inputs.
fn message(a: u64, b: u64) -> heapless::Vec<u8, 128> {
    let bytes = a.to_le_bytes().into_iter().chain(b.to_be_bytes());
    bytes.cycle().take(usize::from(b as u8 & 127)).collect()
}

/// The check is in line, so that each case panics in its own bank.
#[inline(always)]
fn fold(a: u64, bytes: &[u8]) -> u64 {
    assert!(a != POISON);
    let mut hash = Hash(0);
    bytes.iter().for_each(|&byte| hash.add(byte.into()));
    hash.0
}

fn digest<D: Digest>(a: u64, b: u64) -> u64 {
    fold(a, &D::digest(message(a, b)))
}

fn sip_hash(a: u64, b: u64) -> u64 {
    let mut short = siphasher::sip::SipHasher13::new_with_keys(a, b);
    let mut long = siphasher::sip::SipHasher24::new_with_keys(b, a);
    let hashers: [&mut dyn Hasher; 2] = core::hint::black_box([&mut short, &mut long]);
    let results = hashers.map(|hasher| {
        hasher.write(&message(a, b));
        hasher.finish().to_le_bytes()
    });
    fold(a, results.as_flattened())
}

fn checksums(a: u64, b: u64) -> u64 {
    static SHORT: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_XMODEM);
    static LONG: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    let bytes = message(a, b);
    let sum = i64::from(LONG.checksum(&bytes)) * -i64::from(SHORT.checksum(&bytes));
    fold(a, itoa::Buffer::new().format(sum).as_bytes())
}

fn base_64(a: u64, b: u64) -> u64 {
    let mut text = [0; 172];
    let mut back = [0; 132];
    let engine = base64::engine::general_purpose::STANDARD;
    let length = engine.encode_slice(message(a, b), &mut text).unwrap_or(0);
    let _ = engine.decode_slice(&text[..length], &mut back);
    fold(a, &text) ^ fold(a, &back)
}

fn moment(a: u64, b: u64) -> NaiveDateTime {
    let day = NaiveDate::from_num_days_from_ce_opt((a % 3_000_000) as i32 + 1).unwrap_or_default();
    NaiveDateTime::from(day) + TimeDelta::seconds((b % 1_000_000_000) as i64)
}

/// `core::fmt` is all trait objects and function pointers.
fn dates(a: u64, b: u64) -> u64 {
    let moment = moment(a, b);
    let mut text = heapless::String::<96>::new();
    let _ = write!(
        text,
        "{moment} {:>9?} {:?} {b:#x}",
        moment.weekday(),
        moment.iso_week()
    );
    fold(a, text.as_bytes())
}

fn parsed_dates(a: u64, b: u64) -> u64 {
    let mut text = heapless::String::<32>::new();
    let _ = write!(text, "{:?}", moment(a, b));
    let seconds = text
        .parse()
        .map_or(-1, |moment: NaiveDateTime| moment.and_utc().timestamp());
    fold(a, &seconds.to_le_bytes())
}
