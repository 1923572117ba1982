//! The outline fonts that `gsprint install` adds.

use crate::command::{DRIVER_PATH, Scratch, files};
use crate::install::system;
use iigs_disk::{BLOCK_SIZE, File};

const GENEVA: &str = "System/Outlines/Geneva";
const TIMES: &str = "System/Outlines/Times";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    let mut volume = system("Boot");
    for (name, family) in [
        ("Geneva.10", "\x06Geneva"),
        ("Times.12", "\x05Times"),
        ("NY", "\x08New York"),
    ] {
        volume
            .write(&format!("System/Fonts/{name}"), &File::new(0xC8, 0, family))
            .unwrap();
    }
    scratch.write("hd.po", volume.as_bytes());
    scratch.write("Sans.ttf", dejavu::sans::regular());
    scratch.write("Sans Bold.ttf", dejavu::sans::bold());
    scratch
}

fn outline_files(scratch: &Scratch) -> Vec<String> {
    let paths = files(&scratch.volume("hd.po")).into_keys();
    paths
        .filter(|path| path.starts_with("System/Outlines/"))
        .collect()
}

#[test]
fn a_users_faces_are_added_under_their_familys_name() {
    let scratch = scratch();
    let outcome = scratch.succeed(
        "install hd.po --no-outlines --family geneva --font Sans.ttf --font 'Sans Bold.ttf'",
    );
    assert!(
        outcome
            .stdout
            .contains("Added /Boot/System/Outlines/Geneva.B: bold, from Sans Bold.ttf"),
        "{outcome:?}"
    );
    scratch.succeed("install hd.po --no-outlines --family 'New York' --font Sans.ttf");
    assert_eq!(
        outline_files(&scratch),
        [GENEVA, &format!("{GENEVA}.B"), "System/Outlines/NewYork"]
    );
}

#[test]
fn an_update_mends_a_supplied_face_and_keeps_a_users() {
    let scratch = scratch();
    scratch.succeed("install hd.po --family Times --font Sans.ttf");
    let mut volume = scratch.volume("hd.po");
    let whole = files(&volume);
    assert!(iigs_outlines::is_users_face(&whole[TIMES].data));
    volume
        .write(&format!("{TIMES}.B"), &File::new(6, 0, "GS"))
        .unwrap();
    scratch.write("hd.po", volume.as_bytes());
    assert!(
        scratch
            .succeed("install hd.po")
            .stdout
            .contains("Updated /Boot/System/Outlines\n")
    );
    assert!(files(&scratch.volume("hd.po")) == whole);
}

#[test]
fn a_volume_with_no_room_for_them_still_gets_the_driver() {
    let scratch = scratch();
    let mut volume = system("Boot");
    volume
        .write("Filler", &File::new(6, 0, vec![1; 1000 * BLOCK_SIZE]))
        .unwrap();
    scratch.write("hd.po", volume.as_bytes());
    let outcome = scratch.succeed("install hd.po");
    assert!(outcome.stderr.contains("K more room"), "{outcome:?}");
    assert!(
        scratch.volume("hd.po").contains(DRIVER_PATH).unwrap()
            && outline_files(&scratch).is_empty()
    );
}

#[test]
fn a_wrong_font_or_family_is_named_and_changes_nothing() {
    let scratch = scratch();
    scratch.write("Web.woff", "wOFF");
    let before = scratch.read("hd.po");
    for (arguments, code, cause) in [
        (
            "--font Sans.ttf --family Genva",
            1,
            "The families are Geneva, New York, Shaston, Times",
        ),
        (
            "--font Web.woff --family Geneva",
            1,
            "cannot use the font Web.woff: it is a WOFF",
        ),
        (
            "--font Lost.ttf --family Geneva",
            1,
            "cannot use the font Lost.ttf",
        ),
        ("--font . --family Geneva", 1, "it is not a file"),
        (
            "--font Sans.ttf --font Sans.ttf --family Geneva",
            1,
            "are both plain",
        ),
        ("--font Sans.ttf", 2, "--family"),
        ("--family Geneva", 2, "--font"),
    ] {
        scratch.fail(&format!("install hd.po {arguments}"), code, cause);
        assert!(scratch.read("hd.po") == before);
    }
}
