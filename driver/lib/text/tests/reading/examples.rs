//! Short texts, made up to try one rule each.

use crate::*;
use iigs_text::{Accent, mac_roman};

const PROSE: [(&str, &str); 12] = [
    ("café", "cafe"),
    (
        "“Hello,” she said — it’s late…”\r",
        "\"Hello,\" she said -- it's late...\"\r",
    ),
    (
        "Été, l’été, “ça” va, garçon",
        "Ete, l'ete, \"ca\" va, garcon",
    ),
    ("« À côté… »\n", "<< A cote... >>\n"),
    ("Größe Übermaß", "Grosse Ubermass"),
    ("¿Añejo? São João, ação", "?Anejo? Sao Joao, acao"),
    ("Hyvää päivää, Åsa", "Hyvaa paivaa, Asa"),
    ("• one\r• two\r", "* one\r* two\r"),
    ("——————————\rTitle", "--------------------\rTitle"),
    ("é\r", "e\r"),
    ("“É o fim”", "\"E o fim\""),
    ("© 1991 Œuvre™, 20°", "(c) 1991 OEuvreTM, 20o"),
];

#[test]
fn mac_roman_and_utf8_give_the_nearest_letters() {
    assert_eq!(
        in_mac_roman("café “ç” —").unwrap(),
        b"caf\x8E \xD2\x8D\xD3 \xD1"
    );
    for (text, nearest) in PROSE {
        assert_eq!(read(in_mac_roman(text).unwrap()), nearest, "Mac Roman");
        assert_eq!(read(text), nearest, "UTF-8");
        assert_eq!(read(format!("\u{FEFF}{text}")), nearest, "marked UTF-8");
    }
    assert_eq!(read("Łódź 5€ e\u{301} 漢字 🙂 да"), "Lodz 5EUR e ?? ? ??");
}

#[test]
fn high_bit_ascii_comes_through_byte_for_byte() {
    for text in [
        "A",
        "Hi\r",
        "\r\r\rI am C. S. Lewis\r",
        "THIS IS IT\r",
        "----------------\r",
        "10 PRINT \"HI\"\r20 END\r",
        "\x1BG\x00\x7F\x0E\x01\x02\x03\x04\x05",
    ] {
        let bytes = high(text);
        assert_eq!(
            pieces(None, &bytes),
            Vec::from_iter(bytes.into_iter().map(Piece::Byte))
        );
    }
    let after_plain = [
        b"Name: ".as_slice(),
        &high("THIS QUIRK IS ODD\r"),
        b"caf\x8E",
    ];
    assert_eq!(read(after_plain.concat()), "Name: THIS QUIRK IS ODD\rcafe");
    // As the Merlin assembler saves a comment.
    let merlin = [
        high("*"),
        b" ".into(),
        high("a"),
        b" ".into(),
        high("note\r"),
    ];
    assert_eq!(
        read_as(Some(Encoding::HighAscii), &merlin.concat()),
        "* a note\r"
    );
}

#[test]
fn no_letter_becomes_a_control_code_or_is_dropped() {
    let is_letter = |piece: &Piece| matches!(piece, Piece::Letter(b' '..=b'~', _));
    for code in 0x80..=0xFF {
        let letter = char::from_u32(mac_roman::to_unicode(code).into()).unwrap();
        // Without a plain Return in the job, this $8D would be one.
        let end = if letter == 'ç' { b'\r' } else { b' ' };
        let read = pieces(None, &[b'x', code, end]);
        assert!(
            read.len() > 2 && read[1..read.len() - 1].iter().all(is_letter),
            "{letter}"
        );
        assert_eq!(
            pieces(None, format!("x{letter}{}", char::from(end)).as_bytes()),
            read,
            "{letter}"
        );
        assert!(
            read[1] != Piece::Letter(b'?', None) || letter == '¿',
            "{letter}"
        );
    }
    let table = Vec::from_iter([b'x'].into_iter().chain(0x80..=0xFF));
    assert!(pieces(None, &table)[1..].iter().all(is_letter));
    assert_eq!(
        pieces(None, b"x\x8E")[1],
        Piece::Letter(b'e', Some(Accent::Acute))
    );
}

#[test]
fn a_setting_forces_one_reading() {
    let read = |encoding| read_as(Some(encoding), b"caf\xC3\xA9 \xC3!");
    assert_eq!(read(Encoding::HighAscii), "cafC) C!");
    assert_eq!(read(Encoding::MacRoman), "cafV(c) V!");
    assert_eq!(read(Encoding::Utf8), "cafe ?!");
}

#[test]
fn a_pause_inside_a_character_keeps_it_whole() {
    let mut reader = Reader::new(None);
    reader.push(0xC3);
    reader.pause();
    assert_eq!(reader.take(), None);
    reader.push(0xA9);
    reader.pause();
    assert_eq!(
        reader.take(),
        Some(Piece::Letter(b'e', Some(Accent::Acute)))
    );
}

#[test]
fn any_bytes_keep_their_plain_ones_in_order() {
    let mut random = fastrand::Rng::with_seed(6502);
    for _ in 0..5000 {
        let bytes = Vec::from_iter((0..30).map(|_| random.u8(0x60..)));
        let forced = Encoding::forced_by(random.u8(..));
        let plain = pieces(forced, &bytes)
            .into_iter()
            .filter_map(|piece| match piece {
                Piece::Byte(byte @ ..0x80) => Some(byte),
                _ => None,
            });
        assert!(
            plain.eq(bytes.iter().copied().filter(u8::is_ascii)),
            "{bytes:X?}"
        );
    }
}

#[test]
fn high_bit_controls_and_prompts_among_plain_text_are_ascii() {
    // What is between bars has the high bit set.
    for text in [
        "Hello|\r|World|\r",
        "x|\r| ",
        "one|\r|two|\r|three",
        "one|\r|and another|\r",
        "one|\r\n|two|\r\n",
        "one|\r|\ntwo|\r|\n",
        "One\r|\n|Two\r|\n",
        "first|\n|second|\n",
        "|\r|a list|\r\t|of things|\r",
        "Plain\rThen high|\r|And plain\r",
        " 10 PRINT|\r| 20 END|\r",
        "Page one|\x0C|Page two|\x0C",
        "Name|\t|Age|\r",
        "a |\x1B|Bbold|\x1B|b word",
        "|\x1B|eone\rtwo",
        "_|\x08|a_|\x08|b",
        "|HELLO|\r|THIS|\r|OK|\r",
        "|OK|\r",
        "|*|\r",
        "|Name? |bob|\r",
        "Name? |Bob|\r",
        "Age? |42|\r",
        "Again? |Y\r",
        "Again? |N\r\n",
        "|> |run\r",
        "|*| |a| |note\r",
    ] {
        let parts = text.split('|').zip([0, 0x80].into_iter().cycle());
        let bytes = parts.flat_map(|(part, bit)| part.bytes().map(move |byte| byte | bit));
        assert_eq!(read(Vec::from_iter(bytes)), text.replace('|', ""));
    }
}

#[test]
fn letters_that_look_like_another_encoding_are_letters() {
    for (text, nearest) in [
        ("•\tone\r•\ttwo\r", "*\tone\r*\ttwo\r"),
        ("•\t1\r", "*\t1\r"),
        ("—\tYes", "--\tYes"),
        ("•\r", "*\r"),
        ("garçon", "garcon"),
        ("ça va\r", "ca va\r"),
        (
            "Un garçon, une leçon, un reçu.",
            "Un garcon, une lecon, un recu.",
        ),
        ("feliç any\r", "felic any\r"),
        ("à la\r", "a la\r"),
        ("informações", "informacoes"),
        ("»öffnen«", ">>offnen<<"),
        ("l’été", "l'ete"),
    ] {
        assert_eq!(read(in_mac_roman(text).unwrap()), nearest, "Mac Roman");
        assert_eq!(read(text), nearest, "UTF-8");
    }
    for (text, nearest) in [
        ("și", "si"),
        ("Țara\r", "Tara\r"),
        ("frați", "frati"),
        ("č", "c"),
        ("nǐ hǎo", "ni hao"),
        ("😍\r", "?\r"),
        ("я", "?"),
    ] {
        assert_eq!(read(text), nearest);
    }
}

#[test]
fn a_line_does_not_wait_once_high_bit_returns_are_known() {
    for text in [&b"Done.\x8D"[..], b"one\x8DTwo\x8D", &high("Hi\r")] {
        let mut reader = Reader::new(None);
        let mut count = 0;
        for &byte in text {
            count += usize::from(reader.push(byte));
            count += std::iter::from_fn(|| reader.take()).count();
        }
        assert_eq!(count, text.len(), "{text:X?}");
    }
}
