//! A new text file, which never takes the place of another.

use crate::text::Text;
use toolbox_sys::{Far, gsos, record};

const CREATE: u16 = 0x2001;
const DESTROY: u16 = 0x2002;
const OPEN: u16 = 0x2010;
const WRITE: u16 = 0x2013;
const CLOSE: u16 = 0x2014;
const DUPLICATE_NAME: u16 = 0x47;
const FULL_ACCESS: u16 = 0xC3;
const TEXT_FILE: u16 = 0x04;
const MOST_REPORTS: u16 = 99;

/// GS/OS's prefixes for the application's folder and the startup disk, and how to say each.
const PLACES: [(&[u8], &[u8]); 2] = [
    (b"9:", b", beside TestPage."),
    (b"*:", b", on the startup disk."),
];

record! {
    struct Creation[10] {
        0 count: u16,
        2 path: Far,
        6 access: u16,
        8 file_type: u16,
    }

    struct Opening[8] {
        0 count: u16,
        2 reference: u16,
        4 path: Far,
    }

    struct Writing[16] {
        0 count: u16,
        2 reference: u16,
        4 bytes: Far,
        8 requested: u32,
        12 transferred: u32,
    }
}

fn call<T>(number: u16, block: &mut T) -> Result<(), u16> {
    // SAFETY: each caller here passes its call's own block, whose pointers outlive the call.
    match unsafe { gsos::call(number, block) } {
        0 => Ok(()),
        error => Err(error),
    }
}

pub struct File {
    reference: u16,
    waiting: heapless::Vec<u8, 512>,
    outcome: Result<(), u16>,
}

impl File {
    /// Returns its name and place in words, or the error in the last place that was tried.
    pub fn save_new(fill: &dyn Fn(&mut Self)) -> Result<Text, u16> {
        let mut error = 0;
        for (prefix, place) in PLACES {
            for number in 1..=MOST_REPORTS {
                let mut name = Text::of(b"Report.");
                name.number(number);
                let mut path = Text::of(&[(prefix.len() + name.bytes().len()) as u8, 0]);
                match Self::save(
                    Far::to(path.add(prefix).add(name.bytes()).bytes().as_ptr()),
                    fill,
                ) {
                    Ok(()) => {
                        name.add(place);
                        return Ok(name);
                    }
                    Err(code) => error = code,
                }
                if error != DUPLICATE_NAME {
                    break;
                }
            }
        }
        Err(error)
    }

    fn save(path: Far, fill: &dyn Fn(&mut Self)) -> Result<(), u16> {
        let mut creation = Creation {
            count: 3,
            path,
            access: FULL_ACCESS,
            file_type: TEXT_FILE,
        };
        call(CREATE, &mut creation)?;
        let mut opening = Opening {
            count: 2,
            reference: 0,
            path,
        };
        let outcome = call(OPEN, &mut opening).and_then(|()| {
            let mut file = Self {
                reference: opening.reference,
                waiting: heapless::Vec::new(),
                outcome: Ok(()),
            };
            fill(&mut file);
            file.flush();
            opening.count = 1;
            file.outcome.and(call(CLOSE, &mut opening))
        });
        outcome.inspect_err(|_| {
            creation.count = 1;
            let _ = call(DESTROY, &mut creation);
        })
    }

    pub fn write(&mut self, text: &Text) {
        while self.waiting.extend_from_slice(text.bytes()).is_err() {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let mut writing = Writing {
            count: 4,
            reference: self.reference,
            bytes: Far::to(self.waiting.as_ptr()),
            requested: self.waiting.len() as u32,
            transferred: 0,
        };
        self.outcome = self.outcome.and_then(|()| call(WRITE, &mut writing));
        self.waiting.clear();
    }
}
