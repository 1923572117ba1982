//! `gsprint serve`, with the test playing the IIGS on loopback or a pseudo-terminal.

use std::fs;
use std::io::Write;
use std::net::TcpListener;
use std::process::Command;
use std::thread;
use std::time::Duration;

use crate::server::*;

#[test]
fn apples_driver_prints_its_page() {
    let stream = include_bytes!("../../../printer/tests/captures/apple-text-180.bin");
    let mut server = Server::listening("--png --once");
    let mut line = server.call();
    // The first query, and then ten rounds of three.
    ask(
        &mut line,
        stream,
        &[&[0xA0][..], &[0xA0, 0x01, 0x20].repeat(10)].concat(),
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
        ask(&mut line, b"\xFF\xFB\x01\xFF\xFD\x22\xFF\xFF\xFF2", &[0x20]);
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
    ask(
        &mut iigs,
        b"\xFF\xFF\xFFI?\xFF\xFF\xFFB\xFF\xFF\xFF2",
        b"IJ10\r\xA0\0",
    );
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
        ("--listen 0 --run ''", 2, "names no program"),
        ("--help", 0, "gsprint serve --connect 6501"),
    ] {
        let mut server = Server::start(arguments);
        server.wait_for(message);
        assert_eq!(server.exit_code(), code, "{arguments}");
    }
}

#[test]
fn a_pdf_has_a_title_and_a_date_and_can_be_turned_upright() {
    let mut server = Server::listening("--once --landscape");
    server.send(&[&page()]);
    assert_eq!(server.exit_code(), 0);
    let mut pdfinfo = Command::new("pdfinfo");
    let info = pdfinfo
        .arg("-isodates")
        .arg(server.path("print-001.pdf"))
        .output();
    let info = String::from_utf8(info.unwrap().stdout).unwrap();
    let info = Vec::from_iter(info.split_whitespace()).join(" ");
    let year = Command::new("date")
        .args(["-u", "+%Y"])
        .output()
        .unwrap()
        .stdout;
    let date = format!("CreationDate: {}-", String::from_utf8_lossy(&year).trim());
    for line in [
        "Title: print-001, from an Apple IIGS",
        concat!("Producer: gsprint ", env!("CARGO_PKG_VERSION")),
        "Page rot: 270",
        &date,
    ] {
        assert!(info.contains(line), "{info}");
    }
}

#[test]
fn each_finished_file_is_handed_over_once_as_one_argument_and_no_shell_sees_it() {
    let server = Server::listening(r#"--idle 0.1 --run "printf '[%s] ' 'a b' $HOME;""#);
    let mut line = server.call();
    for name in ["print-001.pdf", "print-002.pdf"] {
        line.write_all(&[page(), page()].concat()).unwrap();
        let path = fs::canonicalize(server.path("")).unwrap().join(name);
        let expected = format!(
            "[a b] [$HOME;] [{}] Handed out/{name} to printf",
            path.display()
        );
        assert_eq!(server.wait_for("Handed"), expected);
        assert_eq!(server.pages_in(name), 2);
    }
}

#[test]
fn a_command_that_fails_is_reported_and_the_file_is_kept() {
    for (command, cause) in [("false", "exit status: 1"), ("./missing", "cannot be run")] {
        let mut server = Server::listening(&format!("--once --run {command}"));
        server.send(&[&page()]);
        assert!(
            server
                .wait_for(cause)
                .ends_with("out/print-001.pdf is kept")
        );
        assert_eq!(server.exit_code(), 1);
        assert_eq!(server.pages_in("print-001.pdf"), 1);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_slow_command_does_not_hold_up_the_printer() {
    let server = Server::listening("--run 'flock gate true'");
    let gate = fs::File::create(server.folder.path().join("gate")).unwrap();
    gate.lock().unwrap();
    let mut line = server.call();
    line.write_all(&[&page(), RESET].concat()).unwrap();
    server.wait_for("Saved page 1");
    ask(&mut line, b"\xFF\xFF\xFFB", b"\xA0");
    drop(gate);
    server.wait_for("Handed");
}
