//! Builds the IIGS programs that gsprint carries, or takes them from `$GSPRINT_DRIVERS`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// Each program's package and file name.
const PROGRAMS: [(&str, &str); 6] = [
    ("stylewriter", "StyleWriter.RS"),
    ("background", "Print.Queue"),
    ("pdf", "PDF.RS"),
    ("testpage", "TestPage"),
    ("silentype", "Silentype"),
    ("spinwriter", "Spinwriter"),
];
/// The first release had neither, so a folder of prebuilt programs may lack them.
const OPTIONAL: [&str; 2] = ["Print.Queue", "PDF.RS"];
/// What they are built from. Cargo watches the linker by itself.
const SOURCES: [&str; 4] = ["driver", "testpage", "toolbox-sys", "Cargo.lock"];
const PREBUILT: &str = "GSPRINT_DRIVERS";

fn main() -> ExitCode {
    match gather() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

fn gather() -> Result<()> {
    let folder = |variable| env::var_os(variable).map(PathBuf::from).context(variable);
    let workspace = folder("CARGO_MANIFEST_DIR")?.with_file_name("");
    let out = folder("OUT_DIR")?;
    println!("cargo::rerun-if-env-changed={PREBUILT}");
    let prebuilt = env::var_os(PREBUILT).filter(|folder| !folder.is_empty());
    if prebuilt.is_none() {
        for source in SOURCES {
            watch(&workspace.join(source));
        }
    }
    for (package, name) in PROGRAMS {
        let load_file = match &prebuilt {
            Some(folder)
                if OPTIONAL.contains(&name) && !workspace.join(folder).join(name).exists() =>
            {
                watch(&workspace.join(folder));
                println!("cargo::warning={PREBUILT} has no {name}, so gsprint will not carry it");
                Vec::new()
            }
            Some(folder) => read_prebuilt(&workspace.join(folder).join(name))?,
            None => build(&workspace, package, &out)?,
        };
        fs::write(out.join(name), load_file)?;
    }
    Ok(())
}

fn read_prebuilt(path: &Path) -> Result<Vec<u8>> {
    watch(path);
    let name = path.display();
    let bytes = fs::read(path).with_context(|| format!("{PREBUILT}: cannot read {name}"))?;
    ensure!(!bytes.is_empty(), "{PREBUILT}: {name} is empty");
    Ok(bytes)
}

fn build(workspace: &Path, package: &str, out: &Path) -> Result<Vec<u8>> {
    let mut build = iigs_link::Build::new(workspace, package);
    // `out` is TARGET/PROFILE/build/PACKAGE/out. Going up to TARGET lets the programs, every
    // profile and clippy share one build of `core`.
    build.target_dir = out.ancestors().nth(4).unwrap_or(out).join("iigs");
    let linked = build.run();
    Ok(linked
        .with_context(|| format!("cannot build {package}"))?
        .omf)
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}
