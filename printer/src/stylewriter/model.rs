//! What differs between the seven StyleWriters. `docs/virtual-printer.md` gives the sources.

use std::fmt;
use std::time::Duration;

use super::temperament::Temperament;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    I,
    II,
    Sw1200,
    Color1500,
    Color2200,
    Color2400,
    Color2500,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cartridge {
    Black,
    /// Colour and black. Only a colour model takes one.
    Colour,
}

/// The three dialects of the protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Original,
    Black,
    Colour,
}

pub(super) struct Facts {
    pub name: &'static str,
    pub family: Family,
    pub ident: &'static [u8],
    /// The reply to `!p`.
    pub sub_model: Option<u8>,
    /// The reply to `!B` when the buffer is empty.
    pub empty: u8,
    /// The bytes that each step of that reply stands for.
    pub unit: usize,
    /// A block's data stays below this.
    pub block_limit: usize,
    /// The printable width and the left margin, in dots at 360 dpi.
    pub width: usize,
    pub left_margin: usize,
    pub immediate_letters: &'static [u8],
    pub setup_letters: &'static [u8],
    /// How long it is deaf after a reset, if it is slow to wake.
    pub waking: Duration,
    /// What lpstyl asks it between two pages.
    pub after_page: &'static str,
    pub senses_cartridge: bool,
    pub senses_door_and_ink: bool,
    /// Loading paper clears the error, without a command.
    pub notices_paper: bool,
    /// A rectangle's width need not be whole bytes.
    pub takes_any_width: bool,
    /// Its buffer never reads quite empty while it has no paper.
    pub reads_short_without_paper: bool,
    /// The reply to `!B` when the buffer is empty, if a colour cartridge changes that.
    pub empty_in_colour: Option<u8>,
}

const ORIGINAL: Facts = Facts {
    name: "I",
    family: Family::Original,
    ident: b"IJ10\r",
    sub_model: None,
    empty: 0xA0,
    unit: 64,
    block_limit: 0x2000,
    width: 2880,
    left_margin: 90,
    immediate_letters: b"I12B",
    setup_letters: b"AMnud<El",
    waking: Duration::from_secs(8),
    after_page: "",
    senses_cartridge: false,
    senses_door_and_ink: false,
    notices_paper: true,
    takes_any_width: true,
    reads_short_without_paper: false,
    empty_in_colour: None,
};

const BLACK: Facts = Facts {
    name: "II",
    family: Family::Black,
    ident: b"SW\r",
    empty: 0xF8,
    unit: 256,
    block_limit: 0x4000,
    immediate_letters: b"I12BH",
    setup_letters: b"AnudbDPFEl",
    waking: Duration::from_secs(3),
    after_page: "!1",
    senses_cartridge: true,
    notices_paper: false,
    ..ORIGINAL
};

const COLOUR: Facts = Facts {
    name: "2400",
    family: Family::Colour,
    ident: b"CS\r",
    sub_model: Some(1),
    block_limit: 0x8000,
    width: 2920,
    left_margin: 72,
    immediate_letters: b"I12BHpRS",
    setup_letters: b"AmndbsZNDHBLPFEl",
    senses_door_and_ink: true,
    // Another width has stopped a 2500.
    takes_any_width: false,
    ..BLACK
};

impl Model {
    pub const ALL: [Model; 7] = [
        Model::I,
        Model::II,
        Model::Sw1200,
        Model::Color1500,
        Model::Color2200,
        Model::Color2400,
        Model::Color2500,
    ];

    /// "I", "II", "1200", "1500", "2200", "2400" or "2500".
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// The model with this [`name`](Self::name), in either case.
    pub fn named(name: &str) -> Option<Model> {
        Model::ALL
            .into_iter()
            .find(|model| model.name().eq_ignore_ascii_case(name))
    }

    pub fn is_colour(self) -> bool {
        self.facts().family == Family::Colour
    }

    /// Whether it has the command or the status bit at all. If not, the temperament does nothing.
    pub fn can_be(self, temperament: Temperament) -> bool {
        use Temperament::*;
        let family = self.facts().family;
        match temperament {
            AsleepUntilReset | SlowToWake => true,
            BusyUntilFormFeed | Harmless80 | StuckWith80 => family != Family::Original,
            DarkAfterTwoResets | NoReplyToR | StoppedWith80 => family == Family::Colour,
            LeftAt230400 => family == Family::Black,
        }
    }

    pub(super) fn facts(self) -> &'static Facts {
        match self {
            Model::I => &ORIGINAL,
            Model::II => &BLACK,
            Model::Sw1200 => &Facts {
                name: "1200",
                ident: b"SW3\r",
                setup_letters: b"AnudbDPFElNLY",
                ..BLACK
            },
            Model::Color1500 => &Facts {
                name: "1500",
                sub_model: Some(4),
                empty: 0x9F,
                empty_in_colour: Some(0x87),
                senses_door_and_ink: false,
                ..COLOUR
            },
            Model::Color2200 => &Facts {
                name: "2200",
                sub_model: Some(2),
                empty: 0xA3,
                // TailTalk prints so.
                takes_any_width: true,
                reads_short_without_paper: true,
                ..COLOUR
            },
            Model::Color2400 => &COLOUR,
            Model::Color2500 => &Facts {
                name: "2500",
                sub_model: Some(5),
                empty: 0x80,
                ..COLOUR
            },
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.is_colour() { "Color " } else { "" };
        write!(f, "{prefix}StyleWriter {}", self.name())
    }
}

/// One printer. Start from [`Config::new`] and change what the test is about.
#[derive(Clone, Debug)]
pub struct Config {
    pub model: Model,
    /// Ignored on a black model.
    pub cartridge: Cartridge,
    /// A reply to `?`, with its CR, in place of the model's own.
    pub ident: Option<Vec<u8>>,
    /// A reply to `!p` in place of the model's own.
    pub sub_model: Option<u8>,
    /// Bytes printed from the buffer each second. `None` prints them as they come.
    pub drain_rate: Option<u32>,
    /// How long a reset keeps the printer busy.
    pub reset_time: Duration,
    /// Whether to keep a log of the commands.
    pub log: bool,
    pub temperaments: Vec<Temperament>,
}

impl Config {
    /// A printer that is never slow, with a colour cartridge if it takes one.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            cartridge: if model.is_colour() {
                Cartridge::Colour
            } else {
                Cartridge::Black
            },
            ident: None,
            sub_model: None,
            drain_rate: None,
            reset_time: Duration::ZERO,
            log: false,
            temperaments: Vec::new(),
        }
    }

    pub(super) fn has_colour_ink(&self) -> bool {
        self.model.is_colour() && self.cartridge == Cartridge::Colour
    }

    /// The reply to `!B` when the buffer is empty.
    pub(super) fn empty_reading(&self) -> u8 {
        let facts = self.model.facts();
        let in_colour = facts.empty_in_colour.filter(|_| self.has_colour_ink());
        in_colour.unwrap_or(facts.empty)
    }

    /// The bytes that the buffer holds.
    pub fn capacity(&self) -> usize {
        /// The printer reports this much more room than a driver may use.
        const RESERVE: usize = 2048;
        usize::from(self.empty_reading()) * self.model.facts().unit - RESERVE
    }
}

impl From<Model> for Config {
    fn from(model: Model) -> Self {
        Config::new(model)
    }
}
