//! Copies of what an application may change or dispose of before its page is printed.

use crate::error::Error;
use toolbox_sys::far::Plain;
use toolbox_sys::memory::{dispose_handle, new_own_handle};
use toolbox_sys::{Far, Handle};

/// Each block starts with the handle of the one before.
const LINK_BYTES: u16 = 4;

/// A `T` in a block that can move.
#[repr(transparent)]
pub struct Kept<T>(Handle<T>);

impl<T> Clone for Kept<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Kept<T> {}

impl<T> PartialEq for Kept<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

// SAFETY: a transparent `Far`.
unsafe impl<T> Plain for Kept<T> {}

impl<T> Kept<T> {
    pub const NONE: Self = Self(Far::NULL);

    pub fn is_some(self) -> bool {
        !self.0.is_null()
    }

    /// Good only until memory next moves.
    pub fn get(self) -> Far<T> {
        self.0.read().plus(LINK_BYTES)
    }
}

pub struct Store {
    last: Handle<Handle>,
}

impl Store {
    pub const EMPTY: Self = Self { last: Far::NULL };

    pub fn add<T>(&mut self, bytes: u32) -> Result<Kept<T>, Error> {
        let handle =
            new_own_handle(bytes + u32::from(LINK_BYTES), 0).map_err(|_| Error::OutOfMemory)?;
        let before = core::mem::replace(&mut self.last, handle.cast());
        self.last.read().write(before.cast());
        Ok(Kept(handle.cast()))
    }

    pub fn clear(&mut self) {
        while let Some(handle) = self.last.non_null() {
            self.last = handle.read().read().cast();
            dispose_handle(handle);
        }
    }
}
