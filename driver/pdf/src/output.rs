//! Where the PDF goes, and the index of its objects. The first failure is kept, and ends the writing.

use crate::alerts;
use print_front::failure::{Failure, Outcome};
use print_pdf::{Entry, Medium};
use toolbox_sys::file::{self, File};
use toolbox_sys::memory::{dispose_handle, new_own_handle, set_handle_size, set_purge};
use toolbox_sys::{Far, Handle, ToolError, tools};

/// The index grows by this many entries at a time.
const GROWTH: u16 = 256;

tools! {
    0x1C13 fn pr_dev_open(completion: Far, reserved: u32) -> Result<(), ToolError>;
    0x1E13 fn pr_dev_write(completion: Far, bytes: Far, length: u16) -> Result<(), ToolError>;
    0x1F13 fn pr_dev_close() -> Result<(), ToolError>;
}

pub type Pdf = print_pdf::Document<Output>;

#[derive(Clone, Copy)]
enum Channel {
    Closed,
    File(File),
    Port,
}

pub struct Output {
    channel: Channel,
    failure: Option<&'static Failure>,
    /// Since the file was opened.
    pub has_written: bool,
    /// Where the next byte goes, and how far room has been reserved in the file.
    position: u32,
    reserved: u32,
    index: Handle<Entry>,
    capacity: u16,
}

impl Output {
    pub const CLOSED: Self = Self {
        channel: Channel::Closed,
        failure: None,
        has_written: false,
        position: 0,
        reserved: 0,
        index: Far::NULL,
        capacity: 0,
    };

    pub fn is_open(&self) -> bool {
        !matches!(self.channel, Channel::Closed)
    }

    fn is_port(&self) -> bool {
        matches!(self.channel, Channel::Port)
    }

    pub fn check(&self) -> Outcome {
        self.failure.map_or(Ok(()), Err)
    }

    pub fn open_port(&mut self) -> Outcome {
        pr_dev_open(Far::NULL, 0).map_err(|_| &alerts::PORT_FAULT)?;
        self.position = 0;
        self.channel = Channel::Port;
        self.failure = None;
        Ok(())
    }

    /// Writing goes on at `position`, which must be the file's end.
    pub fn open_file(&mut self, path: Far, position: u32) -> Outcome {
        let file = file::quietly(|| File::open(path)).map_err(alerts::of_file)?;
        self.channel = Channel::File(file);
        self.failure = None;
        self.reserved = 0;
        self.has_written = false;
        self.go_back(position);
        self.check()
    }

    /// Forgets the failure, if writing can go on. Returns where it does: at `position` in a file, and
    /// after all that was sent through a port.
    pub fn go_back(&mut self, position: u32) -> u32 {
        if let Channel::File(_) = self.channel {
            self.failure = None;
            self.position = position;
            self.on_file(&|file| file.seek(position));
        } else {
            self.failure
                .take_if(|failure| core::ptr::eq(*failure, &alerts::OUT_OF_MEMORY));
        }
        self.position
    }

    /// Makes sure that the disk will take `bytes` more. Only what is written takes up blocks.
    pub fn reserve(&mut self, bytes: u32) {
        static FILLING: [u8; 1024] = [b' '; 1024];
        let position = self.position;
        let start = self.reserved.max(self.position);
        let count = (position + bytes)
            .saturating_sub(start)
            .div_ceil(FILLING.len() as u32);
        self.on_file(&|file| {
            file.seek(start)?;
            (0..count)
                .try_for_each(|_| file.write(Far::to(FILLING.as_ptr()), FILLING.len() as u32))?;
            file.seek(position)
        });
        self.reserved = start + count * FILLING.len() as u32;
    }

    /// Makes the file end where the writing has got to.
    pub fn cut(&mut self) -> Outcome {
        let position = self.position;
        self.on_file(&|file| file.set_length(position));
        self.check()
    }

    pub fn close(&mut self) -> Outcome {
        self.failure = None;
        match core::mem::replace(&mut self.channel, Channel::Closed) {
            Channel::Closed => Ok(()),
            Channel::File(file) => file::quietly(|| file.close()).map_err(alerts::of_file),
            Channel::Port => pr_dev_close().map_err(|_| &alerts::PORT_FAULT),
        }
    }

    /// The next document may continue the file, but the memory is anyone's who needs it.
    pub fn set_index_aside(&self) {
        set_purge(1, self.index);
    }

    /// False if it has gone.
    pub fn take_back_index(&self) -> bool {
        self.index.non_null().is_some_and(|index| {
            set_purge(0, index);
            !index.read().is_null()
        })
    }

    pub fn release_index(&mut self) {
        self.capacity = 0;
        if let Some(index) = core::mem::take(&mut self.index).non_null() {
            dispose_handle(index);
        }
    }

    /// GS/OS must show no dialog, since QuickDraw may be in the middle of a call.
    fn on_file(&mut self, work: &dyn Fn(File) -> file::Result) {
        if let (Channel::File(file), None) = (self.channel, self.failure) {
            self.failure = file::quietly(|| work(file)).err().map(alerts::of_file);
        }
    }

    fn place(&self, object: u16) -> Far<Entry> {
        let twice = u32::from(object) << 1;
        self.index.read().plus_long(twice + (twice << 2))
    }
}

const _: () = assert!(size_of::<Entry>() == 10);

impl Medium for Output {
    fn write(&mut self, bytes: &[u8]) {
        let start = Far::to(bytes.as_ptr());
        let length = bytes.len() as u16;
        self.on_file(&|file| file.write(start, length.into()));
        if self.is_port()
            && self.failure.is_none()
            && length != 0
            && pr_dev_write(Far::NULL, start, length).is_err()
        {
            self.failure = Some(&alerts::PORT_FAULT);
        }
        if self.failure.is_none() {
            self.position += u32::from(length);
            self.has_written = true;
        }
    }

    fn set_entry(&mut self, object: u16, entry: &Entry) -> bool {
        if object >= self.capacity {
            let bytes = u32::from(self.capacity + GROWTH) * size_of::<Entry>() as u32;
            let grown = match self.index.non_null() {
                Some(index) => set_handle_size(bytes, index),
                None => new_own_handle(bytes, 0).map(|index| self.index = index.cast()),
            };
            if grown.is_err() {
                self.failure.get_or_insert(&alerts::OUT_OF_MEMORY);
                return false;
            }
            self.capacity += GROWTH;
        }
        self.place(object).write(*entry);
        true
    }

    fn entry(&self, object: u16) -> Entry {
        self.place(object).read()
    }
}
