//! The same text, saved in each way.

mod examples;
mod sentences;

use iigs_text::{Encoding, Piece, Reader};

fn pieces(forced: Option<Encoding>, bytes: &[u8]) -> Vec<Piece> {
    flushed_pieces(forced, bytes, false)
}

fn flushed_pieces(forced: Option<Encoding>, bytes: &[u8], flushes: bool) -> Vec<Piece> {
    let mut reader = Reader::new(forced);
    let mut pieces = Vec::new();
    for &byte in bytes {
        if reader.push(byte) {
            pieces.push(Piece::Byte(byte));
        }
        pieces.extend(std::iter::from_fn(|| reader.take()));
        if flushes {
            reader.pause();
            pieces.extend(std::iter::from_fn(|| reader.take()));
        }
    }
    reader.settle();
    pieces.extend(std::iter::from_fn(|| reader.take()));
    pieces
}

fn read_as(forced: Option<Encoding>, bytes: &[u8]) -> String {
    let ascii = |piece| match piece {
        Piece::Byte(code) | Piece::Letter(code, _) => char::from(code & 0x7F),
    };
    pieces(forced, bytes).into_iter().map(ascii).collect()
}

fn read(bytes: impl AsRef<[u8]>) -> String {
    read_as(None, bytes.as_ref())
}

/// `None` if Mac Roman lacks one of its characters.
fn in_mac_roman(text: &str) -> Option<Vec<u8>> {
    let (bytes, _, has_failed) = encoding_rs::MACINTOSH.encode(text);
    (!has_failed).then(|| bytes.into())
}

fn high(text: &str) -> Vec<u8> {
    text.bytes().map(|byte| byte | 0x80).collect()
}
