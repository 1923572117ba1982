//! The sender with no session around it, stepped as a heartbeat task would step it.

use std::time::Duration;
use stylewriter_protocol::{Action, Finish, Need, Packets, Sender, Stop};
use virtual_printer::{self as vp, Model, StyleWriter};

/// A II's commands for a page with one row of 8 black dots.
const PAGE: &[u8] = b"nuAR\0\0\0\0\x07\0\0\0G\x01\0\xC1\0";

struct Heartbeat {
    sender: Sender,
    packets: Packets,
    printer: StyleWriter,
    ticks: u32,
}

impl Heartbeat {
    fn new(model: Model) -> Self {
        let mut sender = Sender::new();
        sender.connect(false);
        // The clock is about to wrap.
        Self {
            sender,
            packets: Packets::new(4096),
            printer: StyleWriter::new(model),
            ticks: 0xFFC0,
        }
    }

    /// One step a tick, until the sender has nothing to do by itself.
    fn run(&mut self) -> Action {
        for _ in 0..60 * 200 {
            self.ticks += 1;
            let time = Duration::from_secs(self.ticks.into()) / 60;
            self.printer.advance(time);
            let received = self.printer.take_replies();
            match self
                .sender
                .step(self.ticks as u16, &received, false, &mut self.packets)
            {
                Action::Send { bytes, .. } => self.printer.feed(time, bytes),
                Action::Burst { start, end } => {
                    self.printer.feed(time, &PAGE[start.into()..end.into()])
                }
                Action::Listen { .. } | Action::Rest(_) => {}
                action => return action,
            }
        }
        panic!("the sender never came to rest");
    }

    fn print(&mut self) -> Action {
        self.sender.begin_page(Finish::USUAL);
        self.packets.push(0, PAGE.len() as u16);
        self.sender.end_page();
        self.run()
    }
}

#[test]
fn one_step_a_tick_identifies_every_model() {
    for model in Model::ALL {
        let mut heartbeat = Heartbeat::new(model);
        assert_eq!(heartbeat.run(), Action::Idle);
        let name = if model == Model::I {
            "StyleWriter".into()
        } else {
            model.to_string()
        };
        assert_eq!(heartbeat.sender.model().unwrap().name, name);
    }
}

#[test]
fn a_trouble_is_repeated_until_it_is_mended_and_the_page_then_prints() {
    let mut heartbeat = Heartbeat::new(Model::II);
    heartbeat.run();
    heartbeat.printer.inject(0, vp::Trouble::OutOfPaper);
    let help = Action::Help(Need::Paper);
    assert_eq!([heartbeat.print(), heartbeat.run()], [help; 2]);
    heartbeat.printer.clear_all();
    heartbeat.sender.mended();
    assert_eq!(heartbeat.run(), Action::Stopped(Stop::ResendPage));
    heartbeat.sender.start_over(&mut heartbeat.packets);
    assert_eq!(heartbeat.run(), Action::Idle);
    assert_eq!(heartbeat.print(), Action::Idle);
    assert_eq!(heartbeat.printer.fault(), None);
    assert_eq!(heartbeat.printer.pages()[0].ink_bounds().unwrap().right, 8);
}

#[test]
fn a_burst_that_never_ends_is_given_up_on() {
    let mut heartbeat = Heartbeat::new(Model::II);
    heartbeat.run();
    let Heartbeat {
        sender, packets, ..
    } = &mut heartbeat;
    assert_eq!(sender.step(0, &[], true, packets), Action::Rest(1));
    assert_eq!(
        sender.step(121 * 60, &[], true, packets),
        Action::Stopped(Stop::Lost)
    );
}
