//! `gsprint decode`, run as a user runs it.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;
use virtual_printer::{Framing, Model, Page, Paper, StyleWriter};

fn capture(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../printer/tests/captures");
    fs::read(folder.join(format!("{name}.bin"))).unwrap()
}

fn page_of(model: Model, stream: &[u8]) -> Page {
    let mut printer = StyleWriter::new(model);
    printer.feed(Duration::ZERO, stream);
    printer.finish();
    printer.take_sheets().pop().unwrap().page
}

/// A page for a I of `rows` rows, each with eight dots at the left.
fn page(rows: u16) -> Vec<u8> {
    let rectangle = [
        &b"\xFF\xFF\xFFInuAR\0\0\0\0\x07\0"[..],
        &(rows - 1).to_le_bytes(),
    ]
    .concat();
    [rectangle, b"G\x01\0\xC1\0".repeat(rows.into()), vec![0x0C]].concat()
}

struct Run {
    folder: TempDir,
    code: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn file(&self, name: &str) -> Vec<u8> {
        fs::read(self.folder.path().join(name)).unwrap()
    }

    fn pdf(&self) -> String {
        String::from_utf8_lossy(&self.file("out.pdf")).into()
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    #[track_caller]
    fn expect(self, code: i32, message: &str) -> Self {
        assert_eq!(self.code, code, "{}", self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
        self
    }
}

fn run_in(folder: TempDir, arguments: &str, input: &[u8]) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_gsprint"))
        .current_dir(&folder)
        .arg("decode")
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        folder,
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Runs in a new folder that holds `stream` as `in.bin`.
fn decode(stream: &[u8], arguments: &str) -> Run {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("in.bin"), stream).unwrap();
    run_in(folder, arguments, b"")
}

#[test]
fn pages_of_several_full_blocks_are_read() {
    let run = decode(&capture("lpstyl-2500-two-pages"), "in.bin -o out.pdf").expect(0, "Color");
    assert_eq!(run.stdout, "Saved 2 pages in out.pdf\n");
}

#[test]
fn every_capture_finds_its_model_and_becomes_its_page() {
    for (name, model) in [
        ("apple-text-360", Model::I),
        ("apple-text-180", Model::I),
        ("apple-graphics-360", Model::I),
        ("lpstyl-I", Model::I),
        ("lpstyl-II", Model::II),
        ("lpstyl-2400", Model::Color2400),
    ] {
        let stream = capture(name);
        let run = decode(&stream, "in.bin -o out.png").expect(0, &format!("for a {model};"));
        assert_eq!(run.stdout, "Saved 1 page in out.png\n");
        assert!(
            run.file("out.png") == page_of(model, &stream).to_png(Framing::Sheet(Paper::Letter)),
            "{name}"
        );
    }
}

#[test]
fn a_stream_that_both_a_i_and_a_ii_accept_is_told_apart_by_its_picture() {
    let bar = |rows: &[u8]| {
        [
            &b"\xFF\xFF\xFFInuAR\0\0\0\0\x07\0\x05\0G\x06\0"[..],
            rows,
            b"\0\x0C",
        ]
        .concat()
    };
    decode(&bar(b"\x80\xC1\xC1\xC1\xC1\x80"), "in.bin --list").expect(0, "StyleWriter I;");
    decode(&bar(b"\x80\xC1\x80\x80\x80\xC1"), "in.bin --list").expect(0, "StyleWriter II;");
}

#[test]
fn each_page_of_a_pdf_has_the_size_of_its_paper() {
    let run = decode(
        &[page(3780), page(4860), page(1300)].concat(),
        "in.bin -o out.pdf",
    )
    .expect(0, "");
    assert_eq!(run.stdout, "Saved 3 pages in out.pdf\n");
    let pdf = run.pdf();
    let sizes: Vec<_> = pdf
        .lines()
        .filter_map(|line| line.trim().strip_prefix("/MediaBox "))
        .collect();
    assert_eq!(sizes, ["[0 0 612 792]", "[0 0 612 1008]", "[0 0 684 297]"]);
}

#[test]
fn paper_that_is_too_small_is_used_with_a_warning() {
    let run = decode(&page(3780), "in.bin --paper envelope -o out.pdf")
        .expect(0, "page 1 runs off Envelope paper");
    assert!(run.pdf().contains("[0 0 684 297]"));
}

#[test]
fn further_pngs_are_numbered_and_step_around_existing_files() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("out-p2.png"), "mine").unwrap();
    let run = run_in(
        folder,
        "- -o out.png",
        &[page(1), page(2), page(3)].concat(),
    )
    .expect(0, "");
    assert_eq!(
        run.files(),
        ["out-p2.2.png", "out-p2.png", "out-p3.png", "out.png"]
    );
    assert_eq!(run.file("out-p2.png"), b"mine");
    assert!(
        run.file("out-p2.2.png")
            == page_of(Model::I, &page(2)).to_png(Framing::Sheet(Paper::Letter))
    );
}

#[test]
fn an_existing_output_is_left_alone() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("in.bin"), page(1)).unwrap();
    fs::write(folder.path().join("out.pdf"), "mine").unwrap();
    let run = run_in(folder, "in.bin -o out.pdf", b"").expect(1, "out.pdf already exists");
    assert_eq!(run.pdf(), "mine");
}

#[test]
fn a_bad_stream_gives_the_offset_the_reason_and_the_pages_up_to_there() {
    let mut stream = [page(4), page(4), page(4)].concat();
    let last_code_of_page_2 = 2 * page(4).len() - 3;
    stream[last_code_of_page_2] = 0x3F;
    let run = decode(&stream, "in.bin --model I -o out.pdf")
        .expect(
            1,
            &format!("in.bin: offset {last_code_of_page_2}: $3F is not a row code"),
        )
        .expect(1, "page 2 is cut off");
    assert!(run.pdf().contains("/Count 2") && run.pdf().contains("/Height 3"));
}

#[test]
fn a_truncated_capture_keeps_what_was_printed() {
    let run = decode(&capture("apple-text-360")[..100_000], "in.bin -o out.pdf")
        .expect(1, "ends in the middle");
    assert!(run.pdf().contains("/Count 1"));
}

#[test]
fn the_wrong_model_is_named() {
    decode(&capture("apple-text-180"), "in.bin --model ii -o out.pdf").expect(
        1,
        "offset 10: no known driver sends the command < to a StyleWriter II",
    );
}

#[test]
fn the_listing_has_each_command_at_its_offset() {
    let run = decode(&page(1), "in.bin --list").expect(0, "");
    let lines: Vec<_> = run
        .stdout
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let expected = [
        "0 !I reset",
        "4 n set-up",
        "5 u set-up",
        "6 A automatic feed",
        "7 R 0,0,7,0 rectangle",
        "16 G 1 coded rows",
        "21 $0C end of page",
    ];
    assert_eq!(lines, expected);
    assert_eq!(run.files(), ["in.bin"]);
}

#[test]
fn a_spinwriter_stream_is_typed_and_long_lines_get_wide_paper() {
    let stream = format!("one\r\n\x0C{}", "x".repeat(132));
    let run = decode(
        stream.as_bytes(),
        "in.bin --model spinwriter --list -o out.pdf",
    )
    .expect(0, "");
    assert!(run.stdout.starts_with("       0  strike o\n"));
    for expected in ["/Count 2", "/Courier", "[0 0 612 792]", "[0 0 1071 792]"] {
        assert!(run.pdf().contains(expected), "{expected}");
    }
}

#[test]
fn a_spinwriter_fault_keeps_the_sheet_on_the_platen() {
    let run =
        decode(b"one\ttwo", "in.bin --model spinwriter -o out.png").expect(1, "offset 3: a tab");
    assert_eq!(run.files(), ["in.bin", "out.png"]);
}

#[test]
fn input_without_a_page_is_an_error_and_leaves_no_file() {
    for (stream, message) in [
        (&b""[..], "in.bin is empty"),
        (b"plain text", "--model spinwriter"),
        (b"\xFF\xFF\xFFI", "in.bin holds no page"),
    ] {
        assert_eq!(
            decode(stream, "in.bin -o out.pdf")
                .expect(1, message)
                .files(),
            ["in.bin"]
        );
    }
    decode(b"", "missing.bin -o out.pdf").expect(1, "cannot read missing.bin");
    decode(&page(1), "in.bin -o missing/out.pdf").expect(1, "cannot write missing/out.pdf");
}

#[test]
fn the_size_limits_are_kept() {
    let folder = TempDir::new().unwrap();
    fs::File::create(folder.path().join("in.bin"))
        .unwrap()
        .set_len((64 << 20) + 1)
        .unwrap();
    run_in(folder, "in.bin --list", b"").expect(1, "larger than 64 MB");
    let run = decode(&page(1).repeat(1001), "in.bin --model I -o out.pdf")
        .expect(1, "more than 1000 pages");
    assert!(run.pdf().contains("/Count 1000"));
}

#[test]
fn a_bad_command_line_exits_with_2_and_help_has_an_example() {
    decode(b"", "in.bin").expect(2, "--output");
    decode(b"", "in.bin -o out.jpg").expect(2, ".pdf or .png");
    decode(b"", "in.bin --list --model 4100").expect(2, "spinwriter");
    assert!(
        decode(b"", "--help")
            .expect(0, "")
            .stdout
            .contains("gsprint decode job.bin -o job.pdf")
    );
}
