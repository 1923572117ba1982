//! Decodes the coded rows of one rectangle.

use super::command::Rectangle;
use super::model::{Family, Model};
use crate::{Fault, Ink};

pub(super) const BLANK_ROW: u8 = 0x80;
pub(super) const REPEAT_ROW: u8 = 0xC0;

const COUNT_MASK: u8 = 0x3F;
const LITERAL: u8 = 0x00;
const REPEATED_BYTE: u8 = 0x40;
const WHITE_RUN: u8 = 0x80;

pub(super) struct RowDecoder {
    model: Model,
    area: Rectangle,
    /// The bytes in one plane of one of the page's rows.
    page_bytes: usize,
    next_row: usize,
    /// The row before, plane after plane. Empty at the top of the rectangle.
    previous: Vec<u8>,
}

/// The part of a block that is not decoded yet.
struct Codes<'a> {
    data: &'a [u8],
    offset: u64,
}

impl<'a> Codes<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Fault> {
        let (taken, rest) = self
            .data
            .split_at_checked(count)
            .ok_or_else(|| Fault::new(self.offset, "the block ends in the middle of a row"))?;
        self.data = rest;
        self.offset += count as u64;
        Ok(taken)
    }

    fn take_if(&mut self, code: u8) -> bool {
        self.data.first() == Some(&code) && self.take(1).is_ok()
    }
}

impl RowDecoder {
    /// `area` starts on a byte boundary and lies within `page_width` dots.
    pub fn new(model: Model, area: Rectangle, page_width: usize) -> Self {
        Self {
            model,
            area,
            page_bytes: page_width.div_ceil(8),
            next_row: area.top.into(),
            previous: Vec::new(),
        }
    }

    pub fn area(&self) -> Rectangle {
        self.area
    }

    pub fn next_row(&self) -> usize {
        self.next_row
    }

    pub fn is_full(&self) -> bool {
        self.next_row > self.area.bottom.into()
    }

    /// The rows of a block whose data starts at `offset`, each widened to the page.
    pub fn decode(&mut self, offset: u64, data: &[u8]) -> Result<Vec<Vec<u8>>, Fault> {
        let mut codes = Codes { data, offset };
        let mut rows = Vec::new();
        while !codes.data.is_empty() {
            if self.is_full() {
                let reason = format!("a row past the rectangle's last, {}", self.area.bottom);
                return Err(Fault::new(codes.offset, reason));
            }
            self.previous = self.row(&mut codes)?;
            rows.push(self.widen(&self.previous));
            self.next_row += 1;
        }
        Ok(rows)
    }

    fn dots(&self) -> usize {
        usize::from(self.area.right - self.area.left) + 1
    }

    fn plane_bytes(&self) -> usize {
        self.dots().div_ceil(8)
    }

    fn row(&self, codes: &mut Codes) -> Result<Vec<u8>, Fault> {
        let is_original = self.model.facts().family == Family::Original;
        let offset = codes.offset;
        if codes.take_if(REPEAT_ROW) {
            return if !is_original {
                Err(self.unknown_to_model(offset, "a lone $C0"))
            } else if self.previous.is_empty() {
                Err(Fault::new(
                    offset,
                    "a lone $C0 at the top of a rectangle has no row to repeat",
                ))
            } else {
                Ok(self.previous.clone())
            };
        }
        let mut row = Vec::new();
        for _ in 0..if self.area.colour { Ink::ALL.len() } else { 1 } {
            self.plane(codes, &mut row)?;
        }
        if !is_original {
            row.iter_mut()
                .zip(&self.previous)
                .for_each(|(byte, above)| *byte ^= above);
        }
        Ok(row)
    }

    fn plane(&self, codes: &mut Codes, row: &mut Vec<u8>) -> Result<(), Fault> {
        let end = row.len() + self.plane_bytes();
        if codes.take_if(BLANK_ROW) {
            row.resize(end, 0);
        }
        while row.len() < end {
            let offset = codes.offset;
            let code = codes.take(1)?[0];
            let count = code & COUNT_MASK;
            if count == 0 || count == COUNT_MASK {
                return Err(Fault::new(
                    offset,
                    format!("${code:02X} is not a row code here"),
                ));
            }
            let new_length = row.len() + usize::from(count);
            if new_length > end {
                let reason = format!(
                    "a row longer than the rectangle's {} bytes",
                    self.plane_bytes()
                );
                return Err(Fault::new(offset, reason));
            }
            match code & !COUNT_MASK {
                LITERAL => row.extend_from_slice(codes.take(count.into())?),
                REPEATED_BYTE if self.model.facts().family == Family::Black => {
                    return Err(self.unknown_to_model(offset, &format!("the row code ${code:02X}")));
                }
                REPEATED_BYTE => row.resize(new_length, codes.take(1)?[0]),
                WHITE_RUN => row.resize(new_length, 0x00),
                _ => row.resize(new_length, 0xFF),
            }
        }
        Ok(())
    }

    fn unknown_to_model(&self, offset: u64, what: &str) -> Fault {
        Fault::new(
            offset,
            format!("no known driver sends {what} to a {}", self.model),
        )
    }

    fn widen(&self, row: &[u8]) -> Vec<u8> {
        let indent = usize::from(self.area.left) / 8;
        let bytes = self.plane_bytes();
        let mut wide = vec![0; row.len() / bytes * self.page_bytes];
        for (target, plane) in wide.chunks_mut(self.page_bytes).zip(row.chunks(bytes)) {
            target[indent..][..bytes].copy_from_slice(plane);
            // The last byte may reach past the rectangle's right edge.
            target[indent + bytes - 1] &= 0xFF << (bytes * 8 - self.dots());
        }
        wide
    }
}
