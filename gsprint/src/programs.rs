//! The IIGS programs that `build.rs` built.

use std::sync::LazyLock;

use iigs_disk::File;
use iigs_disk::distribution::{AddOn, Distribution};

macro_rules! built {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

pub static DISTRIBUTION: Distribution = Distribution {
    stylewriter: built!("StyleWriter.RS"),
    silentype: built!("Silentype"),
    spinwriter: built!("Spinwriter"),
    test_page: built!("TestPage"),
};

/// Those that were built. A `GSPRINT_DRIVERS` folder need not have them.
pub static ADD_ONS: LazyLock<Vec<(AddOn, &[u8])>> = LazyLock::new(|| {
    let mut all: Vec<(AddOn, &[u8])> = vec![
        (AddOn::Background, built!("Print.Queue")),
        (AddOn::Pdf, built!("PDF.RS")),
    ];
    all.retain(|(_, load_file)| !load_file.is_empty());
    all
});

pub fn is_carried(wanted: AddOn) -> bool {
    ADD_ONS.iter().any(|&(add_on, _)| add_on == wanted)
}

/// All of the distribution disk, by path.
pub fn files() -> Vec<(String, File)> {
    let add_ons = ADD_ONS
        .iter()
        .map(|(add_on, load_file)| (add_on.path(), add_on.file(load_file)));
    let programs = DISTRIBUTION.files().into_iter().chain(add_ons);
    let mut files = Vec::from_iter(programs.chain(iigs_outlines::supplied_files()));
    files.extend(crate::installer::scripts(&files));
    files
}
