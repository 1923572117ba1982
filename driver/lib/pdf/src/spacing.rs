//! Cuts a run into words, and spaces each to end where the screen's does.

use crate::run::{Letter, Run};
use crate::standard::Standard;
use crate::syntax::{Fine, fine};
use stylewriter_page::layout::SAMPLE;
use toolbox_sys::hot;

/// A longer word is set in pieces, so that its sums stay small.
const LONGEST_WORD: usize = 16;
/// In percent: how far a standard font is squeezed or stretched to match the screen's.
const NARROWEST: u16 = 75;
const WIDEST: u16 = 115;

/// Letters of one font, and the spaces after them.
pub struct Word<'a> {
    pub letters: &'a [Letter],
    /// How many of those are not spaces.
    pub inked: usize,
    pub is_standard: bool,
    /// To add after each letter. `None` if any will do.
    pub spacing: Option<Fine>,
    /// A letter stands so close to its twin that poppler would take the two for one, overstruck.
    pub has_close_twins: bool,
}

/// Of a word without its spaces, in its font's own units.
struct Measure {
    inked: usize,
    natural: u16,
    /// Of the letters that are doubled, or `u16::MAX`.
    narrowest_twin: u16,
}

/// Up to a space, or a letter that has no width in this font.
// On its own, its loop has enough registers.
#[inline(never)]
fn measure(letters: &[Letter], width_of: impl Fn(&Letter) -> Option<u16>) -> Measure {
    hot();
    let mut inked = 0;
    let mut natural = 0;
    let mut narrowest_twin = u16::MAX;
    let mut previous = b' ';
    for letter in letters {
        if letter.code == b' ' {
            break;
        }
        let Some(width) = width_of(letter) else { break };
        if letter.code == previous {
            narrowest_twin = narrowest_twin.min(width);
        }
        previous = letter.code;
        natural += width;
        inked += 1;
    }
    Measure {
        inked,
        natural,
        narrowest_twin,
    }
}

#[inline(always)]
fn standard_width(font: Standard, letter: &Letter) -> Option<u16> {
    Some(font.width(letter.code)).filter(|&width| width != 0 && letter.is_in_font)
}

pub struct Spacer<'a> {
    run: &'a Run<'a>,
    rest: &'a [Letter],
    pub standard: Option<Standard>,
    /// The standard font's width, in percent.
    pub stretch: u16,
    /// 4096 times the fine size of a thousandth of it.
    thousandth: u16,
}

impl<'a> Spacer<'a> {
    pub fn new(run: &'a Run) -> Self {
        let font = run.identity.font;
        let standard = Standard::of(font).filter(|_| run.identity.checksum == 0);
        let stretch = standard.map_or(100, |standard| {
            let natural: u16 = SAMPLE.iter().map(|&code| standard.width(code)).sum();
            let percent =
                u32::from(run.sample_width) * 100_000 / (u32::from(natural) * u32::from(font.size));
            percent.clamp(NARROWEST.into(), WIDEST.into()) as u16
        });
        Self {
            run,
            rest: run.letters,
            standard,
            stretch,
            thousandth: ((u32::from(stretch * u16::from(font.size)) * 42_950) >> 16) as u16,
        }
    }

    /// `None` if it is to be embedded.
    fn font_for(&self, letter: &Letter) -> Option<Standard> {
        self.standard
            .filter(|&font| standard_width(font, letter).is_some())
    }

    /// From thousandths of a standard font, or pixels of an embedded one.
    fn fine_width(&self, width: u16, is_standard: bool) -> Fine {
        match is_standard {
            true => ((u32::from(width) * u32::from(self.thousandth)) >> 12) as Fine,
            false => fine(width as i16),
        }
    }

    pub fn next_word(&mut self) -> Option<Word<'a>> {
        hot();
        let font = self.font_for(self.rest.first()?);
        let is_standard = font.is_some();
        let longest = &self.rest[..self.rest.len().min(LONGEST_WORD)];
        let Measure {
            inked,
            natural,
            narrowest_twin,
        } = match font {
            Some(font) => measure(longest, |letter| standard_width(font, letter)),
            None if self.standard.is_none() => measure(longest, |letter| Some(letter.width.into())),
            None => measure(longest, |letter| {
                self.font_for(letter)
                    .is_none()
                    .then_some(letter.width.into())
            }),
        };
        let (word, mut rest) = self.rest.split_at(inked);
        let spacing = match word {
            [first, .., last] => {
                let room = self.room(first, last, rest);
                Some(self.spacing(
                    room,
                    self.fine_width(natural, is_standard),
                    inked,
                    is_standard,
                ))
            }
            _ => None,
        };
        let mut count = inked;
        while let [space @ Letter { code: b' ', .. }, others @ ..] = rest
            && self.font_for(space).is_some() == is_standard
        {
            rest = others;
            count += 1;
        }
        let has_close_twins = narrowest_twin != u16::MAX
            && self.fine_width(narrowest_twin, is_standard) + spacing.unwrap_or(0)
                < fine(self.run.identity.font.size.into()) >> 2;
        let letters = &self.rest[..count];
        self.rest = rest;
        Some(Word {
            letters,
            inked,
            is_standard,
            spacing,
            has_close_twins,
        })
    }

    /// In pixels: how wide a word is to be, and in sixteenths, how far it may miss that.
    fn room(&self, first: &Letter, last: &Letter, after: &[Letter]) -> (i16, u16) {
        hot();
        let mut right = last.left.wrapping_add(last.width.into());
        let mut slack = 8;
        if let [space @ Letter { code: b' ', .. }, after @ ..] = after {
            // However the text is squeezed, the letters give way before the space does.
            let next = after
                .first()
                .map_or(self.run.cell.right, |letter| letter.left);
            let width = i16::from(space.width);
            right = right.wrapping_sub(width - next.wrapping_sub(right).max(0).min(width));
            // A space takes up to a third of its width of the error.
            slack = width as u16 * 5;
        }
        (right.wrapping_sub(first.left), slack)
    }

    fn spacing(
        &self,
        (room, slack): (i16, u16),
        natural: Fine,
        inked: usize,
        is_standard: bool,
    ) -> Fine {
        hot();
        let error = fine(room) - natural;
        let excess = error.unsigned_abs().saturating_sub(slack.into());
        if excess == 0 {
            return 0;
        }
        let gaps = (inked as u16 - 1) * if is_standard { self.stretch } else { 100 };
        let size = match excess {
            // The usual case needs no long arithmetic.
            ..=655 => Fine::from(excess as u16 * 100 / gaps),
            _ => (excess * 100 / u32::from(gaps)) as Fine,
        };
        if error < 0 { -size } else { size }
    }
}
