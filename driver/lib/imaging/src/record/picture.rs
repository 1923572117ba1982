//! The page's picture while it is open.
//!
//! A port can record only one picture, and the application may want one of its own. So the page's
//! is in the port only while a drawing is added to it.

use crate::error::Error;
use print_front::bottleneck::Drawing;
use print_read::Clip;
use toolbox_sys::quickdraw::{self as qd, Picture, Port, Region};
use toolbox_sys::{Far, Field, Handle, Rect};

/// A port's picture, region and polygon, each 0 unless it is being made.
const SAVES: Field<Port, [u32; 3]> = Field::at(Port::PICTURE_SAVE.offset());
/// An open picture hides the pen.
const HIDDEN: i16 = -1;

pub struct OpenPicture {
    /// Null unless it is open.
    port: Far<Port>,
    /// What QuickDraw had in the port for it.
    save: u32,
}

impl OpenPicture {
    pub const CLOSED: Self = Self {
        port: Far::NULL,
        save: 0,
    };

    /// `port` is current.
    pub fn open(&mut self, port: Far<Port>, frame: &Rect) -> Result<Handle<Picture>, Error> {
        let picture = qd::open_picture(frame).map_err(|_| Error::OutOfMemory)?;
        self.port = port;
        self.save = port.get(Port::PICTURE_SAVE);
        port.set(Port::PICTURE_SAVE, 0);
        port.set(Port::PEN_VISIBILITY, 0);
        Ok(picture)
    }

    /// Leaves its port current.
    pub fn close(&mut self) -> Result<(), Error> {
        let Some(port) = core::mem::take(&mut self.port).non_null() else {
            return Ok(());
        };
        qd::set_port(port);
        qd::set_graf_procs(Far::NULL);
        self.with(port, &mut || {
            qd::close_picture().map_err(|error| Error::of_tool(error.0.get()))
        })
    }

    pub fn add(&self, call: &mut Drawing, clip: &Clip) -> Result<(), Error> {
        let port = self.port;
        let bounds = || port.get(Port::CLIP).read().field(Region::BOUNDS);
        let own_bounds = bounds().read();
        // A wide-open clip would overflow when the picture is enlarged, and hide everything.
        if clip.region.is_null() {
            bounds().write(clip.bounds);
        }
        let added = self.with(port, &mut || {
            call.pass_on();
            Error::unless_allocated(Error::of_tool(call.error) != Error::OutOfMemory)
        });
        bounds().write(own_bounds);
        added
    }

    fn with(
        &self,
        port: Far<Port>,
        work: &mut dyn FnMut() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let saves = port.get(SAVES);
        let visibility = port.get(Port::PEN_VISIBILITY);
        port.set(SAVES, [self.save, 0, 0]);
        port.set(Port::PEN_VISIBILITY, HIDDEN);
        let outcome = work();
        port.set(SAVES, saves);
        port.set(Port::PEN_VISIBILITY, visibility);
        outcome
    }
}
