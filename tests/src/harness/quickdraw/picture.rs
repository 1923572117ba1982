//! Drawings on their way through a port's bottlenecks, and pictures as host-side lists of them.

use super::{MODE_640, PAGE, Rect, STANDARD_PROCS, Verb, loc_info, point, port};
use crate::harness::Machine;
use crate::harness::heap::Use;
use crate::harness::memory::{Memory, little_endian};
use crate::harness::processor::Call;
use std::ops::Range;

/// Where a bottleneck finds its inputs (Technical Note 34).
pub mod input {
    use super::PAGE;
    pub const TARGET: u32 = PAGE + 0x0C;
    pub const TARGET_RECT: u32 = PAGE + 0x1C;
    pub const PORT: u32 = PAGE + 0x24;
    pub const VERB: u32 = PAGE + 0x38;
    pub const POLYGON: u32 = PAGE + 0x50;
    pub const REGION: u32 = PAGE + 0x70;
    pub const MASK: u32 = REGION;
    pub const SHAPE: u32 = PAGE + 0xA6;
    pub const SOURCE: u32 = PAGE + 0xCC;
    pub const ANGLES: u32 = PAGE + 0xD2;
    pub const TEXT_LENGTH: u32 = PAGE + 0xD8;
    pub const TEXT: u32 = PAGE + 0xDA;
    pub const SOURCE_RECT: u32 = PAGE + 0xDC;
    pub const MODE: u32 = PAGE + 0xE4;
    /// For DrawPicture's call of InstallWithStats.
    pub const FONT_STATS: u32 = PAGE + 0x200;
    pub const CORNER: u32 = PAGE + 0x208;
}

/// Places in a table of bottlenecks.
const TEXT: u32 = 0x00;
const LINE: u32 = 0x04;
const RECT: u32 = 0x08;
const PIXELS: u32 = 0x20;
const COUNTED_TEXT: u16 = 1;
const VERBS: [Verb; 4] = [Verb::Frame, Verb::Paint, Verb::Erase, Verb::Invert];

/// The parts of a port that a picture keeps as they are.
const SETTINGS: [Range<u32>; 3] = [
    port::BACK_PATTERN..port::PEN,
    port::PEN_MODE..port::PEN_VISIBILITY,
    port::TEXT_FACE..port::PICTURE_SAVE,
];
const CYCLES_PER_DRAWING: u64 = 1500;

#[derive(Clone)]
pub struct Pixels {
    pub bytes: Vec<u8>,
    pub is_640: bool,
    pub row_bytes: u16,
    pub bounds: Rect,
}

#[derive(Clone)]
pub enum Shape {
    Rect(Verb, Rect),
    /// From the top left corner to the bottom right one, whichever way that is.
    Line(Rect),
    /// At the pen.
    Text(Vec<u8>),
    Pixels {
        source: Pixels,
        from: Rect,
        to: Rect,
        mode: u16,
    },
}

impl Shape {
    pub fn of_pixels(memory: &Memory, loc_info: u32, from: Rect, to: Rect, mode: u16) -> Self {
        let bounds = Rect::read(memory, loc_info + port::BOUNDS);
        let row_bytes = memory.word(loc_info + port::ROW_BYTES);
        let is_640 = memory.word(loc_info) & MODE_640 != 0;
        // Rows may lie on top of each other, so the last is measured by its pixels.
        let last_row = (bounds.width() as u32).div_ceil(if is_640 { 4 } else { 2 });
        let size = (bounds.height() - 1) as u32 * u32::from(row_bytes) + last_row;
        let source = Pixels {
            bytes: memory.bytes(memory.pointer(loc_info + port::PIXELS), size),
            is_640,
            row_bytes,
            bounds,
        };
        Self::Pixels {
            source,
            from,
            to,
            mode,
        }
    }
}

#[derive(Clone)]
struct Step {
    shape: Shape,
    settings: [Vec<u8>; 3],
    pen: (i32, i32),
    pen_size: (i32, i32),
    clip: Rect,
    font: u32,
}

#[derive(Clone)]
pub struct Picture {
    frame: Rect,
    steps: Vec<Step>,
}

/// From a picture's frame to where it is drawn.
struct Mapping {
    from: Rect,
    to: Rect,
}

impl Mapping {
    fn size(&self, (down, across): (i32, i32)) -> (i32, i32) {
        let scale = |size: i32, to: i32, from: i32| (2 * size * to + from).div_euclid(2 * from);
        (
            scale(down, self.to.height(), self.from.height()),
            scale(across, self.to.width(), self.from.width()),
        )
    }

    fn point(&self, (v, h): (i32, i32)) -> (i32, i32) {
        let (down, across) = self.size((v - self.from.top, h - self.from.left));
        (self.to.top + down, self.to.left + across)
    }

    fn rect(&self, rect: Rect) -> Rect {
        let (top, left) = self.point((rect.top, rect.left));
        let (bottom, right) = self.point((rect.bottom, rect.right));
        Rect::new(top, left, bottom, right)
    }
}

impl Machine {
    /// Hands a drawing to the current port's bottleneck.
    pub(in crate::harness) fn draw_shape(&mut self, shape: &Shape) -> Result<(), u16> {
        let port = self.current_port();
        let data = match shape {
            Shape::Text(letters) => &letters[..],
            Shape::Pixels { source, .. } => &source.bytes,
            _ => &[],
        };
        let (handle, data_at) = self.allocate_locked(data, Use::Shown);
        let memory = &mut self.board.memory;
        let place = match *shape {
            Shape::Rect(verb, rect) => {
                memory.set_word(input::VERB, verb as u16);
                memory.set_bytes(input::SHAPE, &rect.to_bytes());
                RECT
            }
            Shape::Line(ends) => {
                memory.set_bytes(input::SHAPE, &ends.to_bytes());
                LINE
            }
            Shape::Text(ref letters) => {
                memory.set_word(input::VERB, COUNTED_TEXT);
                memory.set_word(input::TEXT_LENGTH, letters.len() as u16);
                memory.set_long(input::TEXT, data_at);
                TEXT
            }
            Shape::Pixels {
                ref source,
                from,
                to,
                mode,
            } => {
                let location = loc_info(source.is_640, data_at, source.row_bytes, source.bounds);
                memory.set_bytes(input::SOURCE, &location);
                memory.set_bytes(input::SOURCE_RECT, &from.to_bytes());
                memory.copy(port, input::TARGET, super::LOC_INFO_BYTES);
                memory.set_bytes(input::TARGET_RECT, &to.to_bytes());
                memory.set_long(input::MASK, self.graphics.wide_open);
                memory.set_word(input::MODE, mode);
                PIXELS
            }
        };
        let outcome = self.call_bottleneck(place);
        self.dispose(handle, Use::Shown);
        outcome
    }

    pub(super) fn call_bottleneck(&mut self, place: u32) -> Result<(), u16> {
        let port = self.current_port();
        let memory = &mut self.board.memory;
        memory.set_long(input::PORT, port);
        let procedure = match memory.pointer(port + port::PROCS) {
            0 => STANDARD_PROCS + place,
            procs => memory.pointer(procs + place) + 1,
        };
        let call = Call {
            page: Some(PAGE as u16),
            ..Call::default()
        };
        let error = self.call_code(procedure, call).error;
        if error == 0 { Ok(()) } else { Err(error) }
    }

    fn shape_of_inputs(&self, place: u32) -> Shape {
        let memory = self.memory();
        let rect = |at| Rect::read(memory, at);
        match place {
            RECT => Shape::Rect(
                VERBS[usize::from(memory.word(input::VERB))],
                rect(input::SHAPE),
            ),
            LINE => Shape::Line(rect(input::SHAPE)),
            TEXT => Shape::Text(memory.bytes(
                memory.pointer(input::TEXT),
                memory.word(input::TEXT_LENGTH).into(),
            )),
            PIXELS => Shape::of_pixels(
                memory,
                input::SOURCE,
                rect(input::SOURCE_RECT),
                rect(input::TARGET_RECT),
                memory.word(input::MODE),
            ),
            _ => self.fail(&format!("the harness has no bottleneck ${place:02X}")),
        }
    }

    pub(in crate::harness) fn standard_bottleneck(&mut self, at: u32) -> Result<(), u16> {
        if u32::from(self.cpu.d()) != PAGE {
            self.fail("a standard bottleneck was called without QuickDraw's direct page");
        }
        if self.is_unseen_figure(at - STANDARD_PROCS) {
            return Ok(());
        }
        let port = self.current_port();
        let shape = self.shape_of_inputs(at - STANDARD_PROCS);
        let recorded = match self.memory().pointer(port + port::PICTURE_SAVE) {
            0 => Ok(()),
            picture => self.record_step(picture, &shape),
        };
        let mut cycles = CYCLES_PER_DRAWING;
        if self.memory().word(port + port::PEN_VISIBILITY) as i16 >= 0 && !self.is_dialog(port) {
            cycles += self.rasterise(&shape);
        }
        let (v, h) = point(self.memory(), port + port::PEN);
        match shape {
            Shape::Text(letters) => self.move_pen(v, h + self.text_width(&letters)),
            Shape::Line(ends) => self.move_pen(ends.bottom, ends.right),
            _ => {}
        }
        self.spend(cycles);
        recorded
    }

    fn record_step(&mut self, picture: u32, shape: &Shape) -> Result<(), u16> {
        self.may_fail("a picture's growth")?;
        let memory = self.memory();
        let port = self.current_port();
        let step = Step {
            shape: shape.clone(),
            settings: SETTINGS.map(|part| memory.bytes(port + part.start, part.len() as u32)),
            pen: point(memory, port + port::PEN),
            pen_size: point(memory, port + port::PEN_SIZE),
            clip: self.region_bounds(port::CLIP),
            font: memory.long(port + port::FONT_ID),
        };
        self.picture(picture).steps.push(step);
        Ok(())
    }

    fn picture(&mut self, handle: u32) -> &mut Picture {
        if !self.heap.holds(handle, Use::Picture) {
            self.fail(&format!("${handle:06X} was used as a picture"));
        }
        self.graphics.pictures.get_mut(&handle).expect("it is held")
    }

    /// An open picture hides the pen.
    fn set_recording(&mut self, picture: u32) {
        let at = self.current_port() + port::PEN_VISIBILITY;
        let change = if picture == 0 { 1 } else { -1 };
        let visibility = self.memory().word(at).wrapping_add_signed(change);
        self.board.memory.set_word(at, visibility);
        self.set_in_port(port::PICTURE_SAVE, &picture.to_le_bytes());
    }

    pub(super) fn picture_call(&mut self, number: u16) -> Result<(), u16> {
        match number {
            // OpenPicture
            0xB704 => {
                let frame = self.pull_rect();
                self.may_fail("OpenPicture")?;
                let handle = self.allocate(&[0; 10], Use::Picture);
                let steps = Vec::new();
                let picture = Picture { frame, steps };
                self.graphics.pictures.insert(handle, picture);
                self.set_recording(handle);
                self.give_long(handle);
            }
            // ClosePicture
            0xB904 => {
                self.picture(
                    self.memory()
                        .pointer(self.current_port() + port::PICTURE_SAVE),
                );
                self.set_recording(0);
                self.may_fail("ClosePicture")?;
            }
            // DrawPicture
            0xBA04 => {
                let to = self.pull_rect();
                let handle = self.pull_pointer();
                self.may_fail("DrawPicture")?;
                let picture = self.picture(handle).clone();
                self.play(&picture, to)?;
            }
            // KillPicture
            0xBB04 => {
                let handle = self.pull_pointer();
                self.dispose(handle, Use::Picture);
                self.graphics.pictures.remove(&handle);
            }
            _ => self.lack_stand_in(number),
        }
        Ok(())
    }

    fn play(&mut self, picture: &Picture, to: Rect) -> Result<(), u16> {
        let mapping = Mapping {
            from: picture.frame,
            to,
        };
        let (port, clip) = (self.current_port(), self.region_bounds(port::CLIP));
        let before = self.memory().bytes(port, port::BYTES);
        let mut font = None;
        let outcome = picture.steps.iter().try_for_each(|step| {
            if matches!(step.shape, Shape::Text(_)) && font.replace(step.font) != Some(step.font) {
                let (size, _) = mapping.size(((step.font >> 24) as i32, 0));
                let enlarged = (size.min(255) as u32) << 24 | step.font & 0xFF_FFFF;
                self.install_through_table(enlarged, 0, input::FONT_STATS)?;
            }
            self.clip_to(mapping.rect(step.clip).within(clip));
            self.play_step(step, &mapping)
        });
        self.board.memory.set_bytes(port, &before);
        self.clip_to(clip);
        outcome
    }

    fn play_step(&mut self, step: &Step, mapping: &Mapping) -> Result<(), u16> {
        for (part, bytes) in SETTINGS.iter().zip(&step.settings) {
            self.set_in_port(part.start, bytes);
        }
        let (v, h) = mapping.point(step.pen);
        let (down, across) = mapping.size(step.pen_size);
        self.move_pen(v, h);
        self.set_in_port(
            port::PEN_SIZE,
            &little_endian(&[down as u16, across as u16]),
        );
        let mut shape = step.shape.clone();
        if let Shape::Rect(_, rect) | Shape::Line(rect) | Shape::Pixels { to: rect, .. } =
            &mut shape
        {
            *rect = mapping.rect(*rect);
        }
        self.draw_shape(&shape)
    }
}
