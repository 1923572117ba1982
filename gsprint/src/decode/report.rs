//! Reads the report that TestPage's Check Printer saves.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

pub const TITLE: &str = "StyleWriter report ";
/// The first has one trial, with no title.
const FORMAT_VERSIONS: [&str; 2] = ["1", "2"];
const TRIAL: &str = "Trial: ";
const LAST_LINES: [&str; 2] = ["End", "End, as there was no room for more"];
const IMMEDIATE_PREFIX: [u8; 3] = [0xFF; 3];

/// A part of a report, with times of its own.
#[derive(Default)]
pub struct Trial {
    /// The lines about the outcome, and in the first trial those about the machine and the driver.
    pub facts: Vec<String>,
    pub steps: Vec<Step>,
    /// `None` if the file has been cut short.
    pub last_line: Option<String>,
}

/// A command, and all that came before the next.
pub struct Step {
    pub line: usize,
    pub time: Duration,
    pub text: String,
    pub sent: Sent,
    pub reply: Vec<u8>,
}

pub enum Sent {
    Bytes(Vec<u8>),
    /// At 230,400 baud.
    FastReset,
    /// A rectangle or a block, whose dots are left out.
    Rows,
}

/// The text, if this is a report. Copying one off a IIGS can change its encoding or set high bits.
pub fn recognise(bytes: &[u8]) -> Option<String> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let wide = [b"\xFF\xFE", b"\xFE\xFF"]
        .iter()
        .find_map(|mark| bytes.strip_prefix(*mark));
    let letters = wide
        .unwrap_or(bytes)
        .iter()
        .filter(|&&byte| byte != 0)
        .map(|byte| char::from(byte & 0x7F));
    let text = letters.skip_while(char::is_ascii_whitespace);
    text.clone()
        .take(TITLE.len())
        .eq(TITLE.chars())
        .then(|| text.collect())
}

pub fn parse(text: &str) -> Result<Vec<Trial>> {
    let text = text.replace("\r\n", "\n");
    let mut lines = (1..)
        .zip(text.split(['\r', '\n']).map(str::trim))
        .filter(|(_, line)| !line.is_empty());
    let version = lines
        .next()
        .and_then(|(_, title)| title.strip_prefix(TITLE));
    ensure!(
        version.is_some_and(|version| FORMAT_VERSIONS.contains(&version)),
        "it is a report of format {}, and this gsprint reads formats {}",
        version.unwrap_or("?"),
        FORMAT_VERSIONS.join(" and ")
    );
    let mut trials = Vec::new();
    let mut trial = Trial::default();
    for (number, line) in lines {
        if trial.last_line.is_some() && line.starts_with(TRIAL) {
            trials.push(std::mem::take(&mut trial));
        }
        if trial.last_line.is_none() && LAST_LINES.contains(&line) {
            trial.last_line = Some(line.into());
        } else if trial.last_line.is_none()
            && line.starts_with(|first: char| first.is_ascii_digit())
        {
            add_line(&mut trial.steps, number, line)
                .with_context(|| format!("line {number}, {line:?}"))?;
        } else {
            // An owner may add remarks anywhere.
            trial.facts.push(line.replace(char::is_control, " "));
        }
    }
    trials.push(trial);
    Ok(trials)
}

fn add_line(steps: &mut Vec<Step>, line: usize, text: &str) -> Result<()> {
    let words = Vec::from_iter(text.split_whitespace());
    let [seconds, direction, ref rest @ ..] = words[..] else {
        bail!("a time must be followed by >, >> or <");
    };
    let time = seconds
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let time = time.context("the time is no number of seconds")?;
    let sent = match (direction, rest) {
        ("<", bytes) => {
            let step = steps
                .last_mut()
                .context("a reply comes before any command")?;
            for byte in bytes {
                step.reply.push(hexadecimal(byte)?);
            }
            return Ok(());
        }
        (">", ["R" | "c" | "G", _]) => Sent::Rows,
        (">", [command]) => Sent::Bytes(command_bytes(command)?),
        (">>", ["!I"]) => Sent::FastReset,
        _ => bail!("it is neither a command nor a reply"),
    };
    steps.push(Step {
        line,
        time,
        text: rest.join(" "),
        sent,
        reply: Vec::new(),
    });
    Ok(())
}

fn command_bytes(command: &str) -> Result<Vec<u8>> {
    if let Some(letter) = command.strip_prefix('!') {
        return Ok([&IMMEDIATE_PREFIX, letter.as_bytes()].concat());
    }
    let mut pieces = command.split('$');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (digits, letters) = piece.split_at_checked(2).context("$ needs two digits")?;
        bytes.push(hexadecimal(digits)?);
        bytes.extend(letters.bytes());
    }
    Ok(bytes)
}

fn hexadecimal(digits: &str) -> Result<u8> {
    u8::from_str_radix(digits, 16).with_context(|| format!("{digits} is no byte in hexadecimal"))
}
