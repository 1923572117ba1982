//! The Print Manager's calls, as Apple IIGS Technical Note 35 numbers them.

use crate::bottleneck;
use crate::dialog::Purpose;
use crate::driver::Driver;
use crate::failure::{self, Outcome};
use crate::print_loop::{PrintLoop, State};
use core::cell::RefCell;
use stylewriter_page::record::{self, Style};
use toolbox_sys::entry::Caller;
use toolbox_sys::memory::get_handle_size;
use toolbox_sys::print::{PrintRecord, error, pr_dev_pr_changed, pr_validate};
use toolbox_sys::quickdraw::{LocInfo, MODE_640, Port, get_master_scb, pp_to_port};
use toolbox_sys::{Far, Field, Handle, Rect, Shared, catch_panic};

const DEFAULT: u16 = 0;
const VALIDATE: u16 = 1;
const STYLE_DIALOG: u16 = 2;
const JOB_DIALOG: u16 = 3;
const DRIVER_VERSION: u16 = 4;
const OPEN_DOCUMENT: u16 = 5;
const CLOSE_DOCUMENT: u16 = 6;
const OPEN_PAGE: u16 = 7;
const CLOSE_PAGE: u16 = 8;
const PICTURE_FILE: u16 = 9;
const ERROR: u16 = 11;
const SET_ERROR: u16 = 12;
const GET_DEVICE_NAME: u16 = 13;
const PIXEL_MAP: u16 = 14;
const GET_PRINTER_SPECS: u16 = 15;
const GET_PAGE_ORIENTATION: u16 = 16;

/// The entry's own word and two return addresses lie over the inputs.
const TO_INPUTS: u16 = 8;

/// A call's inputs, the last pushed first, and then its results.
#[derive(Clone, Copy)]
struct Stack(Far);

impl Stack {
    fn pointer(self, offset: u16) -> Far {
        // Only three bytes of a pointer count, and applications leave anything in the fourth.
        let address: u32 = self.0.get(Field::at(offset));
        // SAFETY: the application passed it.
        unsafe { Far::at(address & 0xFF_FFFF) }
    }

    fn set(self, offset: u16, word: u16) {
        self.0.set_word(offset, word);
    }
}

/// A driver, and the one way to get at it.
pub struct Front<D>(Shared<RefCell<PrintLoop<D>>>);

impl<D: Driver> Default for Front<D> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D: Driver> Front<D> {
    pub const fn new() -> Self {
        Self(Shared::new(RefCell::new(PrintLoop::NEW)))
    }

    /// One call of a bottleneck. Returns the error for the accumulator.
    pub fn draw(&self, stack: Far, quickdraw_page: u16, kind: u16) -> u16 {
        bottleneck::enter(
            Caller::new(stack, quickdraw_page),
            kind,
            |drawing| match self.0.try_borrow_mut() {
                Ok(mut job) => job.record(drawing),
                Err(_) => drawing.pass_on(),
            },
        )
    }

    /// Runs one step of the print loop. If it fails or panics, the job stops and the user is told.
    /// Returns the driver's error.
    fn run(&self, step: &mut dyn FnMut(&mut PrintLoop<D>) -> Outcome) -> u16 {
        // An idle procedure has called back into the print loop.
        let Ok(mut job) = self.0.try_borrow_mut() else {
            return error::BOZO;
        };
        let mut outcome = Err(D::INTERNAL_ERROR);
        catch_panic(&mut || outcome = step(&mut job));
        if let Err(failure) = outcome {
            job.stop();
            failure.report(D::alert_subject());
        }
        failure::error()
    }

    /// One call from the Print Manager. Returns the error for the accumulator.
    pub fn call(&self, stack: Far, caller_page: u16, table_offset: u16) -> u16 {
        let mut result = 0;
        let caller = Caller::new(stack, caller_page);
        if !catch_panic(&mut || {
            result = self.dispatch(table_offset / 4, Stack(stack.plus(TO_INPUTS)), caller)
        }) {
            failure::set_error(error::ABORTED);
            return error::ABORTED;
        }
        result
    }

    fn dispatch(&self, call: u16, stack: Stack, caller: Caller) -> u16 {
        match call {
            DEFAULT | VALIDATE | STYLE_DIALOG | JOB_DIALOG | GET_PAGE_ORIENTATION => {
                if call == JOB_DIALOG && is_record(stack.pointer(0).cast()) {
                    self.run(&mut |job| {
                        job.driver.prepare_print_dialog();
                        Ok(())
                    });
                }
                let mut answer = with_record::<D>(call, stack.pointer(0).cast());
                if call == JOB_DIALOG && answer == Some(true) {
                    answer = Some(false);
                    self.run(&mut |job| {
                        answer = Some(job.driver.confirm_print_dialog()?);
                        Ok(())
                    });
                }
                if call != DEFAULT {
                    stack.set(4, u16::from(answer == Some(true)));
                }
                if answer.is_none() {
                    failure::set_error(error::NO_PRINT_RECORD);
                    return error::NO_PRINT_RECORD;
                }
            }
            DRIVER_VERSION => stack.set(0, D::VERSION),
            OPEN_DOCUMENT => {
                let handle: Handle<PrintRecord> = stack.pointer(4).cast();
                let port: Far<Port> = stack.pointer(0).cast();
                let mut record = PrintRecord::ZERO;
                if is_record(handle) {
                    pr_validate(handle);
                    record = handle.read().read();
                }
                stack.0.set(Field::at(8), port);
                return self.run(&mut |job| {
                    let opened = job.open_document(&record, port);
                    stack.0.set(Field::at(8), job.document.port);
                    opened
                });
            }
            CLOSE_DOCUMENT | OPEN_PAGE | CLOSE_PAGE => {
                return self.run(&mut |job| match call {
                    _ if !job.document.is_open() => Err(&failure::NO_DOCUMENT),
                    OPEN_PAGE => job.open_page(
                        stack
                            .pointer(0)
                            .cast::<Rect>()
                            .non_null()
                            .map(Far::read)
                            .as_ref(),
                        caller,
                    ),
                    CLOSE_PAGE => job.close_page(caller),
                    _ => job.close_document(),
                });
            }
            // Each page was printed as it was closed.
            PICTURE_FILE => {
                return self.run(&mut |job| {
                    if job.state != State::NeverOpened {
                        Ok(())
                    } else {
                        Err(&failure::NO_DOCUMENT)
                    }
                });
            }
            ERROR => stack.set(0, failure::error()),
            SET_ERROR => failure::set_error(stack.0.word(0)),
            GET_DEVICE_NAME => pr_dev_pr_changed(D::DEVICE_NAMES),
            PIXEL_MAP => {
                return self.print_pixel_map(
                    stack.pointer(6).cast(),
                    stack.pointer(2).cast(),
                    stack.0.word(0) != 0,
                    caller,
                );
            }
            GET_PRINTER_SPECS => {
                self.run(&mut |job| {
                    job.driver.survey();
                    Ok(())
                });
                stack.set(2, record::DEVICE);
                stack.set(0, D::characteristics());
            }
            _ => return error::CALL_NOT_SUPPORTED,
        }
        0
    }

    /// Prints the map as a page of its own, reduced if it would not fit.
    fn print_pixel_map(
        &self,
        source: Far<LocInfo>,
        rect: Far<Rect>,
        in_colour: bool,
        caller: Caller,
    ) -> u16 {
        let location = source.read();
        let mut area = location.bounds;
        if !rect.is_null() {
            area.intersect(&rect.read());
        }
        if area.is_empty() {
            failure::set_error(0);
            return 0;
        }
        let mut record = PrintRecord::ZERO;
        record::validate(&mut record, location.scb & MODE_640 != 0);
        if in_colour {
            record.style |= Style::COLOUR.bits();
        }
        let frame = record::frame_around(&record, &area);
        let opened = self.run(&mut |job| {
            job.open_document(&record, Far::NULL)?;
            job.document.colour_table = location.scb & 15;
            job.open_page(Some(&frame), caller)
        });
        if opened == 0 {
            pp_to_port(source, &area, 0, 0, toolbox_sys::quickdraw::mode::COPY);
            self.run(&mut |job| job.close_page(caller));
        }
        self.run(&mut PrintLoop::close_document)
    }
}

fn is_record(handle: Handle<PrintRecord>) -> bool {
    !handle.is_null()
        && get_handle_size(handle).is_ok_and(|size| size >= size_of::<PrintRecord>() as u32)
}

/// The calls that take a record and answer yes or no. `None` if it is no record.
fn with_record<D: Driver>(call: u16, handle: Handle<PrintRecord>) -> Option<bool> {
    if !is_record(handle) {
        return None;
    }
    let original = handle.read().read();
    let mut record = original;
    let is_640 = get_master_scb() & MODE_640 != 0;
    if call == DEFAULT {
        record.version = 0;
    }
    if let Some(defaults) = D::DEFAULTS
        && !record::is_ours(&record)
    {
        record::validate(&mut record, is_640);
        defaults.apply(&mut record);
    }
    record::validate(&mut record, is_640);
    let purpose = match call {
        GET_PAGE_ORIENTATION => return Some(!Style::of(&record).contains(Style::PORTRAIT)),
        STYLE_DIALOG => Purpose::PageSetup,
        JOB_DIALOG => Purpose::Print,
        _ => {
            handle.read().write(record);
            return Some(
                toolbox_sys::far::bytes_of(&record) != toolbox_sys::far::bytes_of(&original),
            );
        }
    };
    let is_confirmed = D::dialog(purpose).run(purpose, D::DEFAULTS, &mut record);
    if is_confirmed {
        handle.read().write(record);
        pr_validate(handle);
    }
    Some(is_confirmed)
}
