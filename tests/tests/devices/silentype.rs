//! .SILENTYPE. What it should print comes from its core, run on the host, which has tests of its own.

use crate::prose;
use crate::script::*;
use devices::Action::*;
use iigs_emulator::Port;
use silentype_core::{
    Bank, Config, Options, Output, ROW_BYTES, Row, ScreenOptions, Silentype, Video,
};
use std::convert::Infallible;
use virtual_printer::{Ink, Model, Page, StyleWriter, Temperament, Trouble};

/// MAME takes eleven bit times over a byte, where a real line takes ten.
const SECONDS_PER_BYTE: f64 = 11.0 / 57_600.0;

const GET_BLOCK: u16 = 0x8001;
const SET_BLOCK: u16 = 0x8001;
const WARM_RESET: u16 = 0x8003;
const SET_WIDTH_TABLE: u16 = 0x8004;
const SET_INTENSITY: u16 = 0x8005;
const DOWNLOAD_FONT: u16 = 0x8006;
const ENTER_GRAPHICS: u16 = 0x8007;
const PRINT_SCREEN: u16 = 0x8008;

#[derive(Default)]
struct Sheets {
    done: Vec<Vec<Row>>,
    open: Vec<Row>,
}

impl Output for Sheets {
    type Error = Infallible;

    fn rows(&mut self, row: &Row, count: u16) -> Result<(), Infallible> {
        self.open.extend(vec![*row; count.into()]);
        Ok(())
    }

    fn blank(&mut self, count: u16) -> Result<(), Infallible> {
        self.rows(&[0; ROW_BYTES], count)
    }

    fn end_sheet(&mut self) -> Result<(), Infallible> {
        self.done.push(std::mem::take(&mut self.open));
        Ok(())
    }
}

/// The same job, on the host.
pub struct Twin {
    core: Box<Silentype>,
    sheets: Sheets,
}

impl Twin {
    pub fn new() -> Self {
        let mut core = Box::new(Silentype::new());
        core.start(Config::DEFAULT, Options::DEFAULT, 3776);
        Self {
            core,
            sheets: Sheets::default(),
        }
    }

    pub fn write(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        for &byte in text.as_ref() {
            let Ok(()) = self.core.write(byte, &mut self.sheets);
        }
        self
    }

    fn eject(&mut self) -> &mut Self {
        let Ok(()) = self.core.end_sheet(&mut self.sheets);
        self
    }

    fn print_screen(&mut self, screen: &Screens, bits: u8) {
        let options = ScreenOptions::from_bits_retain(bits);
        let Ok(()) = self.core.print_screen(screen, options, &mut self.sheets);
    }

    /// Checks every dot of every page.
    #[track_caller]
    pub fn matches(&mut self, name: &str, printer: &StyleWriter) {
        assert_eq!(printer.fault(), None);
        let pages: &[Page] = printer.pages();
        for (page, number) in pages.iter().zip(1..) {
            keep(&format!("{name}-{number}"), page);
        }
        assert_eq!(pages.len(), self.eject().sheets.done.len());
        for (page, rows) in pages.iter().zip(&self.sheets.done) {
            // The colour models start two bytes nearer to the paper's edge.
            let left = if page.width() > 8 * ROW_BYTES { 2 } else { 0 };
            for y in 0..page.height().max(rows.len()) {
                let expected = rows.get(y).unwrap_or(&[0; ROW_BYTES]);
                assert!(
                    page.row(Ink::Black, y)[left..][..ROW_BYTES] == *expected,
                    "row {y} differs"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn a_file_prints_alike_in_mac_roman_and_in_utf_8_a_byte_at_a_time() {
    const MAC_ROMAN: &[u8] = b"caf\x8E \xD2au lait\xD3\r";
    let mut script = Script::new();
    let printer = script.plug_stylewriter(Port::Printer, StyleWriter::new(Model::II));
    script.choose(SILENTYPE);
    for file in [MAC_ROMAN, "\u{FEFF}café “au lait”\r".as_bytes()] {
        script.call(Open);
        script.write_file(file, 1);
        script.call(Close);
    }
    script.run();
    Twin::new()
        .write(MAC_ROMAN)
        .eject()
        .write(MAC_ROMAN)
        .matches("silentype-encodings", &printer.join().unwrap());
}

/// Prints `lines` of prose from a file, in writes of `piece` bytes.
fn print_against_the_wire(model: Model, lines: usize, piece: u16) -> StyleWriter {
    let text = prose(lines, 80).join("\r");
    let mut script = Script::new();
    let printer = script.plug_stylewriter(Port::Printer, StyleWriter::new(model));
    script.choose(SILENTYPE);
    let before = script.call(Audit);
    let open = script.call(Open);
    script.write_file(&text, piece);
    let close = script.call(Close);
    let after = script.call(Audit);

    let run = script.run();
    let printer = printer.join().unwrap();
    Twin::new()
        .write(&text)
        .matches(&format!("silentype-{model:?}"), &printer);
    assert_eq!(
        run[before].result, run[after].result,
        "memory or the interrupt vector was kept"
    );
    let (seconds, bytes) = run.total(open, close);
    let ratio = seconds / (bytes as f64 * SECONDS_PER_BYTE);
    println!(
        "{model}, {lines} lines: {bytes} bytes in {seconds:.1} s, {ratio:.2} of the wire's time"
    );
    assert!(ratio <= 1.5, "{ratio}");
    printer
}

#[test]
#[ignore = "needs Apple's files"]
fn a_two_page_file_prints_within_one_and_a_half_times_its_wire_time() {
    assert_eq!(
        print_against_the_wire(Model::I, 72 + 10, 512).pages().len(),
        2
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn so_does_one_full_page_written_by_the_line_to_a_stylewriter_ii() {
    assert_eq!(print_against_the_wire(Model::II, 72, 80).pages().len(), 1);
}

#[test]
#[ignore = "needs Apple's files"]
fn every_temperament_prints_the_same_page() {
    let printer = |temperament| {
        let model = if Model::Color2500.can_be(temperament) {
            Model::Color2500
        } else {
            Model::II
        };
        StyleWriter::new(virtual_printer::Config {
            temperaments: vec![temperament],
            ..model.into()
        })
    };
    // Enough for the stop to come while it is still being written.
    let text = prose(12, 80).join("\r");
    let mut script = Script::new();
    let printers = script.plug_in_turn(Port::Printer, Temperament::ALL.map(printer).into());
    script.choose(SILENTYPE);
    let before = script.call(Audit);
    for (turn, temperament) in Temperament::ALL.into_iter().enumerate() {
        script.lua(&format!("turn = {turn}"));
        script.call(Audit);
        script.call(Open);
        if temperament == Temperament::DarkAfterTwoResets {
            script.call(Close);
            script.call(Open);
        }
        script.write(&text);
        script.call(Close);
    }
    let after = script.call(Audit);
    let run = script.run();
    assert_eq!(run[before].result, run[after].result);
    for (temperament, printer) in Temperament::ALL.iter().zip(printers.join().unwrap()) {
        Twin::new()
            .write(&text)
            .matches(&format!("silentype-{temperament:?}"), &printer);
    }
}

/// Bank $E1, with a picture and the even columns of the text screen.
struct Screens(Vec<u8>);

impl Video for Screens {
    fn byte(&self, bank: Bank, address: u16) -> u8 {
        // The odd columns are blank.
        if bank == Bank::Auxiliary {
            self.0[usize::from(address)]
        } else {
            0xA0
        }
    }

    fn mouse_text(&self) -> bool {
        false
    }
}

impl Screens {
    /// Sixteen greys in 320 mode above stripes in 640 mode, on white.
    fn draw() -> Self {
        let mut bank = vec![0xA0; 0x2000];
        bank.resize(0xA000, 0);
        bank[0x400..][..13].copy_from_slice(&b"On the screen".map(|letter| letter | 0x80));
        bank[0x480..][..3].copy_from_slice(&[9, 14, 22]);
        for x in 0..160 {
            for y in 0..12 {
                bank[0x2000 + 160 * y + x] = (x / 10 * 0x11) as u8;
                bank[0x2000 + 160 * (y + 188) + x] = x as u8;
                bank[0x9D00 + y + 188] = 0x81;
            }
        }
        for colour in 0..16 {
            let grey = 0x111 * (15 - colour as u16);
            let white = 0xFFF * (colour as u16 % 2);
            bank[0x9E00 + 2 * colour..][..2].copy_from_slice(&grey.to_le_bytes());
            bank[0x9E20 + 2 * colour..][..2].copy_from_slice(&white.to_le_bytes());
        }
        Self(bank)
    }

    fn show(&self, script: &mut Script) {
        script.step(Poke, 0x400, &self.0[0x400..0x800]);
        for start in (0x2000..0xA000).step_by(0x2000) {
            script.step(Poke, start as u16, &self.0[start..][..0x2000]);
        }
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn the_guides_calls_work_on_a_colour_model() {
    let mut script = Script::new();
    let mut twin = Twin::new();
    let printer = script.plug_stylewriter(Port::Printer, StyleWriter::new(Model::Color2400));
    let both = |script: &mut Script, twin: &mut Twin, text: &[u8]| {
        script.write(text);
        twin.write(text);
    };
    script.choose(SILENTYPE);
    script.step(WriteDirectly, 0, b"closed");
    script.fails_with(0x23);
    script.call(Open);
    script.control(0x8009, &[]);
    script.fails_with(0x21);
    script.status(0x8003, 2);
    script.fails_with(0x21);
    script.status(GET_BLOCK, 16);
    script.fails_with(0x22);
    script.control(DOWNLOAD_FONT, &[1; 1000]);
    script.fails_with(0x22);

    let characters: Vec<u8> = (b' '..=b'~').collect();
    for font in b'0'..=b'2' {
        both(
            &mut script,
            &mut twin,
            &[&[0x1B, b'F', font], &characters[..], b"\r\n"].concat(),
        );
    }
    both(
        &mut script,
        &mut twin,
        b"\x1bF0\x1bBBold\x1bb \x1bW7wide\x1bw x\x1bV\xFE2\x1bV2 0\x08/\r\n",
    );
    let block = script.status(GET_BLOCK, 17);
    script.write("\x1bB\x1bJ\x14lost");
    script.control(WARM_RESET, &[]);
    script.control(SET_BLOCK, &Config::DEFAULT.to_block());

    let dark = [0, 0x0C, 0, 3, 0, 1];
    let table = [0, 0xC0, 0, 0, 0, 0, 0, 0];
    let font = [3, 3, b'A', 1, 0x7F, 0x3E, 0x1C];
    script.control(SET_INTENSITY, &dark);
    script.control(SET_WIDTH_TABLE, &table);
    script.control(DOWNLOAD_FONT, &font);
    twin.core.set_intensity(&dark).unwrap();
    twin.core.set_width_table(&table).unwrap();
    twin.core.download_font(&font).unwrap();
    both(&mut script, &mut twin, b"Very dark \x1bF3A\x1bW1A\r\n");
    script.control(RESET, &[]);
    twin.core.cold_reset(Config::DEFAULT, Options::DEFAULT);
    script.control(ENTER_GRAPHICS, &[]);
    twin.write("\x1bG");
    both(
        &mut script,
        &mut twin,
        &[&(0x80..=0xFF).collect::<Vec<u8>>()[..], b"\x48\r"].concat(),
    );

    let screens = Screens::draw();
    screens.show(&mut script);
    script.lua("for at = 0xE00400, 0xE007FF do if at % 128 < 120 then iigs.memory:write_u8(at, 0xA0) end end");
    let mut shots = Vec::new();
    for bits in [1, 5, 17] {
        shots.push(script.control(PRINT_SCREEN, &[bits, 0]));
        twin.print_screen(&screens, bits);
    }
    script.call(Close);
    twin.eject();
    shots.push(script.control(PRINT_SCREEN, &[24, 0]));
    twin.print_screen(&screens, 24);
    let status = script.status(GET_STATUS, 2);

    let run = script.run();
    println!(
        "PSCREEN 1, 5, 17, 24: {:.1?} s",
        shots
            .iter()
            .map(|&shot| run[shot].seconds)
            .collect::<Vec<_>>()
    );
    twin.matches("silentype-calls", &printer.join().unwrap());
    assert_eq!(run[block].result, Config::DEFAULT.to_block());
    assert_eq!(run[status].number(), 0x0010, "PSCREEN left the device open");
}

#[test]
#[ignore = "needs Apple's files"]
fn faults_are_errors_and_everything_is_given_back() {
    let on_port = |slot| [&[20, 0, slot, 0, 3][..], &Config::DEFAULT.to_block()].concat();
    let mut script = Script::new();
    let mut empty = StyleWriter::new(Model::II);
    empty.inject(0, Trouble::OutOfPaper);
    script.plug_stylewriter(Port::Modem, empty);
    let mut unplugged = StyleWriter::new(Model::I);
    unplugged.inject(2000, Trouble::CablePulled);
    script.plug_stylewriter(Port::Printer, unplugged);
    script.choose(SILENTYPE);
    let before = script.call(Audit);

    script.call(Open);
    script.write(prose(30, 80).join("\r"));
    script.fails_with(0x28);
    script.call(Close);
    script.fails_with(0x28);
    script.step(Mask, 1, &[]);
    let off = script.call(Open);
    script.fails_with(0x28);
    script.step(Mask, 0, &[]);

    script.control(SET_SETTINGS, &on_port(3));
    script.fails_with(0x22);
    script.control(SET_SETTINGS, &on_port(2));
    let settings = script.status(GET_SETTINGS, 40);
    script.call(Open);
    script.write("One line");
    script.control(EJECT, &[]);
    script.fails_with(0x2F);
    script.write("More");
    script.fails_with(0x2F);
    let status = script.status(GET_STATUS, 2);
    script.control(RESET, &[]);
    script.lua("iigs.at(iigs.now(), function() iigs.command('.') end)");
    script.write("Stopped\r".repeat(10));
    script.fails_with(0x27);
    script.call(Close);
    script.fails_with(0x27);
    let after = script.call(Audit);

    // This comes last because it also purges the system's memory.
    script.call(Open);
    script.step(Hoard, 1, &[]);
    script.write("No room\r".repeat(10));
    script.fails_with(0x54);
    script.call(Close);
    script.fails_with(0x54);
    script.step(Hoard, 1, &[]);
    script.control(PRINT_SCREEN, &[1, 0]);
    script.fails_with(0x54);
    script.step(Hoard, 0, &[]);
    script.call(Open);

    let run = script.run();
    assert!(run[off].seconds < 20.0, "{:?}", run[off]);
    assert_eq!(run[settings].result, on_port(2));
    assert_eq!(run[status].number(), 0x0001);
    assert_eq!(run[before].result, run[after].result);
}
