//! `gsprint fetch`.

use crate::command::Scratch;
use iigs_disk::{BLOCKS_800K, File, Volume};

fn disk_with(files: &[(&str, &str)]) -> Vec<u8> {
    let mut volume = Volume::format("Boot", BLOCKS_800K).unwrap();
    for &(path, text) in files {
        volume.write(path, &File::new(0, 0, text)).unwrap();
    }
    volume.as_bytes().into()
}

#[test]
fn each_file_is_copied_once_and_replaces_nothing() {
    let scratch = Scratch::new();
    let disk = disk_with(&[
        ("Printed/Print.001.pdf", "one"),
        ("Printed/Print.002.pdf", "two"),
        ("Printed/Old/A", "a"),
        ("Other", "b"),
    ]);
    scratch.write("hd.po", &disk);
    scratch.write("Print.002.pdf", "mine");
    let first = scratch.succeed("fetch hd.po");
    assert!(
        first.stdout.matches("Saved").count() == 2 && first.stderr.contains("Printed/Old"),
        "{first:?}"
    );
    assert_eq!(
        scratch
            .succeed("fetch hd.po")
            .stdout
            .matches("up to date")
            .count(),
        2
    );
    let names = ["Print.001.pdf", "Print.002.2.pdf", "Print.002.pdf", "hd.po"];
    assert_eq!(scratch.names(), names);
    assert_eq!(
        names.map(|name| scratch.read(name)),
        [b"one".into(), b"two".into(), b"mine".into(), disk]
    );
    scratch.succeed("fetch hd.po -o new/folder");
    assert_eq!(scratch.read("new/folder/Print.002.pdf"), b"two");
}

#[test]
fn it_says_why_there_is_nothing_to_copy() {
    let scratch = Scratch::new();
    scratch.write("hd.po", disk_with(&[("Printed", "a file")]));
    scratch.write("notes.txt", "not a disk");
    scratch.fail("fetch hd.po", 1, "no files in a folder Printed");
    scratch.fail("fetch notes.txt", 1, "cannot read notes.txt");
    scratch.fail("fetch missing.po", 1, "cannot read missing.po");
}

#[test]
fn a_pdf_with_no_ending_is_copied_with_a_warning() {
    let scratch = Scratch::new();
    let files = [
        ("Printed/Whole.pdf", "%PDF\n%%EOF\n"),
        ("Printed/Cut.pdf", ""),
    ];
    scratch.write("hd.po", disk_with(&files));
    let run = scratch.succeed("fetch hd.po");
    assert!(run.stderr.contains("Cut.pdf has no ending") && !run.stderr.contains("Whole"));
    assert_eq!(scratch.read("Cut.pdf"), b"");
}

#[test]
fn the_drivers_files_are_found_wherever_they_were_saved() {
    const OURS: &str = "%PDF-1.4\n<</Producer <FEFF005000440046002E005200530020006F>>>\n%%EOF\n";
    const OLDER: &str = "%PDF-1.4\n<</Producer(PDF.RS on an Apple IIGS)>>\n%%EOF\n";
    let scratch = Scratch::new();
    let files = [
        ("Letters/Tax/Return", OURS),
        ("Card.pdf", OLDER),
        ("Manual.pdf", "%PDF-1.4\n%%EOF\n"),
        ("Notes", "(PDF.RS on my disk)"),
        ("Report.1", "StyleWriter report 2\rEnd\r"),
    ];
    scratch.write("hd.po", disk_with(&files));
    scratch.succeed("fetch hd.po");
    assert_eq!(scratch.names(), ["Card.pdf", "Report.1", "Return", "hd.po"]);
}
