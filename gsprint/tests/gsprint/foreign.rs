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
