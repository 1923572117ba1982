//! How the printer is to lay a page's dots down. The dots themselves are the same.

use crate::record;
use toolbox_sys::print::PrintRecord;

/// Among the print record's private words. Apple's driver and format version 1 leave them 0.
const QUALITY_WORD: usize = 15;
const MEDIUM_WORD: usize = 16;
const WAY_WORD: usize = 17;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quality {
    Draft,
    #[default]
    Normal,
    Best,
}

impl Quality {
    pub const ALL: [Self; 3] = [Self::Draft, Self::Normal, Self::Best];
    /// As the record numbers them.
    const STORED: [Self; 3] = [Self::Normal, Self::Draft, Self::Best];

    pub fn of(record: &PrintRecord) -> Self {
        let number = usize::from(record.private_x[QUALITY_WORD]);
        Self::STORED.get(number).copied().unwrap_or_default()
    }

    /// `number` is the choice's place in the list.
    pub fn choose(record: &mut PrintRecord, number: u16) {
        let stored = Self::STORED
            .iter()
            .position(|&quality| quality as u16 == number);
        record.private_x[QUALITY_WORD] = stored.unwrap_or(0) as u16;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Medium {
    #[default]
    Plain,
    Coated,
    Glossy,
    Transparency,
}

impl Medium {
    pub const ALL: [Self; 4] = [Self::Plain, Self::Coated, Self::Glossy, Self::Transparency];

    pub fn of(record: &PrintRecord) -> Self {
        let number = usize::from(record.private_x[MEDIUM_WORD]);
        Self::ALL.get(number).copied().unwrap_or_default()
    }

    /// `number` is the choice's place in the list.
    pub fn choose(record: &mut PrintRecord, number: u16) {
        record.private_x[MEDIUM_WORD] = number;
    }
}

/// How a page is sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Way {
    #[default]
    Usual,
    /// Just as lpstyl sends it, which is slower but has printed on real printers.
    Cautious,
}

impl Way {
    /// Any number that is not known means the usual way.
    pub fn numbered(number: u16) -> Self {
        if number == Self::Cautious as u16 {
            Self::Cautious
        } else {
            Self::Usual
        }
    }

    pub fn of(record: &PrintRecord) -> Self {
        Self::numbered(record.private_x[WAY_WORD])
    }

    /// `number` is the choice's place in the list.
    pub fn choose(record: &mut PrintRecord, number: u16) {
        record.private_x[WAY_WORD] = number;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finish {
    pub quality: Quality,
    pub medium: Medium,
    /// Models after the I take one short edge first.
    pub is_envelope: bool,
}

impl Finish {
    pub const USUAL: Self = Self {
        quality: Quality::Normal,
        medium: Medium::Plain,
        is_envelope: false,
    };

    pub fn of(record: &PrintRecord) -> Self {
        Self {
            quality: Quality::of(record),
            medium: Medium::of(record),
            is_envelope: record.paper_type == record::ENVELOPE,
        }
    }
}
