//! What the MSP430 has no instruction for. Each is a marker word and two `mov`s that name
//! registers; `iigs-link` replaces the three with 65816 code.

#[cfg(target_arch = "msp430")]
macro_rules! marker {
    ($word:literal, $first:literal, $second:literal, $($operands:tt)*) => {
        // SAFETY: the linker's replacement touches only the registers named, and the memory
        // that the caller asks for.
        unsafe { core::arch::asm!(concat!(".word ", $word), $first, $second, $($operands)*) }
    };
}

#[cfg(not(target_arch = "msp430"))]
macro_rules! marker {
    ($word:literal, $first:literal, $second:literal, $(in(reg) $input:expr,)* $(lateout(reg) $output:ident,)? options $options:tt) => {
        let _inputs: &[u16] = &[$($input),*];
        $($output = 0;)?
        only_on_the_iigs();
    };
}

#[cfg(not(target_arch = "msp430"))]
pub fn only_on_the_iigs() {
    panic!("the toolbox exists only on the IIGS");
}

macro_rules! far_reads {
    ($($name:ident = $word:literal $options:tt;)*) => {$(
        #[inline(always)]
        pub(crate) fn $name(address: u32, offset: u16) -> u16 {
            let value;
            marker!($word, "mov {}, {}", "mov {}, {}",
                in(reg) address as u16, in(reg) (address >> 16) as u16, in(reg) offset, lateout(reg) value,
                options $options);
            value
        }
    )*};
}

far_reads! {
    read_word = "0x101" (nostack, pure, readonly);
    read_byte = "0x102" (nostack, pure, readonly);
    read_device = "0x103" (nostack);
}

macro_rules! far_writes {
    ($($name:ident = $word:literal;)*) => {$(
        #[inline(always)]
        pub(crate) fn $name(address: u32, offset: u16, value: u16) {
            marker!($word, "mov {}, {}", "mov {}, {}",
                in(reg) address as u16, in(reg) (address >> 16) as u16, in(reg) offset, in(reg) value,
                options(nostack));
        }
    )*};
}

far_writes! {
    write_word = "0x104";
    write_byte = "0x105";
}

/// # Safety
/// A tool call must take the word off the machine stack before the function returns.
#[inline(always)]
pub unsafe fn push(value: u16) {
    marker!("0x106", "mov r3, r3", "mov r3, {}", in(reg) value, options(nostack, nomem));
}

/// # Safety
/// As for [`push`].
#[inline(always)]
pub unsafe fn push_space() {
    marker!("0x106", "mov r3, r3", "mov r3, r3", options(nostack, nomem));
}

/// # Safety
/// The word must be one that this function pushed.
#[inline(always)]
pub unsafe fn pull() -> u16 {
    let value;
    marker!("0x107", "mov r3, r3", "mov r3, {}", lateout(reg) value, options(nostack, nomem));
    value
}

/// Returns the call's error code.
///
/// # Safety
/// The machine stack must hold what the call expects.
#[inline(always)]
pub unsafe fn tool(number: u16) -> u16 {
    let error;
    marker!("0x108", "mov r3, r3", "mov {}, {}", in(reg) number, lateout(reg) error, options(nostack));
    error
}

macro_rules! long_additions {
    ($($(#[$note:meta])* $name:ident($addend:ident: $type:ty) = $second:literal, $($word:expr),*;)*) => {$(
        $(#[$note])*
        #[inline(always)]
        pub fn $name(sum: u32, $addend: $type) -> u32 {
            #[cfg(target_arch = "msp430")]
            {
                let mut low = sum as u16;
                let mut high = (sum >> 16) as u16;
                marker!("0x109", "mov {}, {}", $second, inout(reg) low, inout(reg) high, $(in(reg) $word,)* options(nostack, pure, nomem));
                u32::from(high) << 16 | u32::from(low)
            }
            #[cfg(not(target_arch = "msp430"))]
            sum.wrapping_add(u32::from($addend))
        }
    )*};
}

long_additions! {
    add_word(addend: u16) = "mov {}, r3", addend;
    /// A wrapping addition in half the time that LLVM's takes.
    add_long(addend: u32) = "mov {}, {}", addend as u16, (addend >> 16) as u16;
}

/// Tells the linker that the calling function's speed matters more than its size.
#[inline(always)]
pub fn hot() {
    #[cfg(target_arch = "msp430")]
    marker!("0x10A", "mov r3, r3", "mov r3, r3", options(nostack, nomem));
}
