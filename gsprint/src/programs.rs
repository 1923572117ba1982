//! The IIGS programs that `build.rs` built.

use iigs_disk::distribution::Distribution;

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
