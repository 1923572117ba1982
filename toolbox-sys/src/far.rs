//! 24-bit pointers, which the linker turns into long addressing in line.

use crate::intrinsics;
use core::marker::PhantomData;
use core::mem::{MaybeUninit, size_of};

unsafe extern "C" {
    /// The address of each of these is the number of a bank.
    static CODE_BANK: u8;
    static DATA_BANK: u8;
}

/// The address of a `T` anywhere in memory.
#[repr(transparent)]
pub struct Far<T = u8>(u32, PhantomData<fn() -> T>);

/// Where a `T` lies in a record `R`. [`record!`](crate::record) makes one for each field.
pub struct Field<R, T>(u16, PhantomData<fn(R) -> T>);

impl<R, T> Field<R, T> {
    pub const fn at(offset: u16) -> Self {
        Self(offset, PhantomData)
    }

    pub const fn offset(self) -> u16 {
        self.0
    }
}

impl<T> Clone for Far<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Far<T> {}

impl<T> PartialEq for Far<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Default for Far<T> {
    fn default() -> Self {
        Self::NULL
    }
}

impl<T> Far<T> {
    pub const NULL: Self = Self(0, PhantomData);

    /// # Safety
    /// Whatever is read or written through the result must be the caller's to touch.
    pub const unsafe fn at(address: u32) -> Self {
        Self(address, PhantomData)
    }

    /// The far address of something of Rust's own.
    #[inline]
    pub fn to(near: *const T) -> Self {
        Self::in_bank(
            (&raw const DATA_BANK).addr() as u16,
            near.expose_provenance() as u16,
        )
    }

    /// The far address of a procedure written in assembly.
    #[inline]
    pub fn to_code(procedure: unsafe extern "C" fn()) -> Self {
        Self::in_bank(
            (&raw const CODE_BANK).addr() as u16,
            procedure as usize as u16,
        )
    }

    const fn in_bank(bank: u16, offset: u16) -> Self {
        Self((bank as u32) << 16 | offset as u32, PhantomData)
    }

    pub const fn address(self) -> u32 {
        self.0
    }

    pub const fn is_null(self) -> bool {
        self.0 == 0
    }

    pub fn non_null(self) -> Option<Self> {
        (!self.is_null()).then_some(self)
    }

    pub const fn cast<U>(self) -> Far<U> {
        Far(self.0, PhantomData)
    }

    /// Moves on by `bytes`, across banks.
    #[inline(always)]
    pub fn plus(self, bytes: u16) -> Self {
        Self(intrinsics::add_word(self.0, bytes), PhantomData)
    }

    #[inline(always)]
    pub fn plus_long(self, bytes: u32) -> Self {
        Self(intrinsics::add_long(self.0, bytes), PhantomData)
    }

    /// Quicker than [`Far::plus`], for memory that lies within one bank.
    #[inline(always)]
    pub const fn plus_in_bank(self, bytes: u16) -> Self {
        Self::in_bank((self.0 >> 16) as u16, (self.0 as u16).wrapping_add(bytes))
    }

    #[inline(always)]
    pub fn minus(self, bytes: u16) -> Self {
        self.plus_long(u32::from(bytes).wrapping_neg())
    }

    #[inline(always)]
    pub fn field<F>(self, field: Field<T, F>) -> Far<F> {
        if field.0 == 0 {
            self
        } else {
            self.plus(field.0)
        }
        .cast()
    }

    #[inline(always)]
    pub fn word(self, offset: u16) -> u16 {
        intrinsics::read_word(self.0, offset)
    }

    #[inline(always)]
    pub fn byte(self, offset: u16) -> u8 {
        let byte = intrinsics::read_byte(self.0, offset);
        // SAFETY: the intrinsic clears the high byte, and saying so saves doing it again.
        unsafe { core::hint::assert_unchecked(byte < 0x100) };
        byte as u8
    }

    /// Reads exactly one byte, every time: for hardware registers, and what interrupts change.
    #[inline(always)]
    pub fn device_byte(self, offset: u16) -> u8 {
        intrinsics::read_device(self.0, offset) as u8
    }

    #[inline(always)]
    pub fn set_word(self, offset: u16, value: u16) {
        intrinsics::write_word(self.0, offset, value);
    }

    #[inline(always)]
    pub fn set_byte(self, offset: u16, value: u8) {
        intrinsics::write_byte(self.0, offset, value.into());
    }

    #[inline(always)]
    pub fn get<F: Plain>(self, field: Field<T, F>) -> F {
        // SAFETY: any bytes are a valid `Plain`, and each arm supplies exactly its size.
        unsafe {
            match size_of::<F>() {
                1 => core::mem::transmute_copy(&self.byte(field.0)),
                2 => core::mem::transmute_copy(&self.word(field.0)),
                4 => core::mem::transmute_copy(&[self.word(field.0), self.word(field.0 + 2)]),
                size => {
                    assert!(align_of::<F>() >= 2);
                    let mut value = MaybeUninit::<F>::uninit();
                    read_words(self.0, value.as_mut_ptr().cast(), Span::new(field.0, size));
                    value.assume_init()
                }
            }
        }
    }

    /// Whether a field of whole words has this value.
    #[inline(always)]
    pub fn holds<F: Plain>(self, field: Field<T, F>, value: &F) -> bool {
        assert!(align_of::<F>() >= 2);
        let span = Span::new(field.0, size_of::<F>());
        // SAFETY: the span has the value's size.
        unsafe { compare_words(self.0, (&raw const *value).cast(), span) == 0 }
    }

    #[inline(always)]
    pub fn set<F: Plain>(self, field: Field<T, F>, value: F) {
        // SAFETY: a `Plain` has no padding, and each arm takes exactly its size.
        unsafe {
            match size_of::<F>() {
                1 => self.set_byte(field.0, core::mem::transmute_copy(&value)),
                2 => self.set_word(field.0, core::mem::transmute_copy(&value)),
                4 => {
                    let [low, high]: [u16; 2] = core::mem::transmute_copy(&value);
                    self.set_word(field.0, low);
                    self.set_word(field.0 + 2, high);
                }
                size => {
                    assert!(align_of::<F>() >= 2);
                    write_words(self.0, (&raw const value).cast(), Span::new(field.0, size));
                }
            }
        }
    }
}

impl<T: Plain> Far<T> {
    #[inline(always)]
    pub fn read(self) -> T {
        self.get(Field::at(0))
    }

    #[inline(always)]
    pub fn write(self, value: T) {
        self.set(Field::at(0), value);
    }
}

/// A field's offset and size in one register, so that no argument goes on the stack.
#[repr(transparent)]
struct Span(u16);

impl Span {
    #[inline(always)]
    fn new(offset: u16, size: usize) -> Self {
        assert!(offset < 0x100 && (2..0x100).contains(&size) && size.is_multiple_of(2));
        Self(offset << 8 | size as u16)
    }
}

crate::assembly!("far.s");

/// Declares the procedures of `far.s`. Each needs `near` to have the span's size.
macro_rules! span_procedures {
    ($($name:ident($near:ty) $(-> $result:ty)?;)*) => {$(
        #[cfg(target_arch = "msp430")]
        unsafe extern "C" {
            fn $name(far: u32, near: $near, span: Span) $(-> $result)?;
        }

        #[cfg(not(target_arch = "msp430"))]
        unsafe fn $name(_: u32, _: $near, _: Span) $(-> $result)? {
            unimplemented!("far memory exists only on the IIGS")
        }
    )*};
}

span_procedures! {
    read_words(*mut u16);
    write_words(*const u16);
    compare_words(*const u16) -> u16;
}

/// A type for which any bytes are a value, and which has no padding.
///
/// # Safety
/// That must be so.
pub unsafe trait Plain: Copy {}

pub fn bytes_of<T: Plain>(value: &T) -> &[u8] {
    // SAFETY: a `Plain` has no padding.
    unsafe { core::slice::from_raw_parts((&raw const *value).cast(), size_of::<T>()) }
}

macro_rules! plain {
    // SAFETY: integers have no padding and no invalid values.
    ($($integer:ty),*) => {$(unsafe impl Plain for $integer {})*};
}

plain!(u8, u16, i16, u32, i32);
// SAFETY: a transparent `u32`.
unsafe impl<T> Plain for Far<T> {}
// SAFETY: an array has no padding of its own.
unsafe impl<T: Plain, const N: usize> Plain for [T; N] {}

/// Declares a record with its size and each field's offset, which are checked at compile time.
/// The name after each `as` becomes a [`Field`] for use with [`Far::get`] and [`Far::set`].
///
/// ```
/// toolbox_sys::record! {
///     pub struct Pair[6] {
///         0 count as COUNT: u16,
///         2 total as TOTAL: u32,
///     }
/// }
/// assert_eq!(Pair::TOTAL.offset(), 2);
/// ```
#[macro_export]
macro_rules! record {
    ($($(#[$note:meta])* $visible:vis struct $name:ident[$size:literal] {
        $($(#[$field_note:meta])* $offset:literal $field:ident $(as $constant:ident)?: $type:ty,)*
    })*) => {$(
        $(#[$note])*
        #[derive(Clone, Copy)]
        #[repr(C, packed(2))]
        $visible struct $name {
            $($(#[$field_note])* pub $field: $type,)*
        }

        impl $name {
            #[allow(dead_code, reason = "not every private record needs it")]
            // SAFETY: the record is `Plain`.
            pub const ZERO: Self = unsafe { core::mem::zeroed() };
            $($(pub const $constant: $crate::Field<Self, $type> = $crate::Field::at($offset);)?)*
        }

        // SAFETY: the assertions below show that every field is `Plain` and that they fill the record.
        unsafe impl $crate::far::Plain for $name {}

        const _: () = {
            const fn size_of_plain<T: $crate::far::Plain>() -> usize {
                core::mem::size_of::<T>()
            }
            $(assert!(core::mem::offset_of!($name, $field) == $offset);)*
            assert!(size_of_plain::<$name>() == $size && 0 $(+ size_of_plain::<$type>())* == $size);
        };
    )*};
}
