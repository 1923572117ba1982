//! `gsprint disk`.

use crate::command::{DRIVER_PATH, Scratch, built, files, shipped};

fn holds(haystack: &[u8], needle: &[u8]) -> bool {
    haystack
        .windows(needle.len())
        .any(|window| window == needle)
}

#[test]
fn the_disk_holds_the_built_programs_in_either_container() {
    let scratch = Scratch::new();
    scratch.succeed("disk");
    scratch.succeed("disk Other.2MG");
    assert_eq!(scratch.names(), ["Other.2MG", "StyleWriter.po"]);
    assert!(scratch.read("Other.2MG")[64..] == scratch.read("StyleWriter.po"));

    let files = files(&scratch.volume("Other.2MG"));
    assert!(files[DRIVER_PATH] == shipped("StyleWriter.RS", 0xBB, 0x0001));
    assert!(files["TestPage"] == shipped("TestPage", 0xB3, 0xDB03));
    for name in ["Silentype", "Spinwriter"] {
        assert!(files[&format!("System/Drivers/{name}")] == shipped(name, 0xBB, 0x0101));
    }
}

#[test]
fn every_program_has_the_version_that_the_finder_shows() {
    let version = env!("CARGO_PKG_VERSION");
    assert!(Scratch::new().succeed("--version").stdout.contains(version));
    let parts = Vec::from_iter(version.split('.').map(|part| part.parse::<u8>().unwrap()));
    let number = [0, 0xA0, parts[1] << 4 | parts[2], parts[0], 0, 0];
    for name in [
        "StyleWriter.RS",
        "PDF.RS",
        "Print.Queue",
        "TestPage",
        "Silentype",
        "Spinwriter",
    ] {
        let resource = [&number[..], &[name.len() as u8], name.as_bytes(), &[0]].concat();
        assert!(
            shipped(name, 0, 0).resources.unwrap().ends_with(&resource),
            "{name}"
        );
    }
}

#[test]
fn every_program_is_an_omf_version_2_load_file() {
    const NUMBER_LENGTH_AND_VERSION: std::ops::Range<usize> = 14..16;
    for name in ["StyleWriter.RS", "TestPage", "Silentype", "Spinwriter"] {
        assert_eq!(built(name)[NUMBER_LENGTH_AND_VERSION], [4, 2], "{name}");
    }
}

#[test]
fn archives_hold_the_chosen_programs() {
    let scratch = Scratch::new();
    scratch.succeed("disk All.shk Driver.as");
    scratch.succeed("disk Text.as --program silentype");
    let shrinkit = scratch.read("All.shk");
    assert!(holds(&shrinkit, b"System:Drivers:StyleWriter.RS"));
    assert!(holds(&shrinkit, &built("StyleWriter.RS")) && holds(&shrinkit, &built("TestPage")));
    let with_types = |types: &[u8], name| {
        let file = shipped(name, 0, 0);
        [types, &file.resources.unwrap(), &file.data].concat()
    };
    let driver = with_types(b"\0\xBB\0\0\0\x01", "StyleWriter.RS");
    assert!(scratch.read("Driver.as").ends_with(&driver));
    let text = with_types(b"\0\xBB\0\0\x01\x01", "Silentype");
    assert!(scratch.read("Text.as").ends_with(&text));
}

#[test]
fn a_file_is_replaced_only_by_force() {
    let scratch = Scratch::new();
    scratch.write("Mine.po", "my work");
    scratch.fail("disk Mine.po", 1, "--force");
    assert_eq!(scratch.read("Mine.po"), b"my work");
    assert_eq!(scratch.names(), ["Mine.po"]);
    scratch.succeed("disk Mine.po --force");
    assert_eq!(scratch.volume("Mine.po").name(), "StyleWriter");
}

#[test]
fn bad_names_are_explained() {
    let scratch = Scratch::new();
    scratch.fail("disk A.po B.zip", 2, "must end in .po");
    scratch.fail("disk nowhere/A.po", 1, "cannot write nowhere/A.po");
    assert!(scratch.names().is_empty());
}

#[test]
fn each_subcommand_has_an_example() {
    for subcommand in ["install", "disk", "emulate", "serve", "decode"] {
        let help = Scratch::new()
            .succeed(&format!("{subcommand} --help"))
            .stdout;
        assert!(
            help.contains(&format!("\n  gsprint {subcommand} ")),
            "{help}"
        );
    }
}
