//! Runs cargo for the MSP430, with a toolchain that has the library's source.

use crate::error::{self, Error};
use crate::link::link;
use crate::linked::Linked;
use crate::tool::run;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

const TARGET: &str = "msp430-none-elf";

/// `immediate-abort` leaves out the panic messages, and with them `core::fmt`.
const RUSTFLAGS: &str = "-Zunstable-options -Cpanic=immediate-abort";

/// LLVM weighs inlining by MSP430 instructions, each of which becomes several of the 65816's. And
/// Rust's stack is small, so a large frame must not join its caller's.
const OPTIONS_FOR_SIZE: [&str; 8] = [
    "inline-threshold=10",
    "inlinehint-threshold=50",
    "inline-call-penalty=5",
    "inline-max-stacksize=64",
    // With these, more copies go from memory to memory and not through registers.
    "combiner-global-alias-analysis",
    "pre-RA-sched=list-burr",
    // Copying work into a predecessor to keep its result in a register gains nothing here.
    "enable-pre=false",
    "enable-load-pre=false",
];

/// One no_std package to build and link.
///
/// ```no_run
/// let linked = iigs_link::Build::new(".".as_ref(), "testpage").run()?;
/// std::fs::write("TestPage", linked.omf)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Build {
    pub workspace: PathBuf,
    pub package: String,
    /// Must not be the folder of a cargo that is waiting for this build.
    pub target_dir: PathBuf,
    pub opt_level: String,
    /// With commas between them.
    pub features: String,
}

impl Build {
    pub fn new(workspace: &Path, package: &str) -> Self {
        Self {
            workspace: workspace.to_owned(),
            package: package.to_owned(),
            target_dir: workspace.join("target/iigs"),
            opt_level: "s".to_owned(),
            features: String::new(),
        }
    }

    /// Compiles and links the package. A missing tool is named before anything is compiled.
    pub fn run(&self) -> Result<Linked, Error> {
        crate::assemble::check_tools()?;
        link(&self.archive()?)
    }

    /// The package as a static library for the MSP430.
    pub(crate) fn archive(&self) -> Result<Vec<u8>, Error> {
        self.compile(&Toolchain::find()?)
    }

    fn rust_flags(&self) -> String {
        let is_for_size = matches!(self.opt_level.as_str(), "s" | "z");
        let options = OPTIONS_FOR_SIZE.iter().filter(|_| is_for_size);
        options.fold(RUSTFLAGS.to_owned(), |flags, option| {
            format!("{flags} -Cllvm-args=-{option}")
        })
    }

    fn compile(&self, toolchain: &Toolchain) -> Result<Vec<u8>, Error> {
        let target_dir =
            std::path::absolute(&self.target_dir).map_err(Error::file(&self.target_dir))?;
        // Builds with other features write the same archive, so hold them off until it is read.
        std::fs::create_dir_all(&target_dir).map_err(Error::file(&target_dir))?;
        let lock_path = target_dir.join("iigs-link.lock");
        let lock = std::fs::File::create(&lock_path).map_err(Error::file(&lock_path))?;
        lock.lock().map_err(Error::file(&lock_path))?;

        // A profile for each level keeps each one's copy of `core`.
        let profile = format!("iigs-{}", self.opt_level);
        let settings = [
            "inherits='release'".to_owned(),
            "lto='fat'".to_owned(),
            "codegen-units=1".to_owned(),
            "panic='abort'".to_owned(),
            match self.opt_level.parse::<u8>() {
                Ok(level) => format!("opt-level={level}"),
                Err(_) => format!("opt-level='{}'", self.opt_level),
            },
        ];
        let mut cargo = Command::new(&toolchain.cargo);
        for (name, _) in std::env::vars_os().filter(|(name, _)| is_set_by_outer_cargo(name)) {
            cargo.env_remove(name);
        }
        cargo
            .current_dir(&self.workspace)
            .env("RUSTC", &toolchain.rustc)
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTFLAGS", self.rust_flags())
            .args([
                "rustc",
                "--quiet",
                "--lib",
                "--crate-type",
                "staticlib",
                "-Zbuild-std=core",
            ])
            .args(["--target", TARGET, "--profile", &profile])
            .args(["--package", &self.package, "--features", &self.features])
            .arg("--target-dir")
            .arg(&target_dir);
        for setting in settings {
            cargo
                .arg("--config")
                .arg(format!("profile.{profile}.{setting}"));
        }
        run("cargo", &mut cargo)?;
        let archive = format!("lib{}.a", self.package.replace('-', "_"));
        error::read(&target_dir.join(TARGET).join(profile).join(archive))
    }
}

/// A build script, a test or clippy passes on settings that are meant for the host.
fn is_set_by_outer_cargo(name: &OsString) -> bool {
    let name = name.to_string_lossy();
    [
        "CARGO_ENCODED_",
        "CARGO_CFG_",
        "CARGO_FEATURE_",
        "CARGO_PROFILE_",
        "RUSTC_",
        "CLIPPY_",
        "LD_LIBRARY_PATH",
    ]
    .iter()
    .any(|prefix| name.starts_with(prefix))
}

struct Toolchain {
    cargo: PathBuf,
    rustc: PathBuf,
}

impl Toolchain {
    /// The default toolchain if it has `rust-src`, or else the distribution's.
    fn find() -> Result<Self, Error> {
        ["", "/usr/bin"]
            .into_iter()
            .map(|folder| Self { cargo: Path::new(folder).join("cargo"), rustc: Path::new(folder).join("rustc") })
            .find(Self::has_library_source)
            .ok_or(Error::MissingTool {
                tool: "the Rust library's source",
                install: "`rustup component add rust-src` or, on Debian, `apt-get install rustc-web cargo-web rust-web-src`",
            })
    }

    fn has_library_source(&self) -> bool {
        let sysroot = Command::new(&self.rustc)
            .args(["--print", "sysroot"])
            .env_remove("LD_LIBRARY_PATH")
            .output();
        sysroot.is_ok_and(|output| {
            Path::new(String::from_utf8_lossy(&output.stdout).trim())
                .join("lib/rustlib/src/rust/library/core")
                .is_dir()
        })
    }
}
