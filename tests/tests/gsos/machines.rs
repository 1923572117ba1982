//! Every printer, port and IIGS.

use crate::samples::{TIMES_12, a_little_of_everything};
use iigs_emulator::{Port, Rom};
use iigs_tests::gsos::{Argument, Boot, Job, Place, Report, ink, tool, w_dev};
use iigs_tests::inputs;
use virtual_printer::{Cartridge, Config, Ink, Model, Page};

/// How far the ink is from the sheet's left edge, and its dots from there.
fn ink_on_the_sheet(page: &Page) -> (usize, Vec<(usize, usize)>) {
    let bounds = page.ink_bounds().expect("the page has ink");
    let inked = ink::dots_in(bounds).filter(|&(x, y)| page.is_inked(x, y));
    let (left, top) = page.margins();
    let dots = inked.map(|(x, y)| (x - bounds.left, y + top));
    (left + bounds.left, dots.collect())
}

#[test]
#[ignore = "needs Apple's files"]
fn all_seven_models_print_the_same_page_and_are_named_in_the_status_box() {
    // Greys differ, with each family's dot gain.
    let in_black = |page: &mut Job| {
        page.font(TIMES_12);
        page.text(10, 14, "Sphinx of black quartz");
        page.with_rect(tool::FRAME_OVAL, [20, 10, 40, 100]);
    };
    let jobs = Model::ALL.map(|model| Job::printing(model.name(), in_black).on(model));
    let reports = Boot::default().run("models", jobs);
    let (first_left, first_dots) = ink_on_the_sheet(reports[0].page());
    for (model, report) in Model::ALL.into_iter().zip(&reports) {
        let (left, dots) = ink_on_the_sheet(report.page());
        // The models' margins differ, and are made up for in whole bytes.
        assert!(
            left.abs_diff(first_left) <= 4 && dots == first_dots,
            "{model}"
        );
        // The first model had no number.
        let name = format!("{model} Printing").replace(" I ", " ");
        assert!(report.showed(&name), "{report:#?}");
    }
}

fn print_on(name: &str, boot: Boot) -> Report {
    let [report] = boot.run(name, [Job::printing("page", a_little_of_everything)]);
    report
}

#[test]
#[ignore = "needs Apple's files"]
fn either_port_and_either_rom_print_the_same_page() {
    let usual = print_on("rom-03", Boot::default());
    assert!(usual.page().ink_bounds().is_some());
    for (rom, port) in [
        (Rom::Rom03, Port::Modem),
        (Rom::Rom01, Port::Printer),
        (Rom::Rom01, Port::Modem),
    ] {
        let name = format!("{rom:?}-{port}").to_lowercase();
        let report = print_on(
            &name,
            Boot {
                rom,
                port,
                ..Boot::default()
            },
        );
        assert_eq!(report.page(), usual.page(), "{name}");
    }
}

#[test]
#[ignore = "needs Apple's files"]
fn pr_get_printer_specs_tells_whether_there_is_colour() {
    const STYLEWRITER: u32 = 101 << 16;
    const BLACK_ONLY: u32 = 1;
    const COLOUR: u32 = 2;
    let black_cartridge = Config {
        cartridge: Cartridge::Black,
        ..Model::Color2200.into()
    };
    let mut before_printing = Job::new("first").on(Model::Color2200);
    before_printing.record();
    let mut jobs = [
        before_printing,
        Job::printing("black-cartridge", |_| {}).on(black_cartridge),
        Job::printing("colour", |_| {}).on(Model::Color1500),
        Job::printing("black", |_| {}).on(Model::II),
    ];
    for job in &mut jobs {
        job.note_call("specs", 2, tool::PR_GET_PRINTER_SPECS, &[]);
    }
    let specs = Boot::default()
        .run("specs", jobs)
        .map(|report| report.number("specs"));
    assert_eq!(
        specs,
        [COLOUR, BLACK_ONLY, COLOUR, BLACK_ONLY].map(|inks| STYLEWRITER | inks)
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn a_1_mb_machine_prints_the_same_pages_and_warns_when_memory_is_low() {
    const A_LARGE_DOCUMENT: Argument = Argument::Long(256 * 1024);
    let print = |mut job: Job, changes| {
        job.choose(changes);
        job.document(1, |page, _| {
            a_little_of_everything(page);
            page.line((0, 50), (300, 200));
        });
        job.on(Model::Color2400)
    };
    let demanding = w_dev::COLOUR | w_dev::LANDSCAPE;
    let grey = print(Job::new("grey"), 0);
    let colour = print(Job::new("colour"), demanding);
    let mut crowded = Job::new("crowded");
    let inputs = inputs![A_LARGE_DOCUMENT, Place::USER_ID.word(), 0, Argument::NULL];
    crowded.call_for(2, tool::NEW_HANDLE, inputs);
    crowded.meanwhile(r"user.see('Continue') user.screenshot('warning') iigs.type('\n')");

    let with_strikes = Boot {
        outlines: false,
        ..Boot::default()
    };
    // ROM 03 has 128 KB more than its megabyte.
    let small = Boot {
        megabytes: 1,
        rom: Rom::Rom01,
        ..with_strikes.clone()
    };
    let small = small.run("one-megabyte", [grey.clone(), print(crowded, demanding)]);
    let large = with_strikes.run("four-megabytes", [grey, colour]);
    assert_eq!(
        small
            .each_ref()
            .map(|report| report.showed("Memory is low")),
        [false, true]
    );
    assert_eq!(small[0].page(), large[0].page());
    // As the warning says, the letters may now come from a smaller strike.
    let crowded = small[1].page();
    let roomy = large[1].page();
    let area = ink::whole(roomy);
    let strays = [(crowded, roomy), (roomy, crowded)].map(|(a, b)| ink::strays(a, b, area, 4));
    assert!(strays.iter().all(|&share| share < 0.001), "{strays:?}");
    assert_eq!(crowded.count(Ink::Magenta), roomy.count(Ink::Magenta));
}
