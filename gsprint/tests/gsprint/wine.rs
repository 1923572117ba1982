//! The gsprint.exe that `$GSPRINT_EXE` names, under Wine. It must do what the host's gsprint does.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

use iigs_disk::File;
use iigs_disk::image::two_img;

use crate::command::Scratch;
use crate::install::system;
use crate::server::{RESET, Server, ask, page, png_of};

const CAPTURE: &[u8] = include_bytes!("../../../printer/tests/captures/apple-text-180.bin");

/// Wine's services inherit the output of the program that starts them, and a test would wait for
/// them to close it. So an idle shell starts them, and keeps them until the tests end.
static IDLE_SHELL: LazyLock<Child> = LazyLock::new(|| {
    let mut shell = Command::new("wine")
        .args(["cmd", "/k", "echo ready"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // Nothing else may start until it has, or the two would race to start the services.
    let mut lines = BufReader::new(shell.stdout.as_mut().unwrap()).lines();
    let is_ready = lines.any(|line| line.unwrap().contains("ready"));
    assert!(is_ready, "Wine did not start");
    shell
});

fn wine() -> Command {
    LazyLock::force(&IDLE_SHELL);
    Command::new("wine")
}

fn windows_gsprint() -> Command {
    let mut wine = wine();
    wine.arg(env::var_os("GSPRINT_EXE").expect("make test-windows sets $GSPRINT_EXE"));
    wine
}

/// Runs each command on both systems, which must leave the same files. Returns Windows's.
fn run_on_both(input: (&str, &[u8]), commands: &[&str]) -> Scratch {
    let host = Scratch::new();
    let windows = Scratch::running(windows_gsprint);
    for scratch in [&host, &windows] {
        scratch.write(input.0, input.1);
    }
    for command in commands {
        let expected = host.succeed(command).stdout;
        let said = windows.succeed(command).stdout;
        assert_eq!(said.replace('\\', "/"), expected);
        assert_eq!(windows.names(), host.names(), "{command}");
        for name in host.names() {
            assert!(windows.read(&name) == host.read(&name), "{command}: {name}");
        }
    }
    windows
}

/// A Windows program that has a file open, as an emulator or a viewer would, until this is dropped.
struct OpenInWindows {
    program: Child,
    _folder: Scratch,
}

impl OpenInWindows {
    fn new(path: &Path, fopen_mode: &str) -> Self {
        const SOURCE: &str = r#"
            #include <stdio.h>
            int main(int count, char **arguments) {
                puts(fopen(arguments[1], arguments[2]) ? "open" : "failed");
                fflush(stdout);
                getchar();
            }"#;
        let folder = Scratch::new();
        folder.write("open.c", SOURCE);
        let mut gcc = Command::new("x86_64-w64-mingw32-gcc");
        gcc.args(["open.c", "-o", "open.exe"]);
        assert!(gcc.current_dir(folder.path("")).status().unwrap().success());
        let mut program = wine()
            .args([&folder.path("open.exe"), path])
            .arg(fopen_mode)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(program.stdout.take().unwrap()).lines();
        assert_eq!(output.next().unwrap().unwrap(), "open");
        Self {
            program,
            _folder: folder,
        }
    }
}

impl Drop for OpenInWindows {
    fn drop(&mut self) {
        // This closes its input first, which ends it.
        self.program.wait().unwrap();
    }
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn disk_writes_the_same_bytes() {
    let commands = ["disk A.po A.2mg A.shk A.as", "disk Mine.po --force"];
    let windows = run_on_both(("Mine.po", b"my work"), &commands);
    assert_eq!(windows.volume("Mine.po").name(), "StyleWriter");
    windows.fail("disk Mine.po", 1, "--force");
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn install_writes_the_same_bytes() {
    let before = two_img::wrap(&system("Boot"));
    let commands = [
        "install hd.2mg --select",
        "install hd.2mg --pdf --set spinwriter.speed=300",
        "install hd.2mg",
    ];
    let windows = run_on_both(("hd.2mg", &before), &commands);
    let volume = windows.volume("hd.2mg");
    assert!(volume.contains("System/Drivers/PDF.RS").unwrap());
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn install_refuses_an_image_that_another_program_has_open() {
    let windows = Scratch::running(windows_gsprint);
    let volume = system("Boot");
    windows.write("hd.po", volume.as_bytes());
    for mode in ["r+b", "rb"] {
        let _emulator = OpenInWindows::new(&windows.path("hd.po"), mode);
        let cause = "hd.po was not changed: another program has it open. Quit that first";
        windows.fail("install hd.po", 1, cause);
        assert!(windows.read("hd.po") == volume.as_bytes());
        assert_eq!(windows.names(), ["hd.po"]);
    }
    windows.succeed("install hd.po");
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn fetch_copies_the_same_files() {
    let mut volume = system("Boot");
    let pdf = b"%PDF-1.4\n\r\n\x1A%%EOF\n";
    let file = File::new(0, 0, pdf);
    volume.write("Printed/Print.001.pdf", &file).unwrap();
    let windows = run_on_both(("hd.po", volume.as_bytes()), &["fetch hd.po"; 2]);
    assert_eq!(windows.read("Print.001.pdf"), pdf);
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn decode_draws_the_same_page() {
    let commands = ["decode job.bin -o job.png", "decode job.bin --list"];
    let windows = run_on_both(("job.bin", CAPTURE), &commands);
    assert!(windows.read("job.png") == png_of(CAPTURE));
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn serve_answers_apples_driver_and_saves_its_page() {
    let mut server = Server::listening_with(windows_gsprint(), "--png --once");
    let replies = [&[0xA0][..], &[0xA0, 0x01, 0x20].repeat(10)].concat();
    ask(&mut server.call(), CAPTURE, &replies);
    assert_eq!(server.exit_code(), 0);
    assert!(fs::read(server.path("print-001.png")).unwrap() == png_of(CAPTURE));
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn serve_adds_pages_to_a_pdf_and_takes_a_new_name_once_a_viewer_has_it_open() {
    let mut server = Server::listening_with(windows_gsprint(), "--once");
    let mut connection = server.call();
    connection.write_all(&[RESET, &page()].concat()).unwrap();
    server.wait_for("Saved page 1");
    connection.write_all(&page()).unwrap();
    server.wait_for("Saved page 2");
    let _viewer = OpenInWindows::new(&server.path("print-001.pdf"), "rb");
    connection.write_all(&page()).unwrap();
    drop(connection);
    assert_eq!(server.exit_code(), 0);
    assert_eq!(server.files(), ["print-001.2.pdf", "print-001.pdf"]);
    assert_eq!(server.pages_in("print-001.pdf"), 2);
    assert_eq!(server.pages_in("print-001.2.pdf"), 3);
}

#[test]
#[ignore = "needs Wine: make test-windows"]
fn serve_runs_a_command_whose_path_has_backslashes() {
    let arguments = r"--once --run 'C:\windows\system32\cmd.exe /c del'";
    let mut server = Server::listening_with(windows_gsprint(), arguments);
    server.send(&[&page()]);
    server.wait_for("Saved page 1");
    assert_eq!(server.exit_code(), 0);
    assert!(server.files().is_empty());
}
