//! One of the two serial ports: who owns it, setting it up, and single bytes.

use crate::{Clock, scc};
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::misc::fw_entry;
use toolbox_sys::{Far, gsos, record};

/// A set bit gives that slot to a card.
const SLOT_REGISTER: u32 = 0xE0_C02D;
/// In a slot's firmware: the low byte of the Pascal initialisation routine's address.
const PASCAL_INIT: u16 = 0x0D;
/// A byte takes under a tick at 1200 baud, and 12 at 50.
const BYTE_LIMIT: u16 = 30;

/// The discriminant is the offset of the port's command register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Modem,
    Printer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Card,
    AppleTalk,
}

impl Port {
    pub fn slot(self) -> u16 {
        2 - self as u16
    }

    pub(crate) fn registers(self) -> Far {
        // SAFETY: the SCC's registers are at this address in every IIGS.
        unsafe { Far::at(scc::REGISTERS | self as u32) }
    }

    /// Who else has the port. It calls GS/OS, so a device driver must not use it.
    pub fn owner(self) -> Option<Owner> {
        if appletalk_slot() == self.slot() {
            Some(Owner::AppleTalk)
        } else {
            self.is_given_to_a_card().then_some(Owner::Card)
        }
    }

    pub fn is_given_to_a_card(self) -> bool {
        // SAFETY: reading this register changes nothing.
        let slots: Far = unsafe { Far::at(SLOT_REGISTER) };
        slots.device_byte(0) & if self == Self::Printer { 0x02 } else { 0x04 } != 0
    }

    /// Whether any driver has called [`Port::open`] and not yet [`Port::close`].
    pub fn is_open(self) -> bool {
        matches!(
            self.read_register(scc::MARK_REGISTER),
            scc::OPEN_MARK | scc::PRINT_LOOP_MARK
        )
    }

    /// The same, but for a Print Manager driver.
    pub fn is_open_to_a_device(self) -> bool {
        self.read_register(scc::MARK_REGISTER) == scc::OPEN_MARK
    }

    pub fn mark_as_in_print_loop(self) {
        self.write_register(scc::MARK_REGISTER, scc::PRINT_LOOP_MARK);
    }

    /// The system's interrupt handler uses the chip too, so the two writes must not be parted.
    pub fn write_register(self, register: u8, value: u8) {
        without_interrupts(|| {
            self.registers().set_byte(0, register);
            self.registers().set_byte(0, value);
        });
    }

    pub fn read_register(self, register: u8) -> u8 {
        without_interrupts(|| {
            self.registers().set_byte(0, register);
            self.status()
        })
    }

    /// Read register 0.
    #[inline]
    pub fn status(self) -> u8 {
        self.registers().device_byte(0)
    }

    /// Takes the port over, with [`scc::baud_constant`]'s result.
    pub fn open(self, baud_constant: u16) {
        let is_a = self == Self::Printer;
        let [low, high] = baud_constant.to_le_bytes();
        // Reading puts the register pointer back to 0, wherever it was left.
        self.status();
        self.write_register(
            scc::MASTER_REGISTER,
            if is_a {
                scc::RESET_CHANNEL_A
            } else {
                scc::RESET_CHANNEL_B
            },
        );
        self.write_registers(&scc::FORMAT);
        self.write_register(
            scc::CLOCK_REGISTER,
            if is_a { scc::CLOCKS_A } else { scc::CLOCKS_B },
        );
        self.write_register(scc::BAUD_REGISTERS[0], low);
        self.write_register(scc::BAUD_REGISTERS[1], high);
        self.write_registers(&scc::SWITCH_ON);
    }

    fn write_registers(self, settings: &[[u8; 2]]) {
        for &[register, value] in settings {
            self.write_register(register, value);
        }
    }

    /// Lets the last byte leave, then has the firmware put back the Control Panel's settings. The
    /// chip's own cannot be read.
    pub fn close(self, clock: &mut Clock) {
        let start = clock.now();
        while self.read_register(1) & scc::ALL_SENT == 0
            && clock.now().wrapping_sub(start) < BYTE_LIMIT
        {}
        let page = 0xC0 + self.slot();
        // SAFETY: the slot's firmware is only read.
        let firmware: Far = unsafe { Far::at(u32::from(page << 8)) };
        fw_entry(
            0,
            page,
            self.slot() << 4,
            page << 8 | u16::from(firmware.device_byte(PASCAL_INIT)),
        );
    }

    /// False if the transmitter is still busy.
    #[inline]
    pub fn try_send(self, byte: u8) -> bool {
        let is_empty = self.status() & scc::TRANSMITTER_EMPTY != 0;
        if is_empty {
            self.registers().set_byte(scc::DATA_OFFSET, byte);
        }
        is_empty
    }

    /// Gives up on a transmitter that has stopped; the missing reply then reports it.
    pub fn send(self, bytes: &[u8], clock: &mut Clock) {
        let start = clock.now();
        for &byte in bytes {
            while !self.try_send(byte) && clock.now().wrapping_sub(start) < BYTE_LIMIT {}
        }
    }

    pub fn receive(self) -> Option<u8> {
        if self.status() & scc::RECEIVED == 0 {
            return None;
        }
        let byte = self.registers().device_byte(scc::DATA_OFFSET);
        // An overrun stays latched until it is cleared.
        self.registers().set_byte(0, scc::RESET_ERRORS);
        Some(byte)
    }
}

record! {
    struct DeviceInfo[22] {
        0 count: u16,
        2 device: u16,
        4 name: Far<[u16; 19]>,
        8 characteristics: u16,
        10 blocks: u32,
        14 slot: u16,
        16 unit: u16,
        18 version: u16,
        20 id: u16,
    }

    struct DeviceStatus[18] {
        0 count: u16,
        2 device: u16,
        4 code: u16,
        6 list: Far<u16>,
        10 requested: u32,
        14 transferred: u32,
    }
}

/// The slot of the port that AppleTalk is using, or 0.
fn appletalk_slot() -> u16 {
    const APPLETALK_ID: u16 = 0x001D;
    const GET_PORT: u16 = 0x8001;
    const MOST_DEVICES: u16 = 128;
    let (mut name, mut slot) = ([0; 19], 0);
    name[0] = size_of_val(&name) as u16;
    let mut info = DeviceInfo {
        count: 8,
        name: Far::to(&raw mut name),
        ..DeviceInfo::ZERO
    };
    for device in 1..MOST_DEVICES {
        info.device = device;
        // SAFETY: this is DInfo's block, and `name` outlives the call.
        if unsafe { gsos::call(gsos::D_INFO, &mut info) } != 0 {
            break;
        }
        if info.id == APPLETALK_ID {
            let list = Far::to(&raw mut slot);
            let mut status = DeviceStatus {
                count: 5,
                device,
                code: GET_PORT,
                list,
                requested: 2,
                transferred: 0,
            };
            // SAFETY: this is DStatus's block, and `slot` has the two bytes asked for.
            unsafe { gsos::call(gsos::D_STATUS, &mut status) };
        }
    }
    slot
}
