//! TestPage's Check Printer, as a first owner meets it.

use iigs_tests::gsos::{Boot, Job, Report, ink, output_folder};
use virtual_printer::stylewriter::Command;
use virtual_printer::{Bounds, Config, Ink, Model, Temperament, Trouble};

const START: &str = r"user.see('^Check Printer$') user.screenshot('tasks') user.click('^Check Printer$')
    user.see('Landscape') user.forget() iigs.type('\n')";

fn check(boot: Boot, name: &str, printer: Config, trouble: Option<Trouble>, lua: &str) -> Report {
    let mut job = Job::new(name).on(Config {
        log: true,
        ..printer
    });
    job.limit = 700;
    job.troubles.extend(trouble.map(|trouble| (0, trouble)));
    boot.use_test_page(job, &format!("{START} {lua}"))
}

/// It is also left beside the pages.
fn saved(report: &Report, name: &str) -> String {
    let file = report.volume.as_ref().unwrap().read(name).unwrap();
    assert_eq!(file.file_type, 0x04);
    std::fs::write(output_folder(&report.name).join(name), &file.data).unwrap();
    String::from_utf8(file.data).unwrap()
}

/// The commands of a report, run together.
fn commands(text: &str) -> String {
    text.split('\r')
        .filter_map(|line| line.split_once(" > "))
        .map(|(_, command)| command)
        .collect()
}

#[test]
#[ignore = "needs Apple's files"]
fn it_names_the_printer_prints_rulers_and_inks_cleans_and_saves_every_command() {
    let printer = Config {
        temperaments: vec![
            Temperament::AsleepUntilReset,
            Temperament::DarkAfterTwoResets,
            Temperament::Harmless80,
        ],
        ..Config::new(Model::Color2500)
    };
    let lua = r"user.see('Report.1', 400) user.screenshot('outcome') user.click('Clean Head')
        user.see('Report.2', 100) iigs.type('\n')";
    let report = check(Boot::default(), "check-printer", printer, None, lua);
    assert!(
        report.showed("Color StyleWriter 2500") && report.showed("cleaned"),
        "{report:#?}"
    );

    let [page, cautious] = report.printer.pages() else {
        panic!("{report:#?}");
    };
    // Only the name of the way differs, which is under the patches.
    let differs = |&y: &usize| {
        Ink::ALL
            .iter()
            .any(|&ink| page.row(ink, y) != cautious.row(ink, y))
    };
    let rows = Vec::from_iter((0..page.height()).filter(differs));
    assert!(
        !rows.is_empty() && rows.iter().all(|y| (830..920).contains(y)),
        "{rows:?}"
    );
    for (index, ink) in [Ink::Black, Ink::Cyan, Ink::Magenta, Ink::Yellow]
        .into_iter()
        .enumerate()
    {
        let left = 240 + 252 * index;
        let patch = Bounds {
            left,
            top: 560,
            right: left + 160,
            bottom: 700,
        };
        assert_eq!(
            Ink::ALL.map(|each| ink::coverage(page, each, patch)),
            Ink::ALL.map(|each| f64::from(each == ink))
        );
    }
    // Just inside the frame there is a tick at each eighth of an inch.
    for left in [16 + 14, 16 + 2880 - 16] {
        let strip = Bounds {
            left,
            top: 20,
            right: left + 2,
            bottom: 3760,
        };
        assert_eq!(ink::row_runs(page, strip).len(), 83);
    }
    for y in [12, 3766] {
        let starts = (40..2880).filter(|&x| page.is_inked(x, y) && !page.is_inked(x - 1, y));
        assert_eq!(starts.count(), 63);
    }

    let [first, second] = ["Report.1", "Report.2"].map(|name| saved(&report, name));
    for fact in [
        "ROM 3",
        concat!(
            "Driver: StyleWriter.RS ",
            env!("CARGO_PKG_VERSION_MAJOR"),
            ".",
            env!("CARGO_PKG_VERSION_MINOR")
        ),
        concat!("TestPage: ", env!("CARGO_PKG_VERSION")),
        "Printer: Color StyleWriter 2500 with a color",
        "Trial: Usual way: printed\rError: $0000",
        "Trial: Cautious way: printed\rError: $0000",
        "< 43 53 0D\r",
    ] {
        assert!(first.contains(fact), "{fact} is not in {first}");
    }
    // It slept through the first question.
    let heard = report
        .printer
        .log()
        .iter()
        .map(|located| located.command.to_string());
    assert_eq!(
        commands(&first) + &commands(&second),
        "!B".to_owned() + &heard.collect::<String>()
    );
    assert_eq!(
        report
            .printer
            .log()
            .iter()
            .filter(|at| at.command == Command::Setup(b'P'))
            .count(),
        1
    );
}

#[test]
#[ignore = "needs Apple's files"]
fn with_no_printer_it_says_so_and_still_saves_a_report() {
    let lua = r"user.see('answers') iigs.type('\n') user.see('Report.1') iigs.type('\n')";
    let report = check(
        Boot::default(),
        "check-no-printer",
        Config::new(Model::I),
        Some(Trouble::SwitchedOff),
        lua,
    );
    assert!(
        report.showed("No StyleWriter answered") && !report.showed("Clean"),
        "{report:#?}"
    );
    let text = saved(&report, "Report.1");
    assert!(
        text.contains("Printer: none") && text.contains(" >> !I\r") && text.ends_with("End\r"),
        "{text}"
    );
    assert_eq!(commands(&text), "!B!I!1!1!1!1!1!1");
}

#[test]
#[ignore = "needs Apple's files"]
fn when_the_usual_way_stops_it_says_that_the_cautious_way_printed_with_one_megabyte() {
    let printer = Config {
        temperaments: vec![Temperament::StuckWith80],
        ..Config::new(Model::II)
    };
    let lua = r"user.see('Report.1', 620) user.screenshot('outcome') iigs.type('\n')";
    let boot = Boot {
        megabytes: 1,
        ..Boot::default()
    };
    let report = check(boot, "check-stopped", printer, None, lua);
    assert!(report.showed("stopped"), "{report:#?}");
    assert_eq!(
        (
            report.printer.pages().len(),
            report.printer.departure_from_lpstyl()
        ),
        (1, None)
    );
    let text = saved(&report, "Report.1");
    let (usual, cautious) = text.split_once("\rEnd\r").unwrap();
    assert!(usual.contains("Trial: Usual way: stopped\r"), "{usual}");
    assert!(
        cautious.contains("Trial: Cautious way: printed\r"),
        "{cautious}"
    );
}
