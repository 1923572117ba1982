//! Text in each encoding, through both devices.

use crate::script::*;
use crate::silentype::Twin;
use crate::spinwriter::typed;
use devices::Action::*;
use iigs_emulator::Port;
use virtual_printer::{Model, Paper, StyleWriter};

/// The start of the Universal Declaration of Human Rights.
const ROMANIAN: &str =
    "Toate ființele umane se nasc libere\rși egale în demnitate și în drepturi.\r";

/// What is written, and the same in ASCII.
const JOBS: [(&[u8], &str); 4] = [
    (b"one\x8Dand two\x8Dthree\x8D", "one\rand two\rthree\r"),
    (b"\xA5\tMilk\r\xA5\tEggs\r", "*\tMilk\r*\tEggs\r"),
    (b"Un gar\x8Don\r", "Un garcon\r"),
    (
        ROMANIAN.as_bytes(),
        "Toate fiintele umane se nasc libere\rsi egale in demnitate si in drepturi.\r",
    ),
];

#[test]
#[ignore = "needs Apple's files"]
fn high_bit_returns_bullets_and_romanian_print_by_default() {
    let mut script = Script::new();
    let stylewriter = script.plug_stylewriter(Port::Printer, StyleWriter::new(Model::II));
    let wire = script.plug_recorder(Port::Modem, 9600);
    script.choose(SPINWRITER);
    script.control(SET_SETTINGS, &[10, 0, 2, 7, 0, 3, 12, 8, 0xC0, 3, 0x10, 2]);
    for device in [SPINWRITER, SILENTYPE] {
        script.choose(device);
        script.call(Open);
        // The reset starts the next text afresh, and must not drop a line whose end is in doubt.
        script.write(b"Hello\x8D");
        for (text, _) in JOBS {
            script.control(RESET, &[]);
            script.write_file(text, 1);
        }
        script.call(Close);
    }
    script.run();

    let ascii = "Hello\r".to_owned() + &JOBS.map(|job| job.1).concat();
    let printer = typed(&wire.join().unwrap());
    let sheet = &printer.sheets()[0];
    keep("spinwriter-encodings", &sheet.to_page(Paper::Letter));
    assert_eq!(
        sheet.text(12, 8),
        ascii.replace('\r', "\n").replace('\t', "       ")
    );
    Twin::new()
        .write(ascii.replace(" in ", " în "))
        .matches("silentype-three-encodings", &stylewriter.join().unwrap());
}
