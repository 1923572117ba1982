//! Writes runs of text. Each word starts where the screen has it, and is spaced to end there too.

use crate::canvas::{Canvas, FONTS, Fill};
use crate::colours::Colours;
use crate::content::{Blend, Content};
use crate::fonts::Fonts;
use crate::glyphs::Glyphs;
use crate::objects::{Kind, Medium};
use crate::spacing::{Spacer, Word};
use crate::syntax::Fine;
use toolbox_sys::font::Styles;
use toolbox_sys::quickdraw::mode;
use toolbox_sys::{Point, hot};

pub use crate::fonts::Identity;
pub use crate::run::{Letter, Run};

/// In a run, so that its content fits in one stream.
pub const MOST_LETTERS: usize = 48;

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
            canvas.out().rect(&run.cell).fill();
        }
        canvas.set_fill(Fill::Colour(fore));
        write_words(canvas, fonts, run, glyphs);
        underline(canvas.out(), run);
    };
    let blend = Blend::of(mode);
    canvas.set_blend(blend);
    if blend == Blend::Normal || !has_background {
        return paint(canvas);
    }
    // The letters and their background are blended with the page as one.
    let mut reach = run.cell;
    reach.grow(run.cell.height(), run.cell.height());
    let form = canvas.draw_into_object(Kind::XObject, paint, &|form| {
        form.name("Subtype", "Form").rect("BBox", &reach);
        form.dictionary("Group").name("S", "Transparency").flag("I");
        form.dictionary("Resources").reference("Font", FONTS);
    });
    if let Some(form) = form {
        canvas.out().draw_object(form);
    }
}

fn write_words(
    canvas: &mut Canvas<impl Medium>,
    fonts: &mut Fonts,
    run: &Run,
    glyphs: &mut dyn Glyphs,
) {
    hot();
    let mut spacer = Spacer::new(run);
    let mut identity = run.identity;
    identity.font.style &= !Styles::UNDERLINE.bits();
    let size = identity.font.size;
    let mut left = run.cell.left;
    canvas.out().save_state().begin_text(Point {
        v: run.baseline,
        h: left,
    });
    let mut current_font = None;
    let mut spacing = 0;
    while let Some(word) = spacer.next_word() {
        let font = match spacer.standard.filter(|_| word.is_standard) {
            Some(standard) => fonts.standard(&mut canvas.objects, standard),
            None => fonts.embedded(&mut canvas.objects, &identity).map(|font| {
                for letter in word.letters {
                    if !font.has(letter.code) {
                        font.add(canvas, letter.code, letter.width, glyphs);
                    }
                }
                font.object
            }),
        };
        let Some(font) = font else { break };
        let out = canvas.out();
        if current_font.replace(font) != Some(font) {
            out.set_font(font, size);
            out.set_stretch(if word.is_standard {
                spacer.stretch
            } else {
                100
            });
        }
        if let Some(wanted) = word.spacing.filter(|&wanted| wanted != spacing) {
            out.set_letter_spacing(wanted);
            spacing = wanted;
        }
        let start = word.letters[0].left;
        out.move_text_across(start.wrapping_sub(left));
        left = start;
        show(out, &word);
    }
    canvas.out().end_text().restore_state();
}

fn show(out: &mut Content, word: &Word) {
    fn codes(letters: &[Letter]) -> impl Iterator<Item = u8> {
        letters.iter().map(|letter| letter.code)
    }
    if word.has_close_twins {
        let (inked, spaces) = word.letters.split_at(word.inked);
        out.begin_actual_text(codes(inked))
            .show_text(codes(inked))
            .end_actual_text();
        out.show_text(codes(spaces));
    } else {
        out.show_text(codes(word.letters));
    }
}

fn underline(out: &mut Content, run: &Run) {
    let font = run.identity.font;
    if font.styles().contains(Styles::UNDERLINE) && !run.cell.is_empty() {
        let corner = Point {
            v: run.baseline + 1,
            h: run.cell.left,
        };
        let thickness = (6 + Fine::from(font.size / 2)).min(16);
        out.rule(corner, run.cell.width(), thickness).fill();
    }
}
