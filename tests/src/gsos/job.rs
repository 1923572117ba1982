//! A script under construction.

use super::format::{header, op};
use super::tool;
use std::collections::HashMap;
use virtual_printer::{Config, Model, Trouble};

const HEADER_SIZE: usize = 6;

/// Somewhere in a script's own memory.
#[derive(Clone, Copy, Debug)]
pub struct Place(pub(super) u16);

impl Place {
    /// The latest tool call's error.
    pub const ERROR: Self = Self(header::ERROR);
    pub const USER_ID: Self = Self(header::USER);

    pub fn plus(self, bytes: u16) -> Self {
        Self(self.0 + bytes)
    }

    /// The word that is here when the call is made.
    pub fn word(self) -> Argument {
        Argument::WordAt(self)
    }

    pub fn long(self) -> Argument {
        Argument::LongAt(self)
    }

    /// Its address, as an expression for a cue.
    pub fn in_lua(self) -> String {
        format!("(monitor.script() + {})", self.0)
    }
}

/// A tool call's input. An integer converts to a word, and a [`Place`] to its address.
#[derive(Clone, Copy, Debug)]
pub enum Argument {
    Word(u16),
    Long(u32),
    Address(Place),
    WordAt(Place),
    LongAt(Place),
    /// One of [`hook`](super::hook).
    Hook(u16),
}

impl Argument {
    pub const NULL: Self = Self::Long(0);
}

impl From<i32> for Argument {
    fn from(value: i32) -> Self {
        Self::Word(value as u16)
    }
}

impl From<u16> for Argument {
    fn from(value: u16) -> Self {
        Self::Word(value)
    }
}

impl From<Place> for Argument {
    fn from(place: Place) -> Self {
        Self::Address(place)
    }
}

/// A tool call's inputs, in the order that they are pushed.
#[macro_export]
macro_rules! inputs {
    ($($input:expr),*) => { &[$($crate::gsos::Argument::from($input)),*] };
}

/// What the application does, and the printer that is attached meanwhile.
#[derive(Clone, Debug)]
pub struct Job {
    pub name: String,
    pub printer: Config,
    /// Each with the number of bytes after which it begins.
    pub troubles: Vec<(u64, Trouble)>,
    /// Emulated seconds after which the job counts as hung.
    pub limit: u32,
    /// Lua, by number.
    pub(super) cues: Vec<String>,
    /// Holds the print record's handle.
    pub(super) record: Option<Place>,
    data: Vec<u8>,
    constants: HashMap<Vec<u8>, Place>,
    code: Vec<[u16; 2]>,
}

impl Job {
    pub fn new(name: &str) -> Self {
        let mut job = Self {
            name: name.into(),
            printer: Model::I.into(),
            troubles: Vec::new(),
            limit: 150,
            cues: Vec::new(),
            record: None,
            data: vec![0; HEADER_SIZE],
            constants: HashMap::new(),
            code: Vec::new(),
        };
        job.cue("monitor.begin_job() monitor.paint_stack()");
        job
    }

    pub fn on(mut self, printer: impl Into<Config>) -> Self {
        self.printer = printer.into();
        self
    }

    /// Memory that starts out as `bytes`.
    pub fn variable(&mut self, bytes: &[u8]) -> Place {
        let place = Place(self.data.len().try_into().expect("a script has 64 KB"));
        self.data.extend(bytes);
        place
    }

    pub fn constant(&mut self, bytes: &[u8]) -> Place {
        if !self.constants.contains_key(bytes) {
            let place = self.variable(bytes);
            self.constants.insert(bytes.into(), place);
        }
        self.constants[bytes]
    }

    /// As GS/OS takes one.
    pub fn path(&mut self, path: &str) -> Place {
        self.constant(&[&[path.len() as u8, 0], path.as_bytes()].concat())
    }

    pub fn words(&mut self, words: &[u16]) -> Place {
        self.constant(&bytes_of(words))
    }

    pub fn call(&mut self, tool: u16, inputs: &[Argument]) {
        inputs.iter().for_each(|&input| self.push(input));
        self.code.push([op::CALL_TOOL, tool]);
    }

    /// Makes a call that returns `words`, and says where they will be.
    pub fn call_for(&mut self, words: u16, tool: u16, inputs: &[Argument]) -> Place {
        let result = self.variable(&vec![0; 2 * usize::from(words)]);
        (0..words).for_each(|_| self.push(Argument::Word(0)));
        self.call(tool, inputs);
        self.pull(result, words);
        result
    }

    pub fn store(&mut self, place: Place, value: Argument) {
        let is_word = matches!(value, Argument::Word(_) | Argument::WordAt(_));
        self.push(value);
        self.pull(place, if is_word { 1 } else { 2 });
    }

    fn push(&mut self, argument: Argument) {
        match argument {
            Argument::Word(word) => self.code.push([op::PUSH, word]),
            Argument::Long(long) => {
                let words = [(long >> 16) as u16, long as u16];
                self.code.extend(words.map(|word| [op::PUSH, word]));
            }
            Argument::Address(Place(at)) => self.code.push([op::PUSH_ADDRESS, at]),
            Argument::WordAt(Place(at)) => self.code.push([op::LOAD, at]),
            Argument::LongAt(Place(at)) => self.code.extend([[op::LOAD, at + 2], [op::LOAD, at]]),
            Argument::Hook(number) => self.code.push([op::PUSH_HOOK, number]),
        }
    }

    fn pull(&mut self, Place(at): Place, words: u16) {
        self.code
            .extend((0..words).map(|word| [op::STORE, at + 2 * word]));
    }

    /// Runs Lua that takes no emulated time.
    pub fn cue(&mut self, lua: &str) {
        self.code.push([op::CUE, self.cues.len() as u16]);
        self.cues.push(lua.into());
    }

    /// Starts Lua that goes on beside the script: see `user.lua`.
    pub fn meanwhile(&mut self, lua: &str) {
        self.cue(&format!("monitor.start_task(function() {lua} end)"));
    }

    /// Waits for all that [`Job::meanwhile`] has started.
    pub fn wait(&mut self) {
        self.code.push([op::WAIT, 0]);
    }

    /// The same, calling GetNextEvent but never SystemTask.
    pub fn wait_for_events(&mut self) {
        self.code.push([op::GET_EVENTS, 0]);
    }

    pub fn wait_without_interrupts(&mut self) {
        self.code.push([op::WAIT_MASKED, 0]);
    }

    /// Calls SystemTask until the task `lua` has ended, and notes when and how often as `name`.
    pub fn idle(&mut self, name: &str, lua: &str) {
        let laps = self.variable(&[0; 4]);
        self.meanwhile(lua);
        self.code.push([op::IDLE, laps.0]);
        self.note(name, laps, 4);
    }

    /// A GS/OS call, whose parameter block of up to eight words `fill` is given. Returns the block.
    pub fn call_system(&mut self, number: u16, fill: impl FnOnce(&mut Self, Place)) -> Place {
        let call = self.variable(&bytes_of(&[number, 0, 0, 0, 0, 0, 0, 0, 0]));
        fill(self, call.plus(2));
        self.code.push([op::CALL_SYSTEM, call.0]);
        call.plus(2)
    }

    /// Leaves no block of 64 bytes free. Returns the ID that holds them.
    pub fn take_all_memory(&mut self) -> Argument {
        const LOCKED: u16 = 0x8000;
        let user = self.call_for(1, tool::GET_NEW_ID, inputs![0x1000]).word();
        for size in (6..22).rev().flat_map(|power| [1 << power; 6]) {
            let request = inputs![Argument::Long(size), user, LOCKED, Argument::NULL];
            self.call_for(2, tool::NEW_HANDLE, request);
        }
        user
    }

    pub fn give_memory_back(&mut self, user: Argument) {
        self.call(tool::DISPOSE_ALL, &[user]);
        self.call(tool::DELETE_ID, &[user]);
    }

    pub fn pause(&mut self, seconds: f64) {
        self.meanwhile(&format!("iigs.sleep({seconds})"));
        self.wait();
    }

    /// Puts these bytes in the report, as they are at this point.
    pub fn note(&mut self, name: &str, Place(at): Place, size: u16) {
        self.cue(&format!("monitor.note({name:?}, {at}, {size})"));
    }

    /// Makes a call, and notes its result.
    pub fn note_call(&mut self, name: &str, words: u16, tool: u16, inputs: &[Argument]) {
        let result = self.call_for(words, tool, inputs);
        self.note(name, result, 2 * words);
    }

    pub(super) fn finish(&mut self) {
        self.wait();
        self.cue("monitor.measure_stack() monitor.start_task(monitor.end_job)");
        self.wait();
        self.code.push([op::END, 0]);
    }

    pub(super) fn script(&self) -> Vec<u8> {
        let mut script = self.data.clone();
        script[header::START.into()..][..2].copy_from_slice(&bytes_of(&[self.data.len() as u16]));
        script.extend(bytes_of(self.code.as_flattened()));
        assert!(script.len() < 0x1_0000, "{} is over 64 KB", self.name);
        script
    }
}

pub(super) fn bytes_of(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}
