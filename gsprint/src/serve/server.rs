//! The serving loop: opens a line, and saves what is printed on it.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream, ToSocketAddrs};
use std::sync::mpsc;
use std::thread::{self, sleep};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::ProgressBar;

use super::command_runner::CommandRunner;
use super::device::{Event, PrinterKind, Settings, Sheet};
use super::jobs::Jobs;
use super::language::Language;
use super::responder::{Update, respond};
use super::router::Routed;
use super::{Options, connection};

/// How often a line that is not there is tried again.
const RETRY: Duration = Duration::from_millis(500);
/// GSport listens only once the IIGS prints, and at unlimited speed Apple's driver soon gives up.
const RETRY_ON_LOOPBACK: Duration = Duration::from_millis(10);
/// Garbage on the line can be a fault in every byte.
const MOST_FAULTS_SHOWN: usize = 10;
/// Each item can hold a page, so the line waits once saving is this far behind.
const MOST_WAITING_UPDATES: usize = 64;

const EMULATOR_ADVICE: &str = "Nothing is listening there yet. In KEGS or GSport, press F4, choose Serial Port Configuration, and set slot 1 to use that port";

fn with_advice(error: io::Error) -> String {
    match error.kind() {
        ErrorKind::ConnectionRefused => format!("{error}\n{EMULATOR_ADVICE}"),
        _ => error.to_string(),
    }
}

/// Saved files are named on standard output. Everything else goes to standard error.
pub struct Server {
    printer: Settings,
    idle: Duration,
    once: bool,
    jobs: Jobs,
    runner: Option<CommandRunner>,
    has_saved: bool,
    progress: ProgressBar,
    faults: usize,
    /// Faults since the last silence or reset.
    recent_faults: usize,
}

impl Server {
    pub fn new(options: Options) -> Result<Self> {
        Ok(Self {
            printer: Settings {
                is_on_socket: true,
                ..options.printer
            },
            idle: options.idle,
            once: options.once,
            jobs: Jobs::new(options.folder, options.format, options.is_landscape)?,
            runner: options.command.map(CommandRunner::new),
            has_saved: false,
            progress: ProgressBar::new_spinner(),
            faults: 0,
            recent_faults: 0,
        })
    }

    pub fn has_saved(&self) -> bool {
        self.has_saved
    }

    /// Waits until the last file has been handed over, and fails if anything has gone wrong.
    pub fn finish(self) -> Result<()> {
        let failed_commands = self.runner.map_or(0, CommandRunner::finish);
        ensure!(
            self.faults + failed_commands == 0 && !self.jobs.has_unsaved(),
            "not everything was printed and saved"
        );
        Ok(())
    }

    /// Serves one connection after another.
    pub fn listen(&mut self, listener: &TcpListener) -> Result<()> {
        self.tell(format!(
            "A {} is listening on {}",
            self.printer.kind,
            listener.local_addr()?
        ));
        loop {
            match listener
                .accept()
                .and_then(|(stream, _)| connection::prepare(stream))
            {
                Ok(stream) => self.serve(stream),
                // The caller hung up before it was answered.
                Err(error) if error.kind() == ErrorKind::ConnectionAborted => continue,
                Err(error) => return Err(error).context("cannot accept a connection"),
            }
            if self.once {
                return Ok(());
            }
        }
    }

    /// Connects to `address` whenever something listens there.
    pub fn connect(&mut self, address: &str) -> Result<()> {
        let targets: Vec<SocketAddr> = address
            .to_socket_addrs()
            .with_context(|| format!("cannot find {address}"))?
            .collect();
        let open = || TcpStream::connect(&targets[..]).and_then(connection::prepare);
        let is_local = targets.iter().all(|target| target.ip().is_loopback());
        let retry = if is_local { RETRY_ON_LOOPBACK } else { RETRY };
        let first = self.wait_for(address, || open().map_err(with_advice), retry);
        self.serve_and_reopen(address, first, open, retry);
        Ok(())
    }

    /// Serves a serial device, and opens it again if it is unplugged.
    pub fn serial(&mut self, device: &str, baud: u32) -> Result<()> {
        self.printer.is_on_socket = false;
        let open = || connection::open_serial(device, baud);
        let first = open().with_context(|| format!("cannot open {device}"))?;
        self.serve_and_reopen(device, first, open, RETRY);
        Ok(())
    }

    fn serve_and_reopen<C: Read + Write + Send, E: Display>(
        &mut self,
        name: &str,
        mut connection: C,
        open: impl Fn() -> Result<C, E>,
        retry: Duration,
    ) {
        loop {
            self.tell(format!("A {} is connected to {name}", self.printer.kind));
            self.serve(connection);
            if self.once {
                return;
            }
            sleep(RETRY);
            connection = self.wait_for(name, &open, retry);
        }
    }

    fn wait_for<C, E: Display>(
        &self,
        name: &str,
        open: impl Fn() -> Result<C, E>,
        retry: Duration,
    ) -> C {
        open().unwrap_or_else(|error| {
            self.tell(format!("Waiting for {name}: {error}"));
            loop {
                sleep(retry);
                if let Ok(connection) = open() {
                    return connection;
                }
            }
        })
    }

    fn serve(&mut self, connection: impl Read + Write + Send) {
        let printer = self.printer;
        let idle = self.idle;
        let (sender, updates) = mpsc::sync_channel(MOST_WAITING_UPDATES);
        self.recent_faults = 0;
        let ending = thread::scope(|scope| {
            let responder = scope.spawn(move || respond(connection, printer, idle, &sender));
            for item in updates {
                match item {
                    Update::Routed(routed) => self.handle(routed),
                    Update::Progress(inches) => self.show_progress(inches),
                    Update::Silence {
                        unfinished,
                        is_in_foreign_job,
                    } => {
                        self.fall_silent(unfinished, is_in_foreign_job);
                    }
                }
            }
            responder
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        self.end_job();
        match ending {
            Ok(()) => self.tell("The line is closed"),
            Err(error) => self.tell(format!("The line dropped: {error}")),
        }
    }

    /// Silence may be a pulled cable or just a slow computer, so the sheet is saved but stays in.
    fn fall_silent(&mut self, unfinished: Option<Sheet>, is_in_foreign_job: bool) {
        self.recent_faults = 0;
        // Nothing marks the end of a StyleWriter's job, and one that is waited for must have one.
        let ends_job = self.printer.kind == PrinterKind::Spinwriter || self.runner.is_some();
        match unfinished {
            Some(sheet) => self.save(
                Some(&sheet),
                &format!("page {} so far", self.jobs.next_page()),
            ),
            None if ends_job && !is_in_foreign_job => self.end_job(),
            None => {}
        }
        self.save_and_run_command();
    }

    fn handle(&mut self, routed: Vec<Routed>) {
        for item in routed {
            match item {
                Routed::Printed(event) => self.handle_printed(event),
                Routed::Verbatim(bytes) => self.jobs.append(&bytes),
                Routed::CutOff => {
                    self.faults += 1;
                    self.jobs.note_cut_off();
                    self.tell("gsprint: a PDF stopped before its end. What came of it is saved, and may not open");
                }
                Routed::Foreign(language) => {
                    self.end_job();
                    self.jobs.begin_verbatim(language.extension());
                    if language != Language::Pdf {
                        self.faults += 1;
                        self.tell(match self.printer.kind {
                            PrinterKind::Spinwriter => "gsprint: this is for an ImageWriter, which a Spinwriter cannot print. Choose StyleWriter.RS on the IIGS, and a StyleWriter with --model".into(),
                            PrinterKind::StyleWriter(_) => format!("gsprint: {}", language.complaint()),
                        });
                    }
                }
            }
        }
    }

    fn end_job(&mut self) {
        self.jobs.end_job();
        self.save_and_run_command();
    }

    fn handle_printed(&mut self, event: Event) {
        match event {
            Event::Sheet(sheet) => self.add(&sheet),
            // Drivers reset before each job, but not between the documents of one.
            Event::Reset => {
                self.end_job();
                self.recent_faults = 0;
            }
            Event::Fault(fault) => {
                self.faults += 1;
                self.recent_faults += 1;
                if self.recent_faults <= MOST_FAULTS_SHOWN {
                    self.tell(format!("gsprint: fault at {fault}"));
                }
            }
            Event::Command(_) => {}
        }
    }

    fn add(&mut self, sheet: &Sheet) {
        let page = format!("page {}", self.jobs.next_page());
        if let Some(warning) = sheet.warning() {
            self.tell(format!("gsprint: {page} {warning}"));
        }
        self.jobs.add(sheet);
        self.save(
            None,
            &if sheet.complete {
                page
            } else {
                format!("{page} (cut off)")
            },
        );
    }

    fn save_and_run_command(&mut self) {
        if self.jobs.has_unsaved() {
            self.save(None, self.jobs.what_is_waiting());
        }
        for file in self.jobs.take_finished() {
            self.runner
                .iter()
                .for_each(|runner| runner.enqueue(file.clone()));
        }
    }

    fn save(&mut self, unfinished: Option<&Sheet>, what: &str) {
        match self.jobs.save(unfinished) {
            Ok(paths) => self.progress.suspend(|| {
                self.has_saved = true;
                for path in paths {
                    // Printing goes on even if nobody reads the messages any more.
                    let _ = writeln!(io::stdout(), "Saved {what} in {}", path.display());
                }
            }),
            Err(error) => self.tell(format!(
                "gsprint: {error:#}; the pages are kept for another try"
            )),
        }
    }

    fn show_progress(&mut self, inches: Option<f64>) {
        match inches {
            Some(inches) => {
                self.progress.set_message(format!(
                    "Printing page {}: {inches:.1} inches",
                    self.jobs.next_page()
                ));
                self.progress.tick();
            }
            None => {
                std::mem::replace(&mut self.progress, ProgressBar::new_spinner()).finish_and_clear()
            }
        }
    }

    fn tell(&self, message: impl Display) {
        self.progress.suspend(|| {
            let _ = writeln!(io::stderr(), "{message}");
        });
    }
}
