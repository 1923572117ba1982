//! Stands before a StyleWriter, and keeps from it the jobs that are in other languages.

use std::mem;
use std::time::Instant;

use virtual_printer::Fault;

use super::device::{Device, Event, Kind, Settings};
use super::language::{Language, SAMPLE};

const IMMEDIATE: [u8; 3] = [0xFF; 3];
/// How a job begins: a StyleWriter's with a question or a reset, and then a PDF or PostScript.
const OPENINGS: [&[u8]; 4] = [b"\xFF\xFF\xFFB", b"\xFF\xFF\xFFI", b"%PDF-", b"%!PS"];
const END_OF_PDF: &[u8] = b"%%EOF";

pub enum Sorted {
    Printed(Event),
    /// A job in this language begins.
    Foreign(Language),
    Verbatim(Vec<u8>),
}

struct Foreign {
    language: Language,
    /// The latest bytes but for line ends.
    tail: Vec<u8>,
    /// Bytes that may open another job, which can happen only at a break in this one.
    opening: Option<Vec<u8>>,
}

pub struct Sorter {
    settings: Settings,
    start: Instant,
    pub device: Device,
    /// What has come since the last thing that only a StyleWriter's driver sends, and its faults.
    doubtful: Vec<u8>,
    faults: Vec<Fault>,
    /// The rest of a spoilt page could pass for anything.
    is_spoilt: bool,
    foreign: Option<Foreign>,
}

impl Sorter {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            start: Instant::now(),
            device: Device::new(settings),
            doubtful: Vec::new(),
            faults: Vec::new(),
            is_spoilt: false,
            foreign: None,
        }
    }

    pub fn feed(&mut self, byte: u8) -> Vec<Sorted> {
        if self.foreign.is_some() {
            return self.feed_foreign(byte);
        }
        // A Spinwriter takes any text.
        let is_sure = self.is_spoilt
            || self.device.inches_printed().is_some()
            || self.settings.kind == Kind::Spinwriter;
        let is_immediate = self.doubtful.ends_with(&IMMEDIATE);
        let mut sorted = Vec::new();
        for event in self.device.feed(self.start.elapsed(), byte) {
            match event {
                Event::Fault(fault) if !is_sure => self.faults.push(fault),
                event => {
                    self.note(&event);
                    sorted.push(Sorted::Printed(event));
                }
            }
        }
        self.doubtful.push(byte);
        if is_sure {
            self.doubtful.clear();
        } else if is_immediate || self.doubtful.len() == SAMPLE {
            sorted.splice(..0, self.judge(4 * usize::from(is_immediate)));
            self.is_spoilt &= !is_immediate;
        }
        sorted
    }

    fn note(&mut self, event: &Event) {
        match event {
            Event::Fault(_) => self.is_spoilt = true,
            Event::Reset => self.is_spoilt = false,
            Event::Command(_) | Event::Sheet(_) => {}
        }
    }

    /// By all but the last `unjudged` bytes.
    fn judge(&mut self, unjudged: usize) -> Vec<Sorted> {
        let (bytes, faults) = (mem::take(&mut self.doubtful), mem::take(&mut self.faults));
        let Some(language) = Language::of(&bytes[..bytes.len() - unjudged]) else {
            self.is_spoilt |= !faults.is_empty();
            return Vec::from_iter(faults.into_iter().map(Event::Fault).map(Sorted::Printed));
        };
        self.device = Device::new(self.settings);
        self.foreign = Some(Foreign {
            language,
            tail: Vec::new(),
            opening: None,
        });
        self.feed_again(Sorted::Foreign(language), bytes)
    }

    fn feed_again(&mut self, first: Sorted, bytes: Vec<u8>) -> Vec<Sorted> {
        let rest = bytes.into_iter().flat_map(|byte| self.feed(byte));
        [first].into_iter().chain(rest).collect()
    }

    fn feed_foreign(&mut self, byte: u8) -> Vec<Sorted> {
        let Some(foreign) = &mut self.foreign else {
            return Vec::new();
        };
        let is_at_break = foreign.has_ended() || foreign.language == Language::Text;
        let mut bytes = match foreign.opening.take() {
            Some(bytes) => bytes,
            None if is_at_break => Vec::new(),
            None => return vec![foreign.pass(vec![byte])],
        };
        bytes.push(byte);
        // A text may well speak of PDFs.
        let openings = &OPENINGS[..if foreign.language == Language::Text {
            2
        } else {
            4
        }];
        if openings.contains(&&bytes[..]) {
            self.foreign = None;
            return self.feed_again(Sorted::Printed(Event::Reset), bytes);
        } else if openings.iter().any(|opening| opening.starts_with(&bytes)) {
            foreign.opening = Some(bytes);
            return Vec::new();
        }
        vec![foreign.pass(bytes)]
    }

    /// Nothing has come for a moment.
    pub fn pause(&mut self) {
        if let Some(foreign) = &mut self.foreign {
            foreign.opening.get_or_insert_default();
        }
    }

    /// Nothing has come for long. Only a PDF's end is known, since a IIGS can be slow.
    pub fn fall_silent(&mut self) -> Vec<Sorted> {
        self.is_spoilt = false;
        let mut sorted = self.judge(0);
        self.pause();
        if self
            .foreign
            .take_if(|foreign| foreign.has_ended())
            .is_some()
        {
            sorted.push(Sorted::Printed(Event::Reset));
        }
        sorted
    }

    pub fn finish(&mut self) -> Vec<Sorted> {
        let mut sorted = self.judge(0);
        let held = self.foreign.take().and_then(|foreign| foreign.opening);
        sorted.extend(held.map(Sorted::Verbatim));
        sorted.extend(self.device.finish().into_iter().map(Sorted::Printed));
        sorted
    }

    pub fn is_in_foreign_job(&self) -> bool {
        self.foreign.is_some()
    }
}

impl Foreign {
    fn pass(&mut self, bytes: Vec<u8>) -> Sorted {
        self.tail
            .extend(bytes.iter().filter(|byte| !b"\r\n".contains(byte)));
        self.tail
            .drain(..self.tail.len().saturating_sub(END_OF_PDF.len()));
        Sorted::Verbatim(bytes)
    }

    fn has_ended(&self) -> bool {
        self.language == Language::Pdf && self.tail == END_OF_PDF
    }
}
