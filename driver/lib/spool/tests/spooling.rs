//! Pages go through the queue to a virtual printer, as the driver and the init would pass them.

use std::collections::HashMap;
use std::time::Duration;
use stylewriter_protocol::model::Printer;
use stylewriter_protocol::{Finish, Link, Need, Operator, PageSetup, Row, Session, Stop, Ticks};
use stylewriter_spool::call::reply;
use stylewriter_spool::{CHUNK_BYTES, Chunk, Line, Spooler, Store, Trouble};
use virtual_printer::{self as vp, Config, Model, Page, StyleWriter, Temperament};

/// As the init's heartbeat task is called.
const PERIOD: Ticks = 3;
const ROWS: u16 = 90;

struct Machine {
    printer: StyleWriter,
    now: Duration,
    chunks: HashMap<Chunk, Vec<u8>>,
}

impl Store for Machine {
    fn length(&self, chunk: Chunk) -> Option<u16> {
        Some(self.chunks[&chunk].len() as u16)
    }

    fn byte(&self, chunk: Chunk, at: u16) -> u8 {
        self.chunks[&chunk][usize::from(at)]
    }
}

impl Line for Machine {
    fn receive(&mut self) -> Option<u8> {
        self.printer.take_reply()
    }

    fn send(&mut self, bytes: &[u8]) {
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
        true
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

fn code(seed: u64, printer: Printer) -> Vec<Vec<u8>> {
    let mut session = Session::new(
        Coder {
            queue: vec![0; CHUNK_BYTES.into()],
            chunks: Vec::new(),
        },
        Nobody,
    );
    session.relay_for(Some(printer));
    session
        .begin_page(&PageSetup {
            rows: ROWS,
            ..PageSetup::default()
        })
        .unwrap();
    noise(seed).for_each(|row| session.rows(&[row], 1).unwrap());
    session.end_page().unwrap();
    std::mem::take(&mut session.link().chunks)
}

struct World {
    spooler: Spooler,
    machine: Machine,
    /// In chunks.
    room: usize,
    /// Each is mended at once, while `is_minded`.
    troubles: Vec<Trouble>,
    is_minded: bool,
}

impl World {
    fn new(config: impl Into<Config>, room: usize) -> Self {
        let machine = Machine {
            printer: StyleWriter::new(config.into()),
            now: Duration::ZERO,
            chunks: HashMap::new(),
        };
        Self {
            spooler: Spooler::NEW,
            machine,
            room,
            troubles: Vec::new(),
            is_minded: true,
        }
    }

    fn beat(&mut self) {
        self.machine.now += Duration::from_secs(PERIOD.into()) / 60;
        assert!(self.machine.now.as_secs() < 3600, "it hangs");
        self.machine.printer.advance(self.machine.now);
        self.spooler.step(&mut self.machine, PERIOD, false);
        self.spooler.step(&mut self.machine, 0, true);
        while let Some(chunk) = self.spooler.take_spent() {
            assert!(self.machine.chunks.remove(&chunk).is_some());
        }
        if let Some(trouble) = self.spooler.trouble().filter(|_| self.is_minded) {
            self.troubles.push(trouble);
            self.machine.printer.clear_all();
            self.spooler.mend();
        }
    }

    fn until(&mut self, is_over: impl Fn(&Self) -> bool) {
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
    fn submit(&mut self, seeds: &[u64]) -> Result<(), u16> {
        self.spooler.begin_document(false);
        let printer = Printer {
            has_colour: false,
            ..self.insist(|world| world.spooler.identify())?
        };
        for &seed in seeds {
            while let Err(reply) = self.page(printer, &code(seed, printer)) {
                if reply != reply::RESEND {
                    return Err(reply);
                }
            }
        }
        self.spooler.abandon(false);
        Ok(())
    }

    fn page(&mut self, printer: Printer, chunks: &[Vec<u8>]) -> Result<(), u16> {
        self.insist(|world| world.spooler.begin_page(printer, Finish::USUAL))?;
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

    #[track_caller]
    fn assert_prints(&mut self, seeds: &[u64]) {
        self.until(|world| !world.spooler.needs_line());
        self.beat();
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
        assert!(self.machine.chunks.is_empty());
    }
}

fn shows(page: &Page, seed: u64) -> bool {
    let indent = (page.dpi() / 4 - page.margins().0 + 4) / 8;
    noise(seed)
        .enumerate()
        .all(|(y, row)| page.row(vp::Ink::Black, y)[indent..][..300] == row.dots()[..300])
}

fn slow(model: Model) -> Config {
    Config {
        drain_rate: Some(2000),
        ..model.into()
    }
}

#[test]
fn jobs_queue_up_on_every_model_in_every_temperament() {
    for model in Model::ALL {
        let others = Temperament::ALL
            .into_iter()
            .filter(|&each| model.can_be(each));
        for temperaments in [vec![], others.collect()] {
            let mut world = World::new(
                Config {
                    temperaments,
                    ..slow(model)
                },
                100,
            );
            world.submit(&[1, 2]).unwrap();
            world.submit(&[3]).unwrap();
            assert_eq!(world.spooler.queue().pages().count(), 3);
            world.assert_prints(&[1, 2, 3]);
            assert_eq!(world.troubles, []);
        }
    }
}

#[test]
fn no_trouble_loses_a_page_however_little_room_there_is() {
    use vp::Trouble::{CablePulled, Jam, OutOfPaper, SwitchedOff};
    for model in [Model::I, Model::II, Model::Color2500] {
        for (room, trouble) in [2, 6, 100].into_iter().flat_map(|room| {
            [OutOfPaper, Jam, CablePulled, SwitchedOff].map(|trouble| (room, trouble))
        }) {
            println!("{model}, room for {room}, {trouble:?}");
            let mut world = World::new(slow(model), room);
            world.machine.printer.inject(20_000, trouble);
            world.submit(&[1, 2]).unwrap();
            world.assert_prints(&[1, 2]);
            assert!(!world.troubles.is_empty());
        }
    }
}

#[test]
fn a_long_pause_is_no_fault_of_the_printers() {
    let mut world = World::new(slow(Model::II), 100);
    world.submit(&[1, 2]).unwrap();
    world.until(|world| world.machine.printer.received() > 9000);
    world.spooler.is_paused = true;
    let sent = world.machine.printer.received();
    world.until(|world| world.machine.now.as_secs() > 1500);
    assert_eq!(world.machine.printer.received(), sent);
    world.spooler.is_paused = false;
    world.assert_prints(&[1, 2]);
    assert_eq!(world.troubles, []);
}

#[test]
fn cancelling_takes_one_job_even_while_it_is_in_trouble() {
    for has_trouble in [false, true] {
        let mut world = World::new(slow(Model::II), 100);
        world.is_minded = false;
        world.submit(&[1, 2]).unwrap();
        world.submit(&[3]).unwrap();
        world.until(|world| world.machine.printer.received() > 9000);
        if has_trouble {
            world.machine.printer.inject(0, vp::Trouble::OutOfPaper);
            world.until(|world| world.spooler.trouble() == Some(Trouble::Needs(Need::Paper)));
            world.machine.printer.clear_all();
        }
        world.spooler.cancel_job();
        world.assert_prints(&[3]);
    }
}

#[test]
fn pages_wait_for_the_model_that_they_were_coded_for() {
    let mut world = World::new(Model::II, 100);
    world.submit(&[1]).unwrap();
    let right = std::mem::replace(&mut world.machine.printer, StyleWriter::new(Model::I));
    world.spooler.lose_line();
    world.is_minded = false;
    world.until(|world| world.spooler.trouble() == Some(Trouble::OtherPrinter));
    (world.machine.printer, world.is_minded) = (right, true);
    world.assert_prints(&[1]);
}

#[test]
fn the_driver_is_told_of_no_printer_and_of_no_room() {
    let mut world = World::new(Model::II, 0);
    assert_eq!(world.submit(&[1]), Err(reply::NO_MEMORY));
    let mut world = World::new(Model::II, 100);
    world.machine.printer.inject(0, vp::Trouble::SwitchedOff);
    assert_eq!(world.submit(&[1]), Err(reply::NO_PRINTER));
    assert!(!world.spooler.needs_line());
}
