//! The serial ports, and MAME's null-modem cables from them to sockets.

use crate::{Error, Port, Result};

/// The speeds of MAME's cable. A speed's place in this list is its number in MAME's settings.
const SPEEDS: [u32; 14] = [
    110, 150, 300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 115200,
];
/// MAME ignores a saved setting unless it states the right default, which is 9600 baud.
const DEFAULT_SPEED_NUMBER: usize = 7;

/// A cable from a serial port to a loopback socket, on which the caller must already be listening.
#[derive(Clone, Copy, Debug)]
pub struct Cable {
    pub port: Port,
    pub tcp_port: u16,
    /// The speed at the printer's end, with 8 data bits, no parity and one stop bit.
    pub baud: u32,
}

impl Cable {
    /// A cable at a StyleWriter's 57600 baud.
    pub fn stylewriter(port: Port, tcp_port: u16) -> Self {
        Self {
            port,
            tcp_port,
            baud: 57600,
        }
    }
}

/// MAME's command-line options for these cables.
pub(crate) fn options(cables: &[Cable]) -> Result<Vec<String>> {
    let mut cables = cables.to_vec();
    // MAME numbers the printer port's cable first.
    cables.sort_by_key(|cable| cable.port);
    if cables.windows(2).any(|pair| pair[0].port == pair[1].port) {
        return Err(Error::BadSetting("two cables are in one port".into()));
    }
    let options = |(cable, number): (&Cable, u8)| {
        [
            format!("-{}", cable.port),
            "null_modem".into(),
            match cables.len() {
                1 => "-bitb".into(),
                _ => format!("-bitb{number}"),
            },
            format!("socket.127.0.0.1:{}", cable.tcp_port),
        ]
    };
    Ok(cables.iter().zip(1..).flat_map(options).collect())
}

/// A settings file for `system`: the only way to tell MAME a cable's speed.
pub(crate) fn settings(system: &str, cables: &[Cable]) -> Result<String> {
    let mut ports = String::new();
    for Cable { port, baud, .. } in cables {
        let number = SPEEDS.iter().position(|speed| speed == baud);
        let number = number.ok_or_else(|| {
            Error::BadSetting(format!("MAME has no {baud} baud; it has {SPEEDS:?}"))
        })?;
        for direction in ["TX", "RX"] {
            ports += &format!(
                "<port tag=':{port}:null_modem:RS232_{direction}BAUD' type='CONFIG' mask='255' \
                 defvalue='{DEFAULT_SPEED_NUMBER}' value='{number}'/>"
            );
        }
    }
    Ok(format!(
        "<?xml version='1.0'?>\n<mameconfig version='10'>\
         <system name='{system}'><input>{ports}</input></system></mameconfig>\n"
    ))
}
