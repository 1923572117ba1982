//! Gathers the IIGS programs that gsprint carries.

use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result};

const PREBUILT: &str = "GSPRINT_DRIVERS";

fn main() -> Result<()> {
    println!("cargo::rerun-if-env-changed={PREBUILT}");
    let out = PathBuf::from(env::var_os("OUT_DIR").context("OUT_DIR is not set")?);
    for name in ["StyleWriter.RS", "TestPage", "Silentype", "Spinwriter"] {
        let bytes = match env::var_os(PREBUILT) {
            Some(folder) => {
                let path = PathBuf::from("..").join(folder).join(name);
                println!("cargo::rerun-if-changed={}", path.display());
                fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?
            }
            // Empty until the drivers' packages exist.
            None => Vec::new(),
        };
        fs::write(out.join(name), bytes)?;
    }
    Ok(())
}
