//! A PDF, as qpdf, poppler and Ghostscript see it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

pub struct Pdf {
    pub path: PathBuf,
    pub bytes: usize,
}

pub struct Picture {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.width + x]
    }
}

/// It panics if a program fails or warns.
impl Pdf {
    pub fn check(path: PathBuf, bytes: &[u8]) -> Self {
        fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| fs::write(&path, bytes))
            .expect("the file can be written");
        let pdf = Self {
            path,
            bytes: bytes.len(),
        };
        pdf.run("qpdf --check FILE");
        pdf
    }

    fn run(&self, line: &str) -> Vec<u8> {
        let mut words = line.split(' ');
        let mut command = Command::new(words.next().expect("there is a first word"));
        command.args(words.map(|word| {
            if word == "FILE" {
                self.path.as_os_str()
            } else {
                word.as_ref()
            }
        }));
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("{line}: {error}"));
        let warnings = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && warnings.is_empty(),
            "{line}, for {}: {warnings}",
            self.path.display()
        );
        output.stdout
    }

    /// What a command line prints, in which FILE stands for the file.
    pub fn ask(&self, line: &str) -> String {
        String::from_utf8_lossy(&self.run(line)).into()
    }

    /// A line of `pdfinfo`'s.
    pub fn information(&self, name: &str) -> String {
        let lines = self.ask("pdfinfo FILE");
        let value = lines
            .lines()
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(':'));
        value.unwrap_or_default().trim().into()
    }

    pub fn pages(&self) -> usize {
        self.information("Pages")
            .parse()
            .expect("pdfinfo counts pages")
    }

    /// With one space between its words.
    pub fn text(&self) -> String {
        let text = self.ask("pdftotext -layout FILE -");
        Vec::from_iter(text.split_ascii_whitespace()).join(" ")
    }

    /// Each word, with its left and right edges in points.
    pub fn words(&self) -> Vec<(String, f64, f64)> {
        let word = |line: &str| {
            let parts = Vec::from_iter(line.trim().strip_prefix("<word ")?.split('"'));
            let text = parts[8].strip_prefix('>')?.strip_suffix("</word>")?;
            Some((text.into(), parts[1].parse().ok()?, parts[5].parse().ok()?))
        };
        self.ask("pdftotext -bbox FILE -")
            .lines()
            .filter_map(word)
            .collect()
    }

    /// Of a page, from 1: the `size` in dots that starts a quarter of an inch from its corner.
    pub fn render(
        &self,
        page: usize,
        [across, down]: [usize; 2],
        [width, height]: [usize; 2],
    ) -> Picture {
        let left = across / 4;
        let top = down / 4;
        let file = self.run(&format!("pdftoppm -f {page} -l {page} -rx {across} -ry {down} -x {left} -y {top} -W {width} -H {height} FILE"));
        let pixels = file[file.len() - 3 * width * height..].as_chunks().0.into();
        Picture { width, pixels }
    }
}
