//! What differs between the usual way of printing and the cautious way, which is lpstyl's.

use crate::action::{SECOND, Ticks};
use crate::model::{Features, Model, Printer};
use stylewriter_page::finish::{Finish, Medium, Quality, Way};

#[derive(Debug)]
#[non_exhaustive]
pub struct Rules {
    /// The only set-up that it has, but for Best in black. `None` if it has them all.
    only_finish: Option<Finish>,
    /// It sends a I Apple's codes for manual feed and for 180 dpi.
    has_feed_and_draft: bool,
    /// Each rectangle is one block in lpstyl's codes, which is filled to the model's limit and
    /// waits for an empty buffer.
    has_full_blocks: bool,
    /// How long the buffer must stand still before its rows are taken to be waiting for more.
    pub(crate) draining_limit: Ticks,
    /// The dots of the paper's length that no model is asked to print.
    pub(crate) unprinted_length: u16,
}

static RULES: [Rules; 2] = [
    Rules {
        only_finish: None,
        has_feed_and_draft: true,
        has_full_blocks: false,
        draining_limit: 5 * SECOND,
        unprinted_length: 0,
    },
    Rules {
        // That is `m0` on every colour model.
        only_finish: Some(Finish {
            medium: Medium::Transparency,
            ..Finish::USUAL
        }),
        has_feed_and_draft: false,
        has_full_blocks: true,
        // lpstyl waits for ever. This is longer than a cleaning of the head.
        draining_limit: 40 * SECOND,
        unprinted_length: 181,
    },
];

impl Rules {
    pub const fn of(way: Way) -> &'static Self {
        &RULES[way as usize]
    }

    /// Whether `model` is told of manual feed and of 180 dpi.
    pub fn has_feed_and_draft(&self, model: &Model) -> bool {
        self.has_feed_and_draft && model.family.has_feed_and_draft
    }

    /// Whether `printer` could be set up for a choice in `finish`, but not this way.
    pub fn drops_choice(&self, printer: Printer, finish: Finish) -> bool {
        let sent = self.finish(printer, finish);
        let model = printer.model;
        let has_own_paper = model.family.can_hold_colour
            && sent.medium != finish.medium
            && finish.medium != Medium::Plain;
        model.has(Features::QUALITIES)
            && (has_own_paper
                || sent.quality != finish.quality
                || sent.is_envelope != finish.is_envelope)
    }

    /// What is sent when `chosen` is asked for.
    pub(crate) fn finish(&self, printer: Printer, chosen: Finish) -> Finish {
        let mut finish = self.only_finish.unwrap_or(chosen);
        if crate::set_up::asks_about_head(printer, chosen) {
            finish.quality = Quality::Best;
        }
        finish
    }

    pub(crate) fn has_full_blocks(&self) -> bool {
        self.has_full_blocks
    }

    pub(crate) fn block_limit(&self, model: &Model) -> Option<u16> {
        self.has_full_blocks.then(|| model.facts().block_limit)
    }
}
