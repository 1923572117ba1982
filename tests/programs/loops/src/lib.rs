//! Calls one of the drivers' assembly loops, with arguments that a test has laid out in memory.

#![no_std]

use core::slice;
use iigs_serial::coding;
use stylewriter_raster as raster;
use toolbox_sys::{Far, Field};

toolbox_sys::assembly!("entry.s");

/// What the caller passes in X.
pub mod routine {
    pub const FILL_RECT: u16 = 0;
    pub const BLIT: u16 = 1;
    pub const FILL_AREA: u16 = 2;
    pub const GATHER_COLUMN: u16 = 3;
    pub const TONE: u16 = 4;
    pub const TAKE_ROW: u16 = 5;
    pub const FIND_SLABS: u16 = 6;
    pub const ENCODE: u16 = 7;
    pub const ADVANCE: u16 = 8;
    pub const TONE_INKS: u16 = 9;
    pub const TONE_COLUMN: u16 = 11;
    pub const IS_LIKE_ROW: u16 = 12;
    pub const DIFFER: u16 = 13;
    pub const ADD_TONE: u16 = 14;
    pub const ADD_CROSSINGS: u16 = 15;
    pub const FILL_CROSSINGS: u16 = 16;
    pub const SUM_WORDS: u16 = 17;
    /// These three take [`FIELD`](super::FIELD) of the record at the far address.
    pub const READ_WORDS: u16 = 18;
    pub const WRITE_WORDS: u16 = 19;
    pub const COMPARE_WORDS: u16 = 20;
    pub const ENLARGE_ROW: u16 = 21;
    /// These two take their zones in place of the far address.
    pub const ADVANCE_IN: u16 = 22;
    pub const DIFFER_IN: u16 = 23;
    /// Shows what the call itself costs.
    pub const NOTHING: u16 = 10;
}

pub const NEAR_BYTES: usize = 4096;
pub const FIELD: Field<u8, [u16; 11]> = Field::at(6);

/// For the arguments that are Rust references, which must lie in the data bank.
#[unsafe(no_mangle)]
static mut NEAR: [u16; NEAR_BYTES / 2] = [0; NEAR_BYTES / 2];

/// # Safety
/// A `T` must lie at this offset in `NEAR`.
unsafe fn near<T>(offset: u16) -> *mut T {
    // SAFETY: passed on from the caller.
    unsafe { (&raw mut NEAR).byte_add(offset.into()).cast() }
}

/// On the stack are a far address and three words: offsets in `NEAR`, sizes or flags.
#[unsafe(no_mangle)]
extern "C" fn run_loop(stack: Far, _page: u16, routine: u16) -> u16 {
    // A long return address is three bytes.
    let [low, high, first, second, third] = stack.plus(3).cast::<[u16; 5]>().read();
    let mut result = 0;
    // SAFETY: the test has put what each routine expects at each address.
    unsafe {
        let far: Far = Far::at(u32::from(high) << 16 | u32::from(low));
        let bytes = || slice::from_raw_parts_mut(near::<u8>(first), second.into());
        match routine {
            routine::FILL_RECT => raster::fill_rect(&*near(first), &*near(second), third != 0),
            routine::BLIT => raster::blit(far.cast(), &*near(first)),
            routine::FILL_AREA => raster::fill_area(&*near(first), second),
            routine::GATHER_COLUMN => raster::gather_column(&*near(first), far),
            routine::TONE => raster::tone(&*near(first)),
            routine::TONE_INKS => raster::tone_inks(&*near(first)),
            routine::TONE_COLUMN => raster::tone_column(&*near(first)),
            routine::IS_LIKE_ROW => result = raster::is_like_row(&*near(first), far),
            routine::DIFFER => result = coding::differ(&*near(first), &*near(second)).into(),
            routine::ADD_TONE => raster::add_tone(&*near(first)),
            routine::TAKE_ROW => result = raster::take_row(far, bytes(), third != 0).into(),
            routine::FIND_SLABS => result = raster::find_slabs(&*near(third), bytes()) as u16,
            routine::ENCODE => result = coding::encode(bytes(), third != 0, far),
            routine::ADVANCE => {
                result =
                    coding::advance(&mut *near(first), &*near(second), &mut *near(third)).into()
            }
            routine::ADVANCE_IN => {
                let previous = &mut *near(first);
                let difference = &mut *near(third);
                let zones = far.address() as u16;
                result = coding::advance_in(previous, &*near(second), difference, zones).into()
            }
            routine::DIFFER_IN => {
                let zones = far.address() as u16;
                result = coding::differ_in(&*near(first), &*near(second), zones).into()
            }
            routine::ADD_CROSSINGS => {
                let points = slice::from_raw_parts(near(first), second.into());
                raster::add_crossings(&mut *near(0), points, third != 0)
            }
            routine::FILL_CROSSINGS => raster::fill_crossings(&*near(0), &*near(first)),
            routine::ENLARGE_ROW => (*near::<raster::SourceRow>(0)).enlarge(bytes(), &*near(third)),
            routine::SUM_WORDS => result = raster::sum_words(far, first),
            routine::READ_WORDS => *near(first) = far.get(FIELD),
            routine::WRITE_WORDS => far.set(FIELD, *near(first)),
            routine::COMPARE_WORDS => result = far.holds(FIELD, &*near(first)).into(),
            _ => {}
        }
    }
    result
}
