//! Adds shapes to the picture. One with a pattern gets a marker for its pen.

use super::picture::OpenPicture;
use crate::error::Error;
use crate::store::{Kept, Store};
use crate::texture::{Marker, Texture};
use heapless::Vec;
use print_front::bottleneck::Drawing;
use print_read::{Clip, Paint, Shape};
use toolbox_sys::Field;
use toolbox_sys::far::bytes_of;
use toolbox_sys::quickdraw::{DirectPage, Port, mode, verb};

/// A port's pen mode, pattern and mask.
const PEN: Field<Port, [u16; 21]> = Field::at(Port::PEN_MODE.offset());

/// Those that the page has used lately.
pub struct Textures(Vec<Kept<Texture>, 16>);

impl Textures {
    pub const NONE: Self = Self(Vec::new());

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Memory may move.
    pub fn keep(&mut self, paint: &Paint, store: &mut Store) -> Result<Kept<Texture>, Error> {
        let texture = Texture {
            mode: paint.mode,
            mask: paint.mask,
            pattern: paint.pattern,
        };
        let is_same = |kept: &&Kept<Texture>| bytes_of(&kept.get().read()) == bytes_of(&texture);
        if let Some(&kept) = self.0.iter().rfind(is_same) {
            return Ok(kept);
        }
        let kept = store.add(size_of::<Texture>() as u32)?;
        kept.get().write(texture);
        if self.0.is_full() {
            self.0.clear();
        }
        let _ = self.0.push(kept);
        Ok(kept)
    }
}

pub fn add_textured(
    picture: &OpenPicture,
    shape: &Shape,
    texture: Kept<Texture>,
    clip: &Clip,
    call: &mut Drawing,
) -> Result<(), Error> {
    let port = call.port();
    let own_pen = port.get(PEN);
    port.set(Port::PEN_MODE, mode::COPY);
    port.set(Port::PEN_MASK, [0xFFFF; 4]);
    port.set(Marker::IN_PORT, Marker::new(texture));
    if shape.pen.is_none() {
        call.inputs().set(DirectPage::VERB, verb::PAINT);
    }
    let added = picture.add(call, clip);
    port.set(PEN, own_pen);
    added
}
