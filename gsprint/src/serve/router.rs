//! Stands before a virtual printer, and keeps from it the jobs that are in other languages.

use std::mem;
use std::time::Instant;

use virtual_printer::Fault;

use super::device::{Device, Event, PrinterKind, Settings};
use super::language::{Language, SAMPLE};

const IMMEDIATE: [u8; 3] = [0xFF; 3];
/// How a job begins: a StyleWriter's with a question or a reset, and then a PDF or PostScript.
const OPENINGS: [&[u8]; 4] = [b"\xFF\xFF\xFFB", b"\xFF\xFF\xFFI", START_OF_PDF, b"%!PS"];
const START_OF_PDF: &[u8] = b"%PDF-";
const END_OF_PDF: &[u8] = b"%%EOF";

pub enum Routed {
    Printed(Event),
    /// A job in this language begins.
    Foreign(Language),
    Verbatim(Vec<u8>),
    /// The PDF in hand has stopped before its end.
    CutOff,
}

struct ForeignJob {
    language: Language,
    /// The latest bytes but for line ends.
    tail: Vec<u8>,
    /// Bytes that may open another job, which can happen only at a break in this one.
    opening: Option<Vec<u8>>,
}

pub struct Router {
    settings: Settings,
    start: Instant,
    pub device: Device,
    /// What has come since the last thing that only a StyleWriter's driver sends, and its faults.
    undecided: Vec<u8>,
    faults: Vec<Fault>,
    /// The rest of a spoilt page could pass for anything.
    is_after_fault: bool,
    foreign: Option<ForeignJob>,
    /// What has come since the last pause, while it may be the start of a PDF.
    since_pause: Option<Vec<u8>>,
    /// A Spinwriter's job has yet to show its language.
    is_new_job: bool,
}

impl Router {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            start: Instant::now(),
            device: Device::new(settings),
            undecided: Vec::new(),
            faults: Vec::new(),
            is_after_fault: false,
            foreign: None,
            since_pause: Some(Vec::new()),
            is_new_job: true,
        }
    }

    /// A PDF that starts after a pause ends whatever came before, even in the middle of a page.
    pub fn feed(&mut self, byte: u8) -> Vec<Routed> {
        let Some(mut bytes) = self.since_pause.take() else {
            return self.route(byte);
        };
        bytes.push(byte);
        if bytes == START_OF_PDF {
            let mut routed = self.finish();
            routed.extend(self.begin_foreign(Language::Pdf, bytes));
            routed
        } else if START_OF_PDF.starts_with(&bytes) {
            self.since_pause = Some(bytes);
            Vec::new()
        } else {
            self.route_all(bytes)
        }
    }

    fn route_all(&mut self, bytes: Vec<u8>) -> Vec<Routed> {
        bytes
            .into_iter()
            .flat_map(|byte| self.route(byte))
            .collect()
    }

    fn route_held_bytes(&mut self) -> Vec<Routed> {
        let held = self.since_pause.take();
        self.route_all(held.unwrap_or_default())
    }

    fn route(&mut self, byte: u8) -> Vec<Routed> {
        if self.foreign.is_some() {
            return self.feed_foreign(byte);
        }
        let is_own_language = match self.settings.kind {
            PrinterKind::Spinwriter => !self.is_new_job,
            PrinterKind::StyleWriter(_) => {
                self.is_after_fault || self.device.inches_printed().is_some()
            }
        };
        let is_immediate = self.undecided.ends_with(&IMMEDIATE);
        let mut routed = Vec::new();
        for event in self.device.feed(self.start.elapsed(), byte) {
            match event {
                Event::Fault(fault) if !is_own_language => self.faults.push(fault),
                event => {
                    self.track_faults(&event);
                    routed.push(Routed::Printed(event));
                }
            }
        }
        self.undecided.push(byte);
        if is_own_language {
            self.undecided.clear();
        } else if is_immediate || self.undecided.len() == SAMPLE {
            routed.splice(..0, self.decide_language(4 * usize::from(is_immediate)));
            self.is_after_fault &= !is_immediate;
        }
        routed
    }

    fn track_faults(&mut self, event: &Event) {
        match event {
            Event::Fault(_) => self.is_after_fault = true,
            Event::Reset => self.is_after_fault = false,
            Event::Command(_) | Event::Sheet(_) => {}
        }
    }

    /// By all but the last `ignored` bytes.
    fn decide_language(&mut self, ignored: usize) -> Vec<Routed> {
        let bytes = mem::take(&mut self.undecided);
        let faults = mem::take(&mut self.faults);
        let sample = &bytes[..bytes.len() - ignored];
        self.is_new_job = false;
        let language = match self.settings.kind {
            PrinterKind::Spinwriter => Language::foreign_to_spinwriter(sample),
            PrinterKind::StyleWriter(_) => Language::of(sample),
        };
        let Some(language) = language else {
            self.is_after_fault |= !faults.is_empty();
            return Vec::from_iter(faults.into_iter().map(Event::Fault).map(Routed::Printed));
        };
        self.begin_foreign(language, bytes)
    }

    fn begin_foreign(&mut self, language: Language, bytes: Vec<u8>) -> Vec<Routed> {
        self.device = Device::new(self.settings);
        self.is_after_fault = false;
        self.foreign = Some(ForeignJob {
            language,
            tail: Vec::new(),
            opening: None,
        });
        self.feed_again(Routed::Foreign(language), bytes)
    }

    fn feed_again(&mut self, first: Routed, bytes: Vec<u8>) -> Vec<Routed> {
        [first].into_iter().chain(self.route_all(bytes)).collect()
    }

    fn feed_foreign(&mut self, byte: u8) -> Vec<Routed> {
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
            let mut routed = Vec::from_iter(foreign.is_cut_off().then_some(Routed::CutOff));
            self.foreign = None;
            self.is_new_job = true;
            routed.extend(self.feed_again(Routed::Printed(Event::Reset), bytes));
            return routed;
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
    pub fn fall_silent(&mut self) -> Vec<Routed> {
        self.is_after_fault = false;
        let mut routed = self.route_held_bytes();
        routed.extend(self.decide_language(0));
        self.pause();
        // A Spinwriter's job has no opening, so another printer's must end with silence.
        let is_spinwriter = self.settings.kind == PrinterKind::Spinwriter;
        let is_over = |foreign: &mut ForeignJob| {
            foreign.has_ended() || is_spinwriter && !foreign.is_cut_off()
        };
        if self.foreign.take_if(is_over).is_some() {
            routed.push(Routed::Printed(Event::Reset));
        }
        self.is_new_job = self.device.inches_printed().is_none();
        routed
    }

    pub fn finish(&mut self) -> Vec<Routed> {
        let mut routed = self.route_held_bytes();
        routed.extend(self.decide_language(0));
        if let Some(foreign) = self.foreign.take() {
            let is_cut_off = foreign.is_cut_off();
            routed.extend(foreign.opening.map(Routed::Verbatim));
            routed.extend(is_cut_off.then_some(Routed::CutOff));
        }
        routed.extend(self.device.finish().into_iter().map(Routed::Printed));
        routed
    }

    pub fn is_in_foreign_job(&self) -> bool {
        self.foreign.is_some()
    }
}

impl ForeignJob {
    fn pass(&mut self, bytes: Vec<u8>) -> Routed {
        self.tail
            .extend(bytes.iter().filter(|byte| !b"\r\n".contains(byte)));
        self.tail
            .drain(..self.tail.len().saturating_sub(END_OF_PDF.len()));
        Routed::Verbatim(bytes)
    }

    fn is_cut_off(&self) -> bool {
        self.language == Language::Pdf && !self.has_ended()
    }

    fn has_ended(&self) -> bool {
        self.language == Language::Pdf && self.tail == END_OF_PDF
    }
}
