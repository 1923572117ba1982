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

bitflags::bitflags! {
    /// What a model does, and others do not.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Features: u16 {
        /// It has Draft, Normal and Best.
        const QUALITIES = 1 << 0;
        const CLEANS_HEAD = 1 << 1;
        /// An envelope goes in short edge first.
        const TURNS_ENVELOPES = 1 << 2;
        /// It may stop at a page that it dislikes, and then take the same page the cautious way.
        const STOPS_PAGES = 1 << 3;
        /// Without this, that bit of the status means "ready".
        const BUSY_BIT = 1 << 4;
        /// Without this, it may give no name, and gives none before a reset.
        const ALWAYS_GIVES_NAME = 1 << 5;
        /// It is asked `!R` after being set up for Best in black.
        const HEAD_QUESTION = 1 << 6;
        /// It may say at any time that all is printed. With no more paper its buffer reads one
        /// short of empty.
        const SAYS_PRINTED_EARLY = 1 << 7;
        /// At the usual settings, its family's `page_start` is the whole set-up.
        const SET_UP_BY_PAGE = 1 << 8;
    }
}

const LATER: Features = Features::QUALITIES
    .union(Features::CLEANS_HEAD)
    .union(Features::TURNS_ENVELOPES)
    .union(Features::STOPS_PAGES)
    .union(Features::BUSY_BIT)
    .union(Features::ALWAYS_GIVES_NAME);

/// The sub-model that differs from the rest of its dialect, and how.
const COLOR_2200: (u8, Features) = (2, Features::SAYS_PRINTED_EARLY);

/// Up to two letters, filled up with a zero.
pub(crate) type Letters = [u8; 2];
const NONE: Letters = [0; 2];

/// What the models of one [`Dialect`] share.
pub(crate) struct DialectFacts {
    features: Features,
    /// The cautious way fills each block to just under this many bytes.
    pub block_limit: u16,
    /// The set-up's first letters, by medium.
    pub opening: [Letters; 4],
    /// By quality: its middle letters, and its last with a black cartridge and with a colour one.
    pub passes: [Letters; 3],
    pub closing: [[Letters; 3]; 2],
    /// With [`Features::SET_UP_BY_PAGE`]: what starts a page at other settings.
    pub page_start: Letters,
}

const II_FACTS: DialectFacts = DialectFacts {
    features: LATER.union(Features::SET_UP_BY_PAGE),
    block_limit: 0x4000,
    opening: [*b"u\0"; 4],
    passes: [*b"dD", *b"nD", *b"bD"],
    closing: [[NONE; 3]; 2],
    page_start: NONE,
};

const COLOR_1500_FACTS: DialectFacts = DialectFacts {
    features: LATER,
    block_limit: 0x8000,
    opening: [*b"m2", *b"m1", *b"m5", *b"m0"],
    passes: [*b"d\0", *b"nZ", *b"s\0"],
    closing: [[NONE, *b"H\0", NONE]; 2],
    ..II_FACTS
};

/// In the order of [`Dialect`].
static DIALECTS: [DialectFacts; 5] = [
    DialectFacts {
        features: Features::empty(),
        block_limit: 0x2000,
        ..II_FACTS
    },
    II_FACTS,
    DialectFacts {
        opening: [*b"Nu"; 4],
        page_start: *b"L\0",
        ..II_FACTS
    },
    COLOR_1500_FACTS,
    DialectFacts {
        features: LATER.union(Features::HEAD_QUESTION),
        opening: [*b"m2", *b"m0", *b"m0", *b"m0"],
        closing: [[*b"B\0", *b"H\0", *b"B\0"], [*b"H\0"; 3]],
        ..COLOR_1500_FACTS
    },
];

pub static STYLEWRITER_I: &Model = &MODELS[0];
/// What lpstyl takes a printer with an unknown name for.
pub static UNKNOWN: &Model = &MODELS[1];

impl Model {
    /// Whether it is the original StyleWriter. [`Model::has`] says what follows from that.
    pub fn is_first(&self) -> bool {
        self.dialect == Dialect::I
    }

    #[inline(never)]
    pub fn has(&self, feature: Features) -> bool {
        let (sub_model, its_own) = COLOR_2200;
        self.facts().features.intersects(feature)
            || self.sub_model == sub_model && its_own.intersects(feature)
    }

    #[inline(never)]
    pub(crate) fn facts(&self) -> &'static DialectFacts {
        &DIALECTS[self.dialect as usize]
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
