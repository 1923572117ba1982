//! Makes the calls listed in the file `:HD:Script`, and reports each to the emulator's script.
//!
//! A step is three words, its [`Action`], a number and a length, and then that many bytes. Its
//! report is any result, and then its error code.

#![no_std]

use iigs_serial::{Clock, Port};
use toolbox_sys::memory::{attributes::LOCKED, block_move, mm_start_up, new_handle, real_free_mem};
use toolbox_sys::misc::get_vector;
use toolbox_sys::{Far, gsos, record, tools};

toolbox_sys::application!(main);
toolbox_sys::assembly!("stack.s");

/// The most bytes in one step.
pub const LONGEST_STEP: usize = 12_000;

/// Unused addresses in slot 2's space, which the emulator watches.
pub const SIGNALS: u32 = 0xE0_C0A0;
const STEP_BEGINS: u16 = 0;
const STEP_ENDS: u16 = 1;
const REPORT_BYTE: u16 = 2;
const SCRIPT_ENDS: u16 = 3;
/// Read, to learn how many steps have been made.
const STEPS_MADE: u16 = 4;

#[derive(Clone, Copy)]
pub enum Action {
    /// Turns to device 0 or 1, whose name is the bytes.
    Choose,
    Open,
    Close,
    Flush,
    Write,
    /// Writes the file whose path is the bytes, in pieces as long as the number.
    WriteFile,
    /// Writes by device number, which needs no open file.
    WriteDirectly,
    /// The number is the code, and the bytes are the list.
    Status,
    Control,
    /// Counts for as many frames as the number says, and reports the count. If the bytes are a
    /// word, waits with that as the stack pointer instead, and reports the lowest address written.
    Idle,
    /// Copies the bytes to bank $E1, at the number.
    Poke,
    /// Sets the battery RAM parameter with this number to the first byte. With no bytes, has the
    /// firmware set the printer port up as the parameters say.
    SetParameter,
    /// Reports the free memory and the interrupt vector.
    Audit,
    /// Masks interrupts if the number is 1, and lets them in if it is 0.
    Mask,
    /// Quits to the program whose path is the bytes. The script goes on when that one quits.
    Launch,
    /// Takes all free memory if the number is 1, and gives it back if it is 0.
    Hoard,
}

const ACTIONS: [Action; 16] = {
    use Action::*;
    [
        Choose,
        Open,
        Close,
        Flush,
        Write,
        WriteFile,
        WriteDirectly,
        Status,
        Control,
        Idle,
        Poke,
        SetParameter,
        Audit,
        Mask,
        Launch,
        Hoard,
    ]
};

const OPEN: u16 = 0x2010;
const READ: u16 = 0x2012;
const WRITE: u16 = 0x2013;
const CLOSE: u16 = 0x2014;
const FLUSH: u16 = 0x2015;
const GET_DEVICE_NUMBER: u16 = 0x2020;
const QUIT: u16 = 0x2029;
const COME_BACK: u16 = 0x8000;
const D_CONTROL: u16 = 0x202E;
const D_WRITE: u16 = 0x2030;
const INTERRUPT_MANAGER: u16 = 4;

tools! {
    0x1102 fn dispose_all(user: u16);
    0x0B03 fn write_b_param(value: u16, parameter: u16);
}

unsafe extern "C" {
    safe fn disable_interrupts() -> u16;
    safe fn restore_interrupts(status: u16);
    fn wait_on_stack(top: u16, interrupts: u16);
}

record! {
    struct Opening[8] {
        0 count: u16,
        2 file: u16,
        4 path: Far<Name>,
    }

    struct Finding[8] {
        0 count: u16,
        2 name: Far<Name>,
        6 device: u16,
    }

    struct Transfer[18] {
        0 count: u16,
        2 file: u16,
        4 buffer: Far,
        8 requested: u32,
        12 transferred: u32,
        16 cache: u16,
    }

    struct DirectTransfer[22] {
        0 count: u16,
        2 device: u16,
        4 buffer: Far,
        8 requested: u32,
        12 block: u32,
        16 block_size: u16,
        18 transferred: u32,
    }

    struct Access[18] {
        0 count: u16,
        2 device: u16,
        4 code: u16,
        6 list: Far,
        10 requested: u32,
        14 transferred: u32,
    }

    struct Quitting[8] {
        0 count: u16,
        2 next: Far<Name>,
        6 flags: u16,
    }

    struct Name[34] {
        0 length: u16,
        2 text: [u8; 32],
    }
}

impl Name {
    fn new(text: &[u8]) -> Self {
        let mut name = Self::ZERO;
        name.length = text.len() as u16;
        name.text[..text.len()].copy_from_slice(text);
        name
    }
}

#[derive(Clone, Copy)]
struct Device {
    name: Name,
    number: u16,
    file: u16,
}

fn call<T>(number: u16, block: &mut T) -> u16 {
    // SAFETY: each caller passes the block that goes with the number, and buffers of its own.
    unsafe { gsos::call(number, block) }
}

/// Returns the error and the reference number.
fn open(path: &Name) -> (u16, u16) {
    let mut block = Opening {
        count: 2,
        file: 0,
        path: Far::to(path),
    };
    (call(OPEN, &mut block), block.file)
}

/// Returns the error and the bytes moved.
fn transfer(number: u16, file: u16, bytes: &mut [u8]) -> (u16, usize) {
    let buffer = Far::to(bytes.as_mut_ptr());
    let requested = bytes.len() as u32;
    let mut block = Transfer {
        count: 4,
        file,
        buffer,
        requested,
        ..Transfer::ZERO
    };
    (call(number, &mut block), block.transferred as usize)
}

fn signals() -> Far {
    // SAFETY: only the emulator's script answers at these addresses.
    unsafe { Far::at(SIGNALS) }
}

fn signal(kind: u16, byte: u8) {
    signals().set_byte(kind, byte);
}

fn report(bytes: &[u8]) {
    bytes.iter().for_each(|&byte| signal(REPORT_BYTE, byte));
}

fn main() {
    let (_, script) = open(&Name::new(b":HD:Script"));
    let mut devices = [Device {
        name: Name::ZERO,
        number: 0,
        file: 0,
    }; 2];
    let mut chosen = 0;
    let mut header = [0; 6];
    let mut bytes = [0; LONGEST_STEP];
    let mut already_made = signals().device_byte(STEPS_MADE);
    while transfer(READ, script, &mut header).0 == 0 {
        let [action, number, length] =
            [0, 2, 4].map(|at| u16::from_le_bytes([header[at], header[at + 1]]));
        let action = ACTIONS[usize::from(action)];
        let bytes = &mut bytes[..length.into()];
        transfer(READ, script, bytes);
        if already_made != 0 {
            already_made -= 1;
            continue;
        }
        if let Action::Choose = action {
            chosen = number.into();
        }
        signal(STEP_BEGINS, 0);
        let error = perform(action, number, bytes, &mut devices[chosen]);
        report(&error.to_le_bytes());
        signal(STEP_ENDS, 0);
    }
    loop {
        signal(SCRIPT_ENDS, 0);
    }
}

fn perform(action: Action, number: u16, bytes: &mut [u8], device: &mut Device) -> u16 {
    let buffer = Far::to(bytes.as_mut_ptr());
    let requested = bytes.len() as u32;
    match action {
        Action::Choose => {
            device.name = Name::new(bytes);
            let mut block = Finding {
                count: 2,
                name: Far::to(&device.name),
                device: 0,
            };
            let error = call(GET_DEVICE_NUMBER, &mut block);
            device.number = block.device;
            return error;
        }
        Action::Open => {
            let (error, file) = open(&device.name);
            if error == 0 {
                device.file = file;
            }
            return error;
        }
        Action::Close => return call(CLOSE, &mut [1, device.file]),
        Action::Flush => return call(FLUSH, &mut [1, device.file]),
        Action::Write => {
            let (error, written) = transfer(WRITE, device.file, bytes);
            report(&(written as u16).to_le_bytes());
            return error;
        }
        Action::WriteFile => return write_file(&Name::new(bytes), number.into(), device.file),
        Action::WriteDirectly => {
            let device = device.number;
            return call(
                D_WRITE,
                &mut DirectTransfer {
                    count: 6,
                    device,
                    buffer,
                    requested,
                    ..DirectTransfer::ZERO
                },
            );
        }
        Action::Status | Action::Control => {
            let mut block = Access {
                count: 5,
                device: device.number,
                code: number,
                list: buffer,
                requested,
                transferred: 0,
            };
            if let Action::Control = action {
                return call(D_CONTROL, &mut block);
            }
            let error = call(gsos::D_STATUS, &mut block);
            report(&bytes[..block.transferred as usize]);
            return error;
        }
        Action::Idle if let [low, high] = *bytes => {
            report(&lowest_write(u16::from_le_bytes([low, high]), number).to_le_bytes());
        }
        Action::Idle => report(&count_for(number).to_le_bytes()),
        // SAFETY: the tests poke only the screens.
        Action::Poke => block_move(
            buffer,
            unsafe { Far::at(0xE1_0000 | u32::from(number)) },
            requested,
        ),
        Action::SetParameter if bytes.is_empty() => Port::Printer.close(&mut Clock::new()),
        Action::SetParameter => write_b_param(bytes[0].into(), number),
        Action::Audit => {
            report(&real_free_mem().to_le_bytes());
            report(&get_vector(INTERRUPT_MANAGER).address().to_le_bytes());
        }
        Action::Mask if number == 1 => _ = disable_interrupts(),
        Action::Mask => restore_interrupts(0),
        Action::Hoard if number == 1 => {
            for size in (5..22).rev().map(|power| 1 << power) {
                while new_handle(size, hoarder(), LOCKED, Far::NULL).is_ok() {}
            }
        }
        Action::Hoard => dispose_all(hoarder()),
        Action::Launch => {
            report(&[0, 0]);
            signal(STEP_ENDS, 0);
            let path = Name::new(bytes);
            return call(
                QUIT,
                &mut Quitting {
                    count: 2,
                    next: Far::to(&path),
                    flags: COME_BACK,
                },
            );
        }
    }
    0
}

/// This program's ID, with an auxiliary number.
fn hoarder() -> u16 {
    mm_start_up() | 0x0100
}

fn write_file(path: &Name, piece: usize, device: u16) -> u16 {
    let (mut error, file) = open(path);
    let mut bytes = [0; 1024];
    while error == 0
        && let (0, length) = transfer(READ, file, &mut bytes[..piece])
    {
        error = transfer(WRITE, device, &mut bytes[..length]).0;
    }
    call(CLOSE, &mut [1, file]);
    error
}

/// How much of the processor is left to an application.
fn count_for(frames: u16) -> u32 {
    // SAFETY: reading the vertical counter changes nothing.
    let counter: Far = unsafe { Far::at(0xE0_C02E) };
    let mut count = 0;
    let mut line = 0;
    let mut frames_left = frames;
    while frames_left != 0 {
        let previous = core::mem::replace(&mut line, counter.device_byte(0));
        frames_left -= u16::from(line < previous);
        count += 1;
    }
    count
}

/// How far down interrupts write when the stack is at `top`, in page 1.
fn lowest_write(top: u16, frames: u16) -> u16 {
    const UNTOUCHED: u8 = 0xDB;
    // SAFETY: under GS/OS, nothing is kept in page 0 or at the bottom of page 1.
    let bank: Far = unsafe { Far::at(0) };
    let status = disable_interrupts();
    (0x80..=top).for_each(|at| bank.set_byte(at, UNTOUCHED));
    // SAFETY: as above.
    unsafe { wait_on_stack(top, frames) };
    let lowest = (0x80..top).find(|&at| bank.device_byte(at) != UNTOUCHED);
    restore_interrupts(status);
    lowest.unwrap_or(top)
}
