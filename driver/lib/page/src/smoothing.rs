//! Tells the staircases of a small glyph from its corners.
//!
//! A row of a glyph is a list of edges: where each run of ink starts and ends. A smoothed edge
//! leans, and meets the next row's edge half way.

use toolbox_sys::hot;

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
}

/// How far a run's edges have moved to the right where they meet the next row, in half pixels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lean {
    pub left: i16,
    pub right: i16,
}

impl Lean {
    pub const UPRIGHT: Self = Self { left: 0, right: 0 };
}

/// At the top and at the bottom of the run whose left edge has this index.
#[inline]
pub fn leans(slab: &Slab, index: usize, above: &Slab, below: &Slab) -> [Lean; 2] {
    let [mut up, mut down] = [Lean::UPRIGHT; 2];
    let goes_up = lean_towards(slab, index, above, &mut up);
    let goes_down = lean_towards(slab, index, below, &mut down);
    // The end of a slope carries on as it was going.
    if slab.height == 1 && !goes_up {
        up = Lean {
            left: -down.left,
            right: -down.right,
        };
    } else if slab.height == 1 && !goes_down {
        down = Lean {
            left: -up.left,
            right: -up.right,
        };
    }
    [up, down]
}

/// Two runs in neighbouring slabs, seen from one side: each runs from its near edge to its far one.
struct AdjacentRuns {
    /// From the run's near edge inwards to the other's, and from its far edge to the other's.
    step: i16,
    far_step: i16,
    /// 0 if they meet only at a corner.
    overlap: u8,
    heights: [u8; 2],
    /// The other also touches the run's neighbour, so this edge ends under it.
    is_bridged: bool,
}

/// False if nothing in `next` touches the run.
fn lean_towards(slab: &Slab, index: usize, next: &Slab, lean: &mut Lean) -> bool {
    hot();
    let Some((before, &[left, right, ref after @ ..])) = slab.edges.split_at_checked(index) else {
        return false;
    };
    let mut others = next.edges;
    let mut is_touched = false;
    while let &[other_left, other_right, ref rest @ ..] = others
        && other_left <= right
    {
        others = rest;
        if other_right < left {
            continue;
        }
        let left_step = i16::from(other_left) - i16::from(left);
        let right_step = i16::from(other_right) - i16::from(right);
        let overlap = right.min(other_right) - left.max(other_left);
        let heights = [slab.height, next.height];
        if !is_touched && left_step != 0 {
            let is_bridged = before.last().is_some_and(|&edge| other_left <= edge);
            lean.left = AdjacentRuns {
                step: left_step,
                far_step: right_step,
                overlap,
                heights,
                is_bridged,
            }
            .lean();
        }
        is_touched = true;
        lean.right = 0;
        if right_step != 0 {
            let is_bridged = after.first().is_some_and(|&edge| other_right >= edge);
            lean.right = -AdjacentRuns {
                step: -right_step,
                far_step: -left_step,
                overlap,
                heights,
                is_bridged,
            }
            .lean();
        }
    }
    is_touched
}

impl AdjacentRuns {
    /// Inwards, in half pixels.
    fn lean(&self) -> i16 {
        hot();
        let Self {
            step,
            far_step,
            overlap,
            heights: [height, other_height],
            is_bridged,
        } = *self;
        let is_slope = !is_bridged
            && match step {
                // Ink that meets at a corner is always a slope.
                -2..=2 if overlap == 0 => true,
                // Unless it is a serif or a crossbar.
                1 => !(height == 1 && other_height > 1 && far_step < 0),
                -1 => !(other_height == 1 && height > 1 && far_step > 0),
                -2 | 2 => height == 1 && other_height == 1 && (overlap == 1 || overlap >= 4),
                _ => false,
            };
        // At the end of a long bar, a corner is filled in but not cut off.
        if is_slope {
            step
        } else {
            -i16::from(overlap == 0 && step < 0)
        }
    }
}
