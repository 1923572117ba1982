//! Keeps track of the printer's state, and makes strikes and moves into bytes.
//!
//! It moves by blanks and never by tabs, which the printer's firmware measures with the pitch
//! switch on its panel instead of the pitch that it was sent.

use crate::codes::*;
use heapless::Deque;

/// More than any one call sends.
const OUTPUT_BYTES: usize = 16;

pub struct Carriage {
    /// In 120ths of an inch.
    x: u16,
    /// In 48ths of an inch from the top of the form.
    depth: u16,
    backward: bool,
    pitch: u8,
    spacing: u8,
    output: Deque<u8, OUTPUT_BYTES>,
    /// The bytes that the printer still needs of an escape sequence.
    owed: usize,
}

impl Carriage {
    pub const fn new() -> Self {
        Self {
            x: 0,
            depth: 0,
            backward: false,
            pitch: 0,
            spacing: 0,
            output: Deque::new(),
            owed: 0,
        }
    }

    /// Drops what is unsent, but for the end of a sequence, and assumes nothing of the printer's state.
    pub fn initialize(&mut self, pitch: u8, spacing: u8, page_length: u16) {
        self.output.truncate(self.owed);
        self.backward = true;
        self.x = u16::MAX;
        self.pitch = 0;
        self.spacing = 0;
        self.depth %= page_length;
        self.rest(pitch, spacing);
    }

    /// Leaves the printer as any other program would expect to find it.
    pub fn rest(&mut self, pitch: u8, spacing: u8) {
        self.face(false);
        self.approach(0, pitch);
        self.set_pitch(pitch);
        self.set_spacing(spacing);
    }

    pub fn x(&self) -> u16 {
        self.x
    }

    pub fn depth(&self) -> u16 {
        self.depth
    }

    pub fn next_byte(&self) -> Option<u8> {
        self.output.front().copied()
    }

    pub fn mark_sent(&mut self) {
        self.owed = match (self.output.pop_front(), self.next_byte()) {
            (Some(ESCAPE), Some(SET_SPACING)) => 2,
            (Some(ESCAPE), _) => 1,
            _ => self.owed.saturating_sub(1),
        };
    }

    pub fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            let sent = self.output.push_back(byte);
            debug_assert!(sent.is_ok());
        }
    }

    /// Makes one move towards `x`, by at most `pitch` unless it is a return. True if it was
    /// already there.
    pub fn approach(&mut self, x: u16, pitch: u8) -> bool {
        if self.x == x {
            return true;
        }
        if x == 0 {
            self.face(false);
            self.send(&[RETURN]);
            self.x = 0;
        } else {
            self.face(x < self.x);
            self.advance(b' ', self.x.abs_diff(x).min(pitch.into()) as u8);
        }
        false
    }

    pub fn strike(&mut self, code: u8, pitch: u8, backward: bool) {
        // The move that follows a strike must not run into the left-hand stop.
        self.face(backward && self.x >= pitch.into());
        self.advance(code, pitch);
    }

    pub fn feed(&mut self, spacing: u8, page_length: u16) {
        self.set_spacing(spacing);
        self.send(&[LINE_FEED]);
        self.depth += u16::from(spacing);
        if self.depth >= page_length {
            self.depth -= page_length;
        }
    }

    pub fn feed_back(&mut self, spacing: u8, page_length: u16) {
        self.set_spacing(spacing);
        self.send(&[ESCAPE, REVERSE_LINE_FEED]);
        if self.depth < spacing.into() {
            self.depth += page_length;
        }
        self.depth -= u16::from(spacing);
    }

    pub fn form_feed(&mut self) {
        self.send(&[FORM_FEED]);
        self.set_top_of_form();
    }

    pub fn set_top_of_form(&mut self) {
        self.depth = 0;
    }

    fn advance(&mut self, code: u8, distance: u8) {
        self.set_pitch(distance);
        self.send(&[code]);
        match self.backward {
            true => self.x -= u16::from(distance),
            false => self.x += u16::from(distance),
        }
    }

    fn face(&mut self, backward: bool) {
        if self.backward != backward {
            self.backward = backward;
            self.send(&[ESCAPE, if backward { BACKWARD } else { FORWARD }]);
        }
    }

    fn set_pitch(&mut self, pitch: u8) {
        if self.pitch != pitch {
            self.pitch = pitch;
            self.send(&[ESCAPE, SET_SPACING, PITCH_BASE + pitch]);
        }
    }

    fn set_spacing(&mut self, spacing: u8) {
        if self.spacing != spacing {
            self.spacing = spacing;
            self.send(&[ESCAPE, SET_SPACING, SPACING_BASE + spacing]);
        }
    }
}
