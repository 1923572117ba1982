//! How Rust's values cross the machine stack in a tool call.

use crate::Far;
use crate::intrinsics::{pull, push, push_space};
use core::num::NonZeroU16;

/// A tool's error code: the tool set in the high byte.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ToolError(pub NonZeroU16);

pub trait Argument {
    /// # Safety
    /// A tool call that takes this argument must follow.
    unsafe fn push(self);
}

pub trait Reply {
    /// # Safety
    /// [`Reply::pull`] must follow the call.
    unsafe fn reserve();
    /// # Safety
    /// [`Reply::reserve`] must have come before the call.
    unsafe fn pull(error: u16) -> Self;
}

macro_rules! arguments {
    ($([$($generics:tt)*] $type:ty: $value:ident => $($word:expr),*;)*) => {$(
        impl<$($generics)*> Argument for $type {
            #[inline(always)]
            unsafe fn push(self) {
                let $value = self;
                // SAFETY: passed on from the caller.
                unsafe { $(Argument::push($word);)* }
            }
        }
    )*};
}

impl Argument for u16 {
    #[inline(always)]
    unsafe fn push(self) {
        // SAFETY: passed on from the caller.
        unsafe { push(self) }
    }
}

arguments! {
    [] i16: value => value as u16;
    [] bool: value => u16::from(value);
    [] u32: value => (value >> 16) as u16, value as u16;
    [] i32: value => value as u32;
    [T] Far<T>: value => value.address();
    [T] &T: value => Far::to(value);
    [T] &mut T: value => Far::to(&raw mut *value);
    [] &[u8]: value => Far::to(value.as_ptr());
}

macro_rules! replies {
    ($([$($generics:tt)*] $type:ty: $($word:ident)* => $value:expr;)*) => {$(
        impl<$($generics)*> Reply for $type {
            #[inline(always)]
            unsafe fn reserve() {
                // SAFETY: passed on from the caller.
                $(let $word = unsafe { push_space() }; let () = $word;)*
            }

            #[inline(always)]
            unsafe fn pull(_: u16) -> Self {
                // SAFETY: passed on from the caller.
                $(let $word = unsafe { pull() };)*
                $value
            }
        }
    )*};
}

replies! {
    [] (): => ();
    [] u16: word => word;
    [] i16: word => word as i16;
    [] bool: word => word != 0;
    [] u32: low high => u32::from(high) << 16 | u32::from(low);
    // SAFETY: the system hands out the address.
    [T] Far<T>: low high => unsafe { Far::at(u32::from(high) << 16 | u32::from(low)) };
}

impl<T: Reply> Reply for Result<T, ToolError> {
    #[inline(always)]
    unsafe fn reserve() {
        // SAFETY: passed on from the caller.
        unsafe { T::reserve() }
    }

    #[inline(always)]
    unsafe fn pull(error: u16) -> Self {
        // SAFETY: passed on from the caller.
        let value = unsafe { T::pull(error) };
        NonZeroU16::new(error).map_or(Ok(value), |code| Err(ToolError(code)))
    }
}

/// Declares tool calls: the number, then the inputs in the order that they are pushed. A result
/// wrapped in `Result<_, ToolError>` has the call's error checked.
///
/// ```
/// toolbox_sys::tools! {
///     0x2C03 fn sys_beep();
///     0x8604 fn random() -> i16;
/// }
/// ```
#[macro_export]
macro_rules! tools {
    ($($(#[$note:meta])* $number:literal fn $name:ident $(<$generic:ident>)? ($($input:ident: $type:ty),*) $(-> $reply:ty)?;)*) => {$(
        $(#[$note])*
        #[inline(always)]
        #[allow(clippy::too_many_arguments, clippy::macro_metavars_in_unsafe, reason = "the toolbox sets the signature")]
        pub fn $name $(<$generic>)? ($($input: $type),*) $(-> $reply)? {
            // SAFETY: the table's line is the call's stack picture, so the stack balances.
            unsafe {
                $(<$reply as $crate::call::Reply>::reserve();)?
                $($crate::call::Argument::push($input);)*
                $crate::call::Reply::pull($crate::intrinsics::tool($number))
            }
        }
    )*};
}

/// A constant Pascal string: `&'static [u8]` with its length first.
///
/// ```
/// assert_eq!(toolbox_sys::pascal!("OK"), b"\x02OK");
/// ```
#[macro_export]
macro_rules! pascal {
    ($text:expr) => {{
        const BYTES: [u8; $text.len() + 1] = {
            let mut bytes = [$text.len() as u8; $text.len() + 1];
            bytes.split_at_mut(1).1.copy_from_slice($text.as_bytes());
            bytes
        };
        &BYTES as &'static [u8]
    }};
}
