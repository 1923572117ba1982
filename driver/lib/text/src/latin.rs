//! The plain letter and the accent of each character of the Latin script.

use crate::accent::Accent;

/// From U+00A0 to U+029F and from U+1E00 to U+1EFF, and then a picture of each one's accent.
const LETTERS: &[u8] = concat!(
    " !cL$Y|S\"?a?--?-o?23'uP.,1o?????",
    "AAAAAA?CEEEEIIIIDNOOOOOxOUUUUY??",
    "aaaaaa?ceeeeiiiidnooooo/ouuuuy?y",
    "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg",
    "GgGgHhHhIiIiIiIiIi??JjKkkLlLlLlL",
    "lLlNnNnNnnNnOoOoOo??RrRrRrSsSsSs",
    "SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs",
    "bBBb??OCcDDDd?EEEFfGG?IIKkl?MNnO",
    "Oo??Pp???S?tTtTUuUVYyZzZ??z?????",
    "?????????????AaIiOoUuUuUuUuUueAa",
    "Aa??GgGgKkOoOoZzj???Gg?WNnAa??Oo",
    "AaAaEeEeIiIiOoOoRrRrUuUuSsTtYyHh",
    "Nd??ZzAaEeOoOoOoOoYylntj??ACcLTs",
    "z??BUVEeJj?qRrYyaaabocddeeeeee?j",
    "gg?g?hh?ii?lll?mmmnn?o???rrrrrrr",
    "??ssj?sttuuvvwy?zzzz?????????jk?",
    "AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFf",
    "GgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm",
    "MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRr",
    "SsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv",
    "WwWwWwWwWwXxXxYyZzZzZzhtwya?????",
    "AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe",
    "EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOo",
    "OoOoUuUuUuUuUuUuUuYyYyYyYy????Yy",
)
.as_bytes();
const ACCENTS: &[u8] = concat!(
    "                                ",
    "`'^~:o  `'^:`'^: ~`'^~:  `'^:'  ",
    "`'^~:o  `'^:`'^: ~`'^~:  `'^:' :",
    "      ''^^  vvvv          vv^^  ",
    "    ^^  ~~          ^^   ''  vv ",
    "   ''  vv           ''  vv''^^  ",
    "vv  vv  ~~    oo    ^^^^:''  vv ",
    "                                ",
    "                                ",
    "             vvvvvvvv:::::::: ::",
    "      vvvv    vvv   ''  ``oo  ''",
    "                              vv",
    "          ::~~                  ",
    "                                ",
    "                                ",
    "                                ",
    "        ''          ``''        ",
    "      ::      ::''            ''",
    "            ~~~~``''''          ",
    "    ''vv                ~~::~~  ",
    "``''::      ::  ^^     :oo      ",
    "    ^^^^^^^^^^''``  ~~      ~~^^",
    "^^^^^^^^        ^^^^^^^^^^''``  ",
    "~~      ''``  ~~  ``    ~~      ",
)
.as_bytes();

pub fn letter(unicode: u16) -> Option<u8> {
    LETTERS.get(place(unicode)?).copied()
}

/// A combining accent is its own.
pub fn accent(unicode: u16) -> Option<Accent> {
    match (unicode, place(unicode).and_then(|place| ACCENTS.get(place))) {
        (0x0300, _) | (_, Some(b'`')) => Some(Accent::Grave),
        (0x0301, _) | (_, Some(b'\'')) => Some(Accent::Acute),
        (0x0302, _) | (_, Some(b'^')) => Some(Accent::Circumflex),
        (0x0303, _) | (_, Some(b'~')) => Some(Accent::Tilde),
        (0x0308, _) | (_, Some(b':')) => Some(Accent::Dieresis),
        (0x030A, _) | (_, Some(b'o')) => Some(Accent::Ring),
        (0x030C, _) | (_, Some(b'v')) => Some(Accent::Caron),
        _ => None,
    }
}

fn place(unicode: u16) -> Option<usize> {
    match unicode {
        0x00A0..0x02A0 => Some(usize::from(unicode - 0x00A0)),
        0x1E00..0x1F00 => Some(usize::from(unicode - 0x1E00 + (0x02A0 - 0x00A0))),
        _ => None,
    }
}
