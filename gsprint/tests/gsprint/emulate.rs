//! `gsprint emulate`, and real GS/OS on a volume that `gsprint install` has edited.

use std::fs;
use std::io::Read;
use std::net::TcpListener;
use std::time::Duration;

use crate::command::Scratch;
use iigs_disk::printer_setup::{self, PrinterSetup};
use iigs_emulator::{APPLE_IMAGEWRITER, AppleFiles, BootVolume, Cable, Machine, Port, Start};

const OPEN_TEACH: &str = r#"
    iigs.command("o") iigs.sleep(5)
    iigs.type("Teach") iigs.sleep(2) iigs.command("o") iigs.sleep(30)"#;
const PRINT_A_LINE: &str = r#"
    iigs.type("Hello") iigs.command("p") iigs.sleep(8) iigs.type("\n")"#;

fn script(actions: &str) -> String {
    format!("iigs.at(45, function() {actions} iigs.quit() end)")
}

#[test]
fn missing_files_are_named_before_anything_is_made() {
    let scratch = Scratch::new();
    scratch.fail("emulate --files .", 1, "apple2gs.zip");
    scratch.fail("emulate --rom 2", 2, "01 or 03");
    assert!(scratch.names().is_empty());
}

#[test]
#[ignore = "needs Apple's files"]
fn teach_prints_to_a_pdf_and_the_volume_keeps_its_document() {
    let scratch = Scratch::new();
    let save = r#"iigs.command("s") iigs.sleep(8) iigs.type("Letter\n") iigs.sleep(8)"#;
    let print = format!("{OPEN_TEACH} {PRINT_A_LINE} iigs.sleep(25) {save}");
    scratch.write("print.lua", script(&print));
    let outcome = scratch.succeed("emulate --headless --script print.lua --port modem -o out");
    let pdf = outcome.stdout.trim().strip_prefix("Saved page 1 in ");
    assert!(
        scratch
            .read(pdf.expect(&outcome.stdout))
            .starts_with(b"%PDF")
    );

    scratch.write(
        "quit.lua",
        "iigs.at(1, function() iigs.screenshot('boot') iigs.quit() end)",
    );
    let outcome = scratch.succeed("emulate --headless --script quit.lua --driver apple -o out");
    assert_eq!(outcome.stdout, "Saved a screenshot in out/boot.png\n");
    assert!(
        outcome.stderr.contains("Nothing was printed"),
        "{outcome:?}"
    );
    assert!(scratch.read("out/boot.png").starts_with(b"\x89PNG"));
    let setup = scratch
        .volume("out/gsprint.hdv")
        .read(printer_setup::PATH)
        .unwrap();
    assert_eq!(
        PrinterSetup::parse(&setup.data).unwrap().printer_driver(),
        "StyleWriter"
    );
    let letter = scratch.volume("out/gsprint.hdv").read("Letter").unwrap();
    assert_eq!(letter.data, b"Hello");
}

#[test]
#[ignore = "needs Apple's files"]
fn what_the_pdf_driver_writes_is_fetched_at_the_end() {
    let scratch = Scratch::new();
    let print = format!("{OPEN_TEACH} {PRINT_A_LINE} iigs.sleep(15)");
    scratch.write("print.lua", script(&print));
    let outcome = scratch.succeed("emulate --headless --script print.lua --driver pdf -o out");
    assert!(!outcome.stderr.contains("Nothing"), "{outcome:?}");
    let path = "out/Print.001.pdf";
    let pdf = iigs_tests::pdf::Pdf::check(scratch.path(path), &scratch.read(path));
    assert_eq!(pdf.text(), "Hello");
}

#[test]
#[ignore = "needs Apple's files"]
fn what_stops_mame_from_starting_is_reported() {
    let scratch = Scratch::new();
    scratch.write("quit.lua", "iigs.quit()");
    let emulate = "emulate --headless --script quit.lua";
    scratch.fail(&format!("{emulate} -- -nonsense"), 1, "-nonsense");
    scratch.fail(&format!("{emulate} --disk quit.lua"), 1, "no ProDOS volume");
    let in_use = fs::File::open(scratch.path("gsprint.hdv")).unwrap();
    in_use.lock().unwrap();
    scratch.fail(emulate, 1, "in use");
}

#[test]
#[ignore = "needs Apple's files"]
fn a_volume_edited_by_install_boots_and_prints_through_the_driver() {
    let scratch = Scratch::new();
    let apple = AppleFiles::locate().unwrap();
    let volume = BootVolume {
        printer: Some(APPLE_IMAGEWRITER.into()),
        start: Start::Teach,
        ..BootVolume::default()
    };
    scratch.write(
        "hd.2mg",
        iigs_disk::image::two_img::wrap(&volume.build(&apple).unwrap()),
    );
    assert_eq!(scratch.succeed("install hd.2mg --select --all").stderr, "");

    let printer = TcpListener::bind("127.0.0.1:0").unwrap();
    let machine = Machine {
        cables: vec![Cable::stylewriter(
            Port::Printer,
            printer.local_addr().unwrap().port(),
        )],
        script: script(&format!("{PRINT_A_LINE} iigs.sleep(20)")),
        ..Machine::default()
    };
    let mut emulator = machine
        .start_from_image(&apple, &scratch.path("hd.2mg"))
        .unwrap();
    emulator.wait(Duration::from_secs(300)).unwrap();

    // An ImageWriter's driver would never send a StyleWriter's command prefix.
    let mut sent = Vec::new();
    printer.accept().unwrap().0.read_to_end(&mut sent).unwrap();
    assert!(
        sent.windows(3).any(|bytes| bytes == [0xFF; 3]),
        "{sent:02X?}"
    );
    let volume = emulator.boot_volume().unwrap();
    volume.check().unwrap();
    let setup = PrinterSetup::parse(&volume.read(printer_setup::PATH).unwrap().data).unwrap();
    assert_eq!(setup.printer_driver(), "StyleWriter.RS");
}
