//! What differs between the models. `docs/models.md` says which driver vouches for each entry.

use stylewriter_page::halftone::Gain;
use stylewriter_page::row::{LEFT_BYTES, PAGE_BYTES};

/// How a model goes on once it has paper again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    CarriesOn,
    /// It must be reset, and sent the page again.
    Reset,
    /// It must be told to resume.
    Resume,
}

/// Which set-up commands a model takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    I,
    II,
    Sw1200,
    Color1500,
    /// And the 2400 and 2500.
    Color2200,
}

/// Masks for the replies to the two status questions: general, then errors.
pub type StatusBits = [u8; 2];

/// What several models share.
#[derive(Debug, PartialEq, Eq)]
pub struct Family {
    /// Sent before each page at the usual settings, after any choice of feed and resolution.
    pub page_start: &'static [u8],
    /// What a 2200, 2400 or 2500 is sent once for plain paper: Normal, then Best in black.
    pub qualities: [&'static [u8]; 2],
    /// Takes Apple's codes for manual feed and for 180 dpi.
    pub has_feed_and_draft: bool,
    pub can_hold_colour: bool,
    /// Each row is sent as its difference from the one before.
    pub xors_rows: bool,
    pub takes_repeat_codes: bool,
    /// The blank bytes that are sent to the left of the page, and the width of a whole row.
    pub left_bytes: u8,
    pub row_bytes: u16,
    /// The dots of the paper's length that it is never asked to print; 0 for no limit of its own.
    pub unprinted_length: u16,
    /// The bytes in one step of the buffer's reading.
    pub buffer_unit: u16,
    pub recovery: Recovery,
    /// In the general status: set when all is well.
    pub ready_bit: u8,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Model {
    pub name: &'static str,
    /// Its reply to `?`, without the carriage return, and its sub-model if it has one.
    pub ident: &'static [u8],
    pub sub_model: u8,
    pub family: &'static Family,
    /// The buffer's reading when empty: with a black cartridge, and with a colour one.
    pub empty: [u8; 2],
    pub broken: StatusBits,
    /// In the general status.
    pub door_open: u8,
    pub gain: Gain,
    pub dialect: Dialect,
}

const FIRST: Family = Family {
    page_start: b"",
    qualities: [b"", b""],
    has_feed_and_draft: true,
    can_hold_colour: false,
    xors_rows: false,
    takes_repeat_codes: true,
    left_bytes: 0,
    row_bytes: PAGE_BYTES as u16,
    unprinted_length: 0,
    buffer_unit: 64,
    recovery: Recovery::CarriesOn,
    ready_bit: 0x01,
};

const BLACK: Family = Family {
    page_start: b"nuA",
    has_feed_and_draft: false,
    xors_rows: true,
    takes_repeat_codes: false,
    unprinted_length: 181,
    buffer_unit: 256,
    recovery: Recovery::Reset,
    ready_bit: 0,
    ..FIRST
};

const COLOUR: Family = Family {
    page_start: b"L",
    qualities: [b"m2nZAH", b"m2sAB"],
    can_hold_colour: true,
    takes_repeat_codes: true,
    left_bytes: LEFT_BYTES as u8,
    row_bytes: 365,
    recovery: Recovery::Resume,
    ..BLACK
};

const II: Model = Model {
    name: "StyleWriter II",
    ident: b"SW",
    sub_model: 0,
    family: &BLACK,
    empty: [0xF8; 2],
    broken: [0x04, 0x79],
    door_open: 0,
    gain: Gain::Heavy,
    dialect: Dialect::II,
};

const COLOR_2400: Model = Model {
    name: "Color StyleWriter 2400",
    ident: b"CS",
    sub_model: 1,
    family: &COLOUR,
    empty: [0xF8; 2],
    broken: [0x86, 0x7B],
    door_open: 0x40,
    gain: Gain::Slight,
    dialect: Dialect::Color2200,
};

pub static MODELS: [Model; 7] = [
    Model {
        name: "StyleWriter",
        ident: b"IJ10",
        family: &FIRST,
        empty: [0xA0; 2],
        broken: [0x02, 0xD9],
        dialect: Dialect::I,
        ..II
    },
    II,
    Model {
        name: "StyleWriter 1200",
        ident: b"SW3",
        dialect: Dialect::Sw1200,
        ..II
    },
    COLOR_2400,
    Model {
        name: "Color StyleWriter 1500",
        sub_model: 4,
        empty: [0x9F, 0x87],
        broken: [0x84, 0x79],
        door_open: 0,
        gain: Gain::Heavy,
        dialect: Dialect::Color1500,
        ..COLOR_2400
    },
    Model {
        name: "Color StyleWriter 2200",
        sub_model: 2,
        empty: [0xA3; 2],
        ..COLOR_2400
    },
    Model {
        name: "Color StyleWriter 2500",
        sub_model: 5,
        empty: [0x80; 2],
        ..COLOR_2400
    },
];

pub static STYLEWRITER_I: &Model = &MODELS[0];
/// What lpstyl takes a printer with an unknown name for.
pub static UNKNOWN: &Model = &MODELS[1];

impl Model {
    /// The later ones have qualities, clean their heads on command, and feed an envelope short
    /// edge first.
    pub fn is_first(&self) -> bool {
        self.dialect == Dialect::I
    }

    /// A 2200 may say at any time that all is printed. With no more paper its buffer reads one
    /// short of empty.
    pub(crate) fn is_2200(&self) -> bool {
        self.sub_model == 2
    }

    /// The first model with this name, which is also the one that an unknown sub-model counts as.
    pub fn named(ident: &[u8]) -> Option<&'static Self> {
        MODELS.iter().find(|model| model.ident == ident)
    }

    pub fn with_sub_model(&'static self, sub_model: u8) -> &'static Self {
        MODELS
            .iter()
            .find(|model| model.family.can_hold_colour && model.sub_model == sub_model)
            .unwrap_or(self)
    }
}

/// A model, and the cartridge that is in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Printer {
    pub model: &'static Model,
    pub has_colour: bool,
}

impl Printer {
    pub(crate) fn empty_reading(self) -> u8 {
        self.model.empty[usize::from(self.has_colour)]
    }
}
