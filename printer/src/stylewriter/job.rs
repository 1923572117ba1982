//! Checks that queued commands come in an order known to work, and turns them into work to print.

use super::command::{Command, Located, Rectangle};
use super::framer::BLOCK_HEADER;
use super::mechanism::Work;
use super::model::{Config, Family, Model};
use super::rows::RowDecoder;
use crate::{Fault, Page};

const FULL_DPI: usize = 360;
const TOP_MARGIN: usize = 90;
/// Legal is the longest paper, at 14 inches.
const LONGEST_PAGE: usize = 14 * FULL_DPI - TOP_MARGIN;

/// Everything that the printer has been told since the last reset.
pub(super) struct Job {
    model: Model,
    has_colour_ink: bool,
    dpi: usize,
    feed_chosen: bool,
    page_started: bool,
    sent_d: bool,
    /// The latest rectangle of the page that is arriving.
    rectangle: Option<RowDecoder>,
}

impl Job {
    pub fn new(config: &Config) -> Self {
        Self {
            model: config.model,
            has_colour_ink: config.has_colour_ink(),
            dpi: FULL_DPI,
            feed_chosen: false,
            page_started: false,
            sent_d: false,
            rectangle: None,
        }
    }

    pub fn is_in_page(&self) -> bool {
        self.rectangle.is_some()
    }

    /// Whether `D` has come, which a colour model needs before `!H`.
    pub fn sent_d(&self) -> bool {
        self.sent_d
    }

    /// Takes a queued command. `block` is the data of a [`Command::Block`].
    pub fn accept(&mut self, located: Located, block: &[u8]) -> Result<Option<Work>, Fault> {
        let Located { offset, command } = located;
        match command {
            Command::Block(_) => return self.block(offset, block).map(Some),
            Command::Rectangle(area) => self.rectangle(area),
            Command::EndPage => self.end_page(),
            _ => self.set_up(command).map(|()| None),
        }
        .map_err(|reason| Fault::new(offset, reason))
    }

    fn set_up(&mut self, command: Command) -> Result<(), String> {
        let facts = self.model.facts();
        let is_known = match command {
            Command::Setup(letter) => facts.setup_letters.contains(&letter),
            Command::PaperKind(digit) => {
                facts.setup_letters.contains(&b'm') && b"01235".contains(&digit)
            }
            _ => command == Command::Identify,
        };
        if !is_known {
            return Err(format!(
                "no known driver sends the command {command} to a {}",
                self.model
            ));
        }
        if self.is_in_page() {
            return Err(format!("the command {command} in the middle of a page"));
        }
        match command {
            Command::Setup(b'A' | b'M') => self.feed_chosen = true,
            Command::Setup(b'L') => self.page_started = true,
            Command::Setup(b'D') => self.sent_d = true,
            Command::Setup(b'n') => self.dpi = FULL_DPI,
            Command::Setup(b'd') if facts.family == Family::Original => self.dpi = FULL_DPI / 2,
            _ => {}
        }
        Ok(())
    }

    /// Turns dots at 360 dpi into dots at the chosen resolution.
    fn scale(&self, dots: usize) -> usize {
        dots * self.dpi / FULL_DPI
    }

    fn rectangle(&mut self, area: Rectangle) -> Result<Option<Work>, String> {
        self.check_rectangle_is_full()?;
        self.check_ready_for(area)?;
        self.check_place(area)?;
        let facts = self.model.facts();
        let width = self.scale(facts.width);
        let is_first = self
            .rectangle
            .replace(RowDecoder::new(self.model, area, width))
            .is_none();
        let margins = (self.scale(facts.left_margin), self.scale(TOP_MARGIN));
        Ok(is_first.then(|| Work::Begin(Page::new(self.dpi, margins, width, area.colour))))
    }

    fn check_ready_for(&self, area: Rectangle) -> Result<(), String> {
        if area.colour && !self.model.is_colour() {
            Err(format!(
                "colour data for a {}, which prints only black",
                self.model
            ))
        } else if area.colour && !self.has_colour_ink {
            Err("colour data with no colour cartridge fitted".into())
        } else if !self.feed_chosen {
            Err("a rectangle before any set-up string".into())
        } else if self.model.is_colour() && !self.page_started {
            Err(format!(
                "a page that does not start with L, which a {} needs",
                self.model
            ))
        } else if self
            .rectangle
            .as_ref()
            .is_some_and(|last| last.area().colour != area.colour)
        {
            Err("no known driver mixes black and colour rectangles on one page".into())
        } else {
            Ok(())
        }
    }

    fn check_place(&self, area: Rectangle) -> Result<(), String> {
        let [left, top, right, bottom] =
            [area.left, area.top, area.right, area.bottom].map(usize::from);
        let width = self.scale(self.model.facts().width);
        let height = self.scale(LONGEST_PAGE);
        let next_row = self.rectangle.as_ref().map_or(0, RowDecoder::next_row);
        let problem = if left > right || top > bottom {
            "is inside out".into()
        } else if left % 8 != 0 {
            "does not start on a byte boundary".into()
        } else if right % 8 != 7 && !self.model.facts().takes_any_width {
            "is not a whole number of bytes wide".into()
        } else if right >= width || bottom >= height {
            format!("leaves the printable area, which is at most {width} x {height} dots")
        } else if top > next_row {
            format!("leaves a gap: row {next_row} is next")
        } else if top < next_row {
            format!("overlaps the one before: row {next_row} is next")
        } else {
            return Ok(());
        };
        Err(format!(
            "the rectangle {left},{top},{right},{bottom} {problem}"
        ))
    }

    fn check_rectangle_is_full(&self) -> Result<(), String> {
        match &self.rectangle {
            Some(rows) if !rows.is_full() => Err(format!(
                "rows {} to {} of the rectangle never came",
                rows.next_row(),
                rows.area().bottom
            )),
            _ => Ok(()),
        }
    }

    fn block(&mut self, offset: u64, data: &[u8]) -> Result<Work, Fault> {
        let decoder = self
            .rectangle
            .as_mut()
            .ok_or_else(|| Fault::new(offset, "a block outside any rectangle"))?;
        let rows = decoder.decode(offset + BLOCK_HEADER as u64, data)?;
        Ok(Work::Rows {
            rows,
            bytes: BLOCK_HEADER + data.len(),
        })
    }

    fn end_page(&mut self) -> Result<Option<Work>, String> {
        self.check_rectangle_is_full()?;
        self.page_started = false;
        Ok(self.rectangle.take().map(|_| Work::Eject))
    }
}
