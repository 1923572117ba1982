//! GSport, and KEGS as a modem, make telnet offers when they are connected to, and then send plain
//! bytes. What the IIGS has already sent, which is a question at most, can come before the offers.

use std::ops::RangeInclusive;

const IAC: u8 = 0xFF;
/// WILL, WON'T, DO and DON'T. After $FF, none of them can begin a printer's stream.
const OFFERS: RangeInclusive<u8> = 0xFB..=0xFE;

/// Drops the offers from a stream, for as long as it holds nothing else but immediate commands.
#[derive(Default)]
pub struct OfferFilter {
    held: Vec<u8>,
    is_over: bool,
}

impl OfferFilter {
    pub fn strip(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut data = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            self.held.push(byte);
            match self.held[..] {
                _ if self.is_over => data.append(&mut self.held),
                [IAC] | [IAC, IAC] | [IAC, IAC, IAC] => {}
                [IAC, IAC, IAC, _] => data.append(&mut self.held),
                [IAC, offer] if OFFERS.contains(&offer) => {}
                [IAC, offer, _] if OFFERS.contains(&offer) => self.held.clear(),
                _ => {
                    self.is_over = true;
                    data.append(&mut self.held);
                }
            }
        }
        data
    }
}
