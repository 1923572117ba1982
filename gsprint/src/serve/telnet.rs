//! KEGS and GSplus greet a connection with telnet offers, and then send plain bytes.

use std::ops::RangeInclusive;

const IAC: u8 = 0xFF;
/// WILL, WON'T, DO and DON'T. After $FF, none of them can begin a printer's stream.
const OFFERS: RangeInclusive<u8> = 0xFB..=0xFE;

/// Drops the offers at the start of a stream.
#[derive(Clone, Copy, Default)]
pub enum Greeting {
    #[default]
    Start,
    AfterIac,
    AfterOffer,
    Over,
}

impl Greeting {
    pub fn strip(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut data = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            *self = match *self {
                Greeting::Start if byte == IAC => Greeting::AfterIac,
                Greeting::AfterIac if OFFERS.contains(&byte) => Greeting::AfterOffer,
                Greeting::AfterOffer => Greeting::Start,
                Greeting::AfterIac => {
                    data.extend([IAC, byte]);
                    Greeting::Over
                }
                Greeting::Start | Greeting::Over => {
                    data.push(byte);
                    Greeting::Over
                }
            };
        }
        data
    }
}
