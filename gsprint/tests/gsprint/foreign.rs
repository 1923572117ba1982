//! Jobs that were meant for another printer.

use std::fs;
use std::io::Write;
use std::thread::sleep;
use std::time::Duration;

use crate::command::Scratch;
use crate::server::*;

const PDF: &[u8] = b"%PDF-1.4\n% \xE2\xE3 and the rest of a document\n%%EOF\n";

/// The first two are the starts of what Apple's drivers sent for the benchmark's graphics page.
fn jobs() -> [(Vec<u8>, &'static str, &'static str); 7] {
    let high = Vec::from_iter(b"10 PRINT \"HELLO\"\r".map(|byte| byte | 0x80));
    [
        (
            include_bytes!("foreign/imagewriter.prn").into(),
            "for an ImageWriter",
            "prn",
        ),
        (
            include_bytes!("foreign/epson.prn").into(),
            "for an Epson",
            "prn",
        ),
        (b"\x1BE\x1B&l0O\x1B*t300R".into(), "PCL", "pcl"),
        (b"\x04%!PS-Adobe-2.0\rshowpage\r".into(), "PostScript", "ps"),
        (b"Read me first.\r\x0C".repeat(100), "plain text", "txt"),
        (b"Go on, and on.\n".repeat(3), "plain text", "txt"),
        (high, "plain text", "txt"),
    ]
}

#[test]
fn each_gets_one_message_and_is_kept_as_it_came() {
    for model in ["I", "2400"] {
        for (job, name, extension) in jobs() {
            let mut server = Server::listening(&format!("--once --model {model}"));
            server.send(&[&job]);
            let said = server.rest();
            let complaints =
                Vec::from_iter(said.iter().filter(|line| line.starts_with("gsprint: ")));
            assert!(
                complaints.len() == 2 && complaints[0].contains(name),
                "{said:#?}"
            );
            assert_eq!(server.exit_code(), 1);
            let file = format!("print-001.{extension}");
            assert_eq!(server.files(), [file.as_str()]);
            assert!(fs::read(server.path(&file)).unwrap() == job, "{name}");
        }
    }
}

#[test]
fn decode_names_them_too() {
    for (job, name, _) in jobs() {
        let scratch = Scratch::new();
        scratch.write("job", job);
        scratch.fail("decode job -o job.pdf", 1, name);
    }
}

#[test]
fn the_right_driver_can_follow_on_the_same_line() {
    for (job, _, extension) in jobs() {
        let server = Server::listening("--idle 0.1");
        let mut line = server.call();
        line.write_all(&job).unwrap();
        server.wait_for("Saved the job as it came");
        ask(&mut line, b"\xFF\xFF\xFFB", b"\xA0");
        line.write_all(&[RESET, &page()].concat()).unwrap();
        server.wait_for("Saved page 1 in out/print-002.pdf");
        assert!(fs::read(server.path(&format!("print-001.{extension}"))).unwrap() == job);
    }
}

#[test]
fn pdfs_are_saved_whole_however_they_are_parted_and_are_no_fault() {
    let mut server = Server::listening("--once --idle 0.1 --run true");
    let mut line = server.call();
    line.write_all(&[PDF, &PDF[..20]].concat()).unwrap();
    sleep(Duration::from_millis(500));
    line.write_all(&[&PDF[20..], RESET, &page()].concat())
        .unwrap();
    drop(line);
    assert_eq!(
        server
            .rest()
            .iter()
            .filter(|line| line.starts_with("Handed"))
            .count(),
        3
    );
    assert_eq!(server.exit_code(), 0);
    for name in ["print-001.pdf", "print-002.pdf"] {
        assert_eq!(fs::read(server.path(name)).unwrap(), PDF);
    }
    assert_eq!(server.pages_in("print-003.pdf"), 1);
}

/// Sends each part after a pause, and returns all that the server says until it stops.
fn send_with_pauses(server: &Server, parts: &[&[u8]]) -> Vec<String> {
    let mut line = server.call();
    for part in parts {
        line.write_all(part).unwrap();
        sleep(Duration::from_millis(700));
    }
    drop(line);
    server.rest()
}

#[test]
fn a_pdf_that_is_cut_off_is_saved_and_reported_but_not_handed_over() {
    let mut server = Server::listening("--once --run true");
    let said = send_with_pauses(&server, &[&PDF[..30], PDF, &PDF[..25], RESET, &PDF[..20]]);
    let count = |words| said.iter().filter(|line| line.contains(words)).count();
    assert_eq!(
        (count("stopped before its end"), count("Handed")),
        (3, 1),
        "{said:#?}"
    );
    assert_eq!(server.exit_code(), 1);
    let saved = Vec::from_iter(
        server
            .files()
            .iter()
            .map(|name| fs::read(server.path(name)).unwrap()),
    );
    assert_eq!(saved, [&PDF[..30], PDF, &PDF[..25], &PDF[..20]]);
}

#[test]
fn a_pdf_has_a_file_of_its_own_whatever_came_before_it() {
    let text = b"It says %PDF-1.4 at the top.\r";
    for (model, before, first_file) in [
        ("I", TOP, "print-001.pdf"),
        ("I", &[TOP, b"G\x09\0"].concat(), "print-001.pdf"),
        ("I", text, "print-001.txt"),
        ("spinwriter", text, "print-001.pdf"),
    ] {
        let server = Server::listening(&format!("--once --model {model}"));
        let said = send_with_pauses(&server, &[before, PDF]);
        assert_eq!(server.files(), [first_file, "print-002.pdf"], "{said:#?}");
        assert_eq!(fs::read(server.path("print-002.pdf")).unwrap(), PDF);
    }
}

#[test]
fn a_spinwriter_knows_an_imagewriters_job_and_then_prints_text_again() {
    let [(job, ..), ..] = jobs();
    let server = Server::listening("--once --model spinwriter --idle 0.2");
    let said = send_with_pauses(&server, &[&job, b"%", b" of it\r\n\x0C"]);
    assert!(
        said.iter().any(|line| line.contains("for an ImageWriter")),
        "{said:#?}"
    );
    assert_eq!(server.files(), ["print-001.prn", "print-002.pdf"]);
    assert!(fs::read(server.path("print-001.prn")).unwrap() == job);
}
