//! The map from Mac Roman to Unicode that embedded fonts share.

use crate::objects::{Kind, Medium, Objects};
use crate::stream::Stream;
use crate::syntax::Ref;

/// A map is a PostScript program. This is all of it before the codes from 128 on.
const START: &[u8] =
    b"/CIDInit/ProcSet findresource begin 12 dict begin begincmap/CMapName/IIGS def\n\
    /CMapType 2 def 1 begincodespacerange<00><FF>endcodespacerange\n\
    3 beginbfrange<00><10><0000><11><14>[<2318><2713><25C6><F8FF>]<15><7F><0015>endbfrange\n";
const END: &[u8] = b"endcmap CMapName currentdict/CMap defineresource pop end end";

pub fn add(objects: &mut Objects<impl Medium>) -> Option<Ref> {
    let mut map = Stream::new(objects, Kind::Other, None, &|_| {})?;
    map.put(START);
    for first in [0x80, 0xC0] {
        map.put(b"64 beginbfchar");
        for code in first..=first + 63 {
            let out = map.out().put(b"<").hexadecimal(code).put(b"><");
            out.unicode(code);
            out.byte(b'>');
        }
        map.put(b"endbfchar\n");
    }
    map.put(END);
    Some(map.object)
}
