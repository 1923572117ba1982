//! A letter as a set of dots.

use print_outline::{Crossings, Letter, Rule, Size};
use toolbox_sys::Rect;

/// Across and down, from the pen.
pub type Dot = (i32, i32);

/// How much ink each dot has, out of 255.
#[derive(Clone)]
pub struct Dots {
    bounds: Rect,
    shares: Vec<u8>,
}

impl Dots {
    pub fn new(bounds: Rect) -> Self {
        let area = if bounds.is_empty() { 0 } else { bounds.area() };
        let shares = vec![0; area as usize];
        Self { bounds, shares }
    }

    fn place(&self, (x, y): Dot) -> Option<usize> {
        let x = x - i32::from(self.bounds.left);
        let y = y - i32::from(self.bounds.top);
        let width = self.bounds.width().into();
        let height = self.bounds.height().into();
        (x >= 0 && x < width && y >= 0 && y < height).then_some((y * width + x) as usize)
    }

    pub fn at(&self, dot: Dot) -> u8 {
        self.place(dot).map_or(0, |place| self.shares[place])
    }

    pub fn set(&mut self, dot: Dot, share: u8) {
        let place = self.place(dot).expect("the ink is within the bounds");
        self.shares[place] = share;
    }

    /// Those that are at least half inked.
    pub fn inked(&self) -> impl Iterator<Item = Dot> {
        let Rect {
            top,
            left,
            bottom,
            right,
        } = self.bounds;
        let all = (top..bottom).flat_map(move |y| (left..right).map(move |x| (x.into(), y.into())));
        all.zip(&self.shares)
            .filter(|&(_, &share)| share >= 128)
            .map(|(dot, _)| dot)
    }

    /// In whole dots.
    pub fn ink(&self) -> f64 {
        self.shares
            .iter()
            .map(|&share| f64::from(share))
            .sum::<f64>()
            / 255.0
    }

    pub fn has_ink_near(&self, dot: Dot, reach: i32) -> bool {
        self.at(dot) != 0 || around(dot, reach).any(|near| self.at(near) != 0)
    }

    /// Dots that are within `reach` of each other, even on a slant, are of one piece.
    pub fn pieces(&self, reach: i32) -> usize {
        let mut rest = self.clone();
        let mut count = 0;
        for first in self.inked() {
            count += usize::from(rest.at(first) != 0);
            let mut edge = vec![first];
            while let Some(dot) = edge.pop() {
                if rest.at(dot) >= 128 {
                    rest.set(dot, 0);
                    edge.extend(around(dot, reach));
                }
            }
        }
        count
    }
}

/// In dots. The screen's 80 pixels to the inch make a letter a tenth narrower than it is tall.
#[derive(Clone, Copy, Debug)]
pub struct Em {
    pub across: f64,
    pub up: f64,
}

impl Em {
    pub fn of(points: u16, dpi: u16) -> Self {
        let dots = f64::from(points) * f64::from(dpi);
        Self {
            across: dots / 80.0,
            up: dots / 72.0,
        }
    }

    pub fn size(self) -> Size {
        Size::new((self.across * 8.0) as u16, (self.up * 8.0) as u16, false)
    }
}

pub fn read(file: &[u8], code: u8, size: &Size) -> Option<Box<Letter>> {
    let word = |at: u16| {
        let bytes = file.get(at.into()..).and_then(|rest| rest.first_chunk());
        bytes.map_or(at.wrapping_mul(0x9E37), |&bytes| u16::from_le_bytes(bytes))
    };
    let mut letter = Box::new(Letter::EMPTY);
    letter.read(word, code, size).then_some(letter)
}

/// Gives `ink` what lies within `area`, or a little more.
pub fn trace(letter: &Letter, area: &Rect, is_turned: bool, ink: &mut dyn FnMut(&mut Rect)) {
    let passes = [(is_turned, Rule::Winding), (!is_turned, Rule::ThinStrokes)];
    let mut crossings = Crossings::EMPTY;
    for &way in &passes[..1 + usize::from(letter.has_thin_strokes)] {
        letter.trace(&mut crossings, Crossings::add, area, way, ink);
    }
}

pub fn draw(file: &[u8], code: u8, em: Em, is_turned: bool) -> Option<Dots> {
    let letter = read(file, code, &em.size())?;
    let bounds = letter.outline.bounds;
    let mut dots = Dots::new(letter.outline.bounds);
    trace(&letter, &bounds, is_turned, &mut |rect| {
        rect.intersect(&bounds);
        for y in rect.top..rect.bottom {
            (rect.left..rect.right).for_each(|x| dots.set((x.into(), y.into()), 255));
        }
    });
    Some(dots)
}

fn around((x, y): Dot, reach: i32) -> impl Iterator<Item = Dot> {
    (y - reach..=y + reach).flat_map(move |y| (x - reach..=x + reach).map(move |x| (x, y)))
}
