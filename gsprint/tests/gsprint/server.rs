//! A running `gsprint serve`, and small things to send it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;
use virtual_printer::{Framing, Model, Paper, StyleWriter};

use crate::command::host_gsprint;

pub const PATIENCE: Duration = Duration::from_secs(30);
pub const RESET: &[u8] = b"\xFF\xFF\xFFI";
/// Two rows of eight dots, in two halves.
pub const TOP: &[u8] = b"nuAR\0\0\0\0\x07\0\x01\0G\x01\0\xC1\0";
pub const BOTTOM: &[u8] = b"G\x01\0\xC1\0\x0C";

pub fn page() -> Vec<u8> {
    [TOP, BOTTOM].concat()
}

pub fn png_of(stream: &[u8]) -> Vec<u8> {
    let mut printer = StyleWriter::new(Model::I);
    printer.feed(Duration::ZERO, stream);
    printer.finish();
    printer.take_sheets()[0]
        .page
        .to_png(Framing::Sheet(Paper::Letter))
}

pub fn ask(line: &mut (impl Read + Write), query: &[u8], expected: &[u8]) {
    line.write_all(query).unwrap();
    let mut reply = vec![0; expected.len()];
    line.read_exact(&mut reply).unwrap();
    assert_eq!(reply, expected);
}

/// A running `gsprint serve` that saves in `out`.
pub struct Server {
    child: Child,
    messages: Receiver<String>,
    pub folder: TempDir,
    pub address: String,
    pub patience: Duration,
}

impl Server {
    pub fn start(arguments: &str) -> Self {
        Self::start_with(host_gsprint(), arguments)
    }

    fn start_with(mut gsprint: Command, arguments: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let (output, writer) = std::io::pipe().unwrap();
        let child = gsprint
            .current_dir(&folder)
            .args(["serve", "-o", "out"])
            .args(shlex::split(arguments).unwrap())
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let (sender, messages) = channel();
        thread::spawn(move || {
            BufReader::new(output)
                .lines()
                .try_for_each(|line| sender.send(line.unwrap()))
        });
        Self {
            child,
            messages,
            folder,
            address: String::new(),
            patience: PATIENCE,
        }
    }

    pub fn listening(arguments: &str) -> Self {
        Self::listening_with(host_gsprint(), arguments)
    }

    pub fn listening_with(gsprint: Command, arguments: &str) -> Self {
        let mut server = Self::start_with(gsprint, &format!("--listen 0 {arguments}"));
        let message = server.wait_for("listening on 127.0.0.1:");
        server.address = message.rsplit(' ').next().unwrap().into();
        server
    }

    pub fn call(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// Sends a stream that asks nothing, and hangs up.
    pub fn send(&self, parts: &[&[u8]]) {
        self.call().write_all(&parts.concat()).unwrap();
    }

    #[track_caller]
    pub fn wait_for(&self, text: &str) -> String {
        let mut seen = Vec::new();
        while let Ok(message) = self.messages.recv_timeout(self.patience) {
            if message.contains(text) {
                return message;
            }
            seen.push(message);
        }
        panic!("no {text:?} among {seen:#?}");
    }

    /// All that it says until it ends.
    pub fn rest(&self) -> Vec<String> {
        Vec::from_iter(std::iter::from_fn(|| {
            self.messages.recv_timeout(self.patience).ok()
        }))
    }

    pub fn exit_code(&mut self) -> i32 {
        loop {
            match self.messages.recv_timeout(self.patience) {
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => panic!("the server is still running"),
                Err(RecvTimeoutError::Disconnected) => {
                    return self.child.wait().unwrap().code().unwrap();
                }
            }
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("out").join(name)
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn pages_in(&self, name: &str) -> usize {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap())
            .matches("/MediaBox")
            .count()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
