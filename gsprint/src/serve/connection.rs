//! Opening the sockets and serial ports that lead to a IIGS.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use anyhow::{Result, ensure};
use serialport::{FlowControl, SerialPort};

/// A read gives up after this long, so that silence is noticed.
const POLL: Duration = Duration::from_millis(100);
/// A computer that takes no replies for this long counts as gone.
const WRITE_PATIENCE: Duration = Duration::from_secs(10);

/// Takes `HOST:PORT`, or a port alone for loopback.
pub fn parse_address(text: &str) -> Result<String> {
    let (host, port) = text.rsplit_once(':').unwrap_or(("127.0.0.1", text));
    ensure!(
        !host.is_empty() && port.parse::<u16>().is_ok(),
        "expected PORT or HOST:PORT, with a port up to 65535"
    );
    Ok(format!("{host}:{port}"))
}

pub struct Socket(TcpStream);

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // KEGS holds the rest of a question back until its first byte is acknowledged.
        #[cfg(target_os = "linux")]
        std::os::linux::net::TcpStreamExt::set_quickack(&self.0, true)?;
        self.0.read(buffer)
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub fn prepare(stream: TcpStream) -> io::Result<Socket> {
    stream.set_nonblocking(false)?;
    // The driver waits for each one-byte reply.
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(POLL))?;
    stream.set_write_timeout(Some(WRITE_PATIENCE))?;
    Ok(Socket(stream))
}

pub fn open_serial(device: &str, baud: u32) -> serialport::Result<Box<dyn SerialPort>> {
    serialport::new(device, baud)
        .flow_control(FlowControl::None)
        .timeout(POLL)
        .open()
}
