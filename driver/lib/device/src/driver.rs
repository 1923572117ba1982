//! Turns GS/OS's nine calls into a [`Device`]'s.

use crate::request::DirectPage;
use crate::stack::Stack;
use crate::{Device, Error, FIRST_OWN_CODE, Request, Status};
use core::cell::{Cell, UnsafeCell};
use toolbox_sys::{Far, Shared};

const START_UP: u16 = 0;
const OPEN: u16 = 1;
const WRITE: u16 = 3;
const CLOSE: u16 = 4;
const STATUS: u16 = 5;
const CONTROL: u16 = 6;
const FLUSH: u16 = 7;
const SHUT_DOWN: u16 = 8;

const GET_STATUS: u16 = 0;
const GET_SETTINGS: u16 = 1;
const GET_WAIT_MODE: u16 = 2;
const LAST_STANDARD_STATUS: u16 = 4;

const RESET: u16 = 0;
const EJECT: u16 = 2;
const SET_SETTINGS: u16 = 3;
const SET_WAIT_MODE: u16 = 4;
const LAST_STANDARD_CONTROL: u16 = 9;

/// The only wait mode: a write takes all that it is given.
const WAITS: u16 = 0;

/// Holds a device, and lends it to one caller at a time.
pub struct Driver<D> {
    device: Shared<UnsafeCell<D>>,
    /// Held during a call, and for as long as the device is open.
    stack: Stack,
    is_lent: Shared<Cell<bool>>,
    has_panicked: Shared<Cell<bool>>,
}

impl<D: Device> Driver<D> {
    pub const fn new(device: D) -> Self {
        Self {
            device: Shared::new(UnsafeCell::new(device)),
            stack: Stack::none(),
            is_lent: Shared::new(Cell::new(false)),
            has_panicked: Shared::new(Cell::new(false)),
        }
    }

    /// Answers GS/OS, whose direct page is at `page`. Returns the error code.
    ///
    /// A panic closes the device and is reported as an I/O error.
    pub fn call(&self, page: u16, call: u16) -> u16 {
        // Nothing is touched until the device is used, so nothing can go wrong at boot.
        if call == START_UP || call == SHUT_DOWN && !self.stack.is_held() {
            return 0;
        }
        // SAFETY: GS/OS lends the start of its direct page, in bank 0, for the call.
        let page: Far<DirectPage> = unsafe { Far::at(page.into()) };
        let mut request = Request::new(page);
        let result = self.answer(call, page.get(DirectPage::CODE), &mut request);
        page.set(DirectPage::TRANSFERRED, request.used());
        result.map_or_else(|error| error as u16, |()| 0)
    }

    fn answer(&self, call: u16, code: u16, request: &mut Request) -> Result<(), Error> {
        if self.is_lent.get() {
            return Err(Error::Busy);
        }
        if !self.stack.hold() {
            return Err(Error::OutOfMemory);
        }
        let mut result = Err(Error::InputOutput);
        let mut is_open = false;
        if !self.has_panicked.get() {
            self.lend(&mut |device| {
                result = dispatch(device, call, code, request);
                is_open = device.is_open();
            });
        }
        if self.has_panicked.get() && !is_open {
            self.lend(&mut D::release);
            self.has_panicked.set(false);
        }
        if !is_open {
            self.stack.free();
        }
        result
    }

    /// For an interrupt: does `work`, unless a call from GS/OS has the device. The device must stop
    /// such interrupts when it is released.
    pub fn in_background(&self, mut work: impl FnMut(&mut D)) {
        if !self.has_panicked.get() && self.stack.is_held() {
            self.lend(&mut work);
        }
    }

    /// The stack must be held.
    fn lend(&self, work: &mut dyn FnMut(&mut D)) {
        // An interrupt between the read and the write runs to its end, and leaves the flag as it was.
        if self.is_lent.replace(true) {
            return;
        }
        // SAFETY: `is_lent` keeps out every other user of the device and of the stack. The compiler
        // cannot see into `run`, so it moves no access to the device or the flag across it.
        if !unsafe { self.stack.run(&mut || work(&mut *self.device.get())) } {
            self.has_panicked.set(true);
        }
        self.is_lent.set(false);
    }
}

fn dispatch(
    device: &mut impl Device,
    call: u16,
    code: u16,
    request: &mut Request,
) -> Result<(), Error> {
    match call {
        SHUT_DOWN => {
            device.release();
            Ok(())
        }
        OPEN if device.is_open() => Err(Error::AlreadyOpen),
        OPEN => device.open().inspect_err(|_| device.release()),
        WRITE | FLUSH | CLOSE if !device.is_open() => Err(Error::NotOpen),
        WRITE => device.write(request),
        FLUSH => device.flush(),
        CLOSE => {
            let result = device.finish();
            device.release();
            result
        }
        STATUS => status(device, code, request),
        CONTROL => control(device, code, request),
        _ => Err(Error::BadRequest),
    }
}

fn status(device: &mut impl Device, code: u16, list: &mut Request) -> Result<(), Error> {
    match code {
        GET_STATUS => {
            let mut status = device.condition();
            status.set(Status::OPEN, device.is_open());
            list.give_word(status.bits())?;
            // A caller may also ask for the count of disk blocks.
            list.give(&[0; 4][..list.left().min(4)])
        }
        GET_SETTINGS => device.get_settings(list),
        GET_WAIT_MODE => list.give_word(WAITS),
        FIRST_OWN_CODE.. => device.status(code - FIRST_OWN_CODE, list),
        // The other standard calls are about disks.
        _ if code <= LAST_STANDARD_STATUS => Ok(()),
        _ => Err(Error::BadCode),
    }
}

fn control(device: &mut impl Device, code: u16, list: &mut Request) -> Result<(), Error> {
    match code {
        RESET => device.reset(),
        EJECT => device.require_open().and_then(|()| device.eject()),
        SET_SETTINGS => device.set_settings(list),
        SET_WAIT_MODE if list.take_word()? == WAITS => Ok(()),
        SET_WAIT_MODE => Err(Error::BadParameter),
        FIRST_OWN_CODE.. => device.control(code - FIRST_OWN_CODE, list),
        // The other standard calls are about disks and signals.
        _ if code <= LAST_STANDARD_CONTROL => Ok(()),
        _ => Err(Error::BadCode),
    }
}
