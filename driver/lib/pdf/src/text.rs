//! Runs of text. Each word starts where the screen has it, and is spaced to end there too.

use crate::canvas::{Canvas, FONTS, Fill};
use crate::colours::{Colours, blend};
use crate::fonts::{Fonts, Glyphs};
use crate::objects::{Medium, kind};
use crate::standard::Standard;
use crate::syntax::{Fine, fine};
use stylewriter_page::layout::SAMPLE;
use stylewriter_page::palette::Rgb;
use toolbox_sys::font::style;
use toolbox_sys::quickdraw::mode;
use toolbox_sys::{Rect, hot};

pub use crate::fonts::Identity;

/// In a run, so that its content fits in one stream.
pub const MOST_LETTERS: usize = 48;
/// A longer word is set in pieces, so that its sums stay small.
const LONGEST_WORD: usize = 16;
/// In percent: how far a standard font is squeezed or stretched to match the screen's.
const NARROWEST: u16 = 75;
const WIDEST: u16 = 115;

#[derive(Clone, Copy, Default)]
pub struct Letter {
    pub left: i16,
    pub code: u8,
    /// With its style, and without the port's extras.
    pub width: u8,
    /// False if the screen shows a box for it.
    pub is_in_font: bool,
}

pub struct Run<'a> {
    pub letters: &'a [Letter],
    /// Its background, from the pen's start to its end.
    pub cell: Rect,
    pub baseline: i16,
    pub identity: Identity,
    /// Of [`SAMPLE`] on the screen, with the style.
    pub sample_width: u16,
    pub mode: u16,
    /// Half a byte of each.
    pub fore: u8,
    pub back: u8,
}

impl Run<'_> {
    /// A mode, and the values for letters and background. NOT swaps the pixels of those two.
    fn without_negation(&self) -> (u16, [u8; 2]) {
        match (self.mode & mode::NOT != 0, self.mode & 7) {
            (false, mode) => (mode, [self.fore, self.back]),
            (true, mode @ ..mode::FORE_COPY) => (mode, [self.back, self.fore]),
            // The letters must leave the page alone, as 0 does in every mode but copying.
            (true, mode::FORE_COPY) => (mode::BIC, [0, !self.fore & 15]),
            (true, mode) => (blend(mode), [0, self.fore]),
        }
    }
}

pub(crate) fn draw(
    canvas: &mut Canvas<impl Medium>,
    fonts: &mut Fonts,
    run: &Run,
    colours: &Colours,
    glyphs: &mut dyn Glyphs,
) {
    let (mode, values) = run.without_negation();
    let has_background = mode & mode::FORE_COPY == 0;
    let mut paint = |canvas: &mut Canvas<_>| {
        let [fore, back] = values.map(|nibble| colours.of_nibble(nibble, 0, mode));
        if has_background && !run.cell.is_empty() {
            canvas.set_fill(Fill::Colour(back));
            canvas.out().rect(&run.cell).put(b"f ");
        }
        canvas.set_fill(Fill::Colour(fore));
        Setter::new(run).set(canvas, fonts, glyphs, fore);
    };
    canvas.set_blend(blend(mode));
    if blend(mode) == mode::COPY || !has_background {
        return paint(canvas);
    }
    // The letters and their background are blended with the page as one.
    let (mut reach, overhang) = (run.cell, run.cell.height());
    reach.grow(overhang, overhang);
    canvas.apart(paint, |objects| {
        objects.add(kind::X_OBJECT);
        let out = objects
            .out()
            .put(b"<</Subtype/Form/Group<</S/Transparency/I true>>/BBox[");
        out.numbers(&[reach.left, reach.top, reach.right, reach.bottom]);
        out.put(b"]/Resources<</Font ").reference(FONTS).put(b">>");
    });
    let form = canvas.objects.count;
    canvas.out().name(form).put(b"Do\n");
}

/// Letters of one font, and the spaces after them.
struct Word<'a> {
    letters: &'a [Letter],
    is_standard: bool,
    /// To add after each letter.
    spacing: Option<Fine>,
    /// A letter stands so close to its twin that poppler would take the two for one, overstruck.
    has_close_twins: bool,
}

struct Setter<'a> {
    run: &'a Run<'a>,
    standard: Option<Standard>,
    /// Of the standard font: its width in percent, and 4096 times the fine size of a thousandth.
    stretch: u16,
    thousandth: u16,
}

impl<'a> Setter<'a> {
    fn new(run: &'a Run) -> Self {
        let Identity { font, checksum, .. } = run.identity;
        let standard = Standard::of(font).filter(|_| checksum == 0);
        let stretch = standard.map_or(100, |standard| {
            let natural: u16 = SAMPLE.iter().map(|&code| standard.width(code)).sum();
            let percent =
                u32::from(run.sample_width) * 100_000 / (u32::from(natural) * u32::from(font.size));
            percent.clamp(NARROWEST.into(), WIDEST.into()) as u16
        });
        let thousandth = ((u32::from(stretch * u16::from(font.size)) * 42_950) >> 16) as u16;
        Self {
            run,
            standard,
            stretch,
            thousandth,
        }
    }

    /// 0 if it is to be embedded.
    #[inline(always)]
    fn standard_width(&self, letter: &Letter) -> u16 {
        match self.standard {
            Some(font) if letter.is_in_font => font.width(letter.code),
            _ => 0,
        }
    }

    /// From thousandths of a standard font, or pixels of an embedded one.
    fn fine_width(&self, width: u16, is_standard: bool) -> Fine {
        match is_standard {
            true => ((u32::from(width) * u32::from(self.thousandth)) >> 12) as Fine,
            false => fine(width as i16),
        }
    }

    /// Takes the first from `rest`.
    fn take_word(&self, rest: &mut &'a [Letter]) -> Option<Word<'a>> {
        hot();
        let first = rest.first()?;
        let is_standard = self.standard_width(first) != 0;
        let (mut inked, mut count, mut natural) = (0, 0, 0);
        let mut previous = b' ';
        let mut narrowest_twin = u16::MAX;
        for letter in rest.iter() {
            let width = self.standard_width(letter);
            if (width != 0) != is_standard {
                break;
            } else if letter.code != b' ' {
                if inked != count || inked == LONGEST_WORD {
                    break;
                }
                let width = if is_standard {
                    width
                } else {
                    letter.width.into()
                };
                if core::mem::replace(&mut previous, letter.code) == letter.code {
                    narrowest_twin = narrowest_twin.min(width);
                }
                natural += width;
                inked += 1;
            }
            count += 1;
        }
        let spacing = (inked > 1).then(|| {
            let last = &rest[inked - 1];
            let mut right = last.left.wrapping_add(last.width.into());
            let mut slack = 8;
            if let Some(space) = rest.get(inked).filter(|letter| letter.code == b' ') {
                // However the text is squeezed, the letters give way before the space does.
                let next = rest
                    .get(inked + 1)
                    .map_or(self.run.cell.right, |letter| letter.left);
                let width = i16::from(space.width);
                right -= (width - next.wrapping_sub(right)).clamp(0, width);
                // A space takes up to a third of its width of the error.
                slack = Fine::from(width * 5);
            }
            let natural = self.fine_width(natural, is_standard);
            let error = fine(right.wrapping_sub(first.left)) - natural;
            match error - error.clamp(-slack, slack) {
                0 => 0,
                rest => {
                    rest * 100
                        / Fine::from(
                            (inked as u16 - 1) * if is_standard { self.stretch } else { 100 },
                        )
                }
            }
        });
        let has_close_twins = narrowest_twin != u16::MAX
            && self.fine_width(narrowest_twin, is_standard) + spacing.unwrap_or(0)
                < fine(self.run.identity.font.size.into()) >> 2;
        let letters;
        (letters, *rest) = rest.split_at(count);
        Some(Word {
            letters,
            is_standard,
            spacing,
            has_close_twins,
        })
    }

    fn set(
        &self,
        canvas: &mut Canvas<impl Medium>,
        fonts: &mut Fonts,
        glyphs: &mut dyn Glyphs,
        fore: Rgb,
    ) {
        let Run {
            cell,
            baseline,
            identity,
            ..
        } = *self.run;
        let font = identity.font;
        canvas.out().put(b"q ");
        let is_hollow = self.standard.is_some() && font.style & style::OUTLINE != 0;
        if is_hollow {
            canvas.colour(fore, b"G ", b"RG ");
            canvas
                .out()
                .put(b"1 j ")
                .fine(6 + Fine::from(font.size / 4))
                .put(b"w ");
        }
        self.set_words(canvas, fonts, glyphs, is_hollow);
        let out = canvas.out().put(b"Q\n");
        if font.style & style::UNDERLINE != 0 && !cell.is_empty() {
            out.numbers(&[cell.left, baseline + 1, cell.width()]);
            out.fine((6 + Fine::from(font.size / 2)).min(16))
                .put(b"re f\n");
        }
    }

    fn set_words(
        &self,
        canvas: &mut Canvas<impl Medium>,
        fonts: &mut Fonts,
        glyphs: &mut dyn Glyphs,
        is_hollow: bool,
    ) {
        let Run {
            mut letters,
            cell,
            baseline,
            mut identity,
            ..
        } = *self.run;
        identity.font.style &= !style::UNDERLINE;
        let (mut left, mut object, mut spacing) = (cell.left, 0, 0);
        canvas
            .out()
            .put(b"BT 1 0 0 -1 ")
            .numbers(&[left, baseline])
            .put(b"Tm");
        while let Some(word) = self.take_word(&mut letters) {
            let font = match self.standard.filter(|_| word.is_standard) {
                Some(standard) => fonts.standard(&mut canvas.objects, standard),
                None => {
                    let font = fonts.embedded(&mut canvas.objects, &identity);
                    for letter in word.letters {
                        font.include(canvas, letter.code, letter.width, glyphs);
                    }
                    font.object
                }
            };
            if core::mem::replace(&mut object, font) != font {
                let out = canvas
                    .out()
                    .name(font)
                    .count(identity.font.size.into())
                    .put(b"Tf ");
                out.count(if word.is_standard { self.stretch } else { 100 })
                    .put(b"Tz ");
                if is_hollow {
                    out.put(if word.is_standard { b"1 Tr " } else { b"0 Tr " });
                }
            }
            let (out, start) = (canvas.out(), word.letters[0].left);
            if let Some(wanted) = word.spacing.filter(|&wanted| wanted != spacing) {
                out.fine(wanted).put(b"Tc ");
                spacing = wanted;
            }
            out.number(start.wrapping_sub(core::mem::replace(&mut left, start)))
                .put(b"0 Td");
            let mut rest = word.letters;
            if word.has_close_twins {
                let inked;
                (inked, rest) = rest.split_at(rest.partition_point(|letter| letter.code != b' '));
                out.put(b"/Span<</ActualText<FEFF");
                inked.iter().for_each(|letter| {
                    _ = out.utf_16(iigs_text::mac_roman::to_unicode(letter.code))
                });
                out.put(b">>>BDC(");
                inked.iter().for_each(|letter| out.letter(letter.code));
                out.put(b")Tj EMC");
            }
            out.put(b"(");
            rest.iter().for_each(|letter| out.letter(letter.code));
            out.put(b")Tj\n");
        }
        canvas.out().put(b"ET ");
    }
}
