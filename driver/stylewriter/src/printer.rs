//! The printer at the end of the chosen port, across documents.

use crate::link::NotedLink;
use crate::{alerts, background, port};
use core::cell::Cell;
use iigs_serial::{Owner, Port, SerialLink};
use print_front::SAME_JOB;
use print_front::failure::{self, Outcome};
use stylewriter_journal::Journal;
use stylewriter_protocol::{
    Finish, Link, MEMO_BYTES, Model, Need, Operator, PageSetup, Rules, SMALLEST_QUEUE, Session,
    Stop, Trouble, Way, model,
};
use stylewriter_spool::CHUNK_BYTES;
use stylewriter_spool::call::{Call, verb};
use toolbox_sys::Shared;
use toolbox_sys::misc::get_tick;
use toolbox_sys::print::{error, pr_dev_is_it_safe};

/// PrGetPrinterSpecs's answers.
const CANNOT_DETERMINE: u16 = 0;
const BLACK_ONLY: u16 = 1;
const COLOUR_CAPABLE: u16 = 2;

static LAST_HEARD: Shared<Cell<Option<model::Printer>>> = Shared::new(Cell::new(None));

pub fn last_heard() -> Option<model::Printer> {
    LAST_HEARD.get()
}

pub fn characteristics() -> u16 {
    match last_heard() {
        None => CANNOT_DETERMINE,
        Some(printer) if printer.has_colour => COLOUR_CAPABLE,
        Some(_) => BLACK_ONLY,
    }
}

/// Whoever is at the keyboard.
pub struct User {
    /// Leaves the keyboard alone, outside a job.
    is_absent: bool,
}

impl Operator for User {
    fn has_cancelled(&mut self) -> bool {
        !self.is_absent && failure::is_cancelled()
    }

    fn has_mended(&mut self, trouble: Trouble) -> bool {
        let is_paper = trouble == Trouble::OutOfPaper;
        self.meet(if is_paper {
            Need::Paper
        } else {
            Need::ReadyLight
        })
        .is_ok()
    }

    fn meet(&mut self, need: Need) -> Result<(), Stop> {
        alerts::ask_to_meet(need)
            .then_some(())
            .ok_or(Stop::Cancelled)
    }
}

pub type Connection = Session<NotedLink, User>;

pub struct Printer {
    pub session: Connection,
    /// The user has agreed to grey, for this job.
    accepts_grey: bool,
    /// And to do without the choices that the cautious way lacks.
    accepts_dropped_choices: bool,
    is_open: bool,
    /// The init has the port, and is given the pages.
    is_in_background: bool,
    continues_job: bool,
    has_surveyed: bool,
    has_told_of_old_init: bool,
    /// Where, how and when a document last ended well.
    last_port: Option<Port>,
    finish: Finish,
    chosen_way: Way,
    ended_at: u32,
    port: Port,
}

impl Printer {
    pub const CLOSED: Self = Self {
        session: Session::new(NotedLink::CLOSED, User { is_absent: false }),
        accepts_grey: false,
        accepts_dropped_choices: false,
        is_open: false,
        is_in_background: false,
        continues_job: false,
        has_surveyed: false,
        has_told_of_old_init: false,
        last_port: None,
        finish: Finish::USUAL,
        chosen_way: Way::Usual,
        ended_at: 0,
        port: Port::Modem,
    };

    pub fn serial(&mut self) -> &mut SerialLink {
        &mut self.session.link().serial
    }

    /// Takes the port, if it is free, or else has the init take it. `may_leave` is false if the
    /// user has to stay. True if this document continues the last one's job.
    pub fn open(
        &mut self,
        finish: Finish,
        way: Way,
        journal: Journal,
        may_leave: bool,
        on_waiting: impl FnOnce(),
    ) -> Outcome<bool> {
        let last_port = self.last_port.take();
        let was_in_background = self.is_in_background;
        let init = background::survey();
        let owners = Port::owners();
        // The init masks interrupts for longer than AppleTalk allows.
        let could_leave = init.is_some()
            && may_leave
            && !journal.is_kept()
            && !background::IS_DECLINED.get()
            && !owners.contains(&Some(Owner::AppleTalk));
        self.is_in_background = could_leave && background::has_usable_init();
        if could_leave
            && !self.is_in_background
            && !core::mem::replace(&mut self.has_told_of_old_init, true)
        {
            alerts::OLD_INIT.show(port::name());
        }
        let mut held = init.flatten().map(|(slot, _)| slot);
        if init.is_some() && !self.is_in_background {
            if held.take().is_some() {
                on_waiting();
            }
            background::call_until_done(&mut background::call(verb::RELEASE, false))
                .map_err(alerts::of_stop)?;
        }
        self.choose_port(owners, held)?;
        if !self.is_in_background {
            self.take_port(owners);
        }
        self.session.relay_for(None);
        // A printer is set up only once after each reset.
        self.continues_job = core::mem::replace(&mut self.finish, finish) == finish
            && self.chosen_way == way
            && last_port == Some(self.port)
            && was_in_background == self.is_in_background
            && get_tick().wrapping_sub(self.ended_at) < SAME_JOB
            && !journal.is_kept();
        self.accepts_grey = self.accepts_grey && self.continues_job || journal.is_kept();
        self.accepts_dropped_choices &= self.continues_job;
        self.chosen_way = way;
        self.is_open = true;
        self.session.link().journal = journal;
        self.session.choose(finish);
        self.session.choose_way(way);
        Ok(self.continues_job)
    }

    /// `held` is the slot of the port that the init has open.
    fn choose_port(&mut self, owners: [Option<Owner>; 2], held: Option<u16>) -> Outcome {
        let port = port::chosen().ok_or(&alerts::PORT_UNUSABLE)?;
        match owners[port as usize] {
            Some(Owner::Card) => return Err(&alerts::PORT_HAS_CARD),
            Some(Owner::AppleTalk) => return Err(&alerts::PORT_HAS_APPLETALK),
            None if held == Some(port.slot()) => {}
            None if port.is_claimed() => return Err(&alerts::PORT_IS_CLAIMED),
            None if port.is_open_to_a_device() => return Err(&alerts::PORT_IS_OPEN),
            None if !pr_dev_is_it_safe() => return Err(&alerts::PORT_UNUSABLE),
            None => {}
        }
        self.port = port;
        Ok(())
    }

    fn take_port(&mut self, owners: [Option<Owner>; 2]) {
        let port = self.port;
        self.serial().open(port);
        port.mark_as_in_print_loop();
        if owners.contains(&Some(Owner::AppleTalk)) {
            self.serial().give_way_to_appletalk();
        }
    }

    pub fn connect(&mut self) -> Outcome {
        if self.is_in_background {
            background::call_until_done(&mut Call {
                slot: self.port.slot(),
                ..background::call(verb::BEGIN_DOCUMENT, self.continues_job)
            })
        } else {
            self.session.connect(self.continues_job)
        }
        .map_err(alerts::of_stop)
    }

    /// Whether `identify` would have to wait.
    pub fn is_resetting(&mut self) -> bool {
        if !self.is_in_background {
            return self.session.is_resetting();
        }
        background::survey() == Some(None)
    }

    /// For a page, which takes up to `budget` bytes for its queue, or what a cautious block needs.
    pub fn take_memory(&mut self, budget: u16) -> Outcome {
        let has_room = match self.is_in_background {
            true => self
                .serial()
                .take_memory(CHUNK_BYTES + MEMO_BYTES, SMALLEST_QUEUE),
            false if self.session.way() == Way::Usual => self.serial().start_queue(budget),
            false => {
                self.identify()?;
                let needed = self.session.queue_needed();
                self.serial().start_queue(needed) && self.serial().queue_size() == needed
            }
        };
        has_room.then_some(()).ok_or(&failure::OUT_OF_MEMORY)
    }

    pub fn begin_page(&mut self, setup: &PageSetup, printer: model::Printer) -> Result<(), Stop> {
        if self.is_in_background {
            let mut call = background::call(verb::BEGIN_PAGE, false);
            call.set_printer(printer);
            call.set_finish(self.finish);
            call.set_way(self.chosen_way);
            background::call_until_done(&mut call)?;
        }
        self.session.begin_page(setup)
    }

    pub fn end_page(&mut self) -> Result<(), Stop> {
        self.session.end_page()?;
        if self.is_in_background {
            background::call_until_done(&mut background::call(verb::END_PAGE, false))?;
        }
        Ok(())
    }

    pub fn identify(&mut self) -> Outcome<&'static Model> {
        if self.is_in_background {
            let mut call = background::call(verb::IDENTIFY, false);
            background::call_until_done(&mut call).map_err(alerts::of_stop)?;
            self.session
                .relay_for(Some(call.printer().ok_or(&alerts::LOST)?));
        }
        let printer = model::Printer {
            model: self.session.identify().map_err(alerts::of_stop)?,
            has_colour: self.session.has_colour_cartridge(),
        };
        LAST_HEARD.set(Some(printer));
        self.session.link().journal.set_printer(printer);
        Ok(printer.model)
    }

    /// False if it cannot, once the user has agreed to that.
    pub fn prints_colour(&mut self) -> Outcome<bool> {
        let has_colour = self.session.has_colour_cartridge();
        if !has_colour && !core::mem::replace(&mut self.accepts_grey, true) {
            alerts::ask(&alerts::NO_COLOUR)?;
        }
        Ok(has_colour)
    }

    /// Asks, once for a job, if its way of printing lacks any of its choices.
    pub fn check_choices(&mut self, model: &'static Model, has_feed_or_draft: bool) -> Outcome {
        let way = self.session.way();
        let rules = Rules::of(way);
        let printer = model::Printer {
            model,
            has_colour: self.session.has_colour_cartridge(),
        };
        let drops_choice = rules.drops_choice(printer, self.finish)
            || has_feed_or_draft
                && model.family.has_feed_and_draft
                && !rules.has_feed_and_draft(model);
        let why = if way == self.chosen_way {
            alerts::WAS_CHOSEN
        } else {
            alerts::PAGE_STOPPED
        };
        if drops_choice
            && !core::mem::replace(&mut self.accepts_dropped_choices, true)
            && !alerts::DROPPED_CHOICES.show(why)
        {
            return Err(&failure::CANCELLED);
        }
        Ok(())
    }

    /// Lets the next document continue the job, if this one `went_well`.
    pub fn end_document(&mut self, went_well: bool) {
        if went_well && core::mem::take(&mut self.is_open) {
            self.last_port = Some(self.port);
            self.ended_at = get_tick();
        }
    }

    pub fn close(&mut self) {
        match core::mem::take(&mut self.is_open) {
            true if self.is_in_background => {
                // Only one who cancels wants the finished pages dropped too.
                let is_cancelled =
                    failure::was_cancelled_by_key() || failure::error() == error::ABORTED;
                background::send(&mut background::call(verb::ABANDON, is_cancelled));
            }
            true => self.session.abandon_page(),
            false => {}
        }
        self.session.link().journal = Journal::NONE;
        self.serial().close();
    }

    /// A printer that is off is looked for only once, as an application may ask often.
    pub fn survey(&mut self) {
        if self.is_open {
            let _ = self.identify();
        } else if !core::mem::replace(&mut self.has_surveyed, true) && last_heard().is_none() {
            self.identify_quickly();
        }
    }

    /// Learns what the printer is, if it can at once and outside a job.
    pub fn identify_quickly(&mut self) {
        let owners = Port::owners();
        if let Some(Some((_, printer))) = background::survey() {
            LAST_HEARD.set(Some(printer));
        } else if !self.is_open && self.choose_port(owners, None).is_ok() {
            self.take_port(owners);
            self.session.operator().is_absent = true;
            self.last_port = None;
            LAST_HEARD.set(self.session.identify_without_reset());
            self.session.operator().is_absent = false;
            self.close();
        }
    }
}
