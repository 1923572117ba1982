//! Says where a real printer's replies depart from the virtual one's.

use std::fmt::Write;

use itertools::Itertools;
use virtual_printer::{Cartridge, Config, Model, StyleWriter};

use super::report::{Sent, Step, Trial};

/// In the reply to `!1`: busy, and all printed.
const PROGRESS_BITS: u8 = 0x09;
const COLOUR_CARTRIDGE: u8 = 0x80;

/// Uses `model`, or else the one whose replies are most alike.
pub fn describe(trial: &Trial, model: Option<Model>) -> String {
    let candidates = model.map_or(Model::ALL.to_vec(), |model| vec![model]);
    let (model, differences) = candidates
        .into_iter()
        .map(|model| (model, differences(&trial.steps, model)))
        .min_by_key(|(_, differences)| {
            let names = differences
                .iter()
                .filter(|(step, _)| matches!(&step.text[..], "?" | "!p"));
            (names.count(), differences.len())
        })
        .expect("there is a model");

    let mut text = trial.facts.iter().map(|fact| format!("{fact}\n")).join("");
    match trial.last_line.as_deref() {
        Some("End") => {}
        Some(_) => text += "The IIGS had no room to note the rest of the job.\n",
        None => text += "The file is cut short.\n",
    }
    let count = trial.steps.len();
    let _ = match differences.len() {
        _ if count == 0 => writeln!(text, "\nNothing was sent to the printer."),
        _ if trial.steps.iter().all(|step| step.reply.is_empty()) => {
            writeln!(
                text,
                "\nNone of the {count} commands was answered. Check the cable, the port and the power."
            )
        }
        0 => writeln!(
            text,
            "\nAll {count} commands were answered as the virtual {model} answers them."
        ),
        some => {
            if differences
                .iter()
                .any(|(step, _)| is_emulators_reply(step, model))
            {
                text +=
                    "\nIn an emulator, which would lose a $00, the reply to !2 below is normal.";
            }
            let _ = writeln!(
                text,
                "\n{some} of {count} commands depart from the virtual {model}:"
            );
            let mut kinds = Vec::from_iter(
                differences
                    .iter()
                    .into_group_map_by(|(_, how)| how)
                    .into_values(),
            );
            kinds.sort_by_key(|alike| alike[0].0.line);
            kinds.iter().try_for_each(|alike| {
                let (Step { line, time, .. }, how) = alike[0];
                let again = match alike.len() - 1 {
                    0 => String::new(),
                    more => format!(" (and {more} more like it)"),
                };
                writeln!(
                    text,
                    "  line {line}, at {:.2} s: {how}{again}",
                    time.as_secs_f64()
                )
            })
        }
    };
    text
}

fn differences(steps: &[Step], model: Model) -> Vec<(&Step, String)> {
    let cartridge = steps
        .iter()
        .rfind(|step| step.text == "!H")
        .and_then(|step| step.reply.first());
    let mut printer = StyleWriter::new(Config {
        cartridge: match cartridge {
            Some(byte) if byte & COLOUR_CARTRIDGE == 0 => Cartridge::Black,
            _ => Cartridge::Colour,
        },
        ..Config::new(model)
    });
    let mut found = Vec::new();
    let mut is_printing = false;
    for step in steps {
        match &step.sent {
            Sent::Bytes(bytes) => printer.feed(step.time, bytes),
            Sent::FastReset => {}
            Sent::Rows => is_printing = true,
        }
        let expected = printer.take_replies();
        // The virtual printer takes no time over its rows, and a real one does.
        let is_alike = match (&step.text[..], &step.reply[..], &expected[..]) {
            ("!B", [real], [empty]) if is_printing => {
                is_printing = real < empty;
                real <= empty
            }
            ("!1", [real], [idle]) if is_printing && model != Model::I => {
                (real ^ idle) & !PROGRESS_BITS == 0
            }
            _ => step.reply == expected,
        };
        if let Some(fault) = printer.take_fault() {
            found.push((step, format!("{} is refused: {}", step.text, fault.reason)));
        } else if !is_alike {
            found.push((
                step,
                format!(
                    "{} got {}, not {}",
                    step.text,
                    spell(&step.reply),
                    spell(&expected)
                ),
            ));
        }
    }
    found
}

/// Whether it is what gsprint's own printer says on a socket when it has no error.
fn is_emulators_reply(step: &Step, model: Model) -> bool {
    let ("!2", Sent::Bytes(question)) = (&step.text[..], &step.sent) else {
        return false;
    };
    let mut printer = StyleWriter::new(model);
    printer.suit_sockets();
    printer.feed(step.time, question);
    step.reply == printer.take_replies()
}

fn spell(reply: &[u8]) -> String {
    match reply {
        [] => "no reply".into(),
        _ => reply.iter().map(|byte| format!("${byte:02X}")).join(" "),
    }
}
