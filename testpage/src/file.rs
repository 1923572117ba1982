//! A new text file, which never takes the place of another.

use crate::text::Text;
use toolbox_sys::Far;
use toolbox_sys::file::{self, error::DUPLICATE_NAME, file_type};

const MOST_REPORTS: u16 = 99;

/// GS/OS's prefixes for the application's folder and the startup disk, and how to say each.
const PLACES: [(&[u8], &[u8]); 2] = [
    (b"9:", b", beside TestPage."),
    (b"*:", b", on the startup disk."),
];

pub struct File {
    file: file::File,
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
        file::create(path, file_type::TEXT)?;
        let outcome = file::File::with(path, |file| {
            let mut file = Self {
                file,
                waiting: heapless::Vec::new(),
                outcome: Ok(()),
            };
            fill(&mut file);
            file.flush();
            file.outcome
        });
        outcome.inspect_err(|_| _ = file::destroy(path))
    }

    pub fn write(&mut self, text: &Text) {
        while self.waiting.extend_from_slice(text.bytes()).is_err() {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let bytes = Far::to(self.waiting.as_ptr());
        let count = self.waiting.len() as u32;
        self.outcome = self.outcome.and_then(|()| self.file.write(bytes, count));
        self.waiting.clear();
    }
}
