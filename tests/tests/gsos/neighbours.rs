//! Printing on a machine where others use the serial chip.

use crate::samples::{a_box, a_little_of_everything};
use iigs_emulator::AppleFiles;
use iigs_tests::gsos::{Argument, Boot, Job, tool};
use iigs_tests::inputs;

const WRITE_B_PARAM: u16 = 0x0B03;
const READ_B_RAM: u16 = 0x0A03;
const MODEM_PORT_USE: u16 = 0x0C;
const SLOT_2_USE: u16 = 0x22;
const APPLETALK_DRIVERS: [&str; 4] = ["SCC.Manager", "ATalk", "ATP1.ATROM", "ATP2.ATRAM"];
const FOR_APPLETALK: u16 = 2;

fn watched_page(name: &str) -> Job {
    let mut job = Job::new(name);
    job.cue("hooks = 0 monitor.on_write(0xE10010, 0xE10013, function() hooks = hooks + 1 end)");
    job.document(1, |page, _| a_little_of_everything(page));
    job.cue(
        "monitor.tell_number('hooks', hooks) 
        local channel = manager.machine.devices[':scc:chb']
        monitor.tell_number('mode', emu.item(channel.items['0/m_wr4']):read(0))",
    );
    job
}

#[test]
#[ignore = "needs Apple's files"]
fn with_appletalk_on_the_other_port_the_same_page_prints_with_no_hook() {
    let mut settings = Job::new("settings");
    let bytes = settings.variable(&[0; 256]);
    settings.call(WRITE_B_PARAM, inputs![FOR_APPLETALK, MODEM_PORT_USE]);
    settings.call(WRITE_B_PARAM, inputs![FOR_APPLETALK, SLOT_2_USE]);
    settings.call(READ_B_RAM, inputs![bytes]);
    settings.note("battery", bytes, 256);
    let [alone, settings] = Boot::default().run("appletalk-off", [watched_page("alone"), settings]);
    let apple = AppleFiles::locate().unwrap();
    let tools = apple.disk("SystemTools2").unwrap();
    let paths = APPLETALK_DRIVERS.map(|name| format!("System/Drivers/{name}"));
    let boot = Boot {
        files: paths
            .map(|path| (path.clone(), tools.read(&path).unwrap()))
            .into(),
        battery_ram: Some(settings.notes("battery")[0].into()),
        lua: include_str!("empty_network.lua"),
        ..Boot::default()
    };
    let [beside] = boot.run("appletalk-on", [watched_page("beside")]);

    assert_eq!(beside.page(), alone.page());
    assert!(alone.number("hooks") > 0 && beside.number("hooks") == 0);
    // GS/OS has started AppleTalk, whose channel is still in SDLC mode.
    assert_eq!(
        [&alone, &beside].map(|report| report.number("mode") == 0x20),
        [false, true]
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_programs_claim_on_the_port_is_refused_but_the_firmwares_own_buffering_is_not() {
    const SERIAL_FLAGS: u32 = 0xE1_0104;
    const PRINTER_PORT_BUFFERING: u16 = 0x05;
    let mut claimed = Job::new("claimed");
    claimed.cue(&format!("iigs.memory:write_u8({SERIAL_FLAGS}, 0x38)"));
    claimed.meanwhile(r"user.see('^OK') iigs.type('\n')");
    claimed.document(1, |page, _| a_box(page));
    claimed.cue(&format!("iigs.memory:write_u8({SERIAL_FLAGS}, 0)"));
    let mut buffered = Job::new("buffered");
    buffered.call(WRITE_B_PARAM, inputs![1, PRINTER_PORT_BUFFERING]);
    // As a restart would, this puts the setting where the firmware looks for it.
    buffered.cue("iigs.memory:write_u8(0xE102C5, 1)");
    for _ in 0..2 {
        buffered.document(1, |page, _| a_box(page));
        buffered.cue(&format!(
            "monitor.tell_number('flags', iigs.memory:read_u8({SERIAL_FLAGS}))"
        ));
    }
    let [claimed, buffered] = Boot::default().run("claims", [claimed, buffered]);
    assert!(
        claimed.showed("another program") && claimed.printer.received() == 0,
        "{claimed:#?}"
    );
    assert_eq!(
        (buffered.pages().len(), buffered.numbers("flags")),
        (2, vec![0x38; 2])
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn the_port_is_refused_while_apples_port_driver_has_it_and_free_afterwards() {
    for has_init in [false, true] {
        let mut job = Job::new("port-driver");
        // This has the Print Manager load its drivers.
        job.record();
        for printed in 1..=2 {
            job.call(tool::PR_DEV_OPEN, &[Argument::NULL; 2]);
            job.meanwhile(r"user.see('^OK') iigs.type('\n') user.forget()");
            job.document(1, |page, _| a_box(page));
            job.wait();
            job.call(tool::PR_DEV_CLOSE, &[]);
            job.document(1, |page, _| a_box(page));
            job.idle(
                "printed",
                &format!("user.await_pages({printed}) iigs.sleep(5)"),
            );
        }
        job.document(1, |page, _| a_box(page));
        job.idle("printed", "user.await_pages(3)");
        let boot = Boot {
            has_init,
            ..Boot::default()
        };
        let [report] = boot.run(&format!("port-driver-{has_init}"), [job]);
        assert_eq!(report.printer.pages().len(), 3, "{report:#?}");
        assert_eq!(report.screen_text().matches("another program").count(), 2);
    }
}
