//! Answers the IIGS, on a thread of its own: Apple's driver waits only a twelfth of a second.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::device::{Settings, Sheet};
use super::sorter::{Sorted, Sorter};
use super::telnet::Greeting;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

pub enum News {
    Sorted(Vec<Sorted>),
    /// How far down its sheet the printer is, if it has one.
    Progress(Option<f64>),
    Silence {
        unfinished: Option<Sheet>,
        is_in_foreign_job: bool,
    },
}

/// Is a newly switched-on printer until the line drops.
pub fn converse(
    mut line: impl Read + Write,
    printer: Settings,
    idle: Duration,
    news: &SyncSender<News>,
) -> io::Result<()> {
    // The listener outlives this.
    let tell = |item: News| drop(news.send(item));
    let mut sorter = Sorter::new(printer);
    let mut greeting = Greeting::default();
    let mut last_heard = None;
    let mut can_reply = true;
    let mut buffer = [0; 4096];
    let mut last_progress = Instant::now();
    let ending = loop {
        match line.read(&mut buffer) {
            Ok(0) => break Ok(()),
            Ok(count) => {
                let bytes = greeting.strip(&buffer[..count]).into_iter();
                let sorted = Vec::from_iter(bytes.flat_map(|byte| sorter.feed(byte)));
                // A sender that has stopped listening may still have pages on their way.
                let replies = sorter.device.take_replies();
                can_reply = can_reply && line.write_all(&replies).is_ok();
                last_heard = Some(Instant::now());
                if !sorted.is_empty() || last_progress.elapsed() > PROGRESS_INTERVAL {
                    tell(News::Sorted(sorted));
                    tell(News::Progress(sorter.device.inches_printed()));
                    last_progress = Instant::now();
                }
            }
            Err(error) if is_silence(&error) => {
                sorter.pause();
                if last_heard
                    .take_if(|heard| heard.elapsed() >= idle)
                    .is_some()
                {
                    tell(News::Sorted(sorter.fall_silent()));
                    tell(News::Silence {
                        unfinished: sorter.device.unfinished_sheet(),
                        is_in_foreign_job: sorter.is_in_foreign_job(),
                    });
                    can_reply = true;
                }
            }
            Err(error) => break Err(error),
        }
    };
    tell(News::Sorted(sorter.finish()));
    tell(News::Progress(None));
    ending
}

fn is_silence(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted
    )
}
