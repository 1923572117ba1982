//! The buffer, the print head that drains it, and the sheets that come out.

use std::collections::VecDeque;
use std::time::Duration;

use crate::Page;

const NANOS_PER_SECOND: u128 = 1_000_000_000;
/// By a printer that waits for more rows to fill a pass of its head.
const KEPT_BYTES: usize = 2048;

pub(super) enum Work {
    /// The rows that follow go on this blank page.
    Begin(Page),
    /// Rows, and the bytes of the buffer that they still take up.
    Rows {
        rows: Vec<Vec<u8>>,
        bytes: usize,
    },
    Eject,
}

#[derive(Default)]
pub(super) struct Mechanism {
    drain_rate: Option<u32>,
    queue: VecDeque<Work>,
    buffered: usize,
    /// Progress towards the next byte, in billionths of a byte.
    progress: u128,
    sheet: Option<Page>,
    pub pages: Vec<Page>,
    pub cut_pages: Vec<Page>,
    /// For each cut page, how many of `pages` came out before it.
    cut_after: Vec<usize>,
}

/// A sheet that has left the printer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sheet {
    pub page: Page,
    /// False if a reset, a fault or the end of the stream cut it off.
    pub complete: bool,
}

impl Mechanism {
    pub fn new(drain_rate: Option<u32>) -> Self {
        Self {
            drain_rate,
            ..Self::default()
        }
    }

    pub fn buffered(&self) -> usize {
        self.buffered
    }

    pub fn is_idle(&self) -> bool {
        self.queue.is_empty()
    }

    /// How many pages have arrived to their end but are not out yet.
    pub fn pages_waiting(&self) -> usize {
        self.queue
            .iter()
            .filter(|work| matches!(work, Work::Eject))
            .count()
    }

    /// The page under the print head.
    pub fn sheet(&self) -> Option<&Page> {
        self.sheet.as_ref()
    }

    pub fn push(&mut self, work: Work) {
        if let Work::Rows { bytes, .. } = work {
            self.buffered += bytes;
        }
        self.queue.push_back(work);
    }

    /// Prints for `elapsed`. Returns false if it has rows to print and no paper for them.
    pub fn run(&mut self, elapsed: Duration, has_paper: bool, keeps_last: bool) -> bool {
        let mut budget = self.drain_rate.map_or(usize::MAX, |rate| {
            self.progress += elapsed.as_nanos() * u128::from(rate);
            let whole = self.progress / NANOS_PER_SECOND;
            self.progress %= NANOS_PER_SECOND;
            whole.try_into().unwrap_or(usize::MAX)
        });
        if keeps_last && matches!(self.queue.back(), Some(Work::Rows { .. })) {
            budget = budget.min(self.buffered.saturating_sub(KEPT_BYTES));
        }
        while let Some(work) = self.queue.front_mut() {
            if let Work::Rows { bytes, .. } = work {
                if !has_paper {
                    return false;
                }
                let printed = budget.min(*bytes);
                budget -= printed;
                self.buffered -= printed;
                *bytes -= printed;
                if *bytes > 0 {
                    break;
                }
            }
            match (self.queue.pop_front(), &mut self.sheet) {
                (Some(Work::Begin(page)), _) => self.sheet = Some(page),
                (Some(Work::Rows { rows, .. }), Some(sheet)) => {
                    rows.iter().for_each(|row| sheet.push_row(row));
                }
                _ => self.pages.extend(self.sheet.take()),
            }
        }
        true
    }

    /// Empties the buffer, and ejects the sheet if anything is printed on it.
    pub fn abandon(&mut self) {
        self.queue.clear();
        self.buffered = 0;
        if let Some(page) = self.sheet.take().filter(|page| page.height() > 0) {
            self.cut_pages.push(page);
            self.cut_after.push(self.pages.len());
        }
    }

    pub fn take_sheets(&mut self) -> Vec<Sheet> {
        let mut sheets: Vec<_> = self
            .pages
            .drain(..)
            .map(|page| Sheet {
                page,
                complete: true,
            })
            .collect();
        for (page, place) in self.cut_pages.drain(..).zip(self.cut_after.drain(..)).rev() {
            sheets.insert(
                place,
                Sheet {
                    page,
                    complete: false,
                },
            );
        }
        sheets
    }
}
