//! `SYSTEM/DRIVERS/PRINTER.SETUP`, where the Print Manager remembers the chosen printer.

use std::fmt;
use std::ops::Range;

use crate::{File, Name, file_type};

pub const PATH: &str = "System/Drivers/Printer.Setup";

const SIZE: usize = 183;
// All but the last are Pascal strings.
const PRINTER_DRIVER: Range<usize> = 0x21..0x42;
const PORT_DRIVER: Range<usize> = 0x42..0x63;
const ZONE: Range<usize> = 0x94..0xB5;
const USES_NETWORK: Range<usize> = 0xB5..0xB7;

/// One of the two built-in serial ports, in the order of their slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Port {
    #[default]
    Printer,
    Modem,
}

impl Port {
    pub const ALL: [Self; 2] = [Self::Printer, Self::Modem];

    /// The file name of Apple's port driver.
    pub fn driver_name(self) -> &'static str {
        match self {
            Self::Printer => "Printer",
            Self::Modem => "Modem",
        }
    }

    /// The port with this driver, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let mut ports = Self::ALL.into_iter();
        ports.find(|port| port.driver_name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.driver_name().to_ascii_lowercase())
    }
}

/// The chosen printer and port, with the user's network settings carried along untouched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrinterSetup([u8; SIZE]);

impl Default for PrinterSetup {
    fn default() -> Self {
        let mut setup = Self([0; SIZE]);
        setup.set_string(ZONE, "*"); // AppleTalk's name for the local zone
        setup
    }
}

impl PrinterSetup {
    /// `None` if the data is not in the format of System 5 and 6.
    pub fn parse(data: &[u8]) -> Option<Self> {
        data.try_into().ok().map(Self)
    }

    /// The file name of the direct-connect printer driver.
    pub fn printer_driver(&self) -> String {
        self.string(PRINTER_DRIVER)
    }

    /// The file name of its port driver.
    pub fn port_driver(&self) -> String {
        self.string(PORT_DRIVER)
    }

    /// The chosen port, unless it is a card's.
    pub fn serial_port(&self) -> Option<Port> {
        Port::named(&self.port_driver())
    }

    /// Chooses a direct-connect printer, as the DC Printer control panel does.
    pub fn select(&mut self, printer_driver: Name, port: Port) {
        self.select_printer(printer_driver);
        self.set_string(PORT_DRIVER, port.driver_name());
    }

    /// The same, with the port driver that is chosen now.
    pub(crate) fn select_printer(&mut self, printer_driver: Name) {
        self.set_string(PRINTER_DRIVER, printer_driver.as_str());
        self.0[USES_NETWORK].fill(0);
    }

    pub fn to_file(&self) -> File {
        File::new(file_type::BINARY, 0, self.0)
    }

    fn string(&self, field: Range<usize>) -> String {
        let field = &self.0[field];
        let letters = field[1..].iter().take(field[0].into());
        letters.map(|&byte| char::from(byte)).collect()
    }

    fn set_string(&mut self, field: Range<usize>, text: &str) {
        let field = &mut self.0[field];
        field.fill(0);
        field[0] = text.len() as u8;
        field[1..=text.len()].copy_from_slice(text.as_bytes());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn selecting_keeps_the_network_settings_but_stops_using_them() {
        let mut setup = PrinterSetup::parse(&[7; SIZE]).unwrap();
        setup.select(Name::new("Epson").unwrap(), Port::Modem);
        let data = setup.to_file().data;
        assert_eq!(&data[0x21..0x28], b"\x05Epson\0");
        assert_eq!(&data[0x42..0x49], b"\x05Modem\0");
        assert_eq!(data[..0x21], [7; 0x21]);
        assert_eq!(data[0x63..0xB5], [7; 0x52]);
        assert_eq!(data[0xB5..], [0, 0]);
        assert_eq!(setup.printer_driver(), "Epson");
        assert_eq!(setup.port_driver(), "Modem");
    }
}
