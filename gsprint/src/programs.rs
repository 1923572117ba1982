//! The IIGS programs that `build.rs` built.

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

pub static ADD_ONS: [(AddOn, &[u8]); 2] = [
    (AddOn::Background, built!("Print.Queue")),
    (AddOn::Pdf, built!("PDF.RS")),
];

/// All of the distribution disk, by path.
pub fn files() -> Vec<(String, File)> {
    let add_ons = ADD_ONS.map(|(add_on, load_file)| (add_on.path(), add_on.file(load_file)));
    let programs = DISTRIBUTION.files().into_iter().chain(add_ons);
    programs.chain(iigs_outlines::supplied_files()).collect()
}
