//! .SILENTYPE and .SPINWRITER on real GS/OS. Booting is slow, so each test is a long script.

mod encodings;
mod heartbeat;
mod script;
mod sharing;
mod silentype;
mod spinwriter;

/// `lines` numbered lines of prose, none longer than `width`.
fn prose(lines: usize, width: usize) -> Vec<String> {
    let sentence = "Shells, editors and BASIC print by writing characters to a device, so the \
                    driver has to bring the fonts (all 3 of them) and lay out each line itself.";
    let mut words = sentence.split(' ').cycle().peekable();
    let line = |number| {
        let mut line = format!("{number}");
        while let Some(word) = words.next_if(|word| line.len() + word.len() < width) {
            line = format!("{line} {word}");
        }
        line
    };
    (1..=lines).map(line).collect()
}
