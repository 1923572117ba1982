//! Hands finished files to another program, in order, without holding up the printer.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result, ensure};

/// A program and its first arguments.
#[derive(Clone)]
pub struct CommandLine(Vec<String>);

impl CommandLine {
    /// Splits at spaces, with a shell's quoting. Nothing is expanded.
    pub fn parse(text: &str) -> Result<Self> {
        // On Windows a backslash is part of a path, and escapes nothing.
        let text = text.replace('\\', if cfg!(windows) { r"\\" } else { r"\" });
        let words = shlex::split(&text).context("a quotation is not closed")?;
        ensure!(!words.is_empty(), "it names no program");
        Ok(Self(words))
    }

    fn run_on(&self, file: &Path) -> Result<()> {
        // A relative name could pass for an option.
        let status = Command::new(&self.0[0])
            .args(&self.0[1..])
            .arg(std::path::absolute(file)?)
            .stdin(Stdio::null())
            .status()
            .context("it cannot be run")?;
        ensure!(status.success(), status);
        Ok(())
    }
}

pub struct CommandRunner {
    files: Sender<PathBuf>,
    worker: JoinHandle<usize>,
}

impl CommandRunner {
    pub fn new(command: CommandLine) -> Self {
        let (files, waiting) = mpsc::channel::<PathBuf>();
        let has_failed = move |file: &PathBuf| {
            let program = &command.0[0];
            let name = file.display();
            let outcome = command.run_on(file);
            match &outcome {
                Ok(()) => eprintln!("Handed {name} to {program}"),
                Err(error) => eprintln!("gsprint: {program} failed: {error:#}; {name} is kept"),
            }
            outcome.is_err()
        };
        let worker = thread::spawn(move || waiting.iter().filter(has_failed).count());
        Self { files, worker }
    }

    pub fn enqueue(&self, file: PathBuf) {
        // The worker outlives this sender.
        self.files.send(file).ok();
    }

    /// Waits for the last, and returns how many failed.
    pub fn finish(self) -> usize {
        drop(self.files);
        self.worker.join().unwrap_or(1)
    }
}
