//! Scripts for Apple's Installer, in the format of Apple IIGS Technical Note 64.

use iigs_disk::File;
use iigs_disk::distribution::{AddOn, Program, VOLUME_NAME};

/// The file type and auxiliary type that the Finder opens with the Installer.
const SCRIPT_TYPE: (u8, u16) = (0xB0, 0x0017);
const VERSION: &str = env!("CARGO_PKG_VERSION");
const LOSES_SETTINGS: &str =
    "Restart afterwards. It replaces any settings stored in an older copy.";

/// A script for each product that is among the disk's `files`.
pub fn scripts(files: &[(String, File)]) -> Vec<(String, File)> {
    let products = [
        (
            vec![Program::StyleWriter.path(), "System/Outlines/".into()],
            "the StyleWriter printer driver and its fonts. Choose it in DC Printer afterwards."
                .into(),
        ),
        (
            vec![AddOn::Pdf.path()],
            "the driver that prints to PDF files. Choose it in DC Printer afterwards.".into(),
        ),
        (
            vec![AddOn::Background.path()],
            "background printing for StyleWriter.RS. Restart afterwards.".into(),
        ),
        (
            vec![Program::Silentype.path()],
            format!("the device .SILENTYPE, which prints text on a StyleWriter. {LOSES_SETTINGS}"),
        ),
        (
            vec![Program::Spinwriter.path()],
            format!("the device .SPINWRITER, for a NEC Spinwriter. {LOSES_SETTINGS}"),
        ),
        (
            vec![Program::TestPage.path()],
            "the program that prints a test page, at the top of the disk.".into(),
        ),
    ];
    let script_for = |(parts, help): (Vec<String>, String)| {
        let paths = files.iter().map(|(path, _)| path.as_str());
        let paths =
            Vec::from_iter(paths.filter(|path| parts.iter().any(|part| path.starts_with(part))));
        let name = paths.first()?.rsplit('/').next()?;
        Some((format!("Scripts/{name}"), script(name, &help, &paths)))
    };
    products.into_iter().filter_map(script_for).collect()
}

fn script(name: &str, help: &str, paths: &[&str]) -> File {
    // The files go under the Root of a disk, and may be Removed. If the source disk is absent, a
    // folder with its name is looked for 2 levels above the script.
    let mut text = format!(
        "SCRIPT\r\rV2.00\r\rRR2\r\r{name} {VERSION}\rThis installs {help}\\\\\r:{VOLUME_NAME}"
    );
    for path in paths {
        let path = path.replace('/', ":");
        // The Installer wants 16 bytes for itself. 1 means copy on installing and delete on removing.
        text += &format!("~:::Workspace:::\r1\r\r\r\r{path}\r{path}\r");
    }
    File::new(SCRIPT_TYPE.0, SCRIPT_TYPE.1, text + "~~\r")
}
