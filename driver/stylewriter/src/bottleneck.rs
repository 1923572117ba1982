//! QuickDraw's bottleneck procedures, through which every drawing passes twice: once when the
//! application draws it, and again in each band.

use crate::job::{JOB, Job, PLAYING};
use core::cell::{Cell, UnsafeCell};
use toolbox_sys::entry::{Caller, call_far};
use toolbox_sys::quickdraw::{self as qd, Bottlenecks, DirectPage, Port, Region, bottleneck};
use toolbox_sys::{Far, Field, Rect, Shared};

/// As `bottleneck_entries` has them.
const ENTRY_BYTES: u16 = 5;

static STANDARD: Shared<UnsafeCell<Bottlenecks>> = Shared::new(UnsafeCell::new([Far::NULL; 14]));
static OURS: Shared<UnsafeCell<Bottlenecks>> = Shared::new(UnsafeCell::new([Far::NULL; 14]));
/// A bottleneck is running. What it draws itself goes straight to QuickDraw.
static IS_NESTED: Shared<Cell<bool>> = Shared::new(Cell::new(false));

unsafe extern "C" {
    fn bottleneck_entries();
}

/// Puts the driver's bottlenecks in the current port, ahead of the system's.
#[inline(never)]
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

    #[inline(never)]
    pub fn port(&self) -> Far<Port> {
        self.inputs().get(DirectPage::PORT)
    }

    /// Lets QuickDraw do it.
    #[inline(never)]
    pub fn pass_on(&mut self) {
        let standard: Far = Far::to(STANDARD.get()).get(Field::at(self.kind));
        // SAFETY: SetStdProcs gave this address, less one, and the inputs are on the caller's page.
        self.error = unsafe { call_far(standard.plus(1), self.caller) };
    }

    /// All that a shape or a pixel map can touch, in its port's coordinates.
    #[inline(never)]
    pub fn bounds(&self) -> Rect {
        let inputs = self.inputs();
        let rect: Far<Rect> = match self.kind {
            bottleneck::POLYGON => inputs
                .get(DirectPage::REGION_A)
                .read()
                .field(Region::BOUNDS),
            bottleneck::REGION => inputs
                .get(DirectPage::REGION_C)
                .read()
                .field(Region::BOUNDS),
            bottleneck::PIXELS => inputs.field(DirectPage::TARGET_RECT),
            _ => inputs.field(DirectPage::SHAPE),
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

#[unsafe(no_mangle)]
extern "C" fn bottleneck(stack: Far, quickdraw_page: u16, kind: u16) -> u16 {
    let mut drawing = Drawing {
        kind,
        caller: Caller::new(stack, quickdraw_page),
        error: 0,
    };
    if IS_NESTED.replace(true) {
        drawing.pass_on();
        return drawing.error;
    }
    if PLAYING
        .with(|job| handle(job, &mut drawing, true))
        .is_none()
    {
        match JOB.try_borrow_mut() {
            Ok(mut job) if job.page.is_recording => handle(&mut job, &mut drawing, false),
            _ => drawing.pass_on(),
        }
    }
    IS_NESTED.set(false);
    drawing.error
}

/// QuickDraw cannot be stopped half way, so a failure waits in the page until it has returned.
#[inline(never)]
fn handle(job: &mut Job, drawing: &mut Drawing, is_playing: bool) {
    if job.page.outcome.is_ok() {
        job.page.outcome = job.attempt(&mut |job| {
            if is_playing {
                job.play(drawing)
            } else {
                job.page.record(drawing)
            }
        });
    }
}
