//! Where the print head is along the line, in 1/120 inch.

/// 136 columns at 10 to the inch.
const RIGHT_STOP: i32 = 1632;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Reverse,
    /// No source says whether a carriage return ends reverse printing.
    Unknown,
}

#[derive(Default)]
pub(super) struct Carriage {
    pub x: i32,
    pub direction: Direction,
    /// Whether the left stop cut the latest move short.
    blocked: bool,
}

impl Carriage {
    pub fn go_home(&mut self) {
        self.x = 0;
        self.blocked = false;
        if self.direction == Direction::Reverse {
            self.direction = Direction::Unknown;
        }
    }

    /// Moves in the direction of printing, or against it if `distance` is negative.
    ///
    /// A line printed in reverse may end with one push against the left stop. A second push would
    /// pile characters up.
    pub fn step(&mut self, distance: i32) -> Result<(), String> {
        let target = match self.direction {
            Direction::Forward => self.x + distance,
            Direction::Reverse => self.x - distance,
            Direction::Unknown => {
                self.direction = Direction::Forward;
                return Err(
                    "after a carriage return in reverse, the direction must be set again".into(),
                );
            }
        };
        if target > RIGHT_STOP {
            return Err("the carriage runs into its right stop".into());
        }
        if target < 0 && self.blocked {
            return Err("the carriage runs into its left stop".into());
        }
        self.blocked = target < 0;
        self.x = target.max(0);
        Ok(())
    }
}
