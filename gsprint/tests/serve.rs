//! `gsprint serve`, with the test playing the IIGS on loopback or a pseudo-terminal.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;
use virtual_printer::{Framing, Model, Paper, StyleWriter};

const PATIENCE: Duration = Duration::from_secs(60);
const RESET: &[u8] = b"\xFF\xFF\xFFI";
/// Two rows of eight dots, in two halves.
const TOP: &[u8] = b"nuAR\0\0\0\0\x07\0\x01\0G\x01\0\xC1\0";
const BOTTOM: &[u8] = b"G\x01\0\xC1\0\x0C";

fn page() -> Vec<u8> {
    [TOP, BOTTOM].concat()
}

fn png_of(stream: &[u8]) -> Vec<u8> {
    let mut printer = StyleWriter::new(Model::I);
    printer.feed(Duration::ZERO, stream);
    printer.finish();
    printer.take_sheets()[0]
        .page
        .to_png(Framing::Sheet(Paper::Letter))
}

fn ask(line: &mut (impl Read + Write), query: &[u8], expected: &[u8]) {
    line.write_all(query).unwrap();
    let mut reply = vec![0; expected.len()];
    line.read_exact(&mut reply).unwrap();
    assert_eq!(reply, expected);
}

/// A running `gsprint serve` that saves in `out`.
struct Server {
    child: Child,
    messages: Receiver<String>,
    folder: TempDir,
    address: String,
}

impl Server {
    fn start(arguments: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let (output, writer) = std::io::pipe().unwrap();
        let child = Command::new(env!("CARGO_BIN_EXE_gsprint"))
            .current_dir(&folder)
            .args(["serve", "-o", "out"])
            .args(arguments.split_whitespace())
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
        }
    }

    fn listening(arguments: &str) -> Self {
        let mut server = Self::start(&format!("--listen 0 {arguments}"));
        let message = server.wait_for("listening on 127.0.0.1:");
        server.address = message.rsplit(' ').next().unwrap().into();
        server
    }

    fn call(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    /// Sends a stream that asks nothing, and hangs up.
    fn send(&self, parts: &[&[u8]]) {
        self.call().write_all(&parts.concat()).unwrap();
    }

    #[track_caller]
    fn wait_for(&self, text: &str) -> String {
        let mut seen = Vec::new();
        while let Ok(message) = self.messages.recv_timeout(PATIENCE) {
            if message.contains(text) {
                return message;
            }
            seen.push(message);
        }
        panic!("no {text:?} among {seen:#?}");
    }

    fn exit_code(&mut self) -> i32 {
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(_) => {}
                Err(RecvTimeoutError::Timeout) => panic!("the server is still running"),
                Err(RecvTimeoutError::Disconnected) => {
                    return self.child.wait().unwrap().code().unwrap();
                }
            }
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join("out").join(name)
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("")).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    fn pages_in(&self, name: &str) -> usize {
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

#[test]
fn apples_driver_prints_its_page() {
    let stream = include_bytes!("../../printer/tests/captures/apple-text-180.bin");
    let mut server = Server::listening("--png --once");
    let mut line = server.call();
    // The first query, and then ten rounds of three.
    ask(
        &mut line,
        stream,
        &[&[0xA0][..], &[0xA0, 0x01, 0x00].repeat(10)].concat(),
    );
    drop(line);
    server.wait_for("Saved page 1 in out");
    assert_eq!(server.exit_code(), 0);
    assert!(fs::read(server.path("print-001.png")).unwrap() == png_of(stream));
}

#[test]
fn it_answers_as_the_chosen_model() {
    let query = b"\xFF\xFF\xFFI?\xFF\xFF\xFFpD\xFF\xFF\xFFH";
    ask(
        &mut Server::listening("--model 2500").call(),
        query,
        b"CS\r\x05\x81",
    );
    ask(
        &mut Server::listening("--model 1500 --black-cartridge").call(),
        query,
        b"CS\r\x04\x01",
    );
}

#[test]
fn documents_without_a_reset_between_them_are_one_job() {
    let mut server = Server::listening("--once --idle 0");
    let mut line = server.call();
    line.write_all(&[RESET, &page()].concat()).unwrap();
    server.wait_for("Saved page 1 in");
    assert_eq!(server.pages_in("print-001.pdf"), 1);
    thread::sleep(Duration::from_millis(300));
    line.write_all(&[&page(), RESET, &page()].concat()).unwrap();
    drop(line);
    assert_eq!(server.exit_code(), 0);
    assert_eq!(server.files(), ["print-001.pdf", "print-002.pdf"]);
    assert_eq!(
        (
            server.pages_in("print-001.pdf"),
            server.pages_in("print-002.pdf")
        ),
        (2, 1)
    );
}

#[test]
fn no_file_is_overwritten_not_even_its_own_once_someone_has_changed_it() {
    let server = Server::listening("");
    fs::write(server.path("print-007.pdf"), "earlier").unwrap();
    let mut line = server.call();
    line.write_all(&page()).unwrap();
    server.wait_for("print-008.pdf");
    fs::write(server.path("print-008.pdf"), "annotated").unwrap();
    line.write_all(&page()).unwrap();
    server.wait_for("print-008.2.pdf");
    assert_eq!(fs::read(server.path("print-007.pdf")).unwrap(), b"earlier");
    assert_eq!(
        fs::read(server.path("print-008.pdf")).unwrap(),
        b"annotated"
    );
    assert_eq!(server.pages_in("print-008.2.pdf"), 2);
}

#[test]
fn a_dropped_line_keeps_the_half_page_and_the_next_job_prints() {
    let server = Server::listening("");
    server.send(&[RESET, &page(), TOP, b"G\x01"]);
    server.wait_for("Saved page 2 (cut off)");
    server.send(&[RESET, &page()]);
    server.wait_for("print-002.pdf");
    assert_eq!(
        (
            server.pages_in("print-001.pdf"),
            server.pages_in("print-002.pdf")
        ),
        (2, 1)
    );
}

#[test]
fn silence_saves_the_half_page_and_the_whole_one_takes_its_place() {
    let server = Server::listening("--png --idle 0.1");
    let mut line = server.call();
    line.write_all(TOP).unwrap();
    server.wait_for("Saved page 1 so far");
    assert!(fs::read(server.path("print-001.png")).unwrap() == png_of(TOP));
    line.write_all(BOTTOM).unwrap();
    server.wait_for("Saved page 1 in");
    assert!(fs::read(server.path("print-001.png")).unwrap() == png_of(&page()));
    assert_eq!(server.files(), ["print-001.png"]);
}

#[test]
fn a_fault_is_reported_and_the_next_job_prints() {
    let mut server = Server::listening("--once");
    server.send(&[b"AT\r", RESET, &page()]);
    server.wait_for("fault at offset 1: no known driver sends the command T");
    assert_eq!(server.exit_code(), 1);
    assert_eq!(server.pages_in("print-001.pdf"), 1);
}

#[test]
fn pages_that_cannot_be_saved_are_kept_until_they_can() {
    let server = Server::listening("");
    let folder = server.folder.path().join("out");
    fs::remove_dir(&folder).unwrap();
    fs::write(&folder, "in the way").unwrap();
    server.send(&[RESET, &page(), &page()]);
    server.wait_for("cannot save in out");
    server.wait_for("The line is closed");
    fs::remove_file(&folder).unwrap();
    server.send(&[RESET, &page()]);
    server.wait_for("print-002.pdf");
    assert_eq!(
        (
            server.pages_in("print-001.pdf"),
            server.pages_in("print-002.pdf")
        ),
        (2, 1)
    );
}

#[test]
fn it_connects_skips_telnet_offers_and_connects_again() {
    let emulator = TcpListener::bind("127.0.0.1:0").unwrap();
    let server = Server::start(&format!("--connect {}", emulator.local_addr().unwrap()));
    server.wait_for("is connected to");
    for name in ["print-001.pdf", "print-002.pdf"] {
        let (mut line, _) = emulator.accept().unwrap();
        line.set_read_timeout(Some(PATIENCE)).unwrap();
        // A fault would show in the error status.
        ask(&mut line, b"\xFF\xFB\x01\xFF\xFD\x22\xFF\xFF\xFF2", &[0]);
        line.write_all(&page()).unwrap();
        server.wait_for(name);
        assert_eq!(server.pages_in(name), 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn it_prints_from_a_serial_device() {
    use serialport::{SerialPort, TTYPort};

    let (inheritable, device) = TTYPort::pair().unwrap();
    // The server must not inherit this end, or closing it would not drop the line.
    let mut iigs = inheritable.try_clone_native().unwrap();
    drop(inheritable);
    iigs.set_timeout(PATIENCE).unwrap();
    let name = device.name().unwrap();
    drop(device);
    let mut server = Server::start(&format!("--serial {name} --once"));
    server.wait_for("is connected to");
    ask(&mut iigs, b"\xFF\xFF\xFFI?\xFF\xFF\xFFB", b"IJ10\r\xA0");
    iigs.write_all(&page()).unwrap();
    server.wait_for("Saved page 1 in");
    drop(iigs);
    assert_eq!(server.exit_code(), 0);
    assert_eq!(server.pages_in("print-001.pdf"), 1);
}

#[test]
fn a_spinwriter_job_ends_with_silence_on_a_fresh_sheet() {
    let server = Server::listening("--model spinwriter --idle 0.1");
    let mut line = server.call();
    line.write_all(b"one\r\n\x0Ctwo").unwrap();
    server.wait_for("Saved page 2 so far");
    line.write_all(b" and more\r\n\x0C").unwrap();
    server.wait_for("Saved page 2 in");
    thread::sleep(Duration::from_secs(2));
    line.write_all(b"three\r\n\x0C").unwrap();
    server.wait_for("print-002.pdf");
    assert_eq!(
        (
            server.pages_in("print-001.pdf"),
            server.pages_in("print-002.pdf")
        ),
        (2, 1)
    );
}

#[test]
fn what_cannot_work_fails_at_once_and_says_why() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    for (arguments, code, message) in [
        (
            &format!("--listen {}", taken.local_addr().unwrap())[..],
            1,
            "cannot listen on 127.0.0.1:",
        ),
        ("--serial ./missing", 1, "cannot open ./missing"),
        ("--listen 70000", 2, "PORT or HOST:PORT"),
        ("--listen 0 --serial ./missing", 2, "cannot be used with"),
        ("--listen 0 --idle soon", 2, "--idle"),
        ("--help", 0, "gsprint serve --connect 6501"),
    ] {
        let mut server = Server::start(arguments);
        server.wait_for(message);
        assert_eq!(server.exit_code(), code, "{arguments}");
    }
}
