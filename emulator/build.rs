//! Assembles the hard-disk card's slot ROM.

use std::path::PathBuf;
use std::process::{Command, exit};

const SOURCE: &str = "src/slot_rom.s";

fn main() {
    println!("cargo::rerun-if-changed={SOURCE}");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let object = out.join("slot_rom.o");
    let rom = out.join("slot_rom.bin");
    run(Command::new("ca65").arg(SOURCE).arg("-o").arg(&object));
    run(Command::new("ld65")
        .args(["-t", "none", "-o"])
        .args([rom, object]));
}

fn run(command: &mut Command) {
    let tool = command.get_program().display().to_string();
    match command.status() {
        Ok(status) if status.success() => return,
        Ok(status) => eprintln!("{tool} failed on {SOURCE} ({status})"),
        Err(error) => eprintln!(
            "cannot run {tool} ({error}); install it with `sudo apt-get install cc65` or `brew install cc65`"
        ),
    }
    exit(1);
}
