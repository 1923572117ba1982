//! Builds the workspace's IIGS programs for tests.

use iigs_link::{Build, Linked};
use std::path::{Path, PathBuf};

pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// How `make` builds `package`.
pub fn recipe(package: &str) -> Build {
    Build::new(&workspace(), package)
}

/// Builds `package` as `make` does.
pub fn build(package: &str) -> Linked {
    recipe(package)
        .run()
        .unwrap_or_else(|error| panic!("{error}"))
}
