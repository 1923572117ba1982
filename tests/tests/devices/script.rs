//! Boots GS/OS with both drivers, and has `tests/programs/devices` make a list of calls.

use devices::{Action, LONGEST_STEP, SIGNALS};
use iigs_emulator::{AppleFiles, BootVolume, Cable, File, Machine, Port, Start};
use iigs_tests::programs::build;
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::ops::Index;
use std::sync::{LazyLock, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};
use virtual_printer::StyleWriter;

pub const SILENTYPE: u16 = 0;
pub const SPINWRITER: u16 = 1;

pub const GET_STATUS: u16 = 0;
pub const GET_SETTINGS: u16 = 1;
pub const RESET: u16 = 0;
pub const EJECT: u16 = 2;
pub const SET_SETTINGS: u16 = 3;

static PROGRAMS: LazyLock<[Vec<u8>; 3]> =
    LazyLock::new(|| ["silentype", "spinwriter", "devices"].map(|package| build(package).omf));

/// A printer's replies come by the host's clock, so emulators must not compete for it.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

#[derive(Clone, Copy)]
pub struct StepNumber(usize);

#[derive(Debug)]
pub struct Outcome {
    pub seconds: f64,
    /// Bytes written to either port meanwhile.
    pub sent: usize,
    pub result: Vec<u8>,
    error: u16,
}

pub struct Script {
    pub machine: Machine,
    /// The load files of Silentype and Spinwriter.
    pub drivers: [Vec<u8>; 2],
    pub files: Vec<(String, File)>,
    steps: Vec<u8>,
    /// Each step's error, and the line of the test that asked for it.
    expected: Vec<(u16, u32)>,
    lua: String,
}

impl Script {
    pub fn new() -> Self {
        Self {
            machine: Machine::default(),
            drivers: [PROGRAMS[0].clone(), PROGRAMS[1].clone()],
            files: Vec::new(),
            steps: Vec::new(),
            expected: Vec::new(),
            lua: format!("SIGNALS = {SIGNALS} before = {{}}\n"),
        }
    }

    /// Adds a step, which must succeed unless [`Script::fails_with`] follows.
    #[track_caller]
    pub fn step(&mut self, action: Action, number: u16, bytes: &[u8]) -> StepNumber {
        assert!(bytes.len() <= LONGEST_STEP);
        let header = [action as u16, number, bytes.len() as u16];
        self.steps
            .extend(header.map(u16::to_le_bytes).as_flattened());
        self.steps.extend(bytes);
        self.expected
            .push((0, std::panic::Location::caller().line()));
        StepNumber(self.expected.len() - 1)
    }

    pub fn fails_with(&mut self, error: u16) {
        self.expected.last_mut().unwrap().0 = error;
    }

    /// Runs `code` as the next step begins.
    pub fn lua(&mut self, code: &str) {
        self.lua += &format!(
            "before[{}] = function() {code} end\n",
            self.expected.len() + 1
        );
    }

    #[track_caller]
    pub fn choose(&mut self, device: u16) {
        let name = [".SILENTYPE", ".spinwriter"][usize::from(device)];
        self.step(Action::Choose, device, name.as_bytes());
    }

    #[track_caller]
    pub fn call(&mut self, action: Action) -> StepNumber {
        self.step(action, 0, &[])
    }

    #[track_caller]
    pub fn write(&mut self, text: impl AsRef<[u8]>) -> StepNumber {
        self.step(Action::Write, 0, text.as_ref())
    }

    /// Puts a file on the disk, and has the program copy it to the device in pieces.
    #[track_caller]
    pub fn write_file(&mut self, text: impl AsRef<[u8]>, piece: u16) -> StepNumber {
        let name = format!("Text{}", self.files.len());
        self.files
            .push((name.clone(), File::new(4, 0, text.as_ref())));
        self.step(Action::WriteFile, piece, format!(":HD:{name}").as_bytes())
    }

    #[track_caller]
    pub fn control(&mut self, code: u16, list: &[u8]) -> StepNumber {
        self.step(Action::Control, code, list)
    }

    #[track_caller]
    pub fn status(&mut self, code: u16, room: usize) -> StepNumber {
        self.step(Action::Status, code, &vec![0; room])
    }

    /// The thread gives the printer back once the script has run.
    pub fn plug_stylewriter(
        &mut self,
        port: Port,
        mut printer: StyleWriter,
    ) -> JoinHandle<StyleWriter> {
        self.plug(port, 57_600, move |mut line| {
            let start = Instant::now();
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = line.read(&mut bytes) {
                printer.feed(start.elapsed(), &bytes[..count]);
                line.write_all(&printer.take_replies()).ok();
            }
            printer.finish();
            // A step fails before the test can look at the printer, and this may be why.
            if let Some(fault) = printer.fault() {
                println!("the printer reports: {fault}");
            }
            printer
        })
    }

    /// The printers keep the emulator's time, and the Lua variable `turn` says which is plugged in.
    pub fn plug_in_turn(
        &mut self,
        port: Port,
        mut printers: Vec<StyleWriter>,
    ) -> JoinHandle<Vec<StyleWriter>> {
        const RESET: &[u8] = b"\xFF\xFF\xFFI";
        let clock = iigs_tests::gsos::output_folder("device-clock");
        std::fs::create_dir_all(clock.parent().unwrap()).unwrap();
        self.lua += &format!(
            "turn, clock = 0, io.open({clock:?}, 'w')
            iigs.each_frame(function()
              clock:seek('set') clock:write(('%3d %9.3f'):format(turn, iigs.now())) clock:flush()
            end)\n"
        );
        self.plug(port, 57_600, move |mut line| {
            let mut bytes = [0; 4096];
            let mut unheard = None;
            while let Ok(count @ 1..) = line.read(&mut bytes) {
                let reading = std::fs::read_to_string(&clock).unwrap();
                let (turn, time) = reading.trim().split_once(' ').unwrap();
                let printer = &mut printers[turn.parse::<usize>().unwrap()];
                let now = Duration::from_secs_f64(time.trim().parse().unwrap());
                let bytes = &bytes[..count];
                // MAME's port keeps its speed, so the fast reset is known by being the second unheard.
                if printer.resets() == 0
                    && bytes.contains(&b'I')
                    && unheard.replace(turn.to_owned()).as_deref() == Some(turn)
                {
                    printer.feed_fast(now, RESET);
                }
                printer.feed(now, bytes);
                line.write_all(&printer.take_replies()).ok();
            }
            printers
        })
    }

    /// The thread gives all that was sent once the script has run.
    pub fn plug_recorder(&mut self, port: Port, baud: u32) -> JoinHandle<Vec<u8>> {
        self.plug(port, baud, |mut line| {
            let mut bytes = Vec::new();
            line.read_to_end(&mut bytes).ok();
            bytes
        })
    }

    fn plug<T: Send + 'static>(
        &mut self,
        port: Port,
        baud: u32,
        serve: impl FnOnce(TcpStream) -> T + Send + 'static,
    ) -> JoinHandle<T> {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let tcp_port = listener.local_addr().unwrap().port();
        self.machine.cables.push(Cable {
            port,
            tcp_port,
            baud,
        });
        thread::spawn(move || {
            let (line, _) = listener.accept().unwrap();
            line.set_nodelay(true).unwrap();
            serve(line)
        })
    }

    /// Runs every step, and checks each one's error.
    pub fn run(mut self) -> Run {
        let apple = AppleFiles::locate().unwrap_or_else(|error| panic!("{error}"));
        self.files
            .push(("Script".into(), File::new(6, 0, self.steps)));
        let names = ["Silentype", "Spinwriter"].map(String::from);
        let volume = BootVolume {
            drivers: names
                .into_iter()
                .zip(self.drivers.map(File::device_driver))
                .collect(),
            files: self.files,
            large_fonts: false,
            start: Start::Application(PROGRAMS[2].clone()),
            ..BootVolume::default()
        };
        self.machine.script = self.lua + include_str!("watch.lua");
        self.machine.seconds_limit = Some(300);

        let turn = ONE_AT_A_TIME.lock();
        let mut emulator = self
            .machine
            .start(&apple, &volume.build(&apple).unwrap())
            .unwrap();
        emulator.wait(Duration::from_secs(600)).unwrap();
        drop(turn);

        let run =
            Run::parse(&std::fs::read_to_string(emulator.folder().join("steps.log")).unwrap());
        for (step, &(error, line)) in self.expected.iter().enumerate() {
            let outcome = run
                .steps
                .get(step)
                .unwrap_or_else(|| panic!("the step at line {line} never ended"));
            assert_eq!(
                outcome.error, error,
                "the step at line {line} gave {outcome:X?}"
            );
        }
        run
    }
}

pub struct Run {
    steps: Vec<Outcome>,
    /// When each byte was sent to the slow Spinwriter.
    pub byte_times: Vec<Duration>,
}

impl Run {
    fn parse(log: &str) -> Self {
        let mut steps = Vec::new();
        let mut byte_times = Vec::new();
        for line in log.lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["byte", time] => byte_times.push(Duration::from_secs_f64(time.parse().unwrap())),
                ["step", seconds, sent, hex] => {
                    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
                    let mut result: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
                    let error = result.split_off(result.len() - 2);
                    steps.push(Outcome {
                        seconds: seconds.parse().unwrap(),
                        sent: sent.parse().unwrap(),
                        result,
                        error: u16::from_le_bytes([error[0], error[1]]),
                    });
                }
                _ => panic!("the log has {line:?}"),
            }
        }
        Self { steps, byte_times }
    }

    /// The seconds and the bytes of these steps and all between.
    pub fn total(&self, first: StepNumber, last: StepNumber) -> (f64, usize) {
        let steps = &self.steps[first.0..=last.0];
        (
            steps.iter().map(|step| step.seconds).sum(),
            steps.iter().map(|step| step.sent).sum(),
        )
    }
}

impl Index<StepNumber> for Run {
    type Output = Outcome;

    fn index(&self, step: StepNumber) -> &Outcome {
        &self.steps[step.0]
    }
}

impl Outcome {
    /// The result as one number.
    pub fn number(&self) -> usize {
        self.result
            .iter()
            .rfold(0, |number, &byte| number << 8 | usize::from(byte))
    }
}

/// Saves a page in `$IIGS_PAGES`, if that names a folder.
pub fn keep(name: &str, page: &virtual_printer::Page) {
    if let Some(folder) = std::env::var_os("IIGS_PAGES") {
        let path = std::path::Path::new(&folder)
            .join(name)
            .with_extension("png");
        std::fs::write(
            path,
            page.to_png(virtual_printer::Framing::Sheet(
                virtual_printer::Paper::Letter,
            )),
        )
        .unwrap();
    }
}
