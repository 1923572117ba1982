//! The desk accessory Print Queue.

use crate::service::{self, Service};
use crate::{alerts, progress};
use core::cell::Cell;
use print_words::{Alert, PascalText, alert, has_room_for_window};
use toolbox_sys::desktop::{Event, event};
use toolbox_sys::memory::attributes::{FIXED, LOCKED};
use toolbox_sys::memory::new_own_handle;
use toolbox_sys::quickdraw::{self as qd, Port};
use toolbox_sys::{Far, Handle, Point, Rect, Shared, ToolError, pascal, record, tools};

const WIDTH: i16 = 280;
const LINE_HEIGHT: i16 = 11;
/// The state, three jobs, and a count of the rest.
const LINES: usize = 5;
const BUTTONS_TOP: i16 = LINE_HEIGHT * LINES as i16 + 8;
const LABELS: [&[u8]; 3] = [pascal!("Pause"), pascal!("Resume"), pascal!("Cancel Job")];
/// Each button's left edge, and the last one's right.
const EDGES: [i16; 4] = [8, 82, 166, 280];

/// Of the Desk Manager's actions.
const EVENT: u16 = 1;
const RUN: u16 = 2;

static NO_MEMORY: Alert = alert!(stop "There is not enough memory to open Print Queue.");

type Window = Far<Port>;

#[unsafe(no_mangle)]
static ACCESSORY_WINDOW: Shared<Cell<Window>> = Shared::new(Cell::new(Far::NULL));
static BUTTONS: Shared<Cell<[Handle; 3]>> = Shared::new(Cell::new([Far::NULL; 3]));
static ARE_USEFUL: Shared<Cell<[bool; 3]>> = Shared::new(Cell::new([true; 3]));
static SHOWN: Shared<[Cell<PascalText>; LINES]> =
    Shared::new([const { Cell::new(PascalText::EMPTY) }; LINES]);

unsafe extern "C" {
    fn accessory_open();
    fn accessory_close();
    fn accessory_action();
    fn accessory_init();
}

record! {
    struct Header[38] {
        0 entries: [Far; 4],
        16 period: u16,
        18 events: u16,
        20 menu_item: [u8; 18],
    }

    struct WindowParameters[78] {
        0 length: u16,
        2 frame: u16,
        4 title: Far,
        8 unused: [u16; 27],
        62 position: Rect,
        70 plane: u32,
        74 storage: u32,
    }
}

tools! {
    0x0E05 fn install_nda(header: Handle<Header>);
    0x090E fn new_window(parameters: &WindowParameters) -> Result<Window, ToolError>;
    0x0B0E fn close_window(window: Window);
    0x1E0E fn begin_update(window: Window);
    0x1F0E fn end_update(window: Window);
    0x4B0E fn set_sys_window(window: Window);
    0x0910 fn new_control(window: Window, rect: &Rect, title: &[u8], flags: u16, value: u16, first: u16, second: u16, kind: u32, reference: u32, colours: Far) -> Handle;
    0x1010 fn draw_controls(window: Window);
    0x1110 fn hilite_control(state: u16, control: Handle);
    0x1310 fn find_control(found: &mut Handle, h: i16, v: i16, window: Window) -> u16;
    0x1510 fn track_control(h: i16, v: i16, action: Far, control: Handle) -> u16;
}

pub fn install() {
    let Ok(handle) = new_own_handle(size_of::<Header>() as u32, LOCKED | FIXED) else {
        return;
    };
    let handle: Handle<Header> = handle.cast();
    handle.read().write(Header {
        entries: [
            Far::to_code(accessory_open),
            Far::to_code(accessory_close),
            Far::to_code(accessory_action),
            Far::to_code(accessory_init),
        ],
        period: 60,
        events: 1 << event::MOUSE_DOWN | 1 << event::UPDATE,
        menu_item: *b"  Print Queue\\H**\0",
    });
    install_nda(handle);
}

#[unsafe(no_mangle)]
extern "C" fn on_open() -> u16 {
    /// A title and a close box; movable and visible.
    const FRAME: u16 = 0xC0A0;
    const IN_FRONT: u32 = u32::MAX;
    let parameters = WindowParameters {
        length: size_of::<WindowParameters>() as u16,
        frame: FRAME,
        title: Far::to(pascal!(concat!(" Print Queue ", env!("CARGO_PKG_VERSION"), " ")).as_ptr()),
        position: Rect::new(50, 20, 50 + BUTTONS_TOP + 19, 20 + WIDTH),
        plane: IN_FRONT,
        ..WindowParameters::ZERO
    };
    if !has_room_for_window() {
        NO_MEMORY.show(b"\0");
    } else if let Ok(window) = new_window(&parameters) {
        set_sys_window(window);
        ACCESSORY_WINDOW.set(window);
        BUTTONS.set([0, 1, 2].map(|index| {
            let rect = Rect::new(
                BUTTONS_TOP,
                EDGES[index],
                BUTTONS_TOP + 13,
                EDGES[index + 1] - 8,
            );
            new_control(window, &rect, LABELS[index], 0, 0, 0, 0, 0, 0, Far::NULL)
        }));
        ARE_USEFUL.set([true; 3]);
    }
    0
}

#[unsafe(no_mangle)]
extern "C" fn on_close() -> u16 {
    if let Some(window) = ACCESSORY_WINDOW.take().non_null() {
        close_window(window);
    }
    0
}

#[unsafe(no_mangle)]
extern "C" fn on_action(stack: Far<Far<Event>>, _page: u16, action: u16) -> u16 {
    let Some(window) = ACCESSORY_WINDOW.get().non_null() else {
        return 0;
    };
    let port = qd::get_port();
    qd::set_port(window);
    if action == RUN {
        draw(false);
    } else if action == EVENT {
        let Event { what, place, .. } = stack.read().read();
        if what == event::UPDATE {
            begin_update(window);
            draw(true);
            draw_controls(window);
            end_update(window);
        } else if what == event::MOUSE_DOWN {
            click(window, place);
            draw(false);
        }
    }
    qd::set_port(port);
    0
}

fn click(window: Window, place: Point) {
    let mut control = Far::NULL;
    if find_control(&mut control, place.h, place.v, window) != 0
        && track_control(place.h, place.v, Far::NULL, control) != 0
    {
        service::with(
            |service| match BUTTONS.get().iter().position(|&button| button == control) {
                Some(0) => service.spooler.is_paused = true,
                Some(1) => service.resume(),
                _ => service.cancel_job(),
            },
        );
    }
}

fn draw(all: bool) {
    let mut lines = [PascalText::EMPTY; LINES];
    let Some(are_useful) = service::with(|service| {
        describe(service, &mut lines);
        useful_buttons(service)
    }) else {
        return;
    };
    if ARE_USEFUL.replace(are_useful) != are_useful {
        const DIMMED: u16 = 255;
        for (button, is_useful) in BUTTONS.get().into_iter().zip(are_useful) {
            hilite_control(if is_useful { 0 } else { DIMMED }, button);
        }
    }
    let mut baseline = 1;
    for (line, shown) in lines.iter().zip(SHOWN.iter()) {
        baseline += LINE_HEIGHT;
        if shown.replace(*line).0 != line.0 || all {
            qd::erase_rect(&Rect::new(baseline - 8, 0, baseline + 3, WIDTH));
            qd::move_to(EDGES[0], baseline);
            qd::draw(line.text());
        }
    }
}

/// In the order of `LABELS`.
fn useful_buttons(service: &Service) -> [bool; 3] {
    let is_stopped = service.spooler.is_paused || alerts::trouble_of(service).is_some();
    let has_pages = service.spooler.queue().pages().next().is_some();
    [has_pages && !is_stopped, is_stopped, has_pages]
}

fn describe(service: &Service, [state, jobs @ .., rest]: &mut [PascalText; LINES]) {
    let spooler = &service.spooler;
    *state = progress::describe(service);
    let mut pages = spooler.queue().pages().peekable();
    let mut jobs = jobs.iter_mut();
    let mut others = 0;
    while let Some(first) = pages.next() {
        let count = 1 + core::iter::from_fn(|| pages.next_if(|page| page.job == first.job)).count();
        let Some(line) = jobs.next() else {
            others += 1;
            continue;
        };
        line.add(b"Job ");
        line.add_number(first.job);
        line.add(b": ");
        line.add_number(count as u16);
        line.add(if count == 1 { b" page" } else { b" pages" });
    }
    if others != 0 {
        rest.add(b"Jobs after these: ");
        rest.add_number(others);
    }
}
