//! QuickDraw's bottleneck procedures, through which every drawing passes twice: once when the
//! application draws it, and again in each band.

use core::cell::{Cell, UnsafeCell};
use core::ptr::NonNull;
use toolbox_sys::entry::{Caller, call_far};
use toolbox_sys::quickdraw::{
    self as qd, Bottlenecks, DirectPage, Pattern, Picture, Port, Region, bottleneck, mode,
    text_verb, verb,
};
use toolbox_sys::{Far, Field, Handle, Point, Rect, Shared, ToolError};

/// As `bottleneck_entries` has them.
const ENTRY_BYTES: u16 = 5;

static STANDARD: Shared<UnsafeCell<Bottlenecks>> = Shared::new(UnsafeCell::new([Far::NULL; 14]));
static OURS: Shared<UnsafeCell<Bottlenecks>> = Shared::new(UnsafeCell::new([Far::NULL; 14]));
/// A bottleneck is running. What it draws itself goes straight to QuickDraw.
static IS_NESTED: Shared<Cell<bool>> = Shared::new(Cell::new(false));
/// Whoever is playing a picture.
static PLAYER: Shared<Cell<Option<NonNull<Handler<'static>>>>> = Shared::new(Cell::new(None));

type Handler<'a> = dyn FnMut(&mut Drawing) + 'a;

unsafe extern "C" {
    fn bottleneck_entries();
}

/// Puts the driver's bottlenecks in the current port, ahead of the system's.
pub fn install() {
    let ours = Far::to(OURS.get());
    qd::set_std_procs(Far::to(STANDARD.get()));
    qd::set_std_procs(ours);
    let mut entry: Far = Far::to_code(bottleneck_entries).minus(1);
    for place in (0..=bottleneck::PIXELS).step_by(4) {
        ours.set(Field::at(place), entry);
        entry = entry.plus(ENTRY_BYTES);
    }
    qd::set_graf_procs(ours);
}

/// One call of a bottleneck.
pub struct Drawing {
    /// Its place in the table.
    pub kind: u16,
    caller: Caller,
    /// The last error of the standard procedure.
    pub error: u16,
}

impl Drawing {
    pub fn inputs(&self) -> Far<DirectPage> {
        self.caller.page()
    }

    pub fn port(&self) -> Far<Port> {
        self.inputs().get(DirectPage::PORT)
    }

    /// Lets QuickDraw do it.
    pub fn pass_on(&mut self) {
        let standard: Far = Far::to(STANDARD.get()).get(Field::at(self.kind));
        // SAFETY: SetStdProcs gave this address, less one, and the inputs are on the caller's page.
        self.error = unsafe { call_far(standard.plus(1), self.caller) };
    }

    /// Runs `work`, which may use QuickDraw, and then puts back this call's inputs.
    pub fn keeping_inputs(&mut self, work: &mut dyn FnMut(&mut Self)) {
        /// From the target to the port, and from the source to the transfer mode.
        const TARGET: Field<DirectPage, [u16; 14]> = Field::at(DirectPage::TARGET.offset());
        const SOURCE: Field<DirectPage, [u16; 13]> = Field::at(DirectPage::SOURCE.offset());
        let inputs = self.inputs();
        let target = inputs.get(TARGET);
        let source = inputs.get(SOURCE);
        let verb = inputs.get(DirectPage::VERB);
        let shape = inputs.get(DirectPage::SHAPE);
        let polygon = inputs.get(DirectPage::REGION_A);
        let region = inputs.get(DirectPage::REGION_C);
        let corner = inputs.get(DirectPage::CORNER);
        work(self);
        inputs.set(TARGET, target);
        inputs.set(SOURCE, source);
        inputs.set(DirectPage::VERB, verb);
        inputs.set(DirectPage::SHAPE, shape);
        inputs.set(DirectPage::REGION_A, polygon);
        inputs.set(DirectPage::REGION_C, region);
        inputs.set(DirectPage::CORNER, corner);
    }

    /// StdText's letters, and their count.
    pub fn text(&self) -> (Far, u16) {
        let inputs = self.inputs();
        let text = inputs.get(DirectPage::TEXT);
        match inputs.get(DirectPage::VERB) {
            text_verb::CHARACTER => (inputs.field(DirectPage::CHARACTER), 1),
            text_verb::COUNTED => (text, inputs.get(DirectPage::TEXT_LENGTH)),
            _ => (
                text,
                (0..u16::MAX)
                    .find(|&at| text.byte(at) == 0)
                    .unwrap_or(u16::MAX),
            ),
        }
    }

    /// Leaves the pen where drawing a line would have.
    pub fn move_pen_past(&self) {
        if self.kind == bottleneck::LINE {
            let end: Field<DirectPage, Point> = Field::at(DirectPage::SHAPE.offset() + 4);
            self.port().set(Port::PEN, self.inputs().get(end));
        }
    }

    /// The polygon or the region that is drawn.
    pub fn outline(&self) -> Option<Far<Region>> {
        match self.kind {
            bottleneck::POLYGON => Some(self.inputs().get(DirectPage::REGION_A).read()),
            bottleneck::REGION => Some(self.inputs().get(DirectPage::REGION_C).read()),
            _ => None,
        }
    }

    /// Its pattern, if it is a rectangle that hides all that lies under it.
    pub fn opaque_rect_pattern(&self) -> Option<Far<Pattern>> {
        let port = self.port();
        let pattern = match self.inputs().get(DirectPage::VERB) {
            _ if self.kind != bottleneck::RECT => return None,
            verb::ERASE => Port::BACK_PATTERN,
            verb::PAINT if port.get(Port::PEN_MODE) == mode::COPY => Port::PEN_PATTERN,
            _ => return None,
        };
        (port.get(Port::PEN_MASK) == [0xFFFF; 4]).then(|| port.field(pattern))
    }

    /// Of a pixel map: the part of the source that can show within `clip`, and where it goes.
    pub fn visible_pixels(&self, clip: &Rect) -> Option<(Rect, Rect)> {
        let inputs = self.inputs();
        let from = inputs.get(DirectPage::SOURCE_RECT);
        let to = inputs.get(DirectPage::TARGET_RECT);
        let mut part = from;
        let mut seen = to;
        part.intersect(&inputs.get(DirectPage::SOURCE).bounds);
        seen.intersect(clip);
        if part.is_empty() || seen.is_empty() {
            return None;
        }
        let mut target = part;
        if from.width() == to.width() && from.height() == to.height() {
            let across = to.left.wrapping_sub(from.left);
            let down = to.top.wrapping_sub(from.top);
            target.offset(across, down);
            target.intersect(&seen);
            part = target;
            part.offset(across.wrapping_neg(), down.wrapping_neg());
        } else if part == from {
            target = to;
        } else {
            qd::map_rect(&mut target, &from, &to);
        }
        (!target.is_empty()).then_some((part, target))
    }

    /// All that a shape or a pixel map can touch, in its port's coordinates.
    pub fn bounds(&self) -> Rect {
        let inputs = self.inputs();
        let rect: Far<Rect> = match self.outline() {
            Some(outline) => outline.field(Region::BOUNDS),
            None if self.kind == bottleneck::PIXELS => inputs.field(DirectPage::TARGET_RECT),
            None => inputs.field(DirectPage::SHAPE),
        };
        let mut rect = rect.read();
        if matches!(self.kind, bottleneck::LINE | bottleneck::POLYGON) {
            // The pen hangs below and to the right of the line.
            let pen = self.port().get(Port::PEN_SIZE);
            let Rect {
                top,
                left,
                bottom,
                right,
            } = rect;
            rect = Rect::new(
                top.min(bottom),
                left.min(right),
                top.max(bottom).wrapping_add(pen.v),
                left.max(right).wrapping_add(pen.h),
            );
        }
        rect
    }
}

/// Plays a picture in a port that has the driver's bottlenecks, and gives `player` each drawing.
pub fn play(
    picture: Handle<Picture>,
    target: &Rect,
    player: &mut Handler,
) -> Result<(), ToolError> {
    // SAFETY: only the lifetime changes, and the pointer is taken back before this returns.
    let player = unsafe {
        core::mem::transmute::<NonNull<Handler>, NonNull<Handler<'static>>>(player.into())
    };
    let outer = PLAYER.replace(Some(player));
    let drawn = qd::draw_picture(picture, target);
    PLAYER.set(outer);
    drawn
}

/// Hands a drawing to the player, if there is one, or else to `recorder`. Neither may panic.
pub(crate) fn enter(caller: Caller, kind: u16, recorder: impl FnOnce(&mut Drawing)) -> u16 {
    let mut drawing = Drawing {
        kind,
        caller,
        error: 0,
    };
    if IS_NESTED.replace(true) {
        drawing.pass_on();
        return drawing.error;
    }
    match PLAYER.get() {
        // SAFETY: `play` is waiting for QuickDraw, and `IS_NESTED` keeps out a second use.
        Some(mut player) => (unsafe { player.as_mut() })(&mut drawing),
        None => recorder(&mut drawing),
    }
    IS_NESTED.set(false);
    drawing.error
}
