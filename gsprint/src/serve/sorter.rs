//! Stands before a virtual printer, and keeps from it the jobs that are in other languages.

use std::mem;
use std::time::Instant;

use virtual_printer::Fault;

use super::device::{Device, Event, Kind, Settings};
use super::language::{Language, SAMPLE};

const IMMEDIATE: [u8; 3] = [0xFF; 3];
/// How a job begins: a StyleWriter's with a question or a reset, and then a PDF or PostScript.
const OPENINGS: [&[u8]; 4] = [b"\xFF\xFF\xFFB", b"\xFF\xFF\xFFI", START_OF_PDF, b"%!PS"];
const START_OF_PDF: &[u8] = b"%PDF-";
const END_OF_PDF: &[u8] = b"%%EOF";

pub enum Sorted {
    Printed(Event),
    /// A job in this language begins.
    Foreign(Language),
    Verbatim(Vec<u8>),
    /// The PDF in hand has stopped before its end.
    CutOff,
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
    /// What has come since the last pause, while it may be the start of a PDF.
    since_pause: Option<Vec<u8>>,
    /// A Spinwriter's job has yet to show its language.
    is_new_job: bool,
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
            since_pause: Some(Vec::new()),
            is_new_job: true,
        }
    }

    /// A PDF that starts after a pause ends whatever came before, even in the middle of a page.
    pub fn feed(&mut self, byte: u8) -> Vec<Sorted> {
        let Some(mut bytes) = self.since_pause.take() else {
            return self.sort(byte);
        };
        bytes.push(byte);
        if bytes == START_OF_PDF {
            let mut sorted = self.finish();
            sorted.extend(self.begin_foreign(Language::Pdf, bytes));
            sorted
        } else if START_OF_PDF.starts_with(&bytes) {
            self.since_pause = Some(bytes);
            Vec::new()
        } else {
            self.sort_all(bytes)
        }
    }

    fn sort_all(&mut self, bytes: Vec<u8>) -> Vec<Sorted> {
        bytes.into_iter().flat_map(|byte| self.sort(byte)).collect()
    }

    fn sort_held_bytes(&mut self) -> Vec<Sorted> {
        let held = self.since_pause.take();
        self.sort_all(held.unwrap_or_default())
    }

    fn sort(&mut self, byte: u8) -> Vec<Sorted> {
        if self.foreign.is_some() {
            return self.feed_foreign(byte);
        }
        let is_sure = match self.settings.kind {
            Kind::Spinwriter => !self.is_new_job,
            Kind::StyleWriter(_) => self.is_spoilt || self.device.inches_printed().is_some(),
        };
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
        let bytes = mem::take(&mut self.doubtful);
        let faults = mem::take(&mut self.faults);
        let sample = &bytes[..bytes.len() - unjudged];
        self.is_new_job = false;
        let language = match self.settings.kind {
            Kind::Spinwriter => Language::foreign_to_spinwriter(sample),
            Kind::StyleWriter(_) => Language::of(sample),
        };
        let Some(language) = language else {
            self.is_spoilt |= !faults.is_empty();
            return Vec::from_iter(faults.into_iter().map(Event::Fault).map(Sorted::Printed));
        };
        self.begin_foreign(language, bytes)
    }

    fn begin_foreign(&mut self, language: Language, bytes: Vec<u8>) -> Vec<Sorted> {
        self.device = Device::new(self.settings);
        self.is_spoilt = false;
        self.foreign = Some(Foreign {
            language,
            tail: Vec::new(),
            opening: None,
        });
        self.feed_again(Sorted::Foreign(language), bytes)
    }

    fn feed_again(&mut self, first: Sorted, bytes: Vec<u8>) -> Vec<Sorted> {
        [first].into_iter().chain(self.sort_all(bytes)).collect()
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
            let mut sorted = Vec::from_iter(foreign.is_cut_off().then_some(Sorted::CutOff));
            self.foreign = None;
            self.is_new_job = true;
            sorted.extend(self.feed_again(Sorted::Printed(Event::Reset), bytes));
            return sorted;
        } else if openings.iter().any(|opening| opening.starts_with(&bytes)) {
            foreign.opening = Some(bytes);
            return Vec::new();
        }
        vec![foreign.pass(bytes)]
    }

    /// Nothing has come for a moment.
    pub fn pause(&mut self) {
        self.since_pause.get_or_insert_default();
        if let Some(foreign) = &mut self.foreign {
            foreign.opening.get_or_insert_default();
        }
    }

    /// Nothing has come for long. Only a PDF's end is known, since a IIGS can be slow.
    pub fn fall_silent(&mut self) -> Vec<Sorted> {
        self.is_spoilt = false;
        let mut sorted = self.sort_held_bytes();
        sorted.extend(self.judge(0));
        self.pause();
        // A Spinwriter's job has no opening, so another printer's must end with silence.
        let is_spinwriter = self.settings.kind == Kind::Spinwriter;
        let is_over =
            |foreign: &mut Foreign| foreign.has_ended() || is_spinwriter && !foreign.is_cut_off();
        if self.foreign.take_if(is_over).is_some() {
            sorted.push(Sorted::Printed(Event::Reset));
        }
        self.is_new_job = self.device.inches_printed().is_none();
        sorted
    }

    pub fn finish(&mut self) -> Vec<Sorted> {
        let mut sorted = self.sort_held_bytes();
        sorted.extend(self.judge(0));
        if let Some(foreign) = self.foreign.take() {
            let is_cut_off = foreign.is_cut_off();
            sorted.extend(foreign.opening.map(Sorted::Verbatim));
            sorted.extend(is_cut_off.then_some(Sorted::CutOff));
        }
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

    fn is_cut_off(&self) -> bool {
        self.language == Language::Pdf && !self.has_ended()
    }

    fn has_ended(&self) -> bool {
        self.language == Language::Pdf && self.tail == END_OF_PDF
    }
}
