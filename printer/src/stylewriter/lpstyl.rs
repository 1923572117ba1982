//! Checks that a stream is what lpstyl would send for the same pages, to a printer that is well.
//!
//! It allows two things that lpstyl never needs: a question may be asked again, and the status may
//! be asked more often.

use super::command::{Command, Located, Rectangle};
use super::model::{Family, Model};
use super::rows::{BLANK_ROW, RowDecoder};
use crate::Fault;

const LONGEST_RUN: usize = 62;
const WAIT: &str = "!1!2!B";

/// Follows the commands since the latest reset.
pub(super) struct LpstylChecker {
    model: Model,
    pub departure: Option<Fault>,
    /// The commands since the latest block or end of a page: all, and all but the status questions.
    between: String,
    set_up: Vec<Command>,
    was_told_empty: bool,
    pages: usize,
    blocks_in_page: usize,
    /// The one whose block is next.
    rectangle: Option<Rectangle>,
    /// The latest block's length, and its last row.
    latest: (usize, Vec<u8>),
}

impl LpstylChecker {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            departure: None,
            between: String::new(),
            set_up: Vec::new(),
            was_told_empty: false,
            pages: 0,
            blocks_in_page: 0,
            rectangle: None,
            latest: (0, Vec::new()),
        }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.model);
        self.set_up.push(Command::RESET);
    }

    /// `block` is the data of a [`Command::Block`], and `is_empty` is said of the buffer.
    pub fn follow(&mut self, located: Located, block: &[u8], is_empty: bool) {
        if self.departure.is_none() {
            let outcome = self.check(located.command, block, is_empty);
            self.departure = outcome
                .err()
                .map(|reason| Fault::new(located.offset, reason));
        }
    }

    fn check(&mut self, command: Command, block: &[u8], is_empty: bool) -> Result<(), String> {
        match (self.rectangle.take(), command) {
            (Some(area), Command::Block(_)) => return self.check_block(area, block),
            (Some(_), _) => {
                return Err(format!("{command} comes between a rectangle and its block"));
            }
            (None, Command::Block(_)) => return Err("a rectangle has a second block".into()),
            (None, Command::Rectangle(area)) => {
                self.check_lead_in()?;
                if (area.left, usize::from(area.right) + 1) != (0, self.model.facts().width) {
                    return Err("a rectangle is not of the full width".into());
                }
                self.rectangle = Some(area);
            }
            (None, Command::EndPage) => {
                self.check_lead_in()?;
                self.pages += 1;
                self.blocks_in_page = 0;
            }
            _ => {
                self.between += &command.to_string();
                match command {
                    Command::Immediate(b'B') => self.was_told_empty = is_empty,
                    Command::Immediate(b'1' | b'2') => {}
                    _ if command.is_query() && self.set_up.last() == Some(&command) => {}
                    _ => self.set_up.push(command),
                }
            }
        }
        Ok(())
    }

    /// Checks what has come before a rectangle or the end of a page.
    fn check_lead_in(&mut self) -> Result<(), String> {
        let between = std::mem::take(&mut self.between);
        let set_up = String::from_iter(self.set_up.drain(..).map(|command| command.to_string()));
        let known: &[&str] = match (self.blocks_in_page, self.pages, self.model.is_colour()) {
            (1.., ..) => &[""],
            (0, 0, false) => &["!I?nuA"],
            (0, 0, true) => &["!I?!pD!Hm0nZAHL", "!I?!pD!Hm0sAB!RL"],
            (0, _, false) => &["nuA"],
            (0, _, true) => &["L"],
        };
        let follows_page = self.pages > 0 && self.blocks_in_page == 0;
        let after_page = self.model.facts().after_page;
        let problem = if !known.contains(&&set_up[..]) {
            return Err(format!(
                "the set-up is {set_up:?}, and not one of {known:?}"
            ));
        } else if !(between.ends_with(WAIT) && self.was_told_empty) {
            "it has not waited for an empty buffer"
        } else if self.blocks_in_page == 1 && !between.contains(&format!("{WAIT}!2")) {
            "it has not asked about paper after the first block"
        } else if follows_page
            && !between
                .split(&set_up)
                .next()
                .is_some_and(|before| before.contains(&format!("{after_page}{WAIT}")))
        {
            "it has not waited for the page before to leave"
        } else {
            return Ok(());
        };
        Err(problem.into())
    }

    fn check_block(&mut self, area: Rectangle, block: &[u8]) -> Result<(), String> {
        let facts = self.model.facts();
        let mut decoder = RowDecoder::new(self.model, area, facts.width);
        let rows = decoder.decode(0, block).map_err(|fault| fault.reason)?;
        if !decoder.is_full() {
            return Err("a block does not fill its rectangle".into());
        }
        let above = std::iter::once(&[][..]).chain(rows.iter().map(Vec::as_slice));
        if !rows
            .iter()
            .zip(above)
            .flat_map(|(row, above)| self.code(row, above))
            .eq(block.iter().copied())
        {
            return Err("a block is not in lpstyl's codes".into());
        }
        let (length, last_row) = &self.latest;
        if self.blocks_in_page > 0
            && length + self.code(&rows[0], last_row).len() < facts.block_limit
        {
            return Err("the block before had room for another row".into());
        }
        self.latest = (block.len(), rows[rows.len() - 1].clone());
        self.blocks_in_page += 1;
        Ok(())
    }

    /// `above` is empty at the top of a rectangle.
    fn code(&self, row: &[u8], above: &[u8]) -> Vec<u8> {
        let facts = self.model.facts();
        let mut row = row.to_vec();
        if facts.family != Family::Original {
            row.iter_mut()
                .zip(above)
                .for_each(|(byte, above)| *byte ^= above);
        }
        row.chunks(facts.width / 8).flat_map(code_of_ink).collect()
    }
}

fn code_of_ink(bytes: &[u8]) -> Vec<u8> {
    if bytes.iter().all(|&byte| byte == 0) {
        return vec![BLANK_ROW];
    }
    let kind = |byte: u8| match byte {
        0x00 => 0x80,
        0xFF => 0xC0,
        _ => 0x00,
    };
    let mut code = Vec::new();
    let runs = bytes.chunk_by(|&one, &next| kind(one) == kind(next));
    for run in runs.flat_map(|run| run.chunks(LONGEST_RUN)) {
        code.push(kind(run[0]) + run.len() as u8);
        code.extend(run.iter().filter(|&&byte| kind(byte) == 0));
    }
    code
}
