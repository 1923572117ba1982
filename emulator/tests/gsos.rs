//! Real GS/OS on the volumes that this crate builds.

use std::io::Read;
use std::net::TcpListener;
use std::time::Duration;

use iigs_disk::printer_setup::{self, PrinterSetup};
use iigs_disk::{BLOCKS_800K, Image};
use iigs_emulator::{
    APPLE_IMAGEWRITER, APPLE_STYLEWRITER, AppleFiles, BootVolume, Cable, Emulator, Machine, Port,
    Result, Rom, Start, Volume,
};

/// Runs `actions` once the desktop is up, and quits.
fn run(volume: BootVolume, machine: Machine, actions: &str) -> Result<Emulator> {
    let files = AppleFiles::locate()?;
    let script = format!("iigs.at(45, function() {actions} iigs.quit() end)");
    let mut emulator = Machine { script, ..machine }.start(&files, &volume.build(&files)?)?;
    emulator.wait(Duration::from_secs(300))?;
    Ok(emulator)
}

fn teach() -> BootVolume {
    BootVolume {
        start: Start::Teach,
        ..BootVolume::default()
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn dc_printer_changes_the_printer_with_either_rom() {
    for rom in [Rom::Rom01, Rom::Rom03] {
        let volume = BootVolume {
            printer: Some(APPLE_STYLEWRITER.into()),
            ..BootVolume::default()
        };
        let machine = Machine {
            rom,
            ..Machine::default()
        };
        let actions = r#"
            iigs.move_mouse(20, 5) iigs.mouse_button(true)
            iigs.move_mouse(60, 54) iigs.mouse_button(false) iigs.sleep(12)
            iigs.command("o") iigs.sleep(8)
            iigs.click(260, 69) iigs.click(260, 130) iigs.sleep(1)
            iigs.screenshot("panel")
            iigs.command("w") iigs.sleep(5)"#;
        let emulator = run(volume, machine, actions).unwrap();

        let volume = emulator.boot_volume().unwrap();
        volume.check().unwrap();
        let setup = PrinterSetup::parse(&volume.read(printer_setup::PATH).unwrap().data).unwrap();
        assert_eq!(setup.printer_driver(), APPLE_IMAGEWRITER, "{rom:?}");
        assert_eq!(setup.port_driver(), "Modem", "{rom:?}");
        assert!(emulator.screenshot("panel").is_file());
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn a_job_comes_down_the_cable_of_the_chosen_port_only() {
    const BUFFER_QUERY: &[u8] = b"\xFF\xFF\xFFB";
    for chosen in [Port::Printer, Port::Modem] {
        let ends = [Port::Modem, Port::Printer]
            .map(|port| (port, TcpListener::bind("127.0.0.1:0").unwrap()));
        let cable = |(port, end): &(Port, TcpListener)| {
            Cable::stylewriter(*port, end.local_addr().unwrap().port())
        };
        let machine = Machine {
            cables: ends.iter().map(cable).collect(),
            ..Machine::default()
        };
        let volume = BootVolume {
            printer: Some(APPLE_STYLEWRITER.into()),
            port: chosen,
            ..teach()
        };
        let actions =
            r#"iigs.type("a") iigs.command("p") iigs.sleep(6) iigs.type("\n") iigs.sleep(10)"#;
        run(volume, machine, actions).unwrap();

        for (port, end) in ends {
            let mut bytes = Vec::new();
            end.accept().unwrap().0.read_to_end(&mut bytes).unwrap();
            let has_query = bytes.windows(4).any(|window| window == BUFFER_QUERY);
            assert_eq!(has_query, port == chosen, "{port:?} got {bytes:02X?}");
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn teach_saves_to_a_second_hard_disk_and_to_a_floppy() {
    let folder = tempfile::tempdir().unwrap();
    let disks = [
        ("Hard", "hard.po", 4096),
        ("Floppy", "floppy.po", BLOCKS_800K),
    ];
    let disks = disks.map(|(name, file, blocks)| {
        let path = folder.path().join(file);
        std::fs::write(&path, Volume::format(name, blocks).unwrap().as_bytes()).unwrap();
        path
    });
    let machine = Machine {
        disks: disks.to_vec(),
        ..Machine::default()
    };
    let actions = r#"
        for _, disk in ipairs { "Hard", "Floppy" } do
            iigs.type("Some Text") iigs.command("s") iigs.sleep(8)
            iigs.type("Note") iigs.command("d") iigs.sleep(5)
            iigs.type("\t" .. disk) iigs.sleep(2) iigs.command("o") iigs.sleep(5)
            iigs.type("\t\n") iigs.sleep(15)
            iigs.command("n") iigs.sleep(3)
        end"#;
    run(teach(), machine, actions).unwrap();

    for disk in disks {
        let volume = Image::open(&disk).unwrap().first_volume().unwrap();
        assert_eq!(volume.read("Note").unwrap().data, b"Some Text", "{disk:?}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn an_error_in_the_script_is_reported() {
    let result = run(teach(), Machine::default(), r#"error("out of cheese")"#);
    assert!(result.err().unwrap().to_string().contains("out of cheese"));
}

#[test]
fn every_missing_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let fonts = Volume::format("FONTS", BLOCKS_800K).unwrap();
    std::fs::write(folder.path().join("disk 5 of 6.img"), fonts.as_bytes()).unwrap();
    std::fs::write(folder.path().join("apple2e.zip"), "").unwrap();

    let error = AppleFiles::in_folder(&folder).err().unwrap().to_string();
    for missing in [
        "apple2gs.zip",
        "System.Disk",
        "SystemTools1",
        "SystemTools2",
    ] {
        assert!(error.contains(missing), "{error}");
    }
    assert!(
        !error.contains("Fonts") && !error.contains("apple2e"),
        "{error}"
    );
}
