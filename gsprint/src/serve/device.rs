//! Either kind of virtual printer, as one source of events.

use std::fmt;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use virtual_printer::{
    Cartridge, Config, Fault, Model, Page, Paper, Spinwriter, StyleWriter, TypedSheet, spinwriter,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PrinterKind {
    StyleWriter(Model),
    Spinwriter,
}

impl PrinterKind {
    pub fn parser() -> impl TypedValueParser<Value = PrinterKind> {
        PossibleValuesParser::new(
            Model::ALL
                .map(Model::name)
                .into_iter()
                .chain(["spinwriter"]),
        )
        .map(|name| Model::named(&name).map_or(PrinterKind::Spinwriter, PrinterKind::StyleWriter))
    }

    pub fn baud(self) -> u32 {
        match self {
            PrinterKind::StyleWriter(_) => 57_600,
            PrinterKind::Spinwriter => 1200,
        }
    }
}

impl fmt::Display for PrinterKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PrinterKind::StyleWriter(model) => model.fmt(f),
            PrinterKind::Spinwriter => f.write_str("Spinwriter"),
        }
    }
}

pub fn paper_parser() -> impl TypedValueParser<Value = Paper> {
    PossibleValuesParser::new(Paper::ALL.map(Paper::name))
        .try_map(|name| Paper::named(&name).ok_or("no such paper"))
}

#[derive(Clone, Copy)]
pub struct Settings {
    pub kind: PrinterKind,
    /// What a colour model is fitted with.
    pub cartridge: Cartridge,
    /// `None` picks one for each page.
    pub paper: Option<Paper>,
    /// Whether to report every command.
    pub list: bool,
    pub is_on_socket: bool,
}

impl Settings {
    pub fn new(kind: PrinterKind) -> Self {
        Self {
            kind,
            cartridge: Cartridge::Colour,
            paper: None,
            list: false,
            is_on_socket: false,
        }
    }
}

pub enum SheetContent {
    Dots(Page),
    Type(TypedSheet),
}

pub struct Sheet {
    pub content: SheetContent,
    pub paper: Paper,
    /// False if the printer did not get to its end.
    pub complete: bool,
}

impl Sheet {
    fn of_dots(page: Page, paper: Option<Paper>, complete: bool) -> Self {
        let paper = paper.unwrap_or_else(|| Paper::guess(&page));
        Self {
            content: SheetContent::Dots(page),
            paper,
            complete,
        }
    }

    fn of_type(sheet: TypedSheet, paper: Option<Paper>, complete: bool) -> Self {
        let paper = paper.unwrap_or(if sheet.fits(Paper::Letter) {
            Paper::Letter
        } else {
            Paper::Fanfold
        });
        Self {
            content: SheetContent::Type(sheet),
            paper,
            complete,
        }
    }

    /// What to tell the user if the paper is too small.
    pub fn warning(&self) -> Option<String> {
        let fits = match &self.content {
            SheetContent::Dots(page) => self.paper.holds(page),
            SheetContent::Type(sheet) => sheet.fits(self.paper),
        };
        (!fits).then(|| {
            format!(
                "runs off {} paper; choose a larger one with --paper",
                self.paper.name()
            )
        })
    }
}

pub enum Event {
    /// A line of the listing.
    Command(String),
    Sheet(Sheet),
    Reset,
    Fault(Fault),
}

enum Printer {
    StyleWriter(Box<StyleWriter>),
    Spinwriter(Box<Spinwriter>),
}

pub struct Device {
    printer: Printer,
    paper: Option<Paper>,
    resets_reported: usize,
}

impl Device {
    pub fn new(settings: Settings) -> Self {
        let Settings {
            kind,
            cartridge,
            paper,
            list: log,
            is_on_socket,
        } = settings;
        let printer = match kind {
            PrinterKind::StyleWriter(model) => {
                let mut printer = StyleWriter::new(Config {
                    cartridge,
                    log,
                    ..Config::new(model)
                });
                if is_on_socket {
                    printer.suit_sockets();
                }
                Printer::StyleWriter(printer.into())
            }
            PrinterKind::Spinwriter => {
                let paper = paper.unwrap_or(Paper::Letter);
                Printer::Spinwriter(
                    Spinwriter::new(spinwriter::Config {
                        paper,
                        log,
                        drain_rate: None,
                    })
                    .into(),
                )
            }
        };
        Self {
            printer,
            paper,
            resets_reported: 0,
        }
    }

    /// Takes one byte at a time, which keeps pages, resets and faults in their order.
    pub fn feed(&mut self, now: Duration, byte: u8) -> Vec<Event> {
        match &mut self.printer {
            Printer::StyleWriter(printer) => printer.feed(now, &[byte]),
            Printer::Spinwriter(printer) => printer.feed(now, &[byte]),
        }
        self.events()
    }

    /// Ends the stream, which ejects an unfinished sheet.
    pub fn finish(&mut self) -> Vec<Event> {
        match &mut self.printer {
            Printer::StyleWriter(printer) => printer.finish(),
            Printer::Spinwriter(printer) => printer.finish(),
        }
        self.events()
    }

    pub fn take_replies(&mut self) -> Vec<u8> {
        match &mut self.printer {
            Printer::StyleWriter(printer) => printer.take_replies(),
            Printer::Spinwriter(printer) => printer.take_replies(),
        }
    }

    /// A copy of the sheet in the printer, if anything is printed on it.
    pub fn unfinished_sheet(&self) -> Option<Sheet> {
        match &self.printer {
            Printer::StyleWriter(printer) => {
                let page = printer
                    .page_in_progress()
                    .filter(|page| page.height() > 0)?;
                Some(Sheet::of_dots(page.clone(), self.paper, false))
            }
            Printer::Spinwriter(printer) => {
                let sheet = printer.sheet_in_progress();
                (!sheet.strikes.is_empty())
                    .then(|| Sheet::of_type(sheet.clone(), self.paper, false))
            }
        }
    }

    /// How far down the sheet the printer is, once it has begun one.
    pub fn inches_printed(&self) -> Option<f64> {
        match &self.printer {
            Printer::StyleWriter(printer) => printer
                .page_in_progress()
                .map(|page| page.height() as f64 / page.dpi() as f64),
            Printer::Spinwriter(printer) => printer
                .sheet_in_progress()
                .strikes
                .last()
                .map(|strike| strike.inches_on_paper().1),
        }
    }

    fn events(&mut self) -> Vec<Event> {
        let mut events = Vec::new();
        match &mut self.printer {
            Printer::StyleWriter(printer) => {
                events.extend(
                    printer
                        .take_log()
                        .iter()
                        .map(|entry| Event::Command(entry.to_string())),
                );
                for sheet in printer.take_sheets() {
                    events.push(Event::Sheet(Sheet::of_dots(
                        sheet.page,
                        self.paper,
                        sheet.complete,
                    )));
                }
                if std::mem::replace(&mut self.resets_reported, printer.resets()) < printer.resets()
                {
                    events.push(Event::Reset);
                }
                events.extend(printer.take_fault().map(Event::Fault));
            }
            Printer::Spinwriter(printer) => {
                for (offset, command) in printer.take_log() {
                    events.push(Event::Command(format!("{offset:>8}  {command}")));
                }
                for sheet in printer.take_sheets() {
                    events.push(Event::Sheet(Sheet::of_type(sheet, self.paper, true)));
                }
                events.extend(printer.take_fault().map(Event::Fault));
            }
        }
        events
    }
}
