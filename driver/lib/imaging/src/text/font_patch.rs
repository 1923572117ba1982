//! Patches InstallWithStats while a picture plays.
//!
//! DrawPicture asks for each font at its enlarged size, which the Font Manager can take most of a
//! minute to scale. The patch answers without loading anything. When text in the band does need a
//! strike, the driver's own request is passed on to whatever was there: a TrueType renderer, or
//! the Font Manager.

use core::cell::Cell;
use toolbox_sys::font::{INSTALL_WITH_STATS_ENTRY, TOOL_SET};
use toolbox_sys::misc::get_ts_ptr;
use toolbox_sys::{Far, Shared};

toolbox_sys::assembly!("font_patch.s");

/// The entry that the patch replaced. Null unless it is installed.
#[unsafe(no_mangle)]
static NEXT_INSTALL_WITH_STATS: Shared<Cell<Far>> = Shared::new(Cell::new(Far::NULL));
#[unsafe(no_mangle)]
static SKIPS_FONTS: Shared<Cell<u16>> = Shared::new(Cell::new(0));
static ENTRY: Shared<Cell<Far<Far>>> = Shared::new(Cell::new(Far::NULL));

unsafe extern "C" {
    fn install_with_stats_patch();
}

/// The live table is changed in place. SetTSPtr would run the tool set's boot routine again.
pub fn install() {
    let Some(table) = get_ts_ptr(0, TOOL_SET)
        .ok()
        .filter(|table| table.word(0) > INSTALL_WITH_STATS_ENTRY / 4)
    else {
        return;
    };
    let entry: Far<Far> = table.plus(INSTALL_WITH_STATS_ENTRY).cast();
    ENTRY.set(entry);
    NEXT_INSTALL_WITH_STATS.set(entry.read());
    SKIPS_FONTS.set(1);
    entry.write(Far::to_code(install_with_stats_patch).minus(1));
}

pub fn remove() {
    if let Some(entry) = ENTRY.take().non_null() {
        entry.write(NEXT_INSTALL_WITH_STATS.take());
    }
}

/// Lets the requests that `body` makes through.
pub fn passing_through<R>(body: impl FnOnce() -> R) -> R {
    let skips = SKIPS_FONTS.take();
    let result = body();
    SKIPS_FONTS.set(skips);
    result
}
