//! The driver's own protocol code, through a mock of KEGS's and GSport's socket.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};

use stylewriter_protocol::{Link, Operator, PageSetup, Row, Session, Ticks, Trouble};
use virtual_printer::Model;

use crate::server::*;

const OFFERS: &[u8] = b"\xFF\xFB\x01\xFF\xFD\x01\xFF\xFB\x03\xFF\xFD\x03\xFF\xFD\x22";

struct Socket {
    stream: TcpStream,
    /// GSport makes them when it has sent the first question.
    offers: &'static [u8],
    queue: Vec<u8>,
    now: Ticks,
    awaits_reply: bool,
}

impl Link for Socket {
    fn now(&mut self) -> Ticks {
        self.now
    }

    fn pass_time(&mut self) {
        self.now += 1;
    }

    fn receive(&mut self) -> Option<u8> {
        let mut byte = [0];
        self.stream
            .set_nonblocking(!std::mem::take(&mut self.awaits_reply))
            .unwrap();
        self.stream.read_exact(&mut byte).ok()?;
        assert!(
            !matches!(byte[0], 0x00 | 0xFF),
            "the emulator would lose {byte:02X?}"
        );
        Some(byte[0])
    }

    fn send(&mut self, bytes: &[u8]) {
        self.awaits_reply = matches!(
            bytes,
            b"?" | [0xFF, 0xFF, 0xFF, b'B' | b'1' | b'2' | b'p' | b'H']
        );
        self.stream.set_nonblocking(false).unwrap();
        self.stream
            .write_all(&[bytes, std::mem::take(&mut self.offers)].concat())
            .unwrap();
    }

    fn queue_size(&self) -> u16 {
        self.queue.len() as u16
    }

    fn put(&mut self, at: u16, byte: u8) {
        self.queue[usize::from(at)] = byte;
    }

    fn start_sending(&mut self, start: u16, end: u16) {
        let burst = self.queue[start.into()..end.into()].to_vec();
        self.send(&burst);
    }

    fn is_idle(&mut self) -> bool {
        true
    }
}

struct AbsentOperator;

impl Operator for AbsentOperator {
    fn has_cancelled(&mut self) -> bool {
        false
    }

    fn has_mended(&mut self, trouble: Trouble) -> bool {
        panic!("{trouble:?}")
    }
}

fn print(stream: TcpStream, offers: &'static [u8]) -> &'static str {
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_nodelay(true).unwrap();
    let socket = Socket {
        stream,
        offers,
        queue: vec![0; 16_384],
        now: 0,
        awaits_reply: false,
    };
    let mut session = Box::new(Session::new(socket, AbsentOperator));
    session.connect(false).unwrap();
    let setup = PageSetup {
        rows: 400,
        ..PageSetup::default()
    };
    session.begin_page(&setup).unwrap();
    for y in 0..400_usize {
        let mut row = Row::BLANK;
        (0..)
            .zip(row.dots_mut())
            .for_each(|(x, byte)| *byte = (x * y / 7) as u8);
        session.rows(&[row], 1).unwrap();
    }
    session.end_page().unwrap();
    session.model().unwrap().name
}

#[test]
fn every_model_prints_by_the_incoming_port_and_by_remote_ip() {
    for model in Model::ALL {
        let arguments = format!("--once --model {}", model.name());
        let emulator = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = emulator.local_addr().unwrap();
        let caller = Server::start(&format!("--connect {address} {arguments}"));
        let name = print(emulator.accept().unwrap().0, OFFERS);
        assert!(model == Model::I || name == model.to_string(), "{name}");
        let listener = Server::listening(&arguments);
        assert_eq!(print(listener.call(), b""), name);
        for mut server in [caller, listener] {
            assert_eq!(server.exit_code(), 0, "{model}");
            assert_eq!(server.pages_in("print-001.pdf"), 1);
        }
    }
}
