//! The state of a page that is being made up. The same seed always makes the same calls.

use crate::gsos::{Argument, Job, Rect, tool};
use crate::inputs;

pub const LANES: i32 = 3;
pub const LANE_ROWS: i32 = 26;
pub const WIDTH: i32 = 192;
pub const HEIGHT: i32 = LANES * LANE_ROWS;
const EVERYWHERE: Rect = [-2000, -2000, 2000, 2000];

/// How closely the paper can follow the screen, from the closest on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grain {
    /// Nothing is there.
    Bare,
    /// Every pixel is in its place.
    Pixels,
    /// Curves are smoother.
    Outline,
    /// Letters come from a larger strike, and move within their word.
    Letters,
    /// Bold, outlines and shadows add less weight than a whole screen pixel.
    Styled,
}

/// What is done to one drawing, to see whether the judge notices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spoiling {
    Drop,
    /// By this many pixels, across and down.
    Move(i32, i32),
    /// These bits of each colour are flipped.
    Recolour(u8),
}

/// Which of a page's drawings are drawn. They are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Whole,
    /// Only the others of that drawing's lane.
    Without {
        number: usize,
        lane: i32,
    },
    Spoilt {
        number: usize,
        how: Spoiling,
    },
}

#[derive(Clone, Debug)]
pub struct Drawing {
    pub kind: &'static str,
    pub lane: i32,
    pub grain: Grain,
    /// Its letters that a reader must be able to copy from a PDF, if any of it shows.
    pub words: String,
}

pub struct Sketch<'a> {
    pub job: &'a mut Job,
    pub random: fastrand::Rng,
    pub mode: u16,
    /// Where the next drawing is to go, in the port's coordinates.
    pub lane: Rect,
    /// Of the lane so far.
    pub grain: Grain,
    /// What has been drawn, for a failure's message.
    pub log: Vec<String>,
    pub version: Version,
    pub drawings: Vec<Drawing>,
    /// The one that is being drawn.
    pub drawing: Drawing,
    pub is_clipped: bool,
    /// To be flipped in each colour.
    pub recolouring: u8,
}

impl<'a> Sketch<'a> {
    pub fn new(job: &'a mut Job, seed: u64, mode: u16) -> Self {
        let random = fastrand::Rng::with_seed(seed);
        let lane = [0, 0, LANE_ROWS, WIDTH];
        Self {
            job,
            random,
            mode,
            lane,
            grain: Grain::Bare,
            log: Vec::new(),
            version: Version::Whole,
            drawings: Vec::new(),
            drawing: Drawing {
                kind: "",
                lane: 0,
                grain: Grain::Bare,
                words: String::new(),
            },
            is_clipped: false,
            recolouring: 0,
        }
    }

    pub fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn note(&mut self, grain: Grain, what: String) {
        self.grain = self.grain.max(grain);
        self.drawing.grain = self.drawing.grain.max(grain);
        self.log.push(what);
    }

    /// Runs `draw`, which makes one drawing and depends on no state that another has left.
    pub fn one_drawing(&mut self, draw: impl FnOnce(&mut Self)) {
        let own_number = self.drawings.len();
        let before = self.job.clone();
        let spoiling = match self.version {
            Version::Without { number, lane }
                if number == own_number || lane != self.drawing.lane =>
            {
                Some(Spoiling::Drop)
            }
            Version::Spoilt { number, how } if number == own_number => Some(how),
            _ => None,
        };
        let h = self.lane[1];
        let v = self.lane[0] - self.drawing.lane * LANE_ROWS;
        match spoiling {
            Some(Spoiling::Move(across, down)) => {
                self.job
                    .call(tool::SET_ORIGIN, inputs![h - across, v - down]);
            }
            Some(Spoiling::Recolour(bits)) => self.recolouring = bits,
            _ => {}
        }
        self.drawing.grain = Grain::Bare;
        self.drawing.words.clear();
        draw(self);
        self.drawings.push(self.drawing.clone());
        self.recolouring = 0;
        match spoiling {
            Some(Spoiling::Drop) => *self.job = before,
            Some(Spoiling::Move(..)) => self.job.call(tool::SET_ORIGIN, inputs![h, v]),
            _ => {}
        }
    }

    /// In the lane, but for its sides, which it may overhang.
    pub fn rect(&mut self) -> Rect {
        let [top, left, bottom, right] = self.lane;
        let height = self.random.i32(6..=20);
        let width = self.random.i32(12..=110);
        let v = self.random.i32(top + 2..=bottom - 2 - height);
        let h = self.random.i32(left - 8..=right + 8 - width);
        [v, h, v + height, h + width]
    }

    pub fn point(&mut self) -> (i32, i32) {
        let [top, left, bottom, right] = self.lane;
        (
            self.random.i32(left - 8..right),
            self.random.i32(top + 2..bottom - 6),
        )
    }

    /// Four bits, often black or white.
    pub fn colour(&mut self) -> u8 {
        let any = self.random.u8(..16);
        self.pick(&[0, 0, 15, any, any])
    }

    /// The handle of a region, which the caller disposes of.
    pub fn region(&mut self) -> Argument {
        let oval = self.rect();
        let rect = self.rect();
        self.note(Grain::Outline, format!("region of {oval:?} and {rect:?}"));
        self.job.region(|job| {
            job.with_rect(tool::FRAME_OVAL, oval);
            job.frame_rect(rect);
        })
    }

    /// Runs `draw` with no clip, a rectangular one or a region.
    pub fn clipped(&mut self, draw: impl FnOnce(&mut Self)) {
        match self.random.u8(..8) {
            0 | 1 => {
                let rect = self.rect();
                self.note(Grain::Pixels, format!("clip to {rect:?}"));
                self.job.with_rect(tool::CLIP_RECT, rect);
            }
            2 => {
                let region = self.region();
                self.log.push("clip to that".into());
                self.job.call(tool::SET_CLIP, &[region]);
                self.job.call(tool::DISPOSE_RGN, &[region]);
            }
            _ => return draw(self),
        }
        self.is_clipped = true;
        draw(self);
        self.unclip();
    }

    pub fn unclip(&mut self) {
        self.is_clipped = false;
        self.job.with_rect(tool::CLIP_RECT, EVERYWHERE);
    }

    /// Runs `draw` in one lane of the page, now and then with the origin moved. Returns its grain.
    pub fn in_lane(&mut self, number: i32, draw: impl FnOnce(&mut Self)) -> Grain {
        let moved = (self.random.i32(-160..160), self.random.i32(-200..200));
        let (h, v) = self.pick(&[(0, 0), (0, 0), moved]);
        let top = v + number * LANE_ROWS;
        self.lane = [top, h, top + LANE_ROWS, h + WIDTH];
        self.grain = Grain::Bare;
        self.drawing.lane = number;
        self.log.push(format!("lane {number}, origin {h}, {v}:"));
        self.job.call(tool::SET_ORIGIN, inputs![h, v]);
        draw(self);
        self.job.call(tool::SET_ORIGIN, inputs![0, 0]);
        self.grain
    }
}
