//! `SYSTEM/DRIVERS/PRINTER.SETUP`, where the Print Manager remembers the chosen printer.

use std::ops::Range;

use crate::{File, Name, file_type};

pub const PATH: &str = "System/Drivers/Printer.Setup";

const SIZE: usize = 183;
// All but the last are Pascal strings.
const PRINTER_DRIVER: Range<usize> = 0x21..0x42;
const PORT_DRIVER: Range<usize> = 0x42..0x63;
const ZONE: Range<usize> = 0x94..0xB5;
const USES_NETWORK: Range<usize> = 0xB5..0xB7;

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

    /// Chooses a direct-connect printer, as the DC Printer control panel does.
    pub fn select(&mut self, printer_driver: Name, port_driver: Name) {
        self.set_string(PRINTER_DRIVER, printer_driver.as_str());
        self.set_string(PORT_DRIVER, port_driver.as_str());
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
        setup.select(Name::new("Epson").unwrap(), Name::new("Modem").unwrap());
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
