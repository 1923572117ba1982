//! The 40-column text screen, which needs no memory and no desktop.

use core::cell::Cell;
use toolbox_sys::desktop::{Event, em_status, event, get_os_event};
use toolbox_sys::{Far, Shared};

const ROWS: u16 = 24;
const COLUMNS: u16 = 40;
const FIRST_ROW: u16 = 6;
const MARGIN: u16 = 2;
/// Set in a letter that is neither inverse nor flashing, and in a key that has not been taken.
const HIGH_BIT: u8 = 0x80;

/// Soft switches, counted from $C000.
const KEYBOARD: u16 = 0x00;
const CLEAR_KEY: u16 = 0x10;
const NEW_VIDEO: u16 = 0x29;
/// For text, the second page and 80 columns: the switch that reads it, the one that turns it off,
/// and 1 if it is wanted on. The next switch turns it on.
const MODES: [[u16; 3]; 3] = [[0x1A, 0x50, 1], [0x1C, 0x54, 0], [0x1F, 0x0C, 0]];

/// What the screen showed before.
static COVERED: Shared<[Cell<u8>; (ROWS * COLUMNS) as usize]> =
    Shared::new([const { Cell::new(0) }; (ROWS * COLUMNS) as usize]);

pub struct TextScreen {
    row: u16,
    column: u16,
}

fn switches() -> Far {
    // SAFETY: every IIGS has its soft switches here.
    unsafe { Far::at(0xE0_C000) }
}

fn row_start(row: u16) -> Far {
    // SAFETY: this is the first text page, whose rows lie in three interleaved groups.
    unsafe { Far::<u8>::at(0xE0_0400) }.plus_in_bank(row % 8 * 0x80 + row / 8 * COLUMNS)
}

/// The bytes between the rows belong to the firmware.
fn each_place(visit: fn(Far, &Cell<u8>)) {
    for (index, covered) in (0..).zip(COVERED.iter()) {
        visit(
            row_start(index / COLUMNS).plus_in_bank(index % COLUMNS),
            covered,
        );
    }
}

impl TextScreen {
    pub const ESCAPE: u8 = 0x1B;

    /// Shows it, blank, for the time of `during`, and then puts back what was showing.
    pub fn with<R>(during: impl FnOnce(&mut Self) -> R) -> R {
        let mut screen = Self { row: 0, column: 0 };
        each_place(|place, covered| covered.set(place.byte(0)));
        screen.clear();
        let video = switches().device_byte(NEW_VIDEO);
        let former_switches = MODES.map(|[state, off, is_wanted]| {
            let was_on = switches().device_byte(state) >> 7;
            switches().set_byte(off + is_wanted, 0);
            off + u16::from(was_on)
        });
        switches().set_byte(NEW_VIDEO, video & !HIGH_BIT);
        let result = during(&mut screen);
        switches().set_byte(NEW_VIDEO, video);
        for switch in former_switches {
            switches().set_byte(switch, 0);
        }
        each_place(|place, covered| place.set_byte(0, covered.get()));
        result
    }

    pub fn clear(&mut self) {
        self.go_to_top();
        for row in 0..ROWS {
            for column in 0..COLUMNS {
                row_start(row).set_byte(column, b' ' | HIGH_BIT);
            }
        }
    }

    /// What is written next replaces what is there, without the flicker of clearing it.
    pub fn go_to_top(&mut self) {
        self.row = FIRST_ROW;
        self.column = MARGIN;
    }

    /// Up to any zero, with lines broken between words and at each Return.
    pub fn write(&mut self, text: &[u8]) {
        for (at, &letter) in text.iter().enumerate() {
            let word = text[at..].iter().take_while(|&&letter| letter > b' ');
            let length = word.count() as u16;
            let room = COLUMNS - MARGIN - self.column;
            let starts_word = at == 0 || text[at - 1] == b' ';
            match letter {
                0 => return,
                b'\r' => self.end_line(),
                b' ' if room == 0 => {}
                _ => {
                    if room == 0 || starts_word && length > room {
                        self.end_line();
                    }
                    self.put(if letter < HIGH_BIT { letter } else { b'?' });
                }
            }
        }
    }

    fn put(&mut self, letter: u8) {
        row_start(self.row).set_byte(self.column, letter | HIGH_BIT);
        self.column += 1;
    }

    fn end_line(&mut self) {
        while self.column < COLUMNS {
            self.put(b' ');
        }
        self.row = (self.row + 1).min(ROWS - 1);
        self.column = MARGIN;
    }

    /// The Event Manager takes the keys while it runs and interrupts are on.
    pub fn take_key(&mut self) -> Option<u8> {
        let mut event = Event::ZERO;
        if em_status() == Ok(true) && get_os_event(event::KEY_DOWN_MASK, &mut event) {
            return Some(event.message as u8);
        }
        let key = switches().device_byte(KEYBOARD);
        (key & HIGH_BIT != 0).then(|| {
            switches().set_byte(CLEAR_KEY, 0);
            key & !HIGH_BIT
        })
    }
}
