//! The disk's scripts, run by Apple's own Installer.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::command::{Scratch, files};
use iigs_disk::{File, Volume};
use iigs_emulator::{AppleFiles, BootVolume, Machine};

const INSTALL_BUTTON: &str = "321, 68";
const REMOVE_BUTTON: &str = "321, 91";
const LOCATE: &str = r#"
    iigs.type("\n") iigs.sleep(10) iigs.command("d") iigs.sleep(8)
    for _ = 1, 2 do iigs.type("Inst") iigs.sleep(2) iigs.type("\n") iigs.sleep(5) end"#;

/// Opens each of `folders` in the Finder and then all the scripts, and clicks the Installer's
/// `button`. Returns the startup disk.
fn run_scripts(scratch: &Scratch, volume: &Volume, folders: &[&str], button: &str) -> Volume {
    let apple = AppleFiles::locate().unwrap();
    scratch.write("Install.po", apple.disk("Install").unwrap().as_bytes());
    let opening = String::from_iter(folders.iter().map(|name| {
        format!("iigs.type('{name}') iigs.sleep(2) iigs.command('o') iigs.sleep(8)\n")
    }));
    // The Finder asks where the Installer is only the first time.
    let locating = if button == INSTALL_BUTTON { LOCATE } else { "" };
    let script = format!(
        r#"iigs.at(50, function()
            {opening}
            iigs.command("a") iigs.sleep(2) iigs.command("o") iigs.sleep(8)
            {locating}
            iigs.sleep(50) iigs.click({button}) iigs.sleep(150)
            iigs.quit()
        end)"#
    );
    let disks = ["StyleWriter.po", "Install.po"].map(|name| scratch.path(name));
    let machine = Machine {
        disks: disks.into_iter().filter(|path| path.exists()).collect(),
        script,
        ..Machine::default()
    };
    let mut emulator = machine.start(&apple, volume).unwrap();
    emulator.wait(Duration::from_secs(600)).unwrap();
    emulator.boot_volume().unwrap()
}

/// All of the distribution disk that a script is to install.
fn products(disk: &Volume) -> BTreeMap<String, File> {
    let mut products = files(disk);
    products.retain(|path, _| path != "Read.Me" && !path.starts_with("Scripts/"));
    assert!(products.len() > 6);
    products
}

fn assert_installed(volume: &Volume, disk: &Volume) {
    for (path, file) in products(disk) {
        assert!(
            volume.read(&path).unwrap().has_same_contents(&file),
            "{path}"
        );
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn every_product_is_installed_from_the_disk_and_removed_again() {
    let scratch = Scratch::new();
    scratch.succeed("disk");
    let disk = scratch.volume("StyleWriter.po");
    let own_font = ("System/Outlines/Mine".to_owned(), File::text("mine"));
    let before = BootVolume {
        files: vec![own_font],
        ..BootVolume::default()
    };
    let before = before.build(&AppleFiles::locate().unwrap()).unwrap();

    let folders = ["Style", "Scri"];
    let installed = run_scripts(&scratch, &before, &folders, INSTALL_BUTTON);
    assert_installed(&installed, &disk);

    let removed = run_scripts(&scratch, &installed, &folders, REMOVE_BUTTON);
    for path in products(&disk).keys() {
        assert!(!removed.contains(path).unwrap(), "{path} is left");
    }
    for path in files(&before).keys() {
        assert!(removed.contains(path).unwrap(), "{path} has gone");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn every_product_is_installed_from_an_unpacked_archive() {
    let scratch = Scratch::new();
    scratch.succeed("disk Absent.po");
    let disk = scratch.volume("Absent.po");
    let unpacked = files(&disk).into_iter();
    let before = BootVolume {
        files: Vec::from_iter(unpacked.map(|(path, file)| (format!("StyleWriter/{path}"), file))),
        ..BootVolume::default()
    };
    let before = before.build(&AppleFiles::locate().unwrap()).unwrap();
    let installed = run_scripts(&scratch, &before, &["HD", "Style", "Scri"], INSTALL_BUTTON);
    assert_installed(&installed, &disk);
}
