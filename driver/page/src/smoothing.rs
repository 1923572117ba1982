//! Tells the staircases of a small glyph from its corners.
//!
//! A row of a glyph is a list of edges: where each run of ink starts and ends. A smoothed edge
//! leans, and meets the next row's edge half way.

/// Identical rows, one under another.
#[derive(Clone, Copy)]
pub struct Slab<'a> {
    pub height: u8,
    pub edges: &'a [u8],
}

impl Slab<'_> {
    pub const BLANK: Self = Slab {
        height: 0,
        edges: &[],
    };

    /// The run whose left edge has this index, if there is one.
    #[inline(never)]
    fn run(&self, index: usize) -> Option<Run> {
        let &[left, right] = self.edges.get(index..)?.first_chunk()?;
        Some(Run {
            left: left.into(),
            right: right.into(),
        })
    }
}

#[derive(Clone, Copy)]
struct Run {
    left: i16,
    right: i16,
}

impl Run {
    /// Negative if they are apart, and 0 if they meet only at a corner.
    #[inline(never)]
    fn overlap(self, other: Self) -> i16 {
        self.right.min(other.right) - self.left.max(other.left)
    }

    fn mirrored(self) -> Self {
        Self {
            left: -self.right,
            right: -self.left,
        }
    }
}

/// How far the left and the right edge of a run have moved to the right where they meet `next`, in
/// half pixels. `None` if nothing there touches the run.
#[inline(never)]
pub fn leans(slab: &Slab, index: usize, next: &Slab) -> Option<[i16; 2]> {
    let run = slab.run(index)?;
    let (mut first, mut last) = (None, run);
    for other in (0..next.edges.len())
        .step_by(2)
        .filter_map(|at| next.run(at))
    {
        if other.left <= run.right && run.left <= other.right {
            first.get_or_insert(other);
            last = other;
        }
    }
    let first = first?;
    let heights = [slab.height, next.height];
    let is_bridged = |neighbour: Option<Run>, other: Run| {
        neighbour.is_some_and(|neighbour| neighbour.overlap(other) >= 0)
    };
    let left = left_lean(
        &run,
        &first,
        heights,
        is_bridged(slab.run(index.wrapping_sub(2)), first),
    );
    let right = left_lean(
        &run.mirrored(),
        &last.mirrored(),
        heights,
        is_bridged(slab.run(index + 2), last),
    );
    Some([left, -right])
}

/// `is_bridged`: `other` also touches the run to the left, so this edge ends under it.
#[inline(never)]
fn left_lean(run: &Run, other: &Run, [height, other_height]: [u8; 2], is_bridged: bool) -> i16 {
    let step = other.left - run.left;
    if step == 0 {
        return 0;
    }
    let overlap = run.overlap(*other);
    if overlap == 0 {
        // Ink that meets at a corner is always a slope. At the end of a long bar, only fill in.
        return match step {
            -2..=2 if !is_bridged => step,
            ..0 => -1,
            _ => 0,
        };
    }
    let (wide, wide_height, narrow, narrow_height) = if step > 0 {
        (run, height, other, other_height)
    } else {
        (other, other_height, run, height)
    };
    let is_crossbar = wide_height == 1 && narrow_height > 1 && narrow.right < wide.right;
    let is_shallow_slope = height == 1 && other_height == 1 && (overlap == 1 || overlap >= 4);
    match step.abs() {
        1 if !is_bridged && !is_crossbar => step,
        2 if !is_bridged && is_shallow_slope => step,
        _ => 0,
    }
}
