//! What to tell someone whose StyleWriter needs help.

use stylewriter_protocol::Need;

/// As a C string.
pub fn of_need(need: Need) -> &'static [u8] {
    match need {
        Need::Paper => b"The StyleWriter is out of paper. Add some, and press its Ready button if it has one.\0",
        Need::ReadyLight => b"The StyleWriter is not ready. Press its Ready button, so that the light is on.\0",
        Need::DoorShut => b"The StyleWriter is not ready: its door is open. Close the door.\0",
        Need::Ink => b"The StyleWriter is out of ink. Replace the empty ink tank or cartridge.\0",
        Need::Cartridge => b"The StyleWriter has no ink cartridge. Put one in, or seat it firmly.\0",
        Need::JamCleared => b"The StyleWriter reports a jam. Take the sheet out, and Continue prints the page again.\0",
        Need::LargerPaper => b"The paper is too small for this page. Load the size that is chosen in Page Setup.\0",
    }
}
