//! The driver, the init and the printer, around a spooler.

use std::collections::HashMap;
use std::time::Duration;
use stylewriter_protocol::model::Printer;
use stylewriter_protocol::{Finish, Link, Operator, PageSetup, Row, Session, Stop, Ticks, Way};
use stylewriter_spool::call::reply;
use stylewriter_spool::{BlockMemory, CHUNK_BYTES, Chunk, SerialLine, Spooler, Store, Trouble};
use virtual_printer::{self as vp, Config, Model, Page, StyleWriter};

/// As the init's heartbeat task is called.
const PERIOD: Ticks = 3;
const ROWS: u16 = 90;

pub struct Machine {
    pub printer: StyleWriter,
    pub now: Duration,
    chunks: HashMap<Chunk, Vec<u8>>,
    pub block: Option<Vec<u8>>,
    /// How many more times the block's memory, or its sending, is refused.
    pub refusals: usize,
    /// How much of the block has gone, and its length.
    sending: std::ops::Range<usize>,
    /// Of a block, in each beat.
    pub pace: usize,
    /// In the latest slice of recoding.
    bytes_put: usize,
}

impl Machine {
    fn agrees(&mut self) -> bool {
        let agrees = self.refusals == 0;
        self.refusals -= usize::from(!agrees);
        agrees
    }
}

impl BlockMemory for Machine {
    fn take(&mut self, bytes: u16) -> bool {
        assert!(self.block.is_none() && bytes <= 35_000);
        self.block = self.agrees().then(|| vec![0xDB; bytes.into()]);
        self.block.is_some()
    }

    fn give_back(&mut self) {
        assert!(self.is_idle() && self.block.take().is_some());
    }

    fn put(&mut self, at: u16, byte: u8) {
        assert!(self.is_idle());
        self.block.as_mut().unwrap()[usize::from(at)] = byte;
        self.bytes_put += 1;
    }

    fn start_sending_block(&mut self, length: u16) -> bool {
        assert!(self.is_idle());
        if self.agrees() {
            self.sending = 0..length.into();
        }
        !self.is_idle()
    }
}

impl Store for Machine {
    fn length(&self, chunk: Chunk) -> Option<u16> {
        Some(self.chunks[&chunk].len() as u16)
    }

    fn byte(&self, chunk: Chunk, at: u16) -> u8 {
        self.chunks[&chunk][usize::from(at)]
    }
}

impl SerialLine for Machine {
    fn receive(&mut self) -> Option<u8> {
        self.printer.take_reply()
    }

    fn send(&mut self, bytes: &[u8]) {
        assert!(self.is_idle());
        self.printer.feed(self.now, bytes);
    }

    fn send_fast(&mut self, bytes: &[u8]) {
        self.printer.feed_fast(self.now, bytes);
    }

    fn start_sending(&mut self, chunk: Chunk, start: u16, end: u16) {
        self.printer
            .feed(self.now, &self.chunks[&chunk][start.into()..end.into()]);
    }

    fn is_idle(&mut self) -> bool {
        self.sending.is_empty()
    }
}

/// The driver's side of the link, which keeps the chunks that it is to relay.
struct Coder {
    queue: Vec<u8>,
    chunks: Vec<Vec<u8>>,
}

impl Link for Coder {
    fn now(&mut self) -> Ticks {
        0
    }

    fn receive(&mut self) -> Option<u8> {
        None
    }

    fn send(&mut self, _: &[u8]) {
        panic!("a session that relays sends nothing");
    }

    fn queue_size(&self) -> u16 {
        CHUNK_BYTES
    }

    fn put(&mut self, at: u16, byte: u8) {
        self.queue[usize::from(at)] = byte;
    }

    fn start_sending(&mut self, _: u16, _: u16) {
        self.send(&[]);
    }

    fn is_idle(&mut self) -> bool {
        true
    }

    fn relay(&mut self, count: u16) -> Result<(), Stop> {
        self.chunks.push(self.queue[..count.into()].into());
        Ok(())
    }
}

struct Nobody;

impl Operator for Nobody {
    fn has_cancelled(&mut self) -> bool {
        false
    }

    fn has_mended(&mut self, _: stylewriter_protocol::Trouble) -> bool {
        false
    }
}

fn noise(seed: u64) -> impl Iterator<Item = Row> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..ROWS).map(move |_| {
        let mut row = Row::BLANK;
        random.fill(&mut row.dots_mut()[..300]);
        row
    })
}

/// Each row's inks.
pub type Rows = Vec<Vec<Row>>;

fn code(rows: &Rows, printer: Printer, finish: Finish) -> Vec<Vec<u8>> {
    let mut session = Session::new(
        Coder {
            queue: vec![0; CHUNK_BYTES.into()],
            chunks: Vec::new(),
        },
        Nobody,
    );
    session.relay_for(Some(printer));
    session.choose(finish);
    session
        .begin_page(&PageSetup {
            rows: rows.len() as u16,
            ..PageSetup::default()
        })
        .unwrap();
    rows.iter().for_each(|inks| session.rows(inks, 1).unwrap());
    session.end_page().unwrap();
    std::mem::take(&mut session.link().chunks)
}

pub struct World {
    pub spooler: Spooler,
    pub machine: Machine,
    /// In chunks.
    room: usize,
    /// Each is mended at once, while `is_minded`.
    pub troubles: Vec<Trouble>,
    pub is_minded: bool,
    /// False for an init that knows nothing of the cautious way.
    pub recodes: bool,
    /// The driver's choices.
    pub way: Way,
    /// Then even a page in black alone is one for the colour cartridge.
    pub is_colour_job: bool,
    pub finish: Finish,
}

impl World {
    pub fn new(config: impl Into<Config>, room: usize) -> Self {
        let machine = Machine {
            printer: StyleWriter::new(config.into()),
            now: Duration::ZERO,
            chunks: HashMap::new(),
            block: None,
            refusals: 0,
            sending: 0..0,
            // 25 bytes a tick.
            pace: 25 * usize::from(PERIOD),
            bytes_put: 0,
        };
        Self {
            spooler: Spooler::NEW,
            machine,
            room,
            troubles: Vec::new(),
            is_minded: true,
            recodes: true,
            way: Way::Usual,
            is_colour_job: false,
            finish: Finish::USUAL,
        }
    }

    pub fn beat(&mut self) {
        self.machine.now += Duration::from_secs(PERIOD.into()) / 60;
        assert!(self.machine.now.as_secs() < 3600, "it hangs");
        self.machine.printer.advance(self.machine.now);
        let machine = &mut self.machine;
        for at in machine.sending.by_ref().take(machine.pace) {
            let byte = machine.block.as_ref().unwrap()[at];
            machine.printer.feed(machine.now, &[byte]);
        }
        self.spooler.step(machine, PERIOD, false);
        self.spooler.step(machine, 0, true);
        if self.recodes {
            machine.bytes_put = 0;
            self.spooler.recode(machine);
            assert!(machine.bytes_put < 4000, "a slice is too long");
        }
        while let Some(chunk) = self.spooler.take_spent() {
            assert!(self.machine.chunks.remove(&chunk).is_some());
        }
        if let Some(trouble) = self.spooler.trouble().filter(|_| self.is_minded) {
            self.troubles.push(trouble);
            self.machine.printer.clear_all();
            self.spooler.mend();
        }
    }

    pub fn until(&mut self, is_over: impl Fn(&Self) -> bool) {
        while !is_over(self) {
            self.beat();
        }
    }

    fn insist<T>(&mut self, mut call: impl FnMut(&mut Self) -> Result<T, u16>) -> Result<T, u16> {
        loop {
            match call(self) {
                Err(reply::WAIT) => self.beat(),
                outcome => return outcome,
            }
        }
    }

    /// Does what the driver does with a job, whose pages have these seeds.
    pub fn submit(&mut self, seeds: &[u64]) -> Result<(), u16> {
        let rows_of = |&seed| noise(seed).map(|row| vec![row]).collect();
        self.submit_pages(&Vec::from_iter(seeds.iter().map(rows_of)))
    }

    pub fn submit_pages(&mut self, pages: &[Rows]) -> Result<(), u16> {
        self.spooler.begin_document(false);
        let model = self.insist(|world| world.spooler.identify())?.model;
        for rows in pages {
            let printer = Printer {
                model,
                has_colour: self.is_colour_job || rows[0].len() == 4,
            };
            while let Err(reply) = self.page(printer, &code(rows, printer, self.finish)) {
                if reply != reply::RESEND {
                    return Err(reply);
                }
            }
        }
        self.spooler.abandon(false);
        Ok(())
    }

    fn page(&mut self, printer: Printer, chunks: &[Vec<u8>]) -> Result<(), u16> {
        self.spooler.choose_way(self.way);
        self.insist(|world| world.spooler.begin_page(printer, world.finish))?;
        for bytes in chunks {
            self.insist(
                |World {
                     spooler,
                     machine,
                     room,
                     ..
                 }| {
                    spooler.add(|chunk| {
                        machine.chunks.len() < *room
                            && machine.chunks.insert(chunk, bytes.clone()).is_none()
                    })
                },
            )?;
        }
        self.insist(|world| world.spooler.end_page())
    }

    /// Until all is printed, and all memory has been given back.
    #[track_caller]
    pub fn finish(&mut self) {
        self.until(|world| !world.spooler.needs_line());
        self.beat();
        assert!(self.machine.chunks.is_empty() && self.machine.block.is_none());
    }

    #[track_caller]
    pub fn assert_prints(&mut self, seeds: &[u64]) {
        self.finish();
        let printer = &self.machine.printer;
        assert_eq!(
            (printer.fault(), printer.pages().len()),
            (None, seeds.len())
        );
        assert!(
            printer
                .pages()
                .iter()
                .zip(seeds)
                .all(|(page, &seed)| shows(page, seed))
        );
    }
}

fn shows(page: &Page, seed: u64) -> bool {
    let indent = (page.dpi() / 4 - page.margins().0 + 4) / 8;
    noise(seed)
        .enumerate()
        .all(|(y, row)| page.row(vp::Ink::Black, y)[indent..][..300] == row.dots()[..300])
}

pub fn slow(model: Model) -> Config {
    Config {
        drain_rate: Some(2000),
        ..model.into()
    }
}
