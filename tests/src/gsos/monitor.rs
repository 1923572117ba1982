//! The host's half of `monitor.lua`: it runs the printer, and collects the reports.
//!
//! The Lua writes a line to one named pipe for each event, and waits for a line on another.

use super::report::Note;
use super::{Job, Report};
use iigs_emulator::Emulator;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};
use virtual_printer::{Framing, StyleWriter};

const EVENTS: &str = "events.pipe";
const ANSWERS: &str = "answers.pipe";
/// The Lua speaks several times an emulated second.
const LONGEST_SILENCE: Duration = Duration::from_secs(120);

pub struct Monitor {
    folder: PathBuf,
    listener: TcpListener,
    cable: Option<TcpStream>,
    events: Receiver<String>,
    answers: File,
    reports: Vec<Report>,
    is_in_job: bool,
}

impl Monitor {
    pub fn new(folder: &Path) -> io::Result<Self> {
        let pipes = [EVENTS, ANSWERS].map(|name| folder.join(name));
        Command::new("mkfifo").args(&pipes).status()?;
        let [events_pipe, answers_pipe] = pipes;
        let (sender, events) = mpsc::channel();
        thread::spawn(move || {
            let mut lines = BufReader::new(File::open(events_pipe).ok()?).lines();
            lines.try_for_each(|line| sender.send(line.ok()?).ok())
        });
        Ok(Self {
            folder: folder.into(),
            listener: TcpListener::bind("127.0.0.1:0")?,
            cable: None,
            events,
            // Opening a pipe both ways does not wait for its other end.
            answers: File::options().read(true).write(true).open(answers_pipe)?,
            reports: Vec::new(),
            is_in_job: false,
        })
    }

    pub fn tcp_port(&self) -> u16 {
        self.listener.local_addr().expect("it is bound").port()
    }

    pub fn watch(mut self, mut emulator: Emulator, jobs: &[Job]) -> Vec<Report> {
        let mut heard = Instant::now();
        while self.is_in_job || self.reports.len() < jobs.len() {
            match self.events.recv_timeout(Duration::from_millis(200)) {
                Ok(event) => {
                    self.handle(&event, jobs).expect("MAME keeps its cable");
                    heard = Instant::now();
                }
                Err(silence) => match emulator.has_quit() {
                    Err(error) => self.give_up(&error.to_string()),
                    Ok(true) => self.give_up(&format!("MAME quit\n{}", emulator.log())),
                    Ok(_) if heard.elapsed() > LONGEST_SILENCE => self.give_up("MAME is stuck"),
                    Ok(_) if silence == RecvTimeoutError::Disconnected => thread::yield_now(),
                    Ok(_) => {}
                },
            }
        }
        self.remove_pipes();
        if let Some(report) = self.reports.last_mut() {
            report.volume = emulator.boot_volume().ok();
        }
        self.reports
    }

    fn give_up(&self, reason: &str) -> ! {
        self.remove_pipes();
        if let Some(report) = self.reports.last() {
            fs::write(self.folder.join("wire.bin"), &report.line).ok();
        }
        let job = self.reports.last().map(|report| format!("{report:#?}"));
        let folder = self.folder.display();
        let job = job.unwrap_or_default();
        panic!("{reason}\nSee {folder}\n{job}");
    }

    fn remove_pipes(&self) {
        for pipe in [EVENTS, ANSWERS] {
            fs::remove_file(self.folder.join(pipe)).ok();
        }
    }

    /// An event is the emulated time, a name and bytes in hexadecimal, with tabs between them.
    fn handle(&mut self, event: &str, jobs: &[Job]) -> io::Result<()> {
        let [time, name, hexadecimal] = event.split('\t').collect::<Vec<_>>()[..] else {
            self.give_up(&format!("the monitor said {event:?}"));
        };
        let time: f64 = time.parse().map_err(io::Error::other)?;
        self.run_printer(time)?;
        if name == "begin job" {
            let job = &jobs[self.reports.len()];
            let mut printer = StyleWriter::new(job.printer.clone());
            for &(offset, trouble) in &job.troubles {
                printer.inject(offset, trouble);
            }
            let report = Report::new(&job.name, &self.folder, printer);
            self.reports.push(report);
            self.is_in_job = true;
        }
        if let Some(report) = self.reports.last_mut() {
            match name {
                "tick" => {}
                "mend" => report.printer.clear_all(),
                "end job" => {
                    self.is_in_job = false;
                    report.printer.finish();
                    for (page, number) in report.printer.pages().iter().zip(1..) {
                        let path = self.folder.join(format!("{}-{number}.png", report.name));
                        fs::write(path, page.to_png(Framing::Bare))?;
                    }
                }
                _ => report.notes.push(Note {
                    name: name.into(),
                    time,
                    bytes: from_hexadecimal(hexadecimal)?,
                }),
            }
        }
        let pages = self
            .reports
            .last()
            .map_or(0, |report| report.printer.pages().len());
        self.answers.write_all(format!("{pages}\n").as_bytes())
    }

    fn run_printer(&mut self, time: f64) -> io::Result<()> {
        let cable = match &mut self.cable {
            Some(cable) => cable,
            // MAME connects before it runs any Lua.
            None => {
                let cable = self.cable.insert(self.listener.accept()?.0);
                cable.set_nodelay(true)?;
                cable.set_nonblocking(true)?;
                cable
            }
        };
        let mut bytes = Vec::new();
        match cable.read_to_end(&mut bytes) {
            Err(error) if error.kind() != io::ErrorKind::WouldBlock => return Err(error),
            _ => {}
        }
        let Some(Report { printer, line, .. }) = self.reports.last_mut() else {
            return Ok(());
        };
        line.extend(&bytes);
        printer.feed(Duration::from_secs_f64(time), &bytes);
        cable.write_all(&printer.take_replies())
    }
}

fn from_hexadecimal(text: &str) -> io::Result<Vec<u8>> {
    let byte = |at| u8::from_str_radix(&text[at..at + 2], 16).map_err(io::Error::other);
    (0..text.len()).step_by(2).map(byte).collect()
}
