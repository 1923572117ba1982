//! A program does what other programs do, at seeded moments, while the init sends its pages.
//! `MISCHIEF=7,100..400` picks other seeds.

use crate::samples::{TIMES_12, seeds};
use fastrand::Rng;
use iigs_emulator::Rom;
use iigs_tests::gsos::{Argument, Boot, Job, Report, field, hook, pages, tool};
use iigs_tests::inputs;
use std::collections::{BTreeMap, HashMap};
use virtual_printer::{Config, Model, Page, Trouble};

/// Between them these do every deed, on three kinds of machine.
const USUAL_SEEDS: &str = "8..12,20,21";
const RUNS_PER_BOOT: u64 = 10;
const DEEDS_PER_RUN: usize = 5;
const MODELS: [Model; 3] = [Model::I, Model::II, Model::Color2500];
const PAGES: usize = 2;
const INTERRUPT_VECTOR: u32 = 0xE1_0010;

type Deed = fn(&mut Job, &mut Rng);

const DEEDS: [Deed; 11] = [
    hook_vectors_and_put_them_back,
    take_interrupts_as_a_game_does,
    call_tools_from_a_heartbeat,
    squeeze_the_interrupts_stack,
    visit_the_control_panel,
    take_all_memory,
    mask_interrupts,
    stop_the_frames_interrupt,
    write_a_file_and_close_all,
    show_an_alert,
    set_the_port_up_through_the_firmware,
];
const WRITES_A_FILE: usize = 8;
const TAKES_THE_PORT: usize = 10;

/// Up to three seconds pass in one of the ways that programs spend them.
fn pass_time(job: &mut Job, random: &mut Rng) {
    let seconds = random.f64() * 3.0;
    if random.bool() {
        return job.idle("idle", &format!("iigs.sleep({seconds})"));
    }
    job.meanwhile(&format!("iigs.sleep({seconds})"));
    if random.bool() {
        job.wait_for_events();
    } else {
        job.wait();
    }
}

fn hook_vectors_and_put_them_back(job: &mut Job, random: &mut Rng) {
    // The interrupts', the heartbeat's, the tools' and GS/OS's.
    let vectors = [0x10, 0x30, 0x00, 0x04, 0xA8, 0xB0].map(|offset| 0xE1_0000 + offset);
    let hooks = vectors.map(|vector| format!("{vector}, {}", job.variable(&[0; 4]).in_lua()));
    for action in ["hook", "unhook"] {
        let calls = hooks
            .iter()
            .map(|hook| format!("mischief.{action}({hook}) "));
        job.cue(&String::from_iter(calls));
        pass_time(job, random);
    }
}

fn take_interrupts_as_a_game_does(job: &mut Job, random: &mut Rng) {
    let [handler, saved] = [(); 2].map(|()| job.variable(&[0; 4]));
    job.store(handler, Argument::Hook(hook::GAME_HANDLER));
    let handler = handler.in_lua();
    let saved = saved.in_lua();
    job.cue(&format!(
        "mischief.hook({INTERRUPT_VECTOR}, {saved}, monitor.pointer({handler}))"
    ));
    job.pause(random.f64() * 2.0);
    job.cue(&format!("mischief.unhook({INTERRUPT_VECTOR}, {saved})"));
}

fn call_tools_from_a_heartbeat(job: &mut Job, random: &mut Rng) {
    let task = [Argument::Hook(hook::TOOL_CALLING_TASK)];
    job.call(tool::SET_HEART_BEAT, &task);
    job.meanwhile(&format!("iigs.sleep({})", 2.0 + random.f64() * 4.0));
    job.wait_for_events();
    job.call(tool::DEL_HEART_BEAT, &task);
}

fn squeeze_the_interrupts_stack(job: &mut Job, _: &mut Rng) {
    job.meanwhile("mischief.squeeze_stack(0x60)");
    job.wait();
}

fn visit_the_control_panel(job: &mut Job, random: &mut Rng) {
    let seconds = random.f64() * 2.0;
    job.meanwhile(&format!("mischief.visit_control_panel({seconds})"));
    job.wait_for_events();
}

fn take_all_memory(job: &mut Job, random: &mut Rng) {
    let user = job.take_all_memory();
    pass_time(job, random);
    job.idle("idle", "iigs.sleep(2)");
    job.give_memory_back(user);
}

fn mask_interrupts(job: &mut Job, random: &mut Rng) {
    job.meanwhile(&format!("iigs.sleep({})", random.f64() * 2.0));
    job.wait_without_interrupts();
}

fn stop_the_frames_interrupt(job: &mut Job, random: &mut Rng) {
    const ENABLE: u16 = 2;
    job.call(tool::INT_SOURCE, inputs![ENABLE + 1]);
    pass_time(job, random);
    job.call(tool::INT_SOURCE, inputs![ENABLE]);
}

fn write_a_file_and_close_all(job: &mut Job, random: &mut Rng) {
    const CREATE: u16 = 0x2001;
    const OPEN: u16 = 0x2010;
    const WRITE: u16 = 0x2013;
    const CLOSE: u16 = 0x2014;
    const SET_LEVEL: u16 = 0x201A;
    let set_level = |job: &mut Job, level: u16| {
        let block = job.words(&[1, level]);
        job.call_system(SET_LEVEL, |job, to| job.store(to, block.long()));
    };
    // The file of scripts is open at level 0.
    set_level(job, 1);
    let name = job.name.clone();
    let path = job.path(&format!("*/{name}"));
    let text = job.constant(name.as_bytes());
    job.call_system(CREATE, |job, block| {
        job.store(block, 1.into());
        job.store(block.plus(2), path.into());
    });
    let opened = job.call_system(OPEN, |job, block| {
        job.store(block, 2.into());
        job.store(block.plus(4), path.into());
    });
    pass_time(job, random);
    job.call_system(WRITE, |job, block| {
        job.store(block, 4.into());
        job.store(block.plus(2), opened.plus(2).word());
        job.store(block.plus(4), text.into());
        job.store(block.plus(8), Argument::Long(name.len() as u32));
    });
    job.call_system(CLOSE, |job, block| job.store(block, 1.into()));
    set_level(job, 0);
}

fn show_an_alert(job: &mut Job, random: &mut Rng) {
    let script = job.constant(b"10/A question/^Yes\0");
    let seconds = random.f64() * 2.0;
    job.meanwhile(&format!("iigs.sleep(1 + {seconds}) iigs.type('\\n')"));
    job.call_for(1, tool::ALERT_WINDOW, inputs![0, Argument::NULL, script]);
    job.wait();
}

fn set_the_port_up_through_the_firmware(job: &mut Job, random: &mut Rng) {
    if random.bool() {
        job.call(tool::PR_DEV_OPEN, &[Argument::NULL; 2]);
        job.pause(random.f64());
        return job.call(tool::PR_DEV_CLOSE, &[]);
    }
    let entry = job.variable(&[0, 0xC1]);
    job.cue(&format!(
        "monitor.set_byte({}, iigs.memory:read_u8(0xFFC10D))",
        entry.in_lua()
    ));
    job.call_for(4, tool::FW_ENTRY, inputs![0, 0xC1, 0x10, entry.word()]);
}

fn print(job: &mut Job) {
    job.document(PAGES as i32, |page, number| {
        page.font(TIMES_12);
        let lines = pages::prose(100).skip(3 * number as usize);
        for (row, line) in (1..4).zip(lines) {
            page.text(10, 14 * row, &line);
        }
    });
}

fn model_of(seed: u64) -> Model {
    MODELS[seed as usize % MODELS.len()]
}

/// Their places in `DEEDS`, which come round in turn.
fn deeds_of(seed: u64) -> [usize; DEEDS_PER_RUN] {
    std::array::from_fn(|turn| (seed as usize * DEEDS_PER_RUN + turn) % DEEDS.len())
}

fn run_of(seed: u64) -> Job {
    let mut random = Rng::with_seed(seed);
    let mut job = Job::new(&format!("Seed{seed}")).on(Config {
        drain_rate: Some(random.u32(1200..3000)),
        ..model_of(seed).into()
    });
    job.limit = 400;
    if random.bool() {
        job.troubles = vec![(random.u64(18_000..30_000), Trouble::OutOfPaper)];
    }
    // A I's cautious page is shorter than its usual one.
    let is_cautious = random.u8(..6) == 0 && model_of(seed) != Model::I;
    job.set(field::WAY, u16::from(is_cautious));
    job.cue("mischief.note_vectors()");
    print(&mut job);
    let mut deeds = deeds_of(seed);
    random.shuffle(&mut deeds);
    for deed in deeds {
        pass_time(&mut job, &mut random);
        // A wait always ends at the same point of a frame.
        for _ in 0..random.u8(..40) {
            job.call_for(2, tool::GET_TICK, &[]);
        }
        // A failure's report lists the screen's text.
        job.cue(&format!("monitor.tell('text', '(deed {deed})')"));
        DEEDS[deed](&mut job, &mut random);
    }
    job.idle(
        "printed",
        &format!("mischief.await_end({PAGES}) mischief.note_ticks() mischief.note_vectors()"),
    );
    job
}

/// Both ROMs, 1 and 4 MB, an accelerator and both screen modes come round in turn.
fn machine_of(boot_number: u64) -> Boot {
    let is = |bit: u64| (boot_number ^ boot_number >> 4) & bit != 0;
    Boot {
        has_init: true,
        rom: if is(1) { Rom::Rom01 } else { Rom::Rom03 },
        megabytes: if is(2) { 4 } else { 1 },
        is_accelerated: is(1) ^ is(2) ^ is(4),
        mode: if is(8) { 320 } else { 640 },
        lua: include_str!("mischief.lua"),
        ..Boot::default()
    }
}

fn check(seed: u64, report: &Report, expected: &[Page]) {
    let mut pages = report.printer.pages().to_vec();
    if deeds_of(seed).contains(&TAKES_THE_PORT) {
        // A page that was just leaving is printed again, as the init cannot know that it is whole.
        pages.dedup();
    } else {
        assert_eq!(report.printer.fault(), None, "{report:#?}");
    }
    assert!(pages == expected, "the pages are wrong: {report:#?}");
    assert!(report.number("ticks") >= 58, "{report:#?}");
    let vectors = report.notes("vectors");
    assert_eq!(vectors[0], vectors[1], "{}", report.name);
    assert!(report.stack_depth() < 1024, "{report:#?}");
}

#[test]
#[ignore = "needs Apple's files"]
fn the_machine_and_the_pages_survive_other_programs() {
    let mut boots: BTreeMap<u64, Vec<u64>> = BTreeMap::new();
    for seed in seeds("MISCHIEF", USUAL_SEEDS) {
        boots.entry(seed / RUNS_PER_BOOT).or_default().push(seed);
    }
    let mut undisturbed = HashMap::new();
    for (number, seeds) in boots {
        let boot = machine_of(number);
        let expected = undisturbed.entry(boot.mode).or_insert_with(|| {
            let jobs = MODELS.map(|model| {
                let mut job = Job::new(model.name()).on(model);
                print(&mut job);
                job
            });
            let name = format!("mischief-none-{number}");
            Boot::default().in_mode(boot.mode).run(&name, jobs)
        });
        let jobs = seeds.iter().copied().map(run_of).collect();
        let reports = boot.run_all(&format!("mischief-{number}"), jobs);
        let volume = reports[reports.len() - 1].volume.as_ref().unwrap();
        volume.check().unwrap();
        assert!(!volume.contains("System/Waiting.Pages").unwrap());
        for (&seed, report) in seeds.iter().zip(&reports) {
            check(seed, report, expected[seed as usize % MODELS.len()].pages());
            if deeds_of(seed).contains(&WRITES_A_FILE) {
                let file = volume.read(&report.name).unwrap();
                assert_eq!(file.data, report.name.as_bytes());
            }
            println!(
                "seed {seed} survives; it held the program {:.1} s",
                report.seconds()
            );
        }
    }
}
