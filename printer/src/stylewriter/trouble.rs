//! What can go wrong around a printer, for testing drivers.

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// Shows when the printer next has rows to print. Once it is cleared a I carries on, a II or
    /// 1200 needs a reset and the page again, and a colour model needs `!S`.
    OutOfPaper,
    /// Printing pauses. A I's Ready light is off; a II, 1200 or 1500 reports a hold, and the
    /// others an open door.
    NotReady,
    /// Printing stops. Once it is cleared the printer still needs a reset, or a colour model `!S`.
    Jam,
    /// As a jam, on a 2200, 2400 or 2500. The others cannot tell.
    OutOfInk,
    /// As a jam, on any but a I.
    NoCartridge,
    /// As a jam: the sheet is smaller than the page.
    WrongPaper,
    /// Nothing gets through either way. If more than queries is lost, the printer needs a reset.
    CablePulled,
    /// As a pulled cable, but the printer also forgets everything. At offset 0: no printer at all.
    SwitchedOff,
    /// The next reply comes this much later, and those after it wait behind it.
    LateReply(Duration),
    /// The next reply's first byte is this one instead.
    GarbledReply(u8),
    /// The next reply never comes.
    LostReply,
}

#[derive(Default)]
pub(super) struct Troubles {
    /// Each with the offset at which it begins.
    scheduled: Vec<(u64, Trouble)>,
    active: Vec<Trouble>,
}

impl Troubles {
    pub fn schedule(&mut self, offset: u64, trouble: Trouble) {
        self.scheduled.push((offset, trouble));
    }

    /// Begins one trouble that is due once `received` bytes have come, if there is one.
    pub fn begin_next(&mut self, received: u64) -> Option<Trouble> {
        let index = self
            .scheduled
            .iter()
            .position(|&(offset, _)| offset <= received)?;
        let (_, trouble) = self.scheduled.remove(index);
        self.active.push(trouble);
        Some(trouble)
    }

    pub fn active(&self) -> &[Trouble] {
        &self.active
    }

    pub fn has(&self, trouble: Trouble) -> bool {
        self.active.contains(&trouble)
    }

    pub fn line_is_dead(&self) -> bool {
        self.has(Trouble::CablePulled) || self.has(Trouble::SwitchedOff)
    }

    pub fn clear(&mut self, trouble: Trouble) {
        self.active.retain(|&active| active != trouble);
    }

    /// Spends the troubles that wait for a reply on this one, and returns its delay.
    pub fn spoil(&mut self, reply: &mut Vec<u8>) -> Duration {
        let mut delay = Duration::ZERO;
        self.active.retain(|&trouble| {
            match trouble {
                Trouble::LateReply(by) => delay = delay.saturating_add(by),
                Trouble::GarbledReply(byte) => {
                    reply.iter_mut().take(1).for_each(|first| *first = byte)
                }
                Trouble::LostReply => reply.clear(),
                _ => return true,
            }
            false
        });
        delay
    }
}
