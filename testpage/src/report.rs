//! The report's text, which `docs/virtual-printer.md` describes.

use crate::file::File;
use crate::text::Text;
use crate::trial::Trial;
use iigs_serial::{Owner, Port};
use stylewriter_journal::{Entry, Journal, kind};
use stylewriter_protocol::SECOND;
use stylewriter_protocol::model::Printer;
use toolbox_sys::memory::{real_free_mem, total_mem};
use toolbox_sys::misc::rom_version;
use toolbox_sys::print::{pr_driver_ver, pr_get_port_dvr_name};
use toolbox_sys::{Far, ToolError, gsos, tools};

tools! {
    0x0413 fn pm_version() -> u16;
    /// A Pascal string.
    0x2813 fn pr_get_printer_dvr_name() -> Result<Far, ToolError>;
}

const GET_VERSION: u16 = 0x202A;

pub fn name(text: &mut Text, printer: Printer) -> &mut Text {
    let cartridge: &[u8] = if printer.has_colour {
        b"color"
    } else {
        b"black"
    };
    text.add(printer.model.name.as_bytes())
        .add(b" with a ")
        .add(cartridge)
        .add(b" cartridge")
}

pub fn write(file: &mut File, trials: &[Trial]) {
    let mut system = [1, 0];
    // SAFETY: this is GetVersion's block.
    unsafe { gsos::call(GET_VERSION, &mut system) };
    let mut text = Text::of(b"StyleWriter report 2\rMachine: ROM ");
    text.number(rom_version().into())
        .add(b", ")
        .number((total_mem() >> 10) as u16);
    text.add(b" KB, ")
        .number((real_free_mem() >> 10) as u16)
        .add(b" KB free");
    version(text.add(b"\rSystem: GS/OS "), system[1]);
    version(text.add(b", Print Manager "), pm_version());
    driver(text.add(b"\rDriver: "), pr_get_printer_dvr_name());
    version(text.add(b" "), pr_driver_ver());
    driver(text.add(b"\rPort driver: "), pr_get_port_dvr_name());
    text.add(concat!("\rTestPage: ", env!("CARGO_PKG_VERSION")).as_bytes());
    file.write(&text);

    text = Text::default();
    for port in [Port::Printer, Port::Modem] {
        text.add(b"\rSlot ")
            .number(port.slot())
            .add(match port.owner() {
                Some(Owner::Card) => b": Your Card",
                Some(Owner::AppleTalk) => b": AppleTalk",
                None if port.is_claimed() => b": another program",
                None => b": free",
            });
    }
    match trials[0].journal.printer() {
        Some(printer) => name(text.add(b"\rPrinter: "), printer),
        None => text.add(b"\rPrinter: none"),
    };
    file.write(&text);
    for trial in trials {
        write_trial(file, trial);
    }
}

fn write_trial(file: &mut File, trial: &Trial) {
    let journal = trial.journal;
    let mut text = Text::of(b"\rTrial: ");
    text.add(trial.name()).add(b": ").add(trial.outcome());
    file.write(text.add(b"\rError: ").hex(trial.error).add(b"\r"));
    write_entries(file, journal);
    file.write(&Text::of(if journal.is_full() {
        b"\rEnd, as there was no room for more\r"
    } else {
        b"\rEnd\r"
    }));
}

fn version(text: &mut Text, version: u16) {
    text.number(version >> 8 & 0x7F)
        .add(b".")
        .number(version & 0xFF);
}

fn driver(text: &mut Text, name: Result<Far, ToolError>) {
    if let Some(name) = name.ok().and_then(Far::non_null) {
        for at in 1..=name.byte(0).min(32) {
            text.add(&[name.byte(at.into())]);
        }
    }
}

fn write_entries(file: &mut File, journal: Journal) {
    let mut seconds = 0;
    let mut ticks = 0;
    let mut latest = None;
    let mut last_kind = kind::OPERAND;
    for Entry { word, kind, byte } in journal.entries() {
        let mut text = Text::default();
        let earlier_kind = core::mem::replace(&mut last_kind, kind);
        if kind == kind::OPERAND {
            file.write(
                text.add(if earlier_kind == kind { b"," } else { b" " })
                    .number(word),
            );
            continue;
        }
        let passed = word.wrapping_sub(latest.replace(word).unwrap_or(word));
        ticks += passed % SECOND;
        seconds = seconds + passed / SECOND + ticks / SECOND;
        ticks %= SECOND;
        if kind != earlier_kind || passed != 0 || !matches!(kind, kind::SENT | kind::RECEIVED) {
            let hundredths = ticks * 100 / SECOND;
            text.add(b"\r")
                .number(seconds)
                .add(b".")
                .number(hundredths / 10)
                .number(hundredths % 10);
            text.add(match kind {
                kind::RECEIVED => b" <",
                kind::IMMEDIATE => b" > !",
                kind::FAST => b" >> !",
                _ => b" > ",
            });
        }
        file.write(match kind {
            kind::RECEIVED => text.add(b" ").hex_byte(byte),
            _ if byte.is_ascii_graphic() => text.add(&[byte]),
            _ => text.add(b"$").hex_byte(byte),
        });
    }
}
