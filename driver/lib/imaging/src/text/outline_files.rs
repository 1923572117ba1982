//! Loads the outline files that a job's text needs.
//!
//! They are left purgeable, so each is looked for again before it is used.

use heapless::Vec;
use print_front::{Alert, PascalText, alert};
use print_outline::format::{self, Flaw, Header, INDEX};
use stylewriter_raster::sum_words;
use toolbox_sys::file::{File, error};
use toolbox_sys::font::{get_fam_info, style};
use toolbox_sys::memory::{h_unlock, set_purge};
use toolbox_sys::{Block, Far, path};

const FOLDER: &[u8] = b"*:System:Outlines:";
const LAST_TO_BE_PURGED: u16 = 1;

static STRIKES_USED: Alert = alert!(note "The file *0, so its text was printed from bitmap fonts. It is in System:Outlines.");

/// What that alert says of a file, as a C string.
type Fault = &'static str;
const DAMAGED: Fault = " is damaged\0";
const TOO_NEW: Fault = " needs a newer driver\0";
const UNREADABLE: Fault = " cannot be read\0";
const NO_MEMORY: Fault = " needs more memory\0";

struct Entry {
    family: u16,
    style: u8,
    /// It is missing or faulty, and is not tried again.
    is_given_up: bool,
    /// Until the user has been told.
    fault: Option<Fault>,
    memory: Block,
}

pub struct OutlineFiles(Vec<Entry, 24>);

impl OutlineFiles {
    pub const NONE: Self = Self(Vec::new());

    pub fn release(&mut self) {
        self.0.clear();
    }

    /// The family's face that is nearest to `wanted`, and its style.
    pub fn nearest(&mut self, family: u16, wanted: u8) -> Option<(Far<Header>, u8)> {
        for kept in [style::BOLD | style::ITALIC, style::ITALIC, style::BOLD, 0] {
            if let Some(file) = self.get(family, wanted & kept) {
                return Some((file, wanted & kept));
            }
        }
        None
    }

    /// Good only until memory next moves.
    pub fn get(&mut self, family: u16, style: u8) -> Option<Far<Header>> {
        let is_it = |entry: &Entry| entry.family == family && entry.style == style;
        let index = match self.0.iter().position(is_it) {
            Some(index) => index,
            None => self.add(family, style),
        };
        let entry = self.0.get_mut(index).filter(|entry| !entry.is_given_up)?;
        if !entry.memory.is_held() || entry.memory.handle::<u8>().read().is_null() {
            entry.load();
        }
        (!entry.is_given_up).then(|| entry.memory.handle().read())
    }

    /// Returns its index.
    fn add(&mut self, family: u16, style: u8) -> usize {
        if self.0.is_full() {
            let oldest = self.0.iter().position(|entry| entry.fault.is_none());
            self.0.swap_remove(oldest.unwrap_or(0));
        }
        let _ = self.0.push(Entry {
            family,
            style,
            is_given_up: false,
            fault: None,
            memory: Block::NONE,
        });
        self.0.len() - 1
    }

    /// Tells the user, once for each, of the files that could not be used.
    pub fn report_faults(&mut self) {
        for entry in &mut self.0 {
            if let Some(fault) = entry.fault.take() {
                let mut subject = PascalText::EMPTY;
                entry.add_name(&mut subject);
                subject.add(fault.as_bytes());
                STRIKES_USED.show(subject.text());
            }
        }
    }
}

impl Entry {
    fn add_name(&self, line: &mut PascalText) {
        let mut family = PascalText::EMPTY;
        if get_fam_info(self.family, Far::to(family.0.as_mut_ptr())).is_ok() {
            format::file_name(family.text(), self.style, &mut |letter| line.add(&[letter]));
        }
    }

    fn load(&mut self) {
        const BAD_NAME: u16 = 0x40;
        const FOLDER_NOT_FOUND: u16 = 0x44;
        // The 0 makes its length a word.
        let mut path = PascalText::EMPTY;
        path.add(&[0]);
        path.add(FOLDER);
        self.add_name(&mut path);
        path.0[0] -= 1;
        let opened = match usize::from(path.0[0]) > FOLDER.len() {
            true => File::open(Far::to(path.0.as_ptr())),
            false => Err(BAD_NAME),
        };
        self.is_given_up = true;
        self.fault = match opened {
            Ok(file) => {
                let fault = read(file, &mut self.memory).err();
                // Nothing was written.
                let _ = file.close();
                self.is_given_up = fault.is_some();
                fault
            }
            Err(BAD_NAME | FOLDER_NOT_FOUND | error::FILE_NOT_FOUND) => None,
            Err(code) => Some(fault_of(code)),
        };
        if self.is_given_up {
            self.memory.free();
        } else {
            h_unlock(self.memory.handle::<u8>());
            set_purge(LAST_TO_BE_PURGED, self.memory.handle::<u8>());
        }
    }
}

fn fault_of(code: u16) -> Fault {
    const END_OF_FILE: u16 = 0x4C;
    match code {
        END_OF_FILE => DAMAGED,
        error::OUT_OF_MEMORY => NO_MEMORY,
        _ => UNREADABLE,
    }
}

fn read(file: File, memory: &mut Block) -> Result<(), Fault> {
    let mut header = Header::ZERO;
    let read = |into: Far, count: u16| file.read(into, count.into()).map_err(fault_of);
    read(Far::to(&raw mut header).cast(), INDEX)?;
    header.check().map_err(|flaw| match flaw {
        Flaw::TooNew => TOO_NEW,
        _ => DAMAGED,
    })?;
    if !memory.allocate(header.length.into(), 0) {
        return Err(NO_MEMORY);
    }
    let start: Far<Header> = memory.start();
    start.write(header);
    // The memory may hold a whole copy from before, which would hide that the file is cut short.
    start.set_word(header.length - 2, !start.word(header.length - 2));
    read(start.plus(INDEX).cast(), header.length - INDEX)?;
    if sum_words(
        start.plus(Header::SUMMED).cast(),
        header.length - Header::SUMMED,
    ) != header.checksum
    {
        return Err(DAMAGED);
    }
    Ok(())
}

/// Whether the startup disk has the folder for them.
pub fn has_outlines() -> bool {
    File::with(path!("*:System:Outlines"), |_| Ok(())).is_ok()
}
