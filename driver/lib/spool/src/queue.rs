//! The pages that wait, oldest first.

use crate::machine::{Chunk, MOST_CHUNKS};
use heapless::Deque;
use stylewriter_protocol::model::Printer;
use stylewriter_protocol::{Finish, Way};

const MOST_PAGES: usize = 100;

#[derive(Clone, Copy)]
pub struct Page {
    pub job: u16,
    /// Within its job, from 1.
    pub number: u16,
    /// Whom it was coded for. It has colour only if the page has.
    pub printer: Printer,
    pub finish: Finish,
    pub first: Chunk,
    pub end: Chunk,
    /// False while the driver is adding to it.
    pub is_whole: bool,
    /// False once its first chunks have had to go. The driver then waits until it is out.
    pub is_kept: bool,
    pub is_cancelled: bool,
}

pub struct Queue {
    pages: Deque<Page, MOST_PAGES>,
    /// The way that was chosen for each.
    ways: Deque<Way, MOST_PAGES>,
    /// The oldest chunk that is stored, and the next to be.
    oldest: Chunk,
    end: Chunk,
}

impl Queue {
    pub(crate) const EMPTY: Self = Self {
        pages: Deque::new(),
        ways: Deque::new(),
        oldest: 0,
        end: 0,
    };

    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
    }

    pub fn pages(&self) -> impl Iterator<Item = &Page> {
        self.pages.iter().filter(|page| !page.is_cancelled)
    }

    pub fn front(&self) -> Option<&Page> {
        self.pages.front()
    }

    pub fn last(&self) -> Option<&Page> {
        self.pages.back()
    }

    /// From the oldest that is stored to the next that will be.
    pub fn chunks(&self) -> (Chunk, Chunk) {
        (self.oldest, self.end)
    }

    /// False if there are too many.
    pub(crate) fn begin_page(
        &mut self,
        job: u16,
        number: u16,
        printer: Printer,
        finish: Finish,
        way: Way,
    ) -> bool {
        let page = Page {
            job,
            number,
            printer,
            finish,
            first: self.end,
            end: self.end,
            is_whole: false,
            is_kept: true,
            is_cancelled: false,
        };
        self.pages.push_back(page).is_ok() && self.ways.push_back(way).is_ok()
    }

    /// The page that the driver is adding to, unless it has been cancelled.
    pub(crate) fn open_page(&mut self) -> Option<&mut Page> {
        self.pages
            .back_mut()
            .filter(|page| !page.is_whole && !page.is_cancelled)
    }

    /// False if there is no open page or no number left, or if `store` does not take the chunk.
    pub(crate) fn add(&mut self, store: impl FnOnce(Chunk) -> bool) -> bool {
        let chunk = self.end;
        let has_room = self.end.wrapping_sub(self.oldest) < MOST_CHUNKS;
        let Some(page) = self.open_page().filter(|_| has_room && store(chunk)) else {
            return false;
        };
        page.end = chunk.wrapping_add(1);
        self.end = chunk.wrapping_add(1);
        true
    }

    pub(crate) fn front_mut(&mut self) -> Option<&mut Page> {
        self.pages.front_mut()
    }

    pub(crate) fn pop(&mut self) {
        self.pages.pop_front();
        self.ways.pop_front();
    }

    pub(crate) fn way_of_front(&self) -> Way {
        self.ways.front().copied().unwrap_or_default()
    }

    pub(crate) fn cancel(&mut self, job: u16) {
        for page in &mut self.pages {
            page.is_cancelled |= page.job == job;
        }
    }

    /// The next chunk to be discarded. `unsent` is the first that the front page has yet to send.
    pub(crate) fn take_spent(&mut self, unsent: Chunk) -> Option<Chunk> {
        let needed = match self.front() {
            Some(page) if page.is_kept => page.first,
            Some(_) => unsent,
            None => self.end,
        };
        let chunk = self.oldest;
        ((needed.wrapping_sub(chunk) as i16) > 0).then(|| {
            self.oldest = chunk.wrapping_add(1);
            chunk
        })
    }
}
