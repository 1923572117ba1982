//! Answers the IIGS, on a thread of its own: Apple's driver waits only a twelfth of a second.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::device::{Settings, Sheet};
use super::router::{Routed, Router};
use super::telnet::OfferFilter;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

pub enum Update {
    Routed(Vec<Routed>),
    /// How far down its sheet the printer is, if it has one.
    Progress(Option<f64>),
    Silence {
        unfinished: Option<Sheet>,
        is_in_foreign_job: bool,
    },
}

/// Is a newly switched-on printer until the line drops.
pub fn respond(
    mut connection: impl Read + Write,
    printer: Settings,
    idle: Duration,
    updates: &SyncSender<Update>,
) -> io::Result<()> {
    // The listener outlives this.
    let tell = |item: Update| drop(updates.send(item));
    let mut router = Router::new(printer);
    let mut offer_filter = OfferFilter::default();
    let mut last_heard = None;
    let mut can_reply = true;
    let mut buffer = [0; 4096];
    let mut last_progress = Instant::now();
    let ending = loop {
        match connection.read(&mut buffer) {
            Ok(0) => break Ok(()),
            Ok(count) => {
                let bytes = offer_filter.strip(&buffer[..count]).into_iter();
                let routed = Vec::from_iter(bytes.flat_map(|byte| router.feed(byte)));
                // A sender that has stopped listening may still have pages on their way.
                let replies = router.device.take_replies();
                can_reply = can_reply && connection.write_all(&replies).is_ok();
                last_heard = Some(Instant::now());
                if !routed.is_empty() || last_progress.elapsed() > PROGRESS_INTERVAL {
                    tell(Update::Routed(routed));
                    tell(Update::Progress(router.device.inches_printed()));
                    last_progress = Instant::now();
                }
            }
            Err(error) if is_silence(&error) => {
                router.pause();
                if last_heard
                    .take_if(|heard| heard.elapsed() >= idle)
                    .is_some()
                {
                    tell(Update::Routed(router.fall_silent()));
                    tell(Update::Silence {
                        unfinished: router.device.unfinished_sheet(),
                        is_in_foreign_job: router.is_in_foreign_job(),
                    });
                    can_reply = true;
                }
            }
            Err(error) => break Err(error),
        }
    };
    tell(Update::Routed(router.finish()));
    tell(Update::Progress(None));
    ending
}

fn is_silence(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
    )
}
