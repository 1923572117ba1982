//! A place at the front of two of the system's interrupt chains.
//!
//! A program that hooks a vector after us keeps our address, and may go on using it when we have
//! been unloaded. So the vectors point to jumps in a block of their own, which can be left behind.

use toolbox_sys::entry::without_interrupts;
use toolbox_sys::memory::{Attributes, HANDLE_OWNER, dispose_handle, new_handle};
use toolbox_sys::misc::{delete_id, get_new_id, get_vector, set_vector};
use toolbox_sys::{Far, Field, Handle};

const INTERRUPT_MANAGER: u16 = 0x0004;
const FRAME_INTERRUPT: u16 = 0x000C;
const VECTORS: [u16; 2] = [INTERRUPT_MANAGER, FRAME_INTERRUPT];
/// Where the firmware keeps each one's jump. GetVector would hold up every burst.
const VECTOR_JUMPS: [u32; 2] = [0xE1_0010, 0xE1_0030];
const JML: u32 = 0x5C;
const JUMP_BYTES: u16 = 4;
/// Memory with this kind of ID outlives an application.
const SET_UP_FILE: u16 = 0xA000;
const ATTRIBUTES: Attributes = Attributes::LOCKED
    .union(Attributes::FIXED)
    .union(Attributes::WITHIN_A_BANK)
    .union(Attributes::NO_SPECIAL_MEMORY);

pub struct Hooks {
    jumps: Handle,
    /// For each vector, what it held before. Null once that has been put back.
    next: [Far; 2],
}

impl Hooks {
    pub const NONE: Self = Self {
        jumps: Far::NULL,
        next: [Far::NULL; 2],
    };

    /// `prepare` is told where the two handlers must pass interrupts on to. With no memory,
    /// nothing is hooked.
    pub fn insert(&mut self, handlers: [Far; 2], prepare: impl FnOnce([Far; 2])) {
        self.remove();
        // Any that are left pass everything on, so they can stay in the chain behind the new ones.
        *self = Self::NONE;
        let Ok(user) = get_new_id(SET_UP_FILE) else {
            return;
        };
        let Ok(jumps) = new_handle((2 * JUMP_BYTES).into(), user, ATTRIBUTES.bits(), Far::NULL)
        else {
            return delete_id(user);
        };
        self.jumps = jumps;
        self.next = VECTORS.map(get_vector);
        prepare(self.next);
        for (index, vector) in VECTORS.into_iter().enumerate() {
            self.point_jump_at(index, handlers[index]);
            without_interrupts(|| set_vector(vector, self.jump(index)));
        }
    }

    /// Whether interrupts are sure to reach the handler. Whoever came later may have dropped it.
    pub fn is_first(&self) -> bool {
        !self.next[0].is_null() && self.holds(0)
    }

    /// A vector that another has taken is left to them.
    pub fn remove(&mut self) {
        if self.jumps.is_null() {
            return;
        }
        for (index, vector) in VECTORS.into_iter().enumerate() {
            let Some(next) = self.next[index].non_null() else {
                continue;
            };
            self.point_jump_at(index, next);
            if self.holds(index) {
                without_interrupts(|| set_vector(vector, next));
                self.next[index] = Far::NULL;
            }
        }
        if self.next.iter().all(|next| next.is_null()) {
            let user = self.jumps.word(HANDLE_OWNER);
            dispose_handle(core::mem::take(&mut self.jumps));
            delete_id(user);
        }
    }

    fn holds(&self, index: usize) -> bool {
        // SAFETY: the vector is only read.
        let vector: Far<u32> = unsafe { Far::at(VECTOR_JUMPS[index] + 1) };
        vector.read() & 0xFF_FFFF == self.jump(index).address()
    }

    fn jump(&self, index: usize) -> Far {
        self.jumps.read().plus_in_bank(index as u16 * JUMP_BYTES)
    }

    fn point_jump_at(&self, index: usize, handler: Far) {
        let jump = self.jump(index);
        let instruction = handler.address() << 8 | JML;
        without_interrupts(|| jump.set(Field::at(0), instruction));
    }
}
