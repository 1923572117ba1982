//! How large the driver may be, and how much of it may be assembly.

use crate::rig::PROGRAM;
use iigs_tests::programs::{build, workspace};
use std::fs;
use std::path::Path;

#[test]
fn the_stylewriter_drivers_file_is_under_128_kb() {
    let size = build("stylewriter").omf.len();
    assert!(size < 128 * 1024, "{size} bytes");
}

#[test]
fn every_loop_is_under_test() {
    let driver = workspace().join("driver/lib");
    let raster = fs::read_dir(driver.join("raster/src"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files = raster.chain([driver.join("serial/src/coding.s")]);
    let source = String::from_iter(files.map(|path| fs::read_to_string(path).unwrap()));
    let names = Vec::from_iter(
        source
            .lines()
            .filter_map(|line| line.strip_prefix(".proc ")),
    );
    assert!(names.contains(&"blit"));
    // The linker leaves out a procedure that nothing calls.
    for name in names {
        assert!(PROGRAM.symbol(name.trim()).is_some(), "{name} has no test");
    }
}

/// Those that are not blank, in the files under `folder` that have this extension. Tests do not count.
fn lines(folder: &Path, extension: &str) -> usize {
    let of_entry = |path: &Path| match path.extension() {
        _ if path.ends_with("tests") => 0,
        _ if path.is_dir() => lines(path, extension),
        Some(found) if found == extension => fs::read_to_string(path)
            .unwrap()
            .lines()
            .filter(|line| !line.trim().is_empty())
            .count(),
        _ => 0,
    };
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| of_entry(&entry.unwrap().path()))
        .sum()
}

#[test]
fn assembly_is_under_a_tenth_of_the_drivers_source() {
    let sources = ["driver", "toolbox-sys"].map(|folder| workspace().join(folder));
    let [assembly, rust] = ["s", "rs"].map(|extension| {
        sources
            .iter()
            .map(|folder| lines(folder, extension))
            .sum::<usize>()
    });
    assert!(
        assembly > 0 && assembly * 10 < assembly + rust,
        "{assembly} lines of assembly and {rust} of Rust"
    );
}
