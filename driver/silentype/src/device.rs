//! GS/OS's calls, and those of the guide's appendix B.

use crate::settings::{STORED, Settings};
use crate::stylewriter::StyleWriter;
use crate::video::Hardware;
use gsos_device::{Device, Error, Request, Status, is_free};
use silentype_core::{BadParameter, LONGEST_DOWNLOAD, ScreenOptions, Silentype};

/// The guide's numbers, which GS/OS has other uses for, count from $8000.
const GET_BLOCK: u16 = 1;
const COLD_RESET: u16 = 0;
const SET_BLOCK: u16 = 1;
const NO_OPERATION: u16 = 2;
const WARM_RESET: u16 = 3;
const SET_WIDTH_TABLE: u16 = 4;
const SET_INTENSITY: u16 = 5;
const DOWNLOAD_FONT: u16 = 6;
const ENTER_GRAPHICS: u16 = 7;
const PRINT_SCREEN: u16 = 8;

/// Text is fetched in pieces this long, with the line looked after between them.
const PIECE: usize = 16;

type Action<'a> = &'a mut dyn FnMut(&mut Silentype, &mut StyleWriter) -> Result<(), Error>;
type Setter = fn(&mut Silentype, &[u8]) -> Result<(), BadParameter>;

pub struct SilentypeDevice {
    core: Silentype,
    printer: StyleWriter,
    is_open: bool,
    /// What ended the job. It is returned again until the device is reset or closed, since a
    /// caller that ignored it would otherwise print a document with a page missing.
    failure: Option<Error>,
}

impl SilentypeDevice {
    pub const fn new() -> Self {
        Self {
            core: Silentype::new(),
            printer: StyleWriter::new(),
            is_open: false,
            failure: None,
        }
    }

    fn start_job(&mut self, settings: &Settings) -> Result<(), Error> {
        self.core
            .start(settings.config, settings.options, settings.sheet_rows);
        self.failure = None;
        self.print(&mut |_, printer| printer.connect(settings.sheet_rows))
    }

    /// Does something that may use the printer.
    fn print(&mut self, action: Action) -> Result<(), Error> {
        self.require_open()?;
        self.failure.map_or(Ok(()), Err)?;
        action(&mut self.core, &mut self.printer).inspect_err(|&error| {
            self.failure = Some(error);
            self.printer.abandon_sheet();
        })
    }

    /// Changes how characters look, from the next one on.
    fn set(&mut self, list: &mut Request, setter: Setter) -> Result<(), Error> {
        self.flush()?;
        let mut room = [0; LONGEST_DOWNLOAD];
        setter(&mut self.core, list.take_all(&mut room)?).map_err(|_| Error::BadParameter)
    }

    /// As in the guide, the device need not be open. If it is not, the screen is a job of its own.
    fn print_screen(&mut self, list: &mut Request) -> Result<(), Error> {
        let bits = u8::try_from(list.take_word()?).map_err(|_| Error::BadParameter)?;
        let options = ScreenOptions::from_bits_truncate(bits);
        let print: Action = &mut |core, printer| core.print_screen(&Hardware, options, printer);
        if self.is_open {
            return self.print(print);
        }
        let result = self
            .open()
            .and_then(|()| self.print(print))
            .and_then(|()| self.finish());
        self.release();
        result
    }
}

impl Device for SilentypeDevice {
    fn is_open(&self) -> bool {
        self.is_open
    }

    fn open(&mut self) -> Result<(), Error> {
        let settings = Settings::stored()?;
        if !is_free(settings.port) {
            return Err(Error::SosNoResources);
        }
        self.printer.open(settings.port);
        self.is_open = true;
        self.start_job(&settings)
    }

    fn write(&mut self, text: &mut Request) -> Result<(), Error> {
        self.print(&mut |core, printer| {
            while text.left() != 0 {
                for &byte in text.take(&mut [0; PIECE]) {
                    core.write(byte, printer)?;
                }
                printer.poll();
            }
            Ok(())
        })
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.print(&mut Silentype::print_buffer)
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.eject()
    }

    fn release(&mut self) {
        self.is_open = false;
        self.failure = None;
        self.printer.close();
    }

    fn reset(&mut self) -> Result<(), Error> {
        let settings = Settings::stored()?;
        if self.is_open && self.print(&mut Silentype::settle).is_err() {
            return self.start_job(&settings);
        }
        self.core.cold_reset(settings.config, settings.options);
        Ok(())
    }

    fn eject(&mut self) -> Result<(), Error> {
        self.print(&mut Silentype::end_sheet)
    }

    fn condition(&mut self) -> Status {
        match self.failure {
            None => Status::ON_LINE,
            Some(_) => Status::empty(),
        }
    }

    fn get_settings(&self, list: &mut Request) -> Result<(), Error> {
        STORED.report(list)
    }

    fn set_settings(&mut self, list: &mut Request) -> Result<(), Error> {
        STORED.replace(list, Settings::from_bytes)
    }

    fn status(&mut self, number: u16, list: &mut Request) -> Result<(), Error> {
        match number {
            GET_BLOCK if self.is_open => list.give(&self.core.config().to_block()),
            GET_BLOCK => list.give(&Settings::stored()?.config.to_block()),
            0 | NO_OPERATION => Ok(()),
            _ => Err(Error::BadCode),
        }
    }

    fn control(&mut self, number: u16, list: &mut Request) -> Result<(), Error> {
        match number {
            COLD_RESET => self.reset(),
            SET_BLOCK => self.set(list, Silentype::set_config),
            NO_OPERATION => Ok(()),
            WARM_RESET => self.print(&mut |core, printer| {
                core.settle(printer)?;
                core.warm_reset();
                Ok(())
            }),
            SET_WIDTH_TABLE => self.set(list, Silentype::set_width_table),
            SET_INTENSITY => self.set(list, Silentype::set_intensity),
            DOWNLOAD_FONT => self.set(list, Silentype::download_font),
            ENTER_GRAPHICS => self.print(&mut Silentype::enter_graphics),
            PRINT_SCREEN => self.print_screen(list),
            _ => Err(Error::BadCode),
        }
    }
}
