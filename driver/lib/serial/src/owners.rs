//! Who else has a port, found as Apple IIGS Technical Note 18 says.

use crate::Port;
use toolbox_sys::entry::without_interrupts;
use toolbox_sys::misc::{get_addr, read_b_param, rom_version};
use toolbox_sys::{Far, gsos, record};

/// A set bit gives that slot to a card.
const SLOT_REGISTER: u32 = 0xE0_C02D;
/// For GetAddr: the byte in which a program claims a port's interrupts.
const SERIAL_FLAGS: u16 = 0x000E;
/// Each port's bits of it, by [`Port`].
const PORT_FLAGS: [u8; 2] = [0x07, 0x38];
/// In a slot's firmware: the low byte of the address that takes the serial ports' own calls.
const EXTENDED_ENTRY: u16 = 0x12;

/// In the battery RAM: what each port is for, by [`Port`], and ROM 03's value for AppleTalk.
const PORT_USES: [u16; 2] = [0x0C, 0x00];
const FOR_APPLETALK: u16 = 2;
/// Counted from a port's use.
const BUFFERING: u16 = 5;
/// Before ROM 03, AppleTalk is slot 7's built-in use, on the port whose slot is set to Your Card.
const SLOT_7_USE: u16 = 0x27;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Card,
    AppleTalk,
}

impl Port {
    /// It calls GS/OS, so a device driver must not use it.
    pub fn owner(self) -> Option<Owner> {
        Self::owners()[self as usize]
    }

    /// Of both ports, by [`Port`], in one search of GS/OS's devices.
    pub fn owners() -> [Option<Owner>; 2] {
        let slot = appletalk_slot();
        [Self::Modem, Self::Printer].map(|port| {
            if slot == port.slot() || port.is_set_to_appletalk() {
                Some(Owner::AppleTalk)
            } else {
                port.is_given_to_a_card().then_some(Owner::Card)
            }
        })
    }

    pub fn is_given_to_a_card(self) -> bool {
        // SAFETY: reading this register changes nothing.
        let slots: Far = unsafe { Far::at(SLOT_REGISTER) };
        slots.device_byte(0) & if self == Self::Printer { 0x02 } else { 0x04 } != 0
    }

    /// In the Control Panel.
    pub fn is_set_to_appletalk(self) -> bool {
        let setting = |parameter: u16| read_b_param(parameter) & 0xFF;
        setting(PORT_USES[self as usize]) == FOR_APPLETALK
            || rom_version() < 3 && self.is_given_to_a_card() && setting(SLOT_7_USE) == 0
    }

    /// Whether a program has claimed the port's interrupts. If the Control Panel has buffering on,
    /// the firmware keeps them claimed with nobody using it, so there is no telling.
    pub fn is_claimed(self) -> bool {
        self.has_serial_flags()
            && read_b_param(PORT_USES[self as usize] + BUFFERING) & 0xFF == 0
            && !self.has_leftover_claim()
    }

    fn has_serial_flags(self) -> bool {
        get_addr(SERIAL_FLAGS).byte(0) & PORT_FLAGS[self as usize] != 0
    }

    /// Apple's port driver has the firmware claim the port. When it has finished it turns the
    /// firmware's interrupts off, but leaves the claim.
    fn has_leftover_claim(self) -> bool {
        const GET_MODE_BITS: u16 = 0x0003;
        const IS_BUFFERING: u16 = 0x4000;
        const HAS_INTERRUPTS_ON: u16 = 0x0080;
        if self.is_given_to_a_card() {
            return false;
        }
        let mut call = [GET_MODE_BITS, 0, 0, 0];
        let [low, middle, bank, _] = Far::to(&raw mut call).address().to_le_bytes();
        self.call_firmware(EXTENDED_ENTRY, [low, middle, bank].map(u16::from));
        call[2] & IS_BUFFERING != 0 && call[3] & HAS_INTERRUPTS_ON == 0
    }

    /// Once the firmware is set up afresh, it could no longer be told from a program's claim.
    pub(crate) fn drop_leftover_claim(self) {
        if self.has_serial_flags() && self.has_leftover_claim() {
            let flags = get_addr(SERIAL_FLAGS);
            without_interrupts(|| flags.set_byte(0, flags.byte(0) & !PORT_FLAGS[self as usize]));
        }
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
    let mut name = [0; 19];
    let mut slot = 0;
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
