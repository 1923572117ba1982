//! Sheets in memory, and an independent account of what they should show.

use silentype_core::*;
use std::collections::BTreeSet;
use std::convert::Infallible;

pub const LETTER: u16 = 3776;
/// Printer dots at the left of head step 0.
pub const MARGIN: usize = 192;

#[derive(Default, PartialEq)]
pub struct Paper {
    pub sheets: Vec<Vec<Row>>,
    /// Rows that were built, however often each was repeated.
    pub built: usize,
    open: Vec<Row>,
}

impl Output for Paper {
    type Error = Infallible;

    fn rows(&mut self, row: &Row, count: u16) -> Result<(), Infallible> {
        assert_ne!(count, 0);
        self.built += 1;
        self.open.extend(vec![*row; count.into()]);
        Ok(())
    }

    fn blank(&mut self, count: u16) -> Result<(), Infallible> {
        assert_ne!(count, 0);
        self.open.extend(vec![[0; ROW_BYTES]; count.into()]);
        Ok(())
    }

    fn end_sheet(&mut self) -> Result<(), Infallible> {
        assert!(self.open.len() <= LETTER.into(), "the sheet overflowed");
        assert!(self.open.iter().any(|row| *row != [0; ROW_BYTES]));
        self.sheets.push(std::mem::take(&mut self.open));
        Ok(())
    }
}

/// Printer dots, as row and column.
pub type Ink = BTreeSet<(usize, usize)>;

impl Paper {
    pub fn ink(&self, sheet: usize) -> Ink {
        let bytes = self.sheets[sheet].iter().enumerate().flat_map(|(y, row)| {
            row.iter()
                .enumerate()
                .filter(|(_, byte)| **byte != 0)
                .map(move |(x, &byte)| (y, x, byte))
        });
        let dots = |(y, x, byte): (usize, usize, u8)| {
            (0..8)
                .filter(move |bit| byte & 0x80 >> bit != 0)
                .map(move |bit| (y, x * 8 + bit))
        };
        bytes.flat_map(dots).collect()
    }

    #[track_caller]
    pub fn shows(&self, expected: &Expected) {
        assert_eq!(self.sheets.len(), 1);
        let ink = self.ink(0);
        assert_eq!(ink.difference(&expected.ink).next(), None, "stray ink");
        assert_eq!(expected.ink.difference(&ink).next(), None, "missing ink");
    }

    #[track_caller]
    pub fn is_like(&self, other: &Paper) {
        assert!(!self.sheets.is_empty());
        assert!(self.sheets == other.sheets, "the sheets differ");
    }
}

pub struct Job {
    pub printer: Box<Silentype>,
    pub paper: Paper,
}

impl Job {
    pub fn new(options: Options) -> Self {
        let mut printer = Box::new(Silentype::new());
        printer.start(Config::DEFAULT, options, LETTER);
        Self {
            printer,
            paper: Paper::default(),
        }
    }

    pub fn write(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        for &byte in text.as_ref() {
            let Ok(()) = self.printer.write(byte, &mut self.paper);
        }
        self
    }

    pub fn close(&mut self) -> Paper {
        let Ok(()) = self.printer.end_sheet(&mut self.paper);
        std::mem::take(&mut self.paper)
    }
}

/// Prints with the default options.
pub fn print(text: impl AsRef<[u8]>) -> Paper {
    Job::new(Options::DEFAULT).write(text).close()
}

/// Prints with nothing added to the guide.
pub fn strictly(text: impl AsRef<[u8]>) -> Paper {
    Job::new(Options::empty()).write(text).close()
}

#[derive(Clone, Copy)]
pub struct Type {
    pub font: usize,
    /// Columns, counted from 1 as in the guide.
    pub doubled: &'static [usize],
    pub bold: bool,
    pub gap: usize,
    pub dot: usize,
}

pub const PLAIN: Type = Type {
    font: 0,
    doubled: &[],
    bold: false,
    gap: 1,
    dot: 5,
};

/// A character's columns, read from the drawing of its font.
pub fn glyph(font: usize, code: u8) -> Vec<Vec<bool>> {
    let drawing = [
        include_str!("../../fonts/standard.txt"),
        include_str!("../../fonts/compact.txt"),
        include_str!("../../fonts/roman.txt"),
    ][font];
    let band = usize::from(code - 32) / 16;
    let place = usize::from(code) % 16;
    let lines = drawing.lines().filter(|line| line.starts_with(['#', '.']));
    let rows: Vec<&str> = lines
        .skip(band * 7)
        .take(7)
        .map(|line| line.split(' ').nth(place).unwrap())
        .collect();
    (0..rows[0].len())
        .map(|x| rows.iter().map(|row| row.as_bytes()[x] == b'#').collect())
        .collect()
}

#[derive(Default)]
pub struct Expected {
    ink: Ink,
}

impl Expected {
    /// Plain lines at the default margin and spacing.
    pub fn lines(text: &str) -> Self {
        let mut page = Self::default();
        for (line, text) in text.split('\n').enumerate() {
            page.put(12, 6 * line, PLAIN, text);
        }
        page
    }

    /// One of the head's dots, `x` head steps across and `y` motor steps down.
    pub fn dot(&mut self, x: usize, y: usize, row: usize, size: usize) {
        let top = y * 7 / 2 * 5 / 2 + 5 * row;
        self.ink
            .extend((0..size * size).map(|n| (top + n / size, MARGIN + 5 * x + n % size)));
    }

    /// Returns where the next character would go.
    pub fn put(&mut self, mut x: usize, y: usize, style: Type, text: &str) -> usize {
        for code in text.bytes() {
            for (column, dots) in (1..).zip(glyph(style.font, code)) {
                for _ in 0..=usize::from(style.doubled.contains(&column)) {
                    for row in (0..7).filter(|&row| dots[row]) {
                        self.dot(x, y, row, style.dot);
                        self.dot(x + usize::from(style.bold), y, row, style.dot);
                    }
                    x += 1;
                }
            }
            x += style.gap + usize::from(style.bold);
        }
        x
    }
}
