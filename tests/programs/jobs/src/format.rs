//! The file of scripts, which the host writes and the application reads. All of it is words.
//!
//! The file holds the screen mode, the size of the largest script, then each script after its own
//! size. A script starts with the [`header`], and its operands are offsets from there.

pub const FILE_NAME: &str = "Scripts";

pub mod header {
    /// Where the instructions start.
    pub const START: u16 = 0;
    /// The latest tool call's error.
    pub const ERROR: u16 = 2;
    /// The application's Memory Manager ID.
    pub const USER: u16 = 4;
}

/// An instruction is one of these and an operand. They work on the machine stack.
pub mod op {
    pub const PUSH: u16 = 0;
    pub const PUSH_ADDRESS: u16 = 1;
    pub const CALL_TOOL: u16 = 2;
    pub const LOAD: u16 = 3;
    pub const STORE: u16 = 4;
    /// Pushes the address of one of the [`hook`](super::hook)s.
    pub const PUSH_HOOK: u16 = 5;
    /// Has the monitor run the script's cue of this number.
    pub const CUE: u16 = 6;
    /// Waits for the monitor to finish what its cues began.
    pub const WAIT: u16 = 7;
    pub const END: u16 = 8;
    /// As `WAIT`, but calls SystemTask meanwhile, and counts the calls in the long at its operand.
    pub const IDLE: u16 = 9;
    /// The GS/OS call whose number and parameter block are at its operand.
    pub const CALL_SYSTEM: u16 = 10;
    /// As `WAIT`, but calls GetNextEvent meanwhile.
    pub const GET_EVENTS: u16 = 11;
    /// As `WAIT`, with interrupts masked.
    pub const WAIT_MASKED: u16 = 12;
}

/// Procedures that a script can hand to the system.
pub mod hook {
    /// An idle procedure that tells the monitor of each call.
    pub const IDLE: u16 = 0;
    /// An idle procedure that cancels the job.
    pub const CANCELLING_IDLE: u16 = 1;
    /// For InstallWithStats's place in the Font Manager's table, so less one. It tells the
    /// monitor of each call, and goes on to what was there.
    pub const FONT_RENDERER: u16 = 2;
    /// An interrupt handler that knows only the video's interrupts, as a game's might.
    pub const GAME_HANDLER: u16 = 3;
    /// A heartbeat task that calls a tool whenever the system is not busy.
    pub const TOOL_CALLING_TASK: u16 = 4;
}
